//! A model as a circulation in a directed graph.
//!
//! Each row is a node, and one more node is the root. A column with two entries of one size is an arc between their rows, if
//! turning the signs of some rows makes the two opposite. A column with one entry, and a row's activity, is an arc at the root.

use crate::model::{Basis, BasisStatus, LinearProgram, Side};

/// A cost under this share of the longest path's is the rounding of potentials.
const NOISE: f64 = 1e-14;

/// A variable, times the size of its entries.
#[derive(Clone, Copy)]
pub struct Arc {
    pub tail: u32,
    pub head: u32,
    pub cost: f64,
}

pub struct Graph {
    /// The columns, then the rows.
    pub arcs: Vec<Arc>,
    pub bounds: Vec<[f64; 2]>,
    pub root: u32,
}

impl Graph {
    /// `None` unless `program` is a network.
    pub fn of(program: &LinearProgram) -> Option<Self> {
        let signs = row_signs(program)?;
        let (root, count) = (program.rows() as u32, program.columns() + program.rows());
        let mut graph = Self { arcs: Vec::with_capacity(count), bounds: Vec::with_capacity(count), root };
        let mut add = |node: u32, other: u32, entry: f64, cost: f64, bounds: [f64; 2]| {
            let (tail, head) = if entry * signs[node as usize] > 0.0 { (node, other) } else { (other, node) };
            graph.arcs.push(Arc { tail, head, cost: program.sense.sign() * cost / entry.abs() });
            graph.bounds.push(bounds.map(|bound| bound * entry.abs()));
        };
        for column in mixed(program.columns()) {
            let (rows, entries) = program.column(column);
            let bounds = [program.column_lower[column], program.column_upper[column]];
            add(rows[0], rows.get(1).copied().unwrap_or(root), entries[0], program.cost[column], bounds);
        }
        for row in 0..program.rows() {
            add(row as u32, root, -1.0, 0.0, [program.row_lower[row], program.row_upper[row]]);
        }
        Some(graph)
    }

    /// The basis in which the arcs have these `statuses`.
    pub fn basis(&self, mut statuses: Vec<BasisStatus>) -> Basis {
        let (rows, mut columns) = (statuses.split_off(self.logical(0)), statuses.clone());
        mixed(columns.len()).zip(statuses).for_each(|(column, status)| columns[column] = status);
        Basis { columns, rows }
    }

    pub fn nodes(&self) -> usize {
        self.root as usize + 1
    }

    /// The arc of a row's activity.
    pub fn logical(&self, row: usize) -> usize {
        self.arcs.len() - self.root as usize + row
    }

    /// A positive cost that no path reaches.
    pub fn longest_path(&self) -> f64 {
        let largest = self.arcs.iter().fold(0.0, |largest, arc| arc.cost.abs().max(largest));
        self.nodes() as f64 * if largest > 0.0 { largest } else { 1.0 }
    }

    /// The reduced cost that counts as none.
    pub fn cost_noise(&self) -> f64 {
        NOISE * self.longest_path()
    }

    /// Where an arc rests at first, and its flow there.
    pub fn resting(&self, arc: usize) -> (BasisStatus, f64) {
        let [lower, upper] = self.bounds[arc];
        let side = Side::facing(lower.abs() - upper.abs());
        let bound = if side == Side::Lower { lower } else { upper };
        if bound.is_finite() { (side.into(), bound) } else { (BasisStatus::Free, 0.0) }
    }
}

/// A sign for each row with which the entries of every column are opposite.
fn row_signs(program: &LinearProgram) -> Option<Vec<f64>> {
    let is_arc = |column| match *program.column(column).1 {
        [only] => only != 0.0,
        [first, second] => first.abs() == second.abs() && first != 0.0,
        _ => false,
    };
    if !(0..program.columns()).all(is_arc) {
        return None;
    }
    // Each row's sign is that of its leader, times its own factor.
    let mut leaders: Vec<_> = (0..program.rows()).map(|row| (row, 1.0)).collect();
    for column in 0..program.columns() {
        let (&[first, second], &[left, right]) = program.column(column) else { continue };
        let [first, second] = [first, second].map(|row| last_leader(&mut leaders, row as usize));
        let factor = -(left * first.1).signum() * (right * second.1).signum();
        if first.0 != second.0 {
            leaders[first.0] = (second.0, factor);
        } else if factor < 0.0 {
            return None;
        }
    }
    Some((0..program.rows()).map(|row| last_leader(&mut leaders, row).1).collect())
}

fn last_leader(leaders: &mut [(usize, f64)], mut row: usize) -> (usize, f64) {
    let mut factor = 1.0;
    while leaders[row].0 != row {
        let (leader, own) = leaders[row];
        leaders[row] = (leaders[leader].0, own * leaders[leader].1);
        (row, factor) = (leaders[row].0, factor * leaders[row].1);
    }
    (row, factor)
}

/// The column of each arc. Files list neighbours together, while a block should sample the whole network.
fn mixed(columns: usize) -> impl Iterator<Item = usize> {
    let stride = columns.isqrt();
    (0..stride).flat_map(move |first| (first..columns).step_by(stride))
}
