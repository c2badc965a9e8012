//! A cubic filter is widened by the factor of shrinking, and applied down and then across.
//!
//! Sixteen rows of the result are made at a time. Going down, a vector holds sixteen neighbours in a row. The sums
//! are then transposed, so that going across it holds one pixel of each row. Either way all lanes share a weight.

use crate::blend::Colors;
use crate::paint::cubic::Filter;
use crate::simd::{Column, ROWS, dispatch_wide, sixteen_pixels, transpose, unpack};
use crate::{Error, Pixmap};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16, u32x16};
use peniko::Extend;

/// With this many, no block is filtered twice unless the image shrinks over a hundred times.
const KEPT_BLOCKS: usize = 32;

/// The pixel that stands at `index` along a side of `size` pixels.
fn wrap_index(index: i64, size: i64, extend: Extend) -> usize {
    (match extend {
        Extend::Pad => index.clamp(0, size - 1),
        Extend::Repeat => index.rem_euclid(size),
        Extend::Reflect => index.rem_euclid(2 * size).min((-1 - index).rem_euclid(2 * size)),
    }) as usize
}

/// A pixel of the source along one side, and its share in a pixel of the result.
#[derive(Clone, Copy)]
struct Tap {
    index: usize,
    weight: f32,
}

/// How one side of an image shrinks.
struct Side {
    from: u32,
    to: u32,
    filter: Filter,
    extend: Extend,
}

impl Side {
    /// Adds the taps of the result's pixel `index` to `out`.
    fn taps(&self, index: u32, out: &mut Vec<Tap>) {
        if self.from == self.to {
            return out.push(Tap { index: index as usize, weight: 1. });
        }
        let factor = f64::from(self.from) / f64::from(self.to);
        let centre = (f64::from(index) + 0.5) * factor - 0.5;
        let radius = Filter::RADIUS * factor;
        let first = out.len();
        for source in (centre - radius).ceil() as i64..=(centre + radius).floor() as i64 {
            let weight = self.filter.weight(((source as f64 - centre) / factor).abs() as f32);
            out.push(Tap { index: wrap_index(source, self.from.into(), self.extend), weight });
        }
        // Widened by a factor that is not whole, the weights no longer have a fixed sum.
        let total: f32 = out[first..].iter().map(|tap| tap.weight).sum();
        out[first..].iter_mut().for_each(|tap| tap.weight /= total);
    }
}

/// The taps of some neighbouring pixels of the result.
struct TapLists {
    taps: Vec<Tap>,
    ends: Vec<usize>,
}

impl TapLists {
    fn of(side: &Side, pixels: std::ops::Range<u32>) -> Self {
        let mut lists = Self { taps: Vec::new(), ends: vec![0] };
        for pixel in pixels {
            side.taps(pixel, &mut lists.taps);
            lists.ends.push(lists.taps.len());
        }
        lists
    }

    /// There are none past the last pixel.
    #[inline(always)]
    fn get(&self, pixel: usize) -> &[Tap] {
        self.ends.get(pixel + 1).map_or(&[], |&end| &self.taps[self.ends[pixel]..end])
    }
}

/// Sixteen columns of the source, filtered down to the rows of a band.
#[derive(Clone, Default)]
struct Block {
    /// Its first column.
    left: Option<usize>,
    /// The four channels of each column.
    columns: [[Column; 4]; ROWS],
}

pub(super) fn shrink(
    level: Level,
    source: &Pixmap,
    [width, height]: [u32; 2],
    filter: Filter,
    extend: [Extend; 2],
) -> Result<Pixmap, Error> {
    let across = TapLists::of(&Side { from: source.width(), to: width, filter, extend: extend[0] }, 0..width);
    let down = Side { from: source.height(), to: height, filter, extend: extend[1] };
    let mut shrunk = Pixmap::new(width, height)?;
    let kept = (source.width() as usize).div_ceil(ROWS).next_power_of_two().min(KEPT_BLOCKS);
    let mut blocks = vec![Block::default(); kept];
    let bands = shrunk.data_mut().as_chunks_mut().0.chunks_mut(ROWS * width as usize);
    for (top, rows) in (0..height).step_by(ROWS).zip(bands) {
        blocks.iter_mut().for_each(|block| block.left = None);
        let down = TapLists::of(&down, top..height.min(top.saturating_add(ROWS as u32)));
        let mut band = Band { source, across: &across, down: &down, blocks: &mut blocks };
        dispatch_wide!(level, simd => band.fill(simd, rows, width as usize));
    }
    Ok(shrunk)
}

struct Band<'a> {
    source: &'a Pixmap,
    across: &'a TapLists,
    down: &'a TapLists,
    /// Those that were needed last. Their number is a power of two.
    blocks: &'a mut [Block],
}

