//! Goes round a contour from crossing to crossing, and keeps the stretches that bound the area.
//!
//! The walk follows the side of the contour that has the lower winding number. A stretch's weight is what one more
//! winding changes there: 1 if that enters the area, -1 if it leaves it, and else 0.

use super::Boundary;
use super::crossing::leaves_on_the_left;
use super::events::Event;
use super::tally::Tally;
use crate::outline::{Contour, Piece};
use crate::spans::is_inside;
use peniko::Fill;
use std::hint::select_unpredictable;

/// Knows the winding numbers beside the walk.
pub(super) trait Counter {
    /// Moves outside everything.
    fn clear(&mut self);

    fn add(&mut self, region: usize, change: i32);

    /// The weight of a stretch of a contour in `region`.
    fn weight(&self, region: usize) -> i32;
}

impl Counter for Tally {
    #[inline(always)]
    fn clear(&mut self) {
        Tally::clear(self);
    }

    #[inline(always)]
    fn add(&mut self, region: usize, change: i32) {
        Tally::add(self, region, change);
    }

    #[inline(always)]
    fn weight(&self, region: usize) -> i32 {
        self.gain_from_one_more(region)
    }
}

/// For an area of one region, which most are.
pub(super) struct Winding {
    pub number: i32,
    pub rule: Fill,
}

impl Counter for Winding {
    #[inline(always)]
    fn clear(&mut self) {
        self.number = 0;
    }

    #[inline(always)]
    fn add(&mut self, _: usize, change: i32) {
        self.number += change;
    }

    #[inline(always)]
    fn weight(&self, _: usize) -> i32 {
        i32::from(is_inside(self.number + 1, self.rule)) - i32::from(is_inside(self.number, self.rule))
    }
}

pub(super) struct Walk<'a> {
    pub pieces: &'a [Piece],
    pub contour: &'a Contour,
    /// The piece that leaves its highest vertex.
    pub top: usize,
    /// The contour's own, in order.
    pub events: &'a [Event],
}

impl Walk<'_> {
    /// `counter` starts with what the other contours wind at the top. Returns the sum of the weighted heights, or
    /// infinity if the crossings do not bring the count back to where it began.
    #[inline]
    pub fn run(&self, counter: &mut impl Counter, boundaries: &mut Vec<Boundary>) -> f64 {
        let Contour { pieces, region } = self.contour;
        self.go_back_to_start(counter);
        let start_y = self.pieces[pieces.start].points[0].y;
        let first_kept = boundaries.len();

        // Whether a stretch ends at a crossing cannot be predicted. So it is written down at each, and counted
        // only if it does.
        boundaries.resize(first_kept + self.events.len() + 1, Boundary::default());
        let mut kept = first_kept;
        let mut first = pieces.start;
        let mut from = start_y;
        let mut weight = counter.weight(*region);
        let mut unbalanced = 0;
        for event in self.events {
            let piece = event.piece as usize;
            boundaries[kept] =
                Boundary { pieces: first..piece + 1, from, to: event.y, opens_downward: weight > 0 };
            counter.add(event.region as usize, event.change);
            unbalanced += event.change;
            let before = std::mem::replace(&mut weight, counter.weight(*region));
            let ends_here = weight != before;
            kept += usize::from(ends_here & (before != 0));
            first = select_unpredictable(ends_here, piece, first);
            from = f64::from_bits(select_unpredictable(ends_here, event.y.to_bits(), from.to_bits()));
        }
        boundaries[kept] =
            Boundary { pieces: first..pieces.end, from, to: start_y, opens_downward: weight > 0 };
        boundaries.truncate(kept + usize::from(weight != 0));

        let weighted =
            |part: &Boundary| (part.to - part.from) * f64::from(2 * i32::from(part.opens_downward) - 1);
        if unbalanced == 0 { boundaries[first_kept..].iter().map(weighted).sum() } else { f64::INFINITY }
    }

    /// Takes the counter from above the contour's top to the lower side of its first piece.
    #[inline(always)]
    fn go_back_to_start(&self, counter: &mut impl Counter) {
        // The contour itself winds 0 above its top. That is its lower side only if it runs one way round.
        let arriving = &self.pieces[self.contour.before(self.top)];
        if !leaves_on_the_left(&self.pieces[self.top], arriving) {
            counter.add(self.contour.region, -1);
        }
        for event in self.events.iter().take_while(|event| (event.piece as usize) < self.top) {
            counter.add(event.region as usize, -event.change);
        }
    }
}
