//! Runs one solve as a child process, so that a crash or a hang costs one record.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::results::Measurement;

/// A child is looked at after this share of its age, which neither delays short solves nor
/// disturbs long ones.
const POLL_SHARE: u32 = 8;
const SHORTEST_POLL: Duration = Duration::from_millis(1);
const LONGEST_POLL: Duration = Duration::from_millis(100);

/// Only this much of the end of a child's output is read.
const TAIL_BYTES: u64 = 1 << 20;

/// A failure's message is cut to this many characters.
const LONGEST_MESSAGE: usize = 300;

/// Runs `command`, killing it after `patience`, and reads the last JSON line that it prints.
pub fn measure(command: Command, patience: Duration) -> Measurement {
    try_measure(command, patience)
        .unwrap_or_else(|error| Measurement::failure("crashed", format!("{error:#}")))
}

fn try_measure(mut command: Command, patience: Duration) -> Result<Measurement> {
    // Files, unlike pipes, never fill up and block a talkative solver.
    let (mut output, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut child =
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(errors.try_clone()?).spawn()?;
    let (start, mut seen_memory) = (Instant::now(), None);
    let exit = loop {
        if let Some(exit) = child.try_wait()? {
            break exit;
        }
        if start.elapsed() > patience {
            child.kill()?;
            child.wait()?;
            return Ok(Measurement::failure("hung", format!("killed after {:.1} s", patience.as_secs_f64())));
        }
        seen_memory = peak_memory(child.id()).or(seen_memory);
        std::thread::sleep((start.elapsed() / POLL_SHARE).clamp(SHORTEST_POLL, LONGEST_POLL));
    };
    let lifetime = start.elapsed();
    let parse = |line: &str| serde_json::from_str::<Measurement>(&line[line.find('{')?..]).ok();
    let Some(mut measurement) = tail(&mut output)?.lines().rev().find_map(parse) else {
        let errors = tail(&mut errors)?;
        let last_words =
            errors.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("no JSON line was printed");
        let message = format!("{exit}: {last_words}").chars().take(LONGEST_MESSAGE).collect();
        return Ok(Measurement::failure("crashed", message));
    };
    measurement.peak_memory = measurement.peak_memory.or(seen_memory);
    measurement.seconds.get_or_insert_default().solve.get_or_insert(lifetime.as_secs_f64());
    Ok(measurement)
}

fn tail(file: &mut File) -> Result<String> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The greatest resident size of a running process, on Linux. The figure that `wait` gives would
/// include this process's own, which a child inherits.
pub(super) fn peak_memory(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next())?;
    Some(1024 * kibibytes.parse::<u64>().ok()?)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str, patience: Duration) -> Measurement {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        measure(command, patience)
    }

    #[test]
    fn a_hang_is_killed() {
        assert_eq!(shell("exec sleep 60", Duration::from_millis(50)).status, "hung");
    }

    #[test]
    fn a_crash_keeps_its_last_words() {
        let measurement = shell("echo out of cheese >&2; exit 9", Duration::from_secs(60));
        assert_eq!(measurement.status, "crashed");
        assert!(measurement.message.unwrap().ends_with("9: out of cheese"));
    }

    #[test]
    fn the_report_is_found_among_other_output() {
        let script = r#"echo '{log}'; echo 'done {"status": "optimal", "objective": 2}'; echo bye"#;
        let measurement = shell(script, Duration::from_secs(60));
        assert_eq!((measurement.status.as_str(), measurement.objective), ("optimal", Some(2.0)));
        assert!(measurement.solve_seconds().is_some());
    }
}
