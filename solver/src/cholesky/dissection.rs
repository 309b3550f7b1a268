//! Nested dissection, after George (1973): a separator goes last, and the two parts that it leaves are treated alike.
//!
//! The separators only say which nodes go before which. Minimum degree orders them all within those stages, as by
//! Ashcraft and Liu (1998), so that it sees how each part is joined to the separators around it.

use super::minimum_degree::staged_minimum_degree;
use super::separator::{Part, separate};
use super::{Budget, Graph, Halt, Ordering};

/// Minimum degree does as well as dissection on a part this small.
const SMALLEST_PART: usize = 200;

/// The flops lie in the first few separators, while each level of them costs the same to find.
const LEVELS: u8 = 7;

/// An ordering of `graph`. The arguments are those of `minimum_degree`.
pub fn nested_dissection(
    graph: &Graph,
    waits: &[bool],
    most_flops: f64,
    budget: &mut Budget<'_>,
) -> Result<Ordering, Halt> {
    let (sparse, _) = graph.sparse_and_dense();
    let (mut stages, mut random) = (vec![0; graph.nodes()], fastrand::Rng::with_seed(0));
    let (mut parts, mut least_flops) = (vec![(graph.induced(&sparse), sparse, LEVELS)], 0.0);
    while let Some((part, nodes, stage)) = parts.pop() {
        let sides = separate(&part, &mut random, budget)?;
        let members =
            |side: Part| (0..).zip(&sides).filter(move |&(_, &own)| own == side).map(|(place, _)| place);
        members(Part::Separator).for_each(|place: u32| stages[nodes[place as usize] as usize] = stage);
        // A separator fills in completely.
        least_flops += (members(Part::Separator).count() as f64).powi(3) / 3.0;
        if least_flops > most_flops {
            return Err(Halt::TooCostly);
        }
        for places in [Part::Left, Part::Right].map(|side| members(side).collect::<Vec<_>>()) {
            if stage > 1 && places.len() > SMALLEST_PART {
                let own_nodes = places.iter().map(|&place| nodes[place as usize]).collect();
                parts.push((part.induced(&places), own_nodes, stage - 1));
            }
        }
        budget.spend(part.size())?;
    }
    staged_minimum_degree(graph, waits, &stages, most_flops, budget)
}
