//! The solvers that can take part in a run, and how each is started.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::configuration::Configuration;
use super::peer::Peer;
use crate::results::SolverInfo;

/// A solver in a run.
#[derive(Clone, Debug)]
pub enum Contender {
    /// This build of etalu.
    Etalu(Configuration),
    /// A peer, through its driver.
    Peer(Peer),
    /// Any command that prints a JSON line.
    External {
        /// The name that its records carry.
        name: String,
        /// The program and its arguments, with `{model}` and `{limit}` to be filled in.
        words: Vec<String>,
    },
}

impl Contender {
    /// The external solver that `NAME=COMMAND` describes.
    pub fn external(text: &str) -> Result<Self> {
        let (name, command) = text.split_once('=').context("expected NAME=COMMAND")?;
        let words = shlex::split(command).context("the command has an unclosed quote")?;
        ensure!(words.iter().any(|word| word.contains("{model}")), "the command must mention {{model}}");
        Ok(Self::External { name: name.to_owned(), words })
    }

    /// The name that its records carry.
    pub fn name(&self) -> String {
        match self {
            Self::Etalu(configuration) => configuration.solver_name(),
            Self::Peer(peer) => peer.name(),
            Self::External { name, .. } => name.clone(),
        }
    }

    /// Its name and version, or why it cannot run here.
    pub fn describe(&self) -> Result<SolverInfo> {
        let (version, definition) = match self {
            Self::Etalu(configuration) => (env!("CARGO_PKG_VERSION").to_owned(), configuration.to_string()),
            Self::Peer(peer) => {
                let answer =
                    peer.driver().arg("--version").output().ok().filter(|output| output.status.success());
                let answer = answer.context("it is not installed; scripts/install-peers.sh installs it")?;
                (String::from_utf8_lossy(&answer.stdout).trim().to_owned(), peer.name())
            }
            Self::External { words, .. } => (String::new(), words.join(" ")),
        };
        Ok(SolverInfo { name: self.name(), version, definition })
    }

    /// The command that solves `model`.
    pub fn command(&self, model: &Path, time_limit: Duration) -> Result<Command> {
        let limit = time_limit.as_secs_f64().to_string();
        Ok(match self {
            Self::Etalu(configuration) => {
                let mut command = Command::new(std::env::current_exe()?);
                command.arg("worker").arg(model).args([limit, configuration.to_string()]);
                command
            }
            Self::Peer(peer) => {
                let mut command = peer.driver();
                command.arg(model).arg(limit);
                command
            }
            Self::External { words, .. } => {
                let fill = |word: &String| {
                    word.replace("{limit}", &limit).replace("{model}", &model.to_string_lossy())
                };
                let mut words = words.iter().map(fill).map(OsString::from);
                let mut command = Command::new(words.next().context("the command is empty")?);
                command.args(words);
                command
            }
        })
    }
}
