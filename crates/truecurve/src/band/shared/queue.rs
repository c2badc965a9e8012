//! Finds the overlaps of many pairs of shapes at once. Most shared pixels have two shapes, with a fragment or two
//! each, and this is their quick way.
//!
//! The covariance of two shapes is the sum of the covariances of their fragments, each with its step. So every
//! pair of fragments gets a vector lane, whatever pixel it is from. The sums are those of [`pair`](super::pair),
//! and a pixel that they do not suit is handed back for that to do.

use super::Pixel;
use super::chords::{self, Bend};
use super::links::{FragmentId, Links};
use super::outlines::{LANES, Shape, TOUCHING, is_whole};
use super::pair::{Comparison, Lines};
use crate::coverage::ONE;
use crate::coverage::fragments::{BEND_UNITS, FragmentList};
use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

/// A shape with more fragments in the pixel, or a fragment that needs more chords, is handed back.
const MOST_FRAGMENTS: usize = 4;
const MOST_CHORDS: usize = 6;

/// A pixel with edges of two shapes.
#[derive(Debug, Clone)]
pub(super) struct Queued {
    pub pixel: Pixel,
    pub shapes: [Shape; 2],
    /// NaN if a fragment bends too much.
    covariance: f32,
    /// For each shape, the units of coverage that its fragments and their steps do not account for.
    unexplained: [i32; 2],
}

impl Queued {
    /// `None` if the pixel is handed back.
    #[inline(always)]
    pub fn covariance(&self) -> Option<f32> {
        let is_good =
            is_whole(self.unexplained[0]) & is_whole(self.unexplained[1]) & !self.covariance.is_nan();
        is_good.then_some(self.covariance)
    }
}

/// [`LANES`] fragments, as the kernel stored them.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(32))]
struct Packed {
    amounts: [i32; LANES],
    xs: [i32; LANES],
    ys: [i32; LANES],
    squares: [i32; LANES],
    cubes: [i32; LANES],
}

/// Whose a pair of fragments is.
#[derive(Debug, Clone, Copy, Default)]
struct Owner {
    queued: u32,
    /// For each of the two, whether this is the first pair that it is in.
    is_first: [bool; 2],
}

/// [`LANES`] pairs of fragments.
#[derive(Debug, Clone, Copy, Default)]
struct Block {
    sides: [Packed; 2],
    /// The most that their overlap can change the pixel by.
    weights: [f32; LANES],
    owners: [Owner; LANES],
}

#[derive(Default)]
pub(super) struct PairQueue {
    pub queued: Vec<Queued>,
    /// Only grows: the first `count` pairs are in use.
    blocks: Vec<Block>,
    count: usize,
}

impl PairQueue {
    pub fn clear(&mut self) {
        self.queued.clear();
        self.count = 0;
    }

    /// Returns false if the pixel does not suit. Both shapes must have been linked.
    #[inline(always)]
    pub fn push(
        &mut self,
        pixel: Pixel,
        place: usize,
        shapes: &[Shape; 2],
        links: &Links,
        lists: &[FragmentList; 2],
    ) -> bool {
        let mut found = [[FragmentId::default(); MOST_FRAGMENTS + 1]; 2];
        let mut counts = [0; 2];
        for (trace, id) in links.all_in(place) {
            // Written either way, as a branch here could not be predicted.
            for side in 0..2 {
                found[side][counts[side].min(MOST_FRAGMENTS)] = id;
                counts[side] += usize::from(trace == shapes[side].trace);
            }
        }
        if !counts.iter().all(|count| (1..=MOST_FRAGMENTS).contains(count)) {
            return false;
        }
        let needed = (self.count + counts[0] * counts[1]).div_ceil(LANES);
        if self.blocks.len() < needed {
            self.blocks.resize(2 * needed, Block::default());
        }
        let weight = shapes[0].strength * shapes[1].weight;
        let mut indices = [0; 2];
        while indices[0] < counts[0] {
            let block = &mut self.blocks[self.count / LANES];
            let lane = self.count % LANES;
            for side in 0..2 {
                block.sides[side].set(lane, found[side][indices[side] % MOST_FRAGMENTS], lists);
            }
            block.weights[lane] = weight;
            block.owners[lane] =
                Owner { queued: self.queued.len() as u32, is_first: [indices[1] == 0, indices[0] == 0] };
            self.count += 1;
            // One loop over all the pairs has one end to guess.
            let wraps = indices[1] + 1 == counts[1];
            indices = [indices[0] + usize::from(wraps), if wraps { 0 } else { indices[1] + 1 }];
        }
        let unexplained = [shapes[0].units(), shapes[1].units()];
        self.queued.push(Queued { pixel, shapes: shapes.clone(), covariance: 0., unexplained });
        true
    }

    /// Works out all that is queued. Returns the steps of work that it took.
    #[inline(always)]
    pub fn solve<S: Simd>(&mut self, simd: S) -> usize {
        for (number, block) in self.blocks[..self.count.div_ceil(LANES)].iter_mut().enumerate() {
            let used = (self.count - number * LANES).min(LANES);
            block.weights[used..].fill(0.);
            let weights = f32x8::load_array(simd, block.weights);
            let front = Unpacked::new(simd, &block.sides[0], weights);
            let back = Unpacked::new(simd, &block.sides[1], weights);
            let bends_too_much = front.chords.max(back.chords).simd_gt(MOST_CHORDS as f32);
            let covariances =
                bends_too_much.select(f32x8::splat(simd, f32::NAN), covariance(&front, &back)).to_array();
            let explained = [front.explained.to_array(), back.explained.to_array()];
            for (lane, owner) in block.owners[..used].iter().enumerate() {
                let queued = &mut self.queued[owner.queued as usize];
                queued.covariance += covariances[lane];
                queued.unexplained[0] -= explained[0][lane] * i32::from(owner.is_first[0]);
                queued.unexplained[1] -= explained[1][lane] * i32::from(owner.is_first[1]);
            }
        }
        20 * self.count
    }
}

