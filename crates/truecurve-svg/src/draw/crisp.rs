//! Strokes under `shape-rendering: crispEdges`.
//!
//! One that is thinner than a pixel would vanish or turn a whole pixel wide, as it happens to fall. Browsers draw
//! it faint instead, so it is smoothed. Which it is depends on the zoom.

use crate::geometry::Outline;
use crate::host::Brush;
use truecurve::{Deferred, Error, Scene, Smoothing, Stroke, View};

pub(super) struct CrispStroke {
    pub outline: Outline,
    pub pen: Stroke,
    pub width: f64,
    pub brush: Brush,
}

impl Deferred for CrispStroke {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        /// One pixel, less what rounding can take from a scale of 1.
        const THINNEST_CRISP: f64 = 0.999;
        let pixels = self.width * view.transform().determinant().abs().sqrt();
        scene.set_transform(view.transform());
        scene.set_smoothing(if pixels < THINNEST_CRISP { Smoothing::Exact } else { Smoothing::None });
        self.outline.stroke(scene, &self.pen, self.brush.paint());
        Ok(())
    }
}
