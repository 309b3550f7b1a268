//! The result files and baselines that a release wrote still open whole.

mod common;

use std::fs;

use common::{Folder, assert_exit, stdout};
use etalu_bench::results::Results;
use serde_json::Value;

const FILES: [(&str, &str); 3] = [
    ("peers.json", include_str!("released/v1/peers.json")),
    ("results.json", include_str!("released/v1/results.json")),
    ("baseline.json", include_str!("released/v1/baseline.json")),
];

fn folder() -> Folder {
    let folder = Folder::new();
    FILES.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
    folder
}

#[test]
fn nothing_is_lost_in_reading_and_writing() {
    let folder = folder();
    for (name, text) in FILES {
        Results::read(&folder.path(name)).unwrap().write_json(&folder.path("again.json")).unwrap();
        let [old, new] =
            [text, &folder.read("again.json")].map(|text| serde_json::from_str::<Value>(text).unwrap());
        assert_eq!(old, new, "{name}");
    }
}

#[test]
fn results_can_be_compared() {
    let text = stdout(&folder().run("compare peers.json --base highs"));
    assert!(text.contains("ratios to highs") && text.contains("2/2"), "{text}");
}

#[test]
fn a_baseline_can_be_renewed() {
    let folder = folder();
    let renewal = "gate generated --only klee-minty --baseline baseline.json --no-instructions --renew";
    assert_exit(&folder.run(renewal), 0);
    let text = folder.read("baseline.json");
    assert!(text.contains("klee-minty") && text.contains(r#""instructions":320716475"#), "{text}");
}
