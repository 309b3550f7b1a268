//! RHS, RANGES and BOUNDS may each hold several named sets, of which only the first counts.

#[derive(Default)]
pub struct SetFilter {
    first: Option<Vec<u8>>,
    /// The name of the latest record that had one.
    current: Vec<u8>,
}

impl SetFilter {
    /// The record's set if that is not the first. A record without a name continues the set before it.
    pub fn later_set(&mut self, name: &[u8]) -> Option<&[u8]> {
        if !name.is_empty() && name != self.current {
            name.clone_into(&mut self.current);
        }
        let first = self.first.get_or_insert_with(|| name.to_vec());
        (*first != self.current).then_some(&self.current)
    }
}
