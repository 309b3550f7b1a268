//! The primal simplex method on a model that is a network, where a basis is a spanning tree and needs no factors.
//!
//! [`find_basis`] is the entry point. It gives no verdict: the general method confirms its basis, or goes on from it. Arcs
//! are priced in blocks, after Grigoriadis (1986), and ties are broken as by Cunningham (1976). A row that begins outside
//! its bounds has a cost that outweighs all others until it has reached them.

mod graph;
#[cfg(test)]
mod tests;
mod tree;

use self::graph::{Arc, Graph, mixed};
use self::tree::{Link, Tree};
use crate::model::{Basis, BasisStatus, LinearProgram, Monitor, Phase, Progress, Side};
use crate::profile::Task;

/// The best arc of a block enters. A block has this share of the root of their number, and at least so many.
const BLOCK_SHARE: f64 = 0.1;
const LEAST_BLOCK: usize = 32;

/// A gain under this share of the penalty is the rounding of potentials that have held it.
const NOISE: f64 = 1e-14;

/// A row this near its bound, relative to the size of that, has reached it but for rounding.
const REACHED: f64 = 1e-9;

/// Rounding could make the pivots cycle, so they end after this many for each arc. Most networks take about one.
const MOST_PIVOTS_PER_ARC: usize = 50;

/// The work of a pivot, besides the arcs and nodes that it visits.
const PIVOT_WORK: usize = 40;

/// How far the pivots have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Optimal,
    /// The model has no optimum, or a limit has stopped them.
    Unfinished,
}

/// A basis of `program`, if that is a network.
pub fn find_basis(program: &LinearProgram, monitor: &mut Monitor<'_>) -> Option<(Basis, Standing)> {
    let graph = Graph::of(program)?;
    let _timer = Task::Network.begin();
    monitor.note("Network simplex, as the model is a network");
    let mut simplex = NetworkSimplex::new(graph);
    let standing = simplex.run(program, monitor);
    monitor.statistics.work += simplex.work as u64;
    let (rows, mut columns) = (simplex.statuses.split_off(program.columns()), simplex.statuses.clone());
    mixed(program.columns()).zip(simplex.statuses).for_each(|(column, status)| columns[column] = status);
    Some((Basis { columns, rows }, standing))
}

struct NetworkSimplex {
    graph: Graph,
    tree: Tree,
    statuses: Vec<BasisStatus>,
    /// For each arc, 1 if its flow can only rise, −1 if only fall, and else 0.
    directions: Vec<i8>,
    /// The arcs without bounds that have yet to enter. They never leave.
    free_arcs: Vec<usize>,
    /// For each row, the bound that it has yet to reach, and how many have one.
    violations: Vec<Option<Side>>,
    violated: usize,
    tolerance: f64,
    block: usize,
    next_priced: usize,
    work: usize,
}

/// The way that flow takes round the cycle of an entering arc: from `source` over that to `sink`, up to `apex`, and down.
struct Cycle {
    source: u32,
    sink: u32,
    apex: u32,
    /// The most that it can carry.
    step: f64,
    /// The node whose link stops it there, and the end of the entering arc below that. `None` if that arc stops it.
    blocker: Option<(u32, u32)>,
}

impl NetworkSimplex {
    fn new(graph: Graph) -> Self {
        let (rows, count) = (graph.root as usize, graph.arcs.len());
        let (mut statuses, mut outflows) = (vec![BasisStatus::Basic; count], vec![0.0; rows + 1]);
        for (arc, Arc { tail, head, .. }) in graph.arcs[..count - rows].iter().enumerate() {
            let flow;
            (statuses[arc], flow) = graph.resting(arc);
            outflows[*tail as usize] += flow;
            outflows[*head as usize] -= flow;
        }
        let largest = graph.arcs.iter().fold(0.0, |largest, arc| arc.cost.abs().max(largest));
        let penalty = (rows + 1) as f64 * if largest > 0.0 { largest } else { 1.0 };
        let (mut links, mut potentials, mut violations) = (Vec::new(), Vec::new(), Vec::new());
        for (row, arc) in (count - rows..count).enumerate() {
            let (points_up, [lower, upper]) = (graph.arcs[arc].head == graph.root, graph.bounds[arc]);
            let flow = if points_up { -outflows[row] } else { outflows[row] };
            let (violation, room_up, room_down) = match () {
                () if flow < lower => (Some(Side::Lower), lower - flow, f64::INFINITY),
                () if flow > upper => (Some(Side::Upper), f64::INFINITY, flow - upper),
                () => (None, upper - flow, flow - lower),
            };
            let link = Link { arc: arc as u32, points_up: true, room_up, room_down };
            let cost = violation.map_or(0.0, |side| side.outward() * penalty);
            links.push(if points_up { link } else { link.reversed() });
            potentials.push(if points_up { cost } else { -cost });
            violations.push(violation);
        }
        let mut simplex = Self {
            tree: Tree::star(links, potentials),
            directions: vec![0; count],
            free_arcs: (0..count).filter(|&arc| statuses[arc] == BasisStatus::Free).collect(),
            statuses,
            violated: violations.iter().flatten().count(),
            violations,
            tolerance: NOISE * penalty,
            block: ((BLOCK_SHARE * (count as f64).sqrt()) as usize).max(LEAST_BLOCK),
            next_priced: 0,
            work: 10 * count,
            graph,
        };
        (0..count).for_each(|arc| simplex.set_status(arc, simplex.statuses[arc]));
        simplex
    }

