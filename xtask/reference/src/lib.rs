//! The truth that renderers are measured against, in `f64`.
//!
//! At each point every shape is there or not, and the point's colour is the usual compositing of those that
//! are. A pixel is the mean of its points. [`picture`] works that out with nothing of truecurve's:
//!
//! | Module | Step |
//! |---|---|
//! | `outline`, `pen` | Fills, strokes and clips become straight edges, within 1/5,000 px. |
//! | `row` | The edges are cut at the borders of pixels. |
//! | `cell` | A pixel is cut into trapezoids that no edge passes through. |
//! | `gradient`, `ramp` | A gradient gives its mean over a trapezoid. |
//! | `stack`, `blend` | What is there in a trapezoid is composited. |
//!
//! Only the flattening and the gradients are inexact, and each is worth under 1/8 level. [`Coverage`] is a
//! second method, for one shape with too many crossings for the first.

mod blend;
mod cell;
mod conical;
mod coverage;
mod gradient;
mod outline;
mod pen;
mod ramp;
mod row;
mod settled;
mod stack;
#[cfg(test)]
mod tests;
mod union;

pub use conical::conical_t;
pub use coverage::Coverage;
pub use gradient::{focus, gradient_color};
pub use ramp::color_at;
pub use settled::settled_color;

use drawing::Drawing;
use rayon::prelude::*;
use truecurve::Point;

/// The code that the pictures depend on, so that a cache of them can tell when it is stale.
pub const SOURCES: [&str; 12] = [
    include_str!("blend.rs"),
    include_str!("cell.rs"),
    include_str!("conical.rs"),
    include_str!("coverage.rs"),
    include_str!("gradient.rs"),
    include_str!("lib.rs"),
    include_str!("outline.rs"),
    include_str!("pen.rs"),
    include_str!("ramp.rs"),
    include_str!("row.rs"),
    include_str!("stack.rs"),
    include_str!("union.rs"),
];

/// Premultiplied red, green, blue and alpha, from 0 to 255.
pub type Levels = [f64; 4];

/// What is known of one pixel.
#[derive(Clone, Copy, Default)]
pub struct Pixel {
    /// The mean of its points.
    pub levels: Levels,
    /// What comes of taking each shape's coverage as an opacity. Only shapes of one colour count, and
    /// groups are ignored.
    pub blended: Levels,
    /// How many shapes and clips have an edge in it, seen or hidden.
    pub shapes: usize,
}

/// The pixels of a drawing, row after row.
///
/// # Panics
/// If the drawing has a run of glyphs. Give their outlines.
pub fn picture(drawing: &Drawing) -> Vec<Pixel> {
    let stack = stack::Stack::new(&drawing.items);
    let rows = row::split(&stack, drawing.height.into());
    let draw = |(y, edges): (usize, Vec<_>)| row::pixels(&stack, &edges, y, drawing.width.into());
    rows.into_par_iter().enumerate().flat_map_iter(draw).collect()
}

/// The centre of the pixel that comes at `index` in rows of this width.
pub fn pixel_center(index: usize, width: usize) -> Point {
    Point::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5)
}

/// The largest difference in any channel.
pub fn difference(a: Levels, b: Levels) -> f64 {
    a.into_iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0., f64::max)
}

/// From red, green, blue and alpha that are not premultiplied.
pub fn premultiplied([red, green, blue, alpha]: [f64; 4]) -> Levels {
    [red * alpha / 255., green * alpha / 255., blue * alpha / 255., alpha]
}

/// Every channel times `factor`.
pub fn scaled(levels: Levels, factor: f64) -> Levels {
    levels.map(|level| level * factor)
}

fn add_weighted(sum: &mut Levels, levels: Levels, weight: f64) {
    for (sum, level) in sum.iter_mut().zip(levels) {
        *sum += weight * level;
    }
}
