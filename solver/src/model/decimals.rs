//! What a model's doubles stand for, in a form that can go with them to another process.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use dashu_ratio::RBig;

use super::{Meaning, Model, ModelError};

/// The decimals that an [exact solve](crate::Options::exact) takes a model's doubles for.
///
/// A model that is rebuilt from the numbers of another needs them to have the same exact answer. They print as
/// text that parses back.
///
/// ```
/// use etalu::{Model, Options, Sense, Solver, io::read_model_from};
///
/// let text = read_model_from("Minimize\n 0.1 x\nEnd".as_bytes(), "example")?.model.decimals().to_string();
/// let mut copy = Model::new(Sense::Minimize);
/// copy.add_column("x", 0.1, 1.0..)?;
/// copy.set_decimals(text.parse()?);
/// let mut options = Options::default();
/// options.set("exact", "on")?;
/// let solution = Solver::new(copy, options).solve();
/// assert_eq!(solution.exact().and_then(|exact| exact.objective()).unwrap().to_string(), "1/10");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decimals(Meaning);

impl Model {
    /// What its doubles stand for.
    pub fn decimals(&self) -> Decimals {
        Decimals(self.meaning.clone())
    }

    /// Makes its doubles stand for what they do in the model that these came from.
    pub fn set_decimals(&mut self, decimals: Decimals) {
        self.meaning = decimals.0;
    }
}

impl fmt::Display for Decimals {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Meaning::Doubles => formatter.write_str("doubles"),
            Meaning::Shortest => formatter.write_str("shortest"),
            Meaning::Rounded => formatter.write_str("rounded"),
            Meaning::Decimals(sizes) => {
                let mut sizes: Vec<_> = sizes.iter().collect();
                sizes.sort_unstable_by_key(|&(bits, _)| bits);
                formatter.write_str("listed")?;
                sizes.into_iter().try_for_each(|(bits, size)| write!(formatter, " {bits:x}={size}"))
            }
        }
    }
}

impl FromStr for Decimals {
    type Err = ModelError;

    fn from_str(text: &str) -> Result<Self, ModelError> {
        let size = |word: &str| {
            let (bits, size) = word.split_once('=')?;
            let (numerator, denominator) = size.split_once('/').unwrap_or((size, "1"));
            let denominator =
                denominator.parse().ok().filter(|denominator| *denominator != dashu_int::UBig::ZERO)?;
            Some((
                u64::from_str_radix(bits, 16).ok()?,
                RBig::from_parts(numerator.parse().ok()?, denominator),
            ))
        };
        let mut words = text.split(' ');
        let meaning = match (text, words.next()) {
            ("doubles", _) => Some(Meaning::Doubles),
            ("shortest", _) => Some(Meaning::Shortest),
            ("rounded", _) => Some(Meaning::Rounded),
            (_, Some("listed")) => {
                words.map(size).collect::<Option<_>>().map(Arc::new).map(Meaning::Decimals)
            }
            _ => None,
        };
        meaning.map(Self).ok_or(ModelError::BadDecimals)
    }
}
