//! Finds a model's rows or columns by the names that other files give them.

use super::error::{Cause, Fault};
use super::name_table::{Interned, NameTable};
use super::spelling::ONE_FIELD;
use super::text::{decode, excerpt};
use super::warning::Warnings;
use super::{lp, mps};
use crate::model::Names;

/// Knows each name itself, without its blanks as Clp writes it, and as a written file spells it.
pub struct Directory {
    what: &'static str,
    spellings: NameTable,
    /// The place in the model for each spelling, unless several names share it.
    places: Vec<Option<usize>>,
}

impl Directory {
    pub fn new(what: &'static str, names: &Names) -> Result<Self, Fault> {
        let mut directory = Self { what, spellings: NameTable::default(), places: Vec::new() };
        directory.add(names.iter().enumerate())?;
        let with_blanks = names.iter().enumerate().filter(|(_, name)| name.contains(' '));
        directory.add(with_blanks.map(|(place, name)| (place, name.replace(' ', ""))))?;
        for spelling in [ONE_FIELD, mps::SPELLING, lp::SPELLING] {
            if !names.iter().all(|name| spelling.fits(name)) {
                directory.add(spelling.spell_list(names, &mut Warnings::default()).iter().enumerate())?;
            }
        }
        Ok(directory)
    }

    /// The spellings of earlier calls keep their meaning.
    fn add(&mut self, spellings: impl Iterator<Item = (usize, impl AsRef<str>)>) -> Result<(), Fault> {
        let settled = self.places.len();
        for (place, spelling) in spellings {
            match self.spellings.intern(spelling.as_ref().as_bytes())? {
                Interned::New(_) => self.places.push(Some(place)),
                Interned::Known(index) if index as usize >= settled => self.places[index as usize] = None,
                Interned::Known(_) => {}
            }
        }
        Ok(())
    }

    pub fn find(&self, name: &[u8]) -> Result<usize, Fault> {
        let index = self.spellings.find(decode(name).as_bytes());
        let index = index.ok_or_else(|| Cause::NotInModel { what: self.what, name: excerpt(name) })?;
        self.places[index as usize]
            .ok_or_else(|| Cause::SharedName { what: self.what, name: excerpt(name) }.into())
    }
}
