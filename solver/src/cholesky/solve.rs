//! A solve with the factors, on any number of threads.
//!
//! Each thread sweeps its subtrees in a vector of its own, and a large panel above them is shared out by its rows.

use pulp::Arch;

use super::Layout;
use super::pieces::Piece;
use super::schedule::Schedule;
use super::sweeps::{PanelSweep, PieceSweep, Sweep, divide_by_pivots};
use crate::threads::Threads;

/// A panel with fewer entries is swept before another thread could be told of it.
const LEAST_SHARED_ENTRIES: usize = 16_000;

/// One thread's subtrees.
#[derive(Clone, Default)]
struct Lane {
    pieces: Vec<usize>,
    /// The first thread uses the caller's instead.
    vector: Vec<f64>,
}

pub struct Lanes(Vec<Lane>);

impl Lanes {
    pub fn new(layout: &Layout, schedule: &Schedule, pieces: &[Piece], threads: usize) -> Self {
        let (mut lanes, mut loads) = (vec![Lane::default(); threads], vec![0; threads]);
        let entries = |piece: &Piece| piece.span(&layout.panels[piece.panels.end - 1]).end;
        let mut subtrees = schedule.subtrees.clone();
        subtrees.sort_by_key(|&piece| std::cmp::Reverse(entries(&pieces[piece])));
        for piece in subtrees {
            let lightest = (0..threads).min_by_key(|&lane| loads[lane]).unwrap_or(0);
            loads[lightest] += entries(&pieces[piece]);
            lanes[lightest].pieces.push(piece);
        }
        lanes[1..].iter_mut().for_each(|lane| lane.vector = vec![0.0; layout.places.len()]);
        Self(lanes)
    }
}

#[derive(Clone, Copy)]
pub struct Solve<'a> {
    pub layout: &'a Layout,
    pub pieces: &'a [Piece],
    /// The pieces above the subtrees, each of one panel.
    pub top: &'a [usize],
    pub threads: &'a Threads,
    pub arch: Arch,
}

impl Solve<'_> {
    /// Solves `L·D·Lᵀ·x = vector` in place.
    pub fn run(self, Lanes(lanes): &mut Lanes, vector: &mut [f64]) {
        let Some((first, others)) = lanes.split_first_mut() else { return };
        let top = || self.top.iter().map(|&piece| &self.pieces[piece]);
        for lane in &mut *others {
            self.copy(&lane.pieces, vector, &mut lane.vector);
            top().for_each(|piece| lane.vector[piece.columns.clone()].fill(0.0));
        }
        self.sweep_subtrees(Sweep::Forward, first, others, vector);
        for lane in &*others {
            top().flat_map(|piece| piece.columns.clone()).for_each(|at| vector[at] += lane.vector[at]);
        }
        top().for_each(|piece| self.forward(piece, others.len() + 1, vector));
        top().rev().for_each(|piece| self.backward(piece, others, vector));
        others.iter_mut().for_each(|lane| self.copy(self.top, vector, &mut lane.vector));
        self.sweep_subtrees(Sweep::Backward, first, others, vector);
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

    fn sweep_subtrees(self, sweep: Sweep, first: &Lane, others: &mut [Lane], vector: &mut [f64]) {
        let others = others.iter_mut().map(|lane| (&lane.pieces, &mut lane.vector[..]));
        self.threads.share([(&first.pieces, vector)].into_iter().chain(others), |(pieces, vector)| {
            pieces.iter().for_each(|&piece| self.sweep(sweep, &self.pieces[piece], vector));
        });
    }

    /// The rows below the square of a piece's one panel, if they are worth sharing.
    fn shared_rows(&self, piece: &Piece) -> Option<&[u32]> {
        let rows = self.layout.rows_below(&self.layout.panels[piece.panels.start]);
        (rows.len() * piece.columns.len() >= LEAST_SHARED_ENTRIES).then_some(rows)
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
