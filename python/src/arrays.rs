//! Models and bases from NumPy's arrays.

use etalu::sprs::{CsMatI, CsMatViewI, SpIndex};
use etalu::{Basis, BasisStatus, Model, Sense};
use numpy::{Element, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::value_error;

pyo3::create_exception!(
    etalu._native,
    NotCanonical,
    PyValueError,
    "A sparse matrix has indices that are out of order, repeated or out of range."
);

/// A contiguous vector.
pub type Numbers<'py> = PyReadonlyArray1<'py, f64>;

/// The lower and the upper bound of each row, or of each column. Each side is a vector, or one float for all.
pub type Bounds<'py> = (Bound<'py, PyAny>, Bound<'py, PyAny>);

/// Whether it is stored by row, then SciPy's `indptr`, `indices` and `data`.
type Compressed<'py, I> = (bool, PyReadonlyArray1<'py, I>, PyReadonlyArray1<'py, I>, Numbers<'py>);

/// The codes of a basis: those of the columns, and of the rows.
pub type Codes<'py> = (Bound<'py, PyArray1<i8>>, Bound<'py, PyArray1<i8>>);

/// A status's code in Python is its place here.
const STATUSES: [BasisStatus; 4] =
    [BasisStatus::Basic, BasisStatus::Lower, BasisStatus::Upper, BasisStatus::Free];

/// All of a model but its matrix.
pub struct Frame {
    pub sense: Sense,
    pub costs: Vec<f64>,
    pub columns: (Vec<f64>, Vec<f64>),
    pub rows: (Vec<f64>, Vec<f64>),
}

impl Frame {
    /// `matrix` is a two-dimensional array, or [`Compressed`] with unsigned indices of 32 or 64 bits.
    pub fn with_matrix(self, matrix: &Bound<'_, PyAny>) -> PyResult<Model> {
        if let Ok(dense) = matrix.extract::<PyReadonlyArray2<'_, f64>>() {
            self.with_dense(&dense)
        } else if let Ok(narrow) = matrix.extract::<Compressed<'_, u32>>() {
            self.with_compressed(&narrow)
        } else {
            self.with_compressed(&matrix.extract::<Compressed<'_, u64>>()?)
        }
    }

    fn with_dense(self, dense: &PyReadonlyArray2<'_, f64>) -> PyResult<Model> {
        let dense = dense.as_array();
        let (mut starts, mut rows, mut entries) = (vec![0], Vec::new(), Vec::new());
        for column in dense.columns() {
            for (row, &entry) in column.iter().enumerate().filter(|&(_, &entry)| entry != 0.0) {
                rows.push(row);
                entries.push(entry);
            }
            starts.push(rows.len());
        }
        self.with_view(CsMatI::<f64, usize>::new_csc(dense.dim(), starts, rows, entries).view())
    }

    fn with_compressed<I: SpIndex + Element>(self, matrix: &Compressed<'_, I>) -> PyResult<Model> {
        let (is_by_row, starts, indices, entries) = matrix;
        let (starts, indices, entries) = (starts.as_slice()?, indices.as_slice()?, entries.as_slice()?);
        let view = if *is_by_row { CsMatViewI::try_new } else { CsMatViewI::try_new_csc };
        let view = view((self.rows.0.len(), self.costs.len()), starts, indices, entries);
        self.with_view(view.map_err(|(.., error)| NotCanonical::new_err(error.to_string()))?)
    }

    fn with_view<I: SpIndex>(self, matrix: CsMatViewI<'_, f64, I>) -> PyResult<Model> {
        Model::from_vectors(self.sense, self.costs, matrix, self.columns, self.rows).map_err(value_error)
    }
}

pub fn sides((lower, upper): &Bounds<'_>, count: usize) -> PyResult<(Vec<f64>, Vec<f64>)> {
    let side = |given: &Bound<'_, PyAny>| match given.cast::<PyFloat>() {
        Ok(shared) => PyResult::Ok(vec![shared.value(); count]),
        Err(_) => Ok(given.extract::<Numbers<'_>>()?.as_slice()?.to_vec()),
    };
    Ok((side(lower)?, side(upper)?))
}

pub fn pairs(bounds: &Bounds<'_>, count: usize) -> PyResult<impl Iterator<Item = (f64, f64)> + use<>> {
    sides(bounds, count).map(|(lower, upper)| lower.into_iter().zip(upper))
}

pub fn codes<'py>(py: Python<'py>, basis: &Basis) -> Codes<'py> {
    let code = |status: &BasisStatus| STATUSES.iter().take_while(|&known| known != status).count() as i8;
    let all = |statuses: &[BasisStatus]| PyArray1::from_iter(py, statuses.iter().map(code));
    (all(basis.columns()), all(basis.rows()))
}

pub fn basis(columns: &PyReadonlyArray1<'_, i8>, rows: &PyReadonlyArray1<'_, i8>) -> PyResult<Basis> {
    let status = |&code: &i8| {
        STATUSES
            .get(code as usize)
            .copied()
            .ok_or_else(|| value_error(format!("{code} is not a basis status")))
    };
    let all = |codes: &PyReadonlyArray1<'_, i8>| codes.as_array().iter().map(status).collect::<PyResult<_>>();
    Ok(Basis::new(all(columns)?, all(rows)?))
}
