//! How one path is filled, hatched and stroked.

use super::path::{Outline, Path};
use crate::arrays::color;
use crate::names::Named;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use truecurve::{Affine, Cap, Circle, Color, Error, Join, Pattern, Rect, Scene, Shape, Smoothing, Stroke};

/// The lengths of dashes and gaps, and how far into them a path starts.
#[derive(Clone, Default, FromPyObject)]
pub struct Dashes(Vec<f64>, f64);

/// `truecurve.mpl._records.Hatch`: a path in a unit square, which repeats.
#[derive(FromPyObject)]
pub struct Hatch {
    path: Path,
    size: f64,
    width: f64,
    pub color: [f64; 4],
}

impl Hatch {
    pub fn pattern(&self, rgba: [f64; 4]) -> Pattern {
        let outline = Outline::of(&self.path, Affine::new([self.size, 0., 0., -self.size, 0., self.size]));
        let mut tile = Scene::new();
        let color = paint(rgba);
        tile.fill(&outline.elements(), color);
        tile.stroke(&outline.elements(), &Stroke::new(sanitized_width(self.width)).cap(Cap::Square), color);
        Pattern::new(tile, Rect::new(0., 0., self.size, self.size))
    }
}

/// `truecurve.mpl._records.Style`.
#[derive(FromPyObject)]
struct Fields {
    face: [f64; 4],
    edge: [f64; 4],
    width: f64,
    cap: PyBackedStr,
    join: PyBackedStr,
    dashes: Dashes,
    is_smooth: bool,
    hatch: Option<Hatch>,
}

pub struct Style {
    pub face: Color,
    pub edge: Color,
    pub width: f64,
    cap: Cap,
    join: Join,
    pub dashes: Dashes,
    pub is_smooth: bool,
    pub hatch: Option<Hatch>,
    /// The hatch, in the colour that it has now.
    pub pattern: Option<Pattern>,
}

impl FromPyObject<'_, '_> for Style {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let Fields { face, edge, width, cap, join, dashes, is_smooth, hatch } = object.extract()?;
        Ok(Self {
            face: paint(face),
            edge: paint(edge),
            width: sanitized_width(width),
            cap: if &*cap == "projecting" { Cap::Square } else { Cap::named("capstyle", &cap)? },
            join: Join::named("joinstyle", &join)?,
            dashes,
            is_smooth,
            pattern: hatch.as_ref().map(|hatch| hatch.pattern(hatch.color)),
            hatch,
        })
    }
}

impl Style {
    pub fn has_face(&self) -> bool {
        alpha(self.face) > 0.
    }

    /// The width of the stroke, or 0 if there is none to see.
    pub fn visible_width(&self) -> f64 {
        if alpha(self.edge) > 0. { self.width } else { 0. }
    }

    /// Whether [`draw_circle`](Self::draw_circle) would draw the same as [`draw`](Self::draw).
    pub fn suits_circles(&self) -> bool {
        self.is_smooth && self.pattern.is_none() && self.dashes.0.is_empty()
    }

    fn stroke(&self) -> Stroke {
        // Without smoothing, a line under a pixel wide would miss pixels' centres and break up.
        let width = if self.is_smooth { self.width } else { self.width.round().max(1.) };
        // Agg's limit on miters is the width in pixels.
        let stroke = Stroke::new(width).cap(self.cap).join(self.join).miter_limit(self.width.max(1.));
        stroke.dashes(self.dashes.0.iter().copied(), self.dashes.1)
    }

    /// A box around all that [`draw`](Self::draw) paints.
    pub fn bounds(&self, outline: &Outline) -> Result<Rect, Error> {
        let fill = outline.elements().bounding_box();
        Ok(self.stroke().bounds(&outline.elements())?.map_or(fill, |stroke| stroke.union(fill)))
    }

    pub fn draw(&self, scene: &mut Scene, outline: &Outline) {
        if outline.is_a_point() {
            return;
        }
        let shape = outline.elements();
        scene.set_smoothing(if self.is_smooth { Smoothing::Exact } else { Smoothing::None });
        if self.has_face() {
            scene.fill(&shape, self.face);
        }
        if let Some(pattern) = &self.pattern {
            scene.fill(&shape, pattern);
        }
        if self.visible_width() > 0. {
            scene.stroke(&shape, &self.stroke(), self.edge);
        }
        scene.set_smoothing(Smoothing::Exact);
    }

    /// Scatter plots are mostly circles, and where they are opaque, discs give the same picture sooner than strokes.
    pub fn draw_circle(&self, scene: &mut Scene, circle: Circle) {
        let reach = self.visible_width() / 2.;
        if reach > 0. && alpha(self.face) == 1. && alpha(self.edge) == 1. {
            scene.fill(&Circle::new(circle.center, circle.radius + reach), self.edge);
            if self.face != self.edge && circle.radius > reach {
                scene.fill(&Circle::new(circle.center, circle.radius - reach), self.face);
            }
            return;
        }
        if self.has_face() {
            scene.fill(&circle, self.face);
        }
        if reach > 0. {
            scene.stroke(&circle, &Stroke::new(self.width), self.edge);
        }
    }
}

fn alpha(color: Color) -> f32 {
    color.components[3]
}

pub fn paint(rgba: [f64; 4]) -> Color {
    sanitized(color(rgba))
}

/// matplotlib lets a NaN through in a colour, and means by it that nothing is drawn.
pub fn sanitized(color: Color) -> Color {
    if color.components.iter().all(|channel| channel.is_finite()) { color } else { Color::TRANSPARENT }
}

/// It lets any width through too.
pub fn sanitized_width(width: f64) -> f64 {
    if width.is_finite() { width.abs() } else { 0. }
}
