//! Conical gradients against the canvas definition.

use crate::peers::Peers;
use crate::picture::Picture;
use crate::renderers::Column;
use crate::workloads::random::whole_page;
use anyhow::Result;
use drawing::{Conical, Drawing, Paint, Shape};
use reference::{Levels, color_at, conical_t, difference, pixel_center, settled_color};

/// A peer that stays within this many levels draws a geometry correctly.
pub const CORRECT: f64 = 2.;
pub const SIDE: u16 = 256;

const HAIR: f64 = 1. / 64.;

/// A name, and the start and end circles.
pub const GEOMETRIES: [(&str, [f64; 3], [f64; 3]); 15] = [
    ("concentric", [128., 128., 10.], [128., 128., 120.]),
    ("almost concentric", [128. + HAIR, 128., 10.], [128., 128., 120.]),
    ("focus inside", [90., 100., 8.], [128., 128., 120.]),
    ("focus inside, shrinking", [128., 128., 120.], [90., 100., 8.]),
    ("end radius 0", [128., 128., 120.], [100., 90., 0.]),
    ("focus on the rim", [64., 128., 0.], [160., 128., 96.]),
    ("focus on the rim, shrinking", [160., 128., 96.], [80., 128., 16.]),
    ("focus 1/64 px inside the rim", [64. + HAIR, 128., 0.], [160., 128., 96.]),
    ("focus 1/64 px outside the rim", [64. - HAIR, 128., 0.], [160., 128., 96.]),
    ("cone", [60., 80., 10.], [190., 170., 60.]),
    ("cone, shrinking", [190., 170., 60.], [60., 80., 10.]),
    ("cone from a point", [40., 60., 0.], [190., 170., 60.]),
    ("strip", [60., 80., 40.], [190., 170., 40.]),
    ("almost a strip", [60., 80., 40.], [190., 170., 40.0005]),
    ("radius 10,000", [-9900., 128., 9920.], [-9880., 140., 10_120.]),
];

/// A gradient over a whole page, and its true colours away from jumps.
pub struct GradientTruth {
    drawing: Drawing,
    colors: Vec<Option<Levels>>,
}

impl GradientTruth {
    pub fn new(conical: &Conical, side: u16) -> Self {
        let color = |point| conical_t(conical.start, conical.end, point).map(|t| color_at(&conical.stops, t));
        let width = usize::from(side);
        Self {
            drawing: Drawing::square(side, [Shape::fill(whole_page(side), Paint::Conical(conical.clone()))]),
            colors: (0..width * width)
                .map(|index| settled_color(pixel_center(index, width), color))
                .collect(),
        }
    }

    pub fn of_geometry(start: [f64; 3], end: [f64; 3]) -> Self {
        let stops = vec![(0., [255, 240, 0, 255]), (0.5, [220, 30, 90, 255]), (1., [0, 40, 255, 255])];
        Self::new(&Conical { start, end, stops }, SIDE)
    }

    /// For each renderer that is there.
    pub fn worst_errors(&self, peers: &Peers, columns: &[Column]) -> Result<Vec<Option<f64>>> {
        let error = |column: &Column| {
            Ok(peers.draw(column.renderer, &self.drawing)?.map(|picture| self.worst_error(&picture)))
        };
        columns.iter().map(error).collect()
    }

    fn worst_error(&self, picture: &Picture) -> f64 {
        let errors = picture
            .levels()
            .zip(&self.colors)
            .filter_map(|(drawn, truth)| Some(difference(drawn, (*truth)?)));
        errors.fold(0., f64::max)
    }
}
