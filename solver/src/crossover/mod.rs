//! From a point near the optimum to a basis near it.
//!
//! Bounds and costs are first shifted so that the point and its duals are exactly optimal. Each
//! nonbasic variable between its bounds is then pushed to a bound or into the basis, and each basic
//! variable with a reduced cost is pushed to zero or out of it. That gives an optimal basis of the
//! shifted model, which the simplex method finishes on the true one.
//!
//! [`cross_over`] is the entry point. The pushes are those of Megiddo (1991), in the form that Bixby and
//! Saltzman (1994) gave them. A large [`Face`] is shrunk first, after Ge, Wang, Xiong and Ye (2021).

mod batch_length;
mod dual_pushes;
mod face;
mod first_basis;
mod pusher;
mod row_supply;
#[cfg(test)]
mod tests;
mod void_rows;

pub use self::face::Face;
use crate::model::{Estimate, Grade, Monitor, Phase, Side, Stop};
use crate::profile::Task;
use crate::simplex::{Breakpoint, Breakpoints, TieRule, View, Workspace, collect_along_column};
use crate::sparse::{Dense, Index, Position, Row, Variable};

/// What a push may leave undone.
#[derive(Clone, Copy)]
struct Margins {
    /// It may overshoot this far for the sake of a large pivot.
    overshoot: f64,
    /// It goes past a smaller pivot. The infeasibility that this leaves is less harm than an ill-conditioned basis.
    least_pivot: f64,
    /// A smaller reduced cost is not pushed.
    least_price: f64,
    /// An activity this near a bound is on it.
    on_row_bound: f64,
}

/// A rough point leaves pivots to do anyway. From an optimal one, every infeasibility would be new.
const ROUGH: Margins = Margins { overshoot: 1e-6, least_pivot: 1e-5, least_price: 1e-6, on_row_bound: 0.0 };
const EXACT: Margins = Margins { overshoot: 1e-8, least_pivot: 1e-7, least_price: 1e-9, on_row_bound: 1e-11 };

/// No more variables are offered to the first basis. The rest would only take memory.
const MOST_CANDIDATES_PER_ROW: usize = 2;

/// The pace of the pushes is taken over one part in this many of the patience. It slows as the basis fills in.
const TRIAL_PARTS: u64 = 10;

/// Why crossover has not come to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfinished {
    /// The workspace has a basis with its factors all the same.
    Stopped(Stop),
    /// The pushes over this face would take so much work, which is more than their patience. The workspace may lack the
    /// rows of its matrix, as another crossover is to follow.
    Large(Face, u64),
}

impl From<Stop> for Unfinished {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// How the [`Face`]s are to be crossed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage<'a> {
    /// By pushes, unless those over one would take more than this work.
    Within(u64),
    /// By pushes, however many.
    Whole,
    /// By pushes from a vertex of one, at which these variables are known to be [unpriced](Face::unpriced).
    Shrunk(&'a [Variable]),
}

/// The pushes that were left, and the work, when their pace was last taken.
struct PushRate {
    left: usize,
    work: u64,
}

impl PushRate {
    /// A factorization counts bit by bit, as it is used. Among a few pushes, it would make them seem manyfold slower.
    fn new(left: usize, workspace: &Workspace) -> Self {
        Self { left, work: workspace.work() - workspace.tableau.factors.lu.work_in_advance() }
    }

