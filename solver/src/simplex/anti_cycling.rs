//! Watches runs of degenerate pivots, and decides what ends them.

use super::basis_state::BasisState;
use super::cycle_detector::CycleDetector;
use super::lexicographic::{Influence, LexicographicOrder, Tie};
use crate::model::Side;
use crate::model::{AntiCycling, Statistics};
use crate::sparse::scramble;
use crate::sparse::{Index, Variable};

/// A slack this small counts as none: the pivot is degenerate.
pub const DEGENERATE_SLACK: f64 = 1e-11;

/// Degenerate pivots in a row that count as a stall. Shorter runs mostly end by themselves.
const STALL: u64 = 50;

/// A stall that goes on for this many pivots after a perturbation has outlasted it. The run is
/// long because fixed variables, which no perturbation moves, leave the basis one by one.
const STUBBORN_STALL: u64 = 1000;

/// Ties whose pivots are under this share of the largest count as having none. In floating point
/// a rule that ignores the size of its pivots soon makes the basis singular.
const LEAST_TIE_SHARE: f64 = 1e-3;

/// How ties in the ratio test are broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TieRule {
    LargestPivot,
    Lexicographic,
    /// The lowest index, in pricing too.
    Bland,
}

/// What an iteration did for the objective.
#[derive(Clone, Copy, Debug)]
pub enum Motion {
    Progress,
    /// Nothing: `blocker` won the ratio test at `side` with no slack, and swapped with `other`.
    Degenerate {
        blocker: Variable,
        side: Side,
        other: Variable,
    },
}

/// What the iteration should do after a pivot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Advice {
    Continue,
    Perturb,
}

pub struct CycleGuard {
    /// `None` takes the safeguard away, which only tests do.
    policy: Option<AntiCycling>,
    /// The rule while there is no stall.
    usual_rule: TieRule,
    rule: TieRule,
    /// A hash of the variables that have changed sides since the run began.
    exchanged: u64,
    detector: CycleDetector,
    /// Degenerate pivots since the last progress or perturbation.
    run: u64,
    perturbed_in_this_stall: bool,
    /// Set once a basis has repeated in spite of `rule`, which shows that small pivots matter.
    admits_small_ties: bool,
    order: LexicographicOrder,
    ties: Vec<Tie>,
}

impl CycleGuard {
    pub fn new(policy: Option<AntiCycling>, pricing_rule: TieRule, variables: usize) -> Self {
        let usual_rule =
            if policy == Some(AntiCycling::Lexicographic) { TieRule::Lexicographic } else { pricing_rule };
        Self {
            policy,
            usual_rule,
            rule: usual_rule,
            exchanged: 0,
            detector: CycleDetector::default(),
            run: 0,
            perturbed_in_this_stall: false,
            admits_small_ties: false,
            order: LexicographicOrder::new(variables),
            ties: Vec::with_capacity(variables),
        }
    }

    pub fn rule(&self) -> TieRule {
        self.rule
    }

    /// Whether the policy allows perturbation.
    pub fn may_perturb(&self) -> bool {
        matches!(self.policy, Some(AntiCycling::Auto | AntiCycling::Perturbation))
    }

    /// Follows an iteration, and counts it if it was degenerate.
    pub fn record(&mut self, motion: Motion, state: &BasisState, statistics: &mut Statistics) -> Advice {
        let Motion::Degenerate { blocker, side, other } = motion else {
            self.record_progress();
            return Advice::Continue;
        };
        statistics.degenerate_pivots += 1;
        if self.rule == TieRule::Lexicographic {
            statistics.lexicographic_pivots += u64::from(self.ties.len() > 1);
            if pivots_once(state, blocker) {
                self.order.restart();
            } else {
                self.order.record(blocker, side, other);
            }
        }
        self.watch_run([blocker, other])
    }

    /// Ends the run: the objective has moved, or the problem has changed.
    pub fn record_progress(&mut self) {
        self.rule = self.usual_rule;
        (self.perturbed_in_this_stall, self.admits_small_ties) = (false, false);
        self.restart_run();
    }

    fn watch_run(&mut self, exchanged: [Variable; 2]) -> Advice {
        self.run += 1;
        exchanged.iter().for_each(|variable| self.exchanged ^= scramble(variable.get() as u64));
        let repeats = self.detector.repeats(self.exchanged);
        let stalls = self.run == if self.perturbed_in_this_stall { STUBBORN_STALL } else { STALL };
        let escalation = match self.policy {
            _ if !repeats && !stalls => return Advice::Continue,
            None => return Advice::Continue,
            Some(AntiCycling::Auto) if repeats || self.perturbed_in_this_stall => TieRule::Lexicographic,
            Some(AntiCycling::Auto | AntiCycling::Perturbation) => {
                self.perturbed_in_this_stall = true;
                self.restart_run();
                return Advice::Perturb;
            }
            Some(AntiCycling::Lexicographic) => TieRule::Lexicographic,
            Some(AntiCycling::Bland) => TieRule::Bland,
        };
        if repeats || self.rule != escalation {
            self.admits_small_ties |= self.rule == escalation;
            self.rule = escalation;
            self.restart_run();
        }
        Advice::Continue
    }

    /// Chooses among `ties` by the rule in force.
    pub fn break_tie(
        &mut self,
        ties: impl Iterator<Item = Tie>,
        state: &BasisState,
        influence: &mut impl Influence,
    ) -> Option<Tie> {
        self.ties.clear();
        self.ties.extend(ties);
        if !self.admits_small_ties {
            let least_rate = LEAST_TIE_SHARE * self.ties.iter().map(|tie| tie.rate).fold(0.0, f64::max);
            self.ties.retain(|tie| tie.rate >= least_rate);
        }
        let strongest =
            |ties: &mut dyn Iterator<Item = &Tie>| ties.copied().max_by(|a, b| a.rate.total_cmp(&b.rate));
        match self.rule {
            TieRule::Bland => self.ties.iter().copied().min_by_key(|tie| tie.variable),
            TieRule::Lexicographic if self.ties.len() > 1 => {
                strongest(&mut self.ties.iter().filter(|tie| pivots_once(state, tie.variable)))
                    .or_else(|| self.order.least(&self.ties, influence))
            }
            _ => strongest(&mut self.ties.iter()),
        }
    }

    fn restart_run(&mut self) {
        (self.run, self.exchanged, self.detector) = (0, 0, CycleDetector::default());
        self.order.restart();
    }
}

/// A fixed variable never enters again, and a free one never leaves. No ε can move them off a bound,
/// and no cycle can include their pivots, so they go first and the order starts anew.
fn pivots_once(state: &BasisState, variable: Variable) -> bool {
    state.range(variable) == 0.0 || state.lower[variable].is_infinite() && state.upper[variable].is_infinite()
}
