//! Each choice of the lexicographic rule, against the perturbed problem on an exact tableau.
//!
//! In these models every variable has one bound, and every pivot is degenerate, so a solve is one run of ties.

use std::cmp::Ordering;
use std::ops::ControlFlow;
use std::time::Instant;

use fastrand::Rng;

use crate::model::{Algorithm, AntiCycling, LinearProgram, Monitor, Options, Side};
use crate::simplex::dual::DualSimplex;
use crate::simplex::pivot_loop::{Iteration, Step};
use crate::simplex::primal::PrimalSimplex;
use crate::simplex::resume::KeptWeights;
use crate::simplex::{Role, Settings, Workspace};
use crate::sparse::{Index, Variable};
use crate::transform::{ScaledLp, Scales};

const ROWS: usize = 9;
const COLUMNS: usize = 11;
const VARIABLES: usize = COLUMNS + ROWS;

/// The tableau `B⁻¹·[A −I]` in whole numbers over one denominator, and the order of the ε.
struct Oracle {
    algorithm: Algorithm,
    /// The row of each basic variable.
    rows: Vec<(usize, [i128; VARIABLES])>,
    denominator: i128,
    /// +1 for a variable whose bound is a lower one, and −1 for an upper.
    inward: [i128; VARIABLES],
    has_pivoted: [bool; VARIABLES],
    /// The variables that have an ε, from the greatest to the least.
    perturbed: Vec<usize>,
}

impl Oracle {
    /// How `basic` changes as `nonbasic` moves off its bound, towards its own feasible side, times the denominator's size.
    fn rate(&self, basic: usize, nonbasic: usize) -> i128 {
        let row = self.rows.iter().find(|(variable, _)| *variable == basic).unwrap().1;
        -row[nonbasic] * self.denominator.signum() * self.inward[basic] * self.inward[nonbasic]
    }

    fn is_basic(&self, variable: usize) -> bool {
        self.rows.iter().any(|(basic, _)| *basic == variable)
    }

    /// The coefficient of each ε in the slack of `tie`, on the scale of [`rate`](Self::rate). An ε widens
    /// its variable's bound in the primal, and presses its variable against that bound in the dual.
    fn slack(&self, tie: usize) -> Vec<i128> {
        let coefficient = |&source: &usize| match (self.algorithm, self.is_basic(source)) {
            _ if source == tie => self.denominator.abs(),
            (Algorithm::Primal, false) => -self.rate(tie, source),
            (Algorithm::Dual, true) => self.rate(source, tie),
            _ => 0,
        };
        self.perturbed.iter().map(coefficient).collect()
    }

    /// The variables that block the step of `chosen`, which pricing chose, each with its pivot's size.
    fn ties(&self, chosen: usize) -> Vec<(usize, i128)> {
        let pivot = |other| {
            if self.algorithm == Algorithm::Primal {
                -self.rate(other, chosen)
            } else {
                self.rate(chosen, other)
            }
        };
        let others = (0..VARIABLES).filter(|&other| self.is_basic(other) != self.is_basic(chosen));
        others.map(|other| (other, pivot(other))).filter(|&(_, pivot)| pivot > 0).collect()
    }

    /// Holds the `winner` of the ratio test to the rule. Returns whether the ε had to be compared.
    fn judge(&self, chosen: usize, winner: usize) -> bool {
        let ties = self.ties(chosen);
        let won = *ties.iter().find(|tie| tie.0 == winner).unwrap();
        // A variable that has not pivoted has the greatest ε of all, so it loses to any that has.
        let contenders: Vec<_> = ties.iter().filter(|tie| self.has_pivoted[tie.0]).collect();
        if contenders.is_empty() {
            assert!(ties.iter().all(|tie| tie.1 <= won.1));
            return false;
        }
        assert!(self.has_pivoted[winner]);
        for &&(other, pivot) in contenders.iter().filter(|tie| tie.0 != winner) {
            let own = self.slack(winner).into_iter().map(|coefficient| coefficient * pivot);
            let others = self.slack(other).into_iter().map(|coefficient| coefficient * won.1);
            assert_eq!(own.cmp(others), Ordering::Less, "{winner} was chosen over {other}");
        }
        contenders.len() > 1
    }

    /// Edmonds's pivot, in which every division is exact.
    fn pivot(&mut self, entering: usize, leaving: usize, winner: usize) {
        let pivot_row = self.rows.iter().find(|(basic, _)| *basic == leaving).unwrap().1;
        for (basic, row) in &mut self.rows {
            if *basic == leaving {
                *basic = entering;
            } else {
                *row = std::array::from_fn(|at| {
                    (pivot_row[entering] * row[at] - row[entering] * pivot_row[at]) / self.denominator
                });
            }
        }
        self.denominator = pivot_row[entering];
        if !self.has_pivoted[winner] {
            self.perturbed.insert(0, winner);
        }
        (self.has_pivoted[entering], self.has_pivoted[leaving]) = (true, true);
    }
}

