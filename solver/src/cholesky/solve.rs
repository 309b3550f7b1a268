//! A solve with the factors, on any number of threads.
//!
//! Each thread sweeps its lane in a vector of its own, and a large panel of the trunk is shared out by its rows.

use pulp::Arch;

use super::Layout;
use super::lanes::{LEAST_SHARED_ENTRIES, Lane, Lanes};
use super::pieces::Piece;
use super::sweeps::{PanelSweep, PieceSweep, Sweep, divide_by_pivots};
use crate::threads::Threads;

#[derive(Clone, Copy)]
pub struct Solve<'a> {
    pub layout: &'a Layout,
    pub pieces: &'a [Piece],
    pub threads: &'a Threads,
    pub arch: Arch,
}

impl Solve<'_> {
    /// Solves `L·D·Lᵀ·x = vector` in place.
    pub fn run(self, Lanes { lanes, trunk }: &mut Lanes, vector: &mut [f64]) {
        let Some((first, others)) = lanes.split_first_mut() else { return };
        let above = || trunk.iter().map(|&piece| &self.pieces[piece]);
        for lane in &mut *others {
            self.copy(&lane.pieces, vector, &mut lane.vector);
            above().for_each(|piece| lane.vector[piece.columns.clone()].fill(0.0));
        }
        self.sweep_lanes(Sweep::Forward, first, others, vector);
        for lane in &*others {
            above().flat_map(|piece| piece.columns.clone()).for_each(|at| vector[at] += lane.vector[at]);
        }
        above().for_each(|piece| self.forward(piece, others.len() + 1, vector));
        above().rev().for_each(|piece| self.backward(piece, others, vector));
        others.iter_mut().for_each(|lane| self.copy(trunk, vector, &mut lane.vector));
        self.sweep_lanes(Sweep::Backward, first, others, vector);
        others.iter().for_each(|lane| self.copy(&lane.pieces, &lane.vector, vector));
    }

    fn copy(self, pieces: &[usize], source: &[f64], target: &mut [f64]) {
        for columns in pieces.iter().map(|&piece| &self.pieces[piece].columns) {
            target[columns.clone()].copy_from_slice(&source[columns.clone()]);
        }
    }

    fn sweep(self, sweep: Sweep, piece: &Piece, vector: &mut [f64]) {
        self.arch.dispatch(PieceSweep { sweep, layout: self.layout, piece, vector });
    }

    fn sweep_lanes(self, sweep: Sweep, first: &Lane, others: &mut [Lane], vector: &mut [f64]) {
        let others = others.iter_mut().map(|lane| (&lane.pieces, &mut lane.vector[..]));
        self.threads.share([(&first.pieces, vector)].into_iter().chain(others), |(pieces, vector)| {
            let sweep_piece = |&piece: &usize| self.sweep(sweep, &self.pieces[piece], vector);
            match sweep {
                Sweep::Forward => pieces.iter().for_each(sweep_piece),
                Sweep::Backward => pieces.iter().rev().for_each(sweep_piece),
            }
        });
    }

    /// The rows below the square of a piece's one panel, if they are worth sharing.
    fn shared_rows(&self, piece: &Piece) -> Option<&[u32]> {
        let panel = &self.layout.panels[piece.panels.start];
        (panel.entries_below() >= LEAST_SHARED_ENTRIES).then(|| self.layout.rows_below(panel))
    }

    fn forward(self, piece: &Piece, threads: usize, vector: &mut [f64]) {
        let Some(rows) = self.shared_rows(piece) else { return self.sweep(Sweep::Forward, piece, vector) };
        let (values, width, count) = (piece.read(), piece.columns.len(), rows.len().div_ceil(threads));
        let (square, below) = values.split_at(width * width);
        let (own, mut rest) = vector[piece.columns.start..].split_at_mut(width);
        self.arch.dispatch(PanelSweep::Square { sweep: Sweep::Forward, square, own });
        let mut end = piece.columns.end;
        let parts = below.chunks(count * width).zip(rows.chunks(count)).map_while(|(lines, rows)| {
            let origin = std::mem::replace(&mut end, *rows.last()? as usize + 1);
            Some(PanelSweep::Push { lines, rows, own, later: rest.split_off_mut(..end - origin)?, origin })
        });
        self.threads.share(parts, |part| self.arch.dispatch(part));
        divide_by_pivots(square, own);
    }

    fn backward(self, piece: &Piece, others: &mut [Lane], vector: &mut [f64]) {
        let Some(rows) = self.shared_rows(piece) else { return self.sweep(Sweep::Backward, piece, vector) };
        let (values, width, count) =
            (piece.read(), piece.columns.len(), rows.len().div_ceil(others.len() + 1));
        let (square, below) = values.split_at(width * width);
        let (own, later) = vector[piece.columns.start..].split_at_mut(width);
        others.iter_mut().for_each(|lane| lane.vector[piece.columns.clone()].fill(0.0));
        let sums = [&mut *own]
            .into_iter()
            .chain(others.iter_mut().map(|lane| &mut lane.vector[piece.columns.clone()]));
        let parts = below.chunks(count * width).zip(rows.chunks(count)).zip(sums);
        self.threads.share(parts, |((lines, rows), own)| {
            self.arch.dispatch(PanelSweep::Pull { lines, rows, own, later, origin: piece.columns.end });
        });
        for lane in others {
            own.iter_mut().zip(&lane.vector[piece.columns.clone()]).for_each(|(own, sum)| *own += sum);
        }
        self.arch.dispatch(PanelSweep::Square { sweep: Sweep::Backward, square, own });
    }
}
