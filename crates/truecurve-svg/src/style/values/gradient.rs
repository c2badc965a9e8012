//! The gradients of CSS Images 3 and 4, as they are written.

use super::common::Position;
use crate::css::{
    Angle, ColorValue, Context, Input, Length, MixMethod, NonNegative, Percentage, Value, keywords,
};
use std::f64::consts::{PI, TAU};
use truecurve::kurbo::Vec2;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct CssGradient {
    pub geometry: Geometry,
    pub method: Option<MixMethod>,
    pub stops: Vec<Stop>,
    pub repeats: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Geometry {
    /// Clockwise from straight up.
    Linear {
        angle: f64,
    },
    /// Towards the corner or the side on which each coordinate of this vector points.
    LinearTo(Vec2),
    Radial {
        is_circle: bool,
        size: RadialSize,
        center: Position,
    },
    Conic {
        from: f64,
        center: Position,
    },
}

keywords! {
    Extent {
        ClosestSide = "closest-side",
        FarthestSide = "farthest-side",
        ClosestCorner = "closest-corner",
        FarthestCorner = "farthest-corner",
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum RadialSize {
    To(Extent),
    Radii([NonNegative; 2]),
}

/// A colour, or with none, a hint of where the colours on each side are half mixed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Stop {
    pub color: Option<ColorValue>,
    /// Round a conic gradient, it is a percentage of a turn.
    pub position: Option<Length>,
}

impl Value for CssGradient {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let (name, mut input) = input.function()?;
        let context = &Context { allows_unitless: false, ..*context };
        let kind = name.strip_prefix("repeating-").unwrap_or(&name);
        let start = input;
        let method = input.parse(context);
        let geometry = match kind {
            "linear-gradient" => linear(&mut input, context)?,
            "radial-gradient" => radial(&mut input, context)?,
            "conic-gradient" => {
                let from = if input.keyword("from") { input.parse::<Angle>(context)?.0 } else { 0. };
                Geometry::Conic { from, center: center(&mut input, context)? }
            }
            _ => return None,
        };
        let method = method.or_else(|| input.parse(context));
        if !input.since(start).is_empty() && !input.delim(',') {
            return None;
        }
        let stops = stops(input, kind == "conic-gradient", context)?;
        Some(Self { geometry, method, stops, repeats: kind != name })
    }
}

fn center(input: &mut Input<'_>, context: &Context) -> Option<Position> {
    if input.keyword("at") { input.parse(context) } else { Some(Position::CENTER) }
}

fn linear(input: &mut Input<'_>, context: &Context) -> Option<Geometry> {
    if !input.keyword("to") {
        return Some(Geometry::Linear { angle: input.parse::<Angle>(context).map_or(PI, |angle| angle.0) });
    }
    let mut side = || {
        let index = input.one_of(&["left", "right", "top", "bottom"])?;
        Some(Vec2::from([(-1., 0.), (1., 0.), (0., -1.), (0., 1.)][index]))
    };
    let first = side()?;
    let second = side().unwrap_or_default();
    (first.dot(second) == 0.).then_some(Geometry::LinearTo(first + second))
}

fn radial(input: &mut Input<'_>, context: &Context) -> Option<Geometry> {
    let shapes = ["circle", "ellipse"];
    let shape = input.one_of(&shapes);
    let mut has_one_radius = false;
    let size = match input.parse::<NonNegative>(context) {
        Some(x) => {
            let y = input.parse(context);
            has_one_radius = y.is_none();
            RadialSize::Radii([x.clone(), y.unwrap_or(x)])
        }
        None => RadialSize::To(input.parse(context).unwrap_or(Extent::FarthestCorner)),
    };
    let is_circle = shape.or_else(|| input.one_of(&shapes)).map_or(has_one_radius, |shape| shape == 0);
    Some(Geometry::Radial { is_circle, size, center: center(input, context)? })
}

fn stops(input: Input<'_>, is_conic: bool, context: &Context) -> Option<Vec<Stop>> {
    let position = |input: &mut Input<'_>| match is_conic {
        true => (input.parse::<Percentage>(context).map(|share| share.0))
            .or_else(|| Some(input.parse::<Angle>(context)?.0 / TAU))
            .map(Length::fraction),
        false => input.parse(context),
    };
    let mut stops = Vec::new();
    for mut part in input.split_commas() {
        let color = part.parse(context);
        let stop = Stop { color, position: position(&mut part) };
        let follows_a_color = stops.last().is_some_and(|last: &Stop| last.color.is_some());
        (color.is_some() || (follows_a_color && stop.position.is_some())).then(|| stops.push(stop))?;
        stops.extend(color.and_then(|_| position(&mut part)).map(|end| Stop { color, position: Some(end) }));
        part.is_empty().then_some(())?;
    }
    stops.last()?.color.map(|_| stops)
}
