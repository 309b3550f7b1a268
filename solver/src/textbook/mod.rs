//! The simplex method of the classroom, in exact fractions, for `etalu explain`.
//!
//! It shares no arithmetic with the solver, which makes it an oracle for that. A model becomes a standard form,
//! the method leaves a [`Trace`], and [`explanation`] puts that into words, tables and pictures. Tableaux and
//! dictionaries are laid out as in Chvátal, *Linear programming* (1983).

mod action;
mod conclusion;
mod json;
mod lesson;
mod limits;
mod method;
mod number;
mod picture;
mod render;
mod rule;
mod standard;
mod tableau;

pub use conclusion::Conclusion;
pub use lesson::View;
pub use limits::TooLarge;
pub use method::{Settings, Trace};
pub use number::Fraction;
pub use render::Format;
pub use rule::Rule;
pub use standard::Start;

use self::standard::StandardForm;
use crate::model::Model;

/// The run of the method on `model`, as a document in `format` with each of `views` at every step.
pub fn explanation(model: &Model, trace: &Trace, views: &[View], format: Format) -> String {
    match format.markup() {
        None => json::trace(model, trace),
        Some(markup) => markup.render(&lesson::explanation(model, trace, views), || picture(model, trace)),
    }
}

/// The number of pivots that each rule takes on `model`.
///
/// # Errors
/// If the model is too large.
pub fn comparison(model: &Model, settings: Settings, format: Format) -> Result<String, TooLarge> {
    let form = StandardForm::new(model, settings.start)?;
    let runs = Rule::ALL.map(|rule| {
        let trace = Trace::from_form(form.clone(), Settings { rule, ..settings });
        (rule, trace.ok().map(|trace| (trace.pivots(), trace.conclusion)))
    });
    Ok(match format.markup() {
        None => json::comparison(&runs),
        Some(markup) => markup.render(&lesson::comparison(model, settings, &runs), || None),
    })
}

/// An SVG picture of the region and the path, if `model` has two or three columns.
pub fn picture(model: &Model, trace: &Trace) -> Option<String> {
    picture::draw(model, trace)
}
