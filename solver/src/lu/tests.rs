//! Solves and updates against faer's dense LU, on random sequences of basis changes.

use std::iter::once;

use faer::Mat;
use faer::linalg::solvers::Solve;
use fastrand::Rng;

use super::*;
use crate::simd::Isa;
use crate::sparse::{Batch, Entry, Index, Lines, Position, Row, Variable, WorkVector};

/// Random columns, then a unit column for each row, and a basis among them.
struct Bench {
    size: usize,
    columns: Lines,
    basic: Vec<Variable>,
    factor: Factor,
    random: Rng,
}

fn entries_of(columns: &Lines, variable: usize) -> impl Iterator<Item = (Row, f64)> {
    columns.get(variable).entries().iter().map(|entry| (Row::new(entry.index()), entry.value))
}

impl Bench {
    fn new(size: usize, density: f64, method: UpdateMethod, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut columns = Lines::default();
        columns.reset(size, std::iter::repeat_n(0, 3 * size));
        for column in 0..2 * size {
            for row in 0..size {
                if row == column % size || random.f64() < density {
                    columns.push(
                        column,
                        Entry::new(row, [1.0, -1.0, 2.0, 0.5 + random.f64()][random.usize(..4)]),
                    );
                }
            }
        }
        (0..size).for_each(|row| columns.push(2 * size + row, Entry::new(row, -1.0)));
        let basic = (0..size).map(|row| Variable::new(2 * size + row)).collect();
        Self { size, columns, basic, factor: Factor::new(size, method, Isa::detect()), random }
    }

    fn factorize(&mut self) -> Result<(), Singular> {
        self.factor.factorize(BasisMatrix { columns: &self.columns, basic: &self.basic })
    }

    /// Brings in a random column at a position where its pivot is large.
    fn pivot(&mut self) -> Updated {
        let entering = std::iter::repeat_with(|| Variable::new(self.random.usize(..3 * self.size)))
            .find(|variable| !self.basic.contains(variable))
            .unwrap();
        let mut column = WorkVector::new(self.size);
        self.factor.solve(entries_of(&self.columns, entering.get()), Purpose::Pivot, &mut column);
        let largest = column.iter().map(|(_, value)| value.abs()).fold(0.0, f64::max);
        let strong: Vec<_> = column.iter().filter(|(_, value)| value.abs() > 0.5 * largest).collect();
        let (position, _) = strong[self.random.usize(..strong.len())];
        // An update may follow whole solves, or only the parts of one that it needs.
        let shortcut = self.random.u8(..3);
        if shortcut == 0 {
            self.factor.prepare_row(position);
        } else {
            self.factor.solve_transposed(
                once((position, 1.0)),
                Purpose::Pivot,
                &mut WorkVector::new(self.size),
            );
        }
        if shortcut == 1 {
            let pivot = column[position];
            self.factor.prepare_column(entries_of(&self.columns, entering.get()), position, &mut column);
            assert!((column[position] - pivot).abs() < 1e-8 * pivot.abs());
        }
        self.basic[position.get()] = entering;
        self.factor.update(position, &column, usize::MAX / 2)
    }

    fn assert_solves_match_dense(&mut self) {
        let mut matrix = Mat::zeros(self.size, self.size);
        for (position, variable) in self.basic.iter().enumerate() {
            self.columns
                .get(variable.get())
                .entries()
                .iter()
                .for_each(|e| matrix[(e.index(), position)] = e.value);
        }
        let dense = matrix.partial_piv_lu();
        for density in [0.0, 0.1, 1.0] {
            let certain = self.random.usize(..self.size);
            let mut value = |index| {
                if index == certain || self.random.f64() < density { 1.0 + self.random.f64() } else { 0.0 }
            };
            let rhs = Mat::from_fn(self.size, 1, |index, _| value(index));
            let nonzeros =
                || (0..self.size).map(|index| (index, rhs[(index, 0)])).filter(|&(_, value)| value != 0.0);

            let mut by_position = WorkVector::new(self.size);
            self.factor.solve(
                nonzeros().map(|(i, value)| (Row::new(i), value)),
                Purpose::Plain,
                &mut by_position,
            );
            let expected = dense.solve(&rhs);
            assert_equal(&by_position, &expected);
            let mut loaded = WorkVector::new(self.size);
            nonzeros().for_each(|(index, value)| loaded.insert(Row::new(index), value));
            let rarity = if self.random.bool() { 2 } else { 20 };
            let wanted: Vec<_> =
                Position::first(self.size).filter(|_| self.random.u8(..rarity) == 0).collect();
            self.factor.solve_at(&loaded, &wanted, &mut by_position);
            wanted.iter().for_each(|&position| assert_entry(&by_position, position, &expected));

            let mut by_row = WorkVector::new(self.size);
            self.factor.solve_transposed(
                nonzeros().map(|(i, v)| (Position::new(i), v)),
                Purpose::Plain,
                &mut by_row,
            );
            assert_equal(&by_row, &dense.solve_transpose(&rhs));
        }
    }
}

