//! Random linear programs whose answer is known because it was put there.

use etalu::internals::LinearProgram;
use etalu::{Model, Sense, Status};
use fastrand::Rng;

const INF: f64 = f64::INFINITY;

/// What makes a model hard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trait {
    Plain,
    /// Most bounds are tight at the planted point, many with a zero dual.
    Degenerate,
    /// Many rows and columns are combinations of others.
    RankDeficient,
    /// Rows and columns are multiplied by up to a thousand either way.
    BadlyScaled,
}

pub struct Planted {
    pub model: Model,
    /// The optimum, if that is what was planted.
    pub objective: Option<f64>,
}

/// A column or a row at the planted point.
#[derive(Clone, Copy)]
struct Item {
    lower: f64,
    upper: f64,
    dual: f64,
}

impl Item {
    /// Bounds of any kind around `value`, and a dual that is complementary to them.
    fn around(value: f64, tight_share: f64, random: &mut Rng) -> Self {
        let mut gap = || match random.f64() {
            draw if draw < tight_share => 0.0,
            _ if random.bool() => INF,
            _ => f64::from(random.u8(1..9)),
        };
        let (below, above) = (gap(), gap());
        let mut pressure = |gap: f64| {
            if gap == 0.0 && random.f64() > tight_share { f64::from(random.u8(1..6)) } else { 0.0 }
        };
        Self { lower: value - below, upper: value + above, dual: pressure(below) - pressure(above) }
    }

    /// Drops the bound that a move in `direction` would meet.
    fn open_towards(&mut self, direction: f64) {
        self.lower = if direction < 0.0 { -INF } else { self.lower };
        self.upper = if direction > 0.0 { INF } else { self.upper };
    }

    /// Makes the bound in `direction` pass through `value`.
    fn close_towards(&mut self, direction: f64, value: f64) {
        self.lower = if direction < 0.0 { value } else { self.lower };
        self.upper = if direction > 0.0 { value } else { self.upper };
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Small integers, so that every planted relation holds exactly.
fn integers(count: usize, density: f64, random: &mut Rng) -> Vec<f64> {
    (0..count).map(|_| if random.f64() < density { f64::from(random.i8(-4..5)) } else { 0.0 }).collect()
}

fn random_rows(size: usize, character: Trait, random: &mut Rng) -> Vec<Vec<f64>> {
    let (columns, density) = (random.usize(1..=size), (0.05 + random.f64()) * (6.0 / size as f64).min(1.0));
    let mut rows: Vec<_> = (0..random.usize(1..=size)).map(|_| integers(columns, density, random)).collect();
    if character == Trait::RankDeficient {
        for target in (2..rows.len()).step_by(2) {
            let (first, second) = (random.usize(..target), random.usize(..target));
            rows[target] =
                rows[first].iter().zip(&rows[second]).map(|(first, second)| first - second).collect();
        }
        for target in (1..columns).step_by(3) {
            let source = random.usize(..target);
            rows.iter_mut().for_each(|row| row[target] = -row[source]);
        }
    }
    rows
}

/// A model with up to `size` rows and columns that ends in `status`.
pub fn plant(status: Status, character: Trait, size: usize, random: &mut Rng) -> Planted {
    let matrix = random_rows(size, character, random);
    let times = |vector: &[f64]| matrix.iter().map(|row| dot(row, vector)).collect::<Vec<_>>();
    let transposed_times = |vector: &[f64]| {
        (0..matrix[0].len())
            .map(|j| matrix.iter().zip(vector).map(|(row, y)| row[j] * y).sum())
            .collect::<Vec<f64>>()
    };
    let point = integers(matrix[0].len(), 0.7, random);
    let activities = times(&point);
    let tight_share = if character == Trait::Degenerate { 0.7 } else { 0.3 };
    let [mut columns, mut rows] = [&point, &activities].map(|values| {
        values.iter().map(|&value| Item::around(value, tight_share, random)).collect::<Vec<_>>()
    });
    let priced = transposed_times(&rows.iter().map(|row| row.dual).collect::<Vec<_>>());
    let mut cost: Vec<f64> =
        columns.iter().zip(priced).map(|(column, priced)| column.dual + priced).collect();

    if status == Status::Infeasible {
        // The point attains both sides of the Farkas inequality; then one row asks for more.
        let mut farkas = integers(rows.len(), 0.5, random);
        farkas[0] = 1.0;
        (0..rows.len()).for_each(|i| rows[i].close_towards(-farkas[i], activities[i]));
        transposed_times(&farkas)
            .iter()
            .enumerate()
            .for_each(|(j, &sum)| columns[j].close_towards(sum, point[j]));
        (rows[0].lower, rows[0].upper) = (rows[0].lower + 1.0, rows[0].upper + 1.0);
    } else if status == Status::Unbounded {
        let mut ray = integers(columns.len(), 0.4, random);
        ray[0] = 1.0;
        columns.iter_mut().zip(&ray).for_each(|(column, &direction)| column.open_towards(direction));
        rows.iter_mut().zip(times(&ray)).for_each(|(row, direction)| row.open_towards(direction));
        cost[0] -= dot(&cost, &ray) + 1.0;
    }

    let (sense, sign) = if random.bool() { (Sense::Minimize, 1.0) } else { (Sense::Maximize, -1.0) };
    let constant = f64::from(random.i8(..));
    let objective = (status == Status::Optimal).then(|| sign * dot(&cost, &point) + constant);
    // Powers of two keep the model exact, and the odd factor keeps scaling from simply undoing them.
    let mut scale = |_| match character {
        Trait::BadlyScaled => f64::from(random.u8(4..8)) * 2f64.powi(random.i32(-12..8)),
        _ => 1.0,
    };
    let row_scales: Vec<f64> = (0..rows.len()).map(&mut scale).collect();
    let column_scales: Vec<f64> = (0..columns.len()).map(|j| scale(j).log2().round().exp2()).collect();
    let mut triplets = sprs::TriMatI::new((rows.len(), columns.len()));
    for (i, row) in matrix.iter().enumerate() {
        for (j, value) in row.iter().enumerate().filter(|&(_, &value)| value != 0.0) {
            triplets.add_triplet(i, j, value * row_scales[i] * column_scales[j]);
        }
    }
    let program = LinearProgram {
        sense,
        constant,
        cost: cost.iter().zip(&column_scales).map(|(cost, scale)| sign * cost * scale).collect(),
        column_lower: columns
            .iter()
            .zip(&column_scales)
            .map(|(column, scale)| column.lower / scale)
            .collect(),
        column_upper: columns
            .iter()
            .zip(&column_scales)
            .map(|(column, scale)| column.upper / scale)
            .collect(),
        row_lower: rows.iter().zip(&row_scales).map(|(row, scale)| row.lower * scale).collect(),
        row_upper: rows.iter().zip(&row_scales).map(|(row, scale)| row.upper * scale).collect(),
        matrix: triplets.to_csc(),
    };
    Planted { model: Model::from_program(program).unwrap(), objective }
}
