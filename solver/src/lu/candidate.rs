//! A possible pivot of a Markowitz elimination.

/// Rows and columns examined before the best pivot so far is taken. More find little better.
pub const SEARCH_LIMIT: usize = 4;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub row: usize,
    pub column: usize,
    /// The most fill-in that the pivot can cause.
    pub cost: usize,
    /// Its size relative to the largest in its column, which breaks ties.
    pub strength: f64,
}

impl Candidate {
    /// Takes the place of the `best` so far, if it is better.
    #[inline]
    pub fn challenge(self, best: &mut Option<Self>) {
        if best.is_none_or(|best| {
            self.cost < best.cost || self.cost == best.cost && self.strength > best.strength
        }) {
            *best = Some(self);
        }
    }
}
