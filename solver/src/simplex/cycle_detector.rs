//! Brent's method for noticing that a sequence has entered a cycle.

/// Compares each state's hash with one that it saves at doubling intervals.
#[derive(Default)]
pub struct CycleDetector {
    saved: u64,
    states: u64,
}

impl CycleDetector {
    /// Whether the next state is the saved one. The state before the first has hash zero.
    pub fn repeats(&mut self, hash: u64) -> bool {
        let repeats = hash == self.saved;
        self.states += 1;
        if self.states.is_power_of_two() {
            self.saved = hash;
        }
        repeats
    }
}
