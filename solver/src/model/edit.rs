//! Building a model, and changing it.

use std::ops::{Bound, Deref, RangeBounds};
use std::sync::OnceLock;

use sprs::{CsMatBase, CsMatViewI, SpIndex};

use super::assembly::{self, Pending, Triplet};
use super::handle::{Edition, Handles};
use super::program::{check_size, true_bound};
use super::{Column, LinearProgram, Meaning, Model, ModelError, Names, Row, Sense, Side};

impl Model {
    /// A model with no rows or columns.
    pub fn new(sense: Sense) -> Self {
        Self {
            name: String::new(),
            program: LinearProgram::empty(sense),
            pending: Pending::default(),
            merged: OnceLock::new(),
            row_names: Names::default(),
            column_names: Names::default(),
            handles: Handles::default(),
            ranged_from_upper: Vec::new(),
            meaning: Meaning::Doubles,
        }
    }

    /// A model with a matrix or a view of one, stored either way, and `(lower, upper)` for each column and row.
    /// Its rows are named `R1`, `R2` and so on, and its columns `C1`, `C2`.
    ///
    /// ```
    /// use etalu::{Model, Sense, sprs::CsMat};
    ///
    /// let matrix = CsMat::new((1, 2), vec![0, 2], vec![0, 1], vec![5.0, 20.0]);
    /// let (columns, rows) = ([(0.0, f64::INFINITY); 2], [(f64::NEG_INFINITY, 400.0)]);
    /// let model = Model::from_matrix(Sense::Maximize, &[45.0, 80.0], &matrix, &columns, &rows)?;
    /// assert_eq!(model.matrix().get(0, 1), Some(&20.0));
    /// # Ok::<(), etalu::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If a length does not fit the matrix, a number is NaN or wrongly infinite, or the model is too large.
    pub fn from_matrix<I: SpIndex, P: SpIndex>(
        sense: Sense,
        costs: &[f64],
        matrix: &CsMatBase<
            f64,
            I,
            impl Deref<Target = [P]>,
            impl Deref<Target = [I]>,
            impl Deref<Target = [f64]>,
            P,
        >,
        column_bounds: &[(f64, f64)],
        row_bounds: &[(f64, f64)],
    ) -> Result<Self, ModelError> {
        ModelError::expect_length("costs", costs.len(), matrix.cols())?;
        ModelError::expect_length("column bounds", column_bounds.len(), matrix.cols())?;
        ModelError::expect_length("row bounds", row_bounds.len(), matrix.rows())?;
        let [columns, rows] = [column_bounds, row_bounds].map(|bounds| bounds.iter().copied().unzip());
        Self::from_vectors(sense, costs.to_vec(), matrix.view(), columns, rows)
    }

    /// As [`from_matrix`](Self::from_matrix), with a vector of lower and one of upper bounds. It keeps the vectors, and
    /// copies only the matrix.
    ///
    /// ```
    /// use etalu::{Model, Sense, sprs::CsMat};
    ///
    /// let matrix = CsMat::new((1, 2), vec![0, 2], vec![0, 1], vec![5.0, 20.0]);
    /// let (columns, rows) = ((vec![0.0; 2], vec![9.0, 1e30]), (vec![0.0], vec![400.0]));
    /// let model = Model::from_vectors(Sense::Maximize, vec![45.0, 80.0], matrix.view(), columns, rows)?;
    /// assert_eq!(model.column_bounds(model.find_column("C2").unwrap())?, 0.0..=f64::INFINITY);
    /// # Ok::<(), etalu::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// Those of `from_matrix`.
    pub fn from_vectors<I: SpIndex, P: SpIndex>(
        sense: Sense,
        costs: Vec<f64>,
        matrix: CsMatViewI<'_, f64, I, P>,
        column_bounds: (Vec<f64>, Vec<f64>),
        row_bounds: (Vec<f64>, Vec<f64>),
    ) -> Result<Self, ModelError> {
        check_size(matrix.rows() + matrix.cols(), matrix.nnz())?;
        let mut program = LinearProgram { cost: costs, ..LinearProgram::empty(sense) };
        (program.column_lower, program.column_upper) = column_bounds;
        (program.row_lower, program.row_upper) = row_bounds;
        program.validate_vectors(matrix.shape())?;
        program.matrix = assembly::by_column(matrix)?;
        Ok(Self::numbered(program))
    }

    /// Adds a column that is in no row yet. Names need not be distinct.
    ///
    /// # Errors
    /// If a number is NaN or wrongly infinite, or the model would be too large.
    pub fn add_column(
        &mut self,
        name: impl AsRef<str>,
        cost: f64,
        bounds: impl RangeBounds<f64>,
    ) -> Result<Column, ModelError> {
        self.add_column_with(name, cost, bounds, [])
    }

