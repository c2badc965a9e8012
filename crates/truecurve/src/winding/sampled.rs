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

/// Buffers for sampling areas.
#[derive(Default)]
pub(crate) struct Sampler {
    waiting: Vec<Edge>,
    active: Vec<Edge>,
    crossings: Vec<Crossing>,
    /// For each column, how many crossings raise and lower the winding number.
    counts: Vec<[i32; 2]>,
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
            self.active.retain(|edge| edge.descent.bottom > top);
            while let Some(edge) = self.waiting.pop_if(|edge| edge.descent.top.y < top + 1.) {
                reserve(&mut self.active, 1)?;
                self.active.push(edge);
            }
            if self.active.is_empty() {
                continue;
            }
            for sample in 0..samples {
                options.keep_going()?;
                self.meet(top + (sample as f64 + 0.5) / samples as f64 - lift, f64::from(left), width as f64);
                if can_thin && self.crossings.len() > width / 2 {
                    self.thin(width);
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
                parameter: -1.,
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

    fn meet(&mut self, y: f64, left: f64, width: f64) {
        self.crossings.clear();
        for edge in &mut self.active {
            if edge.descent.meets(y) {
                let x = (edge.descent.x_at(y, &mut edge.parameter) - left).max(0.).min(width);
                self.crossings.push(Crossing { x, change: edge.descent.direction, region: edge.region });
            }
        }
    }

    /// Merges the crossings of region 0 in each column where no order of them could bring its winding
    /// number to zero. In a dense chart that is nearly all of them, and saves sorting them.
    fn thin(&mut self, width: usize) {
        self.counts.clear();
        self.counts.resize(width + 1, [0; 2]);
        for crossing in self.crossings.iter().filter(|crossing| crossing.region == 0) {
            self.counts[crossing.x as usize][usize::from(crossing.change < 0)] += 1;
        }
        let (mut winding, kept) = (0, self.crossings.len());
        for (column, counts) in self.counts.iter_mut().enumerate() {
            let [up, down] = *counts;
            let is_covered = winding - down > 0 || winding + up < 0;
            if is_covered && up != down {
                self.crossings.push(Crossing { x: column as f64 + 0.5, change: up - down, region: 0 });
            }
            winding += up - down;
            counts[0] = i32::from(is_covered);
        }
        let mut index = 0;
        self.crossings.retain(|crossing| {
            index += 1;
            index > kept || crossing.region != 0 || self.counts[crossing.x as usize][0] == 0
        });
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
