//! How a factor is cut into pieces for the threads.
//!
//! Small subtrees are independent, and each is a piece. So is each panel above them. Every entry gets the same
//! sums in the same order, whoever adds them, so the threads do not change the factor.

use std::ops::Range;

use super::Layout;
use super::layout::Update;

/// Each thread gets at least this many subtrees, so that they end at nearly the same time.
const SUBTREES_PER_THREAD: f64 = 8.0;

/// Fewer multiplications than this are over before a thread has woken.
const LEAST_SHARED: f64 = 1e6;

/// Finding an update's place in its target takes as long as this many multiplications for each entry.
const SCATTER_COST: f64 = 8.0;

pub struct Schedule {
    /// The panels of each piece. Together they are all, in order.
    pub pieces: Vec<Range<usize>>,
    /// The piece above each.
    pub parents: Vec<Option<usize>>,
    /// The order in which to begin them: the subtrees from the dearest, and then the others from the farthest from the
    /// root, so that branches take turns and neither waits for the other.
    pub turns: Vec<usize>,
}

impl Schedule {
    pub fn new(layout: &Layout, threads: usize) -> Self {
        let count = layout.panels.len();
        let costs: Vec<_> = (0..count).filter(|_| threads > 1).map(|panel| cost(layout, panel)).collect();
        let total: f64 = costs.iter().sum();
        if total < LEAST_SHARED {
            let whole = (count > 0).then_some(0..count);
            let (parents, turns) = whole.iter().map(|_| (None, 0)).unzip();
            return Self { pieces: Vec::from_iter(whole), parents, turns };
        }
        let largest = total / (SUBTREES_PER_THREAD * threads as f64);
        let (mut subtree_costs, parents) = (costs.clone(), parents(layout));
        for (panel, parent) in parents.iter().enumerate() {
            parent.iter().for_each(|&parent| subtree_costs[parent] += subtree_costs[panel]);
        }
        let is_top = |panel: usize| subtree_costs[panel] > largest;
        let (mut pieces, mut piece_costs) = (Vec::<Range<usize>>::new(), Vec::new());
        for root in (0..count).filter(|&panel| parents[panel].is_none_or(is_top)) {
            let cost = if is_top(root) { f64::INFINITY } else { subtree_costs[root] };
            match pieces.last_mut().zip(piece_costs.last_mut()) {
                Some((last, gathered))
                    if *gathered + cost < largest / 2.0 && parents[last.end - 1] == parents[root] =>
                {
                    (last.end, *gathered) = (root + 1, *gathered + cost);
                }
                _ => {
                    pieces.push(pieces.last().map_or(0, |last| last.end)..root + 1);
                    piece_costs.push(cost);
                }
            }
        }
        let (mut turns, mut top): (Vec<_>, Vec<_>) =
            (0..pieces.len()).partition(|&piece| piece_costs[piece].is_finite());
        turns.sort_by(|&left, &right| piece_costs[right].total_cmp(&piece_costs[left]));
        let mut to_root = costs;
        for (panel, parent) in parents.iter().enumerate().rev() {
            to_root[panel] += parent.map_or(0.0, |parent| to_root[parent]);
        }
        top.sort_by(|&left, &right| to_root[pieces[right].start].total_cmp(&to_root[pieces[left].start]));
        turns.extend(top);
        let piece_of = |panel: usize| pieces.partition_point(|piece| piece.end <= panel);
        let parents = pieces.iter().map(|piece| parents[piece.end - 1].map(piece_of)).collect();
        Self { pieces, parents, turns }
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
