//! Bounds the search for crossings, which can otherwise take the square of an area's size.
//!
//! A budget is a [`Meter`] with a further limit, for one area. Past the drawing's limit, the drawing fails. Past
//! this one, the area is only [`Tangled`](Stop::Tangled), and is sampled.

use super::Stop;
use crate::RenderOptions;
use crate::work::Meter;

/// About 50 ms of searching, which any area may have.
const ALLOWANCE: i64 = 3_000_000;
/// Several times what a piece of a map or of text takes.
const PER_PIECE: i64 = 24;
/// What one of these steps counts as in the work of the whole drawing.
const GEOMETRY_STEPS: usize = 4;

/// Steps that the search for crossings may take: an allowance, and more for each piece it has got through.
/// A step is about one test of two pieces.
pub(crate) struct Budget<'a> {
    /// About all that it will have been given by the end.
    whole: i64,
    given: i64,
    spent: i64,
    meter: &'a mut Meter,
    options: &'a RenderOptions,
}

impl<'a> Budget<'a> {
    pub fn new(pieces: usize, meter: &'a mut Meter, options: &'a RenderOptions) -> Self {
        Self { whole: ALLOWANCE + pieces as i64 * PER_PIECE, given: ALLOWANCE, spent: 0, meter, options }
    }

    #[inline]
    pub(super) fn earn(&mut self, pieces: usize) {
        self.given += pieces as i64 * PER_PIECE;
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent += steps as i64;
        if self.spent > self.given {
            return Err(Stop::Tangled);
        }
        Ok(self.meter.add_geometry(steps * GEOMETRY_STEPS, self.options)?)
    }
}

/// Tells from an even sample of the jobs that all of them would pass the budget, long before they do.
pub(super) struct Sample {
    /// The steps of all the jobs that the sample so far stands for.
    expected: i64,
    /// What the budget had spent before the job in hand.
    spent_before: i64,
}

impl Sample {
    /// One job in this many is in the sample. A prime is in step with no regular pattern.
    pub const STRIDE: usize = 61;

    pub fn new(budget: &Budget<'_>) -> Self {
        Self { expected: 0, spent_before: budget.spent }
    }

    /// Notes one more job of the sample. Fails once twice the budget is expected.
    pub fn note(&mut self, budget: &Budget<'_>) -> Result<(), Stop> {
        let steps = budget.spent - std::mem::replace(&mut self.spent_before, budget.spent);
        // It takes over thirty costly jobs, as a few prove nothing about the others.
        self.expected += steps.min(budget.whole / 1024) * Self::STRIDE as i64;
        if self.expected > 2 * budget.whole { Err(Stop::Tangled) } else { Ok(()) }
    }
}
