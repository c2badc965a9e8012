//! Bounds the search for crossings, which can otherwise take the square of an area's size.

use super::Stop;
use crate::RenderOptions;

const ALLOWANCE: i64 = 3_000_000;
const PER_PIECE: i64 = 24;

/// Steps that the search for crossings may take: an allowance, and more for each piece it has got through.
/// A step is about one test of two pieces.
pub(crate) struct Budget<'a> {
    /// About all that it will have been given by the end.
    whole: i64,
    given: i64,
    spent: i64,
    next_check: i64,
    options: &'a RenderOptions,
}

impl<'a> Budget<'a> {
    const STEPS_PER_CHECK: i64 = 1 << 16;

    pub fn new(pieces: usize, options: &'a RenderOptions) -> Self {
        let whole = ALLOWANCE + pieces as i64 * PER_PIECE;
        Self { whole, given: ALLOWANCE, spent: 0, next_check: Self::STEPS_PER_CHECK, options }
    }

    pub(super) fn earn(&mut self, pieces: usize) {
        self.given += pieces as i64 * PER_PIECE;
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent += steps as i64;
        if self.spent > self.next_check {
            self.next_check = self.spent + Self::STEPS_PER_CHECK;
            self.options.keep_going().map_err(Stop::Failed)?;
        }
        if self.spent > self.given { Err(Stop::Tangled) } else { Ok(()) }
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
