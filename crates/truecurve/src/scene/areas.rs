//! Stores the three kinds of area that can be painted or clipped to.

use super::path::{NOWHERE, map_box};
use super::{Area, AreaKind, Outline, Scene, Stroke};
use crate::Error;
use crate::error::finite;
use kurbo::{Affine, Rect, Shape};
use peniko::Fill;

impl Scene {
    #[inline]
    pub(super) fn fill_area(&mut self, shape: &impl Shape, rule: Fill) -> Result<Area, Error> {
        let (path, bounds) = self.paths.add(shape)?;
        Ok(self.area(AreaKind::Fill(path, rule), bounds))
    }

    #[inline]
    pub(super) fn stroke_area(&mut self, shape: &impl Shape, stroke: &Stroke) -> Result<Area, Error> {
        if self.strokes.last() != Some(stroke) {
            stroke.check()?;
            self.strokes.push(stroke.clone());
        }
        let (path, bounds) = self.paths.add(shape)?;
        Ok(self.area(AreaKind::Stroke(path, self.strokes.len() as u32 - 1), bounds))
    }

    pub(super) fn union_area<'a>(
        &mut self,
        outlines: impl IntoIterator<Item = (&'a Outline, Affine)>,
    ) -> Area {
        let first = self.outlines.len();
        let mut bounds = NOWHERE;
        for (outline, transform) in outlines {
            self.note(finite("a transform", transform.as_coeffs()));
            if !outline.0.paths.points.is_empty() {
                bounds = bounds.union(map_box(transform, outline.0.bounds));
                self.outlines.push((outline.clone(), transform));
            }
        }
        self.area(AreaKind::Union(first..self.outlines.len()), bounds)
    }

    #[inline]
    pub(super) fn area(&mut self, kind: AreaKind, bounds: Rect) -> Area {
        Area { kind, transform: self.transforms.add(self.transform), bounds, smoothing: self.smoothing }
    }
}
