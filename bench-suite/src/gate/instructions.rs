//! Instruction counts by callgrind, which catch slower code that does the same counted work.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::dataset::Instance;
use crate::results::Results;
use crate::run::{Contender, measure};

/// Callgrind slows a solve some fifty times.
const PATIENCE: Duration = Duration::from_secs(600);

const ADVICE: &str = "install valgrind, or pass --no-instructions";

/// Why the instruction counts of two runs cannot be compared, if they cannot.
///
/// Valgrind shows a program its own make of processor, so the real one matters only by whether it has
/// AVX2. The compiler and the build matter too.
pub fn instruction_counts_compare(baseline: &Results, current: &Results) -> Result<(), String> {
    let setting = |results: &Results| {
        let machine = &results.machine;
        format!(
            "{}, {} build, {}{}",
            machine.rustc,
            machine.build,
            machine.platform,
            if machine.avx2 { ", AVX2" } else { "" }
        )
    };
    let (old, new) = (setting(baseline), setting(current));
    if old == new { Ok(()) } else { Err(format!("the baseline's are for {old}, and this is {new}")) }
}

/// The instructions that `contender` executes to read and solve `instance`.
pub fn count_instructions(contender: &Contender, instance: &Instance) -> Result<u64> {
    let folder = tempfile::tempdir()?;
    let (model, profile) = (Path::new("model.mps"), "callgrind.out");
    instance.write_plain(0, &folder.path().join(model))?;
    let solve = contender.command(model, PATIENCE)?;
    let mut command = Command::new(find_valgrind()?);
    // mimalloc searches the whole environment for each of its options, and that would be counted.
    // So would parsing the temporary folder's name, hence the relative paths.
    command.env_clear().current_dir(folder.path());
    command.args(["--quiet", "--tool=callgrind"]).arg(format!("--callgrind-out-file={profile}"));
    command.arg(solve.get_program()).args(solve.get_args());
    let measurement = measure(command, PATIENCE);
    ensure!(
        measurement.answer().is_some(),
        "cannot count instructions on {} ({}); {ADVICE}",
        instance.name,
        measurement.message.unwrap_or(measurement.summary.status),
    );
    let profile = std::fs::read_to_string(folder.path().join(profile))?;
    let total =
        profile.lines().find_map(|line| line.strip_prefix("summary: ")).context("callgrind gave no total")?;
    Ok(total.trim().parse()?)
}

/// A command without an environment has no `PATH` of its own to be found on.
fn find_valgrind() -> Result<PathBuf> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let found =
        std::env::split_paths(&folders).map(|folder| folder.join("valgrind")).find(|path| path.is_file());
    Ok(std::path::absolute(found.with_context(|| format!("cannot count instructions; {ADVICE}"))?)?)
}
