//! The outlines of the shapes in one pixel, as straight segments in its unit square.
//!
//! A point is inside a shape if an odd number of its segments are on its left, or an even number if the shape starts
//! inside. A fragment gives its chords, and its step is a segment down the left side to the bottom.

use super::chords;
use super::lines::Lines;
use crate::coverage::ONE;
use crate::coverage::fragments::{Fragment, halves};
use crate::simd::ROWS;
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use kurbo::Line;
use std::ops::Range;

/// Segments are stored this many to a vector.
pub(super) const LANES: usize = ROWS;
const PER_UNIT: f32 = 1. / ONE as f32;

/// A shape with an edge in the pixel.
#[derive(Debug, Clone, Default)]
pub(super) struct Shape {
    /// An index into the tile's commands.
    pub command: u32,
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
    pub role: Role,
}

/// [`LANES`] segments, field by field.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, align(64))]
pub(super) struct Block {
    pub tops: [f32; LANES],
    pub bottoms: [f32; LANES],
    pub xs: [f32; LANES],
    pub slopes: [f32; LANES],
    roles: [Role; LANES],
}

#[derive(Default)]
pub(super) struct Outlines {
    /// Only grows: the first `count` segments are in use.
    pub blocks: Vec<Block>,
    count: usize,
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
            role: block.roles[lane],
        }
    }

    /// Adds a fragment of a shape that can add this `weight` to the pixel.
    #[inline(always)]
    pub fn add(&mut self, fragment: &Fragment, weight: f32) {
        let [top_x, bottom_x] = halves(fragment.xs).map(|x| x.clamp(0, ONE) as f32 * PER_UNIT);
        let [top_y, bottom_y] = halves(fragment.ys).map(|y| y as f32 * PER_UNIT);
        if top_y < bottom_y {
            self.add_chords([top_x, top_y], [bottom_x, bottom_y], fragment, weight);
        }
        let step = fragment.step();
        // Written either way, as a branch here could not be guessed.
        self.push(Segment { top: step.y as f32 * PER_UNIT, bottom: 1., x: 0., slope: 0., role: Role::Step });
        self.count -= usize::from(step.change == 0);
    }

    /// Adds a line that bounds no shape, and only cuts the pixel. Returns a shape for it that no command has.
    pub fn add_crease(&mut self, Line { p0, p1 }: Line) -> Shape {
        let ends = if p0.y <= p1.y { [p0, p1] } else { [p1, p0] };
        let [top, bottom] = ends.map(|end| [end.x as f32, end.y as f32]);
        let first = self.count as u32;
        self.push(Segment::between(top, bottom, Role::FirstChord));
        Shape { command: u32::MAX, strength: 1., weight: 1., segments: first..first + 1, ..Shape::default() }
    }

    #[inline(always)]
    fn add_chords(&mut self, top: [f32; 2], bottom: [f32; 2], fragment: &Fragment, weight: f32) {
        let mut from = top;
        let mut role = Role::FirstChord;
        if let Some(bend) = fragment.bend() {
            let chord = [bottom[0] - top[0], bottom[1] - top[1]];
            let count = chords::needed(chords::excess(chord, &bend, weight));
            for index in 1..count {
                let [x, y] = chords::corner(top, chord, &bend, index, count);
                let to = [x.clamp(0., 1.), y.max(from[1]).min(bottom[1])];
                self.push(Segment::between(from, to, role));
                from = to;
                role = Role::NextChord;
            }
        }
        self.push(Segment::between(from, bottom, role));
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
        block.roles[lane] = segment.role;
        self.count += 1;
    }
}

impl Segment {
    #[inline(always)]
    fn between(top: [f32; 2], bottom: [f32; 2], role: Role) -> Self {
        // A level chord has no height to count for, but its slope must stay finite.
        let slope = (bottom[0] - top[0]) / (bottom[1] - top[1]).max(1e-6);
        Self { top: top[1], bottom: bottom[1], x: top[0], slope, role }
    }

    #[inline(always)]
    pub fn in_every_lane<S: Simd>(&self, simd: S) -> Lines<f32x16<S>> {
        Lines {
            top: f32x16::splat(simd, self.top),
            bottom: f32x16::splat(simd, self.bottom),
            x: f32x16::splat(simd, self.x),
            slope: f32x16::splat(simd, self.slope),
        }
    }
}

impl Block {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Lines<f32x16<S>> {
        Lines {
            top: f32x16::load_array_ref(simd, &self.tops),
            bottom: f32x16::load_array_ref(simd, &self.bottoms),
            x: f32x16::load_array_ref(simd, &self.xs),
            slope: f32x16::load_array_ref(simd, &self.slopes),
        }
    }
}
