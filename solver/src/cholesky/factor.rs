//! The numerical factorization: each panel is assembled, takes the updates of earlier ones, and is factorized densely.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use pulp::{Arch, Simd, WithSimd};

use super::assembly::Assembly;
use super::kernels::{PACKED_LENGTH, Product, Target, divide_rows, factorize_square, subtract};
use super::layout::{Panel, WIDEST_PANEL};
use super::schedule::{Schedule, Step};
use super::solve::Sweeps;
use super::{Halt, Layout, SymmetricMatrix};
use crate::threads::Threads;

/// The multiplications between questions whether to go on, some milliseconds.
const POLL_PRODUCTS: usize = 20_000_000;

/// A matrix and its factors, both in pivot order.
pub struct Cholesky {
    matrix: SymmetricMatrix,
    layout: Layout,
    assembly: Assembly,
    schedule: Schedule,
    values: Vec<f64>,
    /// One for each thread.
    scratches: Vec<Scratch>,
    threads: Threads,
    arch: Arch,
}

struct Scratch {
    /// Where each row of the matrix begins in the panel at hand.
    offsets: Vec<u32>,
    scales: Vec<f64>,
    upper: Vec<f64>,
    packed: Vec<f64>,
}

impl Cholesky {
    /// Makes room for the factors of `matrix`, whose pattern gave `layout`. `None` if the system has no such room.
    pub fn new(mut matrix: SymmetricMatrix, layout: Layout, threads: Threads) -> Option<Self> {
        let mut values = Vec::new();
        values.try_reserve_exact(layout.entries()).ok()?;
        values.resize(layout.entries(), 0.0);
        matrix.renumber(&layout.places);
        let widest = layout.panels.iter().map(|panel| panel.width as usize).max().unwrap_or(0);
        let scratch = |_| Scratch {
            offsets: vec![0; matrix.order()],
            scales: vec![0.0; WIDEST_PANEL],
            upper: vec![0.0; widest * widest],
            packed: vec![0.0; PACKED_LENGTH.min(widest * widest.next_multiple_of(16))],
        };
        Some(Self {
            assembly: Assembly::new(&matrix),
            schedule: Schedule::new(&layout, threads.count() + 1),
            scratches: (0..=threads.count()).map(scratch).collect(),
            arch: Arch::new(),
            matrix,
            layout,
            values,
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
        let Self { matrix, layout, assembly, schedule, values, scratches, threads, arch } = self;
        diagonal.zip(&layout.places).for_each(|(element, &place)| matrix.diagonal[place as usize] = element);
        weights.zip(&mut matrix.weights).for_each(|(weight, slot)| *slot = weight);
        matrix.inflation = inflation;
        // The helpers may take every subtree, and they never ask.
        let is_stopped = AtomicBool::new(!is_wanted());
        let shared = Factorization { matrix, layout, assembly, arch: *arch, is_stopped: &is_stopped };
        shared.subtrees(&schedule.subtrees, values, scratches, threads, is_wanted);
        for step in &schedule.steps {
            match step {
                Step::Alone(panels) => shared.panels(panels.clone(), values, 0, &mut scratches[0], is_wanted),
                Step::Shared(panel, ends) => {
                    shared.share(*panel, ends, values, scratches, threads, is_wanted)
                }
            }
        }
        if is_stopped.into_inner() { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// Solves with the factors in place. The `vector` is in pivot order.
    pub fn solve(&self, vector: &mut [f64]) {
        self.arch.dispatch(Sweeps { layout: &self.layout, values: &self.values, vector });
    }
}

/// What all threads of a factorization read.
#[derive(Clone, Copy)]
struct Factorization<'a> {
    matrix: &'a SymmetricMatrix,
    layout: &'a Layout,
    assembly: &'a Assembly,
    arch: Arch,
    is_stopped: &'a AtomicBool,
}

/// The finished panels that a thread may read, which begin at `origin` among all the values.
#[derive(Clone, Copy)]
struct Finished<'a> {
    values: &'a [f64],
    origin: usize,
}

/// Asks now and then whether to go on, and tells the other threads if not.
struct Pulse<'a> {
    products: usize,
    is_wanted: &'a mut dyn FnMut() -> bool,
    is_stopped: &'a AtomicBool,
}

impl<'a> Pulse<'a> {
    /// One that asks at once.
    fn due(is_wanted: &'a mut dyn FnMut() -> bool, is_stopped: &'a AtomicBool) -> Self {
        Self { products: POLL_PRODUCTS, is_wanted, is_stopped }
    }

