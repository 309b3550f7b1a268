//! Doubts about a file that was read or written all the same.

use std::fmt;

use super::text::excerpt;

/// How the comment begins with which Gurobi heads its LP files.
pub(super) const GUROBI_COMMENT: &str = "\\ LP format - for model browsing";

/// A place where a model may differ from what its author meant. Repeats are folded into the first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    doubt: Doubt,
    subject: String,
    /// What the subject became, if it was renamed.
    outcome: String,
    line: Option<u64>,
    count: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    SenseInComment,
    ConstantInComment,
    NoObjective,
    SpareFreeRow,
    SplitColumn,
    IntegralityDropped,
    BinaryAssumed,
    LaterSet(&'static str),
    RangeOnFreeRow,
    NegativeUpperBound,
    RepeatedBound,
    CrossedBounds,
    UpperBoundBelowDefault,
    UnusedColumn,
    /// A word is read as one name, and not as this.
    DubiousName(&'static str),
    /// A word is read as this, and not as one name.
    DubiousSplit(&'static str),
    ConstantAmongTerms,
    RepeatedLabel,
    SectionAfterEnd(&'static str),
    Renamed,
    RoundedRange,
    MaximumInMps,
    ConstantInMps,
    NoRowsInLp,
    ExtremeEntry,
}

impl Warning {
    /// The line of the first occurrence, from 1, if one line is the cause.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// How many times it occurred.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Whether choosing the sense outright settles the doubt.
    #[doc(hidden)]
    pub fn concerns_sense(&self) -> bool {
        self.doubt == Doubt::SenseInComment
    }

    fn describe(&self) -> String {
        let subject = &self.subject;
        match self.doubt {
            Doubt::SenseInComment => format!(
                "`{subject}` is only a comment, so the objective is minimised; \
                 to maximise it, pass --maximize or add an OBJSENSE section"
            ),
            Doubt::ConstantInComment => {
                "the constant term is only a comment, so the objective lacks it".to_owned()
            }
            Doubt::NoObjective => "there is no N row, so the objective is zero".to_owned(),
            Doubt::SpareFreeRow => format!("N row `{subject}` is not the objective and is left out"),
            Doubt::SplitColumn => format!("column `{subject}` resumes after another; its entries are joined"),
            Doubt::IntegralityDropped => {
                format!("integrality is dropped from column `{subject}`, which leaves the LP relaxation")
            }
            Doubt::BinaryAssumed => {
                format!("integer column `{subject}` has no bound record, so its upper bound is taken as 1")
            }
            Doubt::LaterSet(section) => {
                format!("only the first {section} set counts: a record of set `{subject}` is ignored")
            }
            Doubt::RangeOnFreeRow => format!("the range of N row `{subject}` is ignored"),
            Doubt::NegativeUpperBound => format!(
                "column `{subject}` has a negative upper bound and no lower bound, \
                 so its lower bound is taken as -infinity"
            ),
            Doubt::RepeatedBound => {
                format!("column `{subject}` has a bound given twice; the later one counts")
            }
            Doubt::CrossedBounds => format!("column `{subject}` has its lower bound above its upper bound"),
            Doubt::UpperBoundBelowDefault => format!(
                "column `{subject}` has a negative upper bound and keeps its lower bound of 0, \
                 so the model is infeasible; write `-inf <= {subject}` to drop that"
            ),
            Doubt::DubiousName(meaning) => {
                format!("`{subject}` is read as a column's name, not as {meaning}")
            }
            Doubt::DubiousSplit(meaning) => format!(
                "`{subject}` is read as {meaning}; if it is one name, as in Gurobi's files, \
                 begin the file with the line `{GUROBI_COMMENT}`"
            ),
            Doubt::ConstantAmongTerms => {
                "a bare number among a row's terms is read as a constant, not as a column's name".to_owned()
            }
            Doubt::RepeatedLabel => {
                format!("the label `{subject}` is used again, so the later row is named `{}`", self.outcome)
            }
            Doubt::UnusedColumn => format!("column `{subject}` is in no row and not in the objective"),
            Doubt::SectionAfterEnd(end) => {
                format!("{subject} comes after {end}, and all that follows {end} is ignored")
            }
            Doubt::Renamed => format!(
                "the name `{subject}` is repeated or does not fit the format, and is written as `{}`",
                self.outcome
            ),
            Doubt::RoundedRange => format!(
                "no MPS range gives both bounds of row `{subject}` exactly, so the upper is rounded; \
                 LP format keeps both"
            ),
            Doubt::MaximumInMps => "Clp ignores OBJSENSE and would minimise, and GLPK refuses it; \
                 both read a maximum in LP format"
                .to_owned(),
            Doubt::ConstantInMps => "GLPK reads the objective's constant with the opposite sign; \
                 it reads it rightly in LP format"
                .to_owned(),
            Doubt::ExtremeEntry => format!(
                "column `{subject}` has an entry that HiGHS by default drops as tiny or refuses as huge"
            ),
            Doubt::NoRowsInLp => {
                "GLPK refuses an LP file without rows; it reads the model in MPS format".to_owned()
            }
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(formatter, "line {line}: ")?;
        }
        formatter.write_str(&self.describe())?;
        if self.count > 1 { write!(formatter, " (and {} more like it)", self.count - 1) } else { Ok(()) }
    }
}

/// One warning for each kind of doubt, in the order of first occurrence.
#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

impl Warnings {
    pub fn add(&mut self, doubt: Doubt, subject: &[u8], line: Option<u64>) {
        self.add_with(doubt, [subject, b""], line);
    }

    /// Adds a doubt about a subject and what it became.
    pub fn add_with(&mut self, doubt: Doubt, texts: [&[u8]; 2], line: Option<u64>) {
        if let Some(warning) = self.0.iter_mut().find(|warning| warning.doubt == doubt) {
            warning.count += 1;
        } else {
            let [subject, outcome] = texts.map(excerpt);
            self.0.push(Warning { doubt, subject, outcome, line, count: 1 });
        }
    }

    pub fn withdraw(&mut self, doubt: Doubt) {
        self.0.retain(|warning| warning.doubt != doubt);
    }

    pub fn into_vec(self) -> Vec<Warning> {
        self.0
    }
}
