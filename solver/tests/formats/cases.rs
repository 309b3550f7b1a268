//! The dialect quirks and numerical traps in `tests/cases`, `tests/dialects` and `tests/numerics`.

use std::fs;
use std::path::Path;

use etalu::io::{read_basis, read_model};
use etalu::{Options, Presolve, Solver};

use crate::case_folder;

#[test]
fn every_case_has_its_expected_answer_and_warning() {
    assert_cases(&case_folder());
}

#[test]
fn no_numerical_trap_changes_the_answer() {
    assert_cases(&case_folder().with_file_name("numerics"));
}

#[test]
#[cfg(feature = "zstd")]
fn files_of_other_solvers_mean_what_they_do_there() {
    assert_cases(&case_folder().with_file_name("dialects"));
}

fn assert_cases(folder: &Path) {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let is_model = |entry: &fs::DirEntry| {
        [".mps", ".lp"].iter().any(|ending| entry.file_name().to_string_lossy().contains(ending))
    };
    assert_eq!(table.lines().count() - 1, fs::read_dir(folder).unwrap().flatten().filter(is_model).count());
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
            let mut solver = Solver::new(read.model.clone(), options);
            if rule.contains("Starts from the .bas file") {
                let basis = read_basis(folder.join(file).with_extension("bas"), &read.model).unwrap();
                solver.set_basis(basis).unwrap();
            }
            let solution = solver.solve();
            assert!(!rule.contains("under 20 pivots") || solution.statistics().iterations < 20, "{file}");
            assert_eq!(solution.status().to_string(), status, "{file}");
            if let Some(found) = solution.objective() {
                let expected: f64 = objective.parse().unwrap();
                assert!((found - expected).abs() <= 1e-7 * expected.abs().max(1.0), "{file}: {found}");
            }
        }
    }
}
