//! The values of fills, strokes and markers.

use crate::css::{ColorValue, Context, Input, NonNegative, OrNone, Url, Value, keywords};
use crate::style::Longhands;
use std::sync::Arc;
use truecurve::{Cap, Fill, Join};

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Paint {
    None,
    Color(ColorValue),
    /// A gradient or a pattern, and the colour to use if it is not there.
    Server(Url, Option<ColorValue>),
    ContextFill,
    ContextStroke,
}

impl Value for Paint {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if let Some(index) = input.one_of(&["none", "context-fill", "context-stroke"]) {
            return [Self::None, Self::ContextFill, Self::ContextStroke].into_iter().nth(index);
        }
        let Some(color) = input.parse(context) else {
            let link = input.parse(context)?;
            let fallback = input.parse::<OrNone<ColorValue>>(context);
            input.function_named("icc-color");
            return Some(Self::Server(
                link,
                fallback.map(|color| color.0.unwrap_or(ColorValue::TRANSPARENT)),
            ));
        };
        // SVG 1.1 lets a colour for print follow the one for the screen.
        input.function_named("icc-color");
        Some(Self::Color(color))
    }
}

keywords! { FillRule { NonZero = "nonzero", EvenOdd = "evenodd" } }
keywords! { LineCap { Butt = "butt", Round = "round", Square = "square" } }
keywords! { LineJoin { Miter = "miter" | "arcs", MiterClip = "miter-clip", Round = "round", Bevel = "bevel" } }
keywords! { VectorEffect { None = "none", NonScalingStroke = "non-scaling-stroke" } }

impl From<FillRule> for Fill {
    fn from(rule: FillRule) -> Self {
        if rule == FillRule::NonZero { Self::NonZero } else { Self::EvenOdd }
    }
}

impl From<LineCap> for Cap {
    fn from(cap: LineCap) -> Self {
        match cap {
            LineCap::Butt => Self::Butt,
            LineCap::Round => Self::Round,
            LineCap::Square => Self::Square,
        }
    }
}

impl From<LineJoin> for Join {
    fn from(join: LineJoin) -> Self {
        match join {
            LineJoin::Miter => Self::Miter,
            LineJoin::MiterClip => Self::MiterClip,
            LineJoin::Round => Self::Round,
            LineJoin::Bevel => Self::Bevel,
        }
    }
}

/// It needs no unit, even on an element of HTML.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct StrokeWidth(pub NonNegative);

impl Value for StrokeWidth {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse(&Context { allows_unitless: true, ..*context }).map(Self)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct MiterLimit(pub f64);

impl Value for MiterLimit {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse(context).filter(|&limit: &f64| limit >= 0.).map(|limit| Self(limit.max(1.)))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Dashes(pub Arc<[NonNegative]>);

impl Value for Dashes {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut lengths = vec![input.parse(context)?];
        while input.delim(',') || !input.is_empty() {
            lengths.push(input.parse(context)?);
        }
        Some(Self(lengths.into()))
    }
}

keywords! { Part { Fill = "fill", Stroke = "stroke", Markers = "markers" } }

/// The parts of a shape, from the bottom up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct PaintOrder(pub [Part; 3]);

impl PaintOrder {
    pub const NORMAL: Self = Self([Part::Fill, Part::Stroke, Part::Markers]);
}

impl Value for PaintOrder {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if input.keyword("normal") {
            return Some(Self::NORMAL);
        }
        let mut parts = vec![input.parse::<Part>(context)?];
        while let Some(part) =
            input.attempt(|input| input.parse(context).filter(|part| !parts.contains(part)))
        {
            parts.push(part);
        }
        let mut order = Self::NORMAL;
        order.0.sort_by_key(|part| parts.iter().position(|named| named == part).unwrap_or(parts.len()));
        Some(order)
    }
}

pub(crate) fn marker<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let text = input.text_of::<OrNone<Url>>()?;
    Some(["marker-start", "marker-mid", "marker-end"].map(|name| (name, text.into())).into())
}