fn assert_entry<I: Index>(found: &WorkVector<I>, index: I, expected: &Mat<f64>) {
    let (found, wanted) = (found[index], expected[(index.get(), 0)]);
    assert!(
        (found - wanted).abs() < 1e-8 * expected.norm_max(),
        "entry {}: {found}, expected {wanted}",
        index.get()
    );
}

fn assert_equal<I: Index>(found: &WorkVector<I>, expected: &Mat<f64>) {
    I::first(expected.nrows()).for_each(|index| assert_entry(found, index, expected));
    let mut listed = found.indices().to_vec();
    listed.sort();
    assert_eq!(listed, I::first(expected.nrows()).filter(|&index| found[index] != 0.0).collect::<Vec<_>>());
}

fn follow_random_pivots(method: UpdateMethod) {
    // From a single row, through hyper-sparse bases that span several mark groups, to a dense finish.
    for (seed, (size, density)) in
        (0..).zip([(1, 0.0), (7, 0.3), (40, 0.05), (60, 0.5), (130, 0.02), (530, 0.002)])
    {
        let mut bench = Bench::new(size, density, method, seed);
        bench.factorize().unwrap();
        let pivots = 200 + 2 * size;
        for pivot in 0..pivots {
            if bench.pivot() == Updated::Worn || bench.random.u8(..60) == 0 {
                bench.factorize().unwrap();
            }
            if pivot % (1 + size * size / 1000) == 0 {
                bench.assert_solves_match_dense();
            }
        }
    }
}

#[test]
fn product_form_matches_a_dense_solve() {
    follow_random_pivots(UpdateMethod::ProductForm);
}

#[test]
fn forrest_tomlin_matches_a_dense_solve() {
    follow_random_pivots(UpdateMethod::ForrestTomlin);
}

#[test]
fn a_row_that_was_solved_for_ahead_of_other_pivots_serves_the_update_after_them() {
    for method in [UpdateMethod::ForrestTomlin, UpdateMethod::ProductForm] {
        let (mut bench, length) = (Bench::new(40, 0.1, method, 1), 8);
        bench.factorize().unwrap();
        let (mut column, mut rows) = (WorkVector::new(bench.size), Batch::new(length, bench.size));
        let (positions, mut ahead) =
            (Vec::from_iter(Position::first(bench.size)), bench.factor.room_ahead(length));
        for (at, &position) in positions.iter().enumerate() {
            if at % length == 0 {
                bench.factor.solve_rows_ahead(&positions[at..at + length], &mut ahead, &mut rows);
            }
            if at % 5 == 4 {
                continue;
            }
            bench.factor.take_up_row(&ahead, at % length);
            let entries = |variable| entries_of(&bench.columns, variable);
            let pivots = (0..2 * bench.size).map(|variable| {
                bench.factor.solve(entries(variable), Purpose::Plain, &mut column);
                (variable, column[position])
            });
            let (entering, pivot) =
                pivots.max_by(|left, right| left.1.abs().total_cmp(&right.1.abs())).unwrap();
            bench.factor.prepare_column(entries(entering), position, &mut column);
            assert!((column[position] - pivot).abs() < 1e-8 * pivot.abs(), "{method:?} at {at}");
            bench.basic[at] = Variable::new(entering);
            let _ = bench.factor.update(position, &column, usize::MAX / 2);
            bench.assert_solves_match_dense();
        }
    }
}

#[test]
fn a_nucleus_that_fills_in_slowly_passes_from_lists_through_the_grid_to_a_dense_block() {
    for seed in 0..3 {
        let mut bench = Bench::new(400, 0.015, UpdateMethod::ForrestTomlin, seed);
        bench.basic = Variable::first(bench.size).collect();
        bench.factorize().unwrap();
        bench.assert_solves_match_dense();

        bench.basic[7] = bench.basic[300];
        let Singular(replacements) = bench.factorize().unwrap_err();
        assert!(matches!(replacements[..], [(position, _)] if [7, 300].contains(&position.get())));
    }
}

