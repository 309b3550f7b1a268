//! The pivot rules.

use std::fmt;

use super::number::{Amount, Fraction, dot, size_of};
use super::standard::StandardForm;
use super::tableau::Tableau;

/// How the entering variable is chosen among those that raise the objective. Ties go to the lowest index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    /// The largest gain for each unit of the variable.
    #[default]
    Dantzig,
    /// The lowest index.
    Bland,
    /// The largest gain over the whole step.
    LargestIncrease,
    /// The largest gain for each unit of distance.
    SteepestEdge,
    /// The same, with estimated distances.
    Devex,
    /// Any, by a seeded draw.
    Random,
    /// As Dantzig, with ties for the leaving variable broken lexicographically.
    Lexicographic,
}

impl Rule {
    /// Every rule.
    pub const ALL: [Self; 7] = [
        Self::Dantzig,
        Self::Bland,
        Self::LargestIncrease,
        Self::SteepestEdge,
        Self::Devex,
        Self::Random,
        Self::Lexicographic,
    ];
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        clap::ValueEnum::to_possible_value(self).map_or(Ok(()), |value| formatter.write_str(value.get_name()))
    }
}

/// A variable that would raise the objective.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub variable: usize,
    pub gain: Amount,
    /// What the rule weighs the gain by: the length of the step, or the squared length of the edge.
    pub weight: Option<Fraction>,
    /// What the rule seeks the largest of. `None` is infinite.
    pub score: Option<Amount>,
}

/// The choice of the entering variable.
#[derive(Clone, Debug)]
pub struct Choice {
    pub entering: usize,
    pub candidates: Vec<Candidate>,
}

/// A rule, with what it remembers during one stage.
pub struct Chooser {
    rule: Rule,
    random: fastrand::Rng,
    devex_weights: Vec<Fraction>,
    /// The stage's first basis. Its columns start as the identity, so the rows start lexicographically positive.
    first_basis: Vec<usize>,
}

impl Chooser {
    pub fn new(rule: Rule, random: fastrand::Rng, tableau: &Tableau) -> Self {
        let devex_weights = vec![Fraction::ONE; tableau.objective.entries.len()];
        Self { rule, random, devex_weights, first_basis: tableau.basis.clone() }
    }

    /// `None` if no variable raises the objective.
    pub fn choose_entering(&mut self, tableau: &Tableau, form: &StandardForm) -> Option<Choice> {
        let improving = tableau.variables(form).filter(|&variable| tableau.gain(variable).is_positive());
        let candidates: Vec<_> = improving.map(|variable| self.assess(tableau, variable)).collect();
        let chosen = match self.rule {
            Rule::Bland => candidates.first(),
            Rule::Random if candidates.is_empty() => None,
            Rule::Random => candidates.get(self.random.u32(..candidates.len() as u32) as usize),
            // Of equal maxima the last counts, so go backwards.
            _ => {
                candidates.iter().rev().max_by_key(|candidate| (candidate.score.is_none(), &candidate.score))
            }
        };
        chosen.map(|candidate| candidate.variable).map(|entering| Choice { entering, candidates })
    }

    fn assess(&self, tableau: &Tableau, variable: usize) -> Candidate {
        let gain = tableau.gain(variable);
        // Squaring with the sign kept orders as the gain over the length does, and needs no root.
        let by_length = |squared_length: Fraction| {
            let score = gain.map(|part| part * size_of(part) / &squared_length);
            (Some(squared_length), Some(score))
        };
        let (weight, score) = match self.rule {
            Rule::LargestIncrease => {
                let step = tableau.ratios(variable).into_iter().flatten().min();
                let increase = step.as_ref().map(|step| gain.map(|part| part * step));
                (step, increase)
            }
            Rule::SteepestEdge => {
                let edge = tableau.edge(variable);
                by_length(dot(&edge, &edge))
            }
            Rule::Devex => by_length(self.devex_weights[variable].clone()),
            Rule::Dantzig | Rule::Bland | Rule::Random | Rule::Lexicographic => (None, Some(gain.clone())),
        };
        Candidate { variable, gain, weight, score }
    }

    /// The row that leaves among the `tied` ones, and the column that decided if the lexicographic rule did.
    pub fn choose_leaving(
        &self,
        tableau: &Tableau,
        entering: usize,
        tied: &[usize],
    ) -> Option<(usize, Option<usize>)> {
        let (mut left, mut deciding) = (tied.to_vec(), None);
        for &column in self.first_basis.iter().filter(|_| self.rule == Rule::Lexicographic) {
            if left.len() < 2 {
                break;
            }
            let ratio =
                |&row: &usize| &tableau.rows[row].entries[column] / &tableau.rows[row].entries[entering];
            let least = left.iter().map(ratio).min()?;
            left.retain(|row| ratio(row) == least);
            deciding = Some(column);
        }
        left.first().map(|&row| (row, deciding))
    }

    /// Takes note of the pivot that `tableau` is about to make.
    pub fn follow(&mut self, tableau: &Tableau, row: usize, entering: usize) {
        if self.rule != Rule::Devex {
            return;
        }
        let entries = &tableau.rows[row].entries;
        let unit_weight = &self.devex_weights[entering] / (&entries[entering] * &entries[entering]);
        self.devex_weights[tableau.basis[row]] = Fraction::ONE;
        for (weight, entry) in self.devex_weights.iter_mut().zip(entries) {
            *weight = (entry * entry * &unit_weight).max(weight.clone());
        }
    }
}
