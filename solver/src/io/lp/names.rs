//! What a name may hold.

use super::keyword::is_reserved;
use crate::io::error::{Cause, Fault};
use crate::io::spelling::Spelling;
use crate::io::text::{decode, excerpt};

/// Begins the name of a column that only carries the bounds of a ranged row. Few readers take
/// `lower <= terms <= upper`, so such a row is written as an equation with this column.
pub const RANGE_PREFIX: &str = "~range_";

/// A column fixed at 1, whose cost is the objective's constant. GLPK refuses a bare number there,
/// and Clp reads it with the opposite sign.
pub const CONSTANT_COLUMN: &str = "~constant";

/// A word processor's signs, which would silently join two terms into one name.
const LOOK_ALIKES: [char; 9] = ['−', '–', '—', '≤', '≥', '×', '·', '²', '\u{a0}'];

/// The punctuation that every reader takes within a name.
const SAFE_PUNCTUATION: &str = "!\"#$%&(),.?@_`'{}|~";

const NAME_BYTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!' as usize;
    while byte < table.len() {
        table[byte] = !matches!(byte as u8, b'+' | b'-' | b'<' | b'>' | b'=' | b':' | b'\\' | b'*' | b'^');
        byte += 1;
    }
    table
};

#[inline]
pub fn is_name_byte(byte: u8) -> bool {
    NAME_BYTES[usize::from(byte)]
}

/// The length of the name that opens `text`. Between brackets it may hold signs, as `x[a-b]` does.
#[inline]
pub fn name_length(text: &[u8]) -> usize {
    let plain = text.iter().take_while(|&&byte| is_name_byte(byte)).count();
    if text.get(plain).is_some_and(|&byte| byte > b' ') { bracketed_length(text, plain) } else { plain }
}

fn bracketed_length(text: &[u8], plain: usize) -> usize {
    /// A bracket that stays open for longer is not sought further, which keeps reading linear.
    const LONGEST_SUBSCRIPT: usize = 255;
    if text[0] == b'(' {
        return plain;
    }
    let (mut length, mut depth) = (plain, 0_usize);
    for (place, &byte) in text.iter().enumerate() {
        match byte {
            _ if byte <= b' ' || place > length + LONGEST_SUBSCRIPT => break,
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth = depth.saturating_sub(1),
            _ if depth == 0 && !is_name_byte(byte) => break,
            _ => {}
        }
        if depth == 0 {
            length = length.max(place + 1);
        }
    }
    length
}

/// Refuses a column's name that is far likelier to be arithmetic which the format lacks.
pub fn check_column_name(name: &[u8]) -> Result<(), Fault> {
    let why = match name {
        [.., b';'] => return Err(Cause::LpSolveFormat.into()),
        [b',', ..] => "a number has a decimal point and no comma",
        [b'/', ..] => "a coefficient cannot be a fraction",
        [b'(' | b')', ..] => "terms cannot be put in parentheses",
        _ if !name.is_ascii() && decode(name).contains(LOOK_ALIKES) => "signs and blanks must be ASCII",
        _ => return Ok(()),
    };
    Err(Cause::NotAName { found: excerpt(name), why }.into())
}

pub const SPELLING: Spelling = Spelling {
    longest: 255,
    character: |character| match character {
        '[' => '(',
        ']' => ')',
        _ if character.is_alphanumeric() && !LOOK_ALIKES.contains(&character) => character,
        _ if SAFE_PUNCTUATION.contains(character) => character,
        _ => '_',
    },
    // Readers built on `strtod` take any word that begins with `inf` or `nan` for a number.
    needs_prefix: |name| {
        let begins = |start: &str| name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
        name.starts_with(|first: char| first.is_ascii_digit() || ".,()".contains(first))
            || ["inf", "nan", RANGE_PREFIX, CONSTANT_COLUMN].into_iter().any(begins)
            || is_reserved(name)
    },
};
