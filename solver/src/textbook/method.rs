//! Runs the method, and keeps every tableau with what was done to it.

use std::collections::HashMap;

use super::action::{Action, Frame, Purpose};
use super::conclusion::{self, Conclusion};
use super::limits::{MOST_DIGITS, TooLarge};
use super::number::{Fraction, is_negative};
use super::rule::{Chooser, Rule};
use super::standard::{StandardForm, Start};
use super::tableau::{Stage, Tableau};
use crate::model::Model;

/// The variant of the method.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// The pivot rule.
    pub rule: Rule,
    /// The way to a first feasible basis.
    pub start: Start,
    /// The seed of the random rule.
    pub seed: u64,
}

/// A rule with its pivots and how it ended, unless its tableaux grew too large.
pub type RuleRun = (Rule, Option<(usize, Conclusion)>);

/// A whole run.
#[derive(Clone, Debug)]
pub struct Trace {
    pub(super) settings: Settings,
    pub(super) form: StandardForm,
    pub(super) frames: Vec<Frame>,
    /// How it ended.
    pub conclusion: Conclusion,
}

impl Trace {
    /// Runs the method on `model`.
    ///
    /// # Errors
    /// If the model or the run is too large.
    pub fn new(model: &Model, settings: Settings) -> Result<Self, TooLarge> {
        Self::from_form(StandardForm::new(model, settings.start)?, settings)
    }

    pub(super) fn from_form(form: StandardForm, settings: Settings) -> Result<Self, TooLarge> {
        let stage = match settings.start {
            _ if form.real_variables() == form.variables.len() => Stage::PhaseTwo,
            Start::BigM => Stage::BigM,
            Start::TwoPhase | Start::Auxiliary => Stage::PhaseOne,
        };
        let (tableau, random) = (Tableau::first(&form, stage), fastrand::Rng::with_seed(settings.seed));
        let mut run = Run {
            form: &form,
            rule: settings.rule,
            random,
            tableau,
            frames: Vec::new(),
            pivots: 0,
            digits: 0,
        };
        run.enter_auxiliary()?;
        let conclusion = run.finish()?;
        Ok(Self { settings, frames: run.frames, form, conclusion })
    }

    /// The number of pivots in all stages.
    pub fn pivots(&self) -> usize {
        self.frames.last().map_or(0, |frame| frame.pivots)
    }

    /// The model's own objective at the first basis and after each pivot.
    pub fn objectives(&self) -> Vec<Fraction> {
        let mut frames: Vec<_> = self.frames.iter().collect();
        frames.dedup_by_key(|frame| frame.pivots);
        frames.into_iter().map(|frame| self.objective_at(frame)).collect()
    }

    pub(super) fn objective_at(&self, frame: &Frame) -> Fraction {
        &frame.tableau.objective.value * &self.form.objective_sign
    }

    /// The value of each of the model's columns.
    pub(super) fn point_at(&self, frame: &Frame) -> Vec<Fraction> {
        self.form.column_values(&frame.tableau.values())
    }
}

struct Run<'a> {
    form: &'a StandardForm,
    rule: Rule,
    random: fastrand::Rng,
    tableau: Tableau,
    frames: Vec<Frame>,
    pivots: usize,
    digits: usize,
}

impl Run<'_> {
    /// Goes from stage to stage until there is a conclusion.
    fn finish(&mut self) -> Result<Conclusion, TooLarge> {
        loop {
            let action = self.climb()?;
            if let Action::Feasible = action {
                self.remove_artificials()?;
            }
            let conclusion = conclusion::of(self.form, &self.tableau, &action);
            let next = if let Action::Feasible = action { Stage::PhaseTwo } else { Stage::PhaseOne };
            self.record(action)?;
            match conclusion {
                Some(conclusion) => return Ok(conclusion),
                None => self.tableau.stage = next,
            }
        }
    }

    /// Pivots until this stage is over, and says how it ended.
    fn climb(&mut self) -> Result<Action, TooLarge> {
        let mut chooser = Chooser::new(self.rule, self.random.fork(), &self.tableau);
        let mut visited = HashMap::new();
        loop {
            let (stage, is_feasible) = (self.tableau.stage, self.tableau.penalty.value.is_zero());
            if stage == Stage::PhaseOne && is_feasible {
                return Ok(Action::Feasible);
            }
            let mut basis = self.tableau.basis.clone();
            basis.sort_unstable();
            // Chance finds a way out of any circle.
            if let Some(earlier) = visited.insert(basis, self.pivots).filter(|_| self.rule != Rule::Random) {
                return Ok(Action::Cycle(self.pivots - earlier));
            }
            let Some(choice) = chooser.choose_entering(&self.tableau, self.form) else {
                return Ok(match stage {
                    Stage::PhaseTwo => Action::Optimal,
                    _ if is_feasible => Action::Feasible,
                    _ => Action::Infeasible,
                });
            };
            let (entering, tied) = (choice.entering, self.tableau.blocking_rows(choice.entering));
            let Some((row, deciding_column)) = chooser.choose_leaving(&self.tableau, entering, &tied) else {
                return Ok(if is_feasible { Action::Unbounded(choice) } else { Action::DoubtfulRay(choice) });
            };
            chooser.follow(&self.tableau, row, entering);
            self.pivot(row, entering, Purpose::Improve { choice, tied, deciding_column })?;
        }
    }

    /// The auxiliary variable enters for the most negative one, which makes them all non-negative.
    fn enter_auxiliary(&mut self) -> Result<(), TooLarge> {
        let rows = self.tableau.rows.iter().enumerate().filter(|(_, row)| is_negative(&row.value));
        match rows.min_by_key(|&(_, row)| &row.value) {
            Some((row, _)) => self.pivot(row, self.form.real_variables(), Purpose::EnterAuxiliary),
            None => Ok(()),
        }
    }

    fn remove_artificials(&mut self) -> Result<(), TooLarge> {
        while let Some(row) = self.tableau.basis.iter().position(|&basic| self.form.is_artificial(basic)) {
            let real_entries = &self.tableau.rows[row].entries[..self.form.real_variables()];
            if let Some(entering) = real_entries.iter().position(|entry| !entry.is_zero()) {
                self.pivot(row, entering, Purpose::RemoveArtificial)?;
            } else {
                self.record(Action::DropRow(row))?;
                self.tableau.drop_row(row, self.form);
            }
        }
        Ok(())
    }

    fn pivot(&mut self, row: usize, entering: usize, purpose: Purpose) -> Result<(), TooLarge> {
        self.record(Action::Pivot { row, entering, purpose })?;
        self.tableau.pivot(row, entering);
        self.pivots += 1;
        Ok(())
    }

    fn record(&mut self, action: Action) -> Result<(), TooLarge> {
        self.digits += self.tableau.digits();
        if self.digits > MOST_DIGITS {
            return Err(TooLarge::Run(self.pivots));
        }
        self.frames.push(Frame { tableau: self.tableau.clone(), pivots: self.pivots, action });
        Ok(())
    }
}
