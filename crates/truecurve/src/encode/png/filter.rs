//! PNG's row filters, which take from each byte what its neighbours predict.

use super::lines::Lines;
use crate::simd::dispatch_few;
use fearless_simd::prelude::*;
use fearless_simd::{Level, i32x16, u8x64, u32x16};

/// Rows are judged in blocks of this many bytes. The few that are left over do not count.
const BLOCK: usize = 64;

/// With PNG's numbers.
#[derive(Clone, Copy)]
pub(super) enum Filter {
    None = 0,
    Sub = 1,
    Up = 2,
    Paeth = 4,
    /// For each row, whichever of `None` and `Up` has less in it. `Up` does away with upright edges and with
    /// shading, but has every slanting edge twice, and in colours that seldom repeat.
    NoneOrUp,
}

impl Filter {
    pub const ALL: [Self; 5] = [Self::None, Self::Sub, Self::Up, Self::Paeth, Self::NoneOrUp];

    /// The first row cannot look up, since the row above it belongs to another strip.
    pub fn apply(self, pixels: &[u8], row_bytes: usize, pixel_bytes: usize, level: Level) -> Lines {
        let mut lines = Lines::with_room(pixels.len() / row_bytes, 1 + row_bytes);
        let mut above = None;
        for row in pixels.chunks(row_bytes) {
            let above = above.replace(row);
            let filter = match (self, above) {
                (Self::NoneOrUp, Some(above)) if row == above => {
                    lines.add_blank(Self::Up as u8);
                    continue;
                }
                (Self::NoneOrUp, Some(above)) => none_or_up(row, above, pixel_bytes, level),
                // `Sub` stands in for `Up`, and is like it with the row itself moved by a pixel.
                (Self::NoneOrUp, None) => {
                    none_or_up(&row[pixel_bytes..], &row[..row_bytes - pixel_bytes], pixel_bytes, level)
                }
                _ => self,
            };
            filter.add_line(&mut lines.bytes, row, above, pixel_bytes);
            lines.blank.push(false);
        }
        lines
    }

    fn add_line(self, lines: &mut Vec<u8>, row: &[u8], above: Option<&[u8]>, pixel_bytes: usize) {
        let (first, rest) = row.split_at(pixel_bytes);
        match (self, above) {
            (Self::None | Self::NoneOrUp, _) => {
                lines.push(Self::None as u8);
                lines.extend_from_slice(row);
            }
            (Self::Sub, _) | (Self::Up | Self::Paeth, None) => {
                lines.push(Self::Sub as u8);
                lines.extend_from_slice(first);
                lines.extend(differences(rest, row));
            }
            (Self::Up, Some(above)) => {
                lines.push(Self::Up as u8);
                lines.extend(differences(row, above));
            }
            (Self::Paeth, Some(above)) => {
                lines.push(Self::Paeth as u8);
                lines.extend(differences(first, above));
                let neighbours = row.iter().zip(&above[pixel_bytes..]).zip(above);
                let predictions = neighbours.map(|((&left, &up), &corner)| paeth(left, up, corner));
                lines.extend(rest.iter().zip(predictions).map(|(byte, guess)| byte.wrapping_sub(guess)));
            }
        }
    }
}

/// The one of the two filters that leaves a row less rough.
fn none_or_up(row: &[u8], above: &[u8], pixel_bytes: usize, level: Level) -> Filter {
    // The first row of a picture one pixel wide has nothing to compare.
    if row.is_empty() {
        return Filter::Up;
    }
    let (blocks, _) = row[pixel_bytes..].as_chunks::<BLOCK>();
    let count = blocks.len();
    let [before, above, above_before] =
        [row, &above[pixel_bytes..], above].map(|bytes| &bytes.as_chunks().0[..count]);
    let up_is_smoother = dispatch_few!(level, simd => {
        let mut gain = i32x16::splat(simd, 0);
        for index in 0..count {
            let own = u8x64::load_array_ref(simd, &blocks[index]);
            let before = u8x64::load_array_ref(simd, &before[index]);
            let own_up = own - u8x64::load_array_ref(simd, &above[index]);
            let before_up = before - u8x64::load_array_ref(simd, &above_before[index]);
            // Most blocks of a drawing are flat.
            if ((own ^ before) | (own_up ^ before_up)).bitcast::<i32x16<_>>().simd_ne(0).any_true() {
                gain += roughness(own, before) - roughness(own_up, before_up);
            }
        }
        gain.reduce_sum() >= 0
    });
    if up_is_smoother { Filter::Up } else { Filter::None }
}

/// About what each word of a block costs to compress: 2 if it is not the same as in the pixel before, or 1 if its bytes
/// are all near zero, and not all zero.
#[inline(always)]
fn roughness<S: Simd>(block: u8x64<S>, before: u8x64<S>) -> i32x16<S> {
    let words = block.bitcast::<u32x16<S>>();
    let zero = i32x16::splat(words.token(), 0);
    // From -4 to 3, the top six bits of a byte are all the same.
    let is_slight = words.simd_ne(0) & ((words ^ words >> 1) & 0x7c7c_7c7c).simd_eq(0);
    words.simd_eq(before.bitcast::<u32x16<S>>()).select(zero, is_slight.select(zero + 1, zero + 2))
}

#[inline]
fn differences(bytes: &[u8], predictions: &[u8]) -> impl Iterator<Item = u8> {
    bytes.iter().zip(predictions).map(|(byte, guess)| byte.wrapping_sub(*guess))
}

/// The neighbour that is nearest to the plane through all three.
#[inline]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let plane = i16::from(left) + i16::from(up) - i16::from(corner);
    let distance = |neighbour: u8| (plane - i16::from(neighbour)).abs();
    let nearer = |a, b| if distance(a) <= distance(b) { a } else { b };
    nearer(nearer(left, up), corner)
}
