//! An equation that is a combination of others says nothing new. There is nothing to undo: it is basic.

use crate::lu::dependent_vectors;
use crate::presolve::problem::Problem;
use crate::sparse::{Column, Dense, Entry, Index, Lines, Row};

/// The search may do this much work for each entry of the model. A dependent equation costs the
/// simplex method little, so finding it is not worth more.
const WORK_PER_ENTRY: usize = 4;

/// It may always do this much, which is too little to notice.
const LEAST_WORK: usize = 10_000;

/// The elimination works on a square, padded with empty equations, and takes at least this for each line of that.
const LEAST_WORK_PER_LINE: usize = 100;

pub fn apply(problem: &mut Problem) {
    let equations = entangled_equations(problem);
    if equations.is_empty() {
        return;
    }
    // The right-hand side is one more coordinate, so that an inconsistent equation stays.
    let mut coordinates: Dense<Column, Option<u32>> = Dense::filled(problem.column_count(), None);
    let (mut dimension, mut lines, mut entries) = (1, Lines::default(), Vec::new());
    for link in equations.iter().flat_map(|&row| problem.matrix.row(row)) {
        coordinates[link.index].get_or_insert_with(|| {
            dimension += 1;
            dimension - 1
        });
    }
    let (size, work_limit) =
        (equations.len().max(dimension as usize), LEAST_WORK + WORK_PER_ENTRY * problem.size);
    if LEAST_WORK_PER_LINE * size > work_limit {
        return;
    }
    lines.reset(size, std::iter::repeat_n(0, size));
    for (line, &row) in equations.iter().enumerate() {
        let links = problem.matrix.row(row);
        let scale = links.iter().fold(0.0, |largest, link| link.value.abs().max(largest)).recip();
        entries.clear();
        entries.extend(
            links
                .iter()
                .map(|link| Entry::new(coordinates[link.index].unwrap_or(0) as usize, link.value * scale)),
        );
        entries.extend(
            Some(Entry::new(0, problem.row_bounds[row].lower * scale / problem.sizes.value))
                .filter(|entry| entry.value != 0.0),
        );
        lines.assign(line, &entries);
    }
    let (dependent, work) = dependent_vectors(&lines, size, work_limit);
    problem.work += work;
    dependent.into_iter().filter_map(|line| equations.get(line)).for_each(|&row| problem.remove_row(row));
}

/// The equations left after peeling off each that has a column to itself.
fn entangled_equations(problem: &mut Problem) -> Vec<Row> {
    let mut is_left = Dense::filled(problem.row_count(), false);
    let mut counts: Dense<Column, u32> = Dense::filled(problem.column_count(), 0);
    for row in problem
        .rows()
        .filter(|&row| problem.row_bounds[row].is_point() && !problem.matrix.row(row).is_empty())
    {
        is_left[row] = true;
        problem.matrix.row(row).iter().for_each(|link| counts[link.index] += 1);
    }
    let mut private: Vec<_> = problem.columns().filter(|&column| counts[column] == 1).collect();
    while let Some(column) = private.pop() {
        let Some(owner) = problem.matrix.column(column).iter().find(|link| is_left[link.index]) else {
            continue;
        };
        is_left[owner.index] = false;
        for link in problem.matrix.row(owner.index) {
            counts[link.index] -= 1;
            if counts[link.index] == 1 {
                private.push(link.index);
            }
        }
    }
    problem.work += problem.size;
    Row::first(problem.row_count()).filter(|&row| is_left[row]).collect()
}
