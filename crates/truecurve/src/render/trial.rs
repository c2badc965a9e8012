//! Refuses a slab whose painting would pass the limit, before any of it is painted.
//!
//! What has to be painted is known only once hidden shapes are dropped. So a slab that might be too much has its
//! bands covered first, which is many times quicker than painting them, and the work that this finds is added up.

use super::workers::share;
use crate::Error;
use crate::band::{Painter, Slab};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(super) fn refuse_if_hopeless(
    slab: &Slab<'_>,
    width: usize,
    bands: usize,
    painters: &mut [Painter],
) -> Result<(), Error> {
    let left = slab.options.painting_left();
    if slab.most_steps(width, bands) <= left {
        return Ok(());
    }
    let found = AtomicU64::new(0);
    share(painters, 0..bands, |painter, band| {
        let steps = painter.count_band(slab, band, width)?;
        let total = found.fetch_add(steps, Relaxed) + steps;
        if total > left { slab.options.spend_painting(total) } else { Ok(()) }
    })
}
