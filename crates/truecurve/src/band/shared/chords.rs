//! Chords that stand in for a curve inside one pixel, when the question is how it overlaps other shapes.
//!
//! Coverage itself never comes from chords. They keep the curve's area, and are so many that the area on the wrong
//! side of them is under [`CHORD_ERROR`]. The sums are written once, for one curve and for a vector of them.

pub(super) use crate::coverage::fragments::Bend;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use std::ops::{Add, Div, Mul, Sub};

/// As a share of the pixel, for an edge across it that shows in full: a tenth of a level.
const CHORD_ERROR: f32 = 4e-4;
/// One chord is off by the area between it and the curve. `n` chords leave under this over `n²` of that on each side.
const LEFT_BY_CHORDS: f32 = 0.15;
/// A shorter fragment is allowed the error of one this long.
const SHORTEST: f32 = 1. / 16.;
pub(super) const MOST_CHORDS: usize = 16;

/// A float, or a vector of them.
pub(super) trait Number:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Mul<f32, Output = Self>
{
    fn magnitude(self) -> Self;

    /// The greatest of it, `other` and `least`.
    fn greatest(self, other: Self, least: f32) -> Self;
}

impl Number for f32 {
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn greatest(self, other: Self, least: f32) -> Self {
        self.max(other).max(least)
    }
}

impl<S: Simd> Number for f32x16<S> {
    #[inline(always)]
    fn magnitude(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn greatest(self, other: Self, least: f32) -> Self {
        self.max(other).max(least)
    }
}

#[inline(always)]
fn cross<N: Number>(one: [N; 2], other: [N; 2]) -> N {
    (one[0] * other[1] - one[1] * other[0]).magnitude()
}

/// How many times the error that is allowed one chord would have, for a curve that counts with this `weight`.
#[inline(always)]
pub(super) fn excess<N: Number>(chord: [N; 2], bend: &Bend<N>, weight: N) -> N {
    // Six times the area between the curve and the chord. That of an S counts for more, as it shrinks slowly.
    let between = cross(chord, bend.square) + cross(chord, bend.cube) * 1.25 + cross(bend.square, bend.cube);
    // Many short fragments in a pixel may add up to no more than one long one.
    let length = chord[0].magnitude().greatest(chord[1].magnitude(), SHORTEST);
    between * weight * (1. / (6. * CHORD_ERROR)) / length
}

/// The greatest [`excess`] that this many chords will do for.
#[inline(always)]
pub(super) const fn most_excess(count: usize) -> f32 {
    if count == 1 { 1. } else { (count * count) as f32 / LEFT_BY_CHORDS }
}

#[inline(always)]
pub(super) fn needed(excess: f32) -> usize {
    (1..MOST_CHORDS).find(|&count| excess <= most_excess(count)).unwrap_or(MOST_CHORDS)
}

/// The point where chord `index` of `count` starts. It lies a little outside the curve, by as much as gives back
/// the area that the chords cut off.
#[inline(always)]
pub(super) fn corner<N: Number>(
    top: [N; 2],
    chord: [N; 2],
    bend: &Bend<N>,
    index: usize,
    count: usize,
) -> [N; 2] {
    let Terms { along, of_square, of_cube } = CORNERS[count][index];
    [
        top[0] + chord[0] * along + bend.square[0] * of_square + bend.cube[0] * of_cube,
        top[1] + chord[1] * along + bend.square[1] * of_square + bend.cube[1] * of_cube,
    ]
}

#[derive(Clone, Copy)]
struct Terms {
    along: f32,
    of_square: f32,
    of_cube: f32,
}

/// By the number of chords, and then the corner.
static CORNERS: [[Terms; MOST_CHORDS]; MOST_CHORDS + 1] = {
    let mut all = [[Terms { along: 0., of_square: 0., of_cube: 0. }; MOST_CHORDS]; MOST_CHORDS + 1];
    let mut count = 2;
    while count <= MOST_CHORDS {
        let outward = 1. / (6 * count * (count - 1)) as f32;
        let mut index = 1;
        while index < count {
            let along = index as f32 / count as f32;
            let u = along - 0.5;
            let of_cube = u * (u * u - 0.25 - 3. * outward);
            all[count][index] = Terms { along, of_square: u * u - 0.25 - outward, of_cube };
            index += 1;
        }
        count += 1;
    }
    all
};
