//! Joins columns of nearly the same pattern into supernodes, which are stored and worked on as dense blocks.

use super::ordering::{inverse, postorder_places};
use super::{NONE, Ordering};

/// A supernode costs as much as this many entries, and one more for the index of each row. It may hold that many
/// zeros if it saves another.
const OVERHEAD_ENTRIES: u64 = 8;

/// A large one may hold this share of zeros, as the kernels gain more than that from width.
const ZERO_SHARE: f64 = 0.04;

/// The supernodes in a postorder of their tree.
pub struct Supernodes {
    /// The node of each column.
    pub nodes: Vec<u32>,
    /// The first column of each, and last the number of columns.
    pub starts: Vec<u32>,
    pub parents: Vec<u32>,
}

impl Supernodes {
    pub fn new(ordering: &Ordering) -> Self {
        let tops = amalgamate(ordering);
        let heads: Vec<_> = (0..tops.len()).filter(|&column| tops[column] as usize == column).collect();
        let mut numbers = vec![NONE; tops.len()];
        heads.iter().zip(0..).for_each(|(&head, number)| numbers[head] = number);
        let number_of =
            |column: u32| if column == NONE { NONE } else { numbers[tops[column as usize] as usize] };
        let parents: Vec<_> = heads.iter().map(|&head| number_of(ordering.parents[head])).collect();
        let places = postorder_places(&parents);
        let place_of = |number: u32| if number == NONE { NONE } else { places[number as usize] };

        let mut starts = vec![0; heads.len() + 1];
        (0..tops.len() as u32).for_each(|column| starts[place_of(number_of(column)) as usize + 1] += 1);
        (0..heads.len()).for_each(|place| starts[place + 1] += starts[place]);
        let (mut next, mut nodes) = (starts.clone(), vec![0; tops.len()]);
        for (&node, column) in ordering.nodes.iter().zip(0..) {
            let next = &mut next[place_of(number_of(column)) as usize];
            nodes[*next as usize] = node;
            *next += 1;
        }
        let parents = inverse(&places).iter().map(|&number| place_of(parents[number as usize])).collect();
        Self { nodes, starts, parents }
    }
}

/// The last column of the supernode that each column joins.
fn amalgamate(Ordering { parents, below, .. }: &Ordering) -> Vec<u32> {
    let count = parents.len() as u32;
    let mut children: Vec<_> = (0..count).filter(|&column| parents[column as usize] != NONE).collect();
    // The child that is most like its parent gets the first chance.
    children.sort_unstable_by_key(|&child| (parents[child as usize], !below[child as usize], child));
    let (mut widths, mut zeros) = (vec![1_u64; parents.len()], vec![0_u64; parents.len()]);
    let mut tops: Vec<_> = (0..count).collect();
    for child in children.into_iter().map(|child| child as usize) {
        let parent = parents[child] as usize;
        let (child_below, parent_below) = (u64::from(below[child]), u64::from(below[parent]));
        let added = widths[child] * (widths[parent] + parent_below - child_below);
        let (width, total) = (widths[child] + widths[parent], zeros[child] + zeros[parent] + added);
        let entries = width * (width / 2 + parent_below);
        let is_cheap = total as f64 <= ZERO_SHARE * entries as f64 && added <= 4 * child_below;
        if added == 0 || total <= OVERHEAD_ENTRIES + child_below || is_cheap {
            (widths[parent], zeros[parent], tops[child]) = (width, total, parent as u32);
        }
    }
    (0..tops.len()).rev().for_each(|column| tops[column] = tops[tops[column] as usize]);
    tops
}
