//! Fits a model's names to a format.

use std::collections::HashSet;

use super::limits::LONGEST_NAME;
use super::warning::{Doubt, Warnings};
use crate::model::{Model, Names};

/// What a format allows in a name.
pub struct Spelling {
    /// In bytes.
    pub longest: usize,
    /// The character itself, or its stand-in.
    pub character: fn(char) -> char,
    /// Whether a name of allowed characters would still be misread, unless `_` came before it.
    pub needs_prefix: fn(&str) -> bool,
}

/// Names that a format holds. The objective's differs from every row's.
pub struct Spelled {
    pub objective: String,
    pub rows: Names,
    pub columns: Names,
}

/// Leaves room for `_` and a number that tells two names apart.
const SUFFIX_BYTES: usize = 24;

/// Clp and GLPK refuse a model's name that is much longer.
const LONGEST_MODEL_NAME: usize = 100;

/// The word that makes an MPS record a marker.
pub const MARKER: &str = "'MARKER'";

/// The least change that makes a name one field of a line, as in a `.sol` file.
pub const ONE_FIELD: Spelling = Spelling {
    longest: LONGEST_NAME,
    character: |character| if character <= ' ' { '_' } else { character },
    needs_prefix: |name| name.starts_with(['$', '*']) || name.eq_ignore_ascii_case(MARKER),
};

impl Spelling {
    /// A name that fits is kept, unless an earlier one is the same.
    pub fn spell(&self, model: &Model, warnings: &mut Warnings) -> Spelled {
        let rows = self.spell_list(model.names().0, warnings);
        let objective = unused_name("OBJ", rows.iter());
        Spelled { objective, columns: self.spell_list(model.names().1, warnings), rows }
    }

    pub fn spell_list(&self, names: &Names, warnings: &mut Warnings) -> Names {
        let mut kept = HashSet::with_capacity(names.len());
        let is_kept: Vec<_> = names.iter().map(|name| self.fits(name) && kept.insert(name)).collect();
        let (mut spelled, mut invented, mut clashes) = (Names::default(), HashSet::new(), 1);
        for (name, is_kept) in names.iter().zip(is_kept) {
            if is_kept {
                spelled.push(name);
                continue;
            }
            let stem = self.mended(name);
            let mut fit = stem.clone();
            while kept.contains(fit.as_str()) || invented.contains(&fit) || !self.fits(&fit) {
                clashes += 1;
                fit = format!("{stem}_{clashes}");
                if (self.needs_prefix)(&fit) {
                    fit.insert(0, '_');
                }
            }
            warnings.add_with(Doubt::Renamed, [name.as_bytes(), fit.as_bytes()], None);
            spelled.push(&fit);
            invented.insert(fit);
        }
        spelled
    }

    pub fn fits(&self, name: &str) -> bool {
        (1..=self.longest).contains(&name.len())
            && name.chars().all(|character| (self.character)(character) == character)
            && !(self.needs_prefix)(name)
    }

    fn mended(&self, name: &str) -> String {
        let mut mended = String::new();
        for character in name.chars() {
            match (self.character)(character) {
                '_' if !character.is_ascii() => {
                    mended.extend(in_ascii(character).chars().map(self.character))
                }
                stand_in => mended.push(stand_in),
            }
        }
        while mended.len() > self.longest - SUFFIX_BYTES {
            mended.pop();
        }
        if mended.is_empty() || (self.needs_prefix)(&mended) {
            mended.insert(0, '_');
        }
        mended
    }
}

/// `usual`, with a number after it if that is among `names`.
pub fn unused_name<'a>(usual: &str, names: impl Iterator<Item = &'a str>) -> String {
    let taken: HashSet<_> = names.filter(|name| name.starts_with(usual)).collect();
    let mut name = usual.to_owned();
    for number in 1.. {
        if !taken.contains(name.as_str()) {
            break;
        }
        name = format!("{usual}_{number}");
    }
    name
}

/// The model's name as one word that every reader takes.
pub fn model_name(model: &Model) -> String {
    let name = model.name().chars().flat_map(|character| in_ascii(character).chars());
    name.map(|letter| if letter.is_ascii_graphic() { letter } else { '_' }).take(LONGEST_MODEL_NAME).collect()
}

/// The nearest ASCII text, as `e` is to `é`.
fn in_ascii(character: char) -> &'static str {
    deunicode::deunicode_char(character).map(str::trim_end).filter(|text| !text.is_empty()).unwrap_or("_")
}
