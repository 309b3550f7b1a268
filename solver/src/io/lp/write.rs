//! Writes a model in LP format.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use super::lexer::TITLE_COMMENT;
use super::names::{CONSTANT_COLUMN, RANGE_PREFIX};
use super::spelling::SPELLING;
use crate::io::relation::Relation;
use crate::io::spelling::{Spelled, model_name};
use crate::io::warning::Warnings;
use crate::model::{Model, Sense};
use crate::text::RoundTrip;

/// A line is broken once it is this long. With the longest name it then stays within CPLEX's 560.
const LINE_WIDTH: usize = 100;

pub fn write(model: &Model, out: &mut impl Write, warnings: &mut Warnings) -> io::Result<()> {
    let program = model.program();
    let Spelled { objective, rows, columns } = SPELLING.spell(model, warnings);
    let mut out = Wrapper { out, line: String::new() };
    if !model.name().is_empty() {
        out.line(format_args!("{TITLE_COMMENT} {}", model_name(model)))?;
    }
    out.line(format_args!("{}", if program.sense == Sense::Maximize { "Maximize" } else { "Minimize" }))?;
    out.piece(format_args!(" {objective}:"))?;
    // Columns are numbered as they first appear, so those without a cost are listed too.
    columns.iter().zip(&program.cost).try_for_each(|(name, &cost)| out.term(cost, name))?;
    if program.constant != 0.0 {
        out.term(program.constant, CONSTANT_COLUMN)?;
    }
    out.line(format_args!("\nSubject To"))?;

    let row_bounds = || program.row_lower.iter().copied().zip(program.row_upper.iter().copied()).zip(1..);
    let by_row = program.matrix.to_csr();
    for ((name, entries), ((lower, upper), number)) in
        rows.iter().zip(by_row.outer_iterator()).zip(row_bounds())
    {
        out.piece(format_args!(" {name}:"))?;
        entries.iter().try_for_each(|(column, &value)| out.term(value, columns.get(column)))?;
        // Most readers want a term in every row.
        if let (0, Some(name)) = (entries.nnz(), columns.iter().next()) {
            out.term(0.0, name)?;
        }
        match Relation::of_bounds(lower, upper) {
            Some((Relation::AtMost, side)) => out.line(format_args!(" <= {}", RoundTrip(side)))?,
            Some((Relation::AtLeast, side)) => out.line(format_args!(" >= {}", RoundTrip(side)))?,
            Some((Relation::Equal, side)) => out.line(format_args!(" = {}", RoundTrip(side)))?,
            None => out.line(format_args!(" - {RANGE_PREFIX}{number} = 0"))?,
        }
    }

    out.line(format_args!("Bounds"))?;
    for (name, (&lower, &upper)) in columns.iter().zip(program.column_lower.iter().zip(&program.column_upper))
    {
        out.bounds(name, lower, upper)?;
    }
    for ((lower, upper), number) in row_bounds() {
        if Relation::of_bounds(lower, upper).is_none() {
            out.bounds(&format!("{RANGE_PREFIX}{number}"), lower, upper)?;
        }
    }
    if program.constant != 0.0 {
        out.bounds(CONSTANT_COLUMN, 1.0, 1.0)?;
    }
    out.line(format_args!("End"))
}

/// Breaks lines between terms.
struct Wrapper<'a, W> {
    out: &'a mut W,
    line: String,
}

impl<W: Write> Wrapper<'_, W> {
    fn piece(&mut self, text: fmt::Arguments<'_>) -> io::Result<()> {
        if self.line.len() >= LINE_WIDTH {
            self.line(format_args!(""))?;
            self.line.push_str("  ");
        }
        self.line.write_fmt(text).map_err(io::Error::other)
    }

    /// Ends the line with `text`.
    fn line(&mut self, text: fmt::Arguments<'_>) -> io::Result<()> {
        writeln!(self.out, "{}{text}", self.line)?;
        self.line.clear();
        Ok(())
    }

    fn term(&mut self, coefficient: f64, name: &str) -> io::Result<()> {
        match coefficient {
            1.0 => self.piece(format_args!(" + {name}")),
            -1.0 => self.piece(format_args!(" - {name}")),
            ..0.0 => self.piece(format_args!(" - {} {name}", RoundTrip(-coefficient))),
            _ => self.piece(format_args!(" + {} {name}", RoundTrip(coefficient.abs()))),
        }
    }

    fn bounds(&mut self, name: &str, lower: f64, upper: f64) -> io::Result<()> {
        match (lower, upper) {
            (0.0, f64::INFINITY) => Ok(()),
            (f64::NEG_INFINITY, f64::INFINITY) => self.line(format_args!(" {name} free")),
            (_, f64::INFINITY) => self.line(format_args!(" {name} >= {}", RoundTrip(lower))),
            _ if lower == upper => self.line(format_args!(" {name} = {}", RoundTrip(lower))),
            _ => self.line(format_args!(" {} <= {name} <= {}", RoundTrip(lower), RoundTrip(upper))),
        }
    }
}
