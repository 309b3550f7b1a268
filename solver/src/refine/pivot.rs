//! Ratio tests on refined numbers, which miss no pivot for being small and no bound for being far.

use super::system::{BasicSolution, BasisSystem};
use crate::check::{Point, Prices, cancels};
use crate::model::{Basis, BasisStatus, Phase, Place, Side};
use crate::transform::Scales;

/// An exchange, or a move to the other bound if both variables are the same.
pub struct Pivot {
    entering: Place,
    /// The variable that leaves and any that flip, each with the bound that it goes to.
    resting: Vec<(Place, Side)>,
    /// How far the entering variable moves.
    step: f64,
    /// What it counts as.
    pub phase: Phase,
}

impl Pivot {
    /// To the first bound that the values meet as `entering` moves them at these `rates`.
    pub fn along_edge(
        system: &BasisSystem<'_>,
        solution: &BasicSolution,
        entering: Place,
        rates: &Point,
    ) -> Option<Self> {
        let moves =
            |&place: &Place| (place == entering || system.is_basic(place)) && !cancels(rates.at(place));
        let arrival = |place| {
            let rate = rates.at(place).value();
            let side = Side::facing(rate);
            (
                (-solution.point.at(place).less(system.program.bound(place, side)) / rate).max(0.0),
                (place, side),
            )
        };
        let arrivals =
            system.program.places().filter(moves).map(arrival).filter(|(step, _)| step.is_finite());
        let (step, leaving) = arrivals.min_by(|left, right| left.0.total_cmp(&right.0))?;
        Some(Self { entering, resting: vec![leaving], step, phase: Phase::PrimalTwo })
    }

    /// The cheapest way to bring `leaving` to its bound, by the `weights` of its row of the tableau.
    pub fn along_row(
        system: &BasisSystem<'_>,
        solution: &BasicSolution,
        leaving: Place,
        weights: &Prices,
    ) -> Option<Self> {
        let (program, weight) = (system.program, |place| weights.at(place).value());
        let goal = |place| (place, Side::facing(-weight(place)));
        // How much a variable does for the row on the way to its goal.
        let help = |place| weight(place) * solution.point.at(place).less(program.bound(place, goal(place).1));
        let helps = |&place: &Place| {
            !system.is_basic(place)
                && !cancels(weights.at(place))
                && system.basis.status(place) != goal(place).1.into()
                && program.bounds(place).0 < program.bounds(place).1
        };
        let price =
            |place| (-program.sense.sign() * solution.prices.at(place).value() / weight(place)).max(0.0);
        let mut candidates: Vec<_> = program.places().filter(helps).collect();
        candidates.sort_by(|&left, &right| price(left).total_cmp(&price(right)));
        let (mut needed, mut resting) = (-help(leaving), vec![goal(leaving)]);
        for entering in candidates {
            if help(entering) >= needed {
                return Some(Self {
                    entering,
                    resting,
                    step: needed / weight(entering).abs(),
                    phase: Phase::DualTwo,
                });
            }
            needed -= help(entering);
            resting.push(goal(entering));
        }
        None
    }

    /// Its step in a scaled model.
    pub fn scaled_step(&self, scales: &Scales) -> f64 {
        self.step.abs() * scales.primal(self.entering)
    }

    pub fn apply(&self, basis: &mut Basis) {
        basis.set_status(self.entering, BasisStatus::Basic);
        self.resting.iter().for_each(|&(place, side)| basis.set_status(place, side.into()));
    }
}
