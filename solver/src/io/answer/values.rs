//! Gathers the values that another solver's file gives, and how finely it prints them.

use super::ReadSolution;
use crate::io::error::{Cause, Fault};
use crate::io::helper_columns::{Finder, Named};
use crate::io::number::parse_number;
use crate::io::text::excerpt;
use crate::model::{Certificate, Digits, Model, Status};

/// No writer rounds to fewer than the six of `%g`, so a file with only shorter numbers means them exactly.
const FEWEST_SIGNIFICANT: usize = 6;

/// Fewer decimals on every value, as in `2.50`, are more likely a choice than a rounding.
const FEWEST_DECIMALS: usize = 4;

/// From here on, printing loses no more than a double's own rounding.
const ALL_DIGITS: usize = 16;

pub struct Values<'a> {
    pub finder: Finder<'a>,
    pub objective: Option<f64>,
    pub status: Option<Status>,
    /// The significant digits that the layout is known to print, at the least.
    pub layout_digits: Option<usize>,
    values: Vec<Option<f64>>,
    printing: Printing,
}

impl<'a> Values<'a> {
    pub fn new(model: &'a Model) -> Result<Self, Fault> {
        Ok(Self {
            finder: Finder::new(model)?,
            objective: None,
            status: None,
            layout_digits: None,
            values: vec![None; model.column_count()],
            printing: Printing::default(),
        })
    }

    /// A helper column's value is dropped, as the check computes each row for itself.
    pub fn assign(&mut self, name: &[u8], text: &[u8]) -> Result<(), Fault> {
        let value = parse_number(text)?;
        if value != 0.0 {
            self.printing.note(text);
        }
        match self.finder.column(name)? {
            Named::Column(column) if self.values[column].replace(value).is_some() => {
                Err(Cause::UnusableSolution(format!("it has column `{}` twice", excerpt(name))).into())
            }
            _ => Ok(()),
        }
    }

    pub fn forget(&mut self) {
        self.values.fill(None);
    }

    pub fn finish(self) -> Result<ReadSolution, Fault> {
        let Self { values, objective, status, layout_digits, printing, .. } = self;
        let omitted = values.iter().filter(|value| value.is_none()).count();
        if omitted == values.len() && objective.is_none() && status.is_none() {
            return Err(Cause::UnusableSolution("it holds no values and no objective".to_owned()).into());
        }
        let values = values.into_iter().map(|value| value.unwrap_or(0.0)).collect();
        let digits = printing.digits(layout_digits);
        Ok(ReadSolution {
            status,
            omitted,
            certificate: Certificate { objective, digits, ..Certificate::feasible(values) },
        })
    }
}

/// What the numbers so far show of the format that printed them. Most formats drop zeros at the
/// end, so the longest number tells, and a short one is taken to be as precise.
#[derive(Default)]
struct Printing {
    /// The most significant digits of any number.
    longest: usize,
    /// The most of any number with a point or an exponent. Whole numbers alone show no rounding.
    longest_fraction: usize,
    decimals: Decimals,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Decimals {
    #[default]
    Unseen,
    Always(usize),
    Various,
}

impl Printing {
    fn note(&mut self, number: &[u8]) {
        let mantissa = number.split(|byte| b"eEdD".contains(byte)).next().unwrap_or_default();
        let digits = mantissa.iter().filter(|byte| byte.is_ascii_digit()).skip_while(|&&digit| digit == b'0');
        let (count, point) = (digits.count(), memchr::memchr(b'.', mantissa));
        let has_exponent = mantissa.len() < number.len();
        self.longest = self.longest.max(count);
        if point.is_some() || has_exponent {
            self.longest_fraction = self.longest_fraction.max(count);
        }
        self.decimals = match point.filter(|_| !has_exponent).map(|point| number.len() - point - 1) {
            Some(places) if [Decimals::Unseen, Decimals::Always(places)].contains(&self.decimals) => {
                Decimals::Always(places)
            }
            _ => Decimals::Various,
        };
    }

    fn digits(&self, layout_digits: Option<usize>) -> Option<Digits> {
        let significant = |count: usize| (count < ALL_DIGITS).then_some(Digits::Significant(count as u8));
        match (layout_digits, self.decimals) {
            (Some(known), _) if self.longest <= known => significant(known),
            (_, Decimals::Always(places @ FEWEST_DECIMALS..ALL_DIGITS)) => {
                Some(Digits::Decimals(places as u8))
            }
            _ => significant(self.longest).filter(|_| self.longest_fraction >= FEWEST_SIGNIFICANT),
        }
    }
}
