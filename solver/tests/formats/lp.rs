//! The rules of the LP format: what a file means, and what is said when it is wrong.

use std::fmt::Write as _;
use std::io::{self, Read};

use etalu::io::{ReadErrorKind, read_model_from};

use crate::{messages, read};

const INFINITY: f64 = f64::INFINITY;

const GUROBI: &str =
    "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n";

/// Four lines that leave the rows open, then `ending`.
fn with_ending(ending: &str) -> String {
    format!("Minimize\n cost: 2 x + 3 y\nSubject To\n need: x + y >= 4\n{ending}\nEnd\n")
}

#[test]
fn other_spellings_give_the_same_model() {
    let clean = with_ending(" c2: x - 2 y <= 3\nBounds\n x <= 5\n y free");
    for text in [
        "min cost:2x+3y st need:x+y>=4 c2:x-2y<=3\nbounds x<=5\ny free end",
        "\\* a title *\\\nMINIMISE\n2 * x\n+\n3\ny\ns.t.\nneed : 4 <= x + y\nx + - 2 y < 3\nBOUND\n5 >= x\ny FREE\nEND",
        "minimum\n +2e0x + y + 2y\nsuch  that\n need:\n x + y => 4\n -INF <= x - 2y + 1 <= 4\nbounds\n 0 <= x <= 5\n y >= -1e30\nend",
        &clean.replace("Subject To", "subject to:").replace(' ', "\t"),
        &clean.replace(" c2", "Lazy Constraints\n c2"),
        &clean.replace(" c2", "Lazy Constraints 3\n c2"),
        &format!("{GUROBI}{clean}"),
        &clean.replace("End", "bin\ngen\nsemi\nSemi-Continuous\nSOS\nend"),
        &format!("{clean}Regards, [ the > author\n\0\0"),
    ] {
        let other = read(text);
        assert_eq!(other.model, read(&clean).model, "{text}");
        assert_eq!(other.warnings, [], "{text}");
    }
}

#[test]
fn faulty_statements_are_refused_with_their_cause() {
    for (ending, line, cause) in [
        (" a: x y <= 3", 5, "expected a sign or a relation such as <=, found `y`"),
        (" a: x <= y", 5, "every column on the left, found `y`"),
        (" a: x <= 4 + y\n - x <= 3", 5, "every column on the left, found `+`"),
        (" a: x <= 2 y", 5, "every column on the left"),
        (" a: x + <= 3", 5, "expected a column's name, found `<=`"),
        (" a: x <=\n b: y <= 1", 6, "found `b:`"),
        (" a: 1 <= x >= 0", 5, "<= twice or >= twice"),
        (" a: 2,5x <= 3", 5, "no comma"),
        (" a: x <= 2,5", 5, "found `,5`"),
        (" a: 1/2x <= 3", 5, "cannot be a fraction"),
        (" a: 2(x+y) <= 3", 5, "parentheses"),
        (" a: x−y <= 3", 5, "must be ASCII"),
        (" a: 1e999 x <= 3", 5, "a coefficient cannot be inf"),
        (" a: x >= 1e30", 5, "cannot be 1e30"),
        (" a: x - inf <= 1", 5, "a term cannot be -inf"),
        (" a: inf - inf + x <= 1", 5, "cannot be NaN"),
        (" a: 2 (x + y) <= 3", 5, "parentheses"),
        ("Subject To", 5, "out of place"),
        ("Maximize\n x", 5, "one objective"),
        ("Bounds\n x + y <= 3", 6, "a bound on a single column"),
        ("Bounds\n 2 x <= 3", 6, "a bound on a single column"),
        ("Bounds\n x <= 2 y", 6, "end of the line"),
        ("Bounds\n x >= inf", 6, "cannot be inf"),
        (" a: bin <= 1\nGenerals\nbin\nx", 7, "both a keyword and a column"),
    ] {
        let error = read_model_from(with_ending(ending).as_bytes(), "test.lp").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(error.to_string().ends_with(ending.lines().nth(line as usize - 5).unwrap()), "{error}");
        assert_eq!((error.line(), error.kind()), (Some(line), ReadErrorKind::Malformed), "{error}");
    }
}

