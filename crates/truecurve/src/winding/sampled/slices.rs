//! Follows an area's pieces down its rows, and finds the stretches of each row that need sampling.
//!
//! The area is cut into upright slices. A line that stays in one slice for whole rows is *steady*: it is
//! counted as it comes and as it goes, and costs nothing between. Any other piece in a row is *loose*.
//!
//! Take the winding number that the pieces wholly on a slice's left give at the top of the row. A piece in
//! the slice moves that by at most one, anywhere in the row. So where the number is greater than the count of
//! those pieces, the slice is covered, however they cross. Nearly all of a dense chart is like that.

use crate::Error;
use crate::error::reserve;
use crate::outline::curve::{max, min};
use crate::outline::{Contours, Piece};
use crate::spans::descent::Descent;
use peniko::Fill;
use std::ops::Range;

/// Every row passes over every slice, so an area gets one for this many pieces, and only so many to a pixel.
const PIECES_PER_SLICE: usize = 64;
const MOST_PER_PIXEL: usize = 16;
/// This many pieces fit the fastest cache.
const FETCHED: usize = 256;
/// A piece of any region but the first weighs this much, so that no slice with one counts as covered.
const FOREIGN: i64 = 1 << 32;

/// A piece to look at in some row.
#[derive(Clone, Copy)]
struct Due {
    piece: u32,
    region: u32,
    /// The slice that it has been steady in until then.
    leaves: Option<u16>,
}

#[derive(Clone, Copy)]
pub(super) struct Loose {
    pub piece: u32,
    pub region: u32,
    /// The slices that it can be in, in this row.
    pub first: u16,
    pub last: u16,
    /// Its direction, if it meets the top of the row.
    pub at_top: i32,
}

/// A line that has been steady in a slice.
#[derive(Clone, Copy)]
struct Steady {
    piece: u32,
    /// The first row in which it no longer is.
    until: i32,
}

#[derive(Clone, Copy, Default)]
struct Slice {
    /// How many steady lines run down, and up.
    steady: [i32; 2],
    /// The weight of the loose pieces whose first slice, and whose last, this is.
    starting: i64,
    ending: i64,
    /// What those that end here add to the winding number of the first region.
    at_top: i32,
}

/// Slices in a row that loose pieces tie together, and that are not known to be covered.
#[derive(Clone)]
pub(super) struct Stretch {
    pub slices: Range<usize>,
    /// Of the first region at the top of the row, from the pieces wholly on the left of its first slice, and
    /// on the left of the slice after its last.
    pub winding_before: i32,
    pub winding_after: i32,
}

#[derive(Default)]
pub(super) struct Slices {
    pub loose: Vec<Loose>,
    pub stretches: Vec<Stretch>,
    /// How many steady lines the stretches hold.
    pub steady_count: usize,
    /// The area's first column, and its width.
    pub left: f64,
    pub width: f64,
    per_pixel: f64,
    rows: Range<i32>,
    /// For each row. Those that have been passed are empty.
    due: Vec<Vec<Due>>,
    fetched: Vec<Piece>,
    slices: Vec<Slice>,
    /// For each slice.
    steady: Vec<Vec<Steady>>,
    /// For each slice, how many before it are in stretches.
    sampled_before: Vec<u32>,
}

