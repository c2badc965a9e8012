//! From a declaration as it is written to the longhands that it sets.

use super::box_shorthands::BOX_SHORTHANDS;
use super::table::{Groups, SHORTHANDS};
use super::{Property, variables};
use crate::css::{Context, Declaration, Input};

/// The keywords that every property takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Universal {
    Initial,
    Inherit,
    Unset,
    Revert,
    RevertLayer,
}

impl Universal {
    pub fn of(value: &str) -> Option<Self> {
        let value = value.trim_ascii();
        let words = ["initial", "inherit", "unset", "revert", "revert-layer"];
        let index = words.iter().position(|word| value.eq_ignore_ascii_case(word))?;
        Some([Self::Initial, Self::Inherit, Self::Unset, Self::Revert, Self::RevertLayer][index])
    }
}

pub(super) enum Expansion {
    Longhands(Vec<(Property, String)>),
    Invalid,
    /// The name is not that of a shorthand.
    Unknown,
}

pub(super) fn expand(name: &str, value: &str) -> Expansion {
    let is_universal = Universal::of(value).is_some();
    if name == "all" && is_universal {
        return Expansion::Longhands(
            Property::ALL.iter().map(|&property| (property, value.into())).collect(),
        );
    }
    let Some(shorthand) = SHORTHANDS.iter().chain(BOX_SHORTHANDS).find(|shorthand| shorthand.name == name)
    else {
        return Expansion::Unknown;
    };
    let mut input = Input::new(value);
    let given = match is_universal {
        true => Some(Vec::new()),
        false => (shorthand.expand)(&mut input).filter(|_| input.is_empty()),
    };
    let Some(given) = given else { return Expansion::Invalid };
    let otherwise = if is_universal { value } else { "initial" };
    let longhand = |name: &str| {
        let text = given.iter().rfind(|(given, _)| *given == name).map_or(otherwise, |(_, text)| text);
        Some((Property::named(name)?, text.to_owned()))
    };
    Expansion::Longhands(shorthand.longhands.split_ascii_whitespace().filter_map(longhand).collect())
}

/// The answer to `@supports (name: value)`.
pub(super) fn supports(declaration: &Declaration<'_>) -> bool {
    let Declaration { name, value, .. } = declaration;
    let is_always_valid = Universal::of(value).is_some() || variables::are_in(value);
    match Property::named(name) {
        _ if name.starts_with("--") => true,
        Some(property) => {
            let initial = Groups::initial();
            is_always_valid || initial.clone().set(property, value, &Context::default(), &initial).is_some()
        }
        None => {
            matches!(expand(name, if is_always_valid { "unset" } else { value }), Expansion::Longhands(_))
        }
    }
}