    fn run(&mut self, program: &LinearProgram, monitor: &mut Monitor<'_>) -> Standing {
        for _ in 0..MOST_PIVOTS_PER_ARC * self.graph.arcs.len() {
            let Some(entering) = self.choose_arc().or_else(|| self.choose_free_arc()) else {
                if self.lift_idle_penalties() {
                    continue;
                }
                return if self.violated == 0 { Standing::Optimal } else { Standing::Unfinished };
            };
            let phase = if self.violated == 0 { Phase::PrimalTwo } else { Phase::PrimalOne };
            let progress = |iterations| self.progress(program, iterations, phase);
            if monitor.admit(self.work as u64, self.graph.arcs.len(), progress).is_err() {
                break;
            }
            let cycle = self.find_cycle(entering);
            if cycle.step.is_infinite() {
                break;
            }
            monitor.statistics.count_iteration(phase);
            self.pivot(entering, &cycle);
        }
        Standing::Unfinished
    }

    #[inline]
    fn reduced_cost(&self, Arc { tail, head, cost }: Arc) -> f64 {
        cost - self.tree.potentials[tail as usize] + self.tree.potentials[head as usize]
    }

    /// An arc without bounds that gains in either direction.
    fn choose_free_arc(&mut self) -> Option<usize> {
        let gains = |&arc: &usize| self.reduced_cost(self.graph.arcs[arc]).abs() > self.tolerance;
        let place = self.free_arcs.iter().rposition(gains);
        self.work += self.free_arcs.len() - place.unwrap_or(0);
        Some(self.free_arcs.swap_remove(place?))
    }

    /// The arc that gains most in the next block where one gains.
    fn choose_arc(&mut self) -> Option<usize> {
        let count = self.graph.arcs.len();
        for _ in 0..=count.div_ceil(self.block) {
            let block = self.next_priced..count.min(self.next_priced + self.block);
            (self.next_priced, self.work) = (block.end % count, self.work + block.len() / 2);
            let mut best = (-self.tolerance, None);
            for ((&arc, &direction), number) in
                self.graph.arcs[block.clone()].iter().zip(&self.directions[block.clone()]).zip(block)
            {
                let rate = f64::from(direction) * self.reduced_cost(arc);
                if rate < best.0 {
                    best = (rate, Some(number));
                }
            }
            if best.1.is_some() {
                return best.1;
            }
        }
        None
    }

    fn find_cycle(&mut self, entering: usize) -> Cycle {
        let (arc, [lower, upper]) = (self.graph.arcs[entering], self.graph.bounds[entering]);
        let (source, sink) =
            if self.reduced_cost(arc) <= 0.0 { (arc.tail, arc.head) } else { (arc.head, arc.tail) };
        // Of equal blockers the last on the way from the apex leaves, which keeps degenerate pivots from cycling.
        let (mut down, mut up) = ((upper - lower, None), (f64::INFINITY, None));
        let (mut left, mut right) = (source, sink);
        while left != right {
            let [on_left, on_right] = [left, right].map(|node| &self.tree.nodes[node as usize]);
            if on_left.size < on_right.size {
                if on_left.link.room_down < down.0 {
                    down = (on_left.link.room_down, Some((left, source)));
                }
                left = on_left.parent;
            } else {
                if on_right.link.room_up <= up.0 {
                    up = (on_right.link.room_up, Some((right, sink)));
                }
                right = on_right.parent;
            }
            self.work += 4;
        }
        let (step, blocker) = if up.0 <= down.0 { up } else { down };
        Cycle { source, sink, apex: left, step, blocker }
    }