impl Slices {
    pub fn start(&mut self, area: &Contours, rows: Range<i32>) -> Result<(), Error> {
        self.due.resize_with(self.due.len().max(rows.len() + 1), Vec::new);
        self.due[..=rows.len()].iter_mut().for_each(Vec::clear);
        let mut left = f64::INFINITY;
        let mut right = f64::NEG_INFINITY;
        for contour in &area.contours {
            for piece in contour.pieces.clone() {
                let [from, .., to] = area.pieces[piece].points;
                (left, right) = (min(left, from.x), max(right, from.x));
                if max(from.y, to.y) > rows.start.into() && min(from.y, to.y) < rows.end.into() {
                    let due =
                        &mut self.due[((min(from.y, to.y) as i32).max(rows.start) - rows.start) as usize];
                    reserve(due, 1)?;
                    due.push(Due { piece: piece as u32, region: contour.region as u32, leaves: None });
                }
            }
        }
        self.rows = rows;
        self.left = left.floor();
        self.width = max(right.ceil() - self.left, 1.);
        let most = (self.width as usize * MOST_PER_PIXEL).min(u16::MAX.into());
        let count = (area.pieces.len() / PIECES_PER_SLICE).clamp(1, most);
        self.per_pixel = count as f64 / self.width;
        self.slices.clear();
        self.slices.resize(count, Slice::default());
        self.steady.resize_with(self.steady.len().max(count), Vec::new);
        self.steady[..count].iter_mut().for_each(Vec::clear);
        Ok(())
    }

    #[inline]
    pub fn holding(&self, x: f64) -> usize {
        (((x - self.left) * self.per_pixel) as u32 as usize).min(self.slices.len() - 1)
    }

    /// Where a slice starts, from the area's first column.
    pub fn side(&self, slice: usize) -> f64 {
        min(slice as f64 / self.per_pixel, self.width)
    }

    /// The lines that are steady in a slice in this row.
    pub fn steady_in(&mut self, slice: usize, row: i32) -> impl Iterator<Item = usize> {
        self.steady[slice].retain(|line| line.until > row);
        self.steady[slice].iter().map(|line| line.piece as usize)
    }

    /// Loose and steady together.
    pub fn pieces_in_row(&self) -> usize {
        self.loose.len() + self.slices.iter().flat_map(|slice| slice.steady).sum::<i32>() as usize
    }

    /// Whether a loose piece reaches into any stretch.
    pub fn needs(&self, loose: &Loose) -> bool {
        self.sampled_before[usize::from(loose.first)] < self.sampled_before[usize::from(loose.last) + 1]
    }

    /// Moves on to the next row, and returns the steps that it took.
    pub fn enter(&mut self, area: &Contours, row: i32) -> Result<usize, Error> {
        let due = std::mem::take(&mut self.due[(row - self.rows.start) as usize]);
        self.loose.clear();
        reserve(&mut self.loose, due.len())?;
        for due in due.chunks(FETCHED) {
            // The pieces are all over memory. Copied in a loop with no branch, they arrive together.
            let mut shapes = std::mem::take(&mut self.fetched);
            shapes.clear();
            shapes.extend(due.iter().map(|due| area.pieces[due.piece as usize]));
            due.iter().zip(&shapes).for_each(|(&due, shape)| self.look_at(due, shape, row));
            self.fetched = shapes;
        }
        self.find_stretches(area.regions[0].rule);
        Ok(4 * due.len() + self.slices.len() / 2 + 8)
    }

    /// Counts a piece as steady or as loose in this row, and notes when it is next due.
    #[inline]
    fn look_at(&mut self, due: Due, shape: &Piece, row: i32) {
        let [from, .., to] = shape.points;
        let top = f64::from(row);
        let lowest = max(from.y, to.y);
        if let Some(slice) = due.leaves {
            self.slices[usize::from(slice)].steady[usize::from(to.y < from.y)] -= 1;
            if lowest <= top {
                return;
            }
        }
        let [first, last] = self.reach(shape, top);
        let spans_row = min(from.y, to.y) <= top && lowest >= top + 1.;
        if spans_row && first == last && due.region == 0 && shape.is_line() {
            let until = self.add_steady(due.piece, shape, first, row);
            self.make_due(until, Due { leaves: Some(first as u16), ..due });
        } else {
            let at_top = i32::from(from.y <= top) - i32::from(to.y <= top);
            self.add_loose(Loose {
                piece: due.piece,
                region: due.region,
                first: first as u16,
                last: last as u16,
                at_top,
            });
            if lowest > top + 1. {
                self.make_due(row + 1, Due { leaves: None, ..due });
            }
        }
    }

