//! The value of `filter`.

use crate::css::{Angle, ColorValue, Context, Input, Length, Percentage, Url, Value};
use std::sync::Arc;
use truecurve::kurbo::Vec2;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Filters(pub Arc<[Filter]>);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Filter {
    Link(Url),
    Blur(f64),
    Shadow {
        offset: Vec2,
        deviation: f64,
        color: ColorValue,
    },
    /// With its amount, or its angle in radians.
    Adjust(Adjustment, f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Adjustment {
    Brightness,
    Contrast,
    Grayscale,
    HueRotate,
    Invert,
    Opacity,
    Saturate,
    Sepia,
}

impl Value for Filters {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let filters: Arc<[Filter]> = std::iter::from_fn(|| input.parse(context)).collect();
        (!filters.is_empty()).then_some(Self(filters))
    }
}

impl Value for Filter {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if let Some(link) = input.parse(context) {
            return Some(Self::Link(link));
        }
        let (name, mut arguments) = input.function()?;
        let inside = &mut arguments;
        let mut adjust = |adjustment| {
            let amount = inside.attempt(|inside| Percentage::or_number(inside, context)).unwrap_or(1.);
            (amount >= 0.).then_some(Self::Adjust(adjustment, amount))
        };
        let filter = match &*name {
            "brightness" => adjust(Adjustment::Brightness)?,
            "contrast" => adjust(Adjustment::Contrast)?,
            "grayscale" => adjust(Adjustment::Grayscale)?,
            "invert" => adjust(Adjustment::Invert)?,
            "opacity" => adjust(Adjustment::Opacity)?,
            "saturate" => adjust(Adjustment::Saturate)?,
            "sepia" => adjust(Adjustment::Sepia)?,
            "hue-rotate" => {
                Self::Adjust(Adjustment::HueRotate, inside.parse(context).map_or(0., |Angle(angle)| angle))
            }
            "blur" => Self::Blur(deviation(inside, context)?),
            "drop-shadow" => shadow(inside, context)?,
            _ => return None,
        };
        arguments.is_empty().then_some(filter)
    }
}

fn pixels(input: &mut Input<'_>, context: &Context) -> Option<f64> {
    input.attempt(|input| Length::parse(input, context)?.as_px())
}

fn deviation(input: &mut Input<'_>, context: &Context) -> Option<f64> {
    Some(pixels(input, context).unwrap_or(0.)).filter(|&deviation| deviation >= 0.)
}

/// The colour may come first or last.
fn shadow(input: &mut Input<'_>, context: &Context) -> Option<Filter> {
    let first = input.parse(context);
    let offset = Vec2::new(pixels(input, context)?, pixels(input, context)?);
    let deviation = deviation(input, context)?;
    let color = first.or_else(|| input.parse(context)).unwrap_or(ColorValue::Current);
    Some(Filter::Shadow { offset, deviation, color })
}
