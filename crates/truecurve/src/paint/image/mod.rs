//! Reads an image at the centres of pixels.
//!
//! There are three ways, the quickest first: an image that lies on the grid is copied, an upright one is filtered
//! down and then across, and any other is filtered for each pixel alone.

mod pixels;
mod taps;

use super::Job;
use super::cubic::Filter;
use super::shrink::ShrunkImages;
use crate::blend::Colors;
use crate::outline::curve::length;
use crate::scene::image::Encoding;
use crate::simd::{Bits, ColumnMask, ROWS, TILE, low_bits};
use crate::{Error, Image, Sampling};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16};
use kurbo::{Affine, Point, Vec2};
use peniko::Extend;
use pixels::Pixels;
use taps::{Axis, MOST_TAPS, Taps};

/// Shrinking by less than this cannot alias visibly.
const SHRINKS: f64 = 1.02;
/// A transform that is this near to a move by whole pixels counts as one.
const ON_CENTRES: f64 = 1e-9;
/// Positions under this fit an `i32`, with room for a tile.
const LARGEST_INDEX: f64 = 1e9;

/// An image made ready for painting.
#[derive(Debug, Clone)]
pub(crate) struct Sampler {
    pixels: Pixels,
    from_pixels: Affine,
    across: Axis,
    down: Axis,
    opacity: f32,
}

/// A column of the image, filtered down.
#[derive(Clone, Copy)]
struct Filtered<S: Simd> {
    index: i32,
    colors: Colors<S>,
}

impl Sampler {
    pub fn new(
        image: &Image,
        mut from_pixels: Affine,
        opacity: f32,
        shrunk: &ShrunkImages,
    ) -> Result<Self, Error> {
        let size = [image.width(), image.height()];
        let seen = size_as_seen(size, from_pixels);
        let pixels = if image.sampling == Sampling::Nearest || seen == size {
            Pixels { pixmap: image.pixmap.clone(), encoding: image.encoding.clone() }
        } else {
            let [x, y] = [0, 1].map(|axis| f64::from(seen[axis]) / f64::from(size[axis]));
            from_pixels = from_pixels.then_scale_non_uniform(x, y);
            Pixels { pixmap: shrunk.get(image, seen)?, encoding: Encoding::Levels }
        };
        // A shrunk image is soft enough already.
        let filter = Filter::new(if seen == size { image.sampling } else { Sampling::Bicubic });
        let tap_count = match image.sampling {
            _ if maps_centres_to_centres(from_pixels) => 1,
            Sampling::Nearest => 1,
            Sampling::Bilinear => 2,
            Sampling::Bicubic | Sampling::Mitchell => 4,
        };
        Ok(Self {
            across: Axis { size: pixels.width(), extend: image.extend[0], tap_count, filter },
            down: Axis { size: pixels.pixmap.height(), extend: image.extend[1], tap_count, filter },
            pixels,
            from_pixels,
            opacity: opacity * image.opacity.clamp(0., 1.),
        })
    }

    #[inline(never)]
    pub fn paint<S: Simd>(&self, simd: S, job: Job<'_>) {
        simd.vectorize(
            #[inline(always)]
            || {
                let Job { corner, coverage, alphas, surface, .. } = job;
                let [_, yx, xy, ..] = self.from_pixels.as_coeffs();
                let centre = corner + Vec2::new(0.5, 0.5);
                if let Some(first) = self.pixel_on_grid(centre) {
                    self.copied(
                        simd,
                        first,
                        coverage.painted(),
                        #[inline(always)]
                        |column, color| surface.blend(column, color, coverage.at(simd, column, alphas)),
                    );
                } else if yx == 0. && xy == 0. {
                    self.upright(
                        simd,
                        centre,
                        coverage.painted(),
                        #[inline(always)]
                        |column, color| surface.blend(column, color, coverage.at(simd, column, alphas)),
                    );
                } else {
                    for column in Bits(coverage.painted()) {
                        let color = self.turned(simd, centre + Vec2::new(column as f64, 0.));
                        surface.blend(column, color, coverage.at(simd, column, alphas));
                    }
                }
                surface.mark(coverage.painted());
            },
        );
    }

    /// The image's pixel at a centre, if its pixels are the picture's and go on for ever at its edges.
    #[inline(always)]
    fn pixel_on_grid(&self, centre: Point) -> Option<[i32; 2]> {
        let [a, b, c, d, e, f] = self.from_pixels.as_coeffs();
        let first = self.from_pixels * centre;
        let is_on_grid = [a, b, c, d, e.fract(), f.fract()] == [1., 0., 0., 1., 0., 0.];
        let is_near = first.x.abs().max(first.y.abs()) < LARGEST_INDEX;
        let is_padded = self.across.extend == Extend::Pad && self.down.extend == Extend::Pad;
        (is_on_grid && is_near && is_padded).then(|| [first.x.floor() as i32, first.y.floor() as i32])
    }

