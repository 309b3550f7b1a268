//! The command line's contract: streams, files, keys and exit statuses.
#![cfg(feature = "cli")]

mod accuracy;
mod analyses;
mod convert;
mod exact;
mod exchange;
mod explain;
mod info;
mod methods;
mod released;
mod solve;
mod verify;

use std::fs;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../datasets/examples/production.mps");
const EXAMPLE_OPTIMUM: f64 = 90360.0 / 7.0;

fn case(name: &str) -> String {
    format!("{}/tests/cases/{name}.mps", env!("CARGO_MANIFEST_DIR"))
}

/// A folder in which the command runs.
struct Folder(TempDir);

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn command(&self, file: &str, flags: &str) -> Command {
        self.subcommand("solve", file, flags)
    }

    fn subcommand(&self, name: &str, file: &str, flags: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_etalu"));
        command.current_dir(&self.0).args([name, file]).args(flags.split_whitespace());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, name: &str, file: &str, flags: &str) -> Run {
        self.subcommand(name, file, flags).output().unwrap().into()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn solve(&self, file: &str, flags: &str) -> Run {
        self.command(file, flags).output().unwrap().into()
    }

    fn solution_of(&self, file: &str) -> Value {
        assert_eq!(self.solve(file, "--solution out.json").code, 0);
        self.json("out.json")
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_slice(&fs::read(self.0.path().join(name)).unwrap()).unwrap()
    }

    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Run {
    fn summary(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= 1e-9 * expected.abs().max(1.0), "{found}");
}