impl Band<'_> {
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, rows: &mut [[u8; 4]], width: usize) {
        for left in (0..width).step_by(ROWS) {
            let mut square = [u32x16::splat(simd, 0); ROWS];
            for (index, column) in square.iter_mut().enumerate() {
                *column = pack(self.filter_across(simd, left + index));
            }
            transpose(
                simd,
                square,
                #[inline(always)]
                |row, pixels| {
                    let places = rows.iter_mut().skip(row * width + left).take(width - left);
                    places.zip(pixels.as_slice()).for_each(|(place, pixel)| *place = pixel.to_le_bytes());
                },
            );
        }
    }

    /// One column of the result.
    #[inline(always)]
    fn filter_across<S: Simd>(&mut self, simd: S, x: usize) -> Colors<S> {
        let mut sums = [f32x16::splat(simd, 0.); 4];
        for tap in self.across.get(x) {
            let left = tap.index / ROWS * ROWS;
            let block = &mut self.blocks[(tap.index / ROWS) & (self.blocks.len() - 1)];
            if block.left != Some(left) {
                block.filter_down(simd, self.source, left, self.down);
            }
            for (sum, channel) in sums.iter_mut().zip(&block.columns[tap.index % ROWS]) {
                *sum = channel.load(simd).mul_add(tap.weight, *sum);
            }
        }
        sums
    }
}

impl Block {
    #[inline(never)]
    fn filter_down<S: Simd>(&mut self, simd: S, source: &Pixmap, left: usize, down: &TapLists) {
        self.left = Some(left);
        let pixels = source.data().as_chunks::<4>().0;
        simd.vectorize(
            #[inline(always)]
            || {
                let mut planes = [[u32x16::splat(simd, 0); ROWS]; 4];
                for row in 0..ROWS {
                    let mut sums = [f32x16::splat(simd, 0.); 4];
                    for tap in down.get(row) {
                        // Those past the end of the row belong to no tap.
                        let packed =
                            sixteen_pixels(simd, &pixels[tap.index * source.width() as usize + left..]);
                        for (sum, channel) in sums.iter_mut().zip(unpack(packed)) {
                            *sum = channel.mul_add(tap.weight, *sum);
                        }
                    }
                    for (plane, sum) in planes.iter_mut().zip(sums) {
                        plane[row] = sum.to_bits();
                    }
                }
                for (channel, plane) in planes.iter().enumerate() {
                    transpose(
                        simd,
                        *plane,
                        #[inline(always)]
                        |column, bits| self.columns[column][channel].store(bits.bitcast::<f32x16<S>>()),
                    );
                }
            },
        );
    }
}

/// Rounds to bytes. A cubic overshoots, and a premultiplied channel must not pass alpha.
#[inline(always)]
fn pack<S: Simd>(sums: Colors<S>) -> u32x16<S> {
    let alpha = sums[3].max(0.).min(255.);
    let mut packed = u32x16::splat(alpha.token(), 0);
    for (byte, sum) in sums.into_iter().enumerate() {
        let level: fearless_simd::i32x16<S> = (sum.max(0.).min(alpha) + 0.5).to_int();
        packed |= level.bitcast::<u32x16<S>>() << (8 * byte as u32);
    }
    packed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sampling;

    #[test]
    fn the_result_is_the_plain_sum_over_the_taps() {
        let mut random = fastrand::Rng::with_seed(1);
        for (from, to) in [([1, 40], [1, 17]), ([50, 33], [49, 33]), ([37, 90], [5, 35]), ([700, 3], [2, 2])]
        {
            let bytes = (0..4 * from[0] * from[1]).map(|_| random.u8(..)).collect();
            let source = Pixmap::from_straight(bytes, from[0], from[1]).unwrap();
            let filter = Filter::new(Sampling::Bicubic);
            let extend = [Extend::Repeat, Extend::Reflect];
            let [across, down] = [0, 1].map(|axis| {
                TapLists::of(
                    &Side { from: from[axis], to: to[axis], filter, extend: extend[axis] },
                    0..to[axis],
                )
            });
            let shrunk = shrink(Level::new(), &source, to, filter, extend).unwrap();
            for (x, y) in (0..to[0]).flat_map(|x| (0..to[1]).map(move |y| (x, y))) {
                let mut sums = [0.; 4];
                for (row, column) in down
                    .get(y as usize)
                    .iter()
                    .flat_map(|row| across.get(x as usize).iter().map(move |column| (row, column)))
                {
                    let pixel = source.pixel(column.index as u32, row.index as u32).unwrap();
                    sums.iter_mut()
                        .zip(pixel)
                        .for_each(|(sum, level)| *sum += f32::from(level) * row.weight * column.weight);
                }
                for (found, sum) in shrunk.pixel(x, y).unwrap().into_iter().zip(sums) {
                    assert!(
                        (f32::from(found) - sum.min(sums[3]).clamp(0., 255.)).abs() < 0.51,
                        "{from:?} at {x}, {y}"
                    );
                }
            }
        }
    }
}
