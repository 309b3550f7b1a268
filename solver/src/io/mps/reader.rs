//! Takes a file line by line, hands each record to its section, and assembles the model.

use super::bounds::{Bounds, NewColumn};
use super::columns::Columns;
use super::header::{Declared, Header, Section};
use super::layout::Layout;
use super::rows::Rows;
use crate::io::ReadModel;
use crate::io::error::{Cause, Fault};
use crate::io::fields::Fields;
use crate::io::lines::{Ending, Line, Lines};
use crate::io::numerals::Numerals;
use crate::io::text::{decode, excerpt, look_up};
use crate::io::warning::{Doubt, Warnings};
use crate::model::{LinearProgram, Model, Sense};

const SENSES: [(&str, Sense); 6] = [
    ("MIN", Sense::Minimize),
    ("MINIMIZE", Sense::Minimize),
    ("MINIMISE", Sense::Minimize),
    ("MAX", Sense::Maximize),
    ("MAXIMIZE", Sense::Maximize),
    ("MAXIMISE", Sense::Maximize),
];
const SENSE_RECORD: &str = "MAX or MIN, once, after OBJSENSE";
const OBJECTIVE_RECORD: &str = "one row name after OBJNAME";

/// All that PuLP writes to say that a model is to be maximised.
const MAXIMIZE_COMMENT: &[u8] = b"*SENSE:Maximize";

pub fn read(mut lines: Lines<'_>, numerals: Numerals) -> Result<ReadModel, Fault> {
    let (mut reader, mut layout) = (Reader { numerals, ..Reader::default() }, Layout::default());
    while reader.section != Some(Section::End) {
        let Some(line) = lines.next()? else {
            return Err(
                if reader.section.is_none() { Cause::Empty } else { Cause::MissingEnd("ENDATA") }.into()
            );
        };
        reader.read_line(line, &mut layout).map_err(|fault| line.blame(reader.diagnose(line, fault)))?;
    }
    reader.read_trailer(lines)?;
    reader.finish()
}

#[derive(Default)]
struct Reader {
    section: Option<Section>,
    declared: Declared,
    name: String,
    sense: Option<Sense>,
    rows: Rows,
    columns: Columns,
    bounds: Bounds,
    numerals: Numerals,
    warnings: Warnings,
}

impl Reader {
    #[inline]
    fn read_line(&mut self, line: Line<'_>, layout: &mut Layout) -> Result<(), Fault> {
        if line.is_comment() {
            if line.text().trim_ascii_end().eq_ignore_ascii_case(MAXIMIZE_COMMENT) {
                self.warnings.add(Doubt::SenseInComment, MAXIMIZE_COMMENT, Some(line.number));
            }
            return Ok(());
        }
        let words = Fields::free(line);
        if words.is_empty() {
            return Ok(());
        }
        if let Some(header) = Header::of(line, &words, self.section) {
            return self.open(header, &words);
        }
        layout.read(line, &words, |fields| self.read_record(fields, line.number)).or_else(|fault| {
            // An indented `*` could be a name, so it opens a comment only if the line is no record.
            let is_no_record = fault.cause().may_be_misreading()
                || matches!(fault.cause(), Cause::NotAModel | Cause::WrongWord { .. });
            match fault.cause() {
                _ if is_no_record && words[0].iter().all(|&byte| byte == b'*') => Ok(()),
                Cause::UnknownColumn(_) => self.read_bound_of_new_column(line, layout),
                _ => Err(fault),
            }
        })
    }

    /// Comes last, since any line can be split so that it has an unknown name.
    #[cold]
    fn read_bound_of_new_column(&mut self, line: Line<'_>, layout: &mut Layout) -> Result<(), Fault> {
        layout.read(line, &Fields::free(line), |fields| {
            self.bounds.read(
                fields,
                &mut self.columns,
                NewColumn::Declare,
                line.number,
                &mut self.numerals,
                &mut self.warnings,
            )
        })
    }

    /// Replaces the complaint about a record where the line shows a deeper cause.
    #[cold]
    fn diagnose(&self, line: Line<'_>, fault: Fault) -> Fault {
        let words = Fields::free(line);
        let is_record = self.section.is_some() && Header::of(line, &words, self.section).is_none();
        match *words {
            _ if !is_record => fault,
            _ if line.ending == Ending::EndOfFile => Cause::MissingEnd("ENDATA").into(),
            _ if self.section == Some(Section::ObjectiveSense) => fault,
            _ if decode(line.text()).contains('\u{a0}') => Cause::NoBreakSpace.into(),
            [word] if self.declared != Declared::Nothing => Cause::UnknownSection(excerpt(word)).into(),
            _ => fault,
        }
    }

