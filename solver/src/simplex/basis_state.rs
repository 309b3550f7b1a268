//! The basis, the point that it defines, and the bounds and costs in force.

use std::ops::Range;

use super::settings::Settings;
use crate::model::{Basis, BasisStatus, Side};
use crate::simd::WrongSigns;
use crate::sparse::{BLOCK, BitSet, Dense, Index, Position, Row, Variable, scramble, set_bits};
use crate::transform::ScaledLp;

/// A basic solution of a [`ScaledLp`] whose costs and bounds may be perturbed, shifted, or replaced
/// for a phase 1.
#[derive(Clone)]
pub struct BasisState {
    pub cost: Dense<Variable, f64>,
    pub lower: Dense<Variable, f64>,
    pub upper: Dense<Variable, f64>,
    /// Zero for a basic variable. In the primal simplex a nonbasic one may be slightly off its bound.
    pub value: Dense<Variable, f64>,
    /// Kept up to date only for the variables that can move.
    pub reduced_cost: Dense<Variable, f64>,
    /// The nonbasic variables with room above them.
    pub can_rise: BitSet<Variable>,
    /// The nonbasic variables with room below them.
    pub can_fall: BitSet<Variable>,
    pub position: Dense<Variable, Option<Position>>,
    pub basic: Dense<Position, Variable>,
    /// The basic variables' values and bounds lie by position, where the kernels scan them.
    pub basic_value: Dense<Position, f64>,
    pub basic_lower: Dense<Position, f64>,
    pub basic_upper: Dense<Position, f64>,
}

impl BasisState {
    /// The basis of all logical variables, with each column at its bound nearest zero.
    pub fn logical(lp: &ScaledLp) -> Self {
        let variables = lp.variables();
        let mut state = Self {
            cost: lp.cost.clone(),
            lower: lp.lower.clone(),
            upper: lp.upper.clone(),
            value: Dense::zeros(variables),
            reduced_cost: Dense::zeros(variables),
            can_rise: BitSet::new(variables),
            can_fall: BitSet::new(variables),
            position: Dense::filled(variables, None),
            basic: Dense::filled(lp.rows, Variable::default()),
            basic_value: Dense::zeros(lp.rows),
            basic_lower: Dense::zeros(lp.rows),
            basic_upper: Dense::zeros(lp.rows),
        };
        state.seat_logicals(lp);
        state
    }

    /// Goes back to the [`logical`](Self::logical) state, in place.
    pub fn reset(&mut self, lp: &ScaledLp) {
        for (own, given) in
            [(&mut self.cost, &lp.cost), (&mut self.lower, &lp.lower), (&mut self.upper, &lp.upper)]
        {
            own.all_mut().copy_from_slice(given.all());
        }
        self.reduced_cost.all_mut().fill(0.0);
        self.basic_value.all_mut().fill(0.0);
        self.position.all_mut().fill(None);
        self.seat_logicals(lp);
    }

    fn seat_logicals(&mut self, lp: &ScaledLp) {
        Variable::first(lp.structurals).for_each(|variable| self.rest_near(variable, 0.0));
        Row::first(lp.rows).for_each(|row| self.seat(lp.logical(row), Position::new(row.get())));
    }

    /// The state at `basis`. Surplus basic variables are made nonbasic, and logical ones make up
    /// a shortfall.
    pub fn from_basis(lp: &ScaledLp, basis: &Basis) -> Self {
        let mut state = Self::logical(lp);
        state.position.all_mut().fill(None);
        let mut vacant = Position::first(lp.rows);
        for (variable, status) in Variable::first(lp.variables()).zip(basis.columns.iter().chain(&basis.rows))
        {
            match status {
                BasisStatus::Basic => match vacant.next() {
                    Some(position) => state.seat(variable, position),
                    None => state.rest_near(variable, 0.0),
                },
                BasisStatus::Upper => state.rest(variable, Side::Upper),
                BasisStatus::Lower | BasisStatus::Free => state.rest(variable, Side::Lower),
            }
        }
        for variable in Row::first(lp.rows).map(|row| lp.logical(row)) {
            if !state.is_basic(variable)
                && let Some(position) = vacant.next()
            {
                state.seat(variable, position);
            }
        }
        state
    }

