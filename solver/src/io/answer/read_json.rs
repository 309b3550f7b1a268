//! Reads a JSON solution file against the names of a model.

use std::io::{BufReader, Read};

use serde::Deserialize;

use super::ReadSolution;
use super::json::{FORMAT_VERSION, Remainders, sense_word};
use crate::io::directory::Directory;
use crate::io::error::{Cause, Fault};
use crate::io::source::read_failure;
use crate::io::text::excerpt;
use crate::model::{Certificate, Claim, CrossedBounds, Model, Names, Status};
use crate::precise::PreciseVector;

#[derive(Deserialize)]
struct File {
    format_version: Option<u32>,
    status: Status,
    objective: Option<f64>,
    model: Option<ModelFacts>,
    columns: Vec<Item>,
    rows: Vec<Item>,
    farkas: Option<Vec<f64>>,
    ray: Option<Vec<f64>>,
    #[cfg(feature = "exact")]
    exact_objective: Option<String>,
    #[cfg(feature = "exact")]
    exact_farkas: Option<Vec<String>>,
    #[cfg(feature = "exact")]
    exact_ray: Option<Vec<String>>,
    crossed_bounds: Option<Crossed>,
    #[serde(default)]
    remainders: Remainders<Vec<f64>>,
}

#[derive(Deserialize)]
struct ModelFacts {
    sense: String,
}

/// A column or a row. A number that is `null` or missing reads as NaN, which fails any check.
#[derive(Deserialize)]
struct Item {
    name: String,
    value: Option<f64>,
    dual: Option<f64>,
    #[cfg(feature = "exact")]
    exact_value: Option<String>,
    #[cfg(feature = "exact")]
    exact_dual: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Crossed {
    Column(String),
    Row(String),
}

pub fn read(source: impl Read, model: &Model) -> Result<ReadSolution, Fault> {
    let file: File = serde_json::from_reader(BufReader::new(source)).map_err(|error| {
        if error.is_io() {
            read_failure(error.into())
        } else {
            unusable(excerpt(error.to_string().as_bytes()))
        }
    })?;
    if file.format_version.is_some_and(|version| version > FORMAT_VERSION) {
        return Err(unusable("it is from a later release of etalu".to_owned()));
    }
    if file.model.is_some_and(|facts| facts.sense != sense_word(model.sense())) {
        return Err(unusable("it is for the opposite sense; pass --maximize or --minimize".to_owned()));
    }
    let (row_names, column_names) = model.names();
    let (rows, columns) =
        (Order::of("row", &file.rows, row_names)?, Order::of("column", &file.columns, column_names)?);
    let remainders = file.remainders;
    let claim = match (file.status, file.crossed_bounds, file.farkas, file.ray) {
        (Status::Optimal, ..) => Claim::Optimal,
        (Status::Infeasible, Some(crossed), ..) => Claim::Crossed(match crossed {
            Crossed::Column(name) => {
                CrossedBounds::Column(Directory::new("column", column_names)?.find(name.as_bytes())?)
            }
            Crossed::Row(name) => {
                CrossedBounds::Row(Directory::new("row", row_names)?.find(name.as_bytes())?)
            }
        }),
        (Status::Infeasible, _, Some(farkas), _) => {
            Claim::Infeasible(rows.vector(farkas.into_iter(), remainders.farkas)?)
        }
        (Status::Unbounded, .., Some(ray)) => {
            Claim::Unbounded(columns.vector(ray.into_iter(), remainders.ray)?)
        }
        _ => Claim::Undecided,
    };
    let values = columns
        .vector(file.columns.iter().map(|column| column.value.unwrap_or(f64::NAN)), remainders.values)?;
    let duals = rows.vector(file.rows.iter().map(|row| row.dual.unwrap_or(f64::NAN)), remainders.duals)?;
    #[cfg(feature = "exact")]
    let exact = super::fractions::FractionTexts {
        values: file.columns.into_iter().filter_map(|column| column.exact_value).collect(),
        duals: file.rows.into_iter().filter_map(|row| row.exact_dual).collect(),
        farkas: file.exact_farkas,
        ray: file.exact_ray,
    }
    .read(&claim, file.exact_objective, [&rows, &columns])?
    .map(Into::into);
    let certificate = Certificate {
        claim,
        objective: file.objective,
        values,
        duals,
        digits: None,
        #[cfg(feature = "exact")]
        exact,
    };
    Ok(ReadSolution { status: Some(file.status), omitted: 0, certificate })
}

pub fn unusable(why: String) -> Fault {
    Cause::UnusableSolution(why).into()
}

/// The place in the model of each of the file's columns, or of its rows.
pub struct Order {
    what: &'static str,
    places: Vec<usize>,
}

impl Order {
    fn of(what: &'static str, items: &[Item], names: &Names) -> Result<Self, Fault> {
        if items.iter().map(|item| item.name.as_str()).eq(names.iter()) {
            return Ok(Self { what, places: (0..names.len()).collect() });
        }
        let (directory, mut is_given) = (Directory::new(what, names)?, vec![false; names.len()]);
        let place_of = |item: &Item| {
            let place = directory.find(item.name.as_bytes())?;
            match std::mem::replace(&mut is_given[place], true) {
                true => Err(unusable(format!("it has {what} `{}` twice", excerpt(item.name.as_bytes())))),
                false => Ok(place),
            }
        };
        let places = items.iter().map(place_of).collect::<Result<_, Fault>>()?;
        match is_given.iter().position(|is_given| !is_given) {
            Some(place) => {
                Err(unusable(format!("it lacks {what} `{}`", excerpt(names.get(place).as_bytes()))))
            }
            None => Ok(Self { what, places }),
        }
    }

    fn vector(
        &self,
        numbers: impl ExactSizeIterator<Item = f64>,
        remainders: Option<Vec<f64>>,
    ) -> Result<PreciseVector, Fault> {
        let numbers = self.apply(numbers)?;
        let Some(remainders) = remainders else { return Ok(numbers.into()) };
        PreciseVector::with_remainders(numbers, self.apply(remainders.into_iter())?).ok_or_else(|| {
            unusable("one of its remainders is larger than the rounding of its number".to_owned())
        })
    }

    pub fn apply<Number: Clone + Default>(
        &self,
        numbers: impl ExactSizeIterator<Item = Number>,
    ) -> Result<Vec<Number>, Fault> {
        if numbers.len() != self.places.len() {
            return Err(unusable(format!("its certificate does not have a number for each {}", self.what)));
        }
        let mut ordered = vec![Number::default(); self.places.len()];
        self.places.iter().zip(numbers).for_each(|(&place, number)| ordered[place] = number);
        Ok(ordered)
    }
}
