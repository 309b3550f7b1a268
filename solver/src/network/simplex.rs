//! The primal simplex method on a spanning tree.
//!
//! Arcs are priced in blocks, after Grigoriadis (1986). A row that begins outside its bounds has a cost that outweighs all
//! others until it has reached them.

use super::Outcome;
use super::graph::{Arc, Graph};
use super::tree::{Cycle, Link, Tree};
use crate::model::{BasisStatus, LinearProgram, Monitor, Phase, Progress, Side};

/// The best arc of a block enters. A block has this share of the root of their number, and at least so many.
const BLOCK_SHARE: f64 = 0.1;
const LEAST_BLOCK: usize = 32;

/// A row this near its bound, relative to the size of that, has reached it but for rounding.
const REACHED: f64 = 1e-9;

/// Rounding could make the pivots cycle, so they end after this many for each arc. Most networks take about one.
const MOST_PIVOTS_PER_ARC: usize = 50;

/// The work of a pivot, besides the arcs and nodes that it visits.
const PIVOT_WORK: usize = 40;

/// The status of each arc of `graph`, which stands for `program`.
pub fn solve(
    graph: &Graph,
    program: &LinearProgram,
    monitor: &mut Monitor<'_>,
) -> (Vec<BasisStatus>, Outcome) {
    let mut simplex = NetworkSimplex::new(graph);
    let outcome = simplex.run(program, monitor);
    monitor.statistics.work += simplex.work as u64;
    (simplex.statuses, outcome)
}

struct NetworkSimplex<'a> {
    graph: &'a Graph,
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

impl<'a> NetworkSimplex<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (rows, count) = (graph.root as usize, graph.arcs.len());
        let (mut statuses, mut outflows) = (vec![BasisStatus::Basic; count], vec![0.0; rows + 1]);
        for (arc, Arc { tail, head, .. }) in graph.arcs[..count - rows].iter().enumerate() {
            let flow;
            (statuses[arc], flow) = graph.resting(arc);
            outflows[*tail as usize] += flow;
            outflows[*head as usize] -= flow;
        }
        let penalty = graph.longest_path();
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
            tolerance: graph.cost_noise(),
            block: ((BLOCK_SHARE * (count as f64).sqrt()) as usize).max(LEAST_BLOCK),
            next_priced: 0,
            work: 10 * count,
            graph,
        };
        (0..count).for_each(|arc| simplex.set_status(arc, simplex.statuses[arc]));
        simplex
    }

    fn run(&mut self, program: &LinearProgram, monitor: &mut Monitor<'_>) -> Outcome {
        for _ in 0..MOST_PIVOTS_PER_ARC * self.graph.arcs.len() {
            let Some(entering) = self.choose_arc().or_else(|| self.choose_free_arc()) else {
                if self.lift_idle_penalties() {
                    continue;
                }
                return if self.violated == 0 { Outcome::Optimal } else { Outcome::Unfinished };
            };
            let phase = if self.violated == 0 { Phase::PrimalTwo } else { Phase::PrimalOne };
            let progress = |iterations| self.progress(program, iterations, phase);
            if monitor.admit(self.work as u64, self.graph.arcs.len(), progress).is_err() {
                break;
            }
            let link = self.entering_link(entering);
            let cycle = self.tree.cycle(self.graph.arcs[entering], link);
            if cycle.step.is_infinite() {
                break;
            }
            monitor.statistics.count_iteration(phase);
            self.pivot(&cycle);
        }
        Outcome::Unfinished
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

    /// The arc, seen in the direction in which it gains.
    fn entering_link(&self, arc: usize) -> Link {
        let [lower, upper] = self.graph.bounds[arc];
        Link {
            arc: arc as u32,
            points_up: self.reduced_cost(self.graph.arcs[arc]) <= 0.0,
            room_up: upper - lower,
            room_down: if self.statuses[arc] == BasisStatus::Free { f64::INFINITY } else { 0.0 },
        }
    }

    fn pivot(&mut self, cycle: &Cycle) {
        self.work += PIVOT_WORK + cycle.work;
        let (entering, (leaving, side)) = (cycle.entering.arc as usize, self.tree.send(cycle));
        let Some(hinge) = cycle.hinge() else { return self.set_status(entering, side.into()) };
        self.release(leaving, side);
        let arc = self.graph.arcs[entering];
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
