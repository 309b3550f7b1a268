//! Lends out the lines of a stream.

use std::io::Read;

use super::buffer::Buffer;
use super::error::{Cause, Fault};
use super::limits::LONGEST_LINE;
use super::masks::{self, Window};

/// Enough of a file's first line to hold any keyword.
const OPENING_BYTES: usize = 64;

/// A line without its ending.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// The text, then at least a window of anything.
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
    pub fn window(&self, start: usize) -> &'a Window {
        &self.padded[start..].as_chunks().0[0]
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

/// The start of a line in a stream.
pub struct Cursor<'a> {
    pub buffer: Buffer<'a>,
    /// The buffer's text is unread from here on.
    pub start: usize,
    pub lines_passed: u64,
    pub last_break: u8,
}

/// Splits at LF, CRLF and CR.
pub struct Lines<'a>(Cursor<'a>);

impl<'a> Lines<'a> {
    pub fn new(source: &'a mut dyn Read) -> Result<Self, Fault> {
        Ok(Self(Cursor { buffer: Buffer::new(source)?, start: 0, lines_passed: 0, last_break: b'\n' }))
    }

    pub fn into_cursor(self) -> Cursor<'a> {
        self.0
    }

    /// The text that is still unread.
    pub fn into_reader(self) -> impl Read + 'a {
        self.0.buffer.into_reader(self.0.start)
    }

    /// Passes the blank lines, and shows the text from the first word on without passing it.
    pub fn opening(&mut self) -> Result<&[u8], Fault> {
        let mut blanks = 0;
        loop {
            let unread = &self.0.unread()[blanks..];
            let more = unread.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            let (is_blank_line, shown) =
                (matches!(unread.get(more), Some(b'\n' | b'\r')), unread.len() - more);
            blanks += more;
            if is_blank_line {
                let byte = self.0.unread()[blanks];
                let follows_return = std::mem::replace(&mut self.0.last_break, byte) == b'\r';
                self.0.lines_passed += u64::from(!(follows_return && byte == b'\n' && blanks == 0));
                self.0.start += std::mem::take(&mut blanks) + 1;
            } else if shown >= OPENING_BYTES || blanks > LONGEST_LINE || self.0.refill()? == 0 {
                return Ok(&self.0.unread()[blanks..]);
            }
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Line<'_>>, Fault> {
        let cursor = &mut self.0;
        let window = &cursor.buffer.padded()[cursor.start..].as_chunks().0[0];
        let length = masks::stops(window).trailing_zeros() as usize;
        // Most lines end within a window.
        let break_length = match cursor.unread().get(length..).filter(|_| length < window.len()) {
            Some([b'\n', ..]) if cursor.last_break == b'\n' => 1,
            Some([b'\r', b'\n', ..]) => 2,
            _ => return self.search(),
        };
        let cursor = &mut self.0;
        let padded = &cursor.buffer.padded()[cursor.start..];
        (cursor.start, cursor.last_break) = (cursor.start + length + break_length, b'\n');
        cursor.lines_passed += 1;
        Ok(Some(Line { padded, length, number: cursor.lines_passed, ending: Ending::LineBreak }))
    }

    fn search(&mut self) -> Result<Option<Line<'_>>, Fault> {
        let cursor = &mut self.0;
        let mut searched = 0;
        let (length, ending) = loop {
            let unread = cursor.unread();
            let stop = memchr::memchr3(b'\n', b'\r', 0, &unread[searched..]).map(|offset| searched + offset);
            if stop.unwrap_or(unread.len()) > LONGEST_LINE {
                return Err(cursor.blame(Cause::LongLine));
            }
            let Some(length) = stop else {
                searched = unread.len();
                match cursor.refill()? {
                    0 if searched == 0 => return Ok(None),
                    0 => break (searched, Ending::EndOfFile),
                    _ => continue,
                }
            };
            let byte = unread[length];
            match (std::mem::replace(&mut cursor.last_break, byte), byte) {
                (_, 0) => return Err(cursor.blame(Cause::ZeroByte)),
                (b'\r', b'\n') if length == 0 => cursor.start += 1,
                _ => break (length, Ending::LineBreak),
            }
        };
        let padded = &cursor.buffer.padded()[cursor.start..];
        cursor.start += length + usize::from(ending == Ending::LineBreak);
        cursor.lines_passed += 1;
        Ok(Some(Line { padded, length, number: cursor.lines_passed, ending }))
    }

    pub fn verify_rest(self) -> Result<(), Fault> {
        self.0.buffer.verify_rest()
    }
}

impl Cursor<'_> {
    #[inline]
    fn unread(&self) -> &[u8] {
        &self.buffer.text()[self.start..]
    }

    /// Appends to the unread bytes and says how many came.
    fn refill(&mut self) -> Result<usize, Fault> {
        self.buffer.slide(std::mem::take(&mut self.start))
    }

    fn blame(&self, cause: Cause) -> Fault {
        Fault::from(cause).at(self.lines_passed + 1, b"")
    }
}
