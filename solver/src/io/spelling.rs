//! Fits a model's names to a format.

use std::collections::HashSet;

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

impl Spelling {
    /// A name that fits is kept, unless an earlier one is the same.
    pub fn spell(&self, model: &Model, warnings: &mut Warnings) -> Spelled {
        let rows = self.spell_list(model.names().0, warnings);
        let mut objective = "OBJ".to_owned();
        let taken: HashSet<_> = rows.iter().filter(|name| name.starts_with(&objective)).collect();
        for number in 1.. {
            if !taken.contains(objective.as_str()) {
                break;
            }
            objective = format!("OBJ_{number}");
        }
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
        let mut mended: String = name.chars().map(self.character).collect();
        while mended.len() > self.longest - SUFFIX_BYTES {
            mended.pop();
        }
        if mended.is_empty() || (self.needs_prefix)(&mended) {
            mended.insert(0, '_');
        }
        mended
    }
}

/// The model's name as one word.
pub fn model_name(model: &Model) -> String {
    model.name().replace(|character: char| character <= ' ', "_")
}
