//! Cuts a picture into slabs of rows, and makes each ready for its bands to be drawn.
//!
//! Most pictures are one slab. More are used where the edges of a poster or a crowd, or the images that deferred
//! content makes, would otherwise all be in memory at once. That is foreseen where it can be. Where it cannot, a
//! slab that turns out too large is given up, and a shorter one is tried.

use super::binning::Binning;
use super::picture::Picture;
use super::plan::Plan;
use super::recorder::Recorder;
use super::trial::refuse_if_hopeless;
use super::workers::{SEGMENTS_PER_THREAD, first, threads_for};
use super::{Renderer, crowd};
use crate::Error;
use crate::band::{Painter, PixelBox, Slab};
use crate::blend::Surface;
use crate::paint::{ShrunkImages, premultiply};
use crate::simd::{self, ROWS};
use crate::work::Meter;
use kurbo::{Affine, Vec2};
use std::ops::Range;

/// Heights in a slab must fit an `i32` in the units of a cell.
const TALLEST: usize = 1 << 15;
/// The pixels in a streamed slab, and in one with deferred content.
const STREAMED_PIXELS: usize = 1 << 27;
const DEFERRED_PIXELS: usize = 1 << 23;
/// A blur draws a margin round each slab, which would be most of a shorter one.
const LEAST_DEFERRED_ROWS: usize = 256;
/// A slab is halved if its deferred content, or its edges, hold more bytes than this.
const COMFORTABLE_DEFERRED_BYTES: u64 = 1 << 28;
const COMFORTABLE_EDGE_BYTES: u64 = 1 << 29;
/// Waking a thread costs about as much as this many pixels.
const PIXELS_PER_THREAD: u64 = 1 << 16;

/// Draws a slab, given its rows in the picture and a painter for each thread worth using.
type Draw<'a> = dyn FnMut(&Slab<'_>, Range<usize>, &mut [Painter]) -> Result<(), Error> + 'a;

/// How an attempt at a slab ended.
enum Attempt {
    Drawn,
    /// Nothing was drawn. Slabs should have no more than about this many rows.
    TooTall {
        most_rows: usize,
    },
}

impl Renderer {
    pub(super) fn for_each_slab(&mut self, picture: &Picture<'_>, draw: &mut Draw<'_>) -> Result<(), Error> {
        self.geometry.iter_mut().for_each(|worker| worker.meter = Meter::default());
        let height = picture.height as usize;
        let mut shrunk = ShrunkImages::new(simd::pick(picture.options.simd));
        let mut slab_rows = picture.foreseen_slab_rows();
        let mut top = 0;
        while top < height {
            shrunk.prune();
            let rows = top..height.min(top + slab_rows);
            match self.attempt(picture, rows.clone(), &shrunk, draw)? {
                Attempt::Drawn => top = rows.end,
                Attempt::TooTall { most_rows } => slab_rows = picture.slab_rows_within(most_rows),
            }
        }
        self.is_inexact = picture.options.is_inexact();
        Ok(())
    }

