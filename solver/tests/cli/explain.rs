//! `etalu explain`.

use serde_json::json;

use crate::{EXAMPLE, Folder, case};

fn example(name: &str) -> String {
    format!("{}/../datasets/examples/{name}.lp", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn each_example_has_the_optimum_that_its_comment_gives() {
    for (name, optimum) in [
        ("workshop", "2200"),
        ("diet", "21/5"),
        ("max-flow", "9"),
        ("shortest-path", "6"),
        ("matching", "20"),
    ] {
        assert_eq!(Folder::new().run("explain", &example(name), "--json").summary()["objective"], optimum);
        assert!(std::fs::read_to_string(example(name)).unwrap().lines().nth(1).unwrap().contains(optimum));
    }
}

#[test]
fn the_tutorial_shows_the_picture_that_is_drawn() {
    let folder = Folder::new();
    assert_eq!(folder.run("explain", &example("workshop"), "--plot out.svg").code, 0);
    let shown =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/workshop.svg")).unwrap();
    assert!(folder.text("out.svg").lines().eq(shown.lines()), "draw docs/workshop.svg again");
}

#[test]
fn a_comparison_counts_the_pivots_of_each_rule() {
    let rules = &Folder::new().run("explain", &case("klee-minty-10"), "--compare --json").summary()["rules"];
    assert_eq!(
        rules[0],
        json!({"rule": "dantzig", "pivots": 1023, "status": "optimal", "objective": "-9765625"})
    );
    assert_eq!((&rules[3]["rule"], &rules[3]["pivots"]), (&json!("steepest-edge"), &json!(1)));
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = Folder::new();
    let (tag, macro_call) = ("<script>&|`x`", "\\input{a}%$_#");
    folder.write("in.mps", &format!("NAME {tag}\nROWS\n N c\n L {tag}\nCOLUMNS\n {tag} c -1 {tag} 1\n {macro_call} {tag} 1\nRHS\n b {tag} 1\nENDATA"));
    for output in ["out.html --plot out.svg", "out.md", "out.tex", "out.json"] {
        assert_eq!(
            folder.run("explain", "in.mps", &format!("--view tableau,dictionary,revised -o {output}")).code,
            0
        );
    }
    for (file, own_scripts) in [("out.html", 1), ("out.svg", 0)] {
        assert_eq!(folder.text(file).matches("<script").count(), own_scripts);
        assert!(folder.text(file).contains("&lt;script&gt;&amp;|`x`"));
    }
    assert!(folder.text("out.md").contains("| `` <script>&\\|`x` `` |"));
    assert!(
        folder.text("out.tex").contains("\\texttt{\\symbol{92}input\\symbol{123}a")
            && !folder.text("out.tex").contains("\\input")
    );
    assert_eq!(folder.json("out.json")["values"][1]["name"], macro_call);
}

#[test]
fn what_cannot_be_shown_is_refused_and_leaves_nothing() {
    let folder = Folder::new();
    folder.write("large.lp", &format!("min x st {} end", "\nx >= 1".repeat(41)));
    for (file, flags, code, cause) in [
        ("large.lp", "-o out.html", 1, "use `etalu solve`"),
        (EXAMPLE, "--plot out.svg -o out.html", 2, "two or three variables"),
        (EXAMPLE, "-o out.pdf", 2, "--format"),
    ] {
        let run = folder.run("explain", file, flags);
        assert!(run.code == code && run.err.contains(cause), "{}", run.err);
        assert_eq!(folder.files(), ["large.lp"]);
    }
}
