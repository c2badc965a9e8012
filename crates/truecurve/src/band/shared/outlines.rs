//! The outlines of the shapes in one pixel, as straight segments in its unit square.
//!
//! A segment adds its sign to all that is on its right, and a shape is the sum of its segments and a constant.
//! Edges further left in the row also count. Their sum changes only at the heights where the contour crosses the
//! pixel's left side, so each such height becomes a *step*: a segment down that side to the bottom.

use super::chords;
use super::links::Links;
use super::sides::{Sides, Step};
use crate::band::command::Trace;
use crate::coverage::ONE;
use crate::coverage::fragments::{Bend, Fragment, FragmentList};
use std::ops::Range;

/// Segments are stored this many to a vector.
pub(super) const LANES: usize = 8;
/// A fragment that ends this near the left side has crossed it. The kernel's roots are good to 8 units.
pub(super) const TOUCHING: i32 = 12;
const PER_UNIT: f32 = 1. / ONE as f32;

/// A shape with an edge in the pixel.
#[derive(Debug, Clone, Default)]
pub(super) struct Shape {
    /// Indices into the tile's commands, and the band's traces.
    pub command: u32,
    pub trace: u32,
    pub coverage: f32,
    /// The least alpha of its paint.
    pub alpha: f32,
    /// The most that its paint can hide, and the most that it can then add to the pixel.
    pub strength: f32,
    pub weight: f32,
    /// Its part of the [`Outlines`].
    pub segments: Range<u32>,
    /// Whether it holds the points that are left of all its segments.
    pub starts_inside: bool,
    /// The part of the [`Cells`](super::cells::Cells) that it may hold.
    pub cells: Range<u32>,
}

impl Shape {
    #[inline(always)]
    pub fn segments(&self) -> Range<usize> {
        self.segments.start as usize..self.segments.end as usize
    }

    /// Its coverage, as the whole number that the kernel summed.
    #[inline(always)]
    pub fn units(&self) -> i32 {
        /// Adding this leaves a small number, rounded, in the low bits of a float.
        const TO_INTEGER: f32 = (1 << 23) as f32;
        ((self.coverage * ONE as f32 + TO_INTEGER).to_bits() & 0xffff) as i32
    }
}

/// What a segment is to the one before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Step,
    FirstChord,
    /// It goes on down from where that one ended.
    NextChord,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Segment {
    pub top: f32,
    pub bottom: f32,
    /// At the top.
    pub x: f32,
    /// The change of x with y.
    pub slope: f32,
    pub sign: f32,
    pub role: Role,
}

/// [`LANES`] segments, field by field.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(32))]
pub(super) struct Block {
    pub tops: [f32; LANES],
    pub bottoms: [f32; LANES],
    pub xs: [f32; LANES],
    pub slopes: [f32; LANES],
    pub signs: [f32; LANES],
    roles: [Role; LANES],
}

#[derive(Default)]
pub(super) struct Outlines {
    /// Only grows: the first `count` segments are in use.
    pub blocks: Vec<Block>,
    count: usize,
    pub sides: Sides,
}

impl Outlines {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Segment {
        let block = &self.blocks[index / LANES];
        let lane = index % LANES;
        Segment {
            top: block.tops[lane],
            bottom: block.bottoms[lane],
            x: block.xs[lane],
            slope: block.slopes[lane],
            sign: block.signs[lane],
            role: block.roles[lane],
        }
    }

    /// Adds the outline that a shape has in the pixel at `place`. Returns the steps of work that it took.
    #[inline(always)]
    pub fn add(
        &mut self,
        shape: &mut Shape,
        trace: &mut Trace,
        place: usize,
        links: &Links,
        lists: &[FragmentList; 2],
    ) -> usize {
        let first = self.count;
        let mut work = 0;
        // What the fragments leave of the coverage comes from the left side.
        let mut from_the_left = shape.units();
        let mut from_steps = 0;
        for id in links.fragments(shape.trace, trace, place) {
            let fragment = lists[usize::from(id.is_curve())].get(id.index());
            from_the_left -= fragment.area;
            work += 20;
            if fragment.sign == 0 {
                continue;
            }
            self.add_chords(&fragment, id.is_curve().then(|| lists[1].bend(id.index())), shape.weight);
            from_steps += self.add_step_of(&fragment);
        }
        // Level edges leave no fragments, so their steps are missing, and show in the sum.
        if !is_whole(from_the_left - from_steps) {
            self.drop_steps(first);
            from_steps = self.add_steps_from_row(trace, place, lists);
            work += std::mem::take(&mut self.sides.work);
        }
        shape.starts_inside = (from_the_left - from_steps + ONE / 2) & ONE != 0;
        shape.segments = first as u32..self.count as u32;
        work
    }