    /// Adds a column with a coefficient in each of some rows. Those of a repeated row are summed.
    ///
    /// # Errors
    /// As for [`add_column`](Self::add_column), or if the model lacks a row.
    pub fn add_column_with(
        &mut self,
        name: impl AsRef<str>,
        cost: f64,
        bounds: impl RangeBounds<f64>,
        entries: impl IntoIterator<Item = (Row, f64)>,
    ) -> Result<Column, ModelError> {
        let index = self.column_count();
        let (cost, [lower, upper]) = (finite("cost", index, cost)?, ends(COLUMN_ENDS, index, bounds)?);
        let entries = self.gather(entries.into_iter().map(|(row, value)| (self.handles.row(row), value)))?;
        self.pending.added.extend(entries.into_iter().map(|(row, value)| Triplet {
            row,
            column: index as u32,
            value,
        }));
        let program = self.numbers();
        program.cost.push(cost);
        program.column_lower.push(lower);
        program.column_upper.push(upper);
        self.column_names.push(name.as_ref());
        Ok(Column(self.handles.columns.push_fresh()))
    }

    /// Adds a row that keeps the sum of `terms` within `bounds`. Terms of a repeated column are summed.
    ///
    /// # Errors
    /// If a number is NaN or wrongly infinite, the model lacks a column, or it would be too large.
    pub fn add_row(
        &mut self,
        name: impl AsRef<str>,
        bounds: impl RangeBounds<f64>,
        terms: impl IntoIterator<Item = (Column, f64)>,
    ) -> Result<Row, ModelError> {
        let index = self.row_count();
        let [lower, upper] = ends(ROW_ENDS, index, bounds)?;
        let terms =
            self.gather(terms.into_iter().map(|(column, value)| (self.handles.column(column), value)))?;
        self.pending.added.extend(terms.into_iter().map(|(column, value)| Triplet {
            row: index as u32,
            column,
            value,
        }));
        let program = self.numbers();
        program.row_lower.push(lower);
        program.row_upper.push(upper);
        self.row_names.push(name.as_ref());
        Ok(Row(self.handles.rows.push_fresh()))
    }

    /// Removes rows. Each call takes a pass over the model, so remove many at once.
    ///
    /// # Errors
    /// If the model lacks one of them.
    pub fn remove_rows(&mut self, rows: impl IntoIterator<Item = Row>) -> Result<(), ModelError> {
        let kept = all_but(self.row_count(), rows.into_iter().map(|row| self.handles.row(row)))?;
        self.keep(&kept, &(0..self.column_count()).collect::<Vec<_>>());
        Ok(())
    }

    /// Removes columns, as if they were zero. Each call takes a pass over the model.
    ///
    /// # Errors
    /// If the model lacks one of them.
    pub fn remove_columns(&mut self, columns: impl IntoIterator<Item = Column>) -> Result<(), ModelError> {
        let kept =
            all_but(self.column_count(), columns.into_iter().map(|column| self.handles.column(column)))?;
        self.keep(&(0..self.row_count()).collect::<Vec<_>>(), &kept);
        Ok(())
    }

    /// Changes the model's name.
    pub fn set_name(&mut self, name: impl Into<String>) {
        self.name = name.into();
    }

