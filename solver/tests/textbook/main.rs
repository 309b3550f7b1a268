//! The exact method: known paths, and agreement with the engine.
#![cfg(feature = "cli")]

mod oracle;
mod paths;

use etalu::Model;
use etalu::io::Precision;
use etalu::io::read_model_with;
use etalu::textbook::{Conclusion, Rule, Settings, Start, Trace};

const STARTS: [Start; 3] = [Start::TwoPhase, Start::Auxiliary, Start::BigM];

fn read(text: &str) -> Model {
    read_model_with(text.as_bytes(), "test", Precision::Exact).unwrap().model
}

fn run(model: &Model, rule: Rule, start: Start) -> Trace {
    Trace::new(model, Settings { rule, start, seed: 1 }).unwrap()
}

/// The exact optimum, or else the status.
fn outcome(trace: &Trace) -> String {
    match &trace.conclusion {
        Conclusion::Optimal { objective, .. } => objective.to_string(),
        other => other.status().to_owned(),
    }
}