#[test]
fn what_is_not_a_linear_program_in_this_format_is_refused_by_name() {
    for (text, name) in [
        (&with_ending(" q: [ x ^ 2 ] <= 1")[..], "quadratic"),
        (&with_ending(" q: x + [x*y] <= 1"), "quadratic"),
        (&with_ending(" q: x * y <= 1"), "quadratic"),
        (&with_ending(" q: x^2 <= 1"), "quadratic"),
        (&with_ending(" i: x = 1 -> y <= 2"), "indicator"),
        (&with_ending("SOS\n s: S1:: x:1 y:2"), "special ordered sets"),
        (&with_ending("Semi-Continuous\n x"), "semi-continuous"),
        (&with_ending("General Constraints\n g: x = MAX ( y , 1 )"), "general constraints"),
        (&with_ending("User Cuts\n l: x <= 1"), "cuts"),
        (&with_ending("Semi Integer\n x"), "semi-integer"),
        (&with_ending("Generals\n y\ns.i.\n x"), "semi-integer"),
        (&with_ending("Generals\n y\nPartial Integers\n x"), "partial-integer"),
        (&with_ending("Generals\n y\ns.c.\n x"), "semi-continuous"),
        ("Minimize multi-objectives\n a: Priority=1\n x\nEnd", "several objectives"),
        ("max: 3 x + 2 y;\n", "lp_solve"),
        ("Maximize\n 3 x + 2 y;\nEnd", "lp_solve"),
        (&with_ending(" a: x <= 3;"), "lp_solve"),
    ] {
        let error = read_model_from(text.as_bytes(), "test.lp").unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(error.kind(), ReadErrorKind::Unsupported, "{error}");
    }
}

