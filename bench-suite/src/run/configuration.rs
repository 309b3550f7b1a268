//! etalu's options as the harness writes them: `pricing=devex update=product-form`.

use std::fmt;
use std::num::NonZeroUsize;

use anyhow::{Context, Result, anyhow, bail};
use clap::ValueEnum;
use etalu::Options;

const DEFAULT: &str = "default";

/// Settings that differ from the defaults, which are etalu's on one thread.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Configuration(Vec<(String, String)>);

impl Configuration {
    /// Every combination of the comma-separated values in `text`, such as `pricing=devex,dantzig simd=off`.
    pub fn expand(text: &str) -> Result<Vec<Self>> {
        let mut all = vec![Self::default()];
        for setting in text.split_whitespace().filter(|&word| word != DEFAULT) {
            let (key, values) =
                setting.split_once('=').with_context(|| format!("expected KEY=VALUE, found `{setting}`"))?;
            let with = |base: &Self, value: &str| {
                Self([&base.0[..], &[(key.to_owned(), value.to_owned())]].concat())
            };
            all = all.iter().flat_map(|base| values.split(',').map(|value| with(base, value))).collect();
        }
        all.iter().try_for_each(|configuration| configuration.options().map(drop))?;
        Ok(all)
    }

    /// The options that it stands for.
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        options.threads = Some(NonZeroUsize::MIN);
        for (key, value) in &self.0 {
            set(&mut options, key, value).with_context(|| format!("bad setting `{key}={value}`"))?;
        }
        Ok(options)
    }

    /// The name of the solver that runs it.
    pub fn solver_name(&self) -> String {
        if self.0.is_empty() { "etalu".to_owned() } else { format!("etalu {self}") }
    }
}

impl fmt::Display for Configuration {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let settings: Vec<_> = self.0.iter().map(|(key, value)| format!("{key}={value}")).collect();
        formatter.write_str(&if settings.is_empty() { DEFAULT.to_owned() } else { settings.join(" ") })
    }
}

fn set(options: &mut Options, key: &str, value: &str) -> Result<()> {
    match key {
        "algorithm" => options.algorithm = choice(value)?,
        "pricing" => options.pricing = choice(value)?,
        "update" => options.update = choice(value)?,
        "anti-cycling" => options.anti_cycling = choice(value)?,
        "presolve" => options.presolve = choice(value)?,
        "scaling" => options.scaling = choice(value)?,
        "simd" => options.simd = choice(value)?,
        "threads" => options.threads = Some(value.parse()?),
        "seed" => options.seed = value.parse()?,
        _ => bail!(
            "the keys are algorithm, pricing, update, anti-cycling, presolve, scaling, simd, threads and seed"
        ),
    }
    Ok(())
}

fn choice<T: ValueEnum>(value: &str) -> Result<T> {
    T::from_str(value, false).map_err(|_| {
        let names = T::value_variants()
            .iter()
            .filter_map(|variant| Some(variant.to_possible_value()?.get_name().to_owned()));
        anyhow!("the values are {}", names.collect::<Vec<_>>().join(", "))
    })
}
