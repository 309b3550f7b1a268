//! What happens at one basis, and why.

use super::{Lesson, View};
use crate::textbook::action::{Action, Frame, Purpose};
use crate::textbook::render::{Line, Section, Table, words};
use crate::textbook::rule::{Candidate, Choice, Rule};
use crate::textbook::tableau::{Stage, Tableau};

impl Lesson<'_> {
    pub(super) fn step_section(self, place: usize, views: &[View]) -> Section {
        let frame @ Frame { tableau, pivots, action } = &self.trace.frames[place];
        let mut section = Section::new(self.step_title(frame), *pivots);
        views.iter().for_each(|&view| self.show(view, place, &mut section));
        let standing = if tableau.is_feasible() {
            words![", where the model's objective is ", &self.trace.objective_at(frame), "."]
        } else {
            ", which is not feasible.".into()
        };
        section.say(words!["The point is ", self.point(&self.trace.point_at(frame)), standing]);
        let objective = || self.objective(tableau.stage);
        match action {
            Action::Pivot { row, entering, purpose } => self.pivot(tableau, (*row, *entering), purpose, &mut section),
            &Action::DropRow(row) => section.say(words![
                "The artificial ", self.variable(tableau.basis[row]), " is basic at 0, and its row has no real variable to \
                 pivot on. Its equation follows from the others: it is redundant, and is dropped.",
            ]),
            Action::Feasible if tableau.stage == Stage::BigM => section.say(
                "The artificial variables are all 0 and nonbasic, so they and M are dropped. The true objective has the last word.",
            ),
            Action::Feasible => section.say(words![
                objective(), " is 0, so the point is feasible. The artificial variables are dropped, and phase 2 raises ",
                self.objective(Stage::PhaseTwo), ".",
            ]),
            Action::DoubtfulRay(choice) => {
                self.entering(tableau, choice, &mut section);
                section.say(
                    "No row limits it, so the big-M problem is unbounded. But an artificial variable is still positive, so \
                     this proves nothing: the model may be infeasible. Phase 1 goes on from this basis to find out.",
                );
            }
            Action::Unbounded(choice) => {
                self.entering(tableau, choice, &mut section);
                section.say(words!["No basic variable falls as it rises, so ", objective(), " grows without end: the model is unbounded."]);
            }
            Action::Optimal => section.say(words!["No variable raises ", objective(), ", so the point is optimal."]),
            Action::Infeasible => section.say(words![
                "No variable raises ", objective(), ", yet an artificial variable is still positive: the model is infeasible.",
            ]),
            Action::Cycle(length) => section.say(format!("This is the basis of {length} pivots ago: the rule cycles.")),
        }
        section
    }

    fn step_title(self, Frame { tableau, pivots, .. }: &Frame) -> String {
        let has_stages = self.trace.frames[0].tableau.stage != Stage::PhaseTwo;
        let stage = match tableau.stage {
            Stage::PhaseOne => ": phase 1",
            Stage::BigM => ": big M",
            Stage::PhaseTwo if has_stages => ": phase 2",
            Stage::PhaseTwo => "",
        };
        if *pivots == 0 { format!("The first basis{stage}") } else { format!("After pivot {pivots}{stage}") }
    }

    fn pivot(
        self,
        tableau: &Tableau,
        (row, entering): (usize, usize),
        purpose: &Purpose,
        section: &mut Section,
    ) {
        let (leaving, entrant) = (|| self.variable(tableau.basis[row]), || self.variable(entering));
        let pivot = words![" The pivot is ", &tableau.rows[row].entries[entering], "."];
        match purpose {
            Purpose::Improve { choice, tied, deciding_column } => {
                self.entering(tableau, choice, section);
                section.show(self.ratio_test(tableau, row, entering));
                let others = || self.variables(tied.iter().filter(|&&other| other != row).map(|&other| tableau.basis[other]));
                let tie = match deciding_column {
                    _ if tied.len() == 1 => Line::default(),
                    None => words![" It ties with ", others(), ", and has the lowest index."],
                    Some(column) => words![
                        " It ties with ", others(), ". Divided by its rate, its row is lexicographically least over the \
                         columns of this stage's first basis; that of ", self.variable(*column), " decides.",
                    ],
                };
                section.say(words![leaving(), " leaves: it has the least ratio, so it reaches 0 first.", tie, pivot]);
                if tableau.rows[row].value.is_zero() {
                    section.say("The ratio is 0, so this is a degenerate pivot: the basis changes, and the point does not.");
                }
            }
            Purpose::EnterAuxiliary => section.say(words![
                entrant(), " enters, and ", leaving(), " leaves as it is the most negative. Then no variable is negative.", pivot,
            ]),
            Purpose::RemoveArtificial => section.say(words![
                "The artificial ", leaving(), " is still basic, at 0. It is pivoted out for ", entrant(),
                ", the first real variable in its row. This is a degenerate pivot, so its sign does not matter.", pivot,
            ]),
        }
    }

    fn entering(self, tableau: &Tableau, Choice { entering, candidates }: &Choice, section: &mut Section) {
        let rule = self.trace.settings.rule;
        let (reason, measures) = match rule {
            Rule::Dantzig | Rule::Lexicographic => ("it has the largest gain for each unit", None),
            Rule::Bland => ("it has the lowest index", None),
            Rule::Random => ("it was drawn at random", None),
            Rule::LargestIncrease => ("it gains the most over its whole step", Some(["Step", "Increase"])),
            Rule::SteepestEdge => (
                "it gains the most for each unit of distance",
                Some(["Squared length of edge", "Squared slope"]),
            ),
            Rule::Devex => {
                ("it gains the most by the estimated distance", Some(["Weight", "Squared gain / weight"]))
            }
        };
        let (name, objective) = (self.variable(*entering), self.objective(tableau.stage));
        if let [Candidate { gain, .. }] = &candidates[..] {
            let reason =
                words![" enters: it alone raises ", objective, ", by ", gain.clone(), " for each unit."];
            return section.say(words![name, reason]);
        }
        let chosen = candidates.partition_point(|candidate| candidate.variable < *entering);
        let is_tied = !matches!(rule, Rule::Bland | Rule::Random)
            && candidates.iter().filter(|other| other.score == candidates[chosen].score).count() > 1;
        let tie = if is_tied { ", and the lowest index of those that tie." } else { "." };
        section.say(words![name, " enters: of the variables that raise ", objective, ", ", reason, tie]);
        // Where M is in play a slope is no multiple of the score, which only keeps the order.
        let measures = measures
            .iter()
            .flatten()
            .take(if tableau.stage == Stage::BigM && rule != Rule::LargestIncrease { 1 } else { 2 });
        let heading: Vec<_> = ["Candidate", "Gain"].iter().chain(measures).copied().collect();
        let or_endless = |line: Option<Line>| line.unwrap_or_else(|| "no limit".into());
        let rows = candidates.iter().map(|Candidate { variable, gain, weight, score }| {
            let measures =
                [or_endless(weight.as_ref().map(Line::from)), or_endless(score.clone().map(Line::from))];
            [self.variable(*variable), gain.clone().into()]
                .into_iter()
                .chain(measures)
                .take(heading.len())
                .collect()
        });
        section.show(Table { marked: Some((chosen, 0)), ..Table::new(heading.iter().copied(), rows) });
    }

    fn ratio_test(self, tableau: &Tableau, leaving_row: usize, entering: usize) -> Table {
        let rows = tableau.rows.iter().zip(&tableau.basis).zip(tableau.ratios(entering)).map(
            |((row, &basic), ratio)| {
                let ratio = ratio.as_ref().map_or_else(|| "no limit".into(), Line::from);
                vec![self.variable(basic), (&row.value).into(), (&row.entries[entering]).into(), ratio]
            },
        );
        Table {
            marked: Some((leaving_row, 3)),
            ..Table::new(["Ratio test", "Value", "Falls at rate", "Ratio"], rows)
        }
    }
}
