//! Draws with the span filler: spans that are exact in x, on a number of lines in each row.
//!
//! With n lines, each edge in a pixel is off by at most 1/(2n) of it. The cost follows the height of the
//! edges, however often they cross.

use super::tally::Tally;
use crate::error::reserve;
use crate::outline::Contours;
use crate::spans::descent::Descent;
use crate::{Error, RenderOptions, Smoothing};
use peniko::Fill;
use std::ops::Range;

/// An area that is too tangled to resolve gets as many lines as this many crossings pay for.
const AFFORDABLE_CROSSINGS: f64 = 3e7;
const TANGLED_SAMPLES: Range<usize> = 16..512;

#[derive(Clone, Copy)]
struct Crossing {
    /// From the left of the area.
    x: f64,
    change: i32,
    region: u32,
}

#[derive(Clone, Copy)]
struct Edge {
    descent: Descent,
    region: u32,
    parameter: f64,
}

/// A slice of a crowded row. Most edges of a dense chart stay in one for the whole row, and most buckets are
/// covered whatever the order of their edges. Those edges are then only counted, once for each row.
#[derive(Clone, Copy)]
struct Bucket {
    /// How many crossings raise and lower the winding number of region 0: the steady ones, and all.
    steady: [i32; 2],
    all: [i32; 2],
    last_steady: u32,
    is_covered: bool,
}

const EMPTY: Bucket = Bucket { steady: [0; 2], all: [0; 2], last_steady: u32::MAX, is_covered: false };

/// Buffers for sampling areas.
#[derive(Default)]
pub(crate) struct Sampler {
    waiting: Vec<Edge>,
    active: Vec<Edge>,
    crossings: Vec<Crossing>,
    /// The edges of the row that are met with every line.
    loose: Vec<u32>,
    /// The other edges, each with the one before it in its bucket.
    steady: Vec<(u32, u32)>,
    buckets: Vec<Bucket>,
    per_pixel: f64,
    /// The change in coverage at each column of the row.
    changes: Vec<f64>,
    tally: Tally,
}

impl Sampler {
    /// Hands `emit` each row in `rows` that has edges: its index, its first column, and how the coverage
    /// changes from each pixel to the next. `Smoothing::Exact` stands for as many samples as are affordable.
    pub fn sample(
        &mut self,
        area: &Contours,
        smoothing: Smoothing,
        rows: Range<i32>,
        options: &RenderOptions,
        mut emit: impl FnMut(i32, i32, &[f64]),
    ) -> Result<(), Error> {
        self.waiting.clear();
        self.active.clear();
        reserve(&mut self.waiting, area.pieces.len())?;
        let Some((left, width)) = self.gather(area) else { return Ok(()) };
        let samples = match smoothing {
            Smoothing::Samples(samples) => usize::from(samples),
            Smoothing::None => 1,
            Smoothing::Exact => self.affordable_samples(),
        };
        self.changes.clear();
        self.changes.resize(width + 2, 0.);
        self.tally.reset(&area.regions);
        let can_thin = area.regions[0].rule == Fill::NonZero;
        // Browsers give a centre that is on an edge to the shape above it.
        let lift = if smoothing == Smoothing::None { 1e-9 } else { 0. };
        for row in rows {
            let top = f64::from(row);
            while let Some(edge) = self.waiting.pop_if(|edge| edge.descent.top.y < top + 1.) {
                reserve(&mut self.active, 1)?;
                self.active.push(edge);
            }
            let is_crowded = can_thin && self.active.len() > width;
            self.sort_out(top, f64::from(left), is_crowded.then_some(width));
            if self.active.is_empty() {
                continue;
            }
            for sample in 0..samples {
                options.keep_going()?;
                let y = top + (sample as f64 + 0.5) / samples as f64 - lift;
                self.meet(y, f64::from(left), width as f64);
                if is_crowded {
                    self.thin(y, f64::from(left));
                }
                self.add_spans(1. / samples as f64, smoothing == Smoothing::None);
            }
            emit(row, left, &self.changes);
            self.changes.fill(0.);
        }
        Ok(())
    }

    /// Returns the first column and the number of columns.
    fn gather(&mut self, area: &Contours) -> Option<(i32, usize)> {
        for contour in &area.contours {
            let descents = area.pieces[contour.pieces.clone()]
                .iter()
                .filter_map(|p| Descent::new(&p.points, p.is_line()));
            self.waiting.extend(descents.map(|descent| Edge {
                descent,
                region: contour.region as u32,
                parameter: 0.5,
            }));
        }
        self.waiting.sort_unstable_by(|a, b| b.descent.top.y.total_cmp(&a.descent.top.y));
        let starts = area.pieces.iter().map(|piece| piece.points[0].x);
        let (left, right) = (starts.clone().reduce(f64::min)?.floor(), starts.reduce(f64::max)?.ceil());
        Some((left as i32, (right - left) as usize))
    }

