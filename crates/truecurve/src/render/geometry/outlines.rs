//! The outlines of a union. Those that touch no other are binned from a boundary that is resolved once.

use super::{GeometryWorker, SHAPE, Shared};
use crate::band::bins::{Bins, Parts};
use crate::coverage::ONE;
use crate::outline::GUARD;
use crate::render::parts::{Kept, Resolved};
use crate::scene::outline::{BoundaryPart, OutlineData};
use crate::scene::path::map_box;
use crate::winding::{Budget, Stop};
use crate::{Error, Outline, RenderOptions};
use fearless_simd::{Level, dispatch};
use kurbo::{Affine, Point, Rect};

/// An outline's overlaps are resolved at this size in pixels, which serves for any smaller.
const OUTLINE_SIZE: f64 = 2048.;

impl GeometryWorker {
    /// Bins the outlines that are upright and touch no other, straight from the boundaries that they keep,
    /// and marks them in `self.apart`.
    pub(super) fn add_outlines_apart(
        &mut self,
        outlines: &[(Outline, Affine)],
        transform: Affine,
        view: Rect,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<(), Error> {
        self.boxes.clear();
        self.boxes
            .extend(outlines.iter().map(|(outline, place)| map_box(transform * *place, outline.0.bounds)));
        self.find_those_apart(shared.options)?;
        let guard = view.inflate(GUARD, GUARD);
        for (index, (outline, place)) in outlines.iter().enumerate() {
            let transform = transform * *place;
            let bounds = self.boxes[index];
            let [_, skew_y, skew_x, ..] = transform.as_coeffs();
            // Under any other transform, the kept parts would not stay monotone.
            let is_upright = skew_x == 0. && skew_y == 0.;
            let fits = guard.contains_rect(bounds) && bounds.width().max(bounds.height()) <= OUTLINE_SIZE;
            let boundary = (self.apart[index] && is_upright && fits)
                .then(|| outline.0.boundary.get_or_init(|| self.resolve_outline(&outline.0, shared.level)));
            self.apart[index] = boundary.is_some_and(Option::is_some);
            let Some(Some(parts)) = boundary else { continue };
            dispatch!(shared.level, simd => bins.add_shape(simd, bounds, &Kept { parts, transform }));
        }
        Ok(())
    }

    /// Adds the other outlines to `self.area`, each as a region of its own.
    pub(super) fn outline_union(&mut self, outlines: &[(Outline, Affine)], transform: Affine) {
        for (index, (outline, place)) in outlines.iter().enumerate() {
            let transform = transform * *place;
            let bounds = map_box(transform, outline.0.bounds);
            let is_binned = self.apart.get(index) == Some(&true);
            if !is_binned && self.area.sides_beyond(bounds) == 0 && transform.determinant() != 0. {
                self.area.begin_region(SHAPE, !self.area.view.contains_rect(bounds));
                self.area.add_path(outline.0.paths.all(), transform);
            }
        }
    }

    /// Marks in `self.apart` each of `self.boxes` that touches no other.
    fn find_those_apart(&mut self, options: &RenderOptions) -> Result<(), Error> {
        let Self { boxes, apart, finder, meter, .. } = self;
        apart.resize(boxes.len(), true);
        let searched =
            finder.for_each(boxes, &mut Budget::new(boxes.len(), meter, options), |one, others, _| {
                apart[one] &= others.is_empty();
                others.iter().for_each(|&other| apart[other as usize] = false);
                Ok(())
            });
        match searched {
            Ok(()) => {}
            Err(Stop::Tangled) => apart.fill(false),
            Err(Stop::Failed(error)) => return Err(error),
        }
        Ok(())
    }

    /// The boundary in the outline's own space, or `None` if it is too tangled or has no size.
    #[cold]
    fn resolve_outline(&mut self, outline: &OutlineData, level: Level) -> Option<Vec<BoundaryPart>> {
        let bounds = outline.bounds;
        let view = Rect::new(-1., -1., OUTLINE_SIZE + 1., OUTLINE_SIZE + 1.);
        let to_view =
            Affine::scale_non_uniform(OUTLINE_SIZE / bounds.width(), OUTLINE_SIZE / bounds.height())
                * Affine::translate(-bounds.origin().to_vec2());
        let back = to_view.inverse();
        if !(to_view.is_finite() && back.is_finite()) {
            return None;
        }
        self.area.reset(view, true);
        self.area.begin_region(SHAPE, false);
        self.area.add_path(outline.paths.all(), to_view);
        self.resolver.resolve(level, &self.area, &mut self.meter, &RenderOptions::new()).ok()?;
        let mut parts = Vec::new();
        let resolved = Resolved { boundaries: &self.resolver.boundaries, pieces: &self.area.pieces };
        resolved.for_each(|points, heights, opens_downward| {
            // Rounding takes the jitter out of level pieces, which can then be left out.
            let heights =
                heights.map(|y| (back * Point::new(0., (y * f64::from(ONE)).round() / f64::from(ONE))).y);
            if heights[0] != heights[1] {
                parts.push(BoundaryPart { points: points.map(|p| back * p), heights, opens_downward });
            }
        });
        Some(parts)
    }
}
