//! Counts a drawing's work against its limits, across its threads and the drawings nested in it.
//!
//! There are two kinds. A step of geometry is about the time that it takes to meet one line with one
//! scanline, and a step of painting is about a nanosecond. Large amounts go straight into the drawing's
//! [`WorkDone`]; small ones gather in a thread's [`Meter`] first. A [`Forecast`] refuses early what is far too much.

mod forecast;

pub(crate) use forecast::Forecast;

use crate::options::WorkDone;
use crate::{Error, RenderOptions};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

impl RenderOptions {
    /// These options with a new count of work, or with that of the drawing that this one is nested in.
    pub(crate) fn begin(&self) -> Self {
        let mut options = self.clone();
        options.work_done.get_or_insert_default();
        options
    }

    /// Fails if the drawing has passed its limit with these steps, or has been stopped.
    pub(crate) fn spend_geometry(&self, steps: u64) -> Result<(), Error> {
        self.spend(|done| &done.geometry, steps, "geometry_steps", self.limits.geometry_steps)
    }

    /// The same for painting. Called before the work, it refuses what is too much without beginning it.
    pub(crate) fn spend_painting(&self, steps: u64) -> Result<(), Error> {
        self.spend(|done| &done.painting, steps, "painting_steps", self.limits.painting_steps)
    }

    fn spend(
        &self,
        count: fn(&WorkDone) -> &AtomicU64,
        steps: u64,
        limit_name: &'static str,
        limit: u64,
    ) -> Result<(), Error> {
        if let Some(done) = &self.work_done {
            let add = |before: u64| before.saturating_add(steps);
            let (Ok(before) | Err(before)) =
                count(done).fetch_update(Relaxed, Relaxed, |before| Some(add(before)));
            if add(before) > limit {
                return Err(Error::limit(limit_name, limit));
            }
        }
        self.keep_going()
    }

    /// Fails if this many more steps of geometry would pass the limit. They are not counted.
    pub(crate) fn foresee_geometry(&self, steps: u64) -> Result<(), Error> {
        if self.geometry_done().saturating_add(steps) > self.limits.geometry_steps {
            // Counting them after all stops the other threads too.
            return self.spend_geometry(steps);
        }
        Ok(())
    }

    /// How many more steps of painting the limit allows.
    pub(crate) fn painting_left(&self) -> u64 {
        let done = self.work_done.as_ref().map_or(0, |done| done.painting.load(Relaxed));
        self.limits.painting_steps.saturating_sub(done)
    }

    fn geometry_done(&self) -> u64 {
        self.work_done.as_ref().map_or(0, |done| done.geometry.load(Relaxed))
    }

    pub(crate) fn note_inexact(&self) {
        self.work_done.iter().for_each(|done| done.is_inexact.store(true, Relaxed));
    }

    pub(crate) fn is_inexact(&self) -> bool {
        self.work_done.as_ref().is_some_and(|done| done.is_inexact.load(Relaxed))
    }
}

/// One thread's steps that the drawing has not yet been told of.
#[derive(Default)]
pub(crate) struct Meter {
    geometry: u64,
    painting: u64,
}

impl Meter {
    /// Each is about half a millisecond of work.
    const MOST_GEOMETRY: u64 = 1 << 16;
    const MOST_PAINTING: u64 = 1 << 19;

    /// Fails soon after the drawing has passed its limit, or has been stopped.
    #[inline]
    pub fn add_geometry(&mut self, steps: usize, options: &RenderOptions) -> Result<(), Error> {
        self.geometry += steps as u64;
        if self.geometry > Self::MOST_GEOMETRY { self.flush(options) } else { Ok(()) }
    }

    /// The same for painting.
    #[inline]
    pub fn add_painting(&mut self, steps: usize, options: &RenderOptions) -> Result<(), Error> {
        self.painting += steps as u64;
        if self.painting > Self::MOST_PAINTING { self.flush(options) } else { Ok(()) }
    }

    /// Tells the drawing of every step so far.
    pub fn flush(&mut self, options: &RenderOptions) -> Result<(), Error> {
        let Self { geometry, painting } = std::mem::take(self);
        options.spend_geometry(geometry)?;
        if painting > 0 { options.spend_painting(painting) } else { Ok(()) }
    }
}