    fn affordable_samples(&self) -> usize {
        // A row's edges are all looked at for each line, and a curve costs about four times a line.
        let cost = |edge: &Edge| {
            (edge.descent.bottom - edge.descent.top.y + 1.) * if edge.descent.is_line { 1. } else { 4. }
        };
        let samples = AFFORDABLE_CROSSINGS / self.waiting.iter().map(cost).sum::<f64>();
        (samples as usize).clamp(TANGLED_SAMPLES.start, TANGLED_SAMPLES.end)
    }

    /// Drops the edges that end above the row at `top`, and puts steady ones in buckets if it is crowded.
    fn sort_out(&mut self, top: f64, left: f64, crowded_width: Option<usize>) {
        self.loose.clear();
        self.steady.clear();
        self.buckets.clear();
        if let Some(width) = crowded_width {
            let per_pixel = (self.active.len() / (16 * width + 1)).clamp(1, 8);
            self.buckets.resize(width * per_pixel + 1, EMPTY);
            self.per_pixel = per_pixel as f64;
        }
        let mut index = 0;
        while let Some(Edge { descent, region, .. }) = self.active.get(index) {
            if descent.bottom <= top {
                self.active.swap_remove(index);
                continue;
            }
            let spans_row =
                descent.is_line & (*region == 0) & (descent.top.y <= top) & (descent.bottom >= top + 1.);
            let slice = |y: f64| ((descent.x_at(y, &mut 0.) - left) * self.per_pixel) as u32;
            let steady_in = spans_row.then(|| slice(top)).filter(|&first| first == slice(top + 1.));
            match steady_in.and_then(|slice| self.buckets.get_mut(slice as usize)) {
                Some(bucket) => {
                    bucket.steady[usize::from(descent.direction < 0)] += 1;
                    let before = std::mem::replace(&mut bucket.last_steady, self.steady.len() as u32);
                    self.steady.push((index as u32, before));
                }
                None => self.loose.push(index as u32),
            }
            index += 1;
        }
    }

    fn meet(&mut self, y: f64, left: f64, width: f64) {
        self.crossings.clear();
        for &index in &self.loose {
            let edge = &mut self.active[index as usize];
            if edge.descent.meets(y) {
                let x = (edge.descent.x_at(y, &mut edge.parameter) - left).max(0.).min(width);
                self.crossings.push(Crossing { x, change: edge.descent.direction, region: edge.region });
            }
        }
    }

    /// Merges the crossings of region 0 in each bucket where no order of them could bring its winding number
    /// to zero, and adds the steady crossings of the other buckets.
    fn thin(&mut self, y: f64, left: f64) {
        let Self { crossings, buckets, per_pixel, .. } = self;
        let slice = |crossing: &Crossing| (crossing.x * *per_pixel) as u32 as usize;
        buckets.iter_mut().for_each(|bucket| bucket.all = bucket.steady);
        for crossing in crossings.iter().filter(|crossing| crossing.region == 0) {
            buckets[slice(crossing)].all[usize::from(crossing.change < 0)] += 1;
        }
        let mut winding = 0;
        for bucket in buckets.iter_mut() {
            let [up, down] = bucket.all;
            bucket.is_covered = (winding - down > 0) | (winding + up < 0);
            winding += up - down;
        }
        crossings.retain(|crossing| crossing.region != 0 || !buckets[slice(crossing)].is_covered);
        let mut carried = 0;
        for (index, bucket) in buckets.iter().enumerate() {
            if bucket.is_covered {
                carried += bucket.all[0] - bucket.all[1];
                continue;
            }
            if carried != 0 {
                let x = (index as f64 - 0.5) / *per_pixel;
                crossings.push(Crossing { x, change: std::mem::take(&mut carried), region: 0 });
            }
            let mut next = bucket.last_steady;
            while let Some(&(edge, before)) = self.steady.get(next as usize) {
                let descent = &self.active[edge as usize].descent;
                crossings.push(Crossing {
                    x: (descent.x_at(y, &mut 0.) - left).max(0.),
                    change: descent.direction,
                    region: 0,
                });
                next = before;
            }
        }
    }

    fn add_spans(&mut self, weight: f64, whole_pixels: bool) {
        self.crossings.sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        self.tally.clear();
        for crossing in &self.crossings {
            let was_inside = self.tally.is_inside();
            self.tally.add(crossing.region as usize, crossing.change);
            if self.tally.is_inside() != was_inside {
                let x = if whole_pixels { (crossing.x + 0.5).floor() } else { crossing.x };
                let (column, change) = (x as usize, if was_inside { -weight } else { weight });
                let spill = change * (x - column as f64);
                self.changes[column] += change - spill;
                self.changes[column + 1] += spill;
            }
        }
    }
}
