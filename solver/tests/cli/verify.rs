//! `etalu verify`.

use serde_json::{Value, json};

use crate::{EXAMPLE, Folder, case};

#[test]
fn each_kind_of_proof_holds_and_fails_when_tampered_with() {
    for (name, pointer, forged, complaint) in [
        ("objsense-max-next-line", "/columns/0/value", json!(3.5), "5.00e-1 >   1.0e-7  row CAP"),
        ("objsense-max-next-line", "/columns/1/value", Value::Null, "NaN"),
        ("objsense-max-next-line", "/rows/0/dual", json!(1.0), "column Y"),
        ("objsense-max-next-line", "/objective", json!(11.001), "but the file says 11.001"),
        ("objsense-max-next-line", "/status", json!("infeasible"), "with no proof"),
        ("objsense-max-next-line", "/status", json!("time-limit"), "with no proof"),
        ("primal-and-dual-infeasible", "/farkas", json!([0, 0]), "NOT above"),
        ("primal-and-dual-infeasible", "/farkas/0", json!(-1), "Signs of the Farkas vector: "),
        ("unbounded-empty-column", "/ray/2", json!(-1), "Bounds along the ray: 1 violation"),
        ("unbounded-empty-column", "/columns/0/value", json!(-9), "beyond tolerance"),
        ("bound-negative-upper-after-zero-lower", "/crossed_bounds", json!({"row": "FLOOR"}), "NOT above"),
    ] {
        let (folder, file) = (Folder::new(), case(name));
        let mut solution = folder.solution_of(&file);
        let run = folder.run("verify", &file, "out.json");
        assert!(run.code == 0 && run.out.contains("Verified: "), "{}{}", run.out, run.err);
        *solution.pointer_mut(pointer).unwrap() = forged;
        folder.write("out.json", &serde_json::to_string_pretty(&solution).unwrap());
        let run = folder.run("verify", &file, "out.json");
        assert!(
            run.code == 4 && run.out.contains(complaint) && run.out.contains("FAILED"),
            "{}{}",
            run.out,
            run.err
        );
    }
}

#[test]
fn plain_files_of_other_solvers_are_checked_for_feasibility_and_objective() {
    let (folder, file) = (Folder::new(), case("fixed-names-with-spaces"));
    for (text, code) in [
        ("=obj= 9\nORE_A 3\nORE_B 1\n", 0),
        ("# Objective value = 12\nORE B 4\n", 0),
        ("solution status: optimal solution found\nobjective value: 9\nOREA 3 (obj:2)\nOREB 1 (obj:3)\n", 0),
        ("Optimal - objective value 9.00000000\n      0 OREA  3  0\n      1 OREB  1  0\n", 0),
        (
            "Model status\nOptimal\n\nObjective 9\n# Columns 2\nORE_A 3\nORE_B 1\n# Rows 2\nROW_1 4\nROW_2 3\n",
            0,
        ),
        ("Optimal - objective value 9\n 0 ROW1 4 3\n 1 ROW2 3 -1\n 0 OREA 3 0\n 1 OREB 1 0\n", 0),
        ("=obj= 8\nORE_A 3\nORE_B 1\n", 4),
        ("ORE_A 4\n", 4),
        ("ORE_A 3\nORE_B nan\n", 1),
        ("=infeas=\n", 4),
        ("ORE_A 3\nORE_C 1\n", 1),
        ("ORE_A 3\nORE_A 1\n", 1),
        ("", 1),
    ] {
        folder.write("other.sol", text);
        let run = folder.run("verify", &file, "other.sol");
        assert_eq!(run.code, code, "{text}{}{}", run.out, run.err);
    }
    folder.write("other.sol", "ORE_A 3.0001\nORE_B 1\n");
    assert_eq!(folder.run("verify", &file, "other.sol").code, 4);
    assert_eq!(folder.run("verify", &file, "other.sol --feasibility-tolerance 1e-3").code, 0);
}

#[test]
fn a_solution_of_another_model_or_sense_is_refused() {
    let folder = Folder::new();
    assert_eq!(folder.solve(EXAMPLE, "--minimize --solution out.json.gz").code, 0);
    assert_eq!(folder.run("verify", EXAMPLE, "out.json.gz --minimize").code, 0);
    for (file, cause) in [(EXAMPLE, "opposite sense"), (&case("free-tabs"), "the model has no row")] {
        let run = folder.run("verify", file, "out.json.gz");
        assert!(run.code == 1 && run.err.contains(cause), "{}", run.err);
    }
}
