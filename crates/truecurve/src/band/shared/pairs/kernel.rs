//! The covariances of sixteen pairs of fragments.
//!
//! A fragment stands for the area on the right of its [`chords`], and the area below its step.
//! The overlap of two is the sum of the overlaps of those.

use crate::band::shared::chords;
use crate::band::shared::lines::{Comparison, Lines};
use crate::coverage::fragments::{Fragment, Unpacked};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;

pub(super) const LANES: usize = 16;

#[derive(Debug, Clone, Copy, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(super) struct Block {
    pub fragments: [[Fragment; LANES]; 2],
    /// The most that each pair's overlap can change its pixel by.
    pub weights: [f32; LANES],
    /// The caller's, to say whose each is.
    pub sums: [u32; LANES],
}

pub(super) struct Solved {
    pub covariances: [f32; LANES],
    /// The lanes that had too few chords, one bit each.
    pub needs_more: u64,
}

impl Block {
    /// With up to `CHORDS` chords for each curve.
    #[inline(always)]
    pub fn solve<S: Simd, const CHORDS: usize>(&self, simd: S) -> Solved {
        let weights = f32x16::load_array_ref(simd, &self.weights);
        let one = Weighed::new(simd, &self.fragments[0], weights);
        let other = Weighed::new(simd, &self.fragments[1], weights);
        Solved {
            covariances: covariance::<S, CHORDS>(&one, &other).to_array(),
            needs_more: one.excess.max(other.excess).simd_gt(chords::most_excess(CHORDS)).to_bitmask(),
        }
    }
}

/// A fragment in each lane, with the [`chords::excess`] that it has in its pair.
struct Weighed<S: Simd> {
    fragment: Unpacked<S>,
    excess: f32x16<S>,
}

impl<S: Simd> Weighed<S> {
    #[inline(always)]
    fn new(simd: S, fragments: &[Fragment; LANES], weights: f32x16<S>) -> Self {
        let fragment = Unpacked::new(simd, fragments);
        Self { excess: chords::excess(fragment.chord(), &fragment.bend, weights), fragment }
    }

    /// Cuts it into as many chords as any lane needs, if there is room, and returns how many that is.
    #[inline(always)]
    fn cut<const CHORDS: usize>(&self, lines: &mut [Lines<f32x16<S>>; CHORDS]) -> usize {
        let count = match CHORDS {
            2 => 1 + usize::from(self.excess.simd_gt(chords::most_excess(1)).any_true()),
            _ => chords::needed(self.excess.reduce_max()).min(CHORDS),
        };
        let Unpacked { top, bottom, ref bend, .. } = self.fragment;
        let mut from = top;
        for (index, line) in (1..).zip(&mut lines[..count]) {
            let mut to = bottom;
            if index < count {
                let [x, y] = chords::corner(top, self.fragment.chord(), bend, index, count);
                to = [x.max(0.).min(1.), y.max(from[1]).min(bottom[1])];
            }
            let slope = (to[0] - from[0]) / (to[1] - from[1]).max(1e-6);
            *line = Lines { top: from[1], bottom: to[1], x: from[0], slope };
            from = to;
        }
        count
    }
}

#[inline(always)]
fn covariance<S: Simd, const CHORDS: usize>(front: &Weighed<S>, back: &Weighed<S>) -> f32x16<S> {
    let zero = f32x16::splat(front.excess.token(), 0.);
    let mut chords = [[Lines { top: zero, bottom: zero, x: zero, slope: zero }; CHORDS]; 2];
    let [front_chords, back_chords] = &mut chords;
    let front_count = front.cut(front_chords);
    let back_count = back.cut(back_chords);
    let [front, back] = [&front.fragment, &back.fragment];

    let mut of_chords = zero;
    let mut front_area = zero;
    let mut with_back_step = zero;
    for one in &front_chords[..front_count] {
        front_area += one.area_below(zero);
        with_back_step += one.area_below(back.step_y);
        for other in &back_chords[..back_count] {
            of_chords += Comparison::new(one, other).area_right_of_both();
        }
    }
    let mut back_area = zero;
    let mut with_front_step = zero;
    for other in &back_chords[..back_count] {
        back_area += other.area_below(zero);
        with_front_step += other.area_below(front.step_y);
    }

    let of_steps = -front.step_y.max(back.step_y) + 1.;
    let overlap = front.sign * back.sign.mul_add(of_chords, back.step_sign * with_back_step)
        + front.step_sign * back.sign.mul_add(with_front_step, back.step_sign * of_steps);
    let front_area = front.sign.mul_add(front_area, front.step_sign * (-front.step_y + 1.));
    let back_area = back.sign.mul_add(back_area, back.step_sign * (-back.step_y + 1.));
    overlap - front_area * back_area
}
