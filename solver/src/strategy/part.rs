//! Some of a model's rows and columns, as a model of their own.

use crate::model::{LinearProgram, Matrix};

/// The model on `columns` and on `rows`, which are in rising order and include every entry of
/// those columns. `places` gives each such row's place in `rows`.
pub fn extract(program: &LinearProgram, rows: &[usize], places: &[u32], columns: &[usize]) -> LinearProgram {
    let pick = |values: &[f64], chosen: &[usize]| chosen.iter().map(|&index| values[index]).collect();
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for &column in columns {
        let (own_rows, own_values) = program.column(column);
        indices.extend(own_rows.iter().map(|&row| places[row as usize]));
        values.extend_from_slice(own_values);
        starts.push(indices.len());
    }
    LinearProgram {
        sense: program.sense,
        constant: program.constant,
        cost: pick(&program.cost, columns),
        column_lower: pick(&program.column_lower, columns),
        column_upper: pick(&program.column_upper, columns),
        row_lower: pick(&program.row_lower, rows),
        row_upper: pick(&program.row_upper, rows),
        matrix: Matrix::new_csc((rows.len(), columns.len()), starts, indices, values),
    }
}
