//! Settings for mimalloc that the project's binaries share.
#![allow(unsafe_code)]

use std::path::Path;

use libmimalloc_sys::{mi_collect, mi_option_set, mi_option_t};

use crate::model::Model;

/// mimalloc's option for how many milliseconds freed memory is kept. The bindings do not name it.
const PURGE_DELAY: mi_option_t = 15;

/// A model with fewer nonzeros needs little memory, and is solved faster if freed pages are reused.
const LARGE_NONZEROS: usize = 30_000;

/// A file this long holds a large model, compressed or not.
const LARGE_FILE_BYTES: u64 = 1 << 20;

/// As [`tune_allocator_for`], before a long file is read.
pub fn tune_allocator_for_file(path: &Path) {
    if path.metadata().is_ok_and(|file| file.len() >= LARGE_FILE_BYTES) {
        return_freed_memory();
    }
}

/// For a large model, makes mimalloc return freed memory at once.
///
/// Otherwise what the reader and presolve have freed is still held when the simplex method reaches
/// its own peak, which then measures about a third higher.
pub fn tune_allocator_for(model: &Model) {
    if model.nonzero_count() >= LARGE_NONZEROS {
        return_freed_memory();
    }
}

fn return_freed_memory() {
    // SAFETY: both calls take only values, and the binaries make them before any thread allocates
    // beside the caller.
    unsafe {
        mi_option_set(PURGE_DELAY, 0);
        mi_collect(true);
    }
}
