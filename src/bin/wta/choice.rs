//! Arguments that name one of the library's values.

use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use wta::Error;

/// Takes the name of one of `values`, and offers the names in help and completions.
pub fn one_of<T, Name>(values: &[T], name: fn(T) -> Name) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = Error> + Copy + Send + Sync + 'static,
    Name: Into<PossibleValue>,
{
    PossibleValuesParser::new(values.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}