#[test]
fn what_is_not_a_model_is_refused() {
    for (text, cause) in [
        ("\\ nothing\n", "empty"),
        ("Max sent the model\nyesterday.\nEnd\n", "expected a sign, or `Subject To`"),
        ("Subject To\n x >= 1\nEnd\n", "expected `Minimize` or `Maximize`"),
        ("Minimize\n x\nSubject To\n x >= 1\n", "without End"),
    ] {
        let error = read_model_from(text.as_bytes(), "test.lp").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn columns_may_be_named_like_keywords_and_hold_subscripts() {
    let text = "min\n st + 2 gen\nst\n gen - end >= 1\n 1-a: bin + x[-1] - f(a-b)+e5 <= 2\n end: bounds >= 0\n\
                bounds\n end <= 3\nbin free\ngenerals\n bin\ngen\nEnd";
    let model = read(text).model;
    assert!(model.column_names().eq(["st", "gen", "end", "bin", "x[-1]", "f(a-b)", "e5", "bounds"]));
    assert!(model.row_names().eq(["c1", "1-a", "end"]));
    assert_eq!((model.program().column_upper[2], model.program().column_lower[3]), (3.0, -INFINITY));
}

#[test]
fn rows_may_be_empty_and_unnamed() {
    let model = read("min\nst\n c2: >= -1\n 0 <= 2\n x - x = 0\n -1 <= 0 <= 1\nend").model;
    assert!(model.row_names().eq(["c2", "c2_", "c3", "c4"]));
    assert_eq!(model.program().row_lower, [-1.0, -INFINITY, 0.0, -1.0]);
    assert_eq!(model.program().row_upper, [INFINITY, 2.0, 0.0, 1.0]);
    assert_eq!((model.column_count(), model.nonzero_count()), (1, 0));
}

#[test]
fn a_binary_column_keeps_its_tighter_bounds() {
    let model = read(&with_ending("Bounds\n x = 1\n -5 <= y <= 5\nBinaries\n x y")).model;
    assert_eq!(model.program().column_lower, [1.0, 0.0]);
    assert_eq!(model.program().column_upper, [1.0, 1.0]);
}

#[test]
fn doubts_are_reported() {
    for (ending, warning) in [
        ("Bounds\n X <= 1", "line 6: column `X` is in no row"),
        ("Bounds\n x <= 1\n x <= 2", "line 7: column `x` has a bound given twice"),
        ("Bounds\n x <= -1", "keeps its lower bound of 0"),
        ("\\* constant term = 7 *\\", "line 5: the constant term is only a comment"),
        ("Generals\n x y", "(and 1 more like it)"),
        ("End\nBounds\n x <= 1", "line 6: Bounds comes after End"),
        (" end\n + x >= 9", "line 7: End comes after End"),
        (" a: 3 y/4 <= 1", "not as a division"),
        (" a: x!= 1", "not as an inequality"),
        ("bounds -x >= -2", "not as a keyword"),
        (" need: x <= 3", "line 5: the label `need` is used again, so the later row is named `need_2`"),
        (" a: x^n <= 3", "not as a power"),
        (" a: 2 (x) <= 3", "not as a term in parentheses"),
        (" a: (x <= 3", "not as a term in parentheses"),
        (" a: leg_1-2 + y <= 3", "line 5: `leg_1-2` is read as a subtraction"),
        (" a: 3 north-east <= 3", "`north-east` is read as a subtraction"),
        (" a: 2PGM <= 3", "`2PGM` is read as a coefficient and a column"),
    ] {
        let messages = messages(&read(&with_ending(ending)));
        assert!(matches!(&messages[..], [message] if message.contains(warning)), "{messages:?}");
    }
}

#[test]
fn under_gurobis_comment_a_name_ends_only_at_a_blank() {
    let names = ["2PGM", "1e5x", "a-b", "a+b", "a^2", "a*b", "gen-1", "(a", "x[a:b]", "inf-1", "a<=b", "z;"];
    let (sum, bounds) = (names.join("\n + 2 "), names.map(|name| format!(" {name} <= 7\n")).concat());
    let read =
        read(&format!("{GUROBI}Minimize\n 2 {sum}\nSubject To\n 1-r: {sum} >= -1\nBounds\n{bounds}End"));
    assert!(read.model.column_names().eq(names) && read.model.row_names().eq(["1-r"]));
    let program = read.model.program();
    assert_eq!((&program.cost[..], &program.column_upper[..]), (&[2.0; 12][..], &[7.0; 12][..]));
    assert_eq!((program.constant, program.row_lower[0], read.warnings), (0.0, -1.0, vec![]));
}

#[test]
fn what_was_added_by_hand_to_gurobis_file_is_reported() {
    for (ending, warning) in [
        (" a: x+y <= 3", "not as several terms"),
        (" a: 2x <= 3", "not as several terms"),
        (" a: x^2 <= 3", "not as several terms"),
        (" a: x + 123 <= 3", "a bare number"),
    ] {
        let messages = messages(&read(&format!("{GUROBI}{}", with_ending(ending))));
        assert!(matches!(&messages[..], [message] if message.contains(warning)), "{messages:?}");
    }
}

#[test]
fn a_habit_of_writing_without_blanks_raises_no_doubt() {
    for text in [
        "min 2oil+3gas st oil-gas>=1\n 4oil + gas <= 9\nend",
        "min 2x + 3 y st x - 2y >= 1\n x-2y+z >= 0\nend",
        "min 2oil + 3gas st oil - gas >= 1\nend",
    ] {
        assert_eq!(read(text).warnings, [], "{text}");
    }
    assert!(messages(&read("min - 2PGM - 3PGM st c: 2PGM <= 1\nend"))[0].contains("`3PGM`"));
}

#[test]
fn a_repeated_label_gets_a_name_that_no_other_row_has() {
    let model = read("min\nst\n a: x >= 1\n a: x >= 2\n a_2: x >= 3\n x >= 4\n a: x >= 5\nend").model;
    assert!(model.row_names().eq(["a", "a_2_", "a_2", "c4", "a_5"]));
    assert_eq!(model.program().row_lower, [1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn a_line_may_be_of_any_length() {
    const TERMS: usize = 300_000;
    let mut terms = String::new();
    (0..TERMS).for_each(|column| write!(terms, "+2x({column})").unwrap());
    let model = read(&format!("min {terms} st {terms}{terms}>=1 end")).model;
    assert_eq!(model.matrix().data(), [4.0; TERMS]);
    let filler = |byte| io::repeat(byte).take(3 << 20);
    let padded = b"min x".chain(filler(b' ')).chain(&b"\\"[..]).chain(filler(b'c')).chain(&b"\nend"[..]);
    assert_eq!(read_model_from(padded, "test").unwrap().model, read("min x\nend").model);
}
