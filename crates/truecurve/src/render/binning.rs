//! Shares the geometry of a plan between threads. Each run of items goes into bins of its own, so the bands find
//! the items in order however the runs were shared out.

use super::clips::ClipOutline;
use super::geometry::{GeometryWorker, Shared};
use super::picture::Picture;
use super::plan::{Item, Kind, Plan};
use super::workers::{SEGMENTS_PER_THREAD, first, share, threads_for};
use crate::band::bins::Bins;
use crate::coverage::Edge;
use crate::paint::ShrunkImages;
use crate::scene::AreaKind;
use crate::scene::paint::PaintId;
use crate::simd;
use crate::work::Forecast;
use crate::{Error, RenderOptions};
use std::hint::black_box;
use std::sync::atomic::{AtomicI64, Ordering};

/// A thread adds its edges to the count of all threads once it has this many.
const EDGES_PER_CHECK: i64 = 1 << 12;
/// The shapes of this many items fit the fastest cache.
const FETCHED: usize = 64;

/// The geometry of one slab.
pub(super) struct Binning<'a> {
    pub picture: &'a Picture<'a>,
    pub plan: &'a Plan<'a>,
    pub bands: usize,
    /// For the edges of all the runs together.
    pub most_bytes: u64,
    pub shrunk: &'a ShrunkImages,
}

/// What the threads keep count of together.
struct Progress<'a> {
    edges: AtomicI64,
    forecast: Forecast<'a>,
}

impl Binning<'_> {
    /// Returns how many of the bins it has filled.
    pub fn run(&self, workers: &mut Vec<GeometryWorker>, bins: &mut Vec<Bins>) -> Result<usize, Error> {
        let options = &self.picture.options;
        let workers = first(workers, threads_for(self.plan.weight / SEGMENTS_PER_THREAD, options));
        let shared = Shared {
            frames: &self.plan.frames,
            clips: &[],
            shrunk: self.shrunk,
            level: simd::pick(options.simd),
            tolerance: if self.picture.is_deep() { 1.5 / 65535. } else { 0.25 / 255. },
            options,
        };
        let clips = self.outline_clips(workers, &shared)?;
        let shared = Shared { clips: &clips, ..shared };

        let progress = Progress { edges: AtomicI64::new(0), forecast: Forecast::new(options) };
        let runs = split_evenly(&self.plan.items, self.plan.weight, workers.len());
        share(workers, runs.iter().zip(first(bins, runs.len())), |worker, (items, bins)| {
            self.add_run(items, worker, &shared, &progress, bins)
        })?;
        Ok(runs.len())
    }

    fn outline_clips(
        &self,
        workers: &mut [GeometryWorker],
        shared: &Shared<'_>,
    ) -> Result<Vec<ClipOutline>, Error> {
        let mut outlines: Vec<ClipOutline> = self.plan.clips.iter().map(|_| ClipOutline::default()).collect();
        share(workers, self.plan.clips.iter().zip(&mut outlines), |worker, (clip, outline)| {
            *outline = worker.clip_outline(clip, shared)?;
            Ok(())
        })?;
        Ok(outlines)
    }

    fn add_run(
        &self,
        items: &[Item<'_>],
        worker: &mut GeometryWorker,
        shared: &Shared<'_>,
        progress: &Progress<'_>,
        bins: &mut Bins,
    ) -> Result<(), Error> {
        bins.reset(self.bands, self.most_edges());
        let mut room_when_counted = bins.room;
        let is_sparse = self.plan.is_sparse();
        for (index, item) in items.iter().enumerate() {
            if is_sparse && index.is_multiple_of(FETCHED) {
                fetch(&items[index..items.len().min(index + FETCHED)]);
            }
            worker.add_item(item, shared, bins)?;
            if progress.forecast.is_due() {
                self.forecast(&progress.forecast, shared)?;
            }
            if room_when_counted - bins.room > EDGES_PER_CHECK {
                self.count_edges(std::mem::replace(&mut room_when_counted, bins.room) - bins.room, progress)?;
            }
        }
        self.count_edges(room_when_counted - bins.room, progress)?;
        worker.meter.flush(shared.options)
    }

    fn count_edges(&self, added: i64, progress: &Progress<'_>) -> Result<(), Error> {
        if progress.edges.fetch_add(added, Ordering::Relaxed) + added > self.most_edges() {
            return Err(Error::limit("layer_bytes", self.picture.options.limits.layer_bytes));
        }
        Ok(())
    }

    fn most_edges(&self) -> i64 {
        (self.most_bytes / size_of::<Edge>() as u64) as i64
    }

    /// Fails if the items are sure to pass the limit on geometry.
    #[cold]
    fn forecast(&self, forecast: &Forecast<'_>, shared: &Shared<'_>) -> Result<(), Error> {
        let try_item = |index: usize, options: &RenderOptions| {
            let mut worker = GeometryWorker::default();
            let mut bins = Bins::default();
            bins.reset(self.bands, self.most_edges());
            worker.add_item(&self.plan.items[index], &Shared { options, ..*shared }, &mut bins)?;
            worker.meter.flush(options)
        };
        forecast.make(self.plan.items.iter().map(|item| item.weight).collect(), &try_item)
    }
}

/// Brings the shapes of some items into the cache. Read in one short loop, they arrive together.
#[inline(never)]
fn fetch(items: &[Item<'_>]) {
    /// In a line of the cache.
    const POINTS: usize = 4;
    for item in items {
        if let Kind::Draw { placed, paint, .. } = &item.kind
            && let AreaKind::Fill(path, _) | AreaKind::Stroke(path, _) = &placed.area.kind
        {
            let path = placed.scene.paths.get(path);
            let ends = [0, POINTS, 2 * POINTS].map(|index| path.points.get(index).map(|point| point.x));
            black_box((matches!(paint, PaintId::Solid(_)), path.verbs.first().copied(), ends));
        }
    }
}

/// Runs of items for threads to take in turn. They get shorter, so that the threads finish together.
fn split_evenly<'a, 'b>(mut items: &'a [Item<'b>], weight: u64, threads: usize) -> Vec<&'a [Item<'b>]> {
    // Every band looks into the bins of every run, so there should not be too many.
    let least = (weight / (24 * threads as u64)).max(SEGMENTS_PER_THREAD / 4);
    let mut runs = Vec::new();
    let mut weight_left = weight;
    while !items.is_empty() {
        let wanted = (weight_left / (3 * threads as u64)).max(least);
        let mut taken = 0;
        let is_enough = |item: &Item<'_>| {
            taken += u64::from(item.weight);
            taken >= wanted
        };
        let last = if threads > 1 { items.iter().position(is_enough) } else { None };
        let (run, rest) = items.split_at(last.map_or(items.len(), |last| last + 1));
        runs.push(run);
        items = rest;
        weight_left = weight_left.saturating_sub(taken);
    }
    runs
}
