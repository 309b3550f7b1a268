//! Finds the reading of a record that makes sense, as a file does not say whether it is fixed or free.

use crate::io::error::{Cause, Fault};
use crate::io::fields::{FIRST_NAME, Fields, OWNER};
use crate::io::lines::Line;

/// Each name of a record may start with a `$`, and after them comes the one that opens a comment.
const MOST_DOLLARS: usize = 4;

/// The way of splitting lines that is tried first: free, until a record has needed fixed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Free,
    Fixed,
}

impl Layout {
    /// Offers the readings of `line` to `accept` until it takes one. `words` is the free reading.
    #[inline]
    pub fn read<'a>(
        &mut self,
        line: Line<'a>,
        words: &Fields<'a>,
        mut accept: impl FnMut(&[&[u8]]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if *self == Self::Free {
            match accept(words) {
                Err(fault) if fault.cause().may_be_misreading() => {}
                result => return result,
            }
        }
        self.search(line, &mut accept)
    }

    /// The whole line goes first, so that a `$` opens a comment only where it opens no known name.
    #[cold]
    fn search(
        &mut self,
        line: Line<'_>,
        accept: &mut impl FnMut(&[&[u8]]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut complaint = Fault::from(Cause::WrongFields("a record"));
        for layout in [*self, self.other()] {
            let without_comment = (0..MOST_DOLLARS).rev().filter_map(|skipped| dollars(line).nth(skipped));
            let records = [line].into_iter().chain(without_comment.map(|length| line.cut_at(length)));
            for fields in records.filter_map(|record| layout.split(record)) {
                match accept(&fields) {
                    Ok(()) if layout == Self::Free => return Ok(()),
                    Ok(()) => {
                        *self = Self::Fixed;
                        return Ok(());
                    }
                    Err(fault) if !fault.cause().may_be_misreading() => return Err(fault),
                    Err(fault) => complaint = complaint.or_more_telling(fault),
                }
            }
        }
        if holds_only_a_comment(line) { Ok(()) } else { Err(complaint) }
    }

    fn split(self, line: Line<'_>) -> Option<Fields<'_>> {
        match self {
            Self::Free => Some(Fields::free(line)),
            Self::Fixed => Fields::fixed(line),
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Free => Self::Fixed,
            Self::Fixed => Self::Free,
        }
    }
}

/// The places of the dollar signs that open a word.
fn dollars(line: Line<'_>) -> impl Iterator<Item = usize> {
    let text = line.text();
    memchr::memchr_iter(b'$', text).filter(|&place| place == 0 || text[place - 1] <= b' ')
}

/// Whether a comment opens the line or fixed format's third field, with no data before it.
fn holds_only_a_comment(line: Line<'_>) -> bool {
    let Some(place) = dollars(line).next() else { return false };
    let before = &line.text()[..place];
    if before.trim_ascii().is_empty() {
        // Further left, `$x` is more likely a column's name in a faulty record.
        return place >= FIRST_NAME.start || Fields::free(line)[0] == b"$";
    }
    place == FIRST_NAME.start && before[..OWNER.start].trim_ascii().is_empty()
}
