//! `etalu info`.

use serde_json::json;

use crate::{EXAMPLE, Folder, case};

#[test]
fn rows_and_columns_are_counted_by_kind() {
    let folder = Folder::new();
    let text =
        "min a + b + c + d\nst\n a + 8 b = 1\n 1 <= a - c <= 2\n a >= 0\nbounds\n b free\n c <= 4\nend";
    folder.write("in.lp", text);
    let facts = folder.run("info", "in.lp", "--json").summary();
    let lines = |count,
                 [fixed, lower_only, upper_only, boxed, free]: [u8; 5],
                 [empty, singletons, longest]: [u8; 3]| {
        json!({"count": count, "fixed": fixed, "lower_only": lower_only, "upper_only": upper_only,
               "boxed": boxed, "free": free, "empty": empty, "singletons": singletons, "longest": longest})
    };
    assert_eq!(facts["rows"], lines(3, [1, 1, 0, 1, 0], [0, 1, 2]));
    assert_eq!(facts["columns"], lines(4, [0, 2, 0, 1, 1], [1, 2, 3]));
    assert_eq!(facts["magnitudes"]["matrix"], json!([1.0, 8.0]));
}

#[test]
fn bad_scaling_gets_a_word() {
    assert!(Folder::new().run("info", EXAMPLE, "").out.contains("looks sound"));
    assert!(
        Folder::new()
            .run("info", &case("tiny-matrix-coefficient"), "")
            .out
            .contains("Badly scaled: the matrix")
    );
}

#[test]
fn the_pattern_has_a_mark_for_each_entry() {
    let folder = Folder::new();
    folder.write("in.lp", "min\nst\n a <= 1\n b <= 1\n c <= 1\n a + d <= 1\nend");
    let run = folder.run("info", "in.lp", "--pattern --plot out.svg");
    assert!(run.out.ends_with("┌──┐\n│⡑⢄│\n└──┘\n"), "{}", run.out);
    assert_eq!(folder.text("out.svg").matches("h1v1").count(), 5);
    assert_eq!(folder.run("info", &case("no-columns"), "--pattern --plot out.svg").code, 0);
}
