//! Bounds the search for crossings, which can otherwise take the square of an area's size.

use super::Stop;
use crate::RenderOptions;
use crate::work::Meter;

const ALLOWANCE: i64 = 3_000_000;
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
    /// More steps than any budget has.
    pub(super) const ENDLESS: usize = usize::MAX >> 10;

    pub fn new(pieces: usize, meter: &'a mut Meter, options: &'a RenderOptions) -> Self {
        Self { whole: ALLOWANCE + pieces as i64 * PER_PIECE, given: ALLOWANCE, spent: 0, meter, options }
    }

    pub(super) fn earn(&mut self, pieces: usize) {
        self.given += pieces as i64 * PER_PIECE;
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent += steps as i64;
        if self.spent > self.given {
            return Err(Stop::Tangled);
        }
        self.meter.add_geometry(steps * GEOMETRY_STEPS, self.options).map_err(Stop::Failed)
    }
}

/// Tells from an even sample of the work that all of it would pass the budget, long before it does.
pub(super) struct Forecast {
    total: i64,
    spent: i64,
}

impl Forecast {
    /// One job in this many is in the sample.
    pub const STRIDE: usize = 61;

    pub fn new(budget: &Budget<'_>) -> Self {
        Self { total: 0, spent: budget.spent }
    }

    /// Notes one more job of the sample. Fails once twice the budget is forecast.
    pub fn note(&mut self, budget: &Budget<'_>) -> Result<(), Stop> {
        let steps = budget.spent - std::mem::replace(&mut self.spent, budget.spent);
        // It takes over thirty costly jobs, as a few prove nothing about the others.
        self.total += steps.min(budget.whole / 1024) * Self::STRIDE as i64;
        if self.total > 2 * budget.whole { Err(Stop::Tangled) } else { Ok(()) }
    }
}
