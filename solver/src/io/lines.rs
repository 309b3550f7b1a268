//! Lends out the lines of a stream from one buffer, so that memory does not follow the text's size.

use std::io::{self, ErrorKind, Read};

use super::error::{Cause, Fault};
use super::source::{Source, plain_text, read_failure};

/// Holds any real record thousands of times over, and is also the limit on a name.
pub const LONGEST_LINE: usize = 1 << 20;

/// A block stays in the level 2 cache between being read and being parsed.
const BLOCK_BYTES: usize = 128 << 10;

/// The bytes that may be read at once from any place in a line: one for each bit of a mask.
pub const WINDOW: usize = u64::BITS as usize;

/// A line without its ending.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// The text, then at least [`WINDOW`] bytes of anything.
    padded: &'a [u8],
    length: usize,
    /// Counted from 1.
    pub number: u64,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    LineBreak,
    EndOfFile,
}

impl<'a> Line<'a> {
    pub fn text(&self) -> &'a [u8] {
        &self.padded[..self.length]
    }

    /// The bytes from `start`, which must be within the line, running past its end if need be.
    pub fn window(&self, start: usize) -> &'a [u8] {
        &self.padded[start..start + WINDOW]
    }

    pub fn cut_at(self, length: usize) -> Self {
        Self { length: length.min(self.length), ..self }
    }

    pub fn is_comment(&self) -> bool {
        self.text().first() == Some(&b'*')
    }

    pub fn blame(&self, fault: impl Into<Fault>) -> Fault {
        fault.into().at(self.number, self.text())
    }
}

/// Splits at LF, CRLF and CR.
pub struct Lines<'a> {
    source: Source<'a>,
    /// `buffer[start..end]` is unread, and [`WINDOW`] more bytes follow it.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    count: u64,
    last_break: u8,
}

impl<'a> Lines<'a> {
    pub fn new(source: &'a mut dyn Read) -> Result<Self, Fault> {
        let source = plain_text(Box::new(source))?;
        Ok(Self { source, buffer: vec![0; WINDOW], start: 0, end: 0, count: 0, last_break: b'\n' })
    }

    #[inline]
    pub fn next(&mut self) -> Result<Option<Line<'_>>, Fault> {
        let mut searched = 0;
        let (length, ending) = loop {
            let unread = &self.buffer[self.start..self.end];
            let stop = memchr::memchr3(b'\n', b'\r', 0, &unread[searched..]).map(|offset| searched + offset);
            if stop.unwrap_or(unread.len()) > LONGEST_LINE {
                return Err(self.blame_next(Cause::LongLine { limit: LONGEST_LINE }));
            }
            let Some(length) = stop else {
                searched = unread.len();
                match self.refill().map_err(read_failure)? {
                    0 if searched == 0 => return Ok(None),
                    0 => break (searched, Ending::EndOfFile),
                    _ => continue,
                }
            };
            match (std::mem::replace(&mut self.last_break, unread[length]), unread[length]) {
                (_, 0) => return Err(self.blame_next(Cause::ZeroByte)),
                (b'\r', b'\n') if length == 0 => self.start += 1,
                _ => break (length, Ending::LineBreak),
            }
        };
        let padded = &self.buffer[self.start..];
        self.start += length + usize::from(ending == Ending::LineBreak);
        self.count += 1;
        Ok(Some(Line { padded, length, number: self.count, ending }))
    }

    /// Reads to the end, where an archive keeps the checksum of all that came before.
    pub fn verify_rest(mut self) -> Result<(), Fault> {
        io::copy(&mut self.source, &mut io::sink()).map(drop).map_err(read_failure)
    }

    fn blame_next(&self, cause: Cause) -> Fault {
        Fault::from(cause).at(self.count + 1, b"")
    }

    /// Appends to the unread bytes and says how many came.
    #[cold]
    fn refill(&mut self) -> io::Result<usize> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        self.buffer.resize(self.buffer.len().max(self.end + BLOCK_BYTES + WINDOW), 0);
        loop {
            match self.source.read(&mut self.buffer[self.end..][..BLOCK_BYTES]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.inspect(|count| self.end += count),
            }
        }
    }
}
