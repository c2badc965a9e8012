//! Filters, worked out when the zoom and the visible area are known.
//!
//! The arithmetic is filtra's. The planning is done here, since filtra fills a filter's whole region: each
//! step gets only the pixels that can show and that are not known to be empty. Every grid is fixed to the
//! picture and not to what is visible, so tiles join.

mod graph;
mod grid;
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
        // Flips and quarter turns take pixels to pixels.
        let is_on_pixels = turn.as_coeffs().iter().all(|value| value.fract() == 0.);
        let margin = if is_on_pixels { 0. } else { 2. };
        let wanted = turn.inverse().transform_rect_bbox(view.visible()).inflate(margin, margin).expand();
        let run = run::Run { graph: &self.graph, source: &self.source, view };
        let result = stack::reenter(|| run.evaluate(self.graph.steps.len() - 1, wanted, grid))?;
        let Some((pixmap, place, area)) = result.into_parts() else { return Ok(()) };
        let sampling = if is_on_pixels { Sampling::Nearest } else { Sampling::Bilinear };
        let image = Image::new(pixmap).transform(Affine::translate(place.origin().to_vec2()));
        if !is_on_pixels {
            scene.push_clip(&view.visible(), Fill::NonZero);
        }
        scene.set_transform(turn);
        scene.fill(&area, &image.sampling(sampling).opacity(self.opacity));
        if !is_on_pixels {
            scene.pop();
        }
        Ok(())
    }
}
