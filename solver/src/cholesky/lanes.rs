//! Which thread sweeps which pieces in a solve.
//!
//! Each thread gets whole branches of the tree. The trunk that is left over is swept panel by panel, which threads share
//! poorly. So branches are split, as by Geist and Ng (1989), only as far as that evens out the loads.

use super::Layout;
use super::pieces::Piece;

/// A panel with fewer entries below its square is swept before another thread could be told of it.
pub const LEAST_SHARED_ENTRIES: usize = 16_000;

/// A panel costs as much as this many entries, apart from those that it has and their rows' indices.
const PANEL_COST: usize = 20;

/// Sharing a panel costs as much as this many.
const SHARING_COST: usize = 4000;

/// The search ends once no load is above this multiple of the mean.
const EVEN_ENOUGH: f64 = 1.02;

/// One thread's pieces, in order.
#[derive(Clone, Default)]
pub struct Lane {
    pub pieces: Vec<usize>,
    /// The first thread uses the caller's instead.
    pub vector: Vec<f64>,
}

pub struct Lanes {
    pub lanes: Vec<Lane>,
    /// The pieces above them, in order. Each is one panel.
    pub trunk: Vec<usize>,
}

/// The pieces, in postorder.
struct Tree {
    children: Vec<Vec<usize>>,
    /// The first piece of the branch that each is the root of, and the cost of that branch.
    branches: Vec<(usize, usize)>,
}

impl Lanes {
    pub fn new(layout: &Layout, pieces: &[Piece], parents: &[Option<usize>], threads: usize) -> Self {
        let (tree, mut roots) = Tree::new(layout, pieces, parents);
        let (mut trunk, mut trunk_cost) = (Vec::new(), 0);
        let (mut least_cost, mut best) = (usize::MAX, (Vec::new(), 0));
        while trunk_cost < least_cost {
            roots.sort_by_key(|&root| tree.branches[root].1);
            let (load, dealt) = tree.deal(&roots, threads);
            if trunk_cost + load < least_cost {
                (least_cost, best) = (trunk_cost + load, (dealt, trunk.len()));
            }
            let total: usize = roots.iter().map(|&root| tree.branches[root].1).sum();
            if (load * threads) as f64 <= EVEN_ENOUGH * total as f64 {
                break;
            }
            let Some(heaviest) = roots.pop_if(|root| !tree.children[*root].is_empty()) else { break };
            roots.extend(&tree.children[heaviest]);
            trunk.push(heaviest);
            trunk_cost += cost_in_trunk(layout, &pieces[heaviest], threads);
        }
        trunk.truncate(best.1);
        trunk.sort_unstable();
        let lane = |(number, roots): (usize, Vec<usize>)| {
            let mut pieces: Vec<_> =
                roots.into_iter().flat_map(|root| tree.branches[root].0..=root).collect();
            pieces.sort_unstable();
            Lane { pieces, vector: vec![0.0; if number == 0 { 0 } else { layout.places.len() }] }
        };
        Self { lanes: best.0.into_iter().enumerate().map(lane).collect(), trunk }
    }
}

impl Tree {
    /// Also returns its roots.
    fn new(layout: &Layout, pieces: &[Piece], parents: &[Option<usize>]) -> (Self, Vec<usize>) {
        let branches = pieces.iter().map(|piece| cost(layout, piece)).enumerate().collect();
        let (mut tree, mut roots) = (Self { children: vec![Vec::new(); pieces.len()], branches }, Vec::new());
        for (piece, &parent) in parents.iter().enumerate() {
            let Some(parent) = parent else {
                roots.push(piece);
                continue;
            };
            let ((first, cost), above) = (tree.branches[piece], &mut tree.branches[parent]);
            *above = (above.0.min(first), above.1 + cost);
            tree.children[parent].push(piece);
        }
        (tree, roots)
    }

    /// Gives each of the `roots`, from the last, to the thread with the least load. Returns the greatest load too.
    fn deal(&self, roots: &[usize], threads: usize) -> (usize, Vec<Vec<usize>>) {
        let (mut loads, mut dealt) = (vec![0; threads], vec![Vec::new(); threads]);
        for &root in roots.iter().rev() {
            let lightest = (0..threads).min_by_key(|&thread| loads[thread]).unwrap_or(0);
            loads[lightest] += self.branches[root].1;
            dealt[lightest].push(root);
        }
        (loads.into_iter().max().unwrap_or(0), dealt)
    }
}

fn cost(layout: &Layout, piece: &Piece) -> usize {
    let panels = layout.panels[piece.panels.clone()].iter();
    panels.map(|panel| PANEL_COST + panel.values().len() + panel.below as usize).sum()
}

fn cost_in_trunk(layout: &Layout, piece: &Piece, threads: usize) -> usize {
    let (alone, below) = (cost(layout, piece), layout.panels[piece.panels.start].entries_below());
    if below >= LEAST_SHARED_ENTRIES { alone - below + below / threads + SHARING_COST } else { alone }
}
