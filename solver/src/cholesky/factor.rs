//! The numerical factorization: each panel is assembled, takes the updates of earlier ones, and is factorized densely.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pulp::{Arch, Simd, WithSimd};

use super::agenda::{Agenda, Assignment, Next};
use super::assembly::Assembly;
use super::kernels::{PACKED_LENGTH, Product, Target, divide_rows, factorize_square, subtract};
use super::lanes::Lanes;
use super::layout::{Panel, Update};
use super::pieces::Piece;
use super::schedule::Schedule;
use super::solve::Solve;
use super::{Halt, Layout, SymmetricMatrix};
use crate::threads::{Threads, spin_for};

/// The multiplications between questions whether to go on, some milliseconds.
const POLL_PRODUCTS: usize = 20_000_000;

/// A round of waiting for another thread takes as long as this many.
const PRODUCTS_PER_WAIT: usize = 50_000;

/// The packed operand begins on a multiple of this many bytes, so that no load of it spans two cache lines.
const CACHE_LINE: usize = 64;

/// A matrix and its factors, both in pivot order.
pub struct Cholesky {
    matrix: SymmetricMatrix,
    layout: Layout,
    assembly: Assembly,
    agenda: Agenda,
    pieces: Vec<Piece>,
    /// One for each thread.
    scratches: Vec<Scratch>,
    lanes: Lanes,
    threads: Threads,
    arch: Arch,
}

struct Scratch {
    /// Where each row of the matrix begins in the panel at hand.
    offsets: Vec<u32>,
    upper: Vec<f64>,
    packed: Vec<f64>,
}

impl Cholesky {
    /// Makes room for the factors of `matrix`, whose pattern gave `layout`. `None` if the system has no such room.
    pub fn new(mut matrix: SymmetricMatrix, layout: Layout, threads: Threads) -> Option<Self> {
        let schedule = Schedule::new(&layout, threads.count() + 1);
        let pieces = schedule.pieces.iter().map(|panels| Piece::new(&layout, panels.clone()));
        let pieces = pieces.collect::<Option<Vec<_>>>()?;
        let threads_used = pieces.len().clamp(1, threads.count() + 1);
        matrix.renumber(&layout.places);
        let widest = layout.panels.iter().map(|panel| panel.width as usize).max().unwrap_or(0);
        let scratch = |_| Scratch {
            offsets: vec![0; matrix.order()],
            upper: vec![0.0; widest * widest],
            packed: vec![
                0.0;
                PACKED_LENGTH.min(widest * widest.next_multiple_of(16))
                    + CACHE_LINE / size_of::<f64>()
            ],
        };
        Some(Self {
            assembly: Assembly::new(&matrix),
            scratches: (0..threads_used).map(scratch).collect(),
            lanes: Lanes::new(&layout, &pieces, &schedule.parents, threads_used),
            agenda: Agenda::new(schedule.turns, threads_used),
            arch: Arch::new(),
            matrix,
            layout,
            pieces,
            threads,
        })
    }

    /// The place in pivot order of each node of the matrix as it was given.
    pub fn places(&self) -> &[u32] {
        &self.layout.places
    }

    /// The matrix that was last factorized.
    pub fn matrix(&self) -> &SymmetricMatrix {
        &self.matrix
    }

