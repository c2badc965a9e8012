//! Sorts the boundaries of areas into the bands that they pass through.

mod bin;
mod entry;

pub(super) use bin::Bin;
pub(crate) use entry::{Action, Step};
pub(super) use entry::{Border, Entry};

use super::pixel_box::PixelBox;
use super::upright::Slice;
use crate::coverage::{Edge, LONGEST, ONE};
use crate::outline::curve::{Cubic, halve, is_line, max, min, narrow, reversed};
use crate::paint::Palette;
use crate::simd::{F64_ROUNDER, ROWS};
use bytemuck::Zeroable;
use entry::Change;
use fearless_simd::Simd;
use kurbo::{Point, Rect};
use std::ops::Range;

/// The height of a band, in the units that heights are rounded to.
const BAND: i32 = ROWS as i32 * ONE;

/// A shape no taller than this lies in at most three bands.
const SHORT: f64 = 32.;

/// What an entry counts as, in edges.
const ENTRY_ROOM: i64 = 2;
/// A piece may overhang its ends by this many pixels, as it is monotone only to within rounding.
const OVERHANG: f64 = 0.01;

/// The monotone pieces that bound a shape.
pub(crate) trait Parts {
    /// Hands `visit` each piece, the heights that it counts from and to, and whether the shape is on its right
    /// if it runs down.
    fn for_each(&self, visit: impl FnMut(&Cubic, [f64; 2], bool));

    fn count(&self) -> usize;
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
    #[inline(always)]
    pub(super) fn entry(&self, band: usize, index: u32) -> &Entry {
        &self.bands[band].entries[index as usize]
    }

    pub fn reset(&mut self, bands: usize, room: i64) {
        self.room = room;
        self.palette.clear();
        if self.bands.len() < bands {
            self.bands.resize_with(bands, Bin::default);
        }
        self.bands[..bands].iter_mut().for_each(Bin::clear);
    }

    #[inline]
    pub fn begin_step(&mut self, bounds: PixelBox) {
        self.top = bounds.top.into();
        self.bottom = bounds.bottom.into();
    }

    /// Ends the step whose boundary has been added. If it `is_relative`, that was cut to the clips around it.
    #[inline(always)]
    pub fn end_step(&mut self, step: Step, is_relative: bool) {
        for bin in &mut self.bands[step.bounds.bands()] {
            bin.close_entry(step, is_relative);
        }
        self.room -= ENTRY_ROOM * step.bounds.bands().len() as i64;
    }

    /// Adds a whole step, whose area is a rectangle.
    #[inline]
    pub fn add_box(&mut self, step: Step, rect: Rect) {
        let view = step.bounds.rect();
        let [left, right] = [rect.x0, rect.x1].map(|x| wide_units(min(max(x, view.x0), view.x1)));
        let [top, bottom] = [rect.y0, rect.y1].map(|y| units(min(max(y, view.y0), view.y1)));
        let one = i64::from(ONE);
        let first_column = left / one;
        let last_column = (right - 1) / one;
        let pixels = |units: i32| units as f32 * (1. / ONE as f32);
        for (band, bin) in step.bounds.bands().zip(&mut self.bands[step.bounds.bands()]) {
            let band_top = band as i32 * BAND;
            let sides = Slice {
                left: pixels((left - first_column * one) as i32),
                right: pixels((right - last_column * one) as i32),
                top: pixels((top - band_top).max(0)),
                bottom: pixels((bottom - band_top).min(BAND)),
            };
            if left < right && sides.top < sides.bottom {
                let columns = first_column as i32..last_column as i32 + 1;
                bin.entries.push(Entry { step, border: Border::Box(sides), columns });
            } else {
                bin.close_entry(step, false);
            }
        }
        self.room -= ENTRY_ROOM * step.bounds.bands().len() as i64;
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
        let left = floor(bounds.x0 - OVERHANG);
        let right = floor(bounds.x1 + OVERHANG);
        let top = units(max(bounds.y0 - OVERHANG, self.top));
        let bottom = units(min(bounds.y1 + OVERHANG, self.bottom));
        if top >= bottom || self.room < 0 {
            return;
        }
        let first_band = top / BAND;
        let count = parts.count();
        if self.staged.len() < count {
            self.staged.resize(count, Edge::zeroed());
        }
        let origin = Point::new(left.into(), f64::from(first_band * ROWS as i32));
        let mut slots = self.staged.iter_mut();
        parts.for_each(
            #[inline(always)]
            |points, [from, to], opens_downward| {
                let from = units(from) - first_band * BAND;
                let to = units(to) - first_band * BAND;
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
            let bin = &mut self.bands[band as usize];
            let band_top = band * BAND;
            let rows = (top - band_top).max(0)..(bottom - band_top).min(BAND);
            let kept = bin.add_within(simd, &self.staged[..count], band - first_band, rows);
            if kept > 0 {
                bin.widen(left, right);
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
            let chord = points[3] - points[0];
            let sign = if opens_downward == (from < to) { 1 } else { -1 };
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
        let left = floor(min(points[0].x, points[3].x) - OVERHANG);
        let right = floor(max(points[0].x, points[3].x) + OVERHANG);
        let is_curve = !is_line(points);
        let mut top = heights.start;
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
            bin.push(Edge {
                points,
                top: top - band_top,
                bottom: bottom - band_top,
                column: left,
                is_curve: is_curve.into(),
                sign,
            });
            bin.widen(left, right);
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
        let mut coverage = 0.;
        let mut rounded = 0;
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
                bin.widen(column, column);
            }
        }
        self.room -= ((bin.changes.len() - before) * size_of::<Change>() / size_of::<Edge>()) as i64;
    }
}

/// Rounds to the units of a cell.
#[inline(always)]
fn units(pixels: f64) -> i32 {
    wide_units(pixels) as i32
}

/// The same, for an x, which can be too great for an `i32`.
#[inline(always)]
fn wide_units(pixels: f64) -> i64 {
    const ROUNDER: f64 = F64_ROUNDER / ONE as f64;
    (pixels + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

/// As `f64::floor`, which without SSE4 is a call. Either neighbour may come out for a whole number.
#[inline(always)]
fn floor(value: f64) -> i32 {
    (value - 0.5 + F64_ROUNDER).to_bits() as i32
}
