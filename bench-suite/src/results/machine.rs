//! The circumstances of a run.

use std::process::Command;

use serde::{Deserialize, Serialize};

/// The computer and compiler.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    /// The processor's model; several, if shards ran on different ones.
    pub cpu: String,
    /// The cores available.
    pub cores: usize,
    /// The architecture and operating system.
    pub platform: String,
    /// Whether the processor has AVX2.
    pub avx2: bool,
    /// The compiler that built etalu.
    pub rustc: String,
    /// `release` or `debug`.
    pub build: String,
}

impl Machine {
    pub(super) fn detect() -> Self {
        let cpu_info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = cpu_info
            .lines()
            .find_map(|line| Some(line.strip_prefix("model name")?.split_once(':')?.1.trim()));
        let cpu = model
            .map(str::to_owned)
            .or_else(|| output_of(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"])));
        Self {
            cpu: cpu.unwrap_or_else(|| "unknown".into()),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            platform: format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS),
            avx2: has_avx2(),
            rustc: env!("RUSTC_VERSION").to_owned(),
            build: if cfg!(debug_assertions) { "debug" } else { "release" }.to_owned(),
        }
    }

    pub(super) fn note_other(&mut self, other: &Self) {
        if !self.cpu.contains(&other.cpu) {
            self.cpu = format!("{}; {}", self.cpu, other.cpu);
        }
    }
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

pub(super) fn commit() -> Option<String> {
    let arguments = ["describe", "--always", "--dirty", "--abbrev=12", "--exclude=*"];
    output_of(Command::new("git").args(arguments).current_dir(crate::files::in_checkout("")))
}

fn output_of(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
