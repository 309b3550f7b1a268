//! `etalu convert`, and the shell completions.

use crate::{EXAMPLE, EXAMPLE_OPTIMUM, Folder, Run, assert_near, case};

#[test]
fn the_ending_chooses_format_and_compression() {
    let folder = Folder::new();
    for (name, opening) in [
        ("a.mps", &b"NAME"[..]),
        ("a.LP", b"\\Problem"),
        ("a.mps.gz", b"\x1f\x8b"),
        ("a.lp.bz2", b"BZh"),
        ("a.lp.zst", b"\x28\xb5"),
    ] {
        let run = folder.run("convert", EXAMPLE, name);
        assert_eq!((run.code, run.out.as_str()), (0, ""));
        // The example is a maximum, which MPS cannot say to every solver.
        assert_eq!(run.err.lines().count(), usize::from(name.contains(".mps")));
        assert!(std::fs::read(folder.0.path().join(name)).unwrap().starts_with(opening), "{name}");
        assert_near(&folder.solve(name, "--json").summary()["objective"], EXAMPLE_OPTIMUM);
    }
    assert_eq!(folder.run("convert", EXAMPLE, "- --format lp").out, folder.text("a.LP"));
}

#[test]
fn each_form_is_another_model_with_the_same_optimum() {
    let (folder, file) = (Folder::new(), case("bounds-fr-fx-pl"));
    let plain = folder.run("convert", &file, "- --format lp").out;
    for flags in ["--presolve", "--dual", "--standard-form", "--dual --standard-form"] {
        assert_eq!(folder.run("convert", &file, &format!("out.lp {flags}")).code, 0);
        assert_ne!(folder.text("out.lp"), plain);
        assert_near(&folder.solve("out.lp", "--json").summary()["objective"], -427.0);
    }
}

#[test]
fn a_changed_name_is_reported() {
    let run = Folder::new().run("convert", &case("fixed-names-with-spaces"), "out.lp");
    assert!(
        run.err.starts_with("warning: out.lp: the name `") && run.err.lines().count() == 1,
        "{}",
        run.err
    );
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    const CROSSED: &str = "min x\nst\n 2 <= x <= 1\nend\n";
    let folder = Folder::new();
    folder.write("in.lp", CROSSED);
    folder.write("out.mps", "old");
    for (output, code, cause) in [
        ("out.mps", 1, "whose bounds cross"),
        ("absent/out.lp", 1, "cannot write absent/out.lp"),
        ("out.txt", 2, "must be .mps or .lp"),
        ("-", 2, "--format"),
        ("./in.lp", 2, "would overwrite"),
    ] {
        let run = folder.run("convert", "in.lp", output);
        assert!(run.code == code && run.err.contains(cause), "{}", run.err);
        assert_eq!(folder.files(), ["in.lp", "out.mps"]);
        assert_eq!([folder.text("in.lp"), folder.text("out.mps")], [CROSSED, "old"]);
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Folder::new().run("completions", shell, "").out.contains("anti-cycling"));
    }
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    for (name, file, flags) in
        [("convert", EXAMPLE, "- --format mps"), ("info", EXAMPLE, ""), ("completions", "bash", "")]
    {
        let (folder, (reader, writer)) = (Folder::new(), std::io::pipe().unwrap());
        drop(reader);
        let run = Run::from(folder.subcommand(name, file, flags).stdout(writer).output().unwrap());
        assert_eq!((run.code, run.err.as_str()), (0, ""));
    }
}
