//! Scales that suit one basis, after Olschowka and Neumaier.
//!
//! A heaviest matching of the basic columns to rows becomes a diagonal of ones, with no larger entry
//! beside it. A basis whose pivots are tiny only through the sizes of its entries then has none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::scaling::{Scales, nearest_power_of_two};
use crate::model::{Basis, BasisStatus, LinearProgram};

impl Scales {
    /// Changes the factors, little where they suit `basis` already.
    pub fn fit_basis(&mut self, program: &LinearProgram, basis: &Basis) {
        let is_basic = |column: usize| basis.columns[column] == BasisStatus::Basic;
        let exponents = |factors: &[f64]| factors.iter().map(|&factor| exponent(factor)).collect();
        let mut matching = Matching {
            program,
            basis,
            rows: exponents(&self.rows),
            columns: exponents(&self.columns),
            partners: vec![None; program.rows()],
            paths: vec![None; program.rows()],
        };
        (0..program.columns()).filter(|&column| is_basic(column)).for_each(|column| matching.augment(column));
        let powers = |exponents: &[i32]| {
            exponents.iter().map(|&exponent| nearest_power_of_two(2f64.powi(exponent))).collect()
        };
        (self.rows, self.columns) = (powers(&matching.rows), powers(&matching.columns));

        let spreads =
            self.row_spreads(program, |column| if is_basic(column) { self.columns[column] } else { 0.0 });
        for row in (0..program.rows()).filter(|&row| basis.rows[row] == BasisStatus::Basic) {
            self.rows[row] = nearest_power_of_two(spreads[row].top().recip());
        }
        for column in (0..program.columns()).filter(|&column| !is_basic(column)) {
            self.columns[column] = nearest_power_of_two(self.column_spread(program, column).top().recip());
        }
    }
}

fn exponent(number: f64) -> i32 {
    nearest_power_of_two(number.abs()).log2().round() as i32
}

/// The Hungarian method, whose dual variables are the exponents of the factors.
struct Matching<'a> {
    program: &'a LinearProgram,
    basis: &'a Basis,
    rows: Vec<i32>,
    columns: Vec<i32>,
    /// The column that each row is matched to.
    partners: Vec<Option<usize>>,
    /// For each row that a search has reached, its distance and the row whose partner led to it.
    paths: Vec<Option<(i32, Option<usize>)>>,
}

impl Matching<'_> {
    /// The nonbasic rows of a column, each with the exponent by which its scaled entry falls short of 1.
    fn shortfalls(&self, column: usize) -> impl Iterator<Item = (usize, i32)> {
        let entries = self.program.entries(column);
        entries
            .filter(|&(row, entry)| entry != 0.0 && self.basis.rows[row] != BasisStatus::Basic)
            .map(move |(row, entry)| (row, -(exponent(entry) + self.rows[row] + self.columns[column])))
    }

    /// Matches `column` along a shortest path to a free row, if there is one.
    fn augment(&mut self, column: usize) {
        self.columns[column] += self.shortfalls(column).map(|(_, shortfall)| shortfall).min().unwrap_or(0);
        let mut queue: BinaryHeap<_> = self
            .shortfalls(column)
            .map(|(row, length)| Reverse((length, self.partners[row].is_some(), row, None)))
            .collect();
        let mut reached = Vec::new();
        while let Some(Reverse((distance, _, row, before))) = queue.pop() {
            if self.paths[row].is_some() {
                continue;
            }
            self.paths[row] = Some((distance, before));
            reached.push(row);
            let Some(partner) = self.partners[row] else {
                self.follow_path(column, row, distance, &reached);
                break;
            };
            let onward = self.shortfalls(partner).filter(|&(next, _)| self.paths[next].is_none());
            queue.extend(onward.map(|(next, length)| {
                Reverse((distance + length, self.partners[next].is_some(), next, Some(row)))
            }));
        }
        reached.into_iter().for_each(|row| self.paths[row] = None);
    }

    /// Rescales so that the path to `end` has only ones, and moves each of its columns on by a row.
    fn follow_path(&mut self, column: usize, end: usize, length: i32, reached: &[usize]) {
        self.columns[column] += length;
        for &row in reached {
            if let (Some((distance, _)), Some(partner)) = (self.paths[row], self.partners[row]) {
                self.rows[row] -= length - distance;
                self.columns[partner] += length - distance;
            }
        }
        let mut row = end;
        while let Some((_, Some(before))) = self.paths[row] {
            self.partners[row] = self.partners[before];
            row = before;
        }
        self.partners[row] = Some(column);
    }
}
