//! Numbers names in the order of their arrival, and finds them again.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::error::{Cause, Fault};
use super::growth::{make_room, push};
use super::limits::{LONGEST_NAME, MOST_ITEMS};
use super::text::windows_1252;
use crate::model::Names;

const HEAD_BYTES: usize = size_of::<u64>();

/// Two digits make runs of a hundred places. With one, large files are read a fifth slower.
const ENDING_BYTES: usize = 2;

/// The table takes a place from the low bits of a hash, and a tag from the top seven.
const NEXT_PLACE_AND_TAG: u64 = 1 | 1 << (u64::BITS - 7);

/// Holds a short name whole, so that finding one touches no memory but the table's.
#[derive(Clone, Copy)]
struct Slot {
    head: u64,
    length: u32,
    index: u32,
}

pub enum Interned {
    New(u32),
    Known(u32),
}

#[derive(Default)]
pub struct NameTable {
    slots: HashTable<Slot>,
    store: Store,
}

impl NameTable {
    pub fn len(&self) -> usize {
        self.store.ends.len()
    }

    pub fn get(&self, index: u32) -> &[u8] {
        self.store.get(index)
    }

    #[inline(always)]
    pub fn find(&self, name: &[u8]) -> Option<u32> {
        let (store, head) = (&self.store, head_of(name));
        let slot = self.slots.find(store.hash(head, name), |slot| store.holds(slot, head, name))?;
        Some(slot.index)
    }

    pub fn intern(&mut self, name: &[u8]) -> Result<Interned, Fault> {
        let (store, head, index) = (&self.store, head_of(name), self.len());
        let rehash = |slot: &Slot| match slot.length as usize {
            ..=HEAD_BYTES => store.short_hash(slot.head),
            _ => store.long_hash(store.get(slot.index)),
        };
        match self.slots.entry(store.hash(head, name), |slot| store.holds(slot, head, name), rehash) {
            Entry::Occupied(slot) => Ok(Interned::Known(slot.get().index)),
            Entry::Vacant(_) if index == MOST_ITEMS => Err(Cause::TooMany("rows or columns").into()),
            Entry::Vacant(_) if name.len() > LONGEST_NAME => Err(Cause::LongName.into()),
            Entry::Vacant(slot) => {
                slot.insert(Slot { head, length: name.len() as u32, index: index as u32 });
                make_room(&mut self.store.bytes, name.len());
                self.store.bytes.extend_from_slice(name);
                push(&mut self.store.ends, self.store.bytes.len());
                Ok(Interned::New(index as u32))
            }
        }
    }

    /// The names as UTF-8 if all are valid as that, and else all as Windows-1252: one encoding for
    /// the whole list keeps different names different.
    pub fn into_names(self) -> Names {
        let Self { slots, store } = self;
        drop(slots);
        Names::from_parts(store.bytes, store.ends).unwrap_or_else(|(bytes, ends)| {
            let store = Store { bytes, ends, hasher: store.hasher };
            let (mut decoded, mut scratch) = (Names::default(), String::new());
            for name in (0..store.ends.len() as u32).map(|index| store.get(index)) {
                scratch.clear();
                scratch.extend(windows_1252(name));
                decoded.push(&scratch);
            }
            decoded
        })
    }
}

#[derive(Default)]
struct Store {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Seeded at random against crafted collisions. No result depends on the table's order.
    hasher: RandomState,
}

impl Store {
    #[inline]
    fn get(&self, index: u32) -> &[u8] {
        let index = index as usize;
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.bytes[start..self.ends[index]]
    }

    /// Names that differ only at their end get neighbouring places. Models number their names, and
    /// mention neighbours together, so most searches then stay in the cache however large the table.
    #[inline(always)]
    fn hash(&self, head: u64, name: &[u8]) -> u64 {
        if name.len() <= HEAD_BYTES { self.short_hash(head) } else { self.long_hash(name) }
    }

    #[inline(always)]
    fn short_hash(&self, head: u64) -> u64 {
        let [.., tens, units] = head.to_le_bytes();
        near(self.hasher.hash_one(head << (ENDING_BYTES * 8)), [tens, units])
    }

    fn long_hash(&self, name: &[u8]) -> u64 {
        let (stem, &ending) = name.split_last_chunk().unwrap_or((name, &[0; ENDING_BYTES]));
        let mut hasher = self.hasher.build_hasher();
        hasher.write(stem);
        near(hasher.finish(), ending)
    }

    #[inline]
    fn holds(&self, slot: &Slot, head: u64, name: &[u8]) -> bool {
        slot.head == head
            && slot.length as usize == name.len()
            && (name.len() <= HEAD_BYTES || self.get(slot.index) == name)
    }
}

#[inline(always)]
fn near(stem_hash: u64, [tens, units]: [u8; ENDING_BYTES]) -> u64 {
    stem_hash.wrapping_add((10 * u64::from(tens) + u64::from(units)).wrapping_mul(NEXT_PLACE_AND_TAG))
}

/// A name's last bytes, with its very last on top. Two overlapping loads spare a byte loop.
#[inline(always)]
fn head_of(name: &[u8]) -> u64 {
    let name = &name[name.len().saturating_sub(HEAD_BYTES)..];
    match (name.first_chunk(), name.last_chunk()) {
        (Some(&first), Some(&last)) => {
            u64::from(u32::from_le_bytes(first)) << (8 * (HEAD_BYTES - name.len()))
                | u64::from(u32::from_le_bytes(last)) << u32::BITS
        }
        _ => name.iter().fold(0, |head, &byte| head >> u8::BITS | u64::from(byte) << (u64::BITS - u8::BITS)),
    }
}
