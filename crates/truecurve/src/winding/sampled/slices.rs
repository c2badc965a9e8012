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

const PIECES_PER_SLICE: usize = 64;
const MOST_PER_PIXEL: usize = 16;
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
pub(super) struct Stretch {
    pub slices: Range<usize>,
    /// Of the first region at the top of the row, from the pieces wholly on the left of its first slice, and
    /// on the left of the slice after its last.
    pub windings: [i32; 2],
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
    /// For each slice, lines that have been steady in it, each with the row in which it no longer is.
    steady: Vec<Vec<(u32, i32)>>,
    /// For each slice, how many before it are in stretches.
    sampled_before: Vec<u32>,
}

impl Slices {
    pub fn start(&mut self, area: &Contours, rows: Range<i32>) -> Result<(), Error> {
        self.due.resize_with(self.due.len().max(rows.len() + 1), Vec::new);
        self.due[..=rows.len()].iter_mut().for_each(Vec::clear);
        let (mut left, mut right) = (f64::INFINITY, f64::NEG_INFINITY);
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
        (self.rows, self.left, self.width) = (rows, left.floor(), max(right.ceil() - left.floor(), 1.));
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
        self.steady[slice].retain(|&(_, until)| until > row);
        self.steady[slice].iter().map(|&(piece, _)| piece as usize)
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

    #[inline]
    fn look_at(&mut self, Due { piece, region, leaves }: Due, shape: &Piece, row: i32) {
        let ([from, .., to], top) = (shape.points, f64::from(row));
        let (rises, highest, lowest) = (to.y < from.y, min(from.y, to.y), max(from.y, to.y));
        if let Some(slice) = leaves {
            self.slices[usize::from(slice)].steady[usize::from(rises)] -= 1;
            if lowest <= top {
                return;
            }
        }
        let (first, last) = self.reach(shape, top);
        let spans_row = highest <= top && lowest >= top + 1.;
        let (next_row, leaves) = if spans_row && first == last && region == 0 && shape.is_line() {
            let until = self.steady_until(shape, first).clamp(row + 1, self.rows.end);
            let (counts, lines) = (&mut self.slices[first].steady, &mut self.steady[first]);
            counts[usize::from(rises)] += 1;
            // Nothing else prunes the list of a slice that stays covered.
            if lines.len() > 2 * (counts[0] + counts[1]) as usize + 64 {
                lines.retain(|&(_, until)| until > row);
            }
            lines.push((piece, until));
            (until, Some(first as u16))
        } else {
            let at_top = i32::from(from.y <= top) - i32::from(to.y <= top);
            let weight = if region == 0 { 1 } else { FOREIGN };
            self.slices[first].starting += weight;
            self.slices[last].ending += weight;
            self.slices[last].at_top += if region == 0 { at_top } else { 0 };
            self.loose.push(Loose { piece, region, first: first as u16, last: last as u16, at_top });
            if lowest <= top + 1. {
                return;
            }
            (row + 1, None)
        };
        self.due[(next_row - self.rows.start) as usize].push(Due { piece, region, leaves });
    }

    /// The first and the last slice that a piece can be in, in the row at `top`.
    #[inline]
    fn reach(&self, piece: &Piece, top: f64) -> (usize, usize) {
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
        (ends[0].min(ends[1]), ends[0].max(ends[1]))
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
        let (mut winding, mut passing, mut sampled) = (0, 0, 0);
        self.steady_count = 0;
        for (index, (slice, before)) in self.slices.iter_mut().zip(&mut self.sampled_before[1..]).enumerate()
        {
            let ([down, up], loose) = (slice.steady, passing + slice.starting);
            let is_covered = rule == Fill::NonZero && i64::from((winding - up).max(-winding - down)) > loose;
            let after = winding + down - up + slice.at_top;
            if !is_covered && loose + i64::from(down + up) > 0 {
                match self.stretches.last_mut() {
                    Some(last) if last.slices.end == index && passing > 0 => {
                        (last.slices.end, last.windings[1]) = (index + 1, after);
                    }
                    _ => {
                        self.stretches.push(Stretch { slices: index..index + 1, windings: [winding, after] })
                    }
                }
                self.steady_count += (down + up) as usize;
                sampled += 1;
            }
            (winding, passing, *before) = (after, loose - slice.ending, sampled);
            *slice = Slice { steady: slice.steady, ..Slice::default() };
        }
    }
}
