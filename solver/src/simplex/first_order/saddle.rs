//! The form as a saddle-point problem, scaled for a first-order method.

use super::Approximation;
use crate::simplex::form::Form;
use crate::sparse::{Entry, Index, Lines, Row, Variable};

/// Passes of Ruiz's equilibration before Pock and Chambolle's scaling, which bounds the norm.
const EQUILIBRATION_PASSES: usize = 6;

/// Values and duals.
#[derive(Clone)]
pub struct Iterate {
    values: Vec<f64>,
    duals: Vec<f64>,
}

fn norm(values: impl Iterator<Item = f64>) -> f64 {
    values.map(|value| value * value).sum::<f64>().sqrt()
}

impl Iterate {
    /// The primal and the dual distance to `other`.
    pub fn distances(&self, other: &Self) -> (f64, f64) {
        let distance =
            |left: &[f64], right: &[f64]| norm(left.iter().zip(right).map(|(left, right)| left - right));
        (distance(&self.values, &other.values), distance(&self.duals, &other.duals))
    }

    /// Moves to the mirror image in `mirror`, then the share `pull` of the way to `anchor`.
    pub fn reflect(&mut self, mirror: &Self, anchor: &Self, pull: f64) {
        for (own, mirror, anchor) in [
            (&mut self.values, &mirror.values, &anchor.values),
            (&mut self.duals, &mirror.duals, &anchor.duals),
        ] {
            for ((own, mirror), anchor) in own.iter_mut().zip(mirror).zip(anchor) {
                *own = (1.0 - pull) * (2.0 * mirror - *own) + pull * anchor;
            }
        }
    }
}

/// The columns or the rows, in order of length. The processor can then predict where each inner
/// product ends, which on short lines is most of its cost.
struct Axis {
    lines: Lines,
    bounds: Vec<(f64, f64)>,
    /// The form's index of each line, and its scale factor.
    origins: Vec<(usize, f64)>,
    /// The line of each of the form's indices.
    places: Vec<usize>,
}

impl Axis {
    /// Empty lines, with room for `lengths` entries each.
    fn new(lengths: &[usize], scales: &[f64], crossing: usize) -> Self {
        let mut origins: Vec<_> = scales.iter().copied().enumerate().collect();
        origins.sort_by_key(|&(index, _)| lengths[index]);
        let (mut lines, mut places) = (Lines::default(), vec![0; origins.len()]);
        lines.reset(crossing, origins.iter().map(|&(index, _)| lengths[index]));
        origins.iter().enumerate().for_each(|(place, &(index, _))| places[index] = place);
        Self { lines, bounds: Vec::with_capacity(origins.len()), origins, places }
    }

    fn unscale(&self, values: &[f64]) -> Vec<f64> {
        self.places.iter().map(|&place| values[place] * self.origins[place].1).collect()
    }
}

#[inline]
fn project(value: f64, (lower, upper): (f64, f64)) -> f64 {
    let raised = if value > lower { value } else { lower };
    if raised < upper { raised } else { upper }
}

pub struct Saddle {
    columns: Axis,
    rows: Axis,
    cost: Vec<f64>,
    /// Twice the new values less the old.
    extrapolated: Vec<f64>,
    cost_norm: f64,
    bound_norm: f64,
}

impl Saddle {
    pub fn new(form: &Form) -> Self {
        let (row_scales, column_scales) = scales(form);
        let (mut row_lengths, mut column_lengths) = (vec![0; form.rows], Vec::new());
        for variable in Variable::first(form.structurals) {
            form.column(variable, 1.0).for_each(|(row, _)| row_lengths[row.get()] += 1);
            column_lengths.push(form.columns.length(variable.get()));
        }
        let mut rows = Axis::new(&row_lengths, &row_scales, form.structurals);
        let mut columns = Axis::new(&column_lengths, &column_scales, form.rows);
        let mut cost = Vec::with_capacity(form.structurals);
        for (place, &(column, scale)) in columns.origins.iter().enumerate() {
            let variable = Variable::new(column);
            for (row, value) in form.column(variable, scale) {
                let (value, row_place) = (value * row_scales[row.get()], rows.places[row.get()]);
                columns.lines.push(place, Entry::new(row_place, value));
                rows.lines.push(row_place, Entry::new(place, value));
            }
            columns.bounds.push((form.lower[variable] / scale, form.upper[variable] / scale));
            cost.push(form.cost[variable] * scale);
        }
        for &(row, scale) in &rows.origins {
            let logical = form.logical(Row::new(row));
            rows.bounds.push((form.lower[logical] * scale, form.upper[logical] * scale));
        }
        let size = |bound: f64| if bound.is_finite() { bound.abs() } else { 0.0 };
        let bound_norm = norm(rows.bounds.iter().map(|&(lower, upper)| size(lower).max(size(upper))));
        Self {
            extrapolated: vec![0.0; cost.len()],
            cost_norm: norm(cost.iter().copied()),
            bound_norm,
            columns,
            rows,
            cost,
        }
    }