    /// Factorizes with this `diagonal`, in the order of the nodes, these `weights` and this `inflation`, for as long as that `is_wanted`.
    pub fn factorize(
        &mut self,
        diagonal: impl Iterator<Item = f64>,
        weights: impl Iterator<Item = f64>,
        inflation: f64,
        is_wanted: &mut dyn FnMut() -> bool,
    ) -> Result<(), Halt> {
        let Self { matrix, layout, assembly, agenda, pieces, scratches, threads, arch, .. } = self;
        diagonal.zip(&layout.places).for_each(|(element, &place)| matrix.diagonal[place as usize] = element);
        weights.zip(&mut matrix.weights).for_each(|(weight, slot)| *slot = weight);
        matrix.inflation = inflation;
        pieces.iter().for_each(|piece| piece.set_finished(false));
        agenda.rewind();
        let is_stopped = AtomicBool::new(!is_wanted());
        let shared = Factorization { matrix, layout, assembly, agenda, pieces };
        let take_pieces = |scratch: &mut Scratch, is_wanted: &mut dyn FnMut() -> bool| {
            let pulse = &mut Pulse { products: 0, is_wanted, is_stopped: &is_stopped };
            while let Ok(Some(assignment)) = shared.next_assignment(pulse) {
                arch.dispatch(PieceFactorization { shared, assignment, scratch, pulse });
            }
        };
        let (own, others) = scratches.split_at_mut(1);
        threads.share_beside(|| take_pieces(&mut own[0], is_wanted), others.iter_mut(), &|scratch| {
            take_pieces(scratch, &mut || true);
        });
        if is_stopped.into_inner() { Err(Halt::Stopped) } else { Ok(()) }
    }

    #[cfg(test)]
    pub(super) fn values(&self) -> Vec<f64> {
        self.pieces.iter().flat_map(|piece| piece.read().clone()).collect()
    }

    /// Has each piece begun before all that it needs, and so put aside.
    #[cfg(test)]
    pub(super) fn begin_at_the_root(&mut self) {
        self.agenda = Agenda::new((0..self.pieces.len()).rev().collect(), self.pieces.len());
    }

    /// Solves with the factors in place. The `vector` is in pivot order.
    pub fn solve(&mut self, vector: &mut [f64]) {
        let Self { layout, pieces, lanes, threads, arch, .. } = self;
        Solve { layout, pieces, threads, arch: *arch }.run(lanes, vector);
    }
}

/// What all threads of a factorization read.
#[derive(Clone, Copy)]
struct Factorization<'a> {
    matrix: &'a SymmetricMatrix,
    layout: &'a Layout,
    assembly: &'a Assembly,
    agenda: &'a Agenda,
    pieces: &'a [Piece],
}

/// Asks now and then whether to go on, and tells the other threads if not.
struct Pulse<'a> {
    products: usize,
    is_wanted: &'a mut dyn FnMut() -> bool,
    is_stopped: &'a AtomicBool,
}

impl Pulse<'_> {
    #[inline(always)]
    fn beat(&mut self, products: usize) -> Result<(), Halt> {
        self.products += products;
        if self.products >= POLL_PRODUCTS {
            self.products = 0;
            self.is_stopped.fetch_or(!(self.is_wanted)(), Relaxed);
        }
        if self.is_stopped.load(Relaxed) { Err(Halt::Stopped) } else { Ok(()) }
    }
}

/// Factorizes a piece with the widest vectors that there are. If it is stopped, the piece stays unfinished.
struct PieceFactorization<'a, 'pulse> {
    shared: Factorization<'a>,
    assignment: Assignment,
    scratch: &'a mut Scratch,
    pulse: &'a mut Pulse<'pulse>,
}

impl WithSimd for PieceFactorization<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { shared, assignment, scratch, pulse } = self;
        // The pulse keeps a stop, and the next assignment is refused.
        let _ = shared.piece(simd, assignment, scratch, pulse);
    }
}

