//! An order of the pivots, with its elimination tree and the size of its factor.
//!
//! The tree is found as by Liu (1986), and the column counts, without forming the factor, as by Gilbert, Ng and Peyton (1994).

use super::{Budget, Graph, Halt, NONE};

/// What a factor will take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FactorSize {
    /// Its nonzeros.
    pub entries: f64,
    /// The additions and multiplications of a factorization.
    pub flops: f64,
}

/// Columns are numbered in a postorder of the tree, so that each subtree is a range that ends in its root.
pub struct Ordering {
    /// The node of each column.
    pub(super) nodes: Vec<u32>,
    pub(super) parents: Vec<u32>,
    /// The entries of each column below the diagonal.
    pub(super) below: Vec<u32>,
}

impl Ordering {
    /// An ordering with the same factor as that of `nodes`.
    pub(super) fn new(graph: &Graph, nodes: Vec<u32>, budget: &mut Budget<'_>) -> Result<Self, Halt> {
        let parents = elimination_tree(graph, &nodes);
        budget.spend(graph.size())?;
        let places = postorder_places(&parents);
        let by_place = inverse(&places);
        let renumbered = |parent: u32| if parent == NONE { NONE } else { places[parent as usize] };
        let parents: Vec<_> = by_place.iter().map(|&old| renumbered(parents[old as usize])).collect();
        let nodes: Vec<_> = by_place.iter().map(|&old| nodes[old as usize]).collect();
        let below = column_counts(graph, &nodes, &parents);
        budget.spend(graph.size() + 20 * graph.nodes())?;
        Ok(Self { nodes, parents, below })
    }

    /// The size of the factor, without the zeros that supernodes add.
    pub fn size(&self) -> FactorSize {
        let heights = || self.below.iter().map(|&below| f64::from(below) + 1.0);
        FactorSize { entries: heights().sum(), flops: heights().map(|height| height * height).sum() }
    }
}

pub(super) fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().zip(0..).for_each(|(&item, place)| inverse[item as usize] = place);
    inverse
}

/// The place of each node in a postorder that keeps siblings in order. Parents come after their children.
pub(super) fn postorder_places(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1; parents.len()];
    for (node, &parent) in parents.iter().enumerate().filter(|&(_, &parent)| parent != NONE) {
        sizes[parent as usize] += sizes[node];
    }
    // Subtrees are dealt their ranges from the end. `ends` is where the part of a range that is still free ends.
    let (mut places, mut ends, mut end_of_roots) =
        (vec![0; parents.len()], vec![0; parents.len()], parents.len() as u32);
    for (node, &parent) in parents.iter().enumerate().rev() {
        let end = if parent == NONE { &mut end_of_roots } else { &mut ends[parent as usize] };
        places[node] = *end - 1;
        *end -= sizes[node];
        ends[node] = places[node];
    }
    places
}

fn elimination_tree(graph: &Graph, nodes: &[u32]) -> Vec<u32> {
    let columns = inverse(nodes);
    let (mut parents, mut shortcuts) = (vec![NONE; nodes.len()], vec![NONE; nodes.len()]);
    for (&node, row) in nodes.iter().zip(0..) {
        for mut column in graph.of(node as usize).iter().map(|&other| columns[other as usize]) {
            while column < row {
                let next = std::mem::replace(&mut shortcuts[column as usize], row);
                if next == NONE {
                    parents[column as usize] = row;
                }
                column = next;
            }
        }
    }
    parents
}

/// A row of the factor is a subtree. Each gets +1 at its leaves, and −1 where successive leaves meet and above its root,
/// so that the sum over a column's descendants counts the rows that it is in.
fn column_counts(graph: &Graph, nodes: &[u32], parents: &[u32]) -> Vec<u32> {
    let (count, columns) = (nodes.len() as u32, inverse(nodes));
    let mut first_descendants: Vec<_> = (0..count).collect();
    for (column, &parent) in parents.iter().enumerate().filter(|&(_, &parent)| parent != NONE) {
        first_descendants[parent as usize] =
            first_descendants[parent as usize].min(first_descendants[column]);
    }
    let mut sums = vec![0_i64; nodes.len()];
    // For each row, the last column in which it had an entry, and the last that was a leaf.
    let mut latest = vec![(NONE, NONE); nodes.len()];
    let mut ancestors: Vec<_> = (0..count).collect();
    for (column, &node) in nodes.iter().enumerate() {
        let rows = graph.of(node as usize).iter().map(|&other| columns[other as usize] as usize);
        for row in rows.filter(|&row| row > column).chain([column]) {
            let (last_entry, last_leaf) = &mut latest[row];
            if *last_entry == NONE || *last_entry < first_descendants[column] {
                sums[column] += 1;
                if *last_leaf != NONE {
                    sums[open_ancestor(&mut ancestors, *last_leaf)] -= 1;
                }
                *last_leaf = column as u32;
            }
            *last_entry = column as u32;
        }
        if parents[column] != NONE {
            ancestors[column] = parents[column];
            sums[parents[column] as usize] += sums[column] - 1;
        }
    }
    sums.iter().map(|sum| (sum - 1) as u32).collect()
}

/// The nearest ancestor of `column` that has not been passed yet.
fn open_ancestor(ancestors: &mut [u32], mut column: u32) -> usize {
    while ancestors[column as usize] != column {
        ancestors[column as usize] = ancestors[ancestors[column as usize] as usize];
        column = ancestors[column as usize];
    }
    column as usize
}
