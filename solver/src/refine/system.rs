//! Solves with a basis to double-double precision, by factors in double precision.

use super::violations::Culprit;
use crate::check::{Point, Prices};
use crate::lu::{BasisMatrix, Factor, Purpose, Singular, UpdateMethod};
use crate::model::{Basis, BasisStatus, Claim, LinearProgram, Place, Side};
use crate::precise::{PreciseVector, Sum};
use crate::simd::Isa;
use crate::sparse::{Index, Position, Row, Variable, WorkVector, scramble};
use crate::transform::ScaledLp;

/// A residual under this share of its terms is the rounding of double-double precision.
const CONVERGED: f64 = 1e-29;

/// One under this share of the first is noise among entries that should be zero.
const LEAST_RESIDUAL: f64 = 1e-45;

/// A step gains some 13 digits, and on a basis that is nearly singular only a few.
const MOST_STEPS: usize = 16;

/// A solve that ends with this share of its first residual has not even reached double precision.
const DIVERGED: f64 = 1e-14;

/// Each takes a factorization, so a basis with more dependencies is left to the next round.
const MOST_REPAIRS: usize = 4;

/// The work of a compensated product, for each entry of the matrix.
const WORK_PER_ENTRY: u64 = 2;

/// The values and duals of a basis.
pub struct BasicSolution {
    pub point: Point,
    pub prices: Prices,
}

/// What is known of a basis that looks singular.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SmallPivots {
    /// It may well be.
    Doubted,
    /// A refined pivot has led to it, so it is only nearly so.
    Trusted,
}

/// A factorized basis of a model.
pub struct BasisSystem<'a> {
    pub program: &'a LinearProgram,
    pub lp: &'a ScaledLp,
    /// Nonsingular, and with each nonbasic variable at a bound that it has or at zero.
    pub basis: Basis,
    basic: Vec<Variable>,
    factor: Factor,
    products: u64,
    /// Whether a solve has failed to converge, which shows a basis that is singular but for rounding.
    has_diverged: bool,
}

impl<'a> BasisSystem<'a> {
    /// Factorizes `basis` in the scaling of `lp`, with rows in place of any dependent columns.
    pub fn new(
        program: &'a LinearProgram,
        lp: &'a ScaledLp,
        basis: Basis,
        small_pivots: SmallPivots,
        isa: Isa,
    ) -> Self {
        let basic = program.places().filter(|&place| basis.status(place) == BasisStatus::Basic);
        let places = basic.chain((0..lp.rows).map(Place::Row)).take(lp.rows);
        let basic = places.map(|place| lp.variable(place)).collect();
        let mut factor = Factor::new(lp.rows, UpdateMethod::ProductForm, isa);
        if small_pivots == SmallPivots::Trusted {
            factor.trust_small_pivots();
        }
        let mut system = Self { program, lp, basis, basic, factor, products: 0, has_diverged: false };
        system.factorize();
        system
    }

    fn factorize(&mut self) {
        let Self { program, lp, basis, basic, factor, .. } = self;
        while let Err(Singular(replacements)) = factor.factorize(BasisMatrix { columns: &lp.columns, basic })
        {
            replacements.into_iter().for_each(|(position, row)| basic[position.get()] = lp.logical(row));
        }
        program
            .places()
            .for_each(|place| basis.set_status(place, resting(basis.status(place), program.bounds(place))));
        basic.iter().for_each(|&variable| basis.set_status(lp.place(variable), BasisStatus::Basic));
    }

