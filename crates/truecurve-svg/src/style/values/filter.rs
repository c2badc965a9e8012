//! The values of `filter` and of the properties of filter primitives.

use crate::css::{Context, Input, Value};
use std::sync::Arc;

/// The text of a list of filters.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Filters(pub Arc<str>);

impl Value for Filters {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        let start = *input;
        while input.url().is_some() || input.function().is_some() {}
        Some(input.since(start)).filter(|text| !text.is_empty()).map(|text| Self(text.into()))
    }
}