    pub fn to_basis(&self, lp: &ScaledLp) -> Basis {
        let mut columns = vec![BasisStatus::Lower; lp.variables()];
        // A fixed variable is at the bound that its reduced cost presses it against.
        for (variable, _) in self.variables().zip(self.reduced_cost.all()).filter(|&(_, &cost)| cost < 0.0) {
            if !self.can_move(variable) {
                columns[variable.get()] = BasisStatus::Upper;
            }
        }
        for variable in self.can_fall.iter() {
            let is_free = self.can_rise.contains(variable);
            columns[variable.get()] = if is_free { BasisStatus::Free } else { BasisStatus::Upper };
        }
        self.basic.all().iter().for_each(|variable| columns[variable.get()] = BasisStatus::Basic);
        let rows = columns.split_off(lp.structurals);
        Basis { columns, rows }
    }

    /// A hash of which variables are nonbasic, and at which bounds.
    pub fn hash(&self) -> u64 {
        self.can_rise.words().iter().chain(self.can_fall.words()).fold(0, |hash, word| scramble(hash ^ word))
    }

    /// Whether the basis is all logical variables.
    pub fn is_logical(&self, lp: &ScaledLp) -> bool {
        self.basic.all().iter().all(|basic| basic.get() >= lp.structurals)
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.position.all().len()).map(Variable::new)
    }

    pub fn positions(&self) -> impl Iterator<Item = Position> + use<> {
        (0..self.basic.all().len()).map(Position::new)
    }

    #[inline]
    pub fn is_basic(&self, variable: Variable) -> bool {
        self.position[variable].is_some()
    }

    /// Whether a variable is nonbasic and not fixed.
    #[inline]
    pub fn can_move(&self, variable: Variable) -> bool {
        self.can_rise.contains(variable) | self.can_fall.contains(variable)
    }

    /// The distance between a variable's bounds.
    #[inline]
    pub fn range(&self, variable: Variable) -> f64 {
        self.upper[variable] - self.lower[variable]
    }

    #[inline]
    pub fn bound(&self, variable: Variable, side: Side) -> f64 {
        match side {
            Side::Lower => self.lower[variable],
            Side::Upper => self.upper[variable],
        }
    }

    /// The bound at which a nonbasic variable rests; the lower one if it is fixed or free.
    #[inline]
    pub fn side(&self, variable: Variable) -> Side {
        if self.can_fall.contains(variable) && !self.can_rise.contains(variable) {
            Side::Upper
        } else {
            Side::Lower
        }
    }

    /// The value of any variable.
    pub fn value_of(&self, variable: Variable) -> f64 {
        self.position[variable].map_or(self.value[variable], |position| self.basic_value[position])
    }

    /// Puts a nonbasic variable on a bound: `side` if that is finite, else the other, else zero.
    #[inline]
    pub fn rest(&mut self, variable: Variable, side: Side) {
        let side = [side, side.opposite()].into_iter().find(|&side| self.bound(variable, side).is_finite());
        let has_room = self.lower[variable] < self.upper[variable];
        self.value[variable] = side.map_or(0.0, |side| self.bound(variable, side));
        self.can_rise.set(variable, has_room && side != Some(Side::Upper));
        self.can_fall.set(variable, has_room && side != Some(Side::Lower));
    }

    /// Puts a nonbasic variable on the bound nearest `value`.
    #[inline]
    pub fn rest_near(&mut self, variable: Variable, value: f64) {
        let upper_is_nearer = (self.upper[variable] - value).abs() < (value - self.lower[variable]).abs();
        self.rest(variable, if upper_is_nearer { Side::Upper } else { Side::Lower });
    }

    /// Makes `entering` basic at `position` with `value`. The variable that was there goes to `side`.
    pub fn exchange(&mut self, position: Position, side: Side, entering: Variable, value: f64) {
        let leaving = self.basic[position];
        self.position[leaving] = None;
        self.rest(leaving, side);
        self.seat(entering, position);
        self.basic_value[position] = value;
    }

    /// Makes a variable basic at `position`, whose former holder is the caller's concern.
    pub fn seat(&mut self, variable: Variable, position: Position) {
        self.position[variable] = Some(position);
        self.basic[position] = variable;
        (self.value[variable], self.reduced_cost[variable]) = (0.0, 0.0);
        self.can_rise.set(variable, false);
        self.can_fall.set(variable, false);
        self.set_bounds(variable, self.lower[variable], self.upper[variable]);
    }

    /// Changes a variable's bounds and leaves its value.
    #[inline]
    pub fn set_bounds(&mut self, variable: Variable, lower: f64, upper: f64) {
        (self.lower[variable], self.upper[variable]) = (lower, upper);
        if let Some(position) = self.position[variable] {
            (self.basic_lower[position], self.basic_upper[position]) = (lower, upper);
        }
    }

    /// Gives every variable new bounds for its old ones, and puts each nonbasic one on the side where it was.
    pub fn replace_bounds(&mut self, bounds: impl Fn(Variable, (f64, f64)) -> (f64, f64)) {
        for variable in self.variables() {
            let (lower, upper) = bounds(variable, (self.lower[variable], self.upper[variable]));
            self.set_bounds(variable, lower, upper);
            if !self.is_basic(variable) {
                self.rest(variable, self.side(variable));
            }
        }
    }

    /// Puts the nonbasic variables that have strayed back on their bounds.
    pub fn return_to_bounds(&mut self) {
        for variable in self.variables() {
            let side = self.side(variable);
            if self.value[variable] != self.bound(variable, side) && !self.is_basic(variable) {
                self.rest(variable, side);
            }
        }
    }

    /// Changes a nonbasic variable's cost, and its reduced cost with it.
    #[inline]
    pub fn shift_cost(&mut self, variable: Variable, shift: f64) {
        self.cost[variable] += shift;
        self.reduced_cost[variable] += shift;
    }

    /// How far a basic variable lies outside its bounds; negative if inside.
    #[inline]
    pub fn primal_violation(&self, position: Position) -> f64 {
        let value = self.basic_value[position];
        (self.basic_lower[position] - value).max(value - self.basic_upper[position])
    }

    /// The bound that a basic variable violates, if it violates one.
    #[inline]
    pub fn violated_side(&self, position: Position) -> Side {
        Side::facing(self.basic_value[position] - self.basic_upper[position])
    }

    /// The rate at which moving a variable would lower the objective.
    #[inline]
    pub fn dual_violation(&self, variable: Variable) -> f64 {
        let reduced_cost = self.reduced_cost[variable];
        let movers = if reduced_cost < 0.0 { &self.can_rise } else { &self.can_fall };
        if movers.contains(variable) { reduced_cost.abs() } else { 0.0 }
    }

    /// The blocks that the variables lie in.
    pub fn blocks(&self) -> Range<usize> {
        0..self.can_rise.words().len()
    }

    /// The variables of a `block` that are dual infeasible beyond the tolerance.
    #[inline]
    pub fn dual_violators_in(
        &self,
        block: usize,
        settings: &Settings,
    ) -> impl Iterator<Item = Variable> + use<> {
        let word = settings.isa.run(WrongSigns {
            reduced_costs: &self.reduced_cost.all().as_chunks().0[block],
            can_rise: self.can_rise.words()[block],
            can_fall: self.can_fall.words()[block],
            tolerance: settings.dual_tolerance,
        });
        set_bits(word).map(move |bit| Variable::new(block * BLOCK + bit))
    }

    /// Those of all blocks.
    pub fn dual_violators(&self, settings: &Settings) -> impl Iterator<Item = Variable> {
        self.blocks().flat_map(|block| self.dual_violators_in(block, settings))
    }

    /// The sum of the bound violations above `tolerance`.
    pub fn primal_infeasibility(&self, tolerance: f64) -> f64 {
        sum_above(self.positions().map(|position| self.primal_violation(position)), tolerance)
    }

    /// The sum of the dual violations above `tolerance`.
    pub fn dual_infeasibility(&self, tolerance: f64) -> f64 {
        sum_above(self.variables().map(|variable| self.dual_violation(variable)), tolerance)
    }
}

fn sum_above(violations: impl Iterator<Item = f64>, tolerance: f64) -> f64 {
    violations.filter(|&violation| violation > tolerance).fold(0.0, |sum, violation| sum + violation)
}
