//! Lets the readers, which work in doubles, carry exact numbers.
//!
//! Each distinct size gets a double of its own, its *proxy*: the nearest one, or if that is taken the next that is free. A table
//! then leads back from the model's doubles to the file's decimals.

use std::collections::HashMap;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::error::{Cause, Fault};
use super::text::excerpt;
use crate::model::{INFINITE_BOUND, Meaning, Sizes, decimal};

/// The readers compare with these or put them in, so they stand for themselves and no proxy lies on their wrong side.
const LANDMARKS: [f64; 4] = [0.0, 1.0, INFINITE_BOUND, f64::MAX];

pub struct Proxies {
    sizes: Sizes,
    /// The proxies that are not the nearest double.
    displaced: HashMap<RBig, f64>,
    /// For a double that was taken, where the searches from it have ended, downwards and upwards.
    searches: HashMap<u64, [f64; 2]>,
    /// Most numerals come again and again.
    by_numeral: hashbrown::HashMap<Box<[u8]>, f64, foldhash::fast::RandomState>,
}

impl Default for Proxies {
    fn default() -> Self {
        Self {
            sizes: LANDMARKS
                .map(|landmark| (landmark.to_bits(), Meaning::Doubles.exact(landmark)))
                .into_iter()
                .collect(),
            displaced: HashMap::new(),
            searches: HashMap::new(),
            by_numeral: hashbrown::HashMap::default(),
        }
    }
}

impl Proxies {
    pub fn of_numeral(&mut self, numeral: &[u8], nearest: f64) -> Result<f64, Fault> {
        if nearest.is_infinite() {
            return Ok(nearest);
        }
        if let Some(&proxy) = self.by_numeral.get(numeral) {
            return Ok(proxy);
        }
        let size = decimal(numeral).ok_or_else(|| Cause::LargeExponent(excerpt(numeral)))?;
        let proxy = self.of_size(size, nearest.abs()).copysign(nearest);
        self.by_numeral.insert(numeral.into(), proxy);
        Ok(proxy)
    }

    /// Of the sum of what two proxies stand for.
    pub fn of_sum(&mut self, left: f64, right: f64) -> f64 {
        let size = |proxy: f64| self.sizes.get(&proxy.abs().to_bits()).cloned().unwrap_or_default();
        let (size, sign) = match (size(left), size(right)) {
            (first, second) if left.signum() == right.signum() => (first + second, left),
            (first, second) if first > second => (first - second, left),
            (first, second) => (second - first, right),
        };
        let nearest = size.to_f64().value().min(f64::MAX);
        self.of_size(size, nearest).copysign(sign) + 0.0
    }

    fn of_size(&mut self, size: RBig, nearest: f64) -> f64 {
        let proxy = match self.sizes.get(&nearest.to_bits()) {
            None => nearest,
            Some(holder) if *holder == size => return nearest,
            Some(holder) => match self.displaced.get(&size) {
                Some(&proxy) => return proxy,
                None => {
                    let proxy = self.free_double(nearest, size > *holder && nearest < f64::MAX);
                    *self.displaced.entry(size.clone()).or_insert(proxy)
                }
            },
        };
        self.sizes.insert(proxy.to_bits(), size);
        proxy
    }

    /// The next one from a double that is `taken`. The search turns back at a landmark.
    fn free_double(&mut self, taken: f64, mut goes_up: bool) -> f64 {
        let ends = self.searches.entry(taken.to_bits()).or_insert([taken; 2]);
        loop {
            let end = &mut ends[usize::from(goes_up)];
            let next = if goes_up { end.next_up() } else { end.next_down() };
            if LANDMARKS.contains(&next) {
                goes_up = !goes_up;
                continue;
            }
            *end = next;
            if !self.sizes.contains_key(&next.to_bits()) {
                return next;
            }
        }
    }

    pub fn finish(self) -> Meaning {
        Meaning::Decimals(Arc::new(self.sizes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_that_share_a_double_get_their_own_on_the_right_side_of_each_landmark() {
        let stems =
            ["0.99999999999999999", "1.00000000000000000", "0.99999999999999988", "0.30000000000000000"];
        let near = stems.into_iter().flat_map(|stem| (0..50).map(move |tail| format!("{stem}{tail:03}")));
        let numerals: Vec<_> =
            near.chain(["1e-400", "-2e-400", "99999999999999999999"].map(String::from)).collect();
        let mut proxies = Proxies::default();
        let found =
            numerals.iter().map(|text| proxies.of_numeral(text.as_bytes(), text.parse().unwrap()).unwrap());
        let (found, meaning) = (found.collect::<Vec<_>>(), proxies.finish());
        for (numeral, proxy) in numerals.iter().zip(found) {
            let size = decimal(numeral.as_bytes()).unwrap();
            assert_eq!((meaning.exact(proxy.abs()), proxy < 0.0), (size.clone(), numeral.starts_with('-')));
            for landmark in LANDMARKS {
                assert_eq!(proxy.abs().total_cmp(&landmark), size.cmp(&meaning.exact(landmark)), "{numeral}");
            }
        }
    }
}
