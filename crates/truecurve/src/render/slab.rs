//! Cuts a picture into slabs of rows, and makes each ready for its bands to be drawn.
//!
//! Most pictures are one slab. More are used where the edges of a poster or a crowd, or the images that deferred
//! content makes, would otherwise all be in memory at once.

use super::Renderer;
use super::clips::ClipOutline;
use super::crowd::{self, is_crowd};
use super::geometry::{Geometer, Shared};
use super::picture::Picture;
use super::plan::{Item, Plan};
use super::recorder::Recorder;
use super::trial::refuse_if_hopeless;
use super::workers::{share, thread_count};
use crate::band::bins::Bins;
use crate::band::{Painter, PixelBox, Slab};
use crate::blend::Surface;
use crate::coverage::Edge;
use crate::paint::{ShrunkImages, premultiply};
use crate::simd::{self, ROWS};
use crate::work::{Forecast, Meter};
use crate::{Error, RenderOptions};
use kurbo::{Affine, Vec2};
use std::ops::Range;
use std::sync::atomic::{AtomicI64, Ordering};

/// Heights in a slab must fit an `i32` in the units of a cell.
const TALLEST: usize = 1 << 15;
/// The pixels in a streamed slab, and in one with deferred content.
const STREAMED_PIXELS: usize = 1 << 27;
const DEFERRED_PIXELS: usize = 1 << 23;
/// A slab is halved if its deferred content, or its edges, hold more bytes than this.
const COMFORTABLE_DEFERRED_BYTES: u64 = 1 << 28;
const COMFORTABLE_EDGE_BYTES: u64 = 1 << 29;
const EDGES_PER_CHECK: i64 = 1 << 12;
/// Waking a thread costs about as much as this many segments, or this many pixels.
const SEGMENTS_PER_THREAD: u64 = 512;
const PIXELS_PER_THREAD: u64 = 1 << 16;

