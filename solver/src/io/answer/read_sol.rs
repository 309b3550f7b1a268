//! Reads the plain solution files of other solvers: names with values, under one of several headings.

use super::ReadSolution;
use super::values::Values;
use crate::io::error::{Cause, Fault};
use crate::io::fields::Fields;
use crate::io::lines::Lines;
use crate::io::number::parse_number;
use crate::model::{Model, Status};

/// Clp and CBC print with `%15.8g`.
const CLP_DIGITS: usize = 8;

pub fn read(mut lines: Lines<'_>, model: &Model) -> Result<ReadSolution, Fault> {
    let mut reader = Reader { values: Values::new(model)?, part: Part::Values };
    while let Some(line) = lines.next()? {
        let (text, words) = (line.text().trim_ascii(), Fields::free(line));
        reader.read_line(text, &words).map_err(|fault| {
            line.blame(foreign_layout(&words).map_or(fault, |name| Cause::UnsupportedLayout(name).into()))
        })?;
    }
    match reader.part {
        Part::Preamble => {
            Err(Cause::UnusableSolution("it has HiGHS's heading, and no values".to_owned()).into())
        }
        Part::CountedValues { left: 1.., .. } => Err(Cause::MissingEnd("the last of its values").into()),
        _ => reader.values.finish(),
    }
}

/// The layout that a line belongs to, if it is one that is known and not read.
fn foreign_layout(words: &[&[u8]]) -> Option<&'static str> {
    Some(match words {
        [b"Problem:", ..] => "GLPK's printed report",
        [b"c", b"Problem:", ..] | [b"s", b"bas" | b"ipt" | b"mip", _, _, ..] => "GLPK's numbered solution",
        [b"Columns"] => "HiGHS's printed table",
        [_, _, b":", b"Number", b"of", ..] => "HiGHS's old layout",
        [b"NAME", ..] => "a basis, a model, or Xpress's SLX",
        [first, ..] if first.starts_with(b"kind,name,") => "a solution in CSV",
        _ => return None,
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Values,
    /// Clp's and CBC's lines: a number, the name, the value and the reduced cost.
    NumberedValues,
    /// HiGHS's lines before `# Columns`.
    Preamble,
    /// HiGHS's values, of which some are `left`.
    CountedValues {
        left: usize,
        listing: Listing,
    },
    /// HiGHS's lines after them.
    Rest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Listing {
    Dense,
    /// Only the nonzeros, each followed by its column's number.
    Sparse,
}

struct Reader<'a> {
    values: Values<'a>,
    part: Part,
}

impl Reader<'_> {
    fn read_line(&mut self, text: &[u8], words: &[&[u8]]) -> Result<(), Fault> {
        let is = |word: &[u8], known: &str| word.eq_ignore_ascii_case(known.as_bytes());
        let values = &mut self.values;
        match (self.part, words) {
            (Part::Rest, _) | (_, []) => {}
            (Part::CountedValues { left: 0, .. }, [b"#", ..]) => self.part = Part::Rest,
            (Part::CountedValues { left: 0, .. }, _) => {
                return Err(Cause::UnusableSolution("it has more values than it counts".to_owned()).into());
            }
            (Part::CountedValues { left, listing }, _) => {
                let pair = if listing == Listing::Sparse { split_last_word(text).0 } else { text };
                let (name, value) = split_last_word(pair);
                values.assign(name, value)?;
                self.part = Part::CountedValues { left: left - 1, listing };
            }
            (Part::Values, [b"Model", b"status"]) => self.part = Part::Preamble,
            (Part::Preamble, [b"Objective", value]) => values.objective = Some(parse_number(value)?),
            (Part::Preamble | Part::Values, [b"#", b"Columns", count, ..]) if parse_number(count).is_ok() => {
                self.part = opening_of(parse_number(count)?);
            }
            (Part::Preamble, [b"#", b"Dual", ..] | [b"#", b"Basis"]) => {
                return Err(Cause::UnusableSolution("it has no primal values".to_owned()).into());
            }
            (Part::Preamble, _) => {}
            (_, [b"=infeas="]) => values.status = Some(Status::Infeasible),
            (_, [b"=obj=", value] | [b"objective", b"value:", value]) => {
                values.objective = Some(parse_number(value)?)
            }
            (_, [b"#", first, second, b"=", value]) if is(first, "objective") && is(second, "value") => {
                values.objective = Some(parse_number(value)?);
            }
            (_, [.., b"-", b"objective", b"value", value]) => {
                (values.objective, values.layout_digits) = (Some(parse_number(value)?), Some(CLP_DIGITS));
                self.part = Part::NumberedValues;
            }
            (_, [b"solution", b"status:", ..]) => {}
            (_, [first, ..]) if first.starts_with(b"#") && values.finder.column(first).is_err() => {}
            (Part::NumberedValues, [number, name, value, _] | [b"**", number, name, value, _]) => {
                // The rows may come first, and then the numbers start again.
                if *number == b"0" {
                    values.forget();
                }
                if values.finder.column(name).is_ok() || values.finder.rows.find(name).is_err() {
                    values.assign(name, value)?;
                }
            }
            (Part::Values, [name, value, note]) if note.starts_with(b"(obj:") => {
                values.assign(name, value)?
            }
            (Part::Values, [_, .., value]) if parse_number(value).is_ok() || words.len() == 2 => {
                let (name, value) = split_last_word(text);
                values.assign(name, value)?;
            }
            _ => return Err(Cause::UnsupportedLayout("an unknown layout of solution").into()),
        }
        Ok(())
    }
}

/// What follows HiGHS's `# Columns`. A `count` that is not positive announces only the nonzeros.
fn opening_of(count: f64) -> Part {
    let listing = if count > 0.0 { Listing::Dense } else { Listing::Sparse };
    Part::CountedValues { left: count.abs() as usize, listing }
}

/// A name from a fixed-format file may hold blanks, so a line is split from its end.
fn split_last_word(text: &[u8]) -> (&[u8], &[u8]) {
    let (front, last) =
        text.split_at(text.iter().rposition(|&byte| byte <= b' ').map_or(0, |blank| blank + 1));
    (front.trim_ascii_end(), last)
}