    fn open(&mut self, header: Header, words: &[&[u8]]) -> Result<(), Fault> {
        let section = supported(header, words[0])?;
        match self.section {
            Some(Section::ObjectiveSense) if self.sense.is_none() => {
                return Err(Cause::WrongFields(SENSE_RECORD).into());
            }
            Some(Section::ObjectiveName) if self.rows.chosen_objective.is_none() => {
                return Err(Cause::WrongFields(OBJECTIVE_RECORD).into());
            }
            _ => {}
        }
        let misplaced = |rule| Cause::MisplacedSection { section: excerpt(words[0]), rule };
        self.declared = self.declared.open(section).map_err(misplaced)?;
        self.section = Some(section);
        match (section, words.get(1).filter(|word| !word.starts_with(b"$"))) {
            (Section::Name, Some(name)) => self.name = decode(name).replace(char::is_control, "_"),
            (Section::ObjectiveSense | Section::ObjectiveName, Some(word)) => self.read_preamble(&[word])?,
            (Section::Columns, _) => self.columns = Columns::new(self.rows.names.len()),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn read_record(&mut self, fields: &[&[u8]], line: u64) -> Result<(), Fault> {
        let (numerals, warnings) = (&mut self.numerals, &mut self.warnings);
        match self.section {
            Some(Section::Columns) => self.columns.read(fields, &self.rows, line, numerals, warnings),
            Some(Section::Rows | Section::LazyRows) => self.rows.declare(fields, line, warnings),
            Some(Section::RightHandSides) => {
                self.rows.read_right_hand_sides(fields, line, numerals, warnings)
            }
            Some(Section::Ranges) => self.rows.read_ranges(fields, line, numerals, warnings),
            Some(Section::Bounds) => {
                self.bounds.read(fields, &mut self.columns, NewColumn::Refuse, line, numerals, warnings)
            }
            _ => self.read_preamble(fields),
        }
    }

    fn read_preamble(&mut self, fields: &[&[u8]]) -> Result<(), Fault> {
        match (self.section, fields) {
            (Some(Section::ObjectiveSense), &[word]) if self.sense.is_none() => {
                let wrong = || Cause::WrongWord { expected: SENSE_RECORD, found: excerpt(word) };
                self.sense = Some(look_up(&SENSES, word).ok_or_else(wrong)?);
                Ok(())
            }
            (Some(Section::ObjectiveName), &[name]) if self.rows.chosen_objective.is_none() => {
                self.rows.chosen_objective = Some(name.to_vec());
                Ok(())
            }
            (Some(Section::ObjectiveSense), _) => Err(Cause::WrongFields(SENSE_RECORD).into()),
            (Some(Section::ObjectiveName), _) => Err(Cause::WrongFields(OBJECTIVE_RECORD).into()),
            (Some(_), _) => Err(Cause::WrongFields("OBJSENSE, OBJNAME or ROWS after NAME").into()),
            (None, _) => Err(Cause::NotAModel.into()),
        }
    }

    /// Anything may follow ENDATA, but some writers put a quadratic objective there.
    fn read_trailer(&mut self, mut lines: Lines<'_>) -> Result<(), Fault> {
        loop {
            let line = match lines.next() {
                Ok(Some(line)) => line,
                Ok(None) => return Ok(()),
                Err(fault) if matches!(fault.cause(), Cause::ZeroByte | Cause::LongLine) => {
                    return lines.verify_rest();
                }
                Err(fault) => return Err(fault),
            };
            let words = Fields::free(line);
            if let Some(header) = Header::of(line, &words, self.section).filter(|_| words.len() <= 2)
                && supported(header, words[0]).map_err(|fault| line.blame(fault))? != Section::End
            {
                self.warnings.add(Doubt::SectionAfterEnd("ENDATA"), words[0], Some(line.number));
            }
        }
    }

    fn finish(self) -> Result<ReadModel, Fault> {
        let Self { name, sense, rows, columns, bounds, mut numerals, mut warnings, .. } = self;
        if sense.is_some() {
            warnings.withdraw(Doubt::SenseInComment);
        }
        rows.check_objective(&mut warnings)?;
        let (row_lower, row_upper) = rows.bounds(&mut numerals);
        let (column_lower, column_upper) = bounds.finish(&columns, &mut warnings);
        let program = LinearProgram {
            sense: sense.unwrap_or_default(),
            constant: rows.constant(),
            cost: columns.costs.into_iter().map(|cost| if cost.is_nan() { 0.0 } else { cost }).collect(),
            column_lower,
            column_upper,
            row_lower,
            row_upper,
            matrix: columns.matrix.finish(&rows.names, &columns.names)?,
        };
        let ranged_from_upper = rows.ranged_from_upper();
        let mut model = Model::from_parts(name, program, rows.names.into_names(), columns.names.into_names())
            .map_err(Cause::Model)?;
        (model.ranged_from_upper, model.meaning) = (ranged_from_upper, numerals.finish());
        Ok(ReadModel { model, warnings: warnings.into_vec() })
    }
}

fn supported(header: Header, keyword: &[u8]) -> Result<Section, Fault> {
    match header {
        Header::Opens(section) => Ok(section),
        Header::Unsupported(feature) => {
            Err(Cause::UnsupportedFeature { keyword: excerpt(keyword), feature }.into())
        }
    }
}