    /// Adds the step where a fragment meets the left side, if it does. Returns the area that this adds.
    #[inline(always)]
    fn add_step_of(&mut self, fragment: &Fragment) -> i32 {
        let step = if fragment.top_x < fragment.bottom_x {
            Step { y: fragment.top_y, change: -fragment.sign }
        } else {
            Step { y: fragment.bottom_y, change: fragment.sign }
        };
        let touches = fragment.top_x.min(fragment.bottom_x) <= TOUCHING;
        let is_needed = touches & (fragment.top_x != fragment.bottom_x) & (step.y > 0) & (step.y < ONE);
        // Written either way, as a branch here could not be predicted.
        self.push(step.segment());
        self.count -= usize::from(!is_needed);
        if is_needed { step.area() } else { 0 }
    }

    /// Takes out the steps from segment `first` on.
    #[inline(never)]
    fn drop_steps(&mut self, first: usize) {
        for index in first..std::mem::replace(&mut self.count, first) {
            let segment = self.get(index);
            if segment.role != Role::Step {
                self.push(segment);
            }
        }
    }

    /// Adds the steps that all the fragments to the left in the row come to. Returns the area that they add.
    #[inline(never)]
    fn add_steps_from_row(&mut self, trace: &mut Trace, place: usize, lists: &[FragmentList; 2]) -> i32 {
        let mut sides = std::mem::take(&mut self.sides);
        let mut area = 0;
        for step in sides.steps(trace, place, lists) {
            for _ in 0..step.change.abs() {
                self.push(Step { change: step.change.signum(), ..*step }.segment());
            }
            area += step.area();
        }
        self.sides = sides;
        area
    }

    #[inline(always)]
    fn add_chords(&mut self, fragment: &Fragment, bend: Option<Bend<f32>>, weight: f32) {
        let top = [fragment.top_x as f32 * PER_UNIT, fragment.top_y as f32 * PER_UNIT];
        let bottom = [fragment.bottom_x as f32 * PER_UNIT, fragment.bottom_y as f32 * PER_UNIT];
        let chord = [bottom[0] - top[0], bottom[1] - top[1]];
        let sign = fragment.sign as f32;
        let mut from = top;
        let mut role = Role::FirstChord;
        if let Some(bend) = bend {
            let count = chords::needed(chord, &bend, weight);
            for index in 1..count {
                let [x, y] = chords::corner(top, chord, &bend, index, count);
                let to = [x.clamp(0., 1.), y.max(from[1]).min(bottom[1])];
                self.push(Segment::between(from, to, sign, role));
                from = to;
                role = Role::NextChord;
            }
        }
        self.push(Segment::between(from, bottom, sign, role));
    }

    #[inline(always)]
    fn push(&mut self, segment: Segment) {
        if self.count / LANES >= self.blocks.len() {
            self.blocks.push(Block::default());
        }
        let block = &mut self.blocks[self.count / LANES];
        let lane = self.count % LANES;
        block.tops[lane] = segment.top;
        block.bottoms[lane] = segment.bottom;
        block.xs[lane] = segment.x;
        block.slopes[lane] = segment.slope;
        block.signs[lane] = segment.sign;
        block.roles[lane] = segment.role;
        self.count += 1;
    }
}

impl Segment {
    #[inline(always)]
    fn between(top: [f32; 2], bottom: [f32; 2], sign: f32, role: Role) -> Self {
        // A level chord has no height to count for, but its slope must stay finite.
        let slope = (bottom[0] - top[0]) / (bottom[1] - top[1]).max(1e-6);
        Self { top: top[1], bottom: bottom[1], x: top[0], slope, sign, role }
    }
}

impl Step {
    #[inline(always)]
    fn segment(self) -> Segment {
        let top = self.y as f32 * PER_UNIT;
        Segment { top, bottom: 1., x: 0., slope: 0., sign: self.change as f32, role: Role::Step }
    }

    #[inline(always)]
    fn area(self) -> i32 {
        self.change * (ONE - self.y)
    }
}

/// Whether this many units are a whole number of pixels, but for the rounding of a height.
#[inline(always)]
pub(super) fn is_whole(units: i32) -> bool {
    (units + 2) & (ONE - 1) <= 4
}