    /// Gives every row a new name.
    ///
    /// # Errors
    /// If there is not one for each.
    pub fn set_row_names(&mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<(), ModelError> {
        rename("row names", &mut self.row_names, names.into_iter().collect())
    }

    /// Gives every column a new name.
    ///
    /// # Errors
    /// If there is not one for each.
    pub fn set_column_names(&mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Result<(), ModelError> {
        rename("column names", &mut self.column_names, names.into_iter().collect())
    }

    /// Changes the direction of optimisation and leaves the costs as they are.
    pub fn set_sense(&mut self, sense: Sense) {
        self.numbers().sense = sense;
    }

    /// Changes the objective's constant term.
    ///
    /// # Errors
    /// If it is not finite.
    pub fn set_constant(&mut self, constant: f64) -> Result<(), ModelError> {
        self.numbers().constant = finite("objective constant", 0, constant)?;
        Ok(())
    }

    /// Changes the objective coefficient of `column`.
    ///
    /// # Errors
    /// If it is not finite, or the model lacks the column.
    pub fn set_cost(&mut self, column: Column, cost: f64) -> Result<(), ModelError> {
        let index = self.handles.column(column)?;
        self.numbers().cost[index] = finite("cost", index, cost)?;
        Ok(())
    }

    /// Changes one entry of the matrix. Zero removes it. The next solve keeps its basis, and factorizes it anew.
    ///
    /// ```
    /// use etalu::{Model, Options, Sense, Solver};
    ///
    /// let mut model = Model::new(Sense::Maximize);
    /// let x = model.add_column("x", 1.0, 0.0..)?;
    /// let cap = model.add_row("cap", ..=12.0, [(x, 3.0)])?;
    /// let mut solver = Solver::new(model, Options::default());
    /// assert_eq!(solver.solve().objective(), Some(4.0));
    /// solver.model_mut().set_coefficient(cap, x, 4.0)?;
    /// let solution = solver.solve();
    /// assert_eq!((solution.objective(), solution.statistics().iterations), (Some(3.0), 0));
    /// # Ok::<(), etalu::ModelError>(())
    /// ```
    ///
    /// # Errors
    /// If it is not finite, the model lacks the row or the column, or it would be too large.
    pub fn set_coefficient(&mut self, row: Row, column: Column, value: f64) -> Result<(), ModelError> {
        let (row, column) = (self.handles.row(row)?, self.handles.column(column)?);
        let value = finite("coefficient of column", column, value)?;
        check_size(0, self.most_nonzeros() + 1)?;
        self.merged.take();
        self.pending.changed.insert((column as u32, row as u32), value);
        self.handles.edition = Edition::fresh();
        Ok(())
    }

    /// Replaces both bounds of `column`. Bounds that cross make the model infeasible.
    ///
    /// # Errors
    /// If one is NaN or wrongly infinite, or the model lacks the column.
    pub fn set_column_bounds(
        &mut self,
        column: Column,
        bounds: impl RangeBounds<f64>,
    ) -> Result<(), ModelError> {
        let index = self.handles.column(column)?;
        let program = self.numbers();
        [program.column_lower[index], program.column_upper[index]] = ends(COLUMN_ENDS, index, bounds)?;
        Ok(())
    }

    /// Replaces both bounds of `row`. Bounds that cross make the model infeasible.
    ///
    /// # Errors
    /// If one is NaN or wrongly infinite, or the model lacks the row.
    pub fn set_row_bounds(&mut self, row: Row, bounds: impl RangeBounds<f64>) -> Result<(), ModelError> {
        let index = self.handles.row(row)?;
        let program = self.numbers();
        [program.row_lower[index], program.row_upper[index]] = ends(ROW_ENDS, index, bounds)?;
        Ok(())
    }

    /// Keeps only the rows and columns at these places, which rise.
    pub(crate) fn keep(&mut self, rows: &[usize], columns: &[usize]) {
        self.settle();
        self.program = self.program.part(rows, columns);
        (self.row_names, self.column_names) =
            (self.row_names.select(rows), self.column_names.select(columns));
        (self.handles.rows, self.handles.columns) =
            (self.handles.rows.select(rows), self.handles.columns.select(columns));
        self.ranged_from_upper =
            self.ranged_from_upper.iter().filter_map(|row| rows.binary_search(row).ok()).collect();
    }

    pub(crate) fn drop_objective(&mut self) {
        let program = self.numbers();
        program.cost.fill(0.0);
        (program.constant, program.sense) = (0.0, Sense::Minimize);
    }

    /// The numbers, for a change that keeps them valid and leaves the matrix alone.
    pub(crate) fn numbers(&mut self) -> &mut LinearProgram {
        self.merged.take();
        &mut self.program
    }

    /// The entries of a new row or column: in order, summed, without zeros, and known to fit.
    fn gather(
        &self,
        entries: impl Iterator<Item = (Result<usize, ModelError>, f64)>,
    ) -> Result<Vec<(u32, f64)>, ModelError> {
        let entries = entries
            .enumerate()
            .map(|(number, (place, value))| Ok((place? as u32, finite("coefficient", number, value)?)));
        let mut entries = entries.collect::<Result<Vec<_>, ModelError>>()?;
        entries.sort_by_key(|&(place, _)| place);
        entries.dedup_by(|later, earlier| {
            let is_repeat = later.0 == earlier.0;
            earlier.1 += if is_repeat { later.1 } else { 0.0 };
            is_repeat
        });
        entries.retain(|&(_, value)| value != 0.0);
        entries
            .iter()
            .try_for_each(|&(place, sum)| finite("sum of coefficients", place as usize, sum).map(drop))?;
        check_size(self.row_count() + self.column_count() + 1, self.most_nonzeros() + entries.len())?;
        Ok(entries)
    }
}

const COLUMN_ENDS: [&str; 2] = ["column lower bound", "column upper bound"];
const ROW_ENDS: [&str; 2] = ["row lower bound", "row upper bound"];

fn finite(what: &'static str, index: usize, value: f64) -> Result<f64, ModelError> {
    if value.is_finite() { Ok(value) } else { Err(ModelError::BadNumber { what, index, value }) }
}

fn rename(what: &'static str, names: &mut Names, new: Names) -> Result<(), ModelError> {
    ModelError::expect_length(what, new.len(), names.len()).map(|()| *names = new)
}

/// The lower and upper end of `bounds`.
fn ends(
    what: [&'static str; 2],
    index: usize,
    bounds: impl RangeBounds<f64>,
) -> Result<[f64; 2], ModelError> {
    let end = |what, side: Side, bound: Bound<&f64>| match bound {
        Bound::Unbounded => Ok(side.outward() * f64::INFINITY),
        Bound::Included(&value) | Bound::Excluded(&value) => {
            true_bound(value, side).ok_or(ModelError::BadNumber { what, index, value })
        }
    };
    Ok([end(what[0], Side::Lower, bounds.start_bound())?, end(what[1], Side::Upper, bounds.end_bound())?])
}

fn all_but(
    count: usize,
    removed: impl Iterator<Item = Result<usize, ModelError>>,
) -> Result<Vec<usize>, ModelError> {
    let mut is_kept = vec![true; count];
    for place in removed {
        is_kept[place?] = false;
    }
    Ok((0..count).filter(|&place| is_kept[place]).collect())
}
