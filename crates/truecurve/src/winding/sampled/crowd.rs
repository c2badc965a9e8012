//! Samples rows that have several edges for each of their pixels, as those of a scribble do.
//!
//! Sorting so many crossings is most of the cost of spans. Here each crossing adds its direction to one of 32
//! cells in its pixel, and a running sum along the line gives the winding numbers. A curve is met by its
//! chords. Cells and chords each move a crossing by up to 1/64 px, which is small beside the 1/8 to 1/32 of a
//! pixel that an edge can be off on the 4 to 16 lines that such a row gets.

use super::row::Row;
use crate::error::reserve;
use crate::outline::curve::{evaluate, legs, length, max, min, powers};
use crate::outline::{Contours, Piece};
use crate::winding::tally::Tally;
use crate::work::Meter;
use crate::{Error, RenderOptions};
use kurbo::Point;
use peniko::Fill;
use std::ops::{Range, RangeInclusive};

/// A crowd starts at a row with this many edges for each pixel, and ends at the last with half as many.
pub(super) const EDGES_PER_PIXEL: usize = 4;
const CELLS_PER_PIXEL: usize = 32;
const CHORD_ERROR: f64 = 1. / 64.;
/// A row gets as many lines as this many crossings would pay for, if all rows were like it.
const AFFORDABLE_CROSSINGS: usize = 300_000_000;
const LINES: RangeInclusive<usize> = 4..=16;
/// What the work costs, measured against one crossing.
const CELLS_PER_CROSSING: usize = 4;
const CROSSINGS_PER_STEP: usize = 2;
const CHORD_STEPS: usize = 3;
const FOREIGN_STEPS: usize = 4;

/// A piece that the line in hand may meet, with its chord at that height.
#[derive(Clone, Copy)]
struct Edge {
    top: Point,
    /// The change in x for each unit of y.
    slope: f64,
    bottom: f64,
    piece: u32,
    region: u32,
    /// How many of the piece's chords, from the top, have been begun.
    chord: u16,
    chords: u16,
    direction: i16,
}

/// Where an edge of any region but the first meets the line.
#[derive(Clone, Copy)]
struct Foreign {
    cell: usize,
    region: u32,
    direction: i16,
}

/// Buffers for sampling crowded rows.
#[derive(Default)]
pub(super) struct Crowd {
    /// The area's first column, and its width.
    left: f64,
    width: usize,
    /// The edges that no line has reached, with the highest last.
    waiting: Vec<Edge>,
    active: Vec<Edge>,
    /// The change in the first region's winding number at each cell of the line.
    cells: Vec<i32>,
    foreign: Vec<Foreign>,
    tally: Tally,
    /// For each pixel, its cells that are inside on the row's lines so far.
    inside: Vec<u32>,
}

impl Crowd {
    /// Makes ready for the crowded rows at the top of `rows`, and returns how many lines each of them gets.
    /// `height` is that of the whole area. If they are sure to pass the limit on work, that is the error.
    pub fn start(
        &mut self,
        area: &Contours,
        columns: Range<f64>,
        rows: Range<i32>,
        height: usize,
        options: &RenderOptions,
    ) -> Result<Vec<usize>, Error> {
        self.left = columns.start;
        self.width = (columns.end - columns.start) as usize;
        let mut lines = Vec::new();
        let mut crossings = 0;
        let edges: Vec<usize> = edges_in_each(area, rows.clone()).collect();
        let last = edges.iter().rposition(|&edges| 2 * edges >= self.width * EDGES_PER_PIXEL).unwrap_or(0);
        for &edges in &edges[..=last] {
            let line_cost = self.line_cost(edges);
            let count = (AFFORDABLE_CROSSINGS / line_cost / height).clamp(*LINES.start(), *LINES.end());
            crossings += count as u64 * line_cost as u64;
            lines.push(count);
        }
        options.foresee_geometry(crossings / CROSSINGS_PER_STEP as u64)?;

        self.list_edges(area, f64::from(rows.start)..f64::from(rows.start) + lines.len() as f64)?;
        self.cells.clear();
        self.cells.resize(self.width * CELLS_PER_PIXEL + 1, 0);
        self.inside.clear();
        self.inside.resize(self.width, 0);
        self.tally.reset(&area.regions);
        Ok(lines)
    }

    /// Of one line across so many edges, in crossings.
    fn line_cost(&self, edges: usize) -> usize {
        edges + self.width * CELLS_PER_PIXEL / CELLS_PER_CROSSING
    }

    fn list_edges(&mut self, area: &Contours, heights: Range<f64>) -> Result<(), Error> {
        self.active.clear();
        self.waiting.clear();
        for contour in &area.contours {
            for index in contour.pieces.clone() {
                let span = height_span(&area.pieces[index]);
                if span.start < span.end && span.start < heights.end && span.end > heights.start {
                    reserve(&mut self.waiting, 1)?;
                    self.waiting.push(Edge::new(&area.pieces[index], index, contour.region));
                }
            }
        }
        self.waiting.sort_unstable_by(|a, b| b.top.y.total_cmp(&a.top.y));
        reserve(&mut self.active, self.waiting.len())
    }

