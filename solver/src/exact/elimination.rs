//! Sparse LU factors modulo a prime. Nothing is rounded there, so any pivot that is not zero will do.
//!
//! The elimination is left-looking, after Gilbert and Peierls (1988). Products are summed in 128 bits and reduced once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::prime::Prime;
use crate::model::{Monitor, Stop};

/// A row, and a residue.
pub type Residue = (u32, u64);

struct Pivot {
    row: usize,
    column: usize,
    inverse: u64,
    /// Its columns of L and U, negated.
    lower: Vec<Residue>,
    upper: Vec<Residue>,
}

pub struct ModularLu {
    pub prime: Prime,
    pivots: Vec<Pivot>,
    /// For each row, its place among the pivots.
    slots: Vec<Option<usize>>,
}

impl ModularLu {
    /// Eliminates the `columns` in the `order` given, each on the row beside it if that is possible.
    pub fn new(
        prime: Prime,
        rows: usize,
        columns: &[Vec<Residue>],
        order: impl Iterator<Item = (usize, usize)>,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        let mut lu = Self { prime, pivots: Vec::new(), slots: vec![None; rows] };
        let mut spike = Spike { sums: vec![0; rows], due: BinaryHeap::new(), open: Vec::new() };
        for (column, preferred) in order {
            let (mut upper, mut work) = (Vec::new(), columns[column].len());
            spike.add(&columns[column], 1, &lu.slots);
            while let Some(Reverse(slot)) = spike.due.pop() {
                let Pivot { row, lower, .. } = &lu.pivots[slot];
                let value = prime.reduce(std::mem::take(&mut spike.sums[*row]));
                if value != 0 {
                    upper.push((*row as u32, prime.negate(value)));
                    spike.add(lower, value, &lu.slots);
                    work += lower.len() + 1;
                }
            }
            let Spike { sums, open, .. } = &mut spike;
            let rest = open.drain(..).map(|row| (row, prime.reduce(std::mem::take(&mut sums[row as usize]))));
            lu.seat(column, preferred, rest.filter(|&(_, value)| value != 0).collect(), upper);
            monitor.admit_proof(work, 0)?;
        }
        Ok(lu)
    }

    /// Takes a pivot from what is `left` of a column. One that depends on the others has none.
    fn seat(&mut self, column: usize, preferred: usize, mut left: Vec<Residue>, upper: Vec<Residue>) {
        let prime = self.prime;
        let place = left.iter().position(|&(row, _)| row as usize == preferred).unwrap_or(0);
        let Some(inverse) = left.get(place).and_then(|&(_, value)| prime.invert(value)) else { return };
        let row = left.swap_remove(place).0 as usize;
        left.iter_mut().for_each(|(_, value)| *value = prime.negate(prime.multiply(*value, inverse)));
        self.slots[row] = Some(self.pivots.len());
        self.pivots.push(Pivot { row, column, inverse, lower: left, upper });
    }

    /// The row and the column of each pivot.
    pub fn pivots(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.pivots.iter().map(|pivot| (pivot.row, pivot.column))
    }

    pub fn entries(&self) -> usize {
        self.pivots.iter().map(|pivot| 1 + pivot.lower.len() + pivot.upper.len()).sum()
    }

    /// Solves `B·solution = sums`, and uses those up.
    pub fn solve(&self, sums: &mut [u128], solution: &mut [u64]) {
        let subtract = |line: &[Residue], value: u64, sums: &mut [u128]| {
            for &(row, entry) in if value == 0 { &[] } else { line } {
                sums[row as usize] += u128::from(entry) * u128::from(value);
            }
        };
        for Pivot { row, lower, .. } in self.pivots.iter().filter(|pivot| !pivot.lower.is_empty()) {
            subtract(lower, self.prime.reduce(sums[*row]), sums);
        }
        for Pivot { row, column, inverse, upper, .. } in self.pivots.iter().rev() {
            solution[*column] = self.prime.multiply(self.prime.reduce(sums[*row]), *inverse);
            subtract(upper, solution[*column], sums);
        }
    }

    /// Solves `Bᵀ·solution = sums`.
    pub fn solve_transposed(&self, sums: &[u128], solution: &mut [u64]) {
        let less = |sum: u128, line: &[Residue], solution: &[u64]| {
            let products =
                line.iter().map(|&(row, entry)| u128::from(entry) * u128::from(solution[row as usize]));
            self.prime.reduce(sum + products.sum::<u128>())
        };
        for Pivot { row, column, inverse, upper, .. } in &self.pivots {
            solution[*row] = self.prime.multiply(less(sums[*column], upper, solution), *inverse);
        }
        for Pivot { row, lower, .. } in self.pivots.iter().rev().filter(|pivot| !pivot.lower.is_empty()) {
            solution[*row] = less(solution[*row].into(), lower, solution);
        }
    }
}

/// The column under elimination.
struct Spike {
    /// By row, and zero only where nothing has been added.
    sums: Vec<u128>,
    /// The pivots that it has met, and the rows without one.
    due: BinaryHeap<Reverse<usize>>,
    open: Vec<u32>,
}

impl Spike {
    #[inline]
    fn add(&mut self, line: &[Residue], multiple: u64, slots: &[Option<usize>]) {
        for &(row, entry) in line {
            let sum = &mut self.sums[row as usize];
            if *sum == 0 {
                match slots[row as usize] {
                    Some(slot) => self.due.push(Reverse(slot)),
                    None => self.open.push(row),
                }
            }
            *sum += u128::from(entry) * u128::from(multiple);
        }
    }
}
