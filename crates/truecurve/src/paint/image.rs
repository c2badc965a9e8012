//! Reads an image at the centres of pixels.
//!
//! Positions are a whole number of image pixels, found in f64 for each column, plus a small offset in f32,
//! so they stay exact on a large image and far from the origin.

use super::Job;
use super::cubic::{Filter, filter};
use super::shrink::ShrunkImages;
use crate::blend::Colors;
use crate::outline::curve::length;
use crate::simd::{Bits, COUNTING, ROWS, TILE, low_bits, transpose, unpack};
use crate::{Error, Image, Pixmap, Sampling};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u32x16};
use kurbo::{Affine, Point, Vec2};
use peniko::Extend;
use std::sync::Arc;

/// Shrinking by less than this cannot alias visibly.
const SHRINKS: f64 = 1.02;
/// A pixel of an image's residue that adds nothing.
const NO_RESIDUE: u32 = 0x8080_8080;

#[derive(Debug, Clone)]
pub(crate) struct Sampler {
    pixmap: Arc<Pixmap>,
    residue: Option<Arc<Pixmap>>,
    from_pixels: Affine,
    /// Image pixels read along each axis: 1, 2 or 4.
    taps: usize,
    filter: Filter,
    extend: [Extend; 2],
    opacity: f32,
}

/// Where sixteen pixels in a line fall along one axis of the image.
struct Taps<S: Simd> {
    indices: [i32x16<S>; 4],
    weights: [f32x16<S>; 4],
}

impl Sampler {
    pub fn new(
        image: &Image,
        mut from_pixels: Affine,
        opacity: f32,
        shrunk: &ShrunkImages,
    ) -> Result<Self, Error> {
        let [a, b, c, d, ..] = from_pixels.as_coeffs();
        let size = [image.pixmap.width(), image.pixmap.height()];
        let fit = |side: u32, step: Vec2| match length(step) {
            factor if factor > SHRINKS => ((f64::from(side) / factor).round() as u32).max(1),
            _ => side,
        };
        let seen = [fit(size[0], Vec2::new(a, c)), fit(size[1], Vec2::new(b, d))];
        let mut pixmap = image.pixmap.clone();
        if image.sampling != Sampling::Nearest && seen != size {
            pixmap = shrunk.get(image, seen)?;
            let [x, y] = [0, 1].map(|axis| f64::from(seen[axis]) / f64::from(size[axis]));
            from_pixels = from_pixels.then_scale_non_uniform(x, y);
        }
        let [a, b, c, d, e, f] = from_pixels.as_coeffs();
        let on_centres =
            [a - 1., b, c, d - 1., e - e.round(), f - f.round()].iter().all(|off| off.abs() < 1e-9);
        // A shrunk image is soft enough already.
        let filter = filter(if seen == size { image.sampling } else { Sampling::Bicubic });
        let taps = match image.sampling {
            Sampling::Bilinear if !on_centres => 2,
            Sampling::Bicubic | Sampling::Mitchell if !on_centres => 4,
            _ => 1,
        };
        Ok(Self {
            residue: image.residue.clone().filter(|_| Arc::ptr_eq(&pixmap, &image.pixmap)),
            pixmap,
            from_pixels,
            taps,
            filter,
            extend: image.extend,
            opacity: opacity * image.opacity.clamp(0., 1.),
        })
    }