    /// Adds the coverage of the next row, whose top is at `top`, to `row`.
    pub fn sample_row(
        &mut self,
        area: &Contours,
        top: f64,
        lines: usize,
        meter: &mut Meter,
        options: &RenderOptions,
        row: &mut Row,
    ) -> Result<(), Error> {
        for line in 0..lines {
            let chords = self.meet(area, top + (line as f64 + 0.5) / lines as f64);
            self.sum_line(area.regions[0].rule);
            let steps = self.line_cost(self.active.len()) / CROSSINGS_PER_STEP
                + CHORD_STEPS * chords
                + FOREIGN_STEPS * self.foreign.len();
            meter.add_geometry(steps, options)?;
        }
        let per_cell = 1. / (lines * CELLS_PER_PIXEL) as f64;
        let mut before = 0;
        for (column, inside) in self.inside.iter_mut().map(std::mem::take).chain([0]).enumerate() {
            if inside != before {
                row.change(column as f64, (f64::from(inside) - f64::from(before)) * per_cell);
            }
            before = inside;
        }
        Ok(())
    }

    /// Notes the crossings of the line at height `y`. Returns how many chords were worked out for it.
    fn meet(&mut self, area: &Contours, y: f64) -> usize {
        while let Some(edge) = self.waiting.pop_if(|edge| edge.top.y <= y) {
            self.active.push(edge);
        }
        self.foreign.clear();
        let last_cell = self.cells.len() - 1;
        let mut chords = 0;
        let mut index = 0;
        while let Some(edge) = self.active.get_mut(index) {
            if edge.bottom <= y {
                if edge.chord < edge.chords {
                    edge.begin_next_chord(&area.pieces[edge.piece as usize]);
                    chords += 1;
                } else {
                    self.active.swap_remove(index);
                }
                continue;
            }
            let x = edge.top.x + edge.slope * (y - edge.top.y);
            // The first cell whose centre is past the crossing.
            let cell = (((x - self.left) * CELLS_PER_PIXEL as f64 + 0.5) as u32 as usize).min(last_cell);
            match edge.region {
                0 => self.cells[cell] += i32::from(edge.direction),
                region => self.foreign.push(Foreign { cell, region, direction: edge.direction }),
            }
            index += 1;
        }
        chords
    }

    /// Counts the line's cells that are inside, and leaves the cells empty.
    fn sum_line(&mut self, rule: Fill) {
        self.foreign.sort_unstable_by_key(|crossing| crossing.cell);
        self.tally.clear();
        let last_cell = self.cells.len() - 1;
        let mut winding = 0;
        let mut from = 0;
        for index in 0..self.foreign.len() {
            let Foreign { cell, region, direction } = self.foreign[index];
            winding = self.sum_cells(from..cell, winding, rule);
            self.tally.add(region as usize, direction.into());
            from = cell;
        }
        self.sum_cells(from..last_cell, winding, rule);
        self.cells[last_cell] = 0;
    }

    /// For cells in which no other region changes. Takes and returns the first region's winding number.
    fn sum_cells(&mut self, mut cells: Range<usize>, mut winding: i32, rule: Fill) -> i32 {
        let telling_bits = if rule == Fill::EvenOdd { 1 } else { !0 };
        // The tally has the point outside the first region.
        let is_inside_anyway = u32::from(self.tally.is_inside());
        let gain = self.tally.gain_from_one_more(0) as u32;
        while !cells.is_empty() {
            let pixel = cells.start / CELLS_PER_PIXEL;
            let end = cells.end.min((pixel + 1) * CELLS_PER_PIXEL);
            let mut wound = 0;
            for change in &mut self.cells[cells.start..end] {
                winding += std::mem::take(change);
                wound += u32::from(winding & telling_bits != 0);
            }
            self.inside[pixel] += is_inside_anyway * (end - cells.start) as u32 + gain * wound;
            cells.start = end;
        }
        winding
    }
}

impl Edge {
    /// It has yet to begin its first chord.
    fn new(piece: &Piece, index: usize, region: usize) -> Self {
        let [from, .., to] = piece.points;
        let top = if from.y < to.y { from } else { to };
        // n chords at even parameters are within 3/4 of the largest second difference, over n², of a cubic.
        let [a, b, c] = legs(&piece.points);
        let bend = if piece.is_line() { 0. } else { 0.75 * max(length(b - a), length(c - b)) };
        Self {
            top,
            slope: 0.,
            bottom: top.y,
            piece: index as u32,
            region: region as u32,
            chord: 0,
            chords: ((bend / CHORD_ERROR).sqrt() as u16).saturating_add(1),
            direction: if from.y < to.y { 1 } else { -1 },
        }
    }

    fn begin_next_chord(&mut self, piece: &Piece) {
        let point_after = |chords: u16| {
            let share = f64::from(chords) / f64::from(self.chords);
            let t = if self.direction > 0 { share } else { 1. - share };
            // The end must be the very point at which the next piece starts.
            if t == 1. { piece.points[3] } else { evaluate(piece.points[0], &powers(&piece.points), t).0 }
        };
        let top = point_after(self.chord);
        let bottom = point_after(self.chord + 1);
        let lowest = height_span(piece).end;
        self.chord += 1;
        self.top = top;
        self.slope = (bottom.x - top.x) / max(bottom.y - top.y, f64::MIN_POSITIVE.sqrt());
        self.bottom = min(bottom.y, lowest);
    }
}

fn height_span(piece: &Piece) -> Range<f64> {
    let [from, .., to] = piece.points;
    min(from.y, to.y)..max(from.y, to.y)
}

/// For each row, how many pieces meet its middle.
fn edges_in_each(area: &Contours, rows: Range<i32>) -> impl Iterator<Item = usize> {
    let mut changes = vec![0_isize; rows.len() + 1];
    let first_row_below = |y: f64| ((y - f64::from(rows.start) + 0.5) as usize).min(rows.len());
    for piece in &area.pieces {
        let span = height_span(piece);
        changes[first_row_below(span.start)] += 1;
        changes[first_row_below(span.end)] -= 1;
    }
    changes.pop();
    changes.into_iter().scan(0, |count, change| {
        *count += change;
        Some(*count as usize)
    })
}
