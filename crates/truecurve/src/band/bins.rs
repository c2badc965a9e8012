//! Sorts the boundaries of areas into the bands that they pass through.

use super::pixel_box::PixelBox;
use crate::blend::Merge;
use crate::coverage::{Edge, LONGEST, ONE};
use crate::outline::curve::{Cubic, halve, is_line, max, min, narrow, reversed};
use crate::paint::{Palette, Shade};
use crate::simd::ROWS;
use bytemuck::Zeroable;
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8, i32x4, i32x8};
use kurbo::{Point, Rect};
use std::ops::Range;

/// The height of a band, in the units that heights are rounded to.
const BAND: i32 = ROWS as i32 * ONE;

/// A shape no taller than this lies in at most three bands.
const SHORT: f64 = 32.;

/// The monotone pieces that bound a shape.
pub(crate) trait Parts {
    /// Hands `visit` each piece, the heights that it counts from and to, and whether the shape is on its right
    /// if it runs down.
    fn for_each(&self, visit: impl FnMut(&Cubic, [f64; 2], bool));

    fn count(&self) -> usize;
}

/// What is done with an area, or to the stack of surfaces.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Action {
    /// With a premultiplied colour.
    Fill([f32; 4]),
    Shade(Shade),
    BeginClip,
    /// With whether areas inside it may be relative to it.
    EndClip(bool),
    BeginLayer,
    EndLayer(Merge),
}

