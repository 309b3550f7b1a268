//! The numbers of a factor, in pieces that one thread can write while others read the finished ones.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::Layout;
use super::layout::Panel;

/// A run of panels.
pub struct Piece {
    pub panels: Range<usize>,
    pub columns: Range<usize>,
    /// Where it begins among all the values of the layout.
    pub origin: usize,
    values: RwLock<Vec<f64>>,
    /// The diagonal of the panel at hand as it was assembled, which tells what its pivots should be like.
    scales: Mutex<Vec<f64>>,
    is_finished: AtomicBool,
}

impl Piece {
    /// `None` if the system has no room for it.
    pub fn new(layout: &Layout, panels: Range<usize>) -> Option<Self> {
        let (first, last) = (&layout.panels[panels.start], &layout.panels[panels.end - 1]);
        let (mut values, entries) = (Vec::new(), last.values().end - first.first_value);
        values.try_reserve_exact(entries).ok()?;
        let widest = layout.panels[panels.clone()].iter().map(|panel| panel.width as usize).max();
        Some(Self {
            scales: Mutex::new(vec![0.0; widest.unwrap_or(0)]),
            panels,
            columns: first.columns().start..last.columns().end,
            origin: first.first_value,
            values: RwLock::new(values),
            is_finished: false.into(),
        })
    }

    /// Where one of its panels lies in its values.
    #[inline]
    pub fn span(&self, panel: &Panel) -> Range<usize> {
        panel.first_value - self.origin..panel.values().end - self.origin
    }

    pub fn read(&self) -> RwLockReadGuard<'_, Vec<f64>> {
        self.values.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// Its values, which the first factorization has to lengthen. Each thread so takes its own page faults.
    pub fn write(&self) -> RwLockWriteGuard<'_, Vec<f64>> {
        self.values.write().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn scales(&self) -> MutexGuard<'_, Vec<f64>> {
        self.scales.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished.load(Ordering::Acquire)
    }

    pub fn set_finished(&self, is_finished: bool) {
        self.is_finished.store(is_finished, Ordering::Release);
    }
}
