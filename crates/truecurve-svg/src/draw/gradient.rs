//! `linearGradient` and `radialGradient`.

use super::Painter;
use super::paint::{ITEMS_AS_A_NODE, Served, Target};
use super::shared::is_in_box_units;
use super::transform::about_origin;
use crate::Error;
use crate::css::Length;
use crate::geometry::{diagonal, unit_box_to};
use crate::host::Brush;
use crate::style::Style;
use crate::style::values::common::{ColorSpace, Opacity};
use crate::xml::Node;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Affine, Circle, Color, Extend, Gradient, Interpolation, Point};

/// A gradient with all that it takes from its templates.
pub(super) struct Definition {
    geometry: Geometry,
    has_box_units: bool,
    transform: Option<Affine>,
    extend: Extend,
    stops: Vec<(f64, Color)>,
    style: Style,
}

enum Geometry {
    Linear { start: [Length; 2], end: [Length; 2] },
    Radial { center: [Length; 2], radius: Length, focus: [Length; 2], focal_radius: Length },
}

impl Geometry {
    /// `chain` starts with the gradient itself.
    fn new(chain: &[Node<'_>], style: &Style) -> Self {
        let kind = chain[0].name();
        let alike = || chain.iter().filter(|template| template.name() == kind);
        let length = |name, default: &Length| {
            alike().find_map(|&template| style.attribute(template, name)).unwrap_or_else(|| default.clone())
        };
        let [zero, half, whole] = &[0., 0.5, 1.].map(Length::fraction);
        if kind == "linearGradient" {
            return Self::Linear {
                start: [length("x1", zero), length("y1", zero)],
                end: [length("x2", whole), length("y2", zero)],
            };
        }
        let center = [length("cx", half), length("cy", half)];
        let focus = [length("fx", &center[0]), length("fy", &center[1])];
        Self::Radial { center, radius: length("r", half), focus, focal_radius: length("fr", zero) }
    }

    /// It gives `None` if the gradient has no length, and so is all its last colour.
    fn resolve(&self, whole: Size) -> Option<Gradient> {
        let point = |[x, y]: &[Length; 2]| Point::new(x.resolve(whole.width), y.resolve(whole.height));
        let circle =
            |center, radius: &Length| Circle::new(point(center), radius.resolve(diagonal(whole)).max(0.));
        match self {
            Self::Linear { start, end } => {
                (point(start) != point(end)).then(|| Gradient::linear(point(start), point(end)))
            }
            Self::Radial { center, radius, focus, focal_radius } => {
                let rim = circle(center, radius);
                let start = circle(focus, focal_radius);
                (rim.radius > 0. && start != rim).then(|| Gradient::conical(start, rim))
            }
        }
    }
}

impl<'a> Painter<'a> {
    pub(super) fn gradient(&mut self, element: Node<'a>, target: Target) -> Result<Served, Error> {
        let definition = match self.gradients.get(&element.id) {
            Some(known) => known.clone(),
            None => Arc::new(self.define_gradient(element)?),
        };
        self.gradients.insert(element.id, definition.clone());
        let Definition { geometry, has_box_units, transform, extend, stops, style } = &*definition;
        self.resources.budget.nodes.spend(stops.len() as u64 / ITEMS_AS_A_NODE)?;
        if *has_box_units && target.bounds.is_zero_area() {
            return Ok(Served::Unusable);
        }
        let Some(&(_, last_color)) = stops.last() else { return Ok(Served::Nothing) };
        let (whole, units) = match has_box_units {
            true => (Size::new(1., 1.), unit_box_to(target.bounds)),
            false => (self.around.viewport, Affine::IDENTITY),
        };
        let Some(gradient) = geometry.resolve(whole).filter(|_| stops.len() > 1) else {
            return Ok(Served::Brush(Brush::Solid(last_color.multiply_alpha(target.opacity))));
        };
        let transform =
            target.transform * units * about_origin(style, *transform, whole.to_rect(), Point::ZERO);
        if !transform.is_finite() {
            return Ok(Served::Nothing);
        }
        let is_linear = *style.color_interpolation() == ColorSpace::LinearRgb;
        let gradient = gradient
            .stops(stops.iter().map(|&(offset, color)| (offset, color.multiply_alpha(target.opacity))))
            .extend(*extend)
            .interpolation(if is_linear { Interpolation::LinearSrgb } else { Interpolation::Srgb });
        Ok(Served::Brush(Brush::Gradient(gradient.transform(transform))))
    }

    fn define_gradient(&mut self, element: Node<'a>) -> Result<Definition, Error> {
        let chain = self.templates(element, &["linearGradient", "radialGradient"])?;
        let attribute = |name| chain.iter().find_map(|template| template.attribute(name));
        let style = self.own_style(element)?;
        let with_stops =
            chain.iter().find(|template| template.children().any(|child| child.svg_name() == "stop"));
        Ok(Definition {
            geometry: Geometry::new(&chain, &style),
            has_box_units: is_in_box_units(attribute("gradientUnits"), true),
            transform: chain
                .iter()
                .find_map(|&template| self.transform_attribute(template, "gradientTransform")),
            extend: match attribute("spreadMethod") {
                Some("reflect") => Extend::Reflect,
                Some("repeat") => Extend::Repeat,
                _ => Extend::Pad,
            },
            stops: with_stops.map_or(Ok(Vec::new()), |&parent| self.stops(parent))?,
            style,
        })
    }

    fn stops(&mut self, gradient: Node<'a>) -> Result<Vec<(f64, Color)>, Error> {
        let parent = self.own_style(gradient)?;
        let stop = |stop: Node<'a>| {
            let style = self.compute_style(stop, &parent)?;
            let offset = style.attribute::<Offset>(stop, "offset").map_or(0., |offset| offset.0);
            let Opacity(opacity) = *style.stop_opacity();
            Ok((offset, style.resolve(*style.stop_color()).multiply_alpha(opacity)))
        };
        gradient.children().filter(|child| child.svg_name() == "stop").map(stop).collect()
    }
}

struct Offset(f64);

impl crate::css::Value for Offset {
    fn parse(input: &mut crate::css::Input<'_>, context: &crate::css::Context) -> Option<Self> {
        crate::css::Percentage::or_number(input, context).map(Self)
    }
}
