//! The values of `background` and its longhands.

use super::common::Position;
use super::gradient::CssGradient;
use crate::css::{ColorValue, Context, Input, NonNegative, OrAuto, OrNone, Url, Value, keywords};
use crate::style::Longhands;
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum CssImage {
    Link(Url),
    Gradient(Arc<CssGradient>),
}

impl Value for CssImage {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse(context).map(Self::Link).or_else(|| Some(Self::Gradient(Arc::new(input.parse(context)?))))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Size {
    Cover,
    Contain,
    Sides([OrAuto<NonNegative>; 2]),
}

impl Size {
    pub const AUTO: Self = Self::Sides([OrAuto(None), OrAuto(None)]);
}

impl Value for Size {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Some(match input.one_of(&["cover", "contain"]) {
            Some(0) => Self::Cover,
            Some(_) => Self::Contain,
            None => Self::Sides([input.parse(context)?, input.parse(context).unwrap_or(OrAuto(None))]),
        })
    }
}

keywords! { Tiling { Repeat = "repeat", Once = "no-repeat", Space = "space", Round = "round" } }

/// Across, and down.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Repeat(pub [Tiling; 2]);

impl Repeat {
    pub const BOTH: Self = Self([Tiling::Repeat; 2]);
}

impl Value for Repeat {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Some(Self(match input.one_of(&["repeat-x", "repeat-y"]) {
            Some(0) => [Tiling::Repeat, Tiling::Once],
            Some(_) => [Tiling::Once, Tiling::Repeat],
            None => {
                let across = input.parse(context)?;
                [across, input.parse(context).unwrap_or(across)]
            }
        }))
    }
}

/// The texts of one layer of the shorthand.
#[derive(Default)]
struct Layer<'a> {
    image: Option<&'a str>,
    position: Option<&'a str>,
    size: Option<&'a str>,
    repeat: Option<&'a str>,
    color: Option<&'a str>,
}

fn layer<'a>(mut input: Input<'a>) -> Option<Layer<'a>> {
    let mut layer = Layer::default();
    (!input.is_empty()).then_some(())?;
    while !input.is_empty() {
        let earlier = if let Some(text) = input.text_of::<OrNone<CssImage>>() {
            layer.image.replace(text)
        } else if let Some(text) = input.text_of::<Repeat>() {
            layer.repeat.replace(text)
        } else if let Some(text) = input.text_of::<Position>() {
            layer.size = if input.delim('/') { Some(input.text_of::<Size>()?) } else { None };
            layer.position.replace(text)
        } else if let Some(text) = input.text_of::<ColorValue>() {
            layer.color.replace(text)
        } else {
            input.one_of(&["scroll", "fixed", "local", "border-box", "padding-box", "content-box"])?;
            None
        };
        earlier.is_none().then_some(())?;
    }
    Some(layer)
}

pub(crate) fn shorthand<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let layers: Vec<_> = input.until(';').split_commas().map(layer).collect::<Option<_>>()?;
    let (last, others) = layers.split_last()?;
    let list = |text: fn(&Layer<'a>) -> &'a str| layers.iter().map(text).collect::<Vec<_>>().join(",").into();
    let longhands = vec![
        ("background-color", last.color.unwrap_or("transparent").into()),
        ("background-image", list(|layer| layer.image.unwrap_or("none"))),
        ("background-position", list(|layer| layer.position.unwrap_or("0 0"))),
        ("background-size", list(|layer| layer.size.unwrap_or("auto"))),
        ("background-repeat", list(|layer| layer.repeat.unwrap_or("repeat"))),
    ];
    others.iter().all(|layer| layer.color.is_none()).then_some(longhands)
}