impl Renderer {
    /// Hands `draw` each slab, its rows in the picture, and a painter for each thread worth using.
    pub(super) fn for_each_slab(
        &mut self,
        picture: &Picture<'_>,
        mut draw: impl FnMut(&Slab<'_>, Range<usize>, &mut [Painter]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Picture { scene, width, rows_together, ref options, .. } = *picture;
        self.geometers.iter_mut().for_each(|geometer| geometer.meter = Meter::default());
        let whole_strips = |rows: usize| (rows.min(TALLEST) / rows_together).max(1) * rows_together;
        let mut most_rows =
            whole_strips(if picture.is_streamed { STREAMED_PIXELS / width as usize } else { TALLEST });
        if picture.is_streamed && is_crowd(scene, options.transform, picture.height) {
            most_rows = most_rows.min(whole_strips((picture.height as usize).div_ceil(crowd::SLABS)));
        }
        let deferred_rows = whole_strips((DEFERRED_PIXELS / width as usize).max(256));
        let (mut top, mut shrunk) = (0, ShrunkImages::new(simd::pick(options.simd)));
        while top < picture.height as usize {
            shrunk.prune();
            let rows = most_rows.min(picture.height as usize - top);
            let corner = Vec2::new(options.origin.0.into(), f64::from(options.origin.1) + top as f64);
            // Whole bands, so that the last one has fully covered columns too.
            let visible =
                PixelBox { left: 0, top: 0, right: width as i32, bottom: rows.next_multiple_of(ROWS) as i32 };
            let plan = |recorded| {
                Plan::new(scene, options.transform, Affine::translate(-corner), visible, recorded, options)
            };
            let can_halve = rows > rows_together;
            let most_bytes =
                |comfortable| options.limits.layer_bytes.min(if can_halve { comfortable } else { u64::MAX });
            let recorder = Recorder::new(corner, most_bytes(COMFORTABLE_DEFERRED_BYTES), options);
            let mut planned = plan(&[])?;
            if !planned.requests.is_empty() && picture.is_streamed && rows > deferred_rows {
                most_rows = deferred_rows;
                continue;
            }
            let recorded = recorder.record(&planned.requests, 0);
            let prepared = recorded.as_ref().map_err(Error::clone).and_then(|recorded| {
                if !recorded.is_empty() {
                    planned = plan(recorded)?;
                }
                self.prepare(picture, &planned, rows, most_bytes(COMFORTABLE_EDGE_BYTES), &shrunk)
            });
            // If every level of nested content tried again, the tries would multiply.
            let is_worth_halving = recorded.is_ok() || !options.is_nested || recorder.is_full();
            let (slab, painters) = match prepared {
                Err(Error::Limit { name: "layer_bytes", .. }) if can_halve && is_worth_halving => {
                    // The shorter slab will crowd other bands, so their memory would add up.
                    self.bins.clear();
                    most_rows = whole_strips(rows / 2);
                    continue;
                }
                prepared => prepared?,
            };
            let drawn = refuse_if_hopeless(&slab, width as usize, rows.div_ceil(ROWS), painters)
                .and_then(|()| draw(&slab, top..top + rows, painters));
            // An error can leave cells half summed, and paints hold on to the scene's images.
            if drawn.is_err() {
                self.painters.clear();
            }
            self.bins.iter_mut().for_each(|bins| bins.palette.clear());
            drawn?;
            top += rows;
        }
        self.is_inexact = options.is_inexact();
        Ok(())
    }

    fn prepare<'a>(
        &'a mut self,
        picture: &'a Picture<'_>,
        plan: &Plan<'_>,
        rows: usize,
        most_bytes: u64,
        shrunk: &ShrunkImages,
    ) -> Result<(Slab<'a>, &'a mut [Painter]), Error> {
        let options = &picture.options;
        if (plan.deepest * size_of::<Surface>()) as u64 > options.limits.layer_bytes {
            return Err(Error::limit("layer_bytes", options.limits.layer_bytes));
        }
        // The pool is not even started for a small picture.
        let threads =
            |wanted: u64| if wanted > 1 { thread_count(options.threads).min(wanted as usize) } else { 1 };
        let geometers = first(&mut self.geometers, threads(plan.weight / SEGMENTS_PER_THREAD));
        let (level, is_deep) = (simd::pick(options.simd), picture.format.bytes_per_pixel() > 4);
        let tolerance = if is_deep { 1.5 / 65535. } else { 0.25 / 255. };
        let shared = Shared { plan, clips: &[], shrunk, level, tolerance, options };

        let mut clips: Vec<ClipOutline> = plan.clips.iter().map(|_| ClipOutline::default()).collect();
        share(geometers, plan.clips.iter().zip(&mut clips), |geometer, ((placed, bounds), outline)| {
            *outline = geometer.clip_outline(placed, *bounds, &shared)?;
            Ok(())
        })?;
        let shared = Shared { clips: &clips, ..shared };
        let (edges, most_edges) = (AtomicI64::new(0), (most_bytes / size_of::<Edge>() as u64) as i64);
        let runs = split_evenly(&plan.items, plan.weight, geometers.len());
        let forecast = Forecast::new(options);
        let try_item = |index: usize, options: &RenderOptions| {
            let mut geometer = Geometer::default();
            let mut bins = Bins::default();
            bins.reset(rows.div_ceil(ROWS), most_edges);
            geometer.add_item(&plan.items[index], &Shared { options, ..shared }, &mut bins)?;
            geometer.meter.flush(options)
        };
        let bins = first(&mut self.bins, runs.len());
        share(
            geometers,
            runs.into_iter().zip(&mut *bins),
            |geometer: &mut Geometer, (items, bins): (_, &mut Bins)| {
                bins.reset(rows.div_ceil(ROWS), most_edges);
                let mut counted = bins.room;
                for (index, item) in items.iter().enumerate() {
                    geometer.add_item(item, &shared, bins)?;
                    if forecast.is_due() {
                        forecast.make(plan.items.iter().map(|item| item.weight).collect(), &try_item)?;
                    }
                    let added = counted - bins.room;
                    if added > EDGES_PER_CHECK || index + 1 == items.len() {
                        counted = bins.room;
                        if edges.fetch_add(added, Ordering::Relaxed) + added > most_edges {
                            return Err(Error::limit("layer_bytes", options.limits.layer_bytes));
                        }
                    }
                }
                geometer.meter.flush(options)
            },
        )?;

        let pixels = u64::from(picture.width) * rows as u64;
        let painters = first(
            &mut self.painters,
            threads(pixels / PIXELS_PER_THREAD + plan.weight / SEGMENTS_PER_THREAD),
        );
        let background = options
            .background
            .map_or([0.; 4], |color| premultiply(color.components.map(|c| c.clamp(0., 1.))));
        // A blend mode can magnify what little gets through.
        let sums_translucency = !is_deep && !plan.has_blends;
        Ok((Slab { bins, level, background, keep: picture.keep, sums_translucency, options }, painters))
    }
}

fn first<T: Default>(pool: &mut Vec<T>, count: usize) -> &mut [T] {
    pool.resize_with(count.max(pool.len()), T::default);
    &mut pool[..count]
}

/// Runs of items for threads to take in turn. They get shorter, so that the threads finish together.
fn split_evenly<'a, 'b>(mut items: &'a [Item<'b>], weight: u64, threads: usize) -> Vec<&'a [Item<'b>]> {
    let (mut runs, mut left, threads) = (Vec::new(), weight, threads as u64);
    while threads > 1 && !items.is_empty() {
        let mut wanted = (left / (3 * threads)).max(weight / (24 * threads)).max(SEGMENTS_PER_THREAD / 4);
        let fills_up = |item: &Item<'_>| {
            (wanted, left) =
                (wanted.saturating_sub(item.weight.into()), left.saturating_sub(item.weight.into()));
            wanted == 0
        };
        let run;
        (run, items) = items.split_at(items.iter().position(fills_up).map_or(items.len(), |last| last + 1));
        runs.push(run);
    }
    runs.extend((!items.is_empty()).then_some(items));
    runs
}
