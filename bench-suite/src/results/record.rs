//! One solve, and whether its answer was right.

use std::ops::{Deref, DerefMut};

use etalu::Status;
use etalu::io::Summary;
use serde::{Deserialize, Serialize};

use crate::dataset::Reference;

/// The relative error up to which an objective is right.
const OBJECTIVE_TOLERANCE: f64 = 1e-6;

/// The statuses that answer the question.
const ANSWERS: [Status; 3] = [Status::Optimal, Status::Infeasible, Status::Unbounded];

/// What tells one solve of a run from the others.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key {
    /// The instance's suite.
    pub suite: String,
    /// The instance's name.
    pub instance: String,
    /// The seed of the row and column order; 0 is the original order.
    pub permutation: u64,
    /// The solver's name.
    pub solver: String,
    /// The number of the repeat, from 0.
    pub repeat: u64,
}

/// What a solver says of a solve. `etalu solve --json` prints this, and so does every peer's driver.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    /// Its status may also be `crashed`, `hung` or `unreadable`, from the harness. A baseline has no times.
    #[serde(flatten)]
    pub summary: Summary,
    /// Instructions executed, where the gate counted them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instructions: Option<u64>,
    /// The process's greatest resident size, in bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_memory: Option<u64>,
    /// Why there is no answer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
}

impl Deref for Measurement {
    type Target = Summary;

    fn deref(&self) -> &Summary {
        &self.summary
    }
}

impl DerefMut for Measurement {
    fn deref_mut(&mut self) -> &mut Summary {
        &mut self.summary
    }
}

impl Measurement {
    /// A solve that gave no account of itself.
    pub fn failure(status: &str, message: String) -> Self {
        let summary = Summary { status: status.to_owned(), ..Summary::default() };
        Self { summary, message: Some(message), ..Self::default() }
    }

    /// The time of the solve, without reading.
    pub fn solve_seconds(&self) -> Option<f64> {
        self.seconds?.solve
    }

    /// Whether it stopped at the time limit, or was killed after it.
    pub fn hit_time_limit(&self) -> bool {
        self.status == Status::TimeLimit.to_string() || self.status == "hung"
    }

    /// The answer that this solve gave, if it gave one.
    pub fn answer(&self) -> Option<Reference> {
        let status = ANSWERS.into_iter().find(|status| status.to_string() == self.status)?;
        let objective = self.objective.filter(|_| status == Status::Optimal);
        (objective.is_some() || status != Status::Optimal).then_some(Reference { status, objective })
    }
}

/// The error of `answer`'s objective, relative to `reference`'s or to 1 if that is more.
pub fn objective_error(answer: Reference, reference: Reference) -> Option<f64> {
    let (found, expected) = answer.objective.zip(reference.objective)?;
    Some((found - expected).abs() / expected.abs().max(1.0))
}

impl Reference {
    /// Whether two answers are the same within the tolerance.
    pub fn agrees_with(self, reference: Self) -> bool {
        self.status == reference.status
            && objective_error(self, reference).is_none_or(|error| error <= OBJECTIVE_TOLERANCE)
    }
}

/// The standing of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// It agrees with the reference.
    Right,
    /// There is no reference. Comparisons hold it against the other solvers' answers.
    Unchecked,
    /// It contradicts the reference.
    Wrong,
    /// There is no answer.
    Unsolved,
}

/// One solve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// Which solve it is.
    #[serde(flatten)]
    pub key: Key,
    /// Whether its answer was right.
    pub verdict: Verdict,
    /// The relative error against the reference optimum.
    pub objective_error: Option<f64>,
    /// What the solver said.
    #[serde(flatten)]
    pub measurement: Measurement,
}

impl Record {
    /// Judges `measurement` by `reference`.
    pub fn new(key: Key, measurement: Measurement, reference: Option<Reference>) -> Self {
        let (verdict, objective_error) = match (measurement.answer(), reference) {
            (None, _) => (Verdict::Unsolved, None),
            (Some(_), None) => (Verdict::Unchecked, None),
            (Some(answer), Some(reference)) => (
                if answer.agrees_with(reference) { Verdict::Right } else { Verdict::Wrong },
                objective_error(answer, reference),
            ),
        };
        Self { key, verdict, objective_error, measurement }
    }
}
