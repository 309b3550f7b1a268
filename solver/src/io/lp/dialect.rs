//! The two ways of telling where a name ends, and the words on which they differ.

use super::lexer::Lexer;
use super::names::is_name_byte;
use crate::io::text::excerpt;
use crate::io::warning::{Doubt, Warnings};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// A name ends at an operator, and cannot begin with a digit.
    Cplex,
    /// A name ends only at a blank. Gurobi's header comment chooses it.
    Gurobi,
}

/// The first and the last name that CPLEX's dialect would find in `word`, if it would split it.
pub fn outer_names(word: &[u8]) -> Option<[&[u8]; 2]> {
    let mut pieces = word.split(|&byte| !is_name_byte(byte)).map(without_coefficient);
    let first = pieces.next().filter(|first| first.len() < word.len())?;
    Some([first, pieces.next_back().unwrap_or(first)])
}

fn without_coefficient(term: &[u8]) -> &[u8] {
    &term[term.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.')).count()..]
}

/// Where CPLEX's dialect has split a word.
#[derive(Clone, Copy)]
pub enum Split {
    /// Between a name and a minus, as in `north-east`.
    Hyphen,
    /// Between a number and a name, as in `2PGM`.
    Digits,
}

impl Split {
    fn doubt(self) -> Doubt {
        Doubt::DubiousSplit(match self {
            Self::Hyphen => "a subtraction",
            Self::Digits => "a coefficient and a column",
        })
    }
}

/// Whether the writer of a file puts blanks between terms and after coefficients. If so, a word without
/// them was probably meant as one name; if not, it is only their habit.
#[derive(Default)]
pub struct Spacing {
    pub has_blank_before_sign: bool,
    pub has_touching_plus: bool,
    pub has_blank_after_coefficient: bool,
    /// The first split of each kind, with its line.
    splits: [Option<(String, u64)>; 2],
    /// Whether a split of that kind makes no sense, whatever the habit.
    is_senseless: [bool; 2],
}

impl Spacing {
    pub fn note(&mut self, split: Split, lexer: &Lexer<'_>) {
        self.splits[split as usize].get_or_insert_with(|| (excerpt(lexer.whole_word()), lexer.line));
    }

    /// Notes a split that leaves a bare number or a repeated column, which few would write.
    pub fn note_senseless(&mut self, split: Split, lexer: &Lexer<'_>) {
        if !std::mem::replace(&mut self.is_senseless[split as usize], true) {
            self.splits[split as usize] = None;
            self.note(split, lexer);
        }
    }

    pub fn report(self, warnings: &mut Warnings) {
        for (split, breaks_habit) in [
            (Split::Hyphen, self.has_blank_before_sign && !self.has_touching_plus),
            (Split::Digits, self.has_blank_after_coefficient),
        ] {
            if let Some((word, line)) = &self.splits[split as usize]
                && (breaks_habit || self.is_senseless[split as usize])
            {
                warnings.add(split.doubt(), word.as_bytes(), Some(*line));
            }
        }
    }
}