    fn pivot(&mut self, entering: usize, &Cycle { source, sink, apex, step, blocker }: &Cycle) {
        for (end, upwards) in [(source, -step), (sink, step)].into_iter().filter(|_| step > 0.0) {
            self.tree.climb(end, apex, |node| {
                node.link.room_up -= upwards;
                node.link.room_down += upwards;
            });
        }
        self.work += PIVOT_WORK;
        let (arc, [lower, upper]) = (self.graph.arcs[entering], self.graph.bounds[entering]);
        let Some((top, hinge)) = blocker else {
            return self.set_status(entering, Side::facing(f64::from(self.directions[entering])).into());
        };
        let leaving = self.tree.nodes[top as usize].link;
        self.release(
            leaving.arc as usize,
            if leaving.points_up == (hinge == sink) { Side::Upper } else { Side::Lower },
        );

        let behind = if self.statuses[entering] == BasisStatus::Free { f64::INFINITY } else { step };
        let from_source = Link {
            arc: entering as u32,
            points_up: source == arc.tail,
            room_up: upper - lower - step,
            room_down: behind,
        };
        let (parent, link) =
            if hinge == source { (sink, from_source) } else { (source, from_source.reversed()) };
        self.tree.rehang(top, hinge, parent, link, apex);
        let reduced_cost = self.reduced_cost(arc);
        self.work += 2 * self.tree.shift(hinge, if hinge == arc.tail { reduced_cost } else { -reduced_cost });
        self.set_status(entering, BasisStatus::Basic);
    }

    /// Lets an arc leave the tree at `side`, or at the bound that it has been violating.
    fn release(&mut self, arc: usize, side: Side) {
        let row = (arc + self.violations.len()).checked_sub(self.graph.arcs.len());
        let reached = row.and_then(|row| self.violations[row].take());
        self.violated -= usize::from(reached.is_some());
        self.set_status(arc, reached.unwrap_or(side).into());
    }

    /// Gives their true bounds and costs to the rows that have reached them without leaving the tree. Returns whether any had.
    fn lift_idle_penalties(&mut self) -> bool {
        let (before, root) = (self.violated, self.violations.len());
        for row in 0..root {
            let Some(side) = self.violations[row] else { continue };
            let link = &mut self.tree.nodes[row].link;
            let bounds @ [lower, upper] = self.graph.bounds[link.arc as usize];
            if link.room_up.min(link.room_down) <= REACHED * (1.0 + bounds[side as usize].abs()) {
                let inwards_is_up = (side == Side::Lower) == link.points_up;
                (link.room_up, link.room_down) =
                    if inwards_is_up { (upper - lower, 0.0) } else { (0.0, upper - lower) };
                let penalty = self.tree.potentials[row] - self.tree.potentials[root];
                self.work += 2 * self.tree.shift(row as u32, -penalty);
                (self.violations[row], self.violated) = (None, self.violated - 1);
            }
        }
        self.violated < before
    }

    fn set_status(&mut self, arc: usize, status: BasisStatus) {
        let [lower, upper] = self.graph.bounds[arc];
        self.statuses[arc] = status;
        self.directions[arc] =
            status.side().filter(|_| lower < upper).map_or(0, |side| -side.outward() as i8);
    }

    /// Its objective leaves out the arcs without bounds, whose flows are not followed.
    fn progress(&self, program: &LinearProgram, iterations: u64, phase: Phase) -> Progress {
        let (mut objective, mut primal_infeasibility, mut dual_infeasibility) = (0.0, 0.0, 0.0);
        for (number, &arc) in self.graph.arcs.iter().enumerate() {
            let side = self.statuses[number].side();
            objective += side.map_or(0.0, |side| arc.cost * self.graph.bounds[number][side as usize]);
            dual_infeasibility += (-f64::from(self.directions[number]) * self.reduced_cost(arc)).max(0.0);
        }
        for (node, violation) in self.tree.nodes.iter().zip(&self.violations) {
            let Link { arc, room_up, room_down, .. } =
                if node.link.points_up { node.link } else { node.link.reversed() };
            let [lower, upper] = self.graph.bounds[arc as usize];
            let flow = [lower + room_down, upper - room_up].into_iter().find(|flow| flow.is_finite());
            objective += self.graph.arcs[arc as usize].cost * flow.unwrap_or(0.0);
            primal_infeasibility += violation.map_or(0.0, |_| room_up.min(room_down));
        }
        let objective = program.sense.sign() * objective + program.constant;
        Progress { iterations, phase, objective, primal_infeasibility, dual_infeasibility }
    }
}
