//! The lexicographic rule for bounded variables, in the primal and in the dual.
//!
//! When a run of degenerate pivots begins, think of each variable that could then block a step (basic
//! in the primal, nonbasic in the dual) as moved off its bound, or its reduced cost off zero, by its
//! own symbolic ε, each infinitely smaller than the one before. No two ratios then tie, every pivot
//! improves the symbolic objective, and so no basis repeats. No number is changed: the coefficient of
//! an ε in a ratio is a tableau entry, which is computed when a tie calls for it.
//!
//! Any order of the ε will do, and it is fixed only as far as needed. A variable that has not yet
//! pivoted has its ε to itself, and that ε is taken to outweigh those of all that have, later ones
//! outweighing earlier ones. So among untouched variables the largest pivot may be chosen, and few
//! tableau entries are ever needed.

#[cfg(test)]
mod tests;

use crate::model::Side;
use crate::sparse::{BitSet, Variable};

/// Coefficients of an ε that differ by less than this, relative to their size, are equal.
const EQUAL_COEFFICIENTS: f64 = 1e-9;

/// A variable whose ratio is zero.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    pub variable: Variable,
    /// The bound that it blocks at (primal) or rests on (dual).
    pub side: Side,
    /// The size of its pivot.
    pub rate: f64,
}

/// How the ε of one variable acts on the values (primal) or reduced costs (dual) of the others.
pub trait Influence {
    /// Selects the variable whose ε is asked about. Returns false if it acts on itself alone.
    fn select(&mut self, source: Variable) -> bool;

    /// The change in `target` for a unit rise of the selected variable.
    fn on(&self, target: Variable) -> f64;
}

/// The order of the ε, as far as it has been fixed.
pub struct LexicographicOrder {
    /// The variables that have pivoted since the run began.
    touched: BitSet<Variable>,
    touched_list: Vec<Variable>,
    /// Those of them that have an ε, from the least to the greatest, with the side that it moves them off.
    sources: Vec<(Variable, Side)>,
    contenders: Vec<(Tie, f64)>,
}

impl LexicographicOrder {
    pub fn new(variables: usize) -> Self {
        Self {
            touched: BitSet::new(variables),
            touched_list: Vec::with_capacity(variables),
            sources: Vec::with_capacity(variables),
            contenders: Vec::with_capacity(variables),
        }
    }

    /// Begins a new run at the current basis.
    pub fn restart(&mut self) {
        self.touched_list.drain(..).for_each(|variable| self.touched.set(variable, false));
        self.sources.clear();
    }

    /// Follows a degenerate pivot on which `blocker` won the ratio test at `side` and swapped with `other`.
    pub fn record(&mut self, blocker: Variable, side: Side, other: Variable) {
        if !self.touched.contains(blocker) {
            self.sources.push((blocker, side));
        }
        for variable in [blocker, other] {
            if !self.touched.contains(variable) {
                self.touched.set(variable, true);
                self.touched_list.push(variable);
            }
        }
    }

    /// The tie with the lexicographically least ratio.
    pub fn least(&mut self, ties: &[Tie], influence: &mut impl Influence) -> Option<Tie> {
        let by_rate = |left: &Tie, right: &Tie| left.rate.total_cmp(&right.rate);
        self.contenders.clear();
        self.contenders
            .extend(ties.iter().filter(|tie| self.touched.contains(tie.variable)).map(|&tie| (tie, 0.0)));
        if self.contenders.is_empty() {
            return ties.iter().copied().max_by(by_rate);
        }
        for &(source, side) in self.sources.iter().rev() {
            if self.contenders.len() == 1 {
                break;
            }
            let acts_on_others = influence.select(source);
            let mut least = f64::INFINITY;
            for (tie, coefficient) in &mut self.contenders {
                let change = if acts_on_others {
                    influence.on(tie.variable)
                } else {
                    f64::from(tie.variable == source)
                };
                *coefficient = side.outward() * tie.side.outward() * change / tie.rate;
                least = least.min(*coefficient);
            }
            let margin = EQUAL_COEFFICIENTS * (1.0 + least.abs());
            self.contenders.retain(|&(_, coefficient)| coefficient <= least + margin);
        }
        self.contenders.iter().map(|&(tie, _)| tie).max_by(by_rate)
    }
}
