//! Chooses the lines on which a stretch of a row is sampled.
//!
//! A smoothing that names a number of samples gets just those. An area that was too tangled to resolve gets as
//! many as are affordable, and more between the heights of its vertices, which makes level edges exact.

use crate::Smoothing;
use crate::outline::Piece;
use crate::outline::snap::LIFT;
use std::ops::RangeInclusive;

/// A tangled area gets as many lines as this many crossings pay for.
const AFFORDABLE_CROSSINGS: usize = 30_000_000;
const USUAL: RangeInclusive<usize> = 16..=512;
/// It goes below the usual number only to stay within this many.
const BEARABLE_CROSSINGS: usize = 100_000_000;
const FEWEST: usize = 4;
/// Enough for pieces that move no further than `NARROW` pixels in x, once their vertices are allowed for.
const MOST_IF_NARROW: usize = 32;
const NARROW: f64 = 2.;
/// Vertices this close in y count as one, at a cost of 0.03 of a level.
const SAME_HEIGHT: f64 = 1e-4;

/// Of meeting a piece with a line, in crossings.
#[inline]
pub(super) fn cost(piece: &Piece) -> usize {
    if piece.is_line() { 1 } else { 5 }
}

/// Whether a row gets less than the usual number of lines. `cost` is as for [`Lines::start_row`].
pub(super) fn gets_too_few(cost: usize) -> bool {
    cost > BEARABLE_CROSSINGS / USUAL.start()
}

/// What the pieces in a stretch are like.
#[derive(Default)]
pub(super) struct Content {
    /// Of meeting them all with one line.
    pub cost: usize,
    has_curves: bool,
    /// About how far they move in x in the row: all together, and the one that moves furthest.
    total_run: f64,
    longest_run: f64,
}

impl Content {
    #[inline]
    pub fn add(&mut self, piece: &Piece) {
        let chord = piece.points[3] - piece.points[0];
        let run = chord.x.abs() / if piece.is_line() { chord.y.abs().max(1.) } else { 1. };
        self.cost += cost(piece);
        self.has_curves |= !piece.is_line();
        self.total_run += run;
        self.longest_run = self.longest_run.max(run);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub y: f64,
    /// The share of the row that it stands for.
    pub weight: f64,
}

#[derive(Default)]
pub(super) struct Lines {
    /// The heights inside the row at which the stretch's pieces end.
    pub vertices: Vec<f64>,
    /// From the top down.
    pub placed: Vec<Line>,
    top: f64,
    /// `None` if the lines are fixed.
    affordable: Option<usize>,
}

impl Lines {
    /// `cost` is that of one line in every row, if all were like this one.
    pub fn start_row(&mut self, smoothing: Smoothing, row: i32, cost: usize) {
        self.top = row.into();
        self.affordable = None;
        self.placed.clear();
        match smoothing {
            Smoothing::Exact => {
                let usual = (AFFORDABLE_CROSSINGS / cost.max(1)).clamp(*USUAL.start(), *USUAL.end());
                self.affordable = Some(usual.min(BEARABLE_CROSSINGS / cost.max(1)).max(FEWEST));
            }
            Smoothing::Samples(count) => self.placed.extend(evenly(self.top, 1., count.into())),
            Smoothing::None => self.placed.push(Line { y: self.top + 0.5 - LIFT, weight: 1. }),
        }
    }

    /// Places the lines for a stretch, whose vertices have been listed.
    pub fn place(&mut self, content: &Content) {
        let Some(mut count) = self.affordable else { return };
        self.vertices.sort_unstable_by(f64::total_cmp);
        self.vertices.dedup_by(|lower, upper| *lower - *upper < SAME_HEIGHT);
        match self.vertices.len() {
            // On n lines, a straight edge that runs r across the row is off by at most r/(4n²) where it meets
            // another. All of them together are kept to a quarter of a level.
            0 if !content.has_curves => count = count.min((256. * content.total_run).sqrt() as usize + 1),
            vertices if vertices > 2 * count => self.vertices.clear(),
            _ if content.longest_run <= NARROW => count = count.min(MOST_IF_NARROW),
            _ => {}
        }
        self.placed.clear();
        let mut from = self.top;
        for &to in self.vertices.iter().chain([&(self.top + 1.)]) {
            self.placed.extend(evenly(from, to - from, ((to - from) * count as f64).ceil() as u32));
            from = to;
        }
    }
}

/// Lines through the middles of `count` equal parts of a height.
fn evenly(top: f64, height: f64, count: u32) -> impl Iterator<Item = Line> {
    let weight = height / f64::from(count);
    (0..count).map(move |line| Line { y: top + (f64::from(line) + 0.5) * weight, weight })
}
