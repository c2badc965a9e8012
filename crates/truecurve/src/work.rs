//! Counts the work on a drawing's geometry, across its threads and the drawings nested in it.
//!
//! A step is about the time that it takes to meet one line with one scanline.

use crate::{Error, RenderOptions};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// What one drawing has done so far.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    steps: AtomicU64,
    /// Whether an area has been too tangled to resolve.
    sampled: AtomicBool,
}

impl RenderOptions {
    /// These options with a new ledger, or with that of the drawing that this one is nested in.
    pub(crate) fn begin(&self) -> Self {
        let mut options = self.clone();
        options.ledger.get_or_insert_default();
        options
    }

    pub(crate) fn note_sampling(&self) {
        self.ledger.iter().for_each(|ledger| ledger.sampled.store(true, Relaxed));
    }

    pub(crate) fn has_sampled(&self) -> bool {
        self.ledger.as_ref().is_some_and(|ledger| ledger.sampled.load(Relaxed))
    }
}

/// One thread's steps that are not yet in the ledger.
#[derive(Default)]
pub(crate) struct Tab(u64);

impl Tab {
    const MOST: u64 = 1 << 16;

    /// Fails soon after the drawing has passed its limit, or has been stopped.
    #[inline]
    pub fn add(&mut self, steps: usize, options: &RenderOptions) -> Result<(), Error> {
        self.0 += steps as u64;
        if self.0 > Self::MOST { self.settle(options) } else { Ok(()) }
    }

    pub fn settle(&mut self, options: &RenderOptions) -> Result<(), Error> {
        let (steps, most) = (std::mem::take(&mut self.0), options.limits.geometry_steps);
        if options.ledger.as_ref().is_some_and(|ledger| ledger.steps.fetch_add(steps, Relaxed) + steps > most)
        {
            return Err(Error::limit("geometry_steps", most));
        }
        options.keep_going()
    }
}
