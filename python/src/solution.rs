//! The outcome of a solve. Nothing is converted until it is asked for.

use std::sync::Arc;

use etalu::Fraction;
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict};

use crate::arrays::{self, Codes};

type Array<'py> = Bound<'py, PyArray1<f64>>;

/// The objective, the values, the duals, the Farkas vector and the ray, each fraction as text.
type Fractions = (Option<String>, Vec<String>, Option<Vec<String>>, Option<Vec<String>>, Option<Vec<String>>);

#[pyclass(frozen, module = "etalu._native")]
pub struct Solution {
    pub solution: Arc<etalu::Solution>,
    /// The flaw behind a numerical failure, or the violation that was tolerated, with the model's names.
    #[pyo3(get)]
    remark: Option<String>,
}

impl Solution {
    pub fn new(solution: Arc<etalu::Solution>, model: &etalu::Model) -> Self {
        let failure = solution.flaw().map(|flaw| format!("{}: {}", flaw.describe(model), flaw.advice()));
        let tolerated = solution.tolerated_violation();
        let tolerated =
            tolerated.map(|flaw| format!("{}, which is within the tolerance", flaw.describe(model)));
        Self {
            remark: failure.filter(|_| solution.status() == etalu::Status::NumericalFailure).or(tolerated),
            solution,
        }
    }
}

#[pymethods]
impl Solution {
    /// The status, the objective, the pivots and the seconds.
    fn summary(&self) -> (String, Option<f64>, u64, f64) {
        let solution = &self.solution;
        let iterations = solution.statistics().iterations;
        (solution.status().to_string(), solution.objective(), iterations, solution.time().as_secs_f64())
    }

    /// Whether the simplex method has needed no other, which is far quicker to ask than all the statistics.
    #[getter]
    fn is_simplex(&self) -> bool {
        self.solution.statistics().method == etalu::Winner::Simplex
    }

    fn values<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_slice(py, self.solution.values())
    }

    fn reduced_costs<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_slice(py, self.solution.reduced_costs())
    }

    fn activities<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_slice(py, self.solution.activities())
    }

    fn duals<'py>(&self, py: Python<'py>) -> Array<'py> {
        PyArray1::from_slice(py, self.solution.duals())
    }

    fn farkas<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        self.solution.farkas().map(|farkas| PyArray1::from_slice(py, farkas))
    }

    fn ray<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        self.solution.ray().map(|ray| PyArray1::from_slice(py, ray))
    }

    fn basis<'py>(&self, py: Python<'py>) -> Option<Codes<'py>> {
        self.solution.has_basis().then(|| arrays::codes(py, self.solution.basis()))
    }

    fn crossed_bounds(&self) -> Option<(&'static str, usize)> {
        self.solution.crossed_bounds().map(|crossed| match crossed {
            etalu::CrossedBounds::Column(column) => ("column", column),
            etalu::CrossedBounds::Row(row) => ("row", row),
        })
    }

    fn accuracy(&self) -> Option<(f64, f64, f64)> {
        self.solution.accuracy().map(|found| (found.primal_violation, found.dual_violation, found.gap))
    }

    fn statistics<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let counts = self.solution.statistics();
        let statistics = [
            ("iterations", counts.iterations),
            ("degenerate_pivots", counts.degenerate_pivots),
            ("refactorizations", counts.refactorizations),
            ("interior_point_iterations", counts.interior_point_iterations),
            ("first_order_steps", counts.first_order_steps),
            ("crossover_pushes", counts.crossover_pushes),
            ("work", counts.work),
        ]
        .into_py_dict(py)?;
        statistics.set_item("method", counts.method.to_string()).map(|()| statistics)
    }

    /// Lowest terms can take seconds to find, so signals are heard between the fractions.
    fn fractions(&self, py: Python<'_>) -> PyResult<Option<Fractions>> {
        let Some(exact) = self.solution.exact() else { return Ok(None) };
        Ok(Some((
            exact.objective().map(ToString::to_string),
            texts(py, exact.values())?,
            exact.duals().map(|duals| texts(py, duals)).transpose()?,
            exact.farkas().map(|farkas| texts(py, farkas)).transpose()?,
            exact.ray().map(|ray| texts(py, ray)).transpose()?,
        )))
    }
}

fn texts(py: Python<'_>, fractions: impl Iterator<Item = Fraction>) -> PyResult<Vec<String>> {
    fractions.map(|fraction| py.check_signals().map(|()| fraction.to_string())).collect()
}
