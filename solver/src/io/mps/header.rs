//! The lines that open sections.

use crate::io::lines::Line;
use crate::io::text::look_up;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Name,
    ObjectiveSense,
    ObjectiveName,
    Rows,
    /// Rows that an integer program's solver adds late. They bind all the same.
    LazyRows,
    Columns,
    RightHandSides,
    Ranges,
    Bounds,
    End,
}

#[derive(Clone, Copy)]
pub enum Header {
    Opens(Section),
    /// A section that describes this feature, without which the model would be another.
    Unsupported(&'static str),
}

const QUADRATIC_OBJECTIVE: Header = Header::Unsupported("a quadratic objective");
const ORDERED_SETS: Header = Header::Unsupported("special ordered sets");

const KEYWORDS: [(&str, Header); 23] = [
    ("NAME", Header::Opens(Section::Name)),
    ("OBJSENSE", Header::Opens(Section::ObjectiveSense)),
    ("OBJSENS", Header::Opens(Section::ObjectiveSense)),
    ("OBJNAME", Header::Opens(Section::ObjectiveName)),
    ("ROWS", Header::Opens(Section::Rows)),
    ("COLUMNS", Header::Opens(Section::Columns)),
    ("RHS", Header::Opens(Section::RightHandSides)),
    ("RANGES", Header::Opens(Section::Ranges)),
    ("BOUNDS", Header::Opens(Section::Bounds)),
    ("ENDATA", Header::Opens(Section::End)),
    ("QUADOBJ", QUADRATIC_OBJECTIVE),
    ("QMATRIX", QUADRATIC_OBJECTIVE),
    ("QSECTION", Header::Unsupported("quadratic terms")),
    ("QCMATRIX", Header::Unsupported("a quadratic row")),
    ("CSECTION", Header::Unsupported("a cone")),
    ("SOS", ORDERED_SETS),
    ("SETS", ORDERED_SETS),
    ("INDICATORS", Header::Unsupported("indicator rows")),
    ("GENCONS", Header::Unsupported("general constraints")),
    ("PWLOBJ", Header::Unsupported("a piecewise-linear objective")),
    ("LAZYCONS", Header::Opens(Section::LazyRows)),
    ("USERCUTS", Header::Unsupported("the cuts of an integer program")),
    ("SCENARIOS", Header::Unsupported("several scenarios")),
];

impl Header {
    /// What the line opens, if it is a header. `current` is `None` before the first.
    ///
    /// Records need not be indented and may start with a name like `RHS`, so the number of fields
    /// decides as well: no record of a model has a keyword first and fewer than three fields.
    #[inline]
    pub fn of(line: Line<'_>, fields: &[&[u8]], current: Option<Section>) -> Option<Self> {
        let indented = line.text().first().is_some_and(u8::is_ascii_whitespace);
        let may_be_indented = match current {
            None | Some(Section::Name) => true,
            Some(Section::ObjectiveName) => false,
            Some(_) => fields.len() == 1,
        };
        if indented && !may_be_indented {
            return None;
        }
        look_up(&KEYWORDS, fields.first()?).filter(|header| match header {
            Self::Opens(Section::Name) if current.is_none_or(Section::precedes_rows) => true,
            Self::Opens(_) => fields.len() <= 2 || fields[1].starts_with(b"$"),
            Self::Unsupported(_) => true,
        })
    }
}

impl Section {
    fn precedes_rows(self) -> bool {
        matches!(self, Self::Name | Self::ObjectiveSense | Self::ObjectiveName)
    }
}

/// How far the file has come. Each part refers to names that the parts before it declare.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Declared {
    #[default]
    Nothing,
    Rows,
    Columns,
}

impl Declared {
    /// The state once `section` has opened, or the rule that forbids it here.
    pub fn open(self, section: Section) -> Result<Self, &'static str> {
        use Section::*;
        match (section, self) {
            (ObjectiveSense, _) | (Name | ObjectiveName, Self::Nothing) => Ok(self),
            (Name | ObjectiveName, _) => Err("it must come before ROWS"),
            (Rows, Self::Nothing) => Ok(Self::Rows),
            (Rows, _) => Err("there is one ROWS section, before COLUMNS"),
            (LazyRows, Self::Rows) => Ok(self),
            (LazyRows, _) => Err("it must come between ROWS and COLUMNS"),
            (Columns, Self::Rows) => Ok(Self::Columns),
            (Columns, _) => Err("there is one COLUMNS section, after ROWS"),
            (RightHandSides | Ranges | Bounds | End, Self::Columns) => Ok(self),
            (RightHandSides | Ranges | Bounds | End, _) => Err("ROWS and COLUMNS must come first"),
        }
    }
}
