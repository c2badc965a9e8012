//! The value of `content`.

use crate::css::{Context, Input, Value};
use std::sync::Arc;

/// What `::before` or `::after` holds. With no parts, it makes no box.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Content(Arc<[Part]>);

#[derive(Debug, Clone, PartialEq)]
enum Part {
    Text(String),
    Attribute(String),
    /// A counter, a picture or a quotation mark.
    Unsupported,
}

impl Content {
    pub fn exists(&self) -> bool {
        !self.0.is_empty()
    }

    /// Whether [`Self::text`] is all of it.
    pub fn is_whole(&self) -> bool {
        !self.0.contains(&Part::Unsupported)
    }

    pub fn text<'a>(&'a self, attribute: impl Fn(&str) -> Option<&'a str>) -> String {
        let texts = self.0.iter().filter_map(|part| match part {
            Part::Text(text) => Some(text.as_str()),
            Part::Attribute(name) => attribute(name),
            Part::Unsupported => None,
        });
        texts.collect()
    }
}

impl Value for Content {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        let mut parts = Vec::new();
        if input.one_of(&["none", "normal"]).is_some() {
            return Some(Self::default());
        }
        // What follows a slash is for screen readers.
        let mut shown = input.until('/');
        while input.next().is_some() {}
        while !shown.is_empty() {
            parts.push(if let Some(text) = shown.string() {
                Part::Text(text.to_string())
            } else if let Some(mut inside) = shown.function_named("attr") {
                Part::Attribute(inside.ident()?.to_string())
            } else {
                shown.next().map(|_| Part::Unsupported)?
            });
        }
        Some(Self(parts.into()))
    }
}
