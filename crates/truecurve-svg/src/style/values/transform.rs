//! CSS Transforms 1 and 2. A picture is flat, so of a transform in space only its shadow on the page is kept.

use super::common::Position;
use crate::css::{Angle, Context, Input, Length, Percentage, Value};
use std::sync::Arc;
use truecurve::Affine;
use truecurve::kurbo::Size;

/// A list of transform functions. It is empty for `none`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Transform(Arc<[Step]>);

#[derive(Debug, Clone, PartialEq)]
enum Step {
    Translate(Translate),
    Matrix(Affine),
}

impl Transform {
    /// Percentages refer to `size`.
    pub fn resolve(&self, size: Size) -> Affine {
        self.0.iter().fold(Affine::IDENTITY, |outer, step| match step {
            Step::Translate(by) => outer * by.resolve(size),
            Step::Matrix(matrix) => outer * *matrix,
        })
    }
}

impl Value for Transform {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if input.keyword("none") {
            return Some(Self([].into()));
        }
        // Unlike SVG's own properties, these want their units.
        let context = &Context { allows_unitless: false, ..*context };
        let mut steps = Vec::new();
        while let Some((name, arguments)) = input.function() {
            steps.push(step(&name, arguments, context)?);
        }
        (!steps.is_empty()).then(|| Self(steps.into()))
    }
}

/// A number or a percentage.
struct Factor(f64);

impl Value for Factor {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Percentage::or_number(input, context).map(Self)
    }
}

fn list<T: Value>(input: Input<'_>, context: &Context) -> Option<Vec<T>> {
    input.split_commas().map(|part| part.parse_all(context)).collect()
}

fn step(name: &str, mut input: Input<'_>, context: &Context) -> Option<Step> {
    if name.starts_with("translate") {
        let (x, y) = match (name, &list::<Length>(input, context)?[..]) {
            ("translate" | "translatex", [x]) => (x.clone(), Length::ZERO),
            ("translatey", [y]) => (Length::ZERO, y.clone()),
            ("translatez", [_]) => (Length::ZERO, Length::ZERO),
            ("translate", [x, y]) | ("translate3d", [x, y, _]) => (x.clone(), y.clone()),
            _ => return None,
        };
        return Some(Step::Translate(Translate { x, y }));
    }
    Some(Step::Matrix(match name {
        "rotate3d" => {
            let mut number = || input.until(',').parse_all::<f64>(context);
            turned([number()?, number()?, number()?], input.parse_all::<Angle>(context)?.0)
        }
        _ if name.starts_with("scale") || name.starts_with("matrix") => {
            let numbers: Vec<f64> = list::<Factor>(input, context)?.iter().map(|factor| factor.0).collect();
            from_numbers(name, &numbers)?
        }
        _ => from_angles(name, &list::<Angle>(input, context)?)?,
    }))
}

fn from_numbers(name: &str, numbers: &[f64]) -> Option<Affine> {
    Some(match (name, numbers) {
        ("scale", &[both]) => Affine::scale(both),
        ("scale", &[x, y]) | ("scale3d", &[x, y, _]) => Affine::scale_non_uniform(x, y),
        ("scalex", &[x]) => Affine::scale_non_uniform(x, 1.),
        ("scaley", &[y]) => Affine::scale_non_uniform(1., y),
        ("scalez", [_]) => Affine::IDENTITY,
        ("matrix", _) => Affine::new(numbers.try_into().ok()?),
        // Only where there is no perspective.
        ("matrix3d", &[a, b, _, 0., c, d, _, 0., _, _, _, _, e, f, _, 1.]) => Affine::new([a, b, c, d, e, f]),
        _ => return None,
    })
}

fn from_angles(name: &str, angles: &[Angle]) -> Option<Affine> {
    Some(match (name, angles) {
        ("rotate" | "rotatez", [angle]) => crate::geometry::rotation(angle.0),
        ("rotatex", [angle]) => turned([1., 0., 0.], angle.0),
        ("rotatey", [angle]) => turned([0., 1., 0.], angle.0),
        ("skew" | "skewx", [x]) => Affine::skew(x.0.tan(), 0.),
        ("skewy", [y]) => Affine::skew(0., y.0.tan()),
        ("skew", [x, y]) => Affine::skew(x.0.tan(), y.0.tan()),
        _ => return None,
    })
}

/// The page's part of Rodrigues' formula for a turn about an axis.
fn turned(axis: [f64; 3], angle: f64) -> Affine {
    let length = axis[0].hypot(axis[1]).hypot(axis[2]);
    if length == 0. {
        return Affine::IDENTITY;
    }
    let [x, y, z] = axis.map(|component| component / length);
    let [cos, sin, ..] = crate::geometry::rotation(angle).as_coeffs();
    let rest = 1. - cos;
    Affine::new([
        cos + x * x * rest,
        x * y * rest + z * sin,
        x * y * rest - z * sin,
        cos + y * y * rest,
        0.,
        0.,
    ])
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Translate {
    x: Length,
    y: Length,
}

impl Translate {
    pub fn resolve(&self, size: Size) -> Affine {
        Affine::translate((self.x.resolve(size.width), self.y.resolve(size.height)))
    }
}

impl Value for Translate {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let translate = Self { x: input.parse(context)?, y: input.parse(context).unwrap_or(Length::ZERO) };
        let _depth = input.parse::<Length>(context);
        Some(translate)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Rotate(pub Affine);

impl Value for Rotate {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let axis = |input: &mut Input<'_>| match input.one_of(&["x", "y", "z"]) {
            Some(index) => Some([0, 1, 2].map(|axis| f64::from(axis == index))),
            None => input
                .attempt(|input| Some([input.parse(context)?, input.parse(context)?, input.parse(context)?])),
        };
        let before = axis(input);
        let angle = input.parse::<Angle>(context)?;
        Some(Self(turned(before.or_else(|| axis(input)).unwrap_or([0., 0., 1.]), angle.0)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Scale(pub Affine);

impl Value for Scale {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let x = Percentage::or_number(input, context)?;
        let y = Percentage::or_number(input, context).unwrap_or(x);
        let _depth = Percentage::or_number(input, context);
        Some(Self(Affine::scale_non_uniform(x, y)))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Origin(pub Position);

impl Value for Origin {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let position = Position::parse_short(input, context)?;
        let _depth = input.parse::<Length>(context);
        Some(Self(position))
    }
}
