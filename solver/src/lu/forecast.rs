//! The work of a sweep, foreseen from the size of its input and the sweeps before it.

/// Each sweep weighs this much against the next, so about the last twenty count.
const MEMORY: f32 = 0.95;

/// A method that is passed over looks this much cheaper each time, so that it is tried again.
const OPTIMISM: f32 = 0.995;

#[derive(Clone, Copy)]
pub struct Forecast {
    input: f32,
    work: f32,
}

impl Default for Forecast {
    fn default() -> Self {
        Self { input: 1.0, work: 0.0 }
    }
}

impl Forecast {
    pub fn work_for(self, input: usize) -> usize {
        (self.work / self.input * input as f32) as usize
    }

    /// Takes note of a sweep whose input was not empty.
    pub fn learn(&mut self, input: usize, work: usize) {
        *self = Self { input: MEMORY * self.input + input as f32, work: MEMORY * self.work + work as f32 };
    }

    pub fn pass_over(&mut self) {
        self.work *= OPTIMISM;
    }
}

/// What one kind of solve has come to expect of each triangle.
#[derive(Clone, Copy, Default)]
pub struct Forecasts {
    pub lower: Forecast,
    pub upper: Forecast,
}
