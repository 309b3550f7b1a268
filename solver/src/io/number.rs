//! Numbers as model files spell them.

use super::error::{Cause, Fault};
use super::text::excerpt;

/// A number that fills the whole field. It may be infinite and is never NaN.
#[inline(always)]
pub fn parse_number(field: &[u8]) -> Result<f64, Fault> {
    // Most entries of most matrices.
    match field {
        b"1" | b"1." | b"1.0" => return Ok(1.0),
        b"-1" | b"-1." | b"-1.0" => return Ok(-1.0),
        _ => {}
    }
    parse_decimal(field).map_or_else(|| parse_fortran(field), Ok)
}

fn parse_decimal(field: &[u8]) -> Option<f64> {
    fast_float2::parse::<f64, _>(field).ok().filter(|value| !value.is_nan())
}

/// Fortran writes the exponent of a double after a D.
#[cold]
fn parse_fortran(field: &[u8]) -> Result<f64, Fault> {
    let value = field
        .iter()
        .position(|byte| byte.eq_ignore_ascii_case(&b'D'))
        .and_then(|place| parse_decimal(&[&field[..place], b"E", &field[place + 1..]].concat()));
    let cause = if field.contains(&b',') { Cause::CommaInNumber } else { Cause::NotANumber };
    value.ok_or_else(|| cause(excerpt(field)).into())
}
