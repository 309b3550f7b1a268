//! What a solver keeps from one solve for the next.

use std::borrow::Cow;
use std::fmt;

use crate::model::{Answer, Basis, BasisStatus, Handles, LinearProgram, Model, Options, Origins, Scaling};
use crate::simplex::{Engine, Role, Scales};
use crate::strategy::Strategist;

/// A basis, the rows and columns that it speaks of, and perhaps the engine that stands at it.
pub struct Memory {
    basis: Basis,
    handles: Handles,
    /// [`Role::Resume`] if the basis has proved a verdict, and so is likely to be near the next one.
    role: Role,
    engine: Option<Box<Kept>>,
}

/// An engine, with the options that it was made for.
pub struct Kept {
    engine: Engine,
    options: Options,
}

impl Memory {
    pub fn new(basis: Basis, model: &Model, role: Role, engine: Option<Box<Kept>>) -> Self {
        Self { basis, handles: model.handles().clone(), role, engine }
    }

    /// The basis for `model` as it now is, unless nothing of use is left of it.
    pub fn basis_for(&self, model: &Model) -> Option<Cow<'_, Basis>> {
        match model.handles().origins_in(&self.handles) {
            None => Some(Cow::Borrowed(&self.basis)),
            Some(origins) => carried_basis(&self.basis, &origins, model.program()).map(Cow::Owned),
        }
    }

    /// Solves `program`, which has the matrix of `model`, from here. `None` means that nothing of use
    /// is left of the basis.
    pub fn resume(
        self,
        model: &Model,
        program: &LinearProgram,
        strategist: &mut Strategist<'_, '_>,
    ) -> Option<(Answer, Box<Kept>)> {
        // Limits have no part in the engine.
        let options = Options { time_limit: None, iteration_limit: None, ..strategist.options.clone() };
        let kept = self.engine.filter(|kept| kept.options == options).map(|kept| kept.engine);
        let mut engine = match (model.handles().origins_in(&self.handles), kept) {
            (None, Some(mut engine)) => {
                engine.reload(program, options.scaling);
                engine
            }
            (None, None) => strategist.engine(program, Some(&self.basis), strategist.usual_run(self.role)),
            (Some(origins), kept) => {
                let basis = carried_basis(&self.basis, &origins, program)?;
                match kept.filter(|_| origins.is_mostly_old()) {
                    Some(engine) => {
                        let scales = match options.scaling {
                            Scaling::On => engine.scales().carried(program, &origins),
                            Scaling::Off => Scales::identity(program),
                        };
                        engine.rebuilt(program, &basis, &origins, scales)
                    }
                    None => strategist.engine(program, Some(&basis), strategist.usual_run(self.role)),
                }
            }
        };
        let answer = strategist.drive(&mut engine, options.algorithm, self.role);
        Some((answer, Box::new(Kept { engine, options })))
    }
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

/// A copy has the basis, and builds its own engine.
impl Clone for Memory {
    fn clone(&self) -> Self {
        Self { basis: self.basis.clone(), handles: self.handles.clone(), role: self.role, engine: None }
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Memory").field("basis", &self.basis).finish_non_exhaustive()
    }
}
