//! Filters, worked out when the zoom and the visible area are known.
//!
//! The arithmetic is filtra's. The planning is done here, since filtra fills a filter's whole region: each
//! step gets only the pixels that can show and that are not known to be empty. Every grid is fixed to the
//! picture and not to what is visible, so tiles join.

mod graph;
mod grid;
mod input;
mod plan;
mod raster;
mod run;

pub(crate) use graph::Graph;

use crate::stack;
use grid::Grid;
use std::sync::Arc;
use truecurve::{Affine, Deferred, Fill, Image, Rect, Sampling, Scene, View};

/// What a filter is applied to.
pub(crate) struct Source {
    pub scene: Arc<Scene>,
    /// A box around the scene, unless the scene depends on the size of a pixel.
    pub extent: Option<Rect>,
    /// Whether the scene, or one that the filter's images show, holds other filters.
    pub has_filters: bool,
}

struct Filtered {
    graph: Graph,
    source: Source,
    opacity: f32,
}

/// Draws `source` through a filter, both under `transform`.
pub(crate) fn add(scene: &mut Scene, transform: Affine, graph: Graph, source: Source, opacity: f32) {
    scene.set_transform(transform);
    scene.defer(graph.region, Filtered { graph, source, opacity });
}

impl Deferred for Filtered {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), truecurve::Error> {
        let Some((grid, turn)) = Grid::upright(view.transform()) else { return Ok(()) };
        let (visible, back) = (view.visible(), turn.inverse());
        // Flips and quarter turns take pixels to pixels.
        if turn.as_coeffs().iter().all(|value| value.fract() == 0.) {
            if let Some((image, area)) = self.image(view, back.transform_rect_bbox(visible), grid)? {
                scene.set_transform(turn);
                scene.fill(&area, &image.sampling(Sampling::Nearest));
            }
            return Ok(());
        }
        let region = grid.affine().transform_rect_bbox(self.graph.region);
        for part in squarish_parts(visible) {
            let wanted = back.transform_rect_bbox(part).inflate(2., 2.).expand();
            if let Some((image, area)) = self.image(view, wanted, grid)? {
                scene.set_transform(Affine::IDENTITY);
                scene.push_clip(&part, Fill::NonZero);
                scene.set_transform(turn);
                scene.fill(&area.intersect(region), &image);
                scene.pop();
            }
        }
        Ok(())
    }
}

impl Filtered {
    /// The result at its place on the grid, and the part of `wanted` in which it is not empty.
    fn image(
        &self,
        view: &View<'_>,
        wanted: Rect,
        grid: Grid,
    ) -> Result<Option<(Image, Rect)>, truecurve::Error> {
        let run = run::Run { graph: &self.graph, source: &self.source, view };
        let result = stack::reenter(|| run.evaluate(self.graph.steps.len() - 1, wanted, grid))?;
        Ok(result.into_parts().map(|(pixmap, place, area)| {
            (
                Image::new(pixmap)
                    .transform(Affine::translate(place.origin().to_vec2()))
                    .opacity(self.opacity),
                area,
            )
        }))
    }
}

/// Cuts up a wide strip, since the box around it would be far larger than itself once it is turned.
fn squarish_parts(strip: Rect) -> impl Iterator<Item = Rect> {
    let width = (2. * strip.height()).max(1024.);
    (0..(strip.width() / width).ceil() as u32).map(move |index| {
        let x0 = strip.x0 + f64::from(index) * width;
        Rect { x0, x1: strip.x1.min(x0 + width), ..strip }
    })
}