    #[inline(always)]
    fn goes_on_after(&mut self, products: usize) -> bool {
        self.products += products;
        if self.products >= POLL_PRODUCTS {
            self.products = 0;
            self.is_stopped.fetch_or(!(self.is_wanted)(), Relaxed);
        }
        !self.is_stopped.load(Relaxed)
    }
}

/// Runs a block with `simd` bound to the widest vectors that there are. Its values are moved in by name.
macro_rules! vectorized {
    ($arch:expr, |$simd:ident, $($name:ident: $type:ty),*| $body:block) => {{
        struct Call<'a, 'b> { $($name: $type,)* lifetimes: std::marker::PhantomData<&'a &'b ()> }
        impl<'a, 'b> WithSimd for Call<'a, 'b> {
            type Output = ();

            #[inline(always)]
            fn with_simd<S: Simd>(self, $simd: S) {
                let Self { $($name,)* .. } = self;
                $body
            }
        }
        $arch.dispatch(Call { $($name,)* lifetimes: std::marker::PhantomData })
    }};
}

impl Factorization<'_> {
    /// Each thread takes the next range of panels until none is left.
    fn subtrees(
        self,
        subtrees: &[Range<usize>],
        mut values: &mut [f64],
        scratches: &mut [Scratch],
        threads: &Threads,
        is_wanted: &mut dyn FnMut() -> bool,
    ) {
        if subtrees.is_empty() {
            return;
        }
        let mut taken = 0;
        let queue = Mutex::new(subtrees.iter().map_while(move |panels| {
            let end = self.layout.panels[panels.end - 1].values().end;
            let origin = std::mem::replace(&mut taken, end);
            Some((panels.clone(), values.split_off_mut(..end - origin)?, origin))
        }));
        let next = || queue.lock().ok()?.next();
        threads.share(scratches.iter_mut(), is_wanted, |scratch, is_wanted| {
            while let Some((panels, values, origin)) = next() {
                self.panels(panels, values, origin, scratch, is_wanted);
            }
        });
    }

    /// Factorizes `panels` in order. `values` begins at `origin`, and has all that they depend on.
    fn panels(
        self,
        panels: Range<usize>,
        values: &mut [f64],
        origin: usize,
        scratch: &mut Scratch,
        is_wanted: &mut dyn FnMut() -> bool,
    ) {
        let (this, pulse) = (self, &mut Pulse::due(is_wanted, self.is_stopped));
        vectorized!(self.arch, |simd,
                                this: Factorization<'a>,
                                panels: Range<usize>,
                                values: &'a mut [f64],
                                origin: usize,
                                scratch: &'a mut Scratch,
                                pulse: &'a mut Pulse<'b>| {
            for number in panels {
                let panel = &this.layout.panels[number];
                let (finished, own) =
                    values[..panel.values().end - origin].split_at_mut(panel.first_value - origin);
                if !pulse.goes_on_after(own.len() * panel.width as usize) {
                    return;
                }
                this.assemble(panel, own, scratch);
                let Scratch { offsets, scales, upper, packed } = scratch;
                let mut target = Target { values: own, offsets, origin: panel.first as usize };
                this.update(
                    simd,
                    number,
                    Finished { values: finished, origin },
                    None,
                    &mut target,
                    packed,
                    pulse,
                );
                let width = panel.width as usize;
                let (square, below) = own.split_at_mut(width * width);
                factorize_square(simd, square, &scales[..width], upper);
                divide_rows(simd, below, (square, upper), width, packed);
            }
        });
    }

