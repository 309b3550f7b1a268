//! The other solvers that the harness has a driver for.

use std::process::Command;

use clap::ValueEnum;

use crate::files::in_checkout;
use crate::results::SolverInfo;

/// The driver travels inside the binary, which can then be copied to another machine.
const DRIVER: &str = include_str!("../../../scripts/peer.py");

/// Another open LP code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Peer {
    /// HiGHS's simplex
    Highs,
    /// HiGHS's interior-point method IPX, with crossover
    Ipx,
    /// HiGHS's interior-point method HiPO, with crossover
    Hipo,
    /// Clp's automatic choice
    Clp,
    /// OR-Tools' GLOP
    Glop,
    /// GLPK's simplex
    Glpk,
}

impl Peer {
    /// The peer that a result file describes so. An external command of the same name is none.
    pub fn described_by(solver: &SolverInfo) -> Option<Self> {
        Self::from_str(&solver.definition, false).ok()
    }

    /// Which solver and method it is, in the words of `--help`.
    pub fn method(self) -> String {
        self.to_possible_value().and_then(|value| Some(value.get_help()?.to_string())).unwrap_or_default()
    }

    pub(super) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub(super) fn driver(self) -> Command {
        let installed = || in_checkout(".peers/bin/python").into_os_string();
        let mut command = Command::new(std::env::var_os("ETALU_PEERS_PYTHON").unwrap_or_else(installed));
        command.args(["-c", DRIVER, &self.name()]);
        command
    }
}