    /// Exchanges a column and a row of a dependency. An arbitrary vector is magnified most along it.
    fn break_dependency(&mut self) {
        let (size, arbitrary) =
            (self.lp.rows, |index: usize| 1.0 + f64::from(scramble(index as u64) as u8) / 256.0);
        let (mut by_position, mut by_row) = (WorkVector::new(size), WorkVector::new(size));
        self.factor.solve(
            Row::first(size).map(|row| (row, arbitrary(row.get()))),
            Purpose::Plain,
            &mut by_position,
        );
        self.factor.solve_transposed(
            Position::first(size).map(|at| (at, arbitrary(at.get()))),
            Purpose::Plain,
            &mut by_row,
        );
        if let (Some((position, _)), Some((row, _))) = (largest(by_position.iter()), largest(by_row.iter())) {
            self.basic[position.get()] = self.lp.logical(row);
            self.factorize();
        }
    }

    pub fn work(&self) -> u64 {
        self.factor.work() + self.products * WORK_PER_ENTRY * (self.lp.entries + self.lp.variables()) as u64
    }

    pub fn is_basic(&self, place: Place) -> bool {
        self.basis.status(place) == BasisStatus::Basic
    }

    /// Mends the basis first if it turns out to be singular.
    pub fn basic_solution(&mut self) -> BasicSolution {
        let (program, mut repairs) = (self.program, 0..MOST_REPAIRS);
        loop {
            let basis = self.basis.clone();
            let point =
                self.solve(|place| basis.status(place).side().map_or(0.0, |side| program.bound(place, side)));
            let prices = self.solve_transposed(|column| program.cost[column], |_| 0.0);
            if !std::mem::take(&mut self.has_diverged) || repairs.next().is_none() {
                return BasicSolution { point, prices };
            }
            self.break_dependency();
        }
    }

    /// The variable at which the simplex method has come to this `claim`, in the same scaling and basis.
    pub fn culprit_of(&self, claim: Claim) -> Option<Culprit> {
        let scale = |place| self.lp.scales.primal(place);
        let (basic, nonbasic): (Vec<_>, Vec<_>) =
            self.program.places().partition(|&place| self.is_basic(place));
        match claim {
            Claim::Infeasible(farkas) => {
                let weights = Prices::without_costs(self.program, farkas);
                let (place, weight) = largest(
                    basic.into_iter().map(|place| (place, weights.at(place).value() / scale(place))),
                )?;
                Some(Culprit::OutOfBounds(place, Side::facing(-weight)))
            }
            Claim::Unbounded(ray) => {
                let rates = Point::new(self.program, ray);
                let (place, rate) = largest(
                    nonbasic.into_iter().map(|place| (place, rates.at(place).value() * scale(place))),
                )?;
                Some(Culprit::Improving(place, Side::facing(rate)))
            }
            _ => None,
        }
    }

    /// The rates of the columns as `entering` moves towards `side`.
    pub fn edge(&mut self, entering: Place, side: Side) -> PreciseVector {
        self.solve(|place| if place == entering { side.outward() } else { 0.0 }).values
    }

    /// The multipliers of the rows that hold `leaving` beyond its bound at `side`.
    pub fn row(&mut self, leaving: Place, side: Side) -> PreciseVector {
        self.solve_transposed(|_| 0.0, |place| if place == leaving { -side.outward() } else { 0.0 }).duals
    }

    /// The point at which each nonbasic column and row has its `given` value.
    fn solve(&mut self, given: impl Fn(Place) -> f64) -> Point {
        let Self { program, lp, .. } = *self;
        let start =
            |column| if self.is_basic(Place::Column(column)) { 0.0 } else { given(Place::Column(column)) };
        let mut point = Point::new(program, (0..program.columns()).map(start).collect::<Vec<_>>().into());
        let (mut progress, mut step) = (Progress::default(), WorkVector::new(lp.rows));
        loop {
            self.products += 1;
            let residuals = (0..lp.rows).filter(|&row| !self.is_basic(Place::Row(row))).filter_map(|row| {
                Some((
                    Row::new(row),
                    -residual(point.activities[row], given(Place::Row(row)))? * lp.scales.rows[row],
                ))
            });
            let residuals: Vec<_> = residuals.collect();
            let Some(size) = progress.admit(&residuals) else {
                self.has_diverged |= progress.has_diverged();
                return point;
            };
            self.factor.solve(
                residuals.iter().map(|&(row, value)| (row, value / size)),
                Purpose::Plain,
                &mut step,
            );
            for (position, change) in step.iter() {
                if let Place::Column(column) = lp.place(self.basic[position.get()]) {
                    point.values.add(column, change * size * lp.scales.columns[column]);
                }
            }
            point = Point::new(program, point.values);
        }
    }

