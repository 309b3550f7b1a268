//! The exact values at a basis, and a pivot from there.

use std::cmp::Ordering;

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::basis::{ExactBasis, charge};
use super::integer_lp::IntegerLp;
use crate::model::{BasisStatus, Fractions, Monitor, Side, Stop};

/// A variable, and the side that it moves towards.
pub type Move = (usize, Side);

pub struct Vertex<'a> {
    pub lp: &'a IntegerLp,
    pub basis: ExactBasis<'a>,
    pub values: Fractions,
    /// Their denominator over that of the bounds.
    multiple: IBig,
    /// For each variable, the bound that it breaks.
    pub broken: Vec<Option<Side>>,
}

/// Where a move along an edge ends.
pub struct Blocker {
    pub variable: usize,
    pub side: Side,
    pub is_degenerate: bool,
}

impl<'a> Vertex<'a> {
    pub fn new(
        lp: &'a IntegerLp,
        basis: ExactBasis<'a>,
        statuses: &[BasisStatus],
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Stop> {
        let resting =
            statuses.iter().enumerate().map(|(variable, &status)| lp.resting_value(variable, status));
        let Fractions { numerators, denominator: multiple } = basis.complete(resting.collect(), monitor)?;
        let values = Fractions { numerators, denominator: &multiple * &lp.bound_denominator };
        let mut vertex = Self { lp, basis, values, multiple, broken: Vec::new() };
        let broken = |(variable, &status)| {
            let is_behind = |&side: &Side| {
                vertex
                    .distance(variable, side)
                    .is_some_and(|distance| towards(&distance) == Some(side.opposite()))
            };
            Side::BOTH.into_iter().filter(|_| status == BasisStatus::Basic).find(is_behind)
        };
        vertex.broken = statuses.iter().enumerate().map(broken).collect();
        Ok(vertex)
    }

    /// From a value to a bound, over the denominator of the values.
    pub fn distance(&self, variable: usize, side: Side) -> Option<IBig> {
        self.lp.bound(variable, side).map(|bound| bound * &self.multiple - &self.values.numerators[variable])
    }

    pub fn violations(&self) -> impl Iterator<Item = (usize, Side)> + Clone {
        self.broken.iter().enumerate().filter_map(|(variable, side)| Some((variable, (*side)?)))
    }

    /// The moves that would gain at these `reduced_costs`.
    pub fn gains(&self, statuses: &[BasisStatus], reduced_costs: &Fractions) -> Vec<Move> {
        let downhill = |(variable, cost)| Some((variable, towards(cost)?.opposite()));
        let moves = reduced_costs.numerators.iter().enumerate().filter_map(downhill);
        moves.filter(|&(variable, side)| self.lp.can_move(variable, statuses[variable], side)).collect()
    }

    /// The rate of each variable in a move.
    pub fn edge(&self, (entering, side): Move, monitor: &mut Monitor<'_>) -> Result<Fractions, Stop> {
        let mut rates = vec![IBig::ZERO; self.lp.variables()];
        rates[entering] = IBig::from(side.outward() as i8);
        self.basis.complete(rates, monitor)
    }

    /// The first variable to come to a bound along `edge`, and of several the lowest. A broken bound stops one that comes back to it.
    pub fn blocker(&self, edge: &Fractions, monitor: &mut Monitor<'_>) -> Result<Option<Blocker>, Stop> {
        let mut nearest: Option<(Blocker, IBig, IBig)> = None;
        for (variable, rate) in edge.numerators.iter().enumerate() {
            let Some(ahead) = towards(rate).filter(|&ahead| self.broken[variable] != Some(ahead)) else {
                continue;
            };
            let side = self.broken[variable].unwrap_or(ahead);
            let Some(distance) = self.distance(variable, side).map(Abs::abs) else { continue };
            let speed = rate.abs();
            charge(1 + distance.bit_len().isqrt(), rate, monitor)?;
            if nearest.as_ref().is_none_or(|(_, least, its_speed)| &distance * its_speed < least * &speed) {
                nearest =
                    Some((Blocker { variable, side, is_degenerate: distance.is_zero() }, distance, speed));
            }
        }
        Ok(nearest.map(|(blocker, ..)| blocker))
    }
}

/// The side that a `change` leads towards.
fn towards(change: &IBig) -> Option<Side> {
    match change.cmp(&IBig::ZERO) {
        Ordering::Less => Some(Side::Lower),
        Ordering::Equal => None,
        Ordering::Greater => Some(Side::Upper),
    }
}
