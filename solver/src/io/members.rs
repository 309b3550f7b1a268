//! Reads the members of an archive one after another, past any padding with zeros.

use std::io::{self, BufRead, Read};

/// A decoder that stops at the end of one member.
pub trait Member<R>: Read + Sized {
    fn open(archive: R) -> io::Result<Self>;

    /// The archive from the end of the member on.
    fn close(self) -> R;
}

impl<R: BufRead> Member<R> for flate2::bufread::GzDecoder<R> {
    fn open(archive: R) -> io::Result<Self> {
        Ok(Self::new(archive))
    }

    fn close(self) -> R {
        self.into_inner()
    }
}

impl<R: BufRead> Member<R> for bzip2::bufread::BzDecoder<R> {
    fn open(archive: R) -> io::Result<Self> {
        Ok(Self::new(archive))
    }

    fn close(self) -> R {
        self.into_inner()
    }
}

pub struct Members<R, M> {
    /// The archive, while it stands between members.
    between: Option<R>,
    member: Option<M>,
}

impl<R, M> Members<R, M> {
    pub fn of(archive: R) -> Self {
        Self { between: Some(archive), member: None }
    }
}

impl<R: BufRead, M: Member<R>> Read for Members<R, M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !buffer.is_empty() {
            if let Some(archive) = &mut self.between
                && has_more_than_zeros(archive)?
            {
                self.member = self.between.take().map(M::open).transpose()?;
            }
            let Some(member) = &mut self.member else { break };
            match member.read(buffer)? {
                0 => self.between = self.member.take().map(M::close),
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}

/// Passes the zeros, with which no member begins.
fn has_more_than_zeros(archive: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = archive.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => archive.consume(zeros),
        }
    }
}
