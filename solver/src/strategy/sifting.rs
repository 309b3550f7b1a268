//! Sifting: solve a wide model on a few of its columns, add those that price out, and repeat.

use super::Strategy;
use crate::model::{Algorithm, Answer, Basis, Claim, LinearProgram, Stop};
use crate::simplex::Role;

/// The share of equations among the rows, or of columns that would flip, up to which sifting is tried.
const AWKWARD_SHARE: f64 = 0.1;

/// The work of pricing a column, besides its entries.
const WORK_PER_COLUMN: usize = 8;

/// The first working set has this many columns in each row.
const FIRST_PER_ROW: usize = 4;

/// Columns added in a round, for each row.
const ADDED_PER_ROW: f64 = 1.5;

/// A round adds at least this many, so that a model with few rows does not take many.
const LEAST_ADDED: usize = 200;

/// Sifting has gone badly after this many rounds, or once it holds this share of the columns.
const MOST_ROUNDS: usize = 60;
const LARGEST_SHARE: f64 = 0.5;

/// Or once it has taken as long as pricing all columns this often. A solve from a first-order point takes about as long.
const MOST_PRICINGS: u64 = 250;

struct Sifter<'a> {
    program: &'a LinearProgram,
    /// The gain from a column that counts as none, if its cost is 1 or more.
    tolerance: f64,
    /// The point on the whole model. A column outside the working set stays where it started.
    point: Answer,
    working: Vec<usize>,
    is_working: Vec<bool>,
}

/// Whether a few cheap columns are likely to be feasible, and near the optimum.
///
/// Equations need just the right columns, which the dual simplex finds faster among all of them. It
/// also moves any number of boxed columns to their other bound in one pivot, where sifting takes one each.
pub fn suits(program: &LinearProgram) -> bool {
    let equations =
        program.row_lower.iter().zip(&program.row_upper).filter(|(lower, upper)| lower == upper).count();
    let would_flip = |&column: &usize| {
        program.sense.sign() * program.cost[column] < 0.0 && program.column_upper[column].is_finite()
    };
    let flips = (0..program.columns()).filter(would_flip).count();
    equations as f64 <= AWKWARD_SHARE * program.rows() as f64
        && flips as f64 <= AWKWARD_SHARE * program.columns() as f64
}

/// Returns the answer. Failing that it returns any feasible basis, for a run on the whole model.
pub fn solve(program: &LinearProgram, strategy: &mut Strategy<'_, '_>) -> Result<Answer, Option<Basis>> {
    let point = Answer::at_logical_basis(program, Claim::Undecided);
    let mut sifter = Sifter {
        program,
        tolerance: strategy.options.optimality_tolerance.get(),
        point,
        working: Vec::new(),
        is_working: vec![false; program.columns()],
    };
    sifter.choose_first_columns();
    let rows: Vec<_> = (0..program.rows()).collect();
    let pricing = (program.matrix.nnz() + WORK_PER_COLUMN * program.columns()) as u64;
    let work_limit = strategy.monitor.statistics.work + MOST_PRICINGS * pricing;
    for round in 0..MOST_ROUNDS {
        if sifter.working.len() as f64 > LARGEST_SHARE * program.columns() as f64 {
            break;
        }
        let part = program.part_placed(&rows, |row| Some(row as u32), &sifter.working);
        let start = (round > 0).then(|| sifter.working_basis());
        let usual = std::mem::replace(&mut strategy.monitor.work_limit, work_limit);
        sifter.adopt(strategy.run(&part, start.as_ref(), Algorithm::Auto, Role::Main));
        strategy.monitor.work_limit = usual;
        strategy.monitor.statistics.work += pricing;
        match sifter.point.claim {
            Claim::Optimal => {}
            Claim::Stopped(Stop::WorkLimit) => break,
            Claim::Stopped(_) => return Ok(sifter.point),
            _ => break,
        }
        if !sifter.add_gaining_columns() {
            return Ok(sifter.point);
        }
    }
    Err((sifter.point.claim == Claim::Optimal).then_some(sifter.point.basis))
}

impl Sifter<'_> {
    /// Every column that does not rest at zero, and for each row the columns that serve it most cheaply.
    fn choose_first_columns(&mut self) {
        let program = self.program;
        let price = |column: usize| {
            program.sense.sign() * program.cost[column] / program.column(column).0.len().max(1) as f64
        };
        let mut order: Vec<_> = (0..program.columns()).map(|column| (price(column), column)).collect();
        order.sort_unstable_by(|left, right| left.0.total_cmp(&right.0).then(left.1.cmp(&right.1)));
        let mut served = vec![0; program.rows()];
        for (_, column) in order {
            let rows = program.column(column).0;
            if self.point.values[column] != 0.0
                || rows.iter().any(|&row| served[row as usize] < FIRST_PER_ROW)
            {
                rows.iter().for_each(|&row| served[row as usize] += 1);
                self.add(column);
            }
        }
    }

    fn add(&mut self, column: usize) {
        self.is_working[column] = true;
        self.working.push(column);
    }

    fn working_basis(&self) -> Basis {
        let columns = self.working.iter().map(|&column| self.point.basis.columns[column]).collect();
        Basis { columns, rows: self.point.basis.rows.clone() }
    }

    fn adopt(&mut self, answer: Answer) {
        for (place, &column) in self.working.iter().enumerate() {
            (self.point.values[column], self.point.basis.columns[column]) =
                (answer.values[place], answer.basis.columns[place]);
        }
        (self.point.claim, self.point.duals, self.point.basis.rows) =
            (answer.claim, answer.duals, answer.basis.rows);
    }

    /// Adds the columns that gain most for their length. Returns false if none gains.
    fn add_gaining_columns(&mut self) -> bool {
        let outside = (0..self.program.columns()).filter(|&column| !self.is_working[column]);
        let mut gains: Vec<_> = outside.filter_map(|column| Some((self.gain(column)?, column))).collect();
        let most = ((ADDED_PER_ROW * self.program.rows() as f64) as usize).max(LEAST_ADDED);
        if gains.len() > most {
            gains.select_nth_unstable_by(most, |left, right| {
                right.0.total_cmp(&left.0).then(left.1.cmp(&right.1))
            });
            gains.truncate(most);
        }
        gains.sort_unstable_by_key(|&(_, column)| column);
        gains.iter().for_each(|&(_, column)| self.add(column));
        !gains.is_empty()
    }

    fn gain(&self, column: usize) -> Option<f64> {
        let priced: f64 =
            self.program.entries(column).map(|(row, value)| value * self.point.duals[row]).sum();
        let reduced_cost = self.program.sense.sign() * (self.program.cost[column] - priced);
        let rate = self.point.basis.columns[column]
            .side()
            .map_or(reduced_cost.abs(), |side| side.outward() * reduced_cost);
        let squared_length = || self.program.entries(column).map(|(_, value)| value * value).sum::<f64>();
        let size = self.program.cost[column].abs() + priced.abs();
        (rate > self.tolerance * size.min(1.0)).then(|| rate / (1.0 + squared_length()).sqrt())
    }
}