#[test]
fn dependent_columns_are_reported_and_their_replacements_mend_the_basis() {
    for (seed, (size, density)) in (0..).zip([(6, 0.4), (50, 0.05), (50, 0.9)]) {
        let mut bench = Bench::new(size, density, UpdateMethod::ForrestTomlin, seed);
        bench.factorize().unwrap();
        for _ in 0..4 * size {
            let _ = bench.pivot();
            bench.factorize().unwrap();
        }
        // One column becomes a copy of another, and one becomes empty.
        let mut structural = (0..size).filter(|&position| bench.basic[position].get() < 2 * size);
        let [original, copy, empty] = [(); 3].map(|()| structural.next().unwrap());
        bench.basic[copy] = bench.basic[original];
        bench.columns.clear(bench.basic[empty].get());

        let Singular(replacements) = bench.factorize().unwrap_err();
        assert_eq!(replacements.len(), 2);
        for (position, row) in replacements {
            bench.basic[position.get()] = Variable::new(2 * size + row.get());
        }
        bench.factorize().unwrap();
        bench.assert_solves_match_dense();
    }
}

#[test]
fn a_solve_with_few_nonzeros_costs_little_in_a_large_basis() {
    // A chain: each column has an entry in its own row and in the one before.
    let size = 100_000;
    let mut columns = Lines::default();
    columns.reset(size, std::iter::repeat_n(2, size));
    (0..size).for_each(|column| columns.push(column, Entry::new(column, 1.0)));
    (1..size).for_each(|column| columns.push(column, Entry::new(column - 1, -1.0)));
    let basic: Vec<_> = Variable::first(size).collect();
    let mut factor = Factor::new(size, UpdateMethod::ForrestTomlin, Isa::detect());
    factor.factorize(BasisMatrix { columns: &columns, basic: &basic }).unwrap();

    let before = factor.work();
    let (mut column, mut row) = (WorkVector::new(size), WorkVector::new(size));
    factor.solve(once((Row::new(4), 1.0)), Purpose::Plain, &mut column);
    factor.solve_transposed(once((Position::new(size - 5), 1.0)), Purpose::Plain, &mut row);
    assert_eq!((column.count(), row.count()), (5, 5));
    assert!(factor.work() - before < 200);
}

#[test]
fn threads_share_a_large_dense_block_and_change_no_bit() {
    let [alone, two, three] = [1, 2, 3].map(|threads| {
        let mut bench = Bench::new(700, 0.6, UpdateMethod::ForrestTomlin, 1);
        bench.basic = Variable::first(bench.size).collect();
        bench.factor.use_threads(crate::threads::Threads::beside_caller(std::num::NonZero::new(threads)));
        bench.factorize().unwrap();
        let (mut column, mut row) = (WorkVector::new(bench.size), WorkVector::new(bench.size));
        bench.factor.solve(once((Row::new(9), 1.0)), Purpose::Plain, &mut column);
        bench.factor.solve_transposed(once((Position::new(9), 1.0)), Purpose::Plain, &mut row);
        let work = bench.factor.work();
        if threads == 2 {
            bench.assert_solves_match_dense();
        }
        (column.values().to_vec(), row.values().to_vec(), work)
    });
    assert!(alone == two && alone == three);
}

#[test]
fn a_pair_of_transposed_solves_has_the_results_and_the_work_of_two_in_turn() {
    for method in [UpdateMethod::ForrestTomlin, UpdateMethod::ProductForm] {
        let [in_turn, alone, helped] = [None, Some(1), Some(2)].map(|total| {
            let (mut bench, mut seen) = (Bench::new(200, 0.02, method, 5), Vec::new());
            let threads =
                total.map(|total| crate::threads::Threads::beside_caller(std::num::NonZero::new(total)));
            let [mut row, mut result] = std::array::from_fn(|_| WorkVector::new(bench.size));
            bench.factorize().unwrap();
            for position in Position::first(bench.size) {
                if bench.pivot() == Updated::Worn {
                    bench.factorize().unwrap();
                }
                let rhs = Position::first(position.get()).map(|at| (at, 0.7));
                if let Some(threads) = &threads {
                    bench.factor.solve_transposed_pair((position, &mut row), (rhs, &mut result), threads);
                } else {
                    bench.factor.solve_transposed(once((position, 1.0)), Purpose::Pivot, &mut row);
                    bench.factor.solve_transposed(rhs, Purpose::Plain, &mut result);
                }
                seen.extend(row.iter().chain(result.iter()));
            }
            (seen, bench.factor.work())
        });
        assert!(in_turn == alone && in_turn == helped, "{method:?}");
    }
}

