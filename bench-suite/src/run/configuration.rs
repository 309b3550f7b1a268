//! etalu's options as the harness writes them: `pricing=devex update=product-form`.

use std::fmt;
use std::num::NonZeroUsize;

use anyhow::{Context, Result, ensure};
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
            ensure!(key != "time-limit", "`{setting}` would favour one solver: use --time-limit");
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
            options.set(key, value).with_context(|| format!("bad setting `{key}={value}`"))?;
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
