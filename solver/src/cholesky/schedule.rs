//! How a factorization is shared among threads.
//!
//! Small subtrees are independent, and each goes to one thread. The panels above them are taken in order, and a large one is
//! shared out by its rows. Every entry gets the same sums in the same order either way, so the threads do not change the factor.

use std::ops::Range;

use super::Layout;
use super::layout::Update;

/// Each thread gets at least this many subtrees, so that they end at nearly the same time.
const SUBTREES_PER_THREAD: f64 = 8.0;

/// Fewer multiplications than this are over before a thread has woken.
const LEAST_SHARED: f64 = 1e6;

/// Finding an update's place in its target takes as long as this many multiplications for each entry.
const SCATTER_COST: f64 = 8.0;

/// A run of panels, or one that is shared.
pub enum Step {
    Alone(Range<usize>),
    /// With the row of the panel at which each thread's part ends.
    Shared(usize, Vec<usize>),
}

pub struct Schedule {
    /// Ranges of whole subtrees, in order.
    pub subtrees: Vec<Range<usize>>,
    pub steps: Vec<Step>,
}

impl Schedule {
    pub fn new(layout: &Layout, threads: usize) -> Self {
        let count = layout.panels.len();
        let alone = Self { subtrees: Vec::new(), steps: vec![Step::Alone(0..count)] };
        if threads == 1 {
            return alone;
        }
        let costs: Vec<_> = (0..count).map(|panel| cost(layout, panel)).collect();
        let total: f64 = costs.iter().sum();
        if total < LEAST_SHARED {
            return alone;
        }
        let largest = total / (SUBTREES_PER_THREAD * threads as f64);
        let (mut subtree_costs, parents) = (costs.clone(), parents(layout));
        for (panel, parent) in parents.iter().enumerate() {
            parent.iter().for_each(|&parent| subtree_costs[parent] += subtree_costs[panel]);
        }
        let is_top = |panel: usize| subtree_costs[panel] > largest;
        let mut schedule = Self { subtrees: Vec::new(), steps: Vec::new() };
        let (mut start, mut gathered) = (0, 0.0);
        for panel in 0..count {
            if is_top(panel) {
                schedule.steps.push(if costs[panel] < LEAST_SHARED {
                    Step::Alone(panel..panel + 1)
                } else {
                    Step::Shared(panel, balanced_ends(layout, panel, threads))
                });
                start = panel + 1;
            } else if parents[panel].is_none_or(is_top) {
                match schedule.subtrees.last_mut() {
                    Some(last) if last.end == start && gathered < largest / 4.0 => last.end = panel + 1,
                    _ => {
                        schedule.subtrees.push(start..panel + 1);
                        gathered = 0.0;
                    }
                }
                (start, gathered) = (panel + 1, gathered + subtree_costs[panel]);
            }
        }
        schedule
    }
}

/// A tree of the panels in which each subtree is a range. For that, a supernode's children hang from its first panel,
/// whichever they update.
fn parents(layout: &Layout) -> Vec<Option<usize>> {
    let mut parents = vec![None; layout.panels.len()];
    for (target, panel) in layout.panels.iter().enumerate() {
        let head = target - panel.rank as usize;
        for source in layout
            .updates_of(target)
            .iter()
            .filter(|update| update.start == 0)
            .map(|update| update.source as usize)
        {
            parents[source] = Some(if source < head { head } else { target });
        }
    }
    parents
}

fn cost_per_row(layout: &Layout, update: &Update) -> f64 {
    (f64::from(layout.panels[update.source as usize].width) + SCATTER_COST) * f64::from(update.count)
}

fn cost(layout: &Layout, target: usize) -> f64 {
    let rows = |update: &Update| f64::from(layout.panels[update.source as usize].below - update.start);
    let updates: f64 =
        layout.updates_of(target).iter().map(|update| rows(update) * cost_per_row(layout, update)).sum();
    let panel = &layout.panels[target];
    updates + panel.values().len() as f64 * (f64::from(panel.width) / 2.0 + SCATTER_COST)
}

fn balanced_ends(layout: &Layout, target: usize, threads: usize) -> Vec<usize> {
    let panel = &layout.panels[target];
    let (below, mut costs) = (layout.rows_below(panel), vec![0.0; panel.height()]);
    for update in layout.updates_of(target) {
        let rows = &layout.rows_below(&layout.panels[update.source as usize])[update.start as usize..];
        let (inside, outside) = rows.split_at(update.count as usize);
        let (cost, mut place) = (cost_per_row(layout, update), 0);
        inside.iter().for_each(|&row| costs[(row - panel.first) as usize] += cost / 2.0);
        for row in outside {
            while below[place] != *row {
                place += 1;
            }
            costs[panel.width as usize + place] += cost;
        }
    }
    (1..costs.len()).for_each(|row| costs[row] += costs[row - 1]);
    let share = costs[costs.len() - 1] / threads as f64;
    (1..threads)
        .map(|part| costs.partition_point(|&sum| sum < share * part as f64))
        .chain([costs.len()])
        .collect()
}