#[test]
fn a_solve_that_runs_ahead_has_the_result_and_the_work_of_one_that_does_not() {
    let [plain, ahead] = [false, true].map(|runs_ahead| {
        let mut bench = Bench::new(400, 0.006, UpdateMethod::ForrestTomlin, 3);
        bench.factorize().unwrap();
        let (mut rhs, mut result, mut seen) =
            (WorkVector::new(bench.size), WorkVector::new(bench.size), Vec::new());
        for _ in 0..600 {
            if bench.pivot() == Updated::Worn {
                bench.factorize().unwrap();
            }
            let Bench { size, factor, random, .. } = &mut bench;
            rhs.clear();
            Row::first(*size).filter(|_| random.u8(..8) == 0).for_each(|row| rhs.insert(row, 0.7));
            if runs_ahead {
                factor.solve_ahead(&rhs);
            }
            // Some pivots are given up. The others want few positions or many, which a solve ahead cannot know.
            let rarity = [0, 1, 1, 200][random.usize(..4)];
            if rarity > 0 {
                let wanted: Vec<_> = Position::first(*size).filter(|_| random.u8(..rarity) == 0).collect();
                factor.solve_at(&rhs, &wanted, &mut result);
                seen.extend(wanted.iter().map(|&position| result[position]));
            }
        }
        (seen, bench.factor.work())
    });
    assert!(plain == ahead, "work {} and {}", plain.1, ahead.1);
}

#[test]
fn solves_follow_the_positions_after_a_renumbering() {
    for method in [UpdateMethod::ForrestTomlin, UpdateMethod::ProductForm] {
        let (mut bench, mut old) = (Bench::new(150, 0.05, method, 1), Vec::new());
        for _ in 0..4 {
            bench.factorize().unwrap();
            bench.factor.renumber_positions(&mut old);
            bench.basic = old.iter().map(|position| bench.basic[position.get()]).collect();
            for _ in 0..4 {
                (0..12).for_each(|_| _ = bench.pivot());
                bench.assert_solves_match_dense();
            }
        }
    }
}

#[test]
fn a_few_full_columns_cost_no_pass_for_each_pivot() {
    // The arcs of a tree, and some full columns, so that no row is a singleton. Their entries are whole, so that many cancel.
    let (size, full) = (600, 12);
    let mut bench = Bench::new(size, 0.0, UpdateMethod::ForrestTomlin, 1);
    let entries = |column: usize, random: &mut Rng| match column.checked_sub(full) {
        None => (0..size).map(|row| Entry::new(row, f64::from(random.i8(1..4)))).collect(),
        Some(_) => vec![Entry::new(column, 1.0), Entry::new(column / 2, -1.0)],
    };
    (0..size).for_each(|column| bench.columns.assign(column, &entries(column, &mut bench.random)));
    bench.basic = Variable::first(size).collect();
    bench.factorize().unwrap();
    assert!(bench.factor.work() < (full * size * size / 4) as u64, "{}", bench.factor.work());
    bench.assert_solves_match_dense();
}

#[test]
fn short_rows_without_a_stable_pivot_are_not_searched_for_each_pivot() {
    // Blocks of order four, whose shortest line is a row of two tiny entries.
    let size = 8000;
    let mut bench = Bench::new(size, 0.0, UpdateMethod::ForrestTomlin, 1);
    for column in 0..size {
        let first = column - column % 4;
        let weak = (column % 4 < 2).then(|| Entry::new(first, 1e-3));
        let strong = (1..4).map(|row| Entry::new(first + row, 1.0 + bench.random.f64()));
        bench.columns.assign(column, &strong.chain(weak).collect::<Vec<_>>());
    }
    bench.basic = Variable::first(size).collect();
    bench.factorize().unwrap();
    assert!(bench.factor.work() < 500 * size as u64, "{}", bench.factor.work());
}

#[test]
fn the_work_of_a_factorization_is_used_up_by_its_updates() {
    let mut bench = Bench::new(60, 0.2, UpdateMethod::ForrestTomlin, 1);
    let before = bench.factor.work();
    bench.factor.factorize(BasisMatrix { columns: &bench.columns, basic: &bench.basic }).unwrap();
    let mut left = vec![bench.factor.work_in_advance()];
    assert_eq!(left[0], bench.factor.work() - before);
    while bench.pivot() == Updated::Fit {
        left.push(bench.factor.work_in_advance());
    }
    assert!(left.iter().rev().is_sorted() && 10 * left[left.len() - 1] < left[0], "{left:?}");
}
