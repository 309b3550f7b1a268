//! The class behind `etalu.Model`.

use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use etalu::io::{self, ModelFormat, Report, Warning};
use etalu::{Certificate, Range, Sense, Solver};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::arrays::{self, Bounds, Codes, Frame, Numbers};
use crate::files::Source;
use crate::listener::Listener;
use crate::session::{Session, Settings, options, range};
use crate::solution::Solution;
use crate::value_error;

type Array<'py, T = f64> = Bound<'py, PyArray1<T>>;
type Places<'py> = PyReadonlyArray1<'py, isize>;
type Statuses<'py> = PyReadonlyArray1<'py, i8>;
type Audience = Option<Py<PyAny>>;

/// Whether it holds, the objective, the first flaw, and the whole report.
type Verdict = (bool, Option<f64>, Option<String>, String);

/// The members as a model, the places of its rows and its columns, the members as text, and whether it is irreducible.
type Conflict = (Model, Vec<usize>, Vec<usize>, Vec<String>, bool);

#[pyclass(frozen, module = "etalu._native")]
pub struct Model(Mutex<Session>);

impl From<etalu::Model> for Model {
    fn from(model: etalu::Model) -> Self {
        Self(Mutex::new(Session::new(model)))
    }
}

impl Model {
    /// It never waits: the holder may be a solve whose callback has come here.
    fn session(&self) -> PyResult<MutexGuard<'_, Session>> {
        match self.0.try_lock() {
            Ok(session) => Ok(session),
            Err(TryLockError::Poisoned(session)) => Ok(session.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "the model is in use by a solve that has not ended; give each thread a copy",
            )),
        }
    }

    fn check(&self, py: Python<'_>, certificate: &Certificate, settings: Settings) -> PyResult<Verdict> {
        let (session, options) = (self.session()?, options(settings)?);
        let model = session.model();
        let found = py.detach(|| model.verify(certificate, &options)).map_err(value_error)?;
        let flaw = found.flaw().map(|flaw| flaw.describe(model));
        Ok((found.holds(), found.objective(), flaw, found.describe(model)))
    }
}

/// Runs `task` on the session's solver, with these `settings` and without the GIL.
fn run<T: Send>(
    py: Python<'_>,
    session: &mut Session,
    (settings, audience): (Settings, Audience),
    task: impl FnOnce(&mut Solver, &mut Listener) -> T + Send,
) -> PyResult<T> {
    let (solver, mut listener) = (session.solver(), Listener::new(audience));
    *solver.options_mut() = options(settings)?;
    let outcome = py.detach(|| task(solver, &mut listener));
    listener.finish().map(|()| outcome)
}

fn sense(is_maximized: bool) -> Sense {
    if is_maximized { Sense::Maximize } else { Sense::Minimize }
}

