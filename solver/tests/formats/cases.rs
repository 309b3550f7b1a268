//! The dialect quirks and numerical traps in `tests/cases`.

use std::fs;

use etalu::io::read_model;
use etalu::{Options, Presolve, Solver};

use crate::case_folder;

#[test]
fn every_case_has_its_expected_answer_and_warning() {
    let folder = case_folder();
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let is_model = |entry: &fs::DirEntry| {
        entry.path().extension().is_some_and(|ending| ending == "mps" || ending == "lp")
    };
    assert_eq!(table.lines().count() - 1, fs::read_dir(&folder).unwrap().flatten().filter(is_model).count());
    for case in table.lines().skip(1) {
        let [file, status, objective, rule] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let read = match read_model(folder.join(file)) {
            Ok(read) => read,
            Err(error) => {
                assert_eq!(status, "refused", "{error}");
                assert!(error.line().is_some() || error.to_string().contains("ENDATA"), "{error}");
                continue;
            }
        };
        assert!(!rule.contains("Warning due") || !read.warnings.is_empty(), "{file} gave no warning");
        assert!(!rule.contains("No warning") || read.warnings.is_empty(), "{file}: {:?}", read.warnings);
        for presolve in [Presolve::On, Presolve::Off] {
            let mut options = Options::default();
            options.presolve = presolve;
            let solution = Solver::new(read.model.clone(), options).solve();
            assert_eq!(solution.status().to_string(), status, "{file}");
            if let Some(found) = solution.objective() {
                let expected: f64 = objective.parse().unwrap();
                assert!((found - expected).abs() <= 1e-7 * expected.abs().max(1.0), "{file}: {found}");
            }
        }
    }
}
