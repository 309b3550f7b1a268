//! The columns or the rows of the working set, in the order that suits their products.

use super::iterate::flushed;
use super::working_set::WorkingSet;
use crate::sparse::{Index, LANES, Lanes, Row, SlicedEllpack, Variable};
use crate::threads::Threads;
use crate::transform::ScaledLp;

/// Stands for a row outside the working set.
const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct OrderedLines {
    pub lines: SlicedEllpack,
    /// The number in the LP of each.
    origins: Vec<u32>,
}

/// Lines by rising length, and among equals as in the LP, where neighbours tend to share their crossing lines.
struct Order {
    origins: Vec<u32>,
    lengths: Vec<u32>,
}

impl Order {
    /// From the number and length of each.
    fn new(lines: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut next = vec![0; lines.clone().map(|(_, length)| length as usize + 2).max().unwrap_or(1)];
        lines.clone().for_each(|(_, length)| next[length as usize + 1] += 1);
        (1..next.len()).for_each(|length| next[length] += next[length - 1]);
        let (mut origins, mut lengths) = (vec![0; next[next.len() - 1]], vec![0; next[next.len() - 1]]);
        for (origin, length) in lines {
            let place = &mut next[length as usize];
            (origins[*place], lengths[*place]) = (origin, length);
            *place += 1;
        }
        Self { origins, lengths }
    }
}

impl OrderedLines {
    /// The columns, and the rows. Those take longer, so what is made `from_columns` is made meanwhile.
    pub fn both<T>(
        lp: &ScaledLp,
        working_set: &WorkingSet,
        threads: &Threads,
        from_columns: impl FnOnce(&Self) -> T,
    ) -> (Self, T, Self) {
        let has_row: Vec<_> = Row::first(lp.rows).map(|row| working_set.has_row(lp, row)).collect();
        let entries = |variable: Variable| lp.columns.get(variable.get()).entries();
        let order_columns = || {
            let has_all = has_row.iter().all(|&has| has);
            let length = |at| {
                if has_all {
                    entries(at).len()
                } else {
                    entries(at).iter().filter(|entry| has_row[entry.index()]).count()
                }
            };
            let lengths: Vec<_> =
                working_set.columns(lp).map(|at| (at.get() as u32, length(at) as u32)).collect();
            Order::new(lengths.iter().copied())
        };
        let (columns, (rows, row_lengths)) = threads.both(order_columns, || {
            let mut lengths = vec![0; lp.rows];
            working_set
                .columns(lp)
                .for_each(|at| entries(at).iter().for_each(|entry| lengths[entry.index()] += 1));
            (
                Order::new((0..).zip(lengths.iter().copied()).filter(|&(row, _)| has_row[row as usize])),
                lengths,
            )
        });
        let mut row_lines = row_lengths;
        row_lines.fill(ABSENT);
        rows.origins.iter().zip(0..).for_each(|(&row, line)| row_lines[row as usize] = line);

        let entries = Entries { lp, columns: &columns, row_lines: &row_lines };
        let by_column = || {
            let lines = SlicedEllpack::new(&columns.lengths, rows.origins.len(), |filler| {
                entries.for_each(|row, column, value| filler.push(column, row, value));
            });
            let columns = Self { lines, origins: columns.origins.clone() };
            (from_columns(&columns), columns)
        };
        let ((made, columns), lines) = threads.both(by_column, || {
            SlicedEllpack::new(&rows.lengths, columns.origins.len(), |filler| {
                entries.for_each(|row, column, value| filler.push(row, column, value));
            })
        });
        (columns, made, Self { lines, origins: rows.origins })
    }

    /// For each line, the `number` for its index in the LP. Padding is zero.
    pub fn arrange(&self, number: impl Fn(usize) -> f64) -> Vec<Lanes> {
        self.slices(number).collect()
    }

    pub fn slices(&self, number: impl Fn(usize) -> f64) -> impl ExactSizeIterator<Item = Lanes> {
        let flushed = move |&origin: &u32| flushed(number(origin as usize) as f32);
        self.origins
            .chunks(LANES)
            .map(move |origins| std::array::from_fn(|lane| origins.get(lane).map_or(0.0, &flushed)))
    }

    /// Puts a number for each line back in the LP's order.
    pub fn restore<Number: From<f32>>(&self, arranged: &[Lanes], numbers: &mut [Number]) {
        for (&number, &origin) in arranged.as_flattened().iter().zip(&self.origins) {
            numbers[origin as usize] = number.into();
        }
    }
}

/// The entries of the working set.
#[derive(Clone, Copy)]
struct Entries<'a> {
    lp: &'a ScaledLp,
    columns: &'a Order,
    row_lines: &'a [u32],
}

impl Entries<'_> {
    /// Visits each with the lines of its row and its column.
    #[inline]
    fn for_each(self, mut visit: impl FnMut(usize, usize, f32)) {
        for (line, &column) in self.columns.origins.iter().enumerate() {
            for entry in self.lp.columns.get(column as usize).entries() {
                let row_line = self.row_lines[entry.index()];
                if row_line != ABSENT {
                    visit(row_line as usize, line, entry.value as f32);
                }
            }
        }
    }
}