    fn attempt(
        &mut self,
        picture: &Picture<'_>,
        rows: Range<usize>,
        shrunk: &ShrunkImages,
        draw: &mut Draw<'_>,
    ) -> Result<Attempt, Error> {
        let options = &picture.options;
        let corner = Vec2::new(options.origin.0.into(), f64::from(options.origin.1) + rows.start as f64);
        // Whole bands, so that the last one has fully covered columns too.
        let bottom = rows.len().next_multiple_of(ROWS) as i32;
        let visible = PixelBox { left: 0, top: 0, right: picture.width as i32, bottom };
        let plan_with = |recorded| {
            Plan::new(
                picture.scene,
                options.transform,
                Affine::translate(-corner),
                visible,
                recorded,
                options,
            )
        };
        let can_halve = rows.len() > picture.rows_together;
        let most_bytes =
            |comfortable| options.limits.layer_bytes.min(if can_halve { comfortable } else { u64::MAX });

        let first_plan = plan_with(&[])?;
        if !first_plan.requests.is_empty() && picture.is_streamed && rows.len() > picture.deferred_slab_rows()
        {
            return Ok(Attempt::TooTall { most_rows: picture.deferred_slab_rows() });
        }
        let recorder = Recorder::new(corner, most_bytes(COMFORTABLE_DEFERRED_BYTES), options);
        let recorded = match recorder.record(&first_plan.requests, 0) {
            // If every level of nested content tried again, the tries would multiply.
            Err(error)
                if can_halve && is_out_of_room(&error) && (!options.is_nested || recorder.is_full()) =>
            {
                return Ok(self.halve(rows));
            }
            recorded => recorded?,
        };
        let mut plan = if recorded.is_empty() { first_plan } else { plan_with(&recorded)? };
        plan.drop_hidden();

        let binning = Binning {
            picture,
            plan: &plan,
            bands: rows.len().div_ceil(ROWS),
            most_bytes: most_bytes(COMFORTABLE_EDGE_BYTES),
            shrunk,
        };
        let runs = match check_depth(&plan, picture)
            .and_then(|()| binning.run(&mut self.geometry, &mut self.bins))
        {
            Err(error) if can_halve && is_out_of_room(&error) => return Ok(self.halve(rows)),
            runs => runs?,
        };
        self.paint(picture, &plan, runs, rows, draw)?;
        Ok(Attempt::Drawn)
    }

    fn halve(&mut self, rows: Range<usize>) -> Attempt {
        // The shorter slab will crowd other bands, so their memory would add up.
        self.bins.clear();
        Attempt::TooTall { most_rows: rows.len() / 2 }
    }

    /// Has the first `runs` of the bins drawn.
    fn paint(
        &mut self,
        picture: &Picture<'_>,
        plan: &Plan<'_>,
        runs: usize,
        rows: Range<usize>,
        draw: &mut Draw<'_>,
    ) -> Result<(), Error> {
        let options = &picture.options;
        let background =
            options.background.map(|color| color.components.map(|channel| channel.clamp(0., 1.)));
        let slab = Slab {
            bins: &self.bins[..runs],
            level: simd::pick(options.simd),
            background: background.map_or([0.; 4], premultiply),
            keep: picture.keep,
            // A blend mode can magnify what little gets through.
            sums_translucency: !picture.is_deep() && !plan.has_blends,
            options,
        };
        let pixels = u64::from(picture.width) * rows.len() as u64;
        let threads = threads_for(pixels / PIXELS_PER_THREAD + plan.weight / SEGMENTS_PER_THREAD, options);
        let painters = first(&mut self.painters, threads);
        let drawn = refuse_if_hopeless(&slab, picture.width as usize, rows.len().div_ceil(ROWS), painters)
            .and_then(|()| draw(&slab, rows, painters));
        // An error can leave cells half summed.
        if drawn.is_err() {
            self.painters.clear();
        }
        // Paints hold on to the scene's images.
        self.bins.iter_mut().for_each(|bins| bins.palette.clear());
        drawn
    }
}

impl Picture<'_> {
    /// The rows of a slab, unless one turns out too large.
    fn foreseen_slab_rows(&self) -> usize {
        let for_pixels = if self.is_streamed { STREAMED_PIXELS / self.width as usize } else { TALLEST };
        self.slab_rows_within(crowd::slab_rows(self).unwrap_or(TALLEST).min(for_pixels))
    }

    fn deferred_slab_rows(&self) -> usize {
        self.slab_rows_within((DEFERRED_PIXELS / self.width as usize).max(LEAST_DEFERRED_ROWS))
    }

    /// The most rows that a slab can have up to `rows`, or else the fewest that it can have.
    fn slab_rows_within(&self, rows: usize) -> usize {
        (rows.min(TALLEST) / self.rows_together).max(1) * self.rows_together
    }
}

/// Each open group holds a surface.
fn check_depth(plan: &Plan<'_>, picture: &Picture<'_>) -> Result<(), Error> {
    let limit = picture.options.limits.layer_bytes;
    if (plan.deepest * size_of::<Surface>()) as u64 > limit {
        Err(Error::limit("layer_bytes", limit))
    } else {
        Ok(())
    }
}

fn is_out_of_room(error: &Error) -> bool {
    matches!(error, Error::Limit { name: "layer_bytes", .. })
}
