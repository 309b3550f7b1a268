//! What the first release wrote still opens, and its keys are still written.

use super::*;

fn released(name: &str) -> String {
    format!("{}/tests/released/v1/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn folder_with(name: &str) -> Folder {
    let folder = Folder::new();
    folder.write(name, &fs::read_to_string(released(name)).unwrap());
    folder
}

#[track_caller]
fn assert_has_the_keys_of(new: &Value, old: &Value, path: &str) {
    assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old), "{path}");
    match old {
        Value::Object(keys) => keys.iter().for_each(|(key, old)| assert_has_the_keys_of(&new[key], old, key)),
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(place, old)| assert_has_the_keys_of(&new[place], old, path));
        }
        _ => {}
    }
}

#[test]
fn solutions_verify() {
    for name in ["optimal.json", "infeasible.json", "unbounded.json", "optimal.sol"] {
        let model = released(&format!("{}.mps", name.split('.').next().unwrap()));
        let run = folder_with(name).run("verify", &model, name);
        assert_eq!(run.code, 0, "{name}: {}{}", run.out, run.err);
    }
}

#[test]
fn bases_start_a_solve() {
    for status in ["optimal", "infeasible", "unbounded"] {
        let (model, basis) = (released(&format!("{status}.mps")), format!("{status}.bas"));
        let summary = folder_with(&basis).solve(&model, &format!("--json --read-basis {basis}")).summary();
        assert_eq!(summary["status"], status);
        assert!(status != "optimal" || summary["iterations"] == 0);
    }
}

#[test]
fn summaries_and_solutions_keep_their_keys() {
    let old = |name: &str| folder_with(name).json(name);
    let summary = Folder::new().solve(&released("optimal.mps"), "--json").summary();
    assert_has_the_keys_of(&summary, &old("summary.json"), "summary");
    for status in ["optimal", "infeasible", "unbounded"] {
        let solution = Folder::new().solution_of(&released(&format!("{status}.mps")));
        assert_has_the_keys_of(&solution, &old(&format!("{status}.json")), status);
    }
}
