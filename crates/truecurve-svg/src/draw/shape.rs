//! Fills and strokes.

use super::{Painter, prepare};
use crate::Error;
use truecurve::{Affine, BezPath, Circle, Fill, Scene, Shape};

/// A path's outline, with its arcs made true again.
pub(super) enum Outline<'a> {
    Circle(Circle),
    Path(&'a BezPath),
}

impl Painter<'_> {
    /// Draws a path under `transform`.
    pub fn path(&mut self, scene: &mut Scene, path: &usvg::Path, transform: Affine) -> Result<(), Error> {
        self.faded_path(scene, path, transform, 1.)
    }

    pub(super) fn faded_path(
        &mut self,
        scene: &mut Scene,
        path: &usvg::Path,
        transform: Affine,
        opacity: f32,
    ) -> Result<(), Error> {
        if !path.is_visible() {
            return Ok(());
        }
        prepare(scene, transform, path.rendering_mode());
        self.with_outline(path, |painter, outline| match outline {
            Outline::Circle(circle) => painter.paint_shape(scene, path, &circle, opacity),
            Outline::Path(curves) => painter.paint_shape(scene, path, curves, opacity),
        })
    }

    pub(super) fn with_outline(
        &mut self,
        path: &usvg::Path,
        draw: impl FnOnce(&mut Self, Outline<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut curves = std::mem::take(&mut self.scratch);
        let circle = self.loaded.curves.rebuild(path.data(), !self.in_text, &mut curves);
        self.segments.spend(curves.elements().len().max(path.data().len()) as u64)?;
        draw(self, circle.map_or(Outline::Path(&curves), Outline::Circle))?;
        self.scratch = curves;
        Ok(())
    }

    fn paint_shape(
        &mut self,
        scene: &mut Scene,
        path: &usvg::Path,
        shape: &impl Shape,
        opacity: f32,
    ) -> Result<(), Error> {
        let stroke_is_under = path.paint_order() == usvg::PaintOrder::StrokeAndFill;
        for is_stroke in [stroke_is_under, !stroke_is_under] {
            match (is_stroke, path.fill(), path.stroke()) {
                (false, Some(fill), _) => {
                    let brush = self.brush(fill.paint(), opacity * fill.opacity().get())?;
                    scene.fill_with(shape, fill_rule(path), brush.paint());
                }
                (true, _, Some(stroke)) => {
                    let brush = self.brush(stroke.paint(), opacity * stroke.opacity().get())?;
                    scene.stroke(shape, &self.pen(stroke), brush.paint());
                }
                _ => {}
            }
        }
        Ok(())
    }
}

pub(super) fn fill_rule(path: &usvg::Path) -> Fill {
    match path.fill().map(usvg::Fill::rule) {
        Some(usvg::FillRule::EvenOdd) => Fill::EvenOdd,
        _ => Fill::NonZero,
    }
}