    /// The work of the pushes that are left `now`, if enough of the `patience` has passed since the last answer.
    fn forecast(&mut self, now: Self, patience: u64) -> Option<u64> {
        let last = (now.work > self.work + patience / TRIAL_PARTS).then(|| std::mem::replace(self, now))?;
        Some((self.work - last.work) / (last.left - self.left).max(1) as u64 * self.left as u64)
    }
}

/// Where the approximate point has each variable.
struct Partition {
    /// The bound at which it rests; `None` if it is between them.
    sides: Dense<Variable, Option<Side>>,
    /// Zero unless it rests at a bound, and then of the sign that suits that bound.
    reduced_costs: Dense<Variable, f64>,
}

/// Gives `workspace` a basis that suits `point`, and computes its reduced costs. `after_values` is called if the
/// pushes of the values come to their end, before those of the reduced costs begin.
pub fn cross_over(
    workspace: &mut Workspace,
    point: &Estimate,
    passage: Passage<'_>,
    after_values: impl FnOnce(),
    monitor: &mut Monitor<'_>,
) -> Result<(), Unfinished> {
    let _timer = Task::Crossover.begin();
    workspace.rest();
    workspace.state.reset(&workspace.lp);
    let margins = if point.grade == Grade::Optimal { EXACT } else { ROUGH };
    let mut crossover = Crossover { workspace, monitor, passage, margins };
    let mut partition = crossover.adopt_point(point);
    let result = crossover.push_values(&mut partition).map(|()| after_values());
    crossover.release_bounds(&partition);
    if !matches!(result, Err(Unfinished::Large(..))) {
        let Workspace { lp, state, tableau, .. } = crossover.workspace;
        tableau.movable.load(lp, state);
    }
    result.and_then(|()| crossover.push_reduced_costs(&partition))?;
    workspace.compute_reduced_costs();
    Ok(())
}

/// Looks each `key` up once, as it lies in arrays far apart. Ties keep their order.
fn sorted_by<T>(items: impl Iterator<Item = T>, key: impl Fn(&T) -> f64) -> Vec<T> {
    let mut keyed: Vec<_> = items.map(|item| (key(&item), item)).collect();
    keyed.sort_by(|left, right| left.0.total_cmp(&right.0));
    keyed.into_iter().map(|(_, item)| item).collect()
}

struct Crossover<'a, 'callback> {
    workspace: &'a mut Workspace,
    monitor: &'a mut Monitor<'callback>,
    passage: Passage<'a>,
    margins: Margins,
}

impl Crossover<'_, '_> {
    /// Decides whether another push may begin, when so many are `left`.
    fn admit(&mut self, face: Face, left: usize, pace: &mut PushRate) -> Result<(), Unfinished> {
        self.workspace
            .admit(if face == Face::Primal { Phase::PrimalTwo } else { Phase::DualTwo }, self.monitor)?;
        if let Passage::Within(patience) = self.passage
            && let Some(rest) = pace.forecast(PushRate::new(left, self.workspace), patience)
            && rest > patience
        {
            return Err(Unfinished::Large(face, rest));
        }
        Ok(())
    }

    /// Gives every variable its true bounds back, and puts each nonbasic one on its side.
    fn release_bounds(&mut self, partition: &Partition) {
        let Workspace { lp, state, .. } = self.workspace;
        for variable in state.variables() {
            state.set_bounds(variable, lp.lower[variable], lp.upper[variable]);
            if !state.is_basic(variable) {
                state.rest(variable, partition.sides[variable].unwrap_or_default());
            }
        }
    }

    /// Gives the basis state the point, with each variable that is on a bound fixed where it is.
    fn adopt_point(&mut self, Estimate { values, duals, grade }: &Estimate) -> Partition {
        let Workspace { lp, state, .. } = self.workspace;
        let mut partition = Partition {
            sides: Dense::filled(lp.variables(), None),
            reduced_costs: Dense::zeros(lp.variables()),
        };
        let on_row_bound = self.margins.on_row_bound;
        for (variable, &value) in Variable::first(lp.structurals).zip(values) {
            let side = grade.side_of(value, lp.lower[variable], lp.upper[variable]);
            state.value[variable] = side.map_or(value, |side| state.bound(variable, side));
            let reduced_cost = lp.cost[variable] - lp.dot(variable, duals);
            partition.sides[variable] = side;
            partition.reduced_costs[variable] =
                if side == Some(Side::facing(-reduced_cost)) { reduced_cost } else { 0.0 };
        }
        // At the logical basis, the basic values are the activities.
        lp.add_activities(state.value.all()[..lp.structurals].iter().copied(), state.basic_value.all_mut());
        for (row, &dual) in Row::first(lp.rows).zip(duals) {
            let (variable, position) = (lp.logical(row), Position::new(row.get()));
            let value = state.basic_value[position];
            let is_reached =
                |side: &Side| side.outward() * (state.bound(variable, *side) - value) <= on_row_bound;
            let violated = Side::BOTH.into_iter().find(is_reached);
            partition.sides[variable] = if dual == 0.0 { violated } else { Some(Side::facing(-dual)) };
            partition.reduced_costs[variable] = dual;
        }
        for variable in state.variables().filter(|&variable| partition.sides[variable].is_some()) {
            let value = state.value_of(variable);
            state.set_bounds(variable, value, value);
            if !state.is_basic(variable) {
                state.rest(variable, Side::Lower);
            }
        }
        partition
    }

