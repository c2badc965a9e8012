//! Gradients, as they are described.

use crate::Error;
use crate::error::{check_color, finite, non_negative};
use kurbo::{Affine, Circle, Point};
use peniko::{Color, Extend};

/// A colour on a gradient: `(offset, color)`, or a bare colour to be spaced evenly between its neighbours.
#[derive(Debug, Clone, Copy)]
pub struct Stop {
    offset: Option<f64>,
    color: Color,
}

impl From<Color> for Stop {
    fn from(color: Color) -> Self {
        Self { offset: None, color }
    }
}

impl From<(f64, Color)> for Stop {
    fn from((offset, color): (f64, Color)) -> Self {
        Self { offset: Some(offset), color }
    }
}

/// The colour space in which a gradient passes from one stop to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// sRGB, as in SVG and the HTML canvas.
    #[default]
    Srgb,
    /// Linear light.
    LinearSrgb,
    /// Oklab, in which steps look even.
    Oklab,
}

#[derive(Debug, Clone, Copy)]
pub(crate) enum Geometry {
    Linear { start: Point, end: Point },
    Conical { start: Circle, end: Circle },
    Sweep { center: Point, start: f64, end: f64 },
}

/// All of a gradient but its stops.
#[derive(Debug, Clone, Copy)]
pub(crate) struct GradientStyle {
    pub geometry: Geometry,
    pub transform: Affine,
    pub extend: Extend,
    pub interpolation: Interpolation,
    pub premultiplied: bool,
}

/// A linear, two-point conical or sweep gradient.
///
/// ```
/// use truecurve::color::palette::css::{GOLD, RED};
/// use truecurve::{Extend, Gradient};
///
/// let stripes = Gradient::linear((0., 0.), (20., 0.))
///     .stops([(0.5, RED), (0.5, GOLD)])
///     .extend(Extend::Repeat);
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Gradient {
    pub(crate) style: GradientStyle,
    pub(crate) stops: Vec<(f64, Color)>,
}

impl Gradient {
    fn new(geometry: Geometry) -> Self {
        let style = GradientStyle {
            geometry,
            transform: Affine::IDENTITY,
            extend: Extend::Pad,
            interpolation: Interpolation::Srgb,
            premultiplied: false,
        };
        Self { style, stops: Vec::new() }
    }

    /// Runs from 0 at `start` to 1 at `end`. If they are the same point, nothing is painted.
    pub fn linear(start: impl Into<Point>, end: impl Into<Point>) -> Self {
        Self::new(Geometry::Linear { start: start.into(), end: end.into() })
    }

    /// Runs from 0 at the circle's centre to 1 on its rim.
    pub fn radial(circle: Circle) -> Self {
        Self::conical(Circle::new(circle.center, 0.), circle)
    }

    /// Runs from 0 on one circle to 1 on another, as `createRadialGradient` of the HTML canvas does.
    /// Points that no circle of positive radius passes through are not painted.
    pub fn conical(start: Circle, end: Circle) -> Self {
        Self::new(Geometry::Conical { start, end })
    }

    /// Runs around `center`, from 0 at `start_angle` to 1 at `end_angle`. A point's angle goes from 0 on
    /// the x axis, by way of the y axis, up to 2π.
    pub fn sweep(center: impl Into<Point>, start_angle: f64, end_angle: f64) -> Self {
        Self::new(Geometry::Sweep { center: center.into(), start: start_angle, end: end_angle })
    }

    /// Sets the colours. As in SVG, an offset is clamped to 0..=1 and raised to the one before it. Two
    /// stops at one offset make a hard edge. With no stops, nothing is painted.
    pub fn stops(mut self, stops: impl IntoIterator<Item = impl Into<Stop>>) -> Self {
        self.stops.clear();
        // The stops up to the last one with an offset of its own. Those after it wait at 1 until the next is met.
        let mut placed = 0;
        for stop in stops {
            let Stop { offset, color } = stop.into();
            let floor = if placed == 0 { 0. } else { self.stops[placed - 1].0 };
            let offset = offset.or(self.stops.is_empty().then_some(0.));
            // What is not finite is kept, to be reported when the gradient is used.
            let offset = offset.map(|at| if at.is_finite() { at.max(floor).min(1.) } else { at });
            self.stops.push((offset.unwrap_or(1.), color));
            if offset.is_some() {
                space_evenly(&mut self.stops[placed.saturating_sub(1)..]);
                placed = self.stops.len();
            }
        }
        space_evenly(&mut self.stops[placed.saturating_sub(1)..]);
        self
    }

    /// Sets what lies before 0 and past 1. The default is [`Extend::Pad`].
    pub fn extend(mut self, extend: Extend) -> Self {
        self.style.extend = extend;
        self
    }

    /// Sets the colour space between stops.
    pub fn interpolation(mut self, interpolation: Interpolation) -> Self {
        self.style.interpolation = interpolation;
        self
    }

    /// Whether colours are multiplied by alpha before they are interpolated, as in CSS. The default is
    /// not, as in SVG and the HTML canvas.
    pub fn premultiplied(mut self, premultiplied: bool) -> Self {
        self.style.premultiplied = premultiplied;
        self
    }

    /// Maps the gradient into the space of the shape that it paints.
    pub fn transform(mut self, transform: Affine) -> Self {
        self.style.transform = transform;
        self
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        const COORDINATE: &str = "a gradient's coordinate";
        match self.style.geometry {
            Geometry::Linear { start, end } => finite(COORDINATE, [start.x, start.y, end.x, end.y])?,
            Geometry::Sweep { center, start, end } => finite(COORDINATE, [center.x, center.y, start, end])?,
            Geometry::Conical { start, end } => {
                for circle in [start, end] {
                    finite(COORDINATE, [circle.center.x, circle.center.y])?;
                    non_negative("a gradient's radius", circle.radius)?;
                }
            }
        }
        finite("a gradient's transform", self.style.transform.as_coeffs())?;
        self.stops.iter().try_for_each(|&(offset, color)| {
            finite("a gradient stop's offset", [offset])?;
            check_color(color)
        })
    }
}

/// Moves all but the first and the last.
fn space_evenly(stops: &mut [(f64, Color)]) {
    if let [(first, _), between @ .., (last, _)] = stops {
        let step = (*last - *first) / (between.len() + 1) as f64;
        for (i, (offset, _)) in between.iter_mut().enumerate() {
            *offset = *first + step * (i + 1) as f64;
        }
    }
}
