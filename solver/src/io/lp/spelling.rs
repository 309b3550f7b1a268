//! The names that a written file may have.

use super::keyword::is_reserved;
use super::names::{CONSTANT_COLUMN, RANGE_PREFIX};
use crate::io::spelling::Spelling;

/// The punctuation that every reader takes within a name.
const SAFE_PUNCTUATION: &str = "!\"#$%&(),.?@_`'{}~";

/// The names that CPLEX, Gurobi, HiGHS, Clp and GLPK all read.
pub const SPELLING: Spelling = Spelling {
    // Clp drops all of a file's names if one is longer.
    longest: 100,
    character: |character| match character {
        '[' => '(',
        ']' => ')',
        _ if character.is_ascii_alphanumeric() || SAFE_PUNCTUATION.contains(character) => character,
        _ => '_',
    },
    // Readers built on `strtod` take any word that begins with `inf` or `nan` for a number.
    needs_prefix: |name| {
        let begins = |start: &str| name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
        name.starts_with(|first: char| first.is_ascii_digit() || ".,()".contains(first))
            || ["inf", "nan", "ee", RANGE_PREFIX, CONSTANT_COLUMN].into_iter().any(begins)
            || is_like_exponent(name)
            || is_reserved(name)
    },
};

/// CPLEX keeps an `e` for exponents, unless a letter follows it.
fn is_like_exponent(name: &str) -> bool {
    name.strip_prefix(['e', 'E'])
        .is_some_and(|rest| !rest.starts_with(|next: char| next.is_ascii_alphabetic()))
}
