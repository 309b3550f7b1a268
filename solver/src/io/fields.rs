//! Splits a line into fields: at blanks (free format) or by position (fixed format).

use std::ops::{Deref, Range};

use super::buffer::WINDOW;
use super::lines::Line;
use super::masks;

/// One more than the longest record has, so that a line with too many fields matches no record.
const MOST_FIELDS: usize = 7;

/// Fixed format's places for a code, for the name of a column or set, and for the two row names.
const CODE: Range<usize> = 1..3;
pub const OWNER: Range<usize> = 4..12;
pub const FIRST_NAME: Range<usize> = 14..22;
const SECOND_NAME: Range<usize> = 39..47;

/// Where a punched card has its sequence number, and the gap before it.
const SEQUENCE_NUMBER: Range<usize> = 72..80;
const LAST_GAP: Range<usize> = 70..72;

#[derive(Clone, Copy, Default)]
pub struct Fields<'a> {
    fields: [&'a [u8]; MOST_FIELDS],
    count: usize,
}

impl<'a> Fields<'a> {
    /// The words of the line. Tabs and the other control characters count as blanks.
    #[inline(always)]
    pub fn free(line: Line<'a>) -> Self {
        let text = line.text();
        if text.len() >= WINDOW {
            return Self::free_and_long(line);
        }
        let visible = !masks::blanks(line.window(0)) & !(u64::MAX << text.len());
        let (mut starts, mut ends) = (visible & !(visible << 1), !visible & visible << 1);
        let mut fields = Self::default();
        while starts != 0 {
            fields.push(&text[starts.trailing_zeros() as usize..ends.trailing_zeros() as usize]);
            (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
        }
        fields
    }

    fn free_and_long(line: Line<'a>) -> Self {
        let text = line.text();
        let mut fields = Self::default();
        let mut open_word = None;
        for base in (0..text.len()).step_by(WINDOW) {
            let in_line = u64::MAX >> WINDOW.saturating_sub(text.len() - base);
            let visible = !masks::blanks(line.window(base)) & in_line;
            let mut edges = visible ^ (visible << 1 | u64::from(open_word.is_some()));
            while edges != 0 {
                let edge = base + edges.trailing_zeros() as usize;
                edges &= edges - 1;
                match open_word.take() {
                    Some(start) => fields.push(&text[start..edge]),
                    None => open_word = Some(edge),
                }
            }
        }
        if let Some(start) = open_word {
            fields.push(&text[start..]);
        }
        fields
    }

    /// The fields by position, if the line keeps to the positions. Names may hold blanks.
    ///
    /// Empty fields are left out, except the name of the column or set. A number may start early or
    /// end late, since writers that keep every digit need more than its twelve places.
    pub fn fixed(line: Line<'a>) -> Option<Self> {
        let mut text = line.text().trim_ascii_end();
        if text.len() <= SEQUENCE_NUMBER.end && text.get(LAST_GAP) == Some(b"  ") {
            text = &text[..SEQUENCE_NUMBER.start];
        }
        let part =
            |span: Range<usize>| text[span.start.min(text.len())..span.end.min(text.len())].trim_ascii();
        let is_blank = |place: usize| text.get(place).is_none_or(|&byte| byte == b' ');
        let gaps = [0, CODE.end, OWNER.end, OWNER.end + 1, FIRST_NAME.end];
        if text.contains(&b'\t') || !gaps.into_iter().all(is_blank) {
            return None;
        }
        let mut fields = Self::default();
        fields.push_unless_empty(part(CODE));
        fields.push(part(OWNER));
        fields.push_unless_empty(part(FIRST_NAME));
        if is_blank(SECOND_NAME.start - 1) && is_blank(SECOND_NAME.end) {
            fields.push_unless_empty(part(FIRST_NAME.end..SECOND_NAME.start));
            fields.push_unless_empty(part(SECOND_NAME));
            fields.push_unless_empty(part(SECOND_NAME.end..text.len()));
        } else {
            fields.push_unless_empty(part(FIRST_NAME.end..text.len()));
        }
        Some(fields)
    }

    fn push(&mut self, field: &'a [u8]) {
        if let Some(slot) = self.fields.get_mut(self.count) {
            *slot = field;
            self.count += 1;
        }
    }

    fn push_unless_empty(&mut self, field: &'a [u8]) {
        if !field.is_empty() {
            self.push(field);
        }
    }
}

impl<'a> Deref for Fields<'a> {
    type Target = [&'a [u8]];

    fn deref(&self) -> &Self::Target {
        &self.fields[..self.count]
    }
}

#[cfg(test)]
mod tests {
    use super::super::lines::Lines;
    use super::*;

    #[test]
    fn free_fields_agree_with_a_plain_split() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut text = vec![b' '];
            for _ in 0..random.usize(0..10) {
                let alphabet: &[u8] = if random.bool() { b" \t\x01\x1f" } else { b"!a~\x7f\x80\xa0\xff" };
                text.extend((0..random.usize(1..70)).map(|_| alphabet[random.usize(..alphabet.len())]));
            }
            let words = text.split(|&byte| byte <= b' ').filter(|word| !word.is_empty());
            let file = [&text[..], b"\nthe next line"].concat();
            let mut source = &file[..];
            let mut lines = Lines::new(&mut source).unwrap();
            assert_eq!(*Fields::free(lines.next().unwrap().unwrap()), words.collect::<Vec<_>>());
        }
    }
}
