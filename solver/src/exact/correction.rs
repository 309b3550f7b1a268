//! The LP as seen from an exact vertex, magnified until the simplex method can see in doubles what is wrong there.
//!
//! Its variables are the changes to the values, its bounds the distances to the true ones, and its costs the reduced costs.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::integer_lp::IntegerLp;
use super::vertex::{Move, Vertex};
use crate::model::{Fractions, LinearProgram, Side};
use crate::sparse::{Index, Variable};
use crate::transform::{ScaledLp, Scales};

/// The largest violation is magnified to 2 to this power, and so is a side that has none.
const FULL_POWER: i64 = 10;

/// A bound that ends up farther away is left out, and a larger cost is cut down, since their rounding would exceed the tolerances.
const HORIZON: f64 = 67_108_864.0;

/// A number of any size, to the digits of a double.
#[derive(Clone, Copy)]
struct Wide {
    mantissa: f64,
    power: i64,
}

impl Wide {
    fn of(number: &IBig) -> Self {
        let power = number.bit_len().saturating_sub(u64::BITS as usize);
        Self { mantissa: (number >> power).to_f64().value(), power: power as i64 }
    }

    fn plain(mantissa: f64) -> Self {
        Self { mantissa, power: 0 }
    }

    fn over(self, other: Self) -> Self {
        Self { mantissa: self.mantissa / other.mantissa, power: self.power - other.power }
    }

    /// The power of two at or under its size. It must not be zero.
    fn log(self) -> i64 {
        self.power + self.mantissa.abs().log2().floor() as i64
    }

    /// As a double, when multiplied by 2 to this `power`.
    fn magnified(self, power: i64) -> f64 {
        const MOST: i64 = f64::MAX_EXP as i64 - 2;
        self.mantissa * 2_f64.powi((self.power + power).clamp(-MOST, MOST) as i32)
    }
}

/// What the simplex method is to work on.
pub struct Flaws<'a> {
    pub vertex: &'a Vertex<'a>,
    pub aim: Aim,
    pub reduced_costs: &'a Fractions,
    pub gains: &'a [Move],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Optimum,
    /// The least sum of violations.
    Feasibility,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Both sides are magnified, which leaves out many bounds.
    BothSides,
    /// The values alone if they break a bound, and else the reduced costs alone.
    OneSide,
}

pub struct Magnifier {
    pub scaled: ScaledLp,
    /// For each variable, the value in the integer LP that is 1 in the scaled one.
    units: Vec<Wide>,
    /// The powers of two by which the last correction has magnified the values, and the reduced costs.
    powers: [i64; 2],
}

impl Magnifier {
    pub fn new(program: &LinearProgram, lp: &IntegerLp, scales: Scales) -> Self {
        let of_columns = scales.columns.iter().map(|&scale| Wide::plain(scale));
        let of_rows = scales
            .rows
            .iter()
            .zip(&lp.row_multiples)
            .map(|(&scale, whole)| Wide::of(whole).over(Wide::plain(scale)));
        Self {
            units: of_columns.chain(of_rows).collect(),
            scaled: ScaledLp::new(program, scales),
            powers: [FULL_POWER; 2],
        }
    }

    /// Costs for these `violations`, each about 1 in the scaled LP.
    pub fn penalties(&self, violations: impl Iterator<Item = (usize, Side)> + Clone) -> Fractions {
        let greatest = violations.clone().map(|(variable, _)| self.units[variable].log()).fold(0, i64::max);
        let mut numerators = vec![IBig::ZERO; self.units.len()];
        for (variable, side) in violations {
            numerators[variable] =
                IBig::from(side.outward() as i8) << (greatest - self.units[variable].log()) as usize;
        }
        Fractions { numerators, denominator: IBig::ONE << greatest as usize }
    }

    fn distance(&self, vertex: &Vertex<'_>, variable: usize, side: Side) -> Option<Wide> {
        let distance = Wide::of(&vertex.distance(variable, side)?);
        Some(distance.over(Wide::of(&vertex.values.denominator)).over(self.units[variable]))
    }

    fn cost(&self, flaws: &Flaws<'_>, variable: usize) -> Wide {
        let Fractions { numerators, denominator } = flaws.reduced_costs;
        let factor = if flaws.aim == Aim::Optimum { self.scaled.scales.objective } else { 1.0 };
        Wide::of(&numerators[variable])
            .over(Wide::of(denominator))
            .over(Wide::plain(factor.recip()).over(self.units[variable]))
    }

    /// The gain whose scaled reduced cost is the largest.
    pub fn steepest(&self, flaws: &Flaws<'_>) -> Option<Move> {
        flaws.gains.iter().copied().max_by_key(|&(variable, _)| self.cost(flaws, variable).log())
    }

    /// The powers of two of the largest violation of a bound, and of the largest reduced cost that would gain.
    fn sizes(&self, flaws: &Flaws<'_>) -> [Option<i64>; 2] {
        let violations = flaws
            .vertex
            .violations()
            .filter_map(|(variable, side)| self.distance(flaws.vertex, variable, side));
        [
            violations.map(Wide::log).max(),
            self.steepest(flaws).map(|(variable, _)| self.cost(flaws, variable).log()),
        ]
    }

    pub fn correction(&mut self, flaws: &Flaws<'_>, reach: Reach) -> ScaledLp {
        let sizes = self.sizes(flaws);
        for (power, size) in self.powers.iter_mut().zip(sizes) {
            // A side that has been mended stays magnified, or mending the other would spoil it again.
            let kept = if reach == Reach::BothSides { *power } else { FULL_POWER };
            *power = size.map_or(kept, |size| FULL_POWER - size);
        }
        let (mut lp, [primal, dual]) = (self.scaled.clone(), self.powers);
        for variable in 0..self.units.len() {
            let bound = |side: Side| {
                let distance =
                    self.distance(flaws.vertex, variable, side).map(|distance| distance.magnified(primal));
                distance
                    .filter(|distance| distance.abs() <= HORIZON)
                    .unwrap_or(side.outward() * f64::INFINITY)
            };
            let at = Variable::new(variable);
            (lp.lower[at], lp.upper[at]) =
                match flaws.vertex.broken[variable].filter(|_| flaws.aim == Aim::Feasibility) {
                    Some(Side::Lower) => (f64::NEG_INFINITY, bound(Side::Lower)),
                    Some(Side::Upper) => (bound(Side::Upper), f64::INFINITY),
                    None => (bound(Side::Lower), bound(Side::Upper)),
                };
            lp.cost[at] = self.cost(flaws, variable).magnified(dual).clamp(-HORIZON, HORIZON);
        }
        if (reach, flaws.aim) == (Reach::OneSide, Aim::Optimum) && sizes[0].is_some() {
            flaws.gains.iter().for_each(|&(variable, _)| lp.cost[Variable::new(variable)] = 0.0);
        }
        lp
    }
}
