//! The names of rows, which a file may leave out or use twice.

use crate::io::error::Fault;
use crate::io::name_table::{Interned, NameTable};
use crate::io::text::decode;
use crate::io::warning::{Doubt, Warnings};
use crate::model::Names;

/// A row that needs a name.
struct Gap {
    row: usize,
    /// The label that it shares with an earlier row.
    label: Option<u32>,
    line: u64,
}

#[derive(Default)]
pub struct Labels {
    given: NameTable,
    gaps: Vec<Gap>,
}

impl Labels {
    pub fn push(&mut self, label: Option<&[u8]>, line: u64) -> Result<(), Fault> {
        let row = self.given.len() + self.gaps.len();
        match label.map(|label| self.given.intern(label)).transpose()? {
            Some(Interned::New(_)) => {}
            Some(Interned::Known(label)) => self.gaps.push(Gap { row, label: Some(label), line }),
            None => self.gaps.push(Gap { row, label: None, line }),
        }
        Ok(())
    }

    pub fn into_names(self, warnings: &mut Warnings) -> Names {
        let invented: Names = self.gaps.iter().map(|gap| self.invent(gap, warnings)).collect();
        let labels = self.given.into_names();
        if invented.is_empty() {
            return labels;
        }
        let (mut given, mut gaps) = (labels.iter(), self.gaps.iter().zip(invented.iter()).peekable());
        (0..labels.len() + invented.len())
            .filter_map(|row| {
                gaps.next_if(|(gap, _)| gap.row == row).map(|(_, name)| name).or_else(|| given.next())
            })
            .collect()
    }

    /// The row's number tells it from the other invented names, and underscores from the labels.
    fn invent(&self, gap: &Gap, warnings: &mut Warnings) -> String {
        let label = gap.label.map(|label| self.given.get(label));
        let mut name = label.map_or_else(|| b"c".to_vec(), |label| [label, b"_"].concat());
        name.extend((gap.row + 1).to_string().bytes());
        while self.given.find(&name).is_some() {
            name.push(b'_');
        }
        if let Some(label) = label {
            warnings.add_with(Doubt::RepeatedLabel, [label, &name], Some(gap.line));
        }
        decode(&name).into_owned()
    }
}