/// For the primal, every bound is zero. For the dual, every cost is.
fn degenerate_model(algorithm: Algorithm, random: &mut Rng) -> (LinearProgram, Oracle) {
    let sides: [Side; VARIABLES] = std::array::from_fn(|_| Side::BOTH[random.usize(..2)]);
    let mut number = |is_zero: bool| if is_zero { 0.0 } else { f64::from(random.i8(-2..=2)) };
    let matrix: [[f64; COLUMNS]; ROWS] = std::array::from_fn(|_| std::array::from_fn(|_| number(false)));
    let cost: [f64; COLUMNS] = std::array::from_fn(|_| number(algorithm == Algorithm::Dual));
    let bounds = sides.map(|side| match (side, number(algorithm == Algorithm::Primal)) {
        (Side::Lower, bound) => (bound, f64::INFINITY),
        (Side::Upper, bound) => (f64::NEG_INFINITY, bound),
    });
    let rows: Vec<_> =
        matrix.iter().zip(&bounds[COLUMNS..]).map(|(row, bounds)| (bounds.0, &row[..], bounds.1)).collect();
    let (column_lower, column_upper) = bounds[..COLUMNS].iter().copied().unzip();
    let tableau_row = |(row, entries): (usize, &[f64; COLUMNS])| {
        let entry =
            |at: usize| entries.get(at).map_or(i128::from(at == COLUMNS + row), |&entry| -entry as i128);
        (COLUMNS + row, std::array::from_fn(entry))
    };
    let oracle = Oracle {
        algorithm,
        rows: matrix.iter().enumerate().map(tableau_row).collect(),
        denominator: 1,
        inward: sides.map(|side| -side.outward() as i128),
        has_pivoted: [false; VARIABLES],
        perturbed: Vec::new(),
    };
    (LinearProgram { column_lower, column_upper, ..LinearProgram::from_dense(&cost, &rows) }, oracle)
}

/// Solves seeded models pivot by pivot, and returns how many choices compared the ε of several ties.
fn count_compared_ties<I: Iteration>(
    algorithm: Algorithm,
    begin: impl Fn(&mut Workspace, &mut Monitor<'_>) -> I,
) -> usize {
    let options = Options { anti_cycling: AntiCycling::Lexicographic, ..Options::default() };
    let mut callback = |_: crate::Event<'_>| ControlFlow::Continue(());
    let (monitor, mut compared) = (&mut Monitor::new(&options, Instant::now(), &mut callback), 0);
    for seed in 0..1500 {
        let (program, mut oracle) = degenerate_model(algorithm, &mut Rng::with_seed(seed));
        let lp = ScaledLp::new(&program, Scales::identity(&program));
        let workspace = &mut Workspace::new(lp.into(), None, Settings::new(&options));
        workspace.evaluate(monitor);
        let mut iteration = begin(workspace, monitor);
        iteration.recompute(workspace);
        while let step @ (Step::Continue | Step::Refactorize) = iteration.iterate(workspace, monitor).unwrap()
        {
            let has_become = |basic: bool| {
                let has_changed =
                    |&at: &usize| workspace.state.is_basic(Variable::new(at)) != oracle.is_basic(at);
                (0..VARIABLES).filter(has_changed).find(|&at| oracle.is_basic(at) != basic).unwrap()
            };
            let (entering, leaving) = (has_become(true), has_become(false));
            let (chosen, winner) =
                if algorithm == Algorithm::Primal { (entering, leaving) } else { (leaving, entering) };
            // The rule leaves out ties with tiny pivots, and the order then no longer holds.
            let sizes = || oracle.ties(chosen).into_iter().map(|(_, pivot)| pivot);
            if sizes().max() >= sizes().min().map(|least| 1000 * least) {
                break;
            }
            compared += usize::from(oracle.judge(chosen, winner));
            oracle.pivot(entering, leaving, winner);
            if let Step::Refactorize = step {
                iteration.refactorize(workspace, monitor);
                iteration.recompute(workspace);
            }
        }
    }
    compared
}

#[test]
fn the_primal_chooses_the_least_ratio_of_the_perturbed_problem() {
    let begin = |workspace: &mut Workspace, _: &mut Monitor<'_>| {
        PrimalSimplex::begin(workspace, Role::Main, &KeptWeights::None)
    };
    let compared = count_compared_ties(Algorithm::Primal, begin);
    assert!(compared > 200, "{compared}");
}

#[test]
fn the_dual_chooses_the_least_ratio_of_the_perturbed_problem() {
    let begin = |workspace: &mut Workspace, monitor: &mut Monitor<'_>| {
        DualSimplex::begin(workspace, Role::Main, &KeptWeights::None, monitor)
    };
    let compared = count_compared_ties(Algorithm::Dual, begin);
    assert!(compared > 200, "{compared}");
}
