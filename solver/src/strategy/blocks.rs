//! Parts of a model that share no row or column, solved one by one.
//!
//! Together they would take the same pivots, but each factorization and dense pass would cover them all.

use super::Strategy;
use crate::model::{Answer, Claim, LinearProgram};

/// Blocks are gathered until they have this many entries, since each solve has a fixed cost.
const LEAST_ENTRIES: usize = 2000;

/// Splitting copies the model, which does not pay if one block has more than this share of it.
const LARGEST_SHARE: f64 = 0.9;

#[derive(Default)]
pub struct Block {
    rows: Vec<usize>,
    columns: Vec<usize>,
    entries: usize,
}

fn root(parents: &mut [u32], mut row: u32) -> u32 {
    while parents[row as usize] != row {
        parents[row as usize] = parents[parents[row as usize] as usize];
        row = parents[row as usize];
    }
    row
}

/// The model's blocks, if it is worth splitting.
pub fn find(program: &LinearProgram) -> Option<Vec<Block>> {
    if program.matrix.nnz() < 2 * LEAST_ENTRIES {
        return None;
    }
    let mut parents: Vec<u32> = (0..program.rows() as u32).collect();
    for column in 0..program.columns() {
        let Some((&first, others)) = program.column(column).0.split_first() else { continue };
        let joint = root(&mut parents, first);
        for &row in others {
            let other = root(&mut parents, row);
            parents[other as usize] = joint;
        }
    }
    let roots: Vec<_> = (0..program.rows() as u32).map(|row| root(&mut parents, row) as usize).collect();
    let root_of = |column: usize| roots[program.column(column).0.first().map_or(0, |&row| row as usize)];
    let mut entries = vec![0; program.rows()];
    (0..program.columns()).for_each(|column| entries[root_of(column)] += program.column(column).0.len());

    let (mut blocks, mut block_of) = (Vec::<Block>::new(), vec![0; program.rows()]);
    for root in (0..program.rows()).filter(|&row| roots[row] == row) {
        if blocks.last().is_none_or(|block| block.entries >= LEAST_ENTRIES) {
            blocks.push(Block::default());
        }
        block_of[root] = blocks.len() - 1;
        blocks[block_of[root]].entries += entries[root];
    }
    if blocks.iter().any(|block| block.entries as f64 > LARGEST_SHARE * program.matrix.nnz() as f64) {
        return None;
    }
    (0..program.rows()).for_each(|row| blocks[block_of[roots[row]]].rows.push(row));
    (0..program.columns()).for_each(|column| blocks[block_of[root_of(column)]].columns.push(column));
    Some(blocks)
}

/// Solves each block and joins the answers.
pub fn solve(program: &LinearProgram, blocks: &[Block], strategy: &mut Strategy<'_, '_>) -> Answer {
    let mut whole = Answer::at_logical_basis(program, Claim::Optimal);
    let mut places = vec![0; program.rows()];
    for Block { rows, columns, .. } in blocks {
        rows.iter().zip(0..).for_each(|(&row, place)| places[row] = place);
        let answer = strategy.solve_connected(&program.part_placed(rows, |row| Some(places[row]), columns));
        scatter(&answer.values, columns, &mut whole.values);
        scatter(&answer.basis.columns, columns, &mut whole.basis.columns);
        scatter(&answer.duals, rows, &mut whole.duals);
        scatter(&answer.basis.rows, rows, &mut whole.basis.rows);
        let spread = |certificate: &[f64], indices: &[usize], length: usize| {
            let mut spread = vec![0.0; length];
            scatter(certificate, indices, &mut spread);
            spread
        };
        let farkas = |farkas: &[f64]| spread(farkas, rows, program.rows());
        match answer.claim.mapped(farkas, |ray| spread(ray, columns, program.columns())) {
            Claim::Optimal => {}
            // The other blocks still have to be feasible.
            claim @ (Claim::Unbounded(_) | Claim::Undecided) => whole.claim = claim,
            claim => return Answer { claim, ..whole },
        }
    }
    whole
}

fn scatter<T: Copy>(part: &[T], indices: &[usize], whole: &mut [T]) {
    part.iter().zip(indices).for_each(|(&item, &index)| whole[index] = item);
}
