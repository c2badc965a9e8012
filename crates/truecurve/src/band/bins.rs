//! Sorts the boundaries of areas into the bands that they pass through.

use super::PixelBox;
use crate::blend::Merge;
use crate::coverage::{Edge, LONGEST, ONE};
use crate::outline::curve::{Cubic, halve, max, min, powers, reversed};
use crate::paint::{Palette, Shade};
use crate::simd::ROWS;
use kurbo::Vec2;
use std::ops::Range;

/// The height of a band, in the units that heights are rounded to.
const BAND: i32 = ROWS as i32 * ONE;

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
    pub step: u32,
    pub edges: Range<u32>,
    pub changes: Range<u32>,
    /// The columns that those can touch, and one more on the right.
    pub columns: Range<i32>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Bin {
    pub edges: Vec<Edge>,
    pub changes: Vec<Change>,
    pub entries: Vec<Entry>,
    /// The entry in the making: where its edges and changes start, and its columns if it has any.
    first: (u32, u32),
    left: i32,
    right: i32,
}

/// A run of steps, ready to be drawn band by band.
#[derive(Default)]
pub(crate) struct Bins {
    pub(super) steps: Vec<Step>,
    pub(super) bands: Vec<Bin>,
    pub palette: Palette,
    /// The rows of the step in the making.
    top: f64,
    bottom: f64,
}

impl Bins {
    pub fn reset(&mut self, bands: usize) {
        self.steps.clear();
        self.palette.clear();
        if self.bands.len() < bands {
            self.bands.resize_with(bands, Bin::default);
        }
        for bin in &mut self.bands[..bands] {
            bin.edges.clear();
            bin.changes.clear();
            bin.entries.clear();
            (bin.first, bin.left, bin.right) = ((0, 0), i32::MAX, i32::MIN);
        }
    }

    #[inline]
    pub fn begin_step(&mut self, bounds: PixelBox) {
        (self.top, self.bottom) = (bounds.top.into(), bounds.bottom.into());
    }

    #[inline]
    pub fn end_step(&mut self, step: Step) {
        let (index, needs_area) =
            (self.steps.len() as u32, matches!(step.action, Action::Fill(_) | Action::Shade(_)));
        for bin in &mut self.bands[step.bounds.bands()] {
            let is_empty = bin.left > bin.right;
            if !(is_empty && needs_area) {
                let end = (bin.edges.len() as u32, bin.changes.len() as u32);
                let columns = if is_empty { 0..0 } else { bin.left..bin.right + 2 };
                bin.entries.push(Entry {
                    step: index,
                    edges: bin.first.0..end.0,
                    changes: bin.first.1..end.1,
                    columns,
                });
                (bin.first, bin.left, bin.right) = (end, i32::MAX, i32::MIN);
            }
        }
        self.steps.push(step);
    }

    /// Adds the part of a monotone piece between two heights. `opens` says that the area is on its right.
    #[inline(always)]
    pub fn add_boundary(&mut self, points: &Cubic, is_line: bool, [top, bottom]: [f64; 2], opens: bool) {
        let (top, bottom) = (units(max(top, self.top)), units(min(bottom, self.bottom)));
        if top < bottom {
            let points =
                std::hint::select_unpredictable(points[0].y < points[3].y, *points, reversed(points));
            let (chord, sign) = (points[3] - points[0], if opens { 1 } else { -1 });
            if max(chord.x.abs(), chord.y) <= LONGEST {
                self.add_edge(&points, is_line, top..bottom, sign);
            } else {
                self.add_long(&points, is_line, top..bottom, sign);
            }
        }
    }

    fn add_long(&mut self, points: &Cubic, is_line: bool, heights: Range<i32>, sign: i8) {
        if heights.is_empty() {
            return;
        }
        let chord = points[3] - points[0];
        if max(chord.x.abs(), chord.y) <= LONGEST {
            return self.add_edge(points, is_line, heights, sign);
        }
        let (mut head, mut tail) = halve(points);
        if is_line {
            let middle = points[0].midpoint(points[3]);
            (head[3], tail[0]) = (middle, middle);
        }
        let middle = units(head[3].y).clamp(heights.start, heights.end);
        self.add_long(&head, is_line, heights.start..middle, sign);
        self.add_long(&tail, is_line, middle..heights.end, sign);
    }

    #[inline(always)]
    fn add_edge(&mut self, points: &Cubic, is_line: bool, heights: Range<i32>, sign: i8) {
        let (from, to) = (points[0], points[3]);
        let straight = [to - from, Vec2::ZERO, Vec2::ZERO];
        let [a, b, c] = std::hint::select_unpredictable(is_line, straight, powers(points));
        // With room for a curve that is monotone only to within rounding.
        let (left, right) = (floor(min(from.x, to.x) - 0.01), floor(max(from.x, to.x) + 0.01));
        let mut edge = Edge {
            x: [(from.x - f64::from(left)) as f32, a.x as f32, b.x as f32, c.x as f32],
            y: [0., a.y as f32, b.y as f32, c.y as f32],
            top: 0.,
            bottom: 0.,
            column: left,
            sign,
            is_curve: !is_line,
        };
        let mut top = heights.start;
        loop {
            let band = top as u32 / BAND as u32;
            let band_top = band as i32 * BAND;
            let bottom = heights.end.min(band_top + BAND);
            edge.y[0] = (from.y - f64::from(band * ROWS as u32)) as f32;
            (edge.top, edge.bottom) =
                ((top - band_top) as f32 / ONE as f32, (bottom - band_top) as f32 / ONE as f32);
            let bin = &mut self.bands[band as usize];
            bin.edges.push(edge);
            (bin.left, bin.right) = (bin.left.min(left), bin.right.max(right));
            if bottom == heights.end {
                break;
            }
            top = bottom;
        }
    }

    /// Adds a row from the span filler: how its coverage changes at each column from `left` on.
    pub fn add_row(&mut self, row: i32, left: i32, changes: &[f64]) {
        let bin = &mut self.bands[row as usize / ROWS];
        let (mut coverage, mut rounded) = (0., 0);
        for (column, change) in (left..).zip(changes).filter(|(_, change)| **change != 0.) {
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
