//! Files that pass between etalu and other solvers, from `tests/exchange`.

use crate::{Folder, Run};

fn path(name: &str) -> String {
    format!("{}/tests/exchange/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn text(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

fn verify(model: &str, solution: &str) -> Run {
    let folder = Folder::new();
    folder.write("other.sol", solution);
    folder.run("verify", &path(model), "other.sol")
}

#[test]
fn right_solutions_pass_and_fail_with_one_value_changed() {
    for (model, solution, value, wrong) in [
        ("clp-rounded.mps", "clp-rounded.sol", "  333.33333   ", "  333.33332   "),
        ("ranged.mps", "ranged-clp-from-lp.sol", "2.5", "2.50001"),
        ("ranged.mps", "ranged-gurobi.sol", "u 4", "u 3.9999"),
        ("clp-maximize.mps", "cplex-xml.sol", "\"3.5\" red", "\"3.6\" red"),
        ("highs-sparse.mps", "highs-sparse.sol", "z 3.5", "z 3.4"),
    ] {
        let run = verify(model, &text(solution));
        assert_eq!(run.code, 0, "{solution}: {}{}", run.out, run.err);
        assert_eq!(verify(model, &text(solution).replace(value, wrong)).code, 4, "{solution}");
    }
}

#[test]
fn only_the_digits_that_a_file_shows_are_allowed_for() {
    for (solution, verdict) in [
        ("x 333.33333", "feasible, to the file's 5 decimals."),
        ("x 3.33333e2", "feasible, to the file's 6 significant digits."),
        ("Optimal - objective value 333.33333\n 0 x 333.33333 0", "to the file's 8 significant digits."),
        ("x 333.33334", "Verified: feasible. "),
        ("x 333.33", "FAILED"),
        ("x 333", "FAILED"),
        ("x 333.3330000", "FAILED"),
        ("Optimal - objective value 333.333\n 0 x 333.333 0", "FAILED"),
    ] {
        let run = verify("clp-rounded.mps", solution);
        assert!(run.out.contains(verdict), "{solution}: {}{}", run.out, run.err);
    }
}

#[test]
fn a_layout_that_is_not_read_is_never_judged() {
    let (xml, sparse) = (text("cplex-xml.sol"), text("highs-sparse.sol"));
    for (solution, cause) in [
        ("Problem:    t\nRows:       1\n", "GLPK's printed report"),
        ("c Problem:    t\ns bas 1 1 f f 3\n", "GLPK's numbered solution"),
        ("Columns\n  Index Status Lower Upper Primal Dual Name\n", "HiGHS's printed table"),
        ("NAME t\n C x 4\nENDATA\n", "Xpress"),
        ("{ \"SolutionInfo\": {} }", "Gurobi's JSON"),
        ("kind,name,value\n", "CSV"),
        ("<?xml version=\"1.0\"?><osrl/>", "XML other than CPLEX's"),
        ("the values are below\n", "unknown layout"),
        ("Model status\nOptimal\nObjective -18\nValues\nx 4\n", "no values"),
        (
            "Model status\n# Primal solution values\nNone\n# Dual solution values\n# Columns 1\nx 0",
            "no primal",
        ),
        (&xml[..xml.find("  <variable name=\"w").unwrap()], "cut short"),
        (&sparse.replace("-4", "-5"), "cut short"),
        (&sparse.replace("-4", "-3"), "more values"),
        ("x 4\n~range_1 0\n", "no column `~range_1`"),
        ("x 4\nMPS_Rgq 0\n", "no column `MPS_Rgq`"),
    ] {
        let run = verify("highs-sparse.mps", solution);
        assert!(run.code == 1 && run.err.contains(cause) && run.out.is_empty(), "{}{}", run.out, run.err);
    }
}

#[test]
fn a_basis_with_helper_columns_is_the_optimal_one() {
    let folder = Folder::new();
    let from_lp = "NAME\n UL x\n XU y a\n XL z c\n XL w r\n XU u r2\n UL ~range_4\n LL ~constant\nENDATA\n";
    for (basis, sides) in
        [(&text("ranged-gurobi.bas")[..], ["basic", "lower"]), (from_lp, ["upper", "lower"])]
    {
        folder.write("in.bas", basis);
        assert_eq!(folder.solve(&path("ranged.mps"), "--read-basis in.bas --solution out.json").code, 0);
        let solution = folder.json("out.json");
        assert_eq!(solution["iterations"], 0, "{basis}");
        assert_eq!([&solution["rows"][3]["status"], &solution["rows"][4]["status"]], sides, "{basis}");
    }
}

#[test]
fn convert_names_the_solvers_that_read_a_file_in_another_way() {
    let warnings = |model, output| Folder::new().run("convert", &path(model), output).err;
    let both = warnings("clp-maximize.mps", "out.mps");
    assert!(both.contains("Clp ignores OBJSENSE") && both.contains("GLPK reads the objective's constant"));
    assert_eq!(warnings("clp-maximize.mps", "out.lp") + &warnings("col-bound.mps", "out.mps"), "");
}

#[test]
fn a_solution_may_have_the_names_of_a_converted_file() {
    for (model, solution) in [
        ("accent-name.mps", "x 3\n_e 5"),
        ("accent-name.mps", "x 3\né 5"),
        ("bar-name.mps", "x 3\na_b 5"),
        ("cplex-e-name.mps", "_e1 8"),
    ] {
        assert_eq!(verify(model, solution).code, 0, "{solution}");
    }
}
