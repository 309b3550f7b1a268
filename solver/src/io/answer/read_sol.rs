//! Reads the plain solution files of other solvers: names with values, under one of several headings.

use crate::io::directory::Directory;
use crate::io::error::{Cause, Fault};
use crate::io::fields::Fields;
use crate::io::lines::Lines;
use crate::io::number::parse_number;
use crate::io::text::excerpt;
use crate::model::{Certificate, Claimed, Model, Status};

pub fn read(mut lines: Lines<'_>, model: &Model) -> Result<Claimed, Fault> {
    let mut reader = Reader {
        directory: Directory::new("column", model.names().1)?,
        rows: Directory::new("row", model.names().0)?,
        values: vec![None; model.column_count()],
        objective: None,
        status: None,
        part: Part::Values,
    };
    while let Some(line) = lines.next()? {
        reader.read_line(line.text().trim_ascii(), &Fields::free(line)).map_err(|fault| line.blame(fault))?;
    }
    let Reader { values, objective, status, .. } = reader;
    let omitted = values.iter().filter(|value| value.is_none()).count();
    if omitted == values.len() && objective.is_none() && status.is_none() {
        return Err(Cause::UnusableSolution("it holds no values and no objective".to_owned()).into());
    }
    let values = values.into_iter().map(|value| value.unwrap_or(0.0)).collect();
    Ok(Claimed { status, omitted, certificate: Certificate { objective, ..Certificate::feasible(values) } })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Values,
    /// Clp's and CBC's lines: a number, the name, the value and the reduced cost.
    NumberedValues,
    /// HiGHS's lines before `# Columns`.
    Preamble,
    /// HiGHS's lines from `# Rows` on.
    Rest,
}

struct Reader {
    directory: Directory,
    rows: Directory,
    values: Vec<Option<f64>>,
    objective: Option<f64>,
    status: Option<Status>,
    part: Part,
}

impl Reader {
    fn read_line(&mut self, text: &[u8], words: &[&[u8]]) -> Result<(), Fault> {
        let is = |word: &[u8], known: &str| word.eq_ignore_ascii_case(known.as_bytes());
        match (self.part, words) {
            (Part::Rest, _) | (_, []) => {}
            (Part::Values, [b"Model", b"status"]) => self.part = Part::Preamble,
            (Part::Preamble, [b"Objective", value]) => self.objective = Some(parse_number(value)?),
            (Part::Preamble, [b"#", b"Columns", _]) => self.part = Part::Values,
            (Part::Preamble, _) => {}
            (_, [b"#", b"Rows", _]) => self.part = Part::Rest,
            (_, [b"=infeas="]) => self.status = Some(Status::Infeasible),
            (_, [b"=obj=", value] | [b"objective", b"value:", value]) => {
                self.objective = Some(parse_number(value)?)
            }
            (_, [b"#", first, second, b"=", value]) if is(first, "objective") && is(second, "value") => {
                self.objective = Some(parse_number(value)?);
            }
            (_, [.., b"-", b"objective", b"value", value]) => {
                (self.objective, self.part) = (Some(parse_number(value)?), Part::NumberedValues);
            }
            (_, [b"solution", b"status:", ..]) => {}
            (_, [first, ..]) if first.starts_with(b"#") && self.directory.find(first).is_err() => {}
            (Part::NumberedValues, [number, name, value, _] | [b"**", number, name, value, _]) => {
                // The rows may come first, and then the numbers start again.
                if *number == b"0" {
                    self.values.fill(None);
                }
                if self.directory.find(name).is_ok() || self.rows.find(name).is_err() {
                    self.assign(name, value)?;
                }
            }
            (Part::Values, [name, value, note]) if note.starts_with(b"(obj:") => self.assign(name, value)?,
            // A name from a fixed-format file may hold blanks.
            (Part::Values, [_, .., value]) if text.ends_with(value) => {
                self.assign(text[..text.len() - value.len()].trim_ascii_end(), value)?;
            }
            _ => {
                return Err(
                    Cause::WrongFields("a column's name and its value, or a JSON solution file").into()
                );
            }
        }
        Ok(())
    }

    fn assign(&mut self, name: &[u8], value: &[u8]) -> Result<(), Fault> {
        let value = parse_number(value)?;
        match self.values[self.directory.find(name)?].replace(value) {
            Some(_) => {
                Err(Cause::UnusableSolution(format!("it has column `{}` twice", excerpt(name))).into())
            }
            None => Ok(()),
        }
    }
}