    /// The point within the bounds that is nearest zero.
    pub fn origin(&self) -> Iterate {
        let values = self.columns.bounds.iter().map(|&bounds| project(0.0, bounds)).collect();
        Iterate { values, duals: vec![0.0; self.rows.bounds.len()] }
    }

    /// A first guess at the size of the duals over that of the values.
    pub fn natural_weight(&self) -> f64 {
        Some(self.cost_norm / self.bound_norm).filter(|weight| weight.is_normal()).unwrap_or(1.0)
    }

    /// A projected gradient step in the values, then one in the duals.
    pub fn step(&mut self, from: &Iterate, primal_step: f64, dual_step: f64, to: &mut Iterate) {
        for (column, (new, extrapolated)) in to.values.iter_mut().zip(&mut self.extrapolated).enumerate() {
            let reduced_cost = self.cost[column] - self.columns.lines.get(column).dot(&from.duals);
            *new = project(from.values[column] - primal_step * reduced_cost, self.columns.bounds[column]);
            *extrapolated = 2.0 * *new - from.values[column];
        }
        let reciprocal = dual_step.recip();
        for (row, new) in to.duals.iter_mut().enumerate() {
            let target = self.rows.lines.get(row).dot(&self.extrapolated) - from.duals[row] * reciprocal;
            *new = dual_step * (project(target, self.rows.bounds[row]) - target);
        }
    }

    /// The largest of the relative primal residual, dual residual and duality gap.
    pub fn error(&self, point: &Iterate) -> f64 {
        let pressed = |dual: f64, (lower, upper): (f64, f64)| if dual > 0.0 { lower } else { upper };
        let (mut primal_objective, mut dual_objective) = (0.0, 0.0);
        let primal_residual =
            norm(point.duals.iter().zip(&self.rows.bounds).enumerate().map(|(row, (&dual, &bounds))| {
                dual_objective += if dual == 0.0 { 0.0 } else { dual * pressed(dual, bounds) };
                let activity = self.rows.lines.get(row).dot(&point.values);
                activity - project(activity, bounds)
            }));
        let dual_residual =
            norm(self.cost.iter().zip(&self.columns.bounds).enumerate().map(|(column, (cost, &bounds))| {
                primal_objective += cost * point.values[column];
                let reduced_cost = cost - self.columns.lines.get(column).dot(&point.duals);
                let bound = pressed(reduced_cost, bounds);
                dual_objective += if bound.is_finite() { reduced_cost * bound } else { 0.0 };
                if bound.is_finite() { 0.0 } else { reduced_cost }
            }));
        let gap =
            (primal_objective - dual_objective).abs() / (1.0 + primal_objective.abs() + dual_objective.abs());
        let errors = [primal_residual / (1.0 + self.bound_norm), dual_residual / (1.0 + self.cost_norm), gap];
        errors.into_iter().map(|error| if error.is_nan() { f64::INFINITY } else { error }).fold(0.0, f64::max)
    }

    pub fn unscale(&self, point: &Iterate) -> Approximation {
        Approximation { values: self.columns.unscale(&point.values), duals: self.rows.unscale(&point.duals) }
    }
}

/// The factors of the rows and of the columns.
fn scales(form: &Form) -> (Vec<f64>, Vec<f64>) {
    let (mut rows, mut columns) = (vec![1.0; form.rows], vec![1.0; form.structurals]);
    let factor = |size: f64| if size > 0.0 { size.sqrt().recip() } else { 1.0 };
    for pass in 0..=EQUILIBRATION_PASSES {
        let combine =
            |total: f64, size: f64| if pass < EQUILIBRATION_PASSES { total.max(size) } else { total + size };
        let mut row_sizes = vec![0.0; rows.len()];
        for (column, scale) in columns.iter_mut().enumerate() {
            let mut column_size = 0.0;
            for (row, value) in form.column(Variable::new(column), *scale) {
                let (row, size) = (row.get(), value.abs() * rows[row.get()]);
                (row_sizes[row], column_size) = (combine(row_sizes[row], size), combine(column_size, size));
            }
            *scale *= factor(column_size);
        }
        rows.iter_mut().zip(row_sizes).for_each(|(scale, size)| *scale *= factor(size));
    }
    (rows, columns)
}