    /// The prices under `cost` at which each basic column and row has its `given` dual value.
    fn solve_transposed(
        &mut self,
        cost: impl Fn(usize) -> f64 + Copy,
        given: impl Fn(Place) -> f64,
    ) -> Prices {
        let Self { program, lp, .. } = *self;
        let start = |row| if self.is_basic(Place::Row(row)) { given(Place::Row(row)) } else { 0.0 };
        let mut duals = PreciseVector::from((0..lp.rows).map(start).collect::<Vec<_>>());
        let (mut progress, mut step) = (Progress::default(), WorkVector::<Row>::new(lp.rows));
        loop {
            self.products += 1;
            let reduced_costs = program.column_sums(cost, &duals);
            let residuals = Position::first(lp.rows).zip(&self.basic).filter_map(|(position, &variable)| {
                let place @ Place::Column(column) = lp.place(variable) else { return None };
                Some((position, residual(reduced_costs[column], given(place))? * lp.scales.columns[column]))
            });
            let residuals: Vec<_> = residuals.collect();
            let Some(size) = progress.admit(&residuals) else {
                self.has_diverged |= progress.has_diverged();
                return Prices { duals, reduced_costs };
            };
            let scaled = residuals.iter().map(|&(position, value)| (position, value / size));
            self.factor.solve_transposed(scaled, Purpose::Plain, &mut step);
            for (row, change) in step.iter().filter(|(row, _)| !self.is_basic(Place::Row(row.get()))) {
                duals.add(row.get(), change * size * lp.scales.rows[row.get()]);
            }
        }
    }
}

/// Where a variable with these bounds rests if it is nonbasic: as `status` says if it can, else nearest zero.
fn resting(status: BasisStatus, (lower, upper): (f64, f64)) -> BasisStatus {
    match status {
        BasisStatus::Lower if lower.is_finite() => status,
        BasisStatus::Upper if upper.is_finite() => status,
        BasisStatus::Free if lower < 0.0 && 0.0 < upper => status,
        _ if lower.is_infinite() && upper.is_infinite() => BasisStatus::Free,
        _ => Side::facing(lower.abs() - upper.abs()).into(),
    }
}

fn largest<I>(entries: impl Iterator<Item = (I, f64)>) -> Option<(I, f64)> {
    entries.max_by(|left, right| left.1.abs().total_cmp(&right.1.abs()))
}

/// By how much `sum` exceeds `target`, unless that is rounding.
fn residual(sum: Sum, target: f64) -> Option<f64> {
    Some(sum.less(target)).filter(|residual| residual.abs() > CONVERGED * sum.size)
}

/// The largest residual of each step so far.
#[derive(Default)]
struct Progress(Vec<f64>);

impl Progress {
    /// A power of two near the largest of `residuals`, if another step is worth taking.
    fn admit<I>(&mut self, residuals: &[(I, f64)]) -> Option<f64> {
        let size = residuals.iter().fold(0.0, |size, (_, residual)| residual.abs().max(size));
        self.0.push(size);
        let is_gaining = match self.0[..] {
            [first, .., last, _] => size < last && size > LEAST_RESIDUAL * first,
            _ => true,
        };
        (size.is_normal() && is_gaining && self.0.len() <= MOST_STEPS).then(|| 2f64.powi(size.log2() as i32))
    }

    fn has_diverged(&self) -> bool {
        matches!(self.0[..], [first, .., last] if last > DIVERGED * first)
    }
}
