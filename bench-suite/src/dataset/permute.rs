//! The same model in another order. Pivot counts vary with the order by luck alone.

use anyhow::Result;
use etalu::Model;
use etalu::internals::LinearProgram;
use fastrand::Rng;

/// `model` with its rows and its columns shuffled by `seed`, and numbered in place of their names.
pub fn permuted(model: &Model, seed: u64) -> Result<Model> {
    let program = model.program();
    let mut random = Rng::with_seed(seed);
    let [rows, columns] = [program.rows(), program.columns()].map(|count| {
        let mut keyed: Vec<_> = (0..count).map(|index| (random.u64(..), index)).collect();
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, index)| index).collect::<Vec<_>>()
    });
    let mut new_rows = vec![0; rows.len()];
    rows.iter().enumerate().for_each(|(new, &old)| new_rows[old] = new);
    let mut triplets = sprs::TriMatI::with_capacity((rows.len(), columns.len()), program.matrix.nnz());
    for (new, &old) in columns.iter().enumerate() {
        program.entries(old).for_each(|(row, value)| triplets.add_triplet(new_rows[row], new, value));
    }
    let pick = |values: &[f64], order: &[usize]| order.iter().map(|&old| values[old]).collect();
    Ok(Model::from_program(LinearProgram {
        sense: program.sense,
        constant: program.constant,
        cost: pick(&program.cost, &columns),
        column_lower: pick(&program.column_lower, &columns),
        column_upper: pick(&program.column_upper, &columns),
        row_lower: pick(&program.row_lower, &rows),
        row_upper: pick(&program.row_upper, &rows),
        matrix: triplets.to_csc(),
    })?)
}
