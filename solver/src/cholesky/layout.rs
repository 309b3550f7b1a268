//! Where each entry of the factor lies, and which parts of it update which.

use std::ops::Range;

use super::ordering::inverse;
use super::supernodes::Supernodes;
use super::{Budget, Graph, Halt, NONE, Ordering};

/// A supernode is cut into panels no wider than this, so that the packed part of an update stays in the second cache.
pub const WIDEST_PANEL: usize = 192;

/// Each panel waits for the one before, so threads need this many to overlap their work. None is cut narrower than the second.
const PANELS_TO_OVERLAP: (usize, usize) = (12, 64);

/// The width of the panels that a supernode with so many `columns` is cut into. It fills whole tiles.
fn panel_width(columns: usize) -> usize {
    let (count, narrowest) = PANELS_TO_OVERLAP;
    let widest = (columns / count).clamp(narrowest, WIDEST_PANEL);
    columns.div_ceil(columns.div_ceil(widest)).next_multiple_of(16)
}

/// Some columns of a supernode, stored by row: a square with D on its diagonal, and then the rows below.
#[derive(Clone, Copy)]
pub struct Panel {
    pub first: u32,
    pub width: u32,
    /// The number of rows below the square.
    pub below: u32,
    /// How many panels of its supernode come before it.
    pub rank: u32,
    first_update: u32,
    first_row: usize,
    pub first_value: usize,
}

impl Panel {
    #[inline]
    pub fn columns(&self) -> Range<usize> {
        self.first as usize..(self.first + self.width) as usize
    }

    #[inline]
    pub fn height(&self) -> usize {
        (self.width + self.below) as usize
    }

    #[inline]
    pub fn entries_below(&self) -> usize {
        self.width as usize * self.below as usize
    }

    #[inline]
    pub fn values(&self) -> Range<usize> {
        self.first_value..self.first_value + self.width as usize * self.height()
    }
}

/// The rows of an earlier panel that are columns of a later one, counted from the first below its square.
#[derive(Clone, Copy, Default)]
pub struct Update {
    pub source: u32,
    pub start: u32,
    pub count: u32,
}

/// The structure of a factor.
pub struct Layout {
    /// The column of each node.
    pub(super) places: Vec<u32>,
    pub(super) panels: Vec<Panel>,
    /// The panels of one supernode share a list.
    rows: Vec<u32>,
    updates: Vec<Update>,
}

impl Layout {
    /// Lays out the factor that `ordering` gives `graph`.
    pub fn new(graph: &Graph, ordering: &Ordering, budget: &mut Budget<'_>) -> Result<Self, Halt> {
        let Supernodes { nodes, starts, parents } = Supernodes::new(ordering);
        let mut layout =
            Self { places: inverse(&nodes), panels: Vec::new(), rows: Vec::new(), updates: Vec::new() };
        let mut last_seen_by = vec![NONE; nodes.len()];
        // The rows below each supernode whose parent is still to come, with that parent.
        let mut pending: Vec<(u32, Range<usize>)> = Vec::new();
        for ((span, &parent), number) in starts.windows(2).zip(&parents).zip(0..) {
            let (columns, Self { places, rows, .. }) = (span[0]..span[1], &mut layout);
            let width = panel_width(columns.len());
            let (first_row, mut work) = (rows.len(), 0);
            rows.extend(columns.clone().skip(width));
            let first_below = rows.len();
            let mut admit = |row: u32, rows: &mut Vec<u32>| {
                if row >= columns.end && std::mem::replace(&mut last_seen_by[row as usize], number) != number
                {
                    rows.push(row);
                }
                work += 1;
            };
            while let Some((_, child)) = pending.pop_if(|(parent, _)| *parent == number) {
                child.for_each(|place| admit(rows[place], rows));
            }
            for &node in &nodes[columns.start as usize..columns.end as usize] {
                graph.of(node as usize).iter().for_each(|&other| admit(places[other as usize], rows));
            }
            rows[first_below..].sort_unstable();
            pending.push((parent, first_below..rows.len()));
            budget.spend(40 + work + 3 * (rows.len() - first_below))?;
            layout.cut_into_panels(columns, width, first_row);
        }
        layout.list_updates();
        Ok(layout)
    }

    fn cut_into_panels(&mut self, columns: Range<u32>, width: usize, first_row: usize) {
        let first_end = columns.end.min(columns.start + width as u32);
        for (first, rank) in columns.clone().step_by(width).zip(0..) {
            let end = columns.end.min(first + width as u32);
            let first_row = first_row + (end - first_end) as usize;
            let (below, first_value) = ((self.rows.len() - first_row) as u32, self.entries());
            self.panels.push(Panel {
                first,
                width: end - first,
                below,
                rank,
                first_update: 0,
                first_row,
                first_value,
            });
        }
    }

    fn list_updates(&mut self) {
        let owners: Vec<u32> = self
            .panels
            .iter()
            .zip(0..)
            .flat_map(|(panel, number)| panel.columns().map(move |_| number))
            .collect();
        let for_each_update = |visit: &mut dyn FnMut(usize, Update)| {
            for (panel, source) in self.panels.iter().zip(0..) {
                let mut start = 0;
                for run in self.rows_below(panel).chunk_by(|&a, &b| owners[a as usize] == owners[b as usize])
                {
                    visit(
                        owners[run[0] as usize] as usize,
                        Update { source, start, count: run.len() as u32 },
                    );
                    start += run.len() as u32;
                }
            }
        };
        let mut starts = vec![0_u32; self.panels.len() + 1];
        for_each_update(&mut |target, _| starts[target + 1] += 1);
        (0..self.panels.len()).for_each(|target| starts[target + 1] += starts[target]);
        let (mut next, mut updates) =
            (starts.clone(), vec![Update::default(); starts[self.panels.len()] as usize]);
        for_each_update(&mut |target, update| {
            updates[next[target] as usize] = update;
            next[target] += 1;
        });
        self.panels.iter_mut().zip(starts).for_each(|(panel, start)| panel.first_update = start);
        self.updates = updates;
    }

    /// The numbers that are stored, zeros included.
    pub fn entries(&self) -> usize {
        self.panels.last().map_or(0, |panel| panel.values().end)
    }

    /// The memory of the factor with this structure.
    pub fn bytes(&self) -> usize {
        size_of::<f64>() * self.entries()
            + size_of_val(&self.rows[..])
            + size_of_val(&self.updates[..])
            + size_of_val(&self.panels[..])
    }

    #[inline]
    pub(super) fn rows_below(&self, panel: &Panel) -> &[u32] {
        &self.rows[panel.first_row..][..panel.below as usize]
    }

    #[inline]
    pub(super) fn updates_of(&self, target: usize) -> &[Update] {
        let end = self.panels.get(target + 1).map_or(self.updates.len(), |next| next.first_update as usize);
        &self.updates[self.panels[target].first_update as usize..end]
    }
}
