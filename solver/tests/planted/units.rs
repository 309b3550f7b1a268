//! Restating a model in other units changes neither its verdict nor its optimum.

use etalu::internals::LinearProgram;
use etalu::{Algorithm, Model, Options, Place, Presolve, Sense, Solver, Status};
use fastrand::Rng;

use crate::generator::{Trait, plant};
use crate::{assert_verifies, rounds};

/// `number` times a power of ten, as a modeller would write it.
pub fn shifted(number: f64, decades: i32) -> f64 {
    let text = format!("{number:e}");
    let Some((digits, exponent)) = text.split_once('e') else { return number };
    format!("{digits}e{}", exponent.parse::<i32>().unwrap() + decades).parse().unwrap()
}

/// Multiplies the objective, each row and each column by ten to the given power.
pub fn restate(program: &mut LinearProgram, objective: i32, rows: &[i32], columns: &[i32]) {
    let shift = |numbers: &mut [f64], decades: &dyn Fn(usize) -> i32| {
        numbers.iter_mut().enumerate().for_each(|(at, number)| *number = shifted(*number, decades(at)));
    };
    program.constant = shifted(program.constant, objective);
    shift(&mut program.cost, &|column| objective + columns[column]);
    shift(&mut program.column_lower, &|column| -columns[column]);
    shift(&mut program.column_upper, &|column| -columns[column]);
    shift(&mut program.row_lower, &|row| rows[row]);
    shift(&mut program.row_upper, &|row| rows[row]);
    for (mut entries, column) in program.matrix.outer_iterator_mut().zip(columns) {
        entries.iter_mut().for_each(|(row, entry)| *entry = shifted(*entry, rows[row] + column));
    }
}

/// Puts `size` where a column's bound is infinite.
pub fn box_columns(program: &mut LinearProgram, size: f64) {
    program.column_lower.iter_mut().for_each(|lower| *lower = lower.max(-size));
    program.column_upper.iter_mut().for_each(|upper| *upper = upper.min(size));
}

/// Lets each row be broken, at this price.
fn soften_rows(model: &mut Model, penalty: f64) {
    let penalty = if model.sense() == Sense::Minimize { penalty } else { -penalty };
    for (number, row) in model.rows().collect::<Vec<_>>().into_iter().enumerate() {
        for entry in [1.0, -1.0] {
            model.add_column_with(format!("miss{number}{entry:+}"), penalty, 0.0.., [(row, entry)]).unwrap();
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Way {
    /// Powers of ten for the objective, all rows and all columns.
    Alike(i32, i32, i32),
    /// A random power, up to this one, for each row and column.
    Mixed(i32),
    Boxed(f64),
    Softened(f64),
}

const WAYS: [Way; 12] = [
    Way::Alike(-9, 0, 0),
    Way::Alike(9, 0, 0),
    Way::Alike(0, -9, 0),
    Way::Alike(0, 9, 0),
    Way::Alike(0, 0, -9),
    Way::Alike(0, 0, 9),
    Way::Alike(-9, 9, -9),
    Way::Mixed(2),
    Way::Mixed(6),
    Way::Boxed(1e10),
    Way::Boxed(1e18),
    Way::Softened(1e9),
];

impl Way {
    /// The restated model, and the power of ten by which its objective has grown.
    fn apply(self, model: &Model, random: &mut Rng) -> (Model, i32) {
        let (mut program, shape) = (model.program().clone(), [model.row_count(), model.column_count()]);
        match self {
            Self::Alike(objective, row, column) => {
                restate(&mut program, objective, &vec![row; shape[0]], &vec![column; shape[1]]);
            }
            Self::Mixed(most) => {
                let [rows, columns] =
                    shape.map(|count| Vec::from_iter((0..count).map(|_| random.i32(-most..=most))));
                restate(&mut program, 0, &rows, &columns);
            }
            Self::Boxed(size) => box_columns(&mut program, size),
            Self::Softened(_) => {}
        }
        let mut model = Model::from_program(program).unwrap();
        if let Self::Softened(penalty) = self {
            soften_rows(&mut model, penalty);
        }
        (model, if let Self::Alike(objective, ..) = self { objective } else { 0 })
    }

    fn keeps(self, status: Status) -> bool {
        !matches!(
            (self, status),
            (Self::Boxed(_), Status::Unbounded) | (Self::Softened(_), Status::Infeasible)
        )
    }
}

#[test]
fn the_answer_is_the_same_in_any_units_cold_and_warm() {
    for seed in 0..150 * rounds() {
        let random = &mut Rng::with_seed(seed);
        let status =
            [Status::Optimal, Status::Optimal, Status::Infeasible, Status::Unbounded][random.usize(..4)];
        let character = [Trait::Plain, Trait::Degenerate, Trait::RankDeficient][random.usize(..3)];
        let planted = plant(status, character, [6, 15, 40][random.usize(..3)], random);
        for way in WAYS.into_iter().filter(|way| way.keeps(status)) {
            let (model, decades) = way.apply(&planted.model, random);
            let mut options = Options::default();
            options.presolve = if random.bool() { Presolve::On } else { Presolve::Off };
            options.algorithm = if seed % 4 == 3 { Algorithm::InteriorPoint } else { Algorithm::Auto };
            let mut solver = Solver::new(model.clone(), options);
            for start in ["cold", "warm"] {
                let (solution, context) = (solver.solve(), format!("seed {seed}, {way:?}, {start}"));
                // An empty row has no units, so it is held to the absolute tolerance.
                let is_excused = match solution.tolerated_violation().and_then(|flaw| flaw.place) {
                    Some(Place::Row(row)) => model.program().row_lengths()[row] == 0,
                    _ => false,
                };
                assert!(solution.status() == status || is_excused, "{context}: {}", solution.status());
                if let (Some(found), Some(expected)) = (solution.objective(), planted.objective) {
                    crate::assert_close(shifted(found, -decades), expected, &context);
                }
                assert_verifies(&model, &solution, &context);
                crate::lead_astray(&mut solver, random);
            }
        }
    }
}
