//! The simplex method of the classroom, in exact fractions, for `etalu explain`.
//!
//! It shares nothing with the engine, which makes it an oracle for that. A model becomes a
//! standard form, the method leaves a [`Trace`], and a lesson puts that into words, tables and pictures.

mod conclusion;
mod json;
mod lesson;
mod method;
mod number;
mod picture;
mod render;
mod rule;
mod standard;
mod tableau;

pub use conclusion::Conclusion;
pub use lesson::View;
pub use method::{Settings, TooLarge, Trace};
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

/// A rule with its pivots and how it ended, unless its tableaux grew too large.
type RuleRun = (Rule, Option<(usize, Conclusion)>);

/// An SVG picture of the region and the path, if `model` has two or three columns.
pub fn picture(model: &Model, trace: &Trace) -> Option<String> {
    picture::draw(model, trace)
}