    #[inline]
    fn make_due(&mut self, row: i32, due: Due) {
        self.due[(row - self.rows.start) as usize].push(due);
    }

    /// Returns the first row in which the line is no longer steady.
    #[inline]
    fn add_steady(&mut self, piece: u32, line: &Piece, slice: usize, row: i32) -> i32 {
        let until = self.steady_until(line, slice).clamp(row + 1, self.rows.end);
        let counts = &mut self.slices[slice].steady;
        counts[usize::from(line.points[3].y < line.points[0].y)] += 1;
        // Nothing else prunes the list of a slice that stays covered.
        let lines = &mut self.steady[slice];
        if lines.len() > 2 * (counts[0] + counts[1]) as usize + 64 {
            lines.retain(|line| line.until > row);
        }
        lines.push(Steady { piece, until });
        until
    }

    #[inline]
    fn add_loose(&mut self, loose: Loose) {
        let weight = if loose.region == 0 { 1 } else { FOREIGN };
        self.slices[usize::from(loose.first)].starting += weight;
        let last = &mut self.slices[usize::from(loose.last)];
        last.ending += weight;
        last.at_top += if loose.region == 0 { loose.at_top } else { 0 };
        self.loose.push(loose);
    }

    /// The first and the last slice that a piece can be in, in the row at `top`.
    #[inline]
    fn reach(&self, piece: &Piece, top: f64) -> [usize; 2] {
        let [from, .., to] = piece.points;
        let mut ends = [self.holding(from.x), self.holding(to.x)];
        let is_worth_solving = ends[0].abs_diff(ends[1]) > if piece.is_line() { 0 } else { 4 };
        for (end, y) in ends.iter_mut().zip([from.y, to.y]) {
            if is_worth_solving
                && !(top..=top + 1.).contains(&y)
                && let Some(descent) = Descent::new(&piece.points, piece.is_line())
            {
                let y = y.clamp(top, top + 1.);
                *end = self.holding(descent.x_at(y, &mut descent.guess(y)));
            }
        }
        [ends[0].min(ends[1]), ends[0].max(ends[1])]
    }

    /// The row in which a line ends, or leaves its slice.
    #[inline]
    fn steady_until(&self, line: &Piece, slice: usize) -> i32 {
        let [from, .., to] = line.points;
        let (top, bottom) = if from.y < to.y { (from, to) } else { (to, from) };
        let last = self.holding(bottom.x);
        if last == slice {
            return bottom.y as i32;
        }
        let side = self.left + self.side(slice + usize::from(last > slice));
        min(top.y + (side - top.x) / (bottom.x - top.x) * (bottom.y - top.y), bottom.y) as i32
    }

    fn find_stretches(&mut self, rule: Fill) {
        self.stretches.clear();
        self.sampled_before.resize(self.slices.len() + 1, 0);
        let mut winding = 0;
        // The weight of the loose pieces that come into a slice from the one before.
        let mut passing = 0;
        let mut sampled = 0;
        self.steady_count = 0;
        for (index, (slice, before)) in self.slices.iter_mut().zip(&mut self.sampled_before[1..]).enumerate()
        {
            let [down, up] = slice.steady;
            let loose = passing + slice.starting;
            let is_covered = rule == Fill::NonZero && i64::from((winding - up).max(-winding - down)) > loose;
            let after = winding + down - up + slice.at_top;
            if !is_covered && loose + i64::from(down + up) > 0 {
                match self.stretches.last_mut() {
                    Some(last) if last.slices.end == index && passing > 0 => {
                        last.slices.end = index + 1;
                        last.winding_after = after;
                    }
                    _ => self.stretches.push(Stretch {
                        slices: index..index + 1,
                        winding_before: winding,
                        winding_after: after,
                    }),
                }
                self.steady_count += (down + up) as usize;
                sampled += 1;
            }
            winding = after;
            passing = loose - slice.ending;
            *before = sampled;
            *slice = Slice { steady: slice.steady, ..Slice::default() };
        }
    }
}