impl Packed {
    #[inline(always)]
    fn set(&mut self, lane: usize, id: FragmentId, lists: &[FragmentList; 2]) {
        let list = &lists[usize::from(id.is_curve())];
        self.amounts[lane] = list.amounts[id.index()];
        self.xs[lane] = list.xs[id.index()];
        self.ys[lane] = list.ys[id.index()];
        // The list of lines has no bends.
        self.squares[lane] = list.squares.get(id.index()).copied().unwrap_or(0);
        self.cubes[lane] = list.cubes.get(id.index()).copied().unwrap_or(0);
    }
}

/// A fragment in each lane, in pixels.
struct Unpacked<S: Simd> {
    top: [f32x8<S>; 2],
    bottom: [f32x8<S>; 2],
    bend: Bend<f32x8<S>>,
    sign: f32x8<S>,
    /// How many chords it needs.
    chords: f32x8<S>,
    /// Where it meets the pixel's left side, and what that adds below there: 0 if it does not.
    step_y: f32x8<S>,
    step_sign: f32x8<S>,
    /// The units of coverage that it and its step give.
    explained: i32x8<S>,
}

/// The two 16-bit numbers in each word.
#[inline(always)]
fn halves<S: Simd>(simd: S, words: &[i32; LANES], scale: f32) -> [f32x8<S>; 2] {
    let words = i32x8::load_array_ref(simd, words);
    [(words << 16 >> 16).to_float::<f32x8<S>>() * scale, (words >> 16).to_float::<f32x8<S>>() * scale]
}

impl<S: Simd> Unpacked<S> {
    /// As `FragmentList::get` and `Outlines::add_step_of` do for one.
    #[inline(always)]
    fn new(simd: S, packed: &Packed, weights: f32x8<S>) -> Self {
        const PER_UNIT: f32 = 1. / ONE as f32;
        let zero = f32x8::splat(simd, 0.);
        let [top_x, bottom_x] = halves(simd, &packed.xs, PER_UNIT);
        let [entry_y, exit_y] = halves(simd, &packed.ys, PER_UNIT);
        let top = [top_x.max(0.).min(1.), entry_y.min(exit_y)];
        let bottom = [bottom_x.max(0.).min(1.), entry_y.max(exit_y)];
        let bend = Bend {
            square: halves(simd, &packed.squares, 1. / BEND_UNITS),
            cube: halves(simd, &packed.cubes, 1. / BEND_UNITS),
        };
        let amounts = i32x8::load_array_ref(simd, &packed.amounts);
        let sign = ((amounts + 0x8000) >> 16).to_float::<f32x8<S>>().max(-1.).min(1.);

        let is_top_left = top[0].simd_lt(bottom[0]);
        let step_y = is_top_left.select(top[1], bottom[1]);
        let touches = top[0].min(bottom[0]).simd_le(TOUCHING as f32 * PER_UNIT) & top[0].simd_ne(bottom[0]);
        let step_sign = touches.select(is_top_left.select(-sign, sign), zero);
        let step_area = (step_sign * (-step_y + 1.) * ONE as f32).to_int::<i32x8<S>>();

        let excess = chords::excess([bottom[0] - top[0], bottom[1] - top[1]], &bend, weights);
        let chords =
            excess.simd_le(1.).select(zero + 1., (excess * chords::LEFT_BY_CHORDS).sqrt().ceil().max(2.));
        Self {
            top,
            bottom,
            bend,
            sign,
            chords,
            step_y,
            step_sign,
            explained: (amounts << 16 >> 16) + step_area,
        }
    }

    /// Cuts it into as many chords as any lane needs, and returns how many that is.
    #[inline(always)]
    fn cut(&self, lines: &mut [Lines<S>; MOST_CHORDS]) -> usize {
        let count = (self.chords.reduce_max() as usize).clamp(1, MOST_CHORDS);
        let chord = [self.bottom[0] - self.top[0], self.bottom[1] - self.top[1]];
        let mut from = self.top;
        for (index, line) in (1..).zip(&mut lines[..count]) {
            let mut to = self.bottom;
            if index < count {
                let [x, y] = chords::corner(self.top, chord, &self.bend, index, count);
                to = [x.max(0.).min(1.), y.max(from[1]).min(self.bottom[1])];
            }
            let slope = (to[0] - from[0]) / (to[1] - from[1]).max(1e-6);
            *line = Lines { top: from[1], bottom: to[1], x: from[0], slope };
            from = to;
        }
        count
    }
}

#[inline(always)]
fn covariance<S: Simd>(front: &Unpacked<S>, back: &Unpacked<S>) -> f32x8<S> {
    let zero = f32x8::splat(front.sign.token(), 0.);
    let mut chords = [[Lines { top: zero, bottom: zero, x: zero, slope: zero }; MOST_CHORDS]; 2];
    let [front_chords, back_chords] = &mut chords;
    let front_count = front.cut(front_chords);
    let back_count = back.cut(back_chords);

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
