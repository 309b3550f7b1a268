//! Reads the values and the objective from CPLEX's XML solution file.

use std::io::Read;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::ReadSolution;
use super::values::Values;
use crate::io::error::{Cause, Fault};
use crate::io::number::parse_number;
use crate::io::source::read_failure;
use crate::io::text::{decode, excerpt};
use crate::model::Model;

const ROOT: &str = "CPLEXSolution";

pub fn read(mut source: impl Read, model: &Model) -> Result<ReadSolution, Fault> {
    // CPLEX writes UTF-8 or Latin-1, as it is set to.
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map_err(read_failure)?;
    let text = decode(&bytes);
    let (mut reader, mut values) = (quick_xml::Reader::from_str(&text), Values::new(model)?);
    let (mut is_inside, mut has_variables) = (false, false);
    loop {
        match reader.read_event().map_err(malformed)? {
            Event::Start(tag) | Event::Empty(tag) => match tag.name().as_ref() {
                ROOT => is_inside = true,
                "CPLEXSolutions" => {
                    return Err(Cause::UnsupportedLayout("a pool of CPLEX's solutions").into());
                }
                _ if !is_inside => return Err(Cause::UnsupportedLayout("XML other than CPLEX's").into()),
                "header" => {
                    let objective = attribute(&tag, "objectiveValue")?;
                    values.objective = objective.map(|text| parse_number(text.as_bytes())).transpose()?;
                }
                "variables" => has_variables = true,
                "variable" => match (attribute(&tag, "name")?, attribute(&tag, "value")?) {
                    (Some(name), Some(value)) => values.assign(name.as_bytes(), value.as_bytes())?,
                    _ => return Err(malformed("a variable lacks its name or its value")),
                },
                _ => {}
            },
            Event::End(tag) if tag.name().as_ref() == ROOT => break,
            Event::Eof => return Err(Cause::MissingEnd("</CPLEXSolution>").into()),
            _ => {}
        }
    }
    if has_variables { values.finish() } else { Err(malformed("it lists no variables")) }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, Fault> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(malformed)? else { return Ok(None) };
    Ok(Some(unescape(&attribute.value).map_err(malformed)?.into_owned()))
}

fn malformed(why: impl ToString) -> Fault {
    Cause::UnusableSolution(excerpt(why.to_string().as_bytes())).into()
}