    fn push_values(&mut self, partition: &mut Partition) -> Result<(), Unfinished> {
        let mut breakpoints =
            Breakpoints::new(self.workspace.lp.rows + 1, self.margins.overshoot, self.workspace.settings.isa);
        let state = &self.workspace.state;
        // Those deepest inside go first, as they are the surest to belong in the basis.
        let depth = |&at: &Variable| match state.position[at] {
            Some(_) => f64::INFINITY,
            None => (state.value[at] - state.lower[at]).min(state.upper[at] - state.value[at]),
        };
        let mut interior =
            sorted_by(state.variables().filter(|&at| partition.sides[at].is_none()), |at| -depth(at));
        // At a vertex of the duals, those without a reduced cost fill the rest of a basis that needs no dual push.
        let unpriced = if let Passage::Shrunk(known) = self.passage { known } else { &[] };
        unpriced.iter().for_each(|&at| partition.reduced_costs[at] = 0.0);
        let offered = interior.iter().chain(unpriced.iter().filter(|&&at| partition.sides[at].is_some()));
        let candidates: Vec<_> =
            offered.take(MOST_CANDIDATES_PER_ROW * self.workspace.lp.rows).copied().collect();
        first_basis::seat(self.workspace, &candidates, self.monitor)?;
        interior.retain(|&variable| !self.workspace.state.is_basic(variable));
        // The shortest pushes go first: they are the likeliest to need no pivot, which keeps the basis sparse for longer.
        interior.reverse();
        let mut pace = PushRate::new(interior.len(), self.workspace);
        for (done, &variable) in interior.iter().enumerate() {
            self.admit(Face::Primal, interior.len() - done, &mut pace)?;
            self.monitor.statistics.crossover_pushes += 1;
            let (blocker, side) = self.push_value(variable, &mut breakpoints);
            partition.sides[blocker].get_or_insert(side);
        }
        Ok(())
    }

    /// Moves `variable` towards its nearest bound. Returns the variable that is stopped, and where.
    fn push_value(
        &mut self,
        variable: Variable,
        breakpoints: &mut Breakpoints<(Variable, Side)>,
    ) -> (Variable, Side) {
        let value = self.workspace.state.value[variable];
        self.workspace.state.rest_near(variable, value);
        let (distance, own_side) =
            (self.workspace.state.value[variable] - value, self.workspace.state.side(variable));
        self.workspace.tableau.compute_column(&self.workspace.lp, variable);
        breakpoints.start(1.0);
        let arrival = Breakpoint { target: (variable, own_side), slack: distance.abs(), rate: 1.0 };
        breakpoints.add(arrival, || f64::INFINITY);
        collect_along_column(breakpoints, distance.signum(), TieRule::LargestPivot, self.workspace);
        let Breakpoint { target: (blocker, side), slack, rate } = breakpoints.search().unwrap_or(arrival);

        let position = self.workspace.state.position[blocker].filter(|_| rate > self.margins.least_pivot);
        let step = if position.is_some() { distance.signum() * slack.max(0.0) / rate } else { distance };
        let Workspace { state, tableau, .. } = self.workspace;
        tableau.passes.add_multiple(-step, View::of(&tableau.column), &mut state.basic_value);
        let Some(position) = position else { return (variable, own_side) };
        self.monitor.statistics.count_iteration(Phase::PrimalTwo);
        first_basis::exchange_by_column(
            self.workspace,
            position,
            side,
            (variable, value + step),
            self.monitor,
        );
        (blocker, side)
    }
}