impl Action {
    /// `None` unless it paints.
    #[inline(always)]
    pub fn least_alpha(&self) -> Option<f32> {
        match self {
            Self::Fill([.., alpha]) => Some(*alpha),
            Self::Shade(shade) => Some(shade.least_alpha),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub action: Action,
    /// Outside this, its edges mean nothing.
    pub bounds: PixelBox,
    /// Whether the area was cut to the clips around it, so that its coverage has to be divided by theirs.
    pub is_relative: bool,
}

/// A change in coverage from one pixel of a row to the next.
#[derive(Debug, Clone, Copy)]
pub(super) struct Change {
    pub column: i32,
    pub row: u16,
    pub amount: i16,
}

/// A step's share of a band.
#[derive(Debug, Clone)]
pub(super) struct Entry {
    pub step: Step,
    pub edges: Range<u32>,
    pub changes: Range<u32>,
    /// The columns that those can touch, and one more on the right.
    pub columns: Range<i32>,
}

impl Entry {
    /// How many columns it can act on.
    pub fn most_columns(&self) -> u64 {
        let is_paint = self.step.action.least_alpha().is_some();
        (if is_paint { self.columns.len() } else { self.step.bounds.columns().len() }) as u64
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Bin {
    /// Only grows: the first `used` are in use.
    pub edges: Vec<Edge>,
    used: usize,
    pub changes: Vec<Change>,
    pub entries: Vec<Entry>,
    /// The entry in the making: where its edges and changes start, and its columns if it has any.
    first: (u32, u32),
    left: i32,
    right: i32,
}

impl Bin {
    /// Unused places for this many edges.
    #[inline(always)]
    fn spare(&mut self, count: usize) -> &mut [Edge] {
        if self.edges.len() < self.used + count {
            self.grow(count);
        }
        &mut self.edges[self.used..][..count]
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        let length = self.used + count.max(self.used.min(64));
        // Doubling a long list would leave much of a crowded picture's address space unused.
        if length > self.edges.capacity().max(1 << 12) {
            self.edges.reserve_exact(length + length / 4 - self.edges.len());
        }
        self.edges.resize(length, Edge::zeroed());
    }

    /// Adds what is between two heights of edges that are measured from `bands_up` bands higher. Returns how
    /// many that is.
    #[inline(always)]
    fn add_within<S: Simd>(&mut self, simd: S, edges: &[Edge], bands_up: i32, heights: Range<i32>) -> usize {
        let (rows, units) = ((bands_up * ROWS as i32) as f32, bands_up * BAND);
        let (points_up, heights_up) = (
            f32x8::block_splat(f32x4::load_array(simd, [0., rows, 0., rows])),
            i32x4::load_array(simd, [units, units, 0, 0]),
        );
        let least = i32x4::load_array(simd, [heights.start, heights.start, i32::MIN, i32::MIN]);
        let most = i32x4::load_array(simd, [heights.end, heights.end, i32::MAX, i32::MAX]);
        let (spare, mut kept) = (self.spare(edges.len()), 0);
        for edge in edges {
            let (words, slot) = (
                bytemuck::cast_ref::<_, [i32; 12]>(edge),
                bytemuck::cast_mut::<_, [i32; 12]>(&mut spare[kept]),
            );
            (f32x8::from_slice(simd, edge.points.as_flattened()) - points_up)
                .bitcast::<i32x8<S>>()
                .store_slice(&mut slot[..8]);
            let rest = (i32x4::from_slice(simd, &words[8..]) - heights_up).max(least).min(most);
            rest.store_slice(&mut slot[8..]);
            kept += usize::from(rest[0] != rest[1]);
        }
        self.used += kept;
        kept
    }
}

/// A run of steps, ready to be drawn band by band.
#[derive(Default)]
pub(crate) struct Bins {
    pub(super) bands: Vec<Bin>,
    pub palette: Palette,
    /// How many more edges may be added, or the like in bytes. Below zero, edges are counted but dropped.
    pub room: i64,
    /// The edges of a small shape, before they are shared between bands.
    staged: Vec<Edge>,
    /// The rows of the step in the making.
    top: f64,
    bottom: f64,
}

impl Bins {
    pub fn reset(&mut self, bands: usize, room: i64) {
        self.room = room;
        self.palette.clear();
        if self.bands.len() < bands {
            self.bands.resize_with(bands, Bin::default);
        }
        for bin in &mut self.bands[..bands] {
            bin.used = 0;
            bin.changes.clear();
            bin.entries.clear();
            (bin.first, bin.left, bin.right) = ((0, 0), i32::MAX, i32::MIN);
        }
    }

    #[inline]
    pub fn begin_step(&mut self, bounds: PixelBox) {
        (self.top, self.bottom) = (bounds.top.into(), bounds.bottom.into());
    }

    #[inline(always)]
    pub fn end_step(&mut self, step: Step) {
        let needs_area = step.action.least_alpha().is_some();
        for bin in &mut self.bands[step.bounds.bands()] {
            let is_empty = bin.left > bin.right;
            if !(is_empty && needs_area) {
                let end = (bin.used as u32, bin.changes.len() as u32);
                let columns = if is_empty { 0..0 } else { bin.left..bin.right + 2 };
                bin.entries.push(Entry {
                    step,
                    edges: bin.first.0..end.0,
                    changes: bin.first.1..end.1,
                    columns,
                });
                (bin.first, bin.left, bin.right) = (end, i32::MAX, i32::MIN);
            }
        }
        self.room -= 2 * step.bounds.bands().len() as i64;
    }

    /// Adds the boundary of a shape that lies inside `bounds`.
    #[inline(always)]
    pub fn add_shape<S: Simd>(&mut self, simd: S, bounds: Rect, parts: &impl Parts) {
        if bounds.width() > LONGEST || bounds.height() > SHORT {
            return parts.for_each(
                #[inline(always)]
                |points, heights, opens_downward| self.add_part(simd, points, heights, opens_downward),
            );
        }
        // Offering every part to each of a few bands is quicker than the branches that would sort them.
        let (left, right) = (floor(bounds.x0 - 0.01), floor(bounds.x1 + 0.01));
        let (top, bottom) =
            (units(max(bounds.y0 - 0.01, self.top)), units(min(bounds.y1 + 0.01, self.bottom)));
        if top >= bottom || self.room < 0 {
            return;
        }
        let (first_band, count) = (top / BAND, parts.count());
        if self.staged.len() < count {
            self.staged.resize(count, Edge::zeroed());
        }
        let (origin, mut slots) =
            (Point::new(left.into(), f64::from(first_band * ROWS as i32)), self.staged.iter_mut());
        parts.for_each(
            #[inline(always)]
            |points, [from, to], opens_downward| {
                let (from, to) = (units(from) - first_band * BAND, units(to) - first_band * BAND);
                if let Some(slot) = slots.next() {
                    *slot = Edge {
                        points: narrow(simd, points, origin),
                        top: from.min(to),
                        bottom: from.max(to),
                        column: left,
                        is_curve: (!is_line(points)).into(),
                        sign: if opens_downward == (from < to) { 1 } else { -1 },
                    };
                }
            },
        );
        for band in first_band..(bottom + BAND - 1) / BAND {
            let (bin, band_top) = (&mut self.bands[band as usize], band * BAND);
            let rows = (top - band_top).max(0)..(bottom - band_top).min(BAND);
            let kept = bin.add_within(simd, &self.staged[..count], band - first_band, rows);
            if kept > 0 {
                (bin.left, bin.right) = (bin.left.min(left), bin.right.max(right));
            }
            self.room -= kept as i64;
        }
    }

    #[inline(always)]
    fn add_part<S: Simd>(&mut self, simd: S, points: &Cubic, heights: [f64; 2], opens_downward: bool) {
        let [from, to] = [
            units(min(max(heights[0], self.top), self.bottom)),
            units(min(max(heights[1], self.top), self.bottom)),
        ];
        if from != to {
            let (chord, sign) = (points[3] - points[0], if opens_downward == (from < to) { 1 } else { -1 });
            if max(chord.x.abs(), chord.y.abs()) <= LONGEST {
                self.add_edge(simd, points, from.min(to)..from.max(to), sign);
            } else {
                let points = if chord.y > 0. { *points } else { reversed(points) };
                self.add_long(simd, &points, from.min(to)..from.max(to), sign);
            }
        }
    }

    /// Halves a descending part until each half is short enough.
    #[inline(never)]
    fn add_long<S: Simd>(&mut self, simd: S, points: &Cubic, heights: Range<i32>, sign: i16) {
        if heights.is_empty() {
            return;
        }
        let chord = points[3] - points[0];
        if max(chord.x.abs(), chord.y) <= LONGEST {
            return simd.vectorize(
                #[inline(always)]
                || self.add_edge(simd, points, heights, sign),
            );
        }
        let (mut head, mut tail) = halve(points);
        if is_line(points) {
            (head[2], tail[1]) = (head[3], tail[0]);
        }
        let middle = units(head[3].y).clamp(heights.start, heights.end);
        self.add_long(simd, &head, heights.start..middle, sign);
        self.add_long(simd, &tail, middle..heights.end, sign);
    }

    #[inline(always)]
    fn add_edge<S: Simd>(&mut self, simd: S, points: &Cubic, heights: Range<i32>, sign: i16) {
        // With room for a curve that is monotone only to within rounding.
        let (left, right) =
            (floor(min(points[0].x, points[3].x) - 0.01), floor(max(points[0].x, points[3].x) + 0.01));
        let (mut top, is_curve) = (heights.start, !is_line(points));
        self.room -= i64::from((heights.end - top) as u32 / BAND as u32 + 1);
        if self.room < 0 {
            return;
        }
        loop {
            let band = top as u32 / BAND as u32;
            let band_top = band as i32 * BAND;
            let bottom = heights.end.min(band_top + BAND);
            let points = narrow(simd, points, Point::new(left.into(), f64::from(band * ROWS as u32)));
            let bin = &mut self.bands[band as usize];
            bin.spare(1)[0] = Edge {
                points,
                top: top - band_top,
                bottom: bottom - band_top,
                column: left,
                is_curve: is_curve.into(),
                sign,
            };
            bin.used += 1;
            (bin.left, bin.right) = (bin.left.min(left), bin.right.max(right));
            if bottom == heights.end {
                break;
            }
            top = bottom;
        }
    }

    /// Adds a row from the span filler: how its coverage changes at some columns, counted from `left`.
    pub fn add_row(&mut self, row: i32, left: i32, changes: &[(u32, f64)]) {
        let bin = &mut self.bands[row as usize / ROWS];
        let before = bin.changes.len();
        let (mut coverage, mut rounded) = (0., 0);
        for &(offset, change) in changes {
            let column = left + offset as i32;
            coverage += change;
            let before = std::mem::replace(&mut rounded, units(coverage));
            if rounded != before {
                bin.changes.push(Change {
                    column,
                    row: (row as usize % ROWS) as u16,
                    amount: (rounded - before) as i16,
                });
                (bin.left, bin.right) = (bin.left.min(column), bin.right.max(column));
            }
        }
        self.room -= ((bin.changes.len() - before) * size_of::<Change>() / size_of::<Edge>()) as i64;
    }
}

/// Rounds to the units of a cell. Adding a large number leaves the integer in the low bits.
#[inline(always)]
fn units(pixels: f64) -> i32 {
    (pixels + 1.5 * (1u64 << 52) as f64 / f64::from(ONE)).to_bits() as i32
}

/// As `f64::floor`, which without SSE4 is a call. Either neighbour may come out for a whole number.
#[inline(always)]
fn floor(value: f64) -> i32 {
    (value - 0.5 + 1.5 * (1u64 << 52) as f64).to_bits() as i32
}
