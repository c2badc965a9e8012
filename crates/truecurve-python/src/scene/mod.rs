//! Records what `truecurve.Scene` is given.

mod paint;
mod shape;
mod text;

pub use paint::{Image, parse_color};
pub use shape::parse_path;
pub use text::Text;

use crate::arrays::{Rows, color, point, triangle};
use crate::errors::{from_drawing, from_text, invalid};
use crate::names::Named;
use paint::{Brush, Pen};
use pyo3::prelude::*;
use shape::Shape;
use std::sync::Arc;
use truecurve::kurbo::Line;
use truecurve::{Affine, Circle, Color, Fill, Layer, Mix, Rect};

/// A drawing holds its own reference, so another thread may go on recording meanwhile.
#[pyclass(module = "truecurve._native")]
#[derive(Default)]
pub struct Scene(pub Arc<truecurve::Scene>);

/// `truecurve._scene.Effects`.
#[derive(FromPyObject)]
struct Effects {
    opacity: f32,
    blend: String,
    blur: f64,
    shadow: Option<((f64, f64), f64, [f64; 4])>,
}

impl Scene {
    /// Records, and raises at once what drawing the scene would raise later.
    fn record(&mut self, record: impl FnOnce(&mut truecurve::Scene)) -> PyResult<()> {
        record(Arc::make_mut(&mut self.0));
        match self.0.check() {
            // A layer with effects is still open.
            Err(truecurve::Error::Misuse(_)) => Ok(()),
            checked => checked.map_err(from_drawing),
        }
    }
}

fn color_at(colors: &Rows<4>, index: usize) -> Color {
    colors.cycled(index).map_or(Color::TRANSPARENT, color)
}

#[pymethods]
impl Scene {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn copy(&self) -> Self {
        Self(self.0.clone())
    }

    fn set_transform(&mut self, transform: [f64; 6]) -> PyResult<()> {
        self.record(|scene| scene.set_transform(Affine::new(transform)))
    }

    fn fill(&mut self, shape: Shape, brush: Brush, rule: &str) -> PyResult<()> {
        let rule = Fill::named("rule", rule)?;
        self.record(|scene| shape::with!(shape => scene.fill_with(shape, rule, &brush.0)))
    }

    fn stroke(&mut self, shape: Shape, brush: Brush, pen: Pen) -> PyResult<()> {
        let stroke = pen.stroke()?;
        self.record(|scene| shape::with!(shape => scene.stroke(shape, &stroke, &brush.0)))
    }

    fn circles(&mut self, centers: Rows<2>, radii: Rows<1>, colors: Rows<4>) -> PyResult<()> {
        self.record(|scene| {
            for (index, center) in centers.iter().enumerate() {
                let [radius] = radii.cycled(index).unwrap_or_default();
                scene.fill(&Circle::new(point(center), radius), color_at(&colors, index));
            }
        })
    }

    fn rects(&mut self, rects: Rows<4>, colors: Rows<4>) -> PyResult<()> {
        self.record(|scene| {
            for (index, [x, y, width, height]) in rects.iter().enumerate() {
                scene.fill(&Rect::new(x, y, x + width, y + height), color_at(&colors, index));
            }
        })
    }

    fn lines(&mut self, lines: Rows<4>, colors: Rows<4>, pen: Pen) -> PyResult<()> {
        let stroke = pen.stroke()?;
        self.record(|scene| {
            for (index, [x0, y0, x1, y1]) in lines.iter().enumerate() {
                scene.stroke(&Line::new((x0, y0), (x1, y1)), &stroke, color_at(&colors, index));
            }
        })
    }

    fn triangles(&mut self, corners: Rows<6>, colors: Rows<12>) -> PyResult<()> {
        self.record(|scene| {
            for (corners, colors) in corners.iter().zip(colors.iter()) {
                let (corners, colors) = triangle(corners, colors);
                scene.fill_triangle(corners, colors);
            }
        })
    }

    fn text(&mut self, text: &Text, corner: (f64, f64), brush: Brush, pen: Option<Pen>) -> PyResult<()> {
        let stroke = pen.map(|pen| pen.stroke()).transpose()?;
        let mut drawn = Ok(());
        self.record(|scene| {
            drawn = match &stroke {
                Some(stroke) => text.0.stroke(scene, corner, stroke, &brush.0),
                None => text.0.fill(scene, corner, &brush.0),
            };
        })?;
        drawn.map_err(from_text)
    }

    fn append(&mut self, other: &Self) -> PyResult<()> {
        self.record(|scene| scene.append(other.0.clone()))
    }

    fn push_clip(&mut self, shape: Shape, rule: &str) -> PyResult<()> {
        let rule = Fill::named("rule", rule)?;
        self.record(|scene| shape::with!(shape => scene.push_clip(shape, rule)))
    }

    fn push_layer(&mut self, effects: Effects) -> PyResult<()> {
        if !(0. ..=1.).contains(&effects.opacity) {
            return Err(invalid(format!("opacity must be from 0 to 1, not {}", effects.opacity)));
        }
        let mut layer = Layer::new().opacity(effects.opacity).blend(Mix::named("blend", &effects.blend)?);
        if effects.blur != 0. {
            layer = layer.blur(effects.blur);
        }
        if let Some((offset, deviation, rgba)) = effects.shadow {
            layer = layer.drop_shadow(offset, deviation, color(rgba));
        }
        self.record(|scene| scene.push_layer(layer))
    }

    fn pop(&mut self) -> PyResult<()> {
        self.record(truecurve::Scene::pop)
    }
}