    /// Factorizes one panel, with each thread updating the rows up to one of `ends`.
    fn share(
        self,
        number: usize,
        ends: &[usize],
        values: &mut [f64],
        scratches: &mut [Scratch],
        threads: &Threads,
        is_wanted: &mut dyn FnMut() -> bool,
    ) {
        // Asked here, as the caller's part of a panel may be too small to come to a question of its own.
        if !Pulse::due(is_wanted, self.is_stopped).goes_on_after(0) {
            return;
        }
        let (this, panel) = (self, &self.layout.panels[number]);
        let (finished, own) = values[..panel.values().end].split_at_mut(panel.first_value);
        let (finished, width) = (Finished { values: finished, origin: 0 }, panel.width as usize);
        self.assemble(panel, own, &mut scratches[0]);

        let offsets = std::mem::take(&mut scratches[0].offsets);
        let row_at = |place: usize| match place.checked_sub(width) {
            None => panel.first + place as u32,
            Some(below) => self.layout.rows_below(panel).get(below).copied().unwrap_or(u32::MAX),
        };
        let (mut rest, mut taken) = (&mut *own, 0);
        let parts = ends.iter().zip(scratches.iter_mut()).map_while(|(&end, scratch)| {
            let start = std::mem::replace(&mut taken, end);
            let (values, origin) =
                (rest.split_off_mut(..(end - start) * width)?, start * width + panel.first as usize);
            Some((
                row_at(start)..row_at(end),
                Target { values, offsets: &offsets, origin },
                &mut scratch.packed[..],
            ))
        });
        threads.share(parts, is_wanted, |(rows, mut target, packed), is_wanted| {
            let (target, pulse) =
                (&mut target, &mut Pulse { products: 0, is_wanted, is_stopped: self.is_stopped });
            vectorized!(self.arch, |simd,
                                    this: Factorization<'a>,
                                    number: usize,
                                    finished: Finished<'a>,
                                    rows: Range<u32>,
                                    target: &'a mut Target<'b>,
                                    packed: &'a mut [f64],
                                    pulse: &'a mut Pulse<'b>| {
                this.update(simd, number, finished, Some(rows), target, packed, pulse);
            });
        });
        scratches[0].offsets = offsets;
        self.finish_shared(own, width, scratches, threads);
    }

    fn finish_shared(self, own: &mut [f64], width: usize, scratches: &mut [Scratch], threads: &Threads) {
        let (own_square, below) = own.split_at_mut(width * width);
        let mut own_upper = std::mem::take(&mut scratches[0].upper);
        let (square, scales, upper) = (&mut *own_square, &scratches[0].scales[..width], &mut own_upper[..]);
        vectorized!(self.arch, |simd, square: &'a mut [f64], scales: &'a [f64], upper: &'a mut [f64]| {
            factorize_square(simd, square, scales, upper);
        });
        let (corner, rows) =
            ((&*own_square, &own_upper[..]), (below.len() / width).div_ceil(scratches.len()));
        let parts = below.chunks_mut(width * rows.max(1)).zip(scratches.iter_mut());
        threads.share(parts, &mut || true, |(rows, scratch), _| {
            let packed = &mut scratch.packed[..];
            vectorized!(self.arch, |simd,
                                    rows: &'a mut [f64],
                                    corner: (&'a [f64], &'a [f64]),
                                    width: usize,
                                    packed: &'a mut [f64]| {
                divide_rows(simd, rows, corner, width, packed);
            });
        });
        scratches[0].upper = own_upper;
    }

    /// Forms the panel's part of the matrix, and notes where its rows lie and what its pivots should be like.
    #[inline]
    fn assemble(self, panel: &Panel, own: &mut [f64], Scratch { offsets, scales, .. }: &mut Scratch) {
        let rows = panel.columns().chain(self.layout.rows_below(panel).iter().map(|&row| row as usize));
        rows.enumerate().for_each(|(place, row)| offsets[row] = place as u32 * panel.width);
        self.assembly.assemble(self.matrix, panel, offsets, own);
        let width = panel.width as usize;
        (0..width).for_each(|column| scales[column] = own[column * (width + 1)]);
    }

    /// Applies the updates of earlier panels to panel `number`, or to those of its rows that are `within` a range.
    #[inline(always)]
    #[allow(clippy::too_many_arguments, reason = "each is borrowed from another owner")]
    fn update<S: Simd>(
        self,
        simd: S,
        number: usize,
        finished: Finished<'_>,
        within: Option<Range<u32>>,
        target: &mut Target<'_>,
        packed: &mut [f64],
        pulse: &mut Pulse<'_>,
    ) {
        for update in self.layout.updates_of(number) {
            let source = &self.layout.panels[update.source as usize];
            let (depth, start, count) = (source.width as usize, update.start as usize, update.count as usize);
            let (square, below) =
                finished.values[source.first_value - finished.origin..].split_at(depth * depth);
            let (indices, below) = (&self.layout.rows_below(source)[start..], &below[start * depth..]);
            let rows = within.as_ref().map_or(0..indices.len(), |within| {
                indices.partition_point(|&row| row < within.start)
                    ..indices.partition_point(|&row| row < within.end)
            });
            if !pulse.goes_on_after(rows.len() * count * (depth + 8)) {
                return;
            }
            if !rows.is_empty() {
                let product = Product {
                    depth,
                    square,
                    rows: &below[rows.start * depth..rows.end * depth],
                    row_indices: &indices[rows],
                    columns: &below[..count * depth],
                    column_indices: &indices[..count],
                };
                subtract(simd, product, target, packed);
            }
        }
    }
}
