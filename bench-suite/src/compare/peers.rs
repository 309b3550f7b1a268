//! The peers taken together, as a user would have them who picks the best for each model.

use super::series::{Cell, Comparison, InstanceId, Metric, Series};

impl Comparison {
    /// The series of the peers.
    pub fn peers(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.peer.is_some())
    }

    /// The peer that solved `id` in the least time, if any solved it.
    pub fn fastest_peer_on(&self, id: &InstanceId) -> Option<&Series> {
        let time = |series: &Series| series.cells[id].value(Metric::Time).unwrap_or(f64::INFINITY);
        let solvers = self.peers().filter(|series| series.cells[id].fault.is_none());
        solvers.min_by(|left, right| time(left).total_cmp(&time(right)))
    }

    /// A series with the fastest peer's cell for each instance, if there are several peers.
    pub fn fastest_peer_on_each(&self) -> Option<Series> {
        self.peers().nth(1)?;
        let cell = |id: &InstanceId| -> Option<Cell> {
            // Where all failed, it is at the limit if more time might have helped one of them.
            let failure = || self.peers().max_by_key(|series| series.cells[id].hit_time_limit);
            Some(self.fastest_peer_on(id).or_else(failure)?.cells[id].clone().without(Metric::Pivots))
        };
        let cells = self.instances.iter().map(|id| Some((id.clone(), cell(id)?))).collect::<Option<_>>()?;
        Some(Series { label: "fastest peer on each".to_owned(), peer: None, cells })
    }
}
