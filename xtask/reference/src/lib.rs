//! The truth that renderers are measured against, in `f64`. Fills come from truecurve's span filler, which
//! its own tests hold to closed forms. Strokes and gradients use nothing of truecurve's.

mod conical;
mod coverage;
mod pen;
mod union;

pub use conical::{color_at, conical_t, settled_color};
pub use coverage::Coverage;

use drawing::{Paint, Shape, Style};
use truecurve::{Affine, Fill, Point};

/// Premultiplied red, green, blue and alpha, from 0 to 255.
pub type Levels = [f64; 4];

/// The pixels of these shapes, row after row. Each shape goes over the last with its coverage as an opacity.
pub fn picture<'a>(shapes: impl IntoIterator<Item = &'a Shape>, size: (usize, usize)) -> Vec<Levels> {
    let mut pixels = vec![[0.; 4]; size.0 * size.1];
    for shape in shapes {
        let coverage = match shape.style {
            Style::NonZero => Coverage::of_fill(&shape.path, Fill::NonZero, size),
            Style::EvenOdd => Coverage::of_fill(&shape.path, Fill::EvenOdd, size),
            Style::Stroke(pen) => Coverage::of_stroke(&shape.path, pen, Affine::IDENTITY, size),
        };
        for (index, (pixel, area)) in pixels.iter_mut().zip(coverage.areas()).enumerate() {
            let color = match &shape.paint {
                Paint::Solid(rgba) => premultiplied(rgba.map(f64::from)),
                Paint::Conical(conical) => conical_t(conical.start, conical.end, pixel_center(index, size.0))
                    .map_or([0.; 4], |t| color_at(&conical.stops, t)),
            };
            *pixel = std::array::from_fn(|i| area * color[i] + (1. - area * color[3] / 255.) * pixel[i]);
        }
    }
    pixels
}

/// The centre of the pixel that comes at `index` in rows of this width.
pub fn pixel_center(index: usize, width: usize) -> Point {
    Point::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5)
}

/// The largest difference in any channel.
pub fn difference(a: Levels, b: Levels) -> f64 {
    a.into_iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0., f64::max)
}

fn premultiplied([red, green, blue, alpha]: [f64; 4]) -> Levels {
    [red * alpha / 255., green * alpha / 255., blue * alpha / 255., alpha]
}
