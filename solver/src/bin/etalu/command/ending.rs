//! What the ending of an output's name says of its format.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use etalu::io::{Compression, ModelFormat};

use crate::command::exit::Failure;

/// Formats that are told apart by endings.
pub trait Format: Copy + Send + Sync + 'static {
    const ENDINGS: &[(&str, Self)];

    /// The format that `path` asks for, before any ending for compression.
    fn of(path: &Path) -> Result<Self, String> {
        let (_, plain) = Compression::of_path(path);
        let ending = plain.extension().unwrap_or_default();
        let known = Self::ENDINGS.iter().find(|(known, _)| ending.eq_ignore_ascii_case(known));
        known.map(|&(_, format)| format).ok_or_else(|| {
            let endings: Vec<_> = Self::ENDINGS.iter().map(|(ending, _)| format!(".{ending}")).collect();
            format!("the ending chooses the format, and must be {}", endings.join(" or "))
        })
    }

    /// As [`of`](Self::of), for a command that has `--format` and did not get it.
    fn required_of(path: &Path) -> Result<Self, Failure> {
        Self::of(path).map_err(|why| Failure::Usage(format!("{}: {why}; or pass --format", path.display())))
    }
}

impl Format for ModelFormat {
    const ENDINGS: &[(&str, Self)] = &[("mps", Self::Mps), ("lp", Self::Lp)];
}

#[derive(Clone, Copy)]
pub enum SolutionFormat {
    Json,
    Csv,
    Sol,
}

impl Format for SolutionFormat {
    const ENDINGS: &[(&str, Self)] = &[("json", Self::Json), ("csv", Self::Csv), ("sol", Self::Sol)];
}

#[derive(Clone, Copy)]
pub struct Svg;

impl Format for Svg {
    const ENDINGS: &[(&str, Self)] = &[("svg", Self)];
}

/// A path whose ending names a format.
#[derive(Clone)]
pub struct Typed<F> {
    pub path: PathBuf,
    pub format: F,
}

pub fn typed<F: Format>() -> impl TypedValueParser<Value = Typed<F>> {
    PathBufValueParser::new().try_map(|path| F::of(&path).map(|format| Typed { path, format }))
}
