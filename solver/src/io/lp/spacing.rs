//! Words that CPLEX's dialect splits, and that may have been meant as one name.

use super::lexer::Lexer;
use crate::io::text::excerpt;
use crate::io::warning::{Doubt, Warnings};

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