fn texts(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

fn handles<Handle>(places: &Places<'_>, at: impl Fn(isize) -> PyResult<Handle>) -> PyResult<Vec<Handle>> {
    places.as_array().iter().map(|&place| at(place)).collect()
}

/// The places in `all` of `some`, which are in the same order.
fn places_of<Handle: PartialEq>(some: impl Iterator<Item = Handle>, all: &[Handle]) -> Vec<usize> {
    let mut some = some.peekable();
    (0..all.len()).filter(|&place| some.next_if_eq(&all[place]).is_some()).collect()
}

#[pymethods]
impl Model {
    #[new]
    fn new(
        is_maximized: bool,
        costs: Numbers<'_>,
        matrix: &Bound<'_, PyAny>,
        columns: Bounds<'_>,
        rows: Bounds<'_>,
        height: usize,
    ) -> PyResult<Self> {
        let (columns, rows) = (arrays::sides(&columns, costs.len()?)?, arrays::sides(&rows, height)?);
        let frame = Frame { sense: sense(is_maximized), costs: costs.as_slice()?.to_vec(), columns, rows };
        frame.with_matrix(matrix).map(Self::from)
    }

    #[staticmethod]
    fn read(file: Bound<'_, PyAny>, name: &str, is_exact: bool) -> PyResult<(Self, Vec<String>)> {
        let read = Source::read_with(file, |source| match is_exact {
            true => io::read_exact_model_from(source, name),
            false => io::read_model_from(source, name),
        })?;
        Ok((read.model.into(), texts(&read.warnings)))
    }

    fn write(&self, py: Python<'_>, is_lp: bool) -> PyResult<(Vec<u8>, Vec<String>)> {
        let (session, mut bytes) = (self.session()?, Vec::new());
        let (model, format) = (session.model(), if is_lp { ModelFormat::Lp } else { ModelFormat::Mps });
        let warnings = py.detach(|| io::write_model(model, format, &mut bytes)).map_err(value_error)?;
        Ok((bytes, texts(&warnings)))
    }

    fn read_basis<'py>(&self, file: Bound<'py, PyAny>, name: &str) -> PyResult<Codes<'py>> {
        let (py, session) = (file.py(), self.session()?);
        let model = session.model();
        Ok(arrays::codes(py, &Source::read_with(file, |source| io::read_basis_from(source, name, model))?))
    }

    fn write_basis(&self, columns: Statuses<'_>, rows: Statuses<'_>) -> PyResult<Vec<u8>> {
        let (basis, mut bytes) = (arrays::basis(&columns, &rows)?, Vec::new());
        io::write_basis(self.session()?.model(), &basis, &mut bytes).map_err(value_error).map(|()| bytes)
    }

    fn write_solution(&self, format: &str) -> PyResult<Vec<u8>> {
        let (session, mut bytes) = (self.session()?, Vec::new());
        let solution = session.last_solution()?;
        let report = Report::new(session.model(), &solution);
        let written = match format {
            "sol" => report.write_sol(&mut bytes).map(drop),
            "csv" => report.write_csv(&mut bytes),
            _ => report.write_solution(&mut bytes),
        };
        written.map_err(value_error).map(|()| bytes)
    }

    /// It has the basis too.
    fn copy(&self) -> PyResult<Self> {
        let mut session = self.session()?;
        let mut copy = Session::new(etalu::Model::new(Sense::Minimize));
        copy.solver().clone_from(session.solver());
        copy.renumber();
        Ok(Self(Mutex::new(copy)))
    }

    /// The rows and the columns.
    fn size(&self) -> PyResult<(usize, usize)> {
        self.session().map(|session| (session.rows.len(), session.columns.len()))
    }

    fn nonzero_count(&self) -> PyResult<usize> {
        Ok(self.session()?.model().nonzero_count())
    }

    #[getter]
    fn name(&self) -> PyResult<String> {
        Ok(self.session()?.model().name().to_owned())
    }

    #[setter]
    fn set_name(&self, name: String) -> PyResult<()> {
        self.session().map(|mut session| session.solver().model_mut().set_name(name))
    }

    #[getter]
    fn is_maximized(&self) -> PyResult<bool> {
        Ok(self.session()?.model().sense() == Sense::Maximize)
    }

    #[setter]
    fn set_is_maximized(&self, is_maximized: bool) -> PyResult<()> {
        self.session().map(|mut session| session.model_mut().set_sense(sense(is_maximized)))
    }

    #[getter]
    fn constant(&self) -> PyResult<f64> {
        Ok(self.session()?.model().constant())
    }

    #[setter]
    fn set_constant(&self, constant: f64) -> PyResult<()> {
        self.session()?.model_mut().set_constant(constant).map_err(value_error)
    }

    #[getter]
    fn decimals(&self) -> PyResult<String> {
        Ok(self.session()?.model().decimals().to_string())
    }

    #[setter]
    fn set_decimals(&self, text: &str) -> PyResult<()> {
        let decimals = text.parse().map_err(value_error)?;
        self.session().map(|mut session| session.model_mut().set_decimals(decimals))
    }

    fn column_names(&self) -> PyResult<Vec<String>> {
        Ok(self.session()?.model().column_names().map(str::to_owned).collect())
    }

    fn row_names(&self) -> PyResult<Vec<String>> {
        Ok(self.session()?.model().row_names().map(str::to_owned).collect())
    }

    fn set_column_names(&self, names: Vec<String>) -> PyResult<()> {
        self.session()?.solver().model_mut().set_column_names(names).map_err(value_error)
    }

    fn set_row_names(&self, names: Vec<String>) -> PyResult<()> {
        self.session()?.solver().model_mut().set_row_names(names).map_err(value_error)
    }

    fn costs<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let session = self.session()?;
        Ok(PyArray1::from_iter(py, session.columns.iter().flat_map(|&column| session.model().cost(column))))
    }

    /// The lower and the upper one of each in turn.
    fn column_bounds<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let session = self.session()?;
        let bounds = session.columns.iter().flat_map(|&column| session.model().column_bounds(column));
        Ok(PyArray1::from_iter(py, bounds.flat_map(|bounds| [*bounds.start(), *bounds.end()])))
    }

    fn row_bounds<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let session = self.session()?;
        let bounds = session.rows.iter().flat_map(|&row| session.model().row_bounds(row));
        Ok(PyArray1::from_iter(py, bounds.flat_map(|bounds| [*bounds.start(), *bounds.end()])))
    }

    /// By column: the starts, the rows and the entries. A model's indices fit in 31 bits.
    fn matrix<'py>(&self, py: Python<'py>) -> PyResult<(Array<'py, i32>, Array<'py, i32>, Array<'py>)> {
        let session = self.session()?;
        let matrix = session.model().matrix();
        Ok((
            PyArray1::from_iter(py, matrix.proper_indptr().iter().map(|&start| start as i32)),
            PyArray1::from_iter(py, matrix.indices().iter().map(|&row| row as i32)),
            PyArray1::from_slice(py, matrix.data()),
        ))
    }

    fn add_column(
        &self,
        name: &str,
        cost: f64,
        bounds: (f64, f64),
        entries: Vec<(isize, f64)>,
    ) -> PyResult<()> {
        let mut session = self.session()?;
        let entries = entries.into_iter().map(|(row, entry)| Ok((session.row(row)?, entry)));
        let entries = entries.collect::<PyResult<Vec<_>>>()?;
        let column = session.model_mut().add_column_with(name, cost, range(bounds), entries);
        column.map(|column| session.columns.push(column)).map_err(value_error)
    }

    fn add_row(&self, name: &str, bounds: (f64, f64), terms: Vec<(isize, f64)>) -> PyResult<()> {
        let mut session = self.session()?;
        let terms = terms.into_iter().map(|(column, entry)| Ok((session.column(column)?, entry)));
        let terms = terms.collect::<PyResult<Vec<_>>>()?;
        let row = session.model_mut().add_row(name, range(bounds), terms);
        row.map(|row| session.rows.push(row)).map_err(value_error)
    }

    fn remove_columns(&self, places: Places<'_>) -> PyResult<()> {
        let mut session = self.session()?;
        let columns = handles(&places, |place| session.column(place))?;
        session.model_mut().remove_columns(columns).map_err(value_error).map(|()| session.renumber())
    }

    fn remove_rows(&self, places: Places<'_>) -> PyResult<()> {
        let mut session = self.session()?;
        let rows = handles(&places, |place| session.row(place))?;
        session.model_mut().remove_rows(rows).map_err(value_error).map(|()| session.renumber())
    }

    fn set_coefficient(&self, row: isize, column: isize, value: f64) -> PyResult<()> {
        let mut session = self.session()?;
        let (row, column) = (session.row(row)?, session.column(column)?);
        session.model_mut().set_coefficient(row, column, value).map_err(value_error)
    }

    fn set_cost(&self, place: isize, cost: f64) -> PyResult<()> {
        let mut session = self.session()?;
        let column = session.column(place)?;
        session.model_mut().set_cost(column, cost).map_err(value_error)
    }

    fn set_column_bound(&self, place: isize, lower: f64, upper: f64) -> PyResult<()> {
        let mut session = self.session()?;
        let column = session.column(place)?;
        session.model_mut().set_column_bounds(column, lower..=upper).map_err(value_error)
    }

    fn set_row_bound(&self, place: isize, lower: f64, upper: f64) -> PyResult<()> {
        let mut session = self.session()?;
        let row = session.row(place)?;
        session.model_mut().set_row_bounds(row, lower..=upper).map_err(value_error)
    }

    fn set_costs(&self, places: Places<'_>, costs: Numbers<'_>) -> PyResult<()> {
        let mut session = self.session()?;
        let changes = handles(&places, |place| session.column(place))?.into_iter().zip(costs.to_vec()?);
        session.change_all(changes, etalu::Model::cost, etalu::Model::set_cost)
    }

    fn set_column_bounds(&self, places: Places<'_>, bounds: Bounds<'_>) -> PyResult<()> {
        let (mut session, bounds) = (self.session()?, arrays::pairs(&bounds, places.len()?)?.map(range));
        let changes = handles(&places, |place| session.column(place))?.into_iter().zip(bounds);
        session.change_all(changes, etalu::Model::column_bounds, etalu::Model::set_column_bounds)
    }

    fn set_row_bounds(&self, places: Places<'_>, bounds: Bounds<'_>) -> PyResult<()> {
        let (mut session, bounds) = (self.session()?, arrays::pairs(&bounds, places.len()?)?.map(range));
        let changes = handles(&places, |place| session.row(place))?.into_iter().zip(bounds);
        session.change_all(changes, etalu::Model::row_bounds, etalu::Model::set_row_bounds)
    }

    fn set_basis(&self, columns: Statuses<'_>, rows: Statuses<'_>) -> PyResult<()> {
        self.session()?.solver().set_basis(arrays::basis(&columns, &rows)?).map_err(value_error)
    }

    fn forget_basis(&self) -> PyResult<()> {
        self.session().map(|mut session| session.solver().forget_basis())
    }

    fn basis<'py>(&self, py: Python<'py>) -> PyResult<Option<Codes<'py>>> {
        Ok(self.session()?.solver().basis().map(|basis| arrays::codes(py, &basis)))
    }

    fn solve(&self, py: Python<'_>, settings: Settings, audience: Audience) -> PyResult<Solution> {
        let mut session = self.session()?;
        let solution = Arc::new(run(py, &mut session, (settings, audience), |solver, listener| {
            solver.solve_with(|event| listener.hear(event))
        })?);
        session.solution = Some(Arc::clone(&solution));
        Ok(Solution::new(solution, session.model()))
    }

    /// For the costs and for the right-hand sides, the value and both ends of each in turn.
    fn ranging<'py>(&self, py: Python<'py>, settings: Settings) -> PyResult<(Array<'py>, Array<'py>)> {
        let mut session = self.session()?;
        let solution = session.last_solution()?;
        let ranging = run(py, &mut session, (settings, None), |solver, listener| {
            solver.ranging_with(&solution, |event| listener.hear(event))
        })?;
        let flat = |ranges: &[Range]| {
            PyArray1::from_iter(py, ranges.iter().flat_map(|range| [range.value, range.lower, range.upper]))
        };
        ranging.map(|ranging| (flat(ranging.costs()), flat(ranging.right_hand_sides()))).map_err(value_error)
    }

    fn conflict(&self, py: Python<'_>, settings: Settings) -> PyResult<Conflict> {
        let mut session = self.session()?;
        let solution = session.last_solution()?;
        let conflict = run(py, &mut session, (settings, None), |solver, listener| {
            solver.conflict_with(&solution, |event| listener.hear(event))
        })?
        .map_err(value_error)?;
        let members = conflict.model();
        Ok((
            members.clone().into(),
            places_of(members.rows(), &session.rows),
            places_of(members.columns(), &session.columns),
            conflict.inequalities().collect(),
            conflict.is_irreducible(),
        ))
    }

    fn verify_solution(&self, py: Python<'_>, solution: &Solution, settings: Settings) -> PyResult<Verdict> {
        let values = || Certificate::feasible(solution.solution.values().to_vec());
        self.check(py, &solution.solution.certificate().unwrap_or_else(values), settings)
    }

    fn verify_file(&self, file: Bound<'_, PyAny>, name: &str, settings: Settings) -> PyResult<Verdict> {
        let (py, session) = (file.py(), self.session()?);
        let model = session.model();
        let read = Source::read_with(file, |source| io::read_solution_from(source, name, model))?;
        drop(session);
        self.check(py, &read.certificate, settings)
    }

    /// The `evidence` is what the `claim`, a status, calls for: duals, a Farkas vector or a ray.
    fn verify_numbers(
        &self,
        claim: &str,
        values: Numbers<'_>,
        evidence: Numbers<'_>,
        settings: Settings,
    ) -> PyResult<Verdict> {
        let (py, values, evidence) = (values.py(), values.to_vec()?, evidence.to_vec()?);
        let certificate = match claim {
            "optimal" => Certificate::optimal(values, evidence),
            "infeasible" => Certificate::infeasible(evidence),
            "unbounded" => Certificate::unbounded(values, evidence),
            _ => Certificate::feasible(values),
        };
        self.check(py, &certificate, settings)
    }
}
