//! What a solver keeps from one solve for the next.

use std::borrow::Cow;
use std::fmt;

use crate::model::{Answer, Basis, BasisStatus, Handles, LinearProgram, Model, Options, Origins, Scaling};
use crate::precise::Sum;
use crate::simplex::{Role, Settings, Simplex};
use crate::strategy::Strategy;
use crate::threads::Threads;
use crate::transform::{ScaledLp, Scales};

/// A basis, the rows and columns that it speaks of, and perhaps the simplex method that stands at it.
pub struct WarmStart {
    basis: Basis,
    handles: Handles,
    /// [`Role::Resume`] if the basis has proved a verdict, and so is likely to be near the next one.
    role: Role,
    kept: Option<Box<Kept>>,
}

/// The simplex method, with the options that it was set up for and the pool that it uses.
pub struct Kept {
    simplex: Simplex,
    options: Options,
    threads: Threads,
}

impl Kept {
    pub fn response_to(&mut self, row_changes: &[f64]) -> Vec<f64> {
        self.simplex.response_to(row_changes)
    }

    pub fn move_to(&mut self, basis: &Basis) {
        self.simplex.move_to(basis);
    }

    /// Its factors, if they balance the matrix.
    pub fn balancing_scales(&self) -> Option<&Scales> {
        (self.options.scaling == Scaling::On).then_some(&self.simplex.workspace().lp.scales)
    }
}

impl WarmStart {
    pub fn new(basis: Basis, model: &Model, role: Role, kept: Option<Box<Kept>>) -> Self {
        Self { basis, handles: model.handles().clone(), role, kept }
    }

    /// The basis for `model` as it now is, unless nothing of use is left of it.
    pub fn basis_for(&self, model: &Model) -> Option<Cow<'_, Basis>> {
        match model.handles().origins_in(&self.handles) {
            None => Some(Cow::Borrowed(&self.basis)),
            Some(origins) => carried_basis(&self.basis, &origins, model.program()).map(Cow::Owned),
        }
    }

    /// Whether the basis has proved a verdict, and the revised method has nothing set up for it.
    pub fn is_bare_verdict(&self) -> bool {
        self.role == Role::Resume && self.kept.is_none()
    }

    /// Solves `program`, which has the matrix of `model`, from here.
    pub fn resume(
        self,
        model: &Model,
        program: &LinearProgram,
        strategy: &mut Strategy<'_, '_>,
    ) -> (Answer, Box<Kept>) {
        // Limits are the monitor's concern.
        let options = Options { time_limit: None, iteration_limit: None, ..strategy.options.clone() };
        let has_same_entries = self.handles.edition == model.handles().edition;
        let kept = self.kept.filter(|kept| has_same_entries && kept.options == options).map(|kept| {
            strategy.threads = kept.threads;
            kept.simplex
        });
        let fresh = |basis: Option<&Basis>| {
            let lp = ScaledLp::new(program, Scales::of(program, options.scaling, &strategy.threads));
            strategy.simplex(lp, basis, Settings::for_warm_starts(&options))
        };
        let mut simplex = match (model.handles().origins_in(&self.handles), kept) {
            (None, Some(mut simplex)) => {
                simplex.reload(program, options.scaling);
                simplex
            }
            (None, None) => fresh(Some(&self.basis)),
            (Some(origins), kept) => match (carried_basis(&self.basis, &origins, program), kept) {
                (Some(basis), Some(old)) if origins.is_mostly_old() => {
                    let scales = match options.scaling {
                        Scaling::On => old.workspace().lp.scales.carried(program, &origins),
                        Scaling::Off => Scales::identity(program),
                    };
                    let mut simplex = old.rebuilt(ScaledLp::new(program, scales), &basis, &origins);
                    simplex.workspace_mut().use_threads(&strategy.threads);
                    simplex
                }
                (basis, _) => fresh(basis.as_ref()),
            },
        };
        let mut answer = strategy.drive(&mut simplex, options.algorithm, self.role);
        sharpen_values(&mut answer, program, &mut simplex);
        (answer, Box::new(Kept { simplex, options, threads: strategy.threads.clone() }))
    }
}

/// Corrects the basic values by the rows' residuals, in double-double precision. With the factors at hand that costs a
/// small part of a refinement, which the noise of updated factors would otherwise often call for.
fn sharpen_values(Answer { values, basis, .. }: &mut Answer, program: &LinearProgram, simplex: &mut Simplex) {
    let activities = program.row_sums(&values.clone().into());
    let shortfall = |(row, activity): (usize, &Sum)| match basis.rows[row] {
        BasisStatus::Basic => 0.0,
        BasisStatus::Lower => -activity.less(program.row_lower[row]),
        BasisStatus::Upper => -activity.less(program.row_upper[row]),
        BasisStatus::Free => -activity.value(),
    };
    let changes = simplex.response_to(&activities.iter().enumerate().map(shortfall).collect::<Vec<_>>());
    values.iter_mut().zip(changes).for_each(|(value, change)| *value += change);
}

/// `old` for the rows and columns that remain. A new row is basic, and a new column as near zero as it can be.
fn carried_basis(old: &Basis, origins: &Origins, program: &LinearProgram) -> Option<Basis> {
    let column_status = |(column, origin): (usize, &Option<usize>)| match origin {
        Some(origin) => old.columns[*origin],
        None if program.column_upper[column].abs() < program.column_lower[column].abs() => BasisStatus::Upper,
        None => BasisStatus::Lower,
    };
    let columns: Vec<_> = origins.columns.iter().enumerate().map(column_status).collect();
    let rows = origins.rows.iter().map(|origin| origin.map_or(BasisStatus::Basic, |origin| old.rows[origin]));
    columns.contains(&BasisStatus::Basic).then(|| Basis { columns, rows: rows.collect() })
}

/// A copy has the basis, and sets up the rest for itself.
impl Clone for WarmStart {
    fn clone(&self) -> Self {
        Self { basis: self.basis.clone(), handles: self.handles.clone(), role: self.role, kept: None }
    }
}

impl fmt::Debug for WarmStart {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("WarmStart").field("basis", &self.basis).finish_non_exhaustive()
    }
}
