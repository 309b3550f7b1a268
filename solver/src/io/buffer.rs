//! A window on a stream of text, so that memory does not follow the text's size.

use std::io::{self, ErrorKind, Read};

use super::error::Fault;
use super::source::{Source, plain_text, read_failure};

/// A block stays in the level 2 cache between being read and being parsed.
const BLOCK_BYTES: usize = 128 << 10;

/// The bytes that may be read at once from any place in the text: one for each bit of a mask.
pub const WINDOW: usize = u64::BITS as usize;

pub struct Buffer<'a> {
    source: Source<'a>,
    /// `bytes[..end]` is text, and [`WINDOW`] more bytes of anything follow it.
    bytes: Vec<u8>,
    end: usize,
}

impl<'a> Buffer<'a> {
    pub fn new(source: &'a mut dyn Read) -> Result<Self, Fault> {
        Ok(Self { source: plain_text(Box::new(source))?, bytes: vec![0; WINDOW], end: 0 })
    }

    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.end]
    }

    /// The text, then at least [`WINDOW`] bytes of anything.
    #[inline]
    pub fn padded(&self) -> &[u8] {
        &self.bytes
    }

    /// Drops the first `spent` bytes of the text, appends more, and says how many came.
    #[cold]
    pub fn slide(&mut self, spent: usize) -> Result<usize, Fault> {
        if spent > 0 {
            self.bytes.copy_within(spent..self.end, 0);
            self.end -= spent;
        }
        self.bytes.resize(self.bytes.len().max(self.end + BLOCK_BYTES + WINDOW), 0);
        loop {
            match self.source.read(&mut self.bytes[self.end..][..BLOCK_BYTES]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.inspect(|count| self.end += count).map_err(read_failure),
            }
        }
    }

    /// The text from `start` on, to the end of the stream.
    pub fn into_reader(mut self, start: usize) -> impl Read + 'a {
        self.bytes.truncate(self.end);
        io::Cursor::new(self.bytes.split_off(start)).chain(self.source)
    }

    /// Reads to the end, where an archive keeps the checksum of all that came before.
    pub fn verify_rest(mut self) -> Result<(), Fault> {
        io::copy(&mut self.source, &mut io::sink()).map(drop).map_err(read_failure)
    }
}
