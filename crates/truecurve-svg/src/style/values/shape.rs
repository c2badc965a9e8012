//! `clip-path`, and the basic shapes of CSS Shapes 1.

use super::common::Position;
use super::paint::FillRule;
use crate::css::{Context, Input, Length, NonNegative, OrAuto, Url, Value, keywords};
use crate::geometry::Path;
use std::sync::Arc;
use truecurve::kurbo::{Size, Vec2};
use truecurve::{Point, Rect};

keywords! {
    /// An SVG element has no CSS box, so those of HTML stand for the nearest of its own.
    ReferenceBox {
        View = "view-box",
        Fill = "fill-box" | "content-box" | "padding-box",
        Stroke = "stroke-box" | "border-box" | "margin-box",
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ClipPath {
    Element(Url),
    Shape(Arc<BasicShape>, ReferenceBox),
}

impl Value for ClipPath {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if let Some(link) = input.parse(context) {
            return Some(Self::Element(link));
        }
        let before = input.parse::<ReferenceBox>(context);
        let whole_box = || BasicShape::Inset([Length::ZERO; 4], Default::default());
        let shape = input.parse(context).or_else(|| before.map(|_| whole_box()))?;
        Some(Self::Shape(
            shape.into(),
            before.or_else(|| input.parse(context)).unwrap_or(ReferenceBox::Stroke),
        ))
    }
}

/// The path data in `path("…")`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PathFunction(pub Arc<str>);

impl Value for PathFunction {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        Some(Self((*input.function_named("path")?.string()?).into()))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Radius {
    Length(NonNegative),
    ClosestSide,
    FarthestSide,
}

impl Value for Radius {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        match input.one_of(&["closest-side", "farthest-side"]) {
            Some(0) => Some(Self::ClosestSide),
            Some(_) => Some(Self::FarthestSide),
            None => input.parse(context).map(Self::Length),
        }
    }
}

impl Radius {
    fn resolve(&self, whole: f64, distances_to_sides: &[f64]) -> f64 {
        let distances = distances_to_sides.iter().map(|distance| distance.abs());
        match self {
            Self::Length(length) => length.resolve(whole),
            Self::ClosestSide => distances.fold(f64::MAX, f64::min),
            Self::FarthestSide => distances.fold(0., f64::max),
        }
    }
}

/// The horizontal and the vertical radii of four corners, clockwise from the top left.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Corners(Option<[[Length; 4]; 2]>);

impl Corners {
    fn resolve(&self, size: Size) -> [Vec2; 4] {
        let Some([across, down]) = &self.0 else { return [Vec2::ZERO; 4] };
        std::array::from_fn(|i| {
            Vec2::new(across[i].resolve(size.width).max(0.), down[i].resolve(size.height).max(0.))
        })
    }
}

/// Reads `round` and the radii, if they are there.
impl Value for Corners {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if !input.keyword("round") {
            return Some(Self(None));
        }
        let across = four_sides(input, context)?;
        let down = if input.delim('/') { four_sides(input, context)? } else { across.clone() };
        Some(Self(Some([across, down])))
    }
}

/// One to four lengths, as `margin` takes them.
fn four_sides(input: &mut Input<'_>, context: &Context) -> Option<[Length; 4]> {
    let top: Length = input.parse(context)?;
    let right = input.parse(context).unwrap_or_else(|| top.clone());
    let bottom = input.parse(context).unwrap_or_else(|| top.clone());
    let left = input.parse(context).unwrap_or_else(|| right.clone());
    Some([top, right, bottom, left])
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum BasicShape {
    /// From the top, right, bottom and left.
    Inset([Length; 4], Corners),
    /// `x`, `y`, the width and the height.
    Xywh([Length; 4], Corners),
    Circle(Radius, Position),
    Ellipse([Radius; 2], Position),
    Polygon(FillRule, Vec<Position>),
    Path(FillRule, String),
}

impl Value for BasicShape {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let (name, mut inside) = input.function()?;
        let input = &mut inside;
        let center = |input: &mut Input<'_>| {
            if input.keyword("at") { input.parse(context) } else { Some(Position::CENTER) }
        };
        let rule = |input: &mut Input<'_>| {
            input
                .attempt(|input| input.parse(context).filter(|_| input.delim(',')))
                .unwrap_or(FillRule::NonZero)
        };
        let shape = match &*name {
            "inset" => Self::Inset(four_sides(input, context)?, input.parse(context)?),
            "xywh" => Self::Xywh(four_sides(input, context)?, input.parse(context)?),
            "rect" => {
                let mut edge = |is_far: bool| {
                    let edge = input.parse::<OrAuto<Length>>(context)?.0;
                    Some(edge.map_or(Length::ZERO, |edge| if is_far { edge.mirrored() } else { edge }))
                };
                Self::Inset([edge(false)?, edge(true)?, edge(true)?, edge(false)?], input.parse(context)?)
            }
            "circle" => Self::Circle(input.parse(context).unwrap_or(Radius::ClosestSide), center(input)?),
            "ellipse" => {
                let radii = input.attempt(|input| Some([input.parse(context)?, input.parse(context)?]));
                Self::Ellipse(radii.unwrap_or([Radius::ClosestSide, Radius::ClosestSide]), center(input)?)
            }
            "polygon" => {
                let rule = rule(input);
                let mut corners = Vec::new();
                while corners.is_empty() || input.delim(',') {
                    corners.push(Position { x: input.parse(context)?, y: input.parse(context)? });
                }
                Self::Polygon(rule, corners)
            }
            "path" => Self::Path(rule(input), input.string()?.to_string()),
            _ => return None,
        };
        input.is_empty().then_some(shape)
    }
}

impl BasicShape {
    pub fn fill_rule(&self) -> FillRule {
        if let Self::Polygon(rule, _) | Self::Path(rule, _) = self { *rule } else { FillRule::NonZero }
    }

    pub fn outline(&self, within: Rect) -> Path {
        let size = within.size();
        let to_sides = |at: Point| [at.x - within.x0, within.x1 - at.x, at.y - within.y0, within.y1 - at.y];
        match self {
            Self::Inset([top, right, bottom, left], corners) => {
                let x0 = within.x0 + left.resolve(size.width);
                let y0 = within.y0 + top.resolve(size.height);
                let x1 = (within.x1 - right.resolve(size.width)).max(x0);
                let y1 = (within.y1 - bottom.resolve(size.height)).max(y0);
                Path::rounded_rect(Rect::new(x0, y0, x1, y1), corners.resolve(size))
            }
            Self::Xywh([x, y, width, height], corners) => {
                let origin = Position { x: x.clone(), y: y.clone() }.resolve(within);
                let own_size = (width.resolve(size.width).max(0.), height.resolve(size.height).max(0.));
                Path::rounded_rect(Rect::from_origin_size(origin, own_size), corners.resolve(size))
            }
            Self::Circle(radius, center) => {
                let center = center.resolve(within);
                Path::ellipse(
                    center,
                    Vec2::splat(radius.resolve(crate::geometry::diagonal(size), &to_sides(center))),
                )
            }
            Self::Ellipse([x, y], center) => {
                let center = center.resolve(within);
                let distances = to_sides(center);
                Path::ellipse(
                    center,
                    Vec2::new(
                        x.resolve(size.width, &distances[..2]),
                        y.resolve(size.height, &distances[2..]),
                    ),
                )
            }
            Self::Polygon(_, corners) => {
                Path::through(corners.iter().map(|corner| corner.resolve(within)), true)
            }
            Self::Path(_, data) => Path::parse(data, u64::MAX).path.moved_by(within.origin().to_vec2()),
        }
    }
}