    #[inline(never)]
    pub fn paint<S: Simd>(&self, simd: S, job: Job<'_>) {
        simd.vectorize(
            #[inline(always)]
            || {
                let Job { corner, coverage, alphas, surface, .. } = job;
                let [_, b, c, ..] = self.from_pixels.as_coeffs();
                let centre = corner + Vec2::new(0.5, 0.5);
                if let Some(first) = self.pixel_on_grid(centre) {
                    self.copied(
                        simd,
                        first,
                        coverage.painted(),
                        #[inline(always)]
                        |column, color| surface.blend(column, color, coverage.at(simd, column, alphas)),
                    );
                } else if b == 0. && c == 0. {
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
        let is_near = first.x.abs().max(first.y.abs()) < 1e9;
        (is_on_grid && is_near && self.extend == [Extend::Pad; 2])
            .then(|| [first.x.floor() as i32, first.y.floor() as i32])
    }

    /// Reads whole rows and turns them into columns, which is three times as quick as gathering those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copied<S: Simd>(
        &self,
        simd: S,
        [x, y]: [i32; 2],
        columns: u64,
        mut emit: impl FnMut(usize, Colors<S>),
    ) {
        for left in (0..TILE).step_by(ROWS).filter(|left| columns >> left & low_bits(ROWS) != 0) {
            let mut blocks = [[u32x16::splat(simd, 0); ROWS], [u32x16::splat(simd, NO_RESIDUE); ROWS]];
            for (block, pixmap) in blocks.iter_mut().zip([&self.pixmap].into_iter().chain(&self.residue)) {
                transpose(
                    simd,
                    rows_of(simd, pixmap, x + left as i32, y),
                    #[inline(always)]
                    |column, pixels| block[column] = pixels,
                );
            }
            for lane in Bits(columns >> left & low_bits(ROWS)) {
                emit(
                    left + lane,
                    self.finish(with_residue(unpack(blocks[0][lane]), unpack(blocks[1][lane]))),
                );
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
    fn upright<S: Simd>(&self, simd: S, centre: Point, columns: u64, mut emit: impl FnMut(usize, Colors<S>)) {
        let (first, [x_step, _, _, y_step, ..]) = (self.from_pixels * centre, self.from_pixels.as_coeffs());
        let down = self.taps(simd, first.y, y_step, self.pixmap.height(), self.extend[1]);
        let nothing = [f32x16::splat(simd, 0.); 4];
        let mut filtered = [(-1, nothing); 4];
        for left in (0..TILE).step_by(ROWS).filter(|left| columns >> left & low_bits(ROWS) != 0) {
            let across =
                self.taps(simd, first.x + x_step * left as f64, x_step, self.pixmap.width(), self.extend[0]);
            for lane in Bits(columns >> left & low_bits(ROWS)) {
                let mut sum = nothing;
                for tap in 0..self.taps {
                    let index = across.indices[tap][lane];
                    let (held, colors) = &mut filtered[index as usize % 4];
                    if *held != index {
                        (*held, *colors) = (index, self.filter_down(&down, i32x16::splat(simd, index)));
                    }
                    sum = add_weighted(sum, colors, f32x16::splat(simd, across.weights[tap][lane]));
                }
                emit(left + lane, self.finish(sum));
            }
        }
    }

    /// The column whose top pixel has this centre, under any transform.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn turned<S: Simd>(&self, simd: S, centre: Point) -> Colors<S> {
        let (top, [_, _, x_step, y_step, ..]) = (self.from_pixels * centre, self.from_pixels.as_coeffs());
        let across = self.taps(simd, top.x, x_step, self.pixmap.width(), self.extend[0]);
        let down = self.taps(simd, top.y, y_step, self.pixmap.height(), self.extend[1]);
        let mut sum = [f32x16::splat(simd, 0.); 4];
        for tap in 0..self.taps {
            sum = add_weighted(sum, &self.filter_down(&down, across.indices[tap]), across.weights[tap]);
        }
        self.finish(sum)
    }

    /// For each lane, the weighted sum of its rows in its column of the image.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn filter_down<S: Simd>(&self, down: &Taps<S>, columns: i32x16<S>) -> Colors<S> {
        let simd = columns.token();
        let mut sum = [f32x16::splat(simd, 0.); 4];
        for tap in 0..self.taps {
            let places = down.indices[tap] * self.pixmap.width() as i32 + columns;
            let mut colors = gather(&self.pixmap, places);
            if let Some(residue) = &self.residue {
                colors = with_residue(colors, gather(residue, places));
            }
            sum = add_weighted(sum, &colors, down.weights[tap]);
        }
        sum
    }

    /// A cubic overshoots, and the image itself may not be properly premultiplied.
    #[inline(always)]
    fn finish<S: Simd>(&self, mut sum: Colors<S>) -> Colors<S> {
        let (alpha, scale) = (sum[3].max(0.).min(255.), self.opacity / 255.);
        for channel in &mut sum {
            *channel = channel.max(0.).min(alpha) * scale;
        }
        sum
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn taps<S: Simd>(&self, simd: S, top: f64, step: f64, size: u32, extend: Extend) -> Taps<S> {
        let size = f64::from(size);
        let mut top = top - if self.taps == 1 { 0. } else { 0.5 };
        let (period, mut step) = (if extend == Extend::Reflect { 2. * size } else { size }, step);
        if extend != Extend::Pad {
            top -= (top / period).floor() * period;
            step -= (step / period).round_ties_even() * period;
        }
        let whole = top.floor();
        // A centre on the line between two pixels takes the later, whichever way rounding fell.
        let nudge = if self.taps == 1 { 1e-5 } else { 0. };
        let position = f32x16::load_array(simd, COUNTING).mul_add(step as f32, (top - whole + nudge) as f32);
        let (t, nearest) = (position - position.floor(), position.floor() + whole as f32);
        let u = -t + 1.;
        let weights = match self.taps {
            1 => [f32x16::splat(simd, 1.); 4],
            2 => [u, t, t, t],
            _ => [
                horner(self.filter[1], t + 1.),
                horner(self.filter[0], t),
                horner(self.filter[0], u),
                horner(self.filter[1], u + 1.),
            ],
        };
        let (size, period, mut indices) = (size as f32, period as f32, [i32x16::splat(simd, 0); 4]);
        for (tap, index) in indices.iter_mut().enumerate().take(self.taps) {
            let mut at = nearest + (tap as f32 - (self.taps / 4) as f32);
            if extend != Extend::Pad {
                at -= ((at + 0.5) * (1. / period)).floor() * period;
            }
            if extend == Extend::Reflect {
                at = at.min(-at + (period - 1.));
            }
            *index = at.max_precise(0.).min(size - 1.).to_int();
        }
        Taps { indices, weights }
    }
}

/// Sixteen rows of sixteen pixels, with those at the edges repeated.
#[inline(always)]
fn rows_of<S: Simd>(simd: S, pixmap: &Pixmap, x: i32, y: i32) -> [u32x16<S>; ROWS] {
    let pixels = pixmap.data().as_chunks::<4>().0;
    let within = |place: i32, size: u32| (place.max(0) as usize).min(size as usize - 1);
    let width = pixmap.width() as usize;
    let mut rows = [u32x16::splat(simd, 0); ROWS];
    for (index, out) in rows.iter_mut().enumerate() {
        let row = &pixels[within(y + index as i32, pixmap.height()) * width..][..width];
        let own = match row.get(x as usize..).and_then(<[_]>::first_chunk::<ROWS>) {
            Some(inside) => *inside,
            None => std::array::from_fn(|column| row[within(x + column as i32, pixmap.width())]),
        };
        *out = u32x16::load_array(simd, own.map(u32::from_le_bytes));
    }
    rows
}

#[inline(always)]
fn with_residue<S: Simd>(mut colors: Colors<S>, residue: Colors<S>) -> Colors<S> {
    for (channel, rest) in colors.iter_mut().zip(residue) {
        *channel += rest.mul_add(1. / 256., -0.5);
    }
    colors
}

#[inline(always)]
fn gather<S: Simd>(pixmap: &Pixmap, places: i32x16<S>) -> Colors<S> {
    let pixels = pixmap.data().as_chunks::<4>().0;
    let mut packed = [0; ROWS];
    for (packed, &place) in packed.iter_mut().zip(places.as_array()) {
        *packed = u32::from_le_bytes(pixels[(place as u32 as usize).min(pixels.len() - 1)]);
    }
    unpack(u32x16::load_array(places.token(), packed))
}

#[inline(always)]
fn add_weighted<S: Simd>(mut sum: Colors<S>, colors: &Colors<S>, weight: f32x16<S>) -> Colors<S> {
    for channel in 0..4 {
        sum[channel] = colors[channel].mul_add(weight, sum[channel]);
    }
    sum
}

#[inline(always)]
fn horner<S: Simd>([a, b, c, d]: [f32; 4], x: f32x16<S>) -> f32x16<S> {
    x.mul_add(a, b).mul_add(x, c).mul_add(x, d)
}
