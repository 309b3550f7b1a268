//! Makes a model smaller before a method sees it, and carries the answer back.
//!
//! [`presolve`] is the entry point, and [`Reduced::postsolve`] the way back. Each of the `rules` edits the
//! `problem` and leaves a record on the trail. They follow Andersen and Andersen (1995), and Achterberg, Bixby,
//! Gu, Rothberg and Weninger (2020).

mod matrix;
mod postsolve;
mod problem;
mod reduced;
mod rules;
mod sweep;
#[cfg(test)]
mod tests;
mod work_list;

use self::problem::Problem;
pub use self::reduced::Reduced;
use self::rules::*;
use self::sweep::{Progress, Sweep};
use crate::model::{LinearProgram, TypicalSizes};
use crate::profile::Task;
use crate::sparse::{Column, Row};
use crate::threads::{LEAST_WAKING_ENTRIES, Threads};

/// Presolve stops after this much work for each row, column and entry of the model, whatever is
/// left to find. Real models stay well below; it keeps the worst case linear.
const WORK_PER_ENTRY: usize = 200;

/// Another round of the rules that scan the whole model is made while the last shrank it by this share.
const LEAST_ROUND_GAIN: f64 = 0.02;

/// The work between questions whether to go on, some milliseconds.
const POLL_WORK: usize = 200_000;

/// Reduces `program`, whose bounds must not cross, for as long as it `is_wanted`. The result is the
/// same with any number of `threads`.
pub fn presolve(
    program: &LinearProgram,
    sizes: &TypicalSizes,
    threads: &Threads,
    is_wanted: &mut dyn FnMut() -> bool,
) -> Reduced {
    let _timer = Task::Presolve.begin();
    let problem = Problem::new(program, sizes, threads.only_if(program.matrix.nnz() >= LEAST_WAKING_ENTRIES));
    let mut presolver =
        Presolver { budget: WORK_PER_ENTRY * problem.size, problem, is_wanted, next_poll: POLL_WORK };
    presolver.follow_changes();
    loop {
        let before = presolver.problem.size as f64;
        presolver.scan(eliminate_implied_free);
        presolver.scan(dominated_columns::apply);
        presolver.scan(parallel_rows::apply);
        presolver.scan(parallel_columns::apply);
        if presolver.problem.size as f64 >= (1.0 - LEAST_ROUND_GAIN) * before {
            break;
        }
    }
    presolver.scan(dependent_equations::apply);
    Reduced::new(presolver.problem, program.sense)
}

struct Presolver<'a> {
    problem: Problem,
    budget: usize,
    is_wanted: &'a mut dyn FnMut() -> bool,
    next_poll: usize,
}

impl Presolver<'_> {
    fn may_go_on(&mut self) -> bool {
        if self.problem.work >= self.next_poll {
            self.next_poll = self.problem.work + POLL_WORK;
            if !(self.is_wanted)() {
                self.budget = 0;
            }
        }
        self.problem.conflict.is_none() && self.problem.work < self.budget
    }

    /// Applies a rule that looks at the whole model, then follows up what it changed.
    fn scan(&mut self, rule: impl FnOnce(&mut Problem)) {
        if self.may_go_on() {
            rule(&mut self.problem);
            self.follow_changes();
        }
    }

    /// Applies the local rules to each row and column that has changed, until none has.
    fn follow_changes(&mut self) {
        while self.may_go_on()
            && !(self.problem.changed_rows.is_empty() && self.problem.changed_columns.is_empty())
        {
            while let Some(row) = self.problem.changed_rows.pop().filter(|_| self.may_go_on()) {
                reduce_row(&mut self.problem, row);
            }
            while let Some(column) = self.problem.changed_columns.pop().filter(|_| self.may_go_on()) {
                reduce_column(&mut self.problem, column);
            }
        }
    }
}

/// Applies the first rule that fits.
fn reduce_row(problem: &mut Problem, row: Row) {
    problem.work += 2;
    let _ = !problem.row_is_live[row]
        || redundant_row::apply(problem, row)
        || singleton_row::apply(problem, row)
        || forcing_row::apply(problem, row)
        || doubleton_equation::apply(problem, row);
}

/// Applies the first rule that fits.
fn reduce_column(problem: &mut Problem, column: Column) {
    problem.work += 2;
    let _ = !problem.column_is_live[column]
        || fixed_column::apply(problem, column)
        || dual_fixing::apply(problem, column)
        || problem.matrix.column(column).len() == 1
            && (implied_free::apply(problem, column) || slack_column::apply(problem, column));
}

/// Tries the short columns first, as they cause the least fill.
fn eliminate_implied_free(problem: &mut Problem) {
    const LENGTH_CLASSES: [std::ops::Range<usize>; 3] = [1..3, 3..5, 5..usize::MAX];
    let limit = problem.work + WORK_PER_ENTRY / 4 * problem.size;
    for lengths in LENGTH_CLASSES {
        let mut sweep = Sweep::new(problem.column_count(), &problem.threads);
        while let Some(Progress { find, work }) = sweep.advance(|column, work| {
            if problem.work + *work >= limit || !lengths.contains(&problem.matrix.column(column).len()) {
                return None;
            }
            let implied_free = implied_free::find(problem, column, work).map(Elimination::ImpliedFree);
            implied_free.or_else(|| doubleton_inequality::find(problem, column).map(Elimination::Doubleton))
        }) {
            problem.work += work;
            match find {
                Some((_, Elimination::ImpliedFree(binding))) => implied_free::eliminate(problem, binding),
                Some((_, Elimination::Doubleton(binding))) => {
                    doubleton_inequality::eliminate(problem, binding)
                }
                None => {}
            }
        }
    }
}

enum Elimination {
    ImpliedFree(implied_free::Binding),
    Doubleton(implied_free::Binding),
}