impl Factorization<'_> {
    fn next_assignment(self, pulse: &mut Pulse<'_>) -> Result<Option<Assignment>, Halt> {
        let attempt = || match self.agenda.next(self.pieces) {
            Next::Work(assignment) => Some(Some(assignment)),
            Next::Wait => None,
            Next::Leave => Some(None),
        };
        loop {
            pulse.beat(0)?;
            match spin_for(attempt) {
                Some(assignment) => return Ok(assignment),
                None => pulse.beat(PRODUCTS_PER_WAIT)?,
            }
        }
    }

    /// Finishes a piece, or puts it aside at the first update that is not ready. Only a piece of one panel can have such.
    #[inline(always)]
    fn piece<S: Simd>(
        self,
        simd: S,
        mut assignment: Assignment,
        Scratch { offsets, upper, packed }: &mut Scratch,
        pulse: &mut Pulse<'_>,
    ) -> Result<(), Halt> {
        let piece = &self.pieces[assignment.piece];
        let (mut values, mut scales) = (piece.write(), piece.scales());
        let lead = packed.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<f64>();
        let packed = &mut packed[lead..];
        for number in piece.panels.clone() {
            let panel = &self.layout.panels[number];
            let (span, width) = (piece.span(panel), panel.width as usize);
            pulse.beat(span.len() * width)?;
            if values.len() < span.end {
                values.resize(span.end, 0.0);
            }
            let (earlier, own) = values[..span.end].split_at_mut(span.start);
            self.find_rows(panel, offsets);
            if assignment.applied.is_none() {
                self.assembly.assemble(self.matrix, panel, offsets, own);
                (0..width).for_each(|column| scales[column] = own[column * (width + 1)]);
            }
            let mut target = Target { values: own, offsets, origin: panel.first as usize };
            let all_updates = self.layout.updates_of(number);
            let mut updates = &all_updates[assignment.applied.unwrap_or(0)..];
            while let Some(first) = updates.first() {
                let source_number = self.piece_of(first.source as usize, assignment.piece);
                let source = &self.pieces[source_number];
                let (run, guard);
                let finished = if source_number == assignment.piece {
                    &*earlier
                } else if source.is_finished() {
                    guard = source.read();
                    &guard[..]
                } else {
                    drop((values, scales));
                    assignment.applied = Some(all_updates.len() - updates.len());
                    self.agenda.put_aside(assignment, source_number);
                    return Ok(());
                };
                (run, updates) =
                    updates.split_at(updates.partition_point(|at| (at.source as usize) < source.panels.end));
                for update in run {
                    let product = self.product(update, source, finished);
                    pulse.beat(
                        product.row_indices.len() * product.column_indices.len() * (product.depth + 8),
                    )?;
                    subtract(simd, product, &mut target, packed);
                }
            }
            let (square, below) = own.split_at_mut(width * width);
            factorize_square(simd, square, &scales[..width], upper);
            divide_rows(simd, below, (square, upper), width, packed);
        }
        // A reader that found the lock still held would fall asleep.
        drop(values);
        piece.set_finished(true);
        Ok(())
    }

    #[inline]
    fn piece_of(self, panel: usize, likeliest: usize) -> usize {
        if self.pieces[likeliest].panels.contains(&panel) {
            likeliest
        } else {
            self.pieces.partition_point(|piece| piece.panels.end <= panel)
        }
    }

    /// Notes where each of the panel's rows begins in it.
    #[inline]
    fn find_rows(self, panel: &Panel, offsets: &mut [u32]) {
        let rows = panel.columns().chain(self.layout.rows_below(panel).iter().map(|&row| row as usize));
        rows.enumerate().for_each(|(place, row)| offsets[row] = place as u32 * panel.width);
    }

    /// What an `update` takes from its target. Its source lies in `piece`, which has these `values`.
    #[inline(always)]
    fn product<'a>(&'a self, update: &Update, piece: &Piece, values: &'a [f64]) -> Product<'a> {
        let source = &self.layout.panels[update.source as usize];
        let (depth, start, count) = (source.width as usize, update.start as usize, update.count as usize);
        let (square, below) = values[piece.span(source)].split_at(depth * depth);
        let (row_indices, rows) = (&self.layout.rows_below(source)[start..], &below[start * depth..]);
        let (columns, column_indices) = (&rows[..count * depth], &row_indices[..count]);
        Product { depth, square, rows, row_indices, columns, column_indices }
    }
}