    /// For an image on the grid, whose pixel (`x`, `y`) is the tile's first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copied<S: Simd>(
        &self,
        simd: S,
        [x, y]: [i32; 2],
        columns: ColumnMask,
        mut emit: impl FnMut(usize, Colors<S>),
    ) {
        for left in squares_with_any(columns) {
            let square = self.pixels.square(simd, x + left as i32, y);
            for lane in Bits(square_of(columns, left)) {
                emit(left + lane, self.finish(square.column(lane)));
            }
        }
    }

    /// The colour of the pixel whose top left corner is given.
    #[inline(never)]
    pub fn color_of<S: Simd>(&self, simd: S, corner: Point) -> [f32; 4] {
        simd.vectorize(
            #[inline(always)]
            || {
                let [red, green, blue, alpha] = self.turned(simd, corner + Vec2::new(0.5, 0.5));
                [red[0], green[0], blue[0], alpha[0]]
            },
        )
    }

    /// Filters down and then across, so that neighbours share the columns of the image that they read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn upright<S: Simd>(
        &self,
        simd: S,
        centre: Point,
        columns: ColumnMask,
        mut emit: impl FnMut(usize, Colors<S>),
    ) {
        let first = self.from_pixels * centre;
        let [x_step, _, _, y_step, ..] = self.from_pixels.as_coeffs();
        let down = self.down.taps(simd, first.y, y_step);
        let nothing = [f32x16::splat(simd, 0.); 4];
        let mut recent = [Filtered { index: -1, colors: nothing }; MOST_TAPS];
        for left in squares_with_any(columns) {
            let across = self.across.taps(simd, first.x + x_step * left as f64, x_step);
            for lane in Bits(square_of(columns, left)) {
                let mut sum = nothing;
                for tap in 0..self.across.tap_count {
                    let index = across.indices[tap][lane];
                    let filtered = &mut recent[index as usize % MOST_TAPS];
                    if filtered.index != index {
                        *filtered =
                            Filtered { index, colors: self.filter_down(&down, i32x16::splat(simd, index)) };
                    }
                    sum = add_weighted(sum, &filtered.colors, f32x16::splat(simd, across.weights[tap][lane]));
                }
                emit(left + lane, self.finish(sum));
            }
        }
    }

    /// The column whose top pixel has this centre, under any transform.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turned<S: Simd>(&self, simd: S, centre: Point) -> Colors<S> {
        let top = self.from_pixels * centre;
        let [_, _, x_step, y_step, ..] = self.from_pixels.as_coeffs();
        let across = self.across.taps(simd, top.x, x_step);
        let down = self.down.taps(simd, top.y, y_step);
        let mut sum = [f32x16::splat(simd, 0.); 4];
        for tap in 0..self.across.tap_count {
            sum = add_weighted(sum, &self.filter_down(&down, across.indices[tap]), across.weights[tap]);
        }
        self.finish(sum)
    }

    /// For each lane, the weighted sum of its rows in its column of the image.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn filter_down<S: Simd>(&self, down: &Taps<S>, columns: i32x16<S>) -> Colors<S> {
        let simd = columns.token();
        let mut sum = [f32x16::splat(simd, 0.); 4];
        for tap in 0..self.down.tap_count {
            sum = add_weighted(sum, &self.pixels.gather(columns, down.indices[tap]), down.weights[tap]);
        }
        sum
    }

    /// A cubic overshoots, and the image itself may not be properly premultiplied.
    #[inline(always)]
    fn finish<S: Simd>(&self, mut sum: Colors<S>) -> Colors<S> {
        let alpha = sum[3].max(0.).min(255.);
        let scale = self.opacity / 255.;
        for channel in &mut sum {
            *channel = channel.max(0.).min(alpha) * scale;
        }
        sum
    }
}

/// The size at which an image would have one pixel for each of the picture's, or its own if that is smaller.
fn size_as_seen([width, height]: [u32; 2], from_pixels: Affine) -> [u32; 2] {
    let [xx, yx, xy, yy, ..] = from_pixels.as_coeffs();
    let fit = |side: u32, step: Vec2| match length(step) {
        factor if factor > SHRINKS => ((f64::from(side) / factor).round() as u32).max(1),
        _ => side,
    };
    [fit(width, Vec2::new(xx, xy)), fit(height, Vec2::new(yx, yy))]
}

fn maps_centres_to_centres(transform: Affine) -> bool {
    let [xx, yx, xy, yy, x, y] = transform.as_coeffs();
    [xx - 1., yx, xy, yy - 1., x - x.round(), y - y.round()].iter().all(|off| off.abs() < ON_CENTRES)
}

/// The first column of each square of a tile that has some of `columns`.
#[inline(always)]
fn squares_with_any(columns: ColumnMask) -> impl Iterator<Item = usize> {
    (0..TILE).step_by(ROWS).filter(move |&left| square_of(columns, left) != 0)
}

/// Those of `columns` that are in the square at `left`, counted from there.
#[inline(always)]
fn square_of(columns: ColumnMask, left: usize) -> ColumnMask {
    columns >> left & low_bits(ROWS)
}

#[inline(always)]
fn add_weighted<S: Simd>(mut sum: Colors<S>, colors: &Colors<S>, weight: f32x16<S>) -> Colors<S> {
    for channel in 0..4 {
        sum[channel] = colors[channel].mul_add(weight, sum[channel]);
    }
    sum
}
