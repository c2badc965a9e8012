//! Reads shapes, which arrive as the name of their kind, their numbers and their verbs.

use crate::arrays::{Rows, point};
use crate::errors::invalid;
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use truecurve::kurbo::{Ellipse, PathEl, RoundedRect};
use truecurve::{Circle, Rect};

/// Round shapes keep their kind, so that they are exact at any zoom.
pub enum Shape {
    Circle(Circle),
    Rounded(RoundedRect),
    Ellipse(Ellipse),
    Path(Vec<PathEl>),
}

/// Evaluates an expression in which the name of a [`Shape`] stands for the shape of kurbo's that it holds.
macro_rules! with {
    ($shape:ident => $work:expr) => {
        match &$shape {
            Shape::Circle($shape) => $work,
            Shape::Rounded($shape) => $work,
            Shape::Ellipse($shape) => $work,
            Shape::Path(elements) => {
                let $shape = &elements.as_slice();
                $work
            }
        }
    };
}
pub(super) use with;

impl FromPyObject<'_, '_> for Shape {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (kind, pairs, verbs): (PyBackedStr, Rows<2>, PyBackedBytes) = object.extract()?;
        let shape = || match &*kind {
            "circle" => Some(Self::Circle(Circle::new(point(pairs.get(0)?), pairs.get(1)?[0]))),
            "ellipse" => {
                Some(Self::Ellipse(Ellipse::new(point(pairs.get(0)?), point(pairs.get(1)?).to_vec2(), 0.)))
            }
            "rounded" => {
                let rect = Rect::from_points(point(pairs.get(0)?), point(pairs.get(1)?));
                Some(Self::Rounded(rect.to_rounded_rect(pairs.get(2)?[0])))
            }
            _ => elements(&verbs, &pairs).map(Self::Path),
        };
        shape().ok_or_else(|| invalid("a shape has too few points"))
    }
}

/// The verbs are SVG's letters.
fn elements(verbs: &[u8], points: &Rows<2>) -> Option<Vec<PathEl>> {
    let mut points = points.iter().map(point);
    let element = |verb: &u8| {
        Some(match verb {
            b'M' => PathEl::MoveTo(points.next()?),
            b'L' => PathEl::LineTo(points.next()?),
            b'Q' => PathEl::QuadTo(points.next()?, points.next()?),
            b'C' => PathEl::CurveTo(points.next()?, points.next()?, points.next()?),
            _ => PathEl::ClosePath,
        })
    };
    verbs.iter().map(element).collect()
}

/// The verbs and the coordinates of SVG path data.
#[pyfunction]
pub fn parse_path(data: &str) -> PyResult<(Vec<u8>, Vec<f64>)> {
    let path = truecurve_svg::values::whole_path(data).map_err(|unread| {
        let start: String = unread.chars().take(20).collect();
        invalid(format!("the path data cannot be read from {start:?} on"))
    })?;
    let mut verbs = Vec::new();
    let mut coordinates = Vec::new();
    for element in path {
        let (verb, points): (u8, &[_]) = match element {
            PathEl::MoveTo(end) => (b'M', &[end]),
            PathEl::LineTo(end) => (b'L', &[end]),
            PathEl::QuadTo(control, end) => (b'Q', &[control, end]),
            PathEl::CurveTo(first, second, end) => (b'C', &[first, second, end]),
            PathEl::ClosePath => (b'Z', &[]),
        };
        verbs.push(verb);
        coordinates.extend(points.iter().flat_map(|point| [point.x, point.y]));
    }
    Ok((verbs, coordinates))
}
