//! Draws with the span filler: spans that are exact in x, on a number of lines in each row.
//!
//! With n lines, each edge in a pixel is off by at most 1/(2n) of it. The cost follows the height of the
//! edges, however often they cross. [`slices`] finds the stretches of a row that need sampling, and each is
//! sampled on its own. Rows with several edges to each pixel go to [`crowd`].

mod crowd;
mod lines;
mod order;
mod row;
mod slices;

use super::tally::Tally;
use crate::error::reserve;
use crate::outline::Contours;
use crate::spans::descent::Descent;
use crate::work::Meter;
use crate::{Error, RenderOptions, Smoothing};
use crowd::Crowd;
use lines::{Content, Line, Lines};
use order::{Crossing, Order};
use peniko::Fill;
use row::Row;
use slices::{Loose, Slices, Stretch};
use std::ops::Range;

/// Is told of steps of work, and says whether to go on.
type Charge<'a> = dyn FnMut(usize) -> Result<(), Error> + 'a;

/// Takes a row's index, its first column, and the columns from there at which coverage changes.
type Emit<'a> = dyn FnMut(i32, i32, &[(u32, f64)]) + 'a;

/// One area that is being sampled.
struct Job<'a> {
    area: &'a Contours,
    smoothing: Smoothing,
    /// The rows that are left, and how many there were at first.
    rows: Range<i32>,
    height: usize,
    meter: &'a mut Meter,
    options: &'a RenderOptions,
    emit: &'a mut Emit<'a>,
}

/// A piece in the stretch in hand.
#[derive(Clone, Copy)]
struct Edge {
    descent: Descent,
    region: u32,
    /// Where it met the last line, from which the next is found in a step or two.
    parameter: f64,
}

/// Where a piece of the stretch joins another on the stretch's left.
#[derive(Clone, Copy)]
struct Joint {
    y: f64,
    region: usize,
    /// What the region's winding number at the stretch's left side gains below it.
    change: i32,
}

/// Buffers for sampling areas.
#[derive(Default)]
pub(crate) struct Sampler {
    slices: Slices,
    lines: Lines,
    /// The row's loose pieces that the stretches need, from right to left; then those of the stretch in hand.
    ahead: Vec<Loose>,
    open: Vec<Loose>,
    /// Its pieces of other regions than the first, by their last slice from right to left.
    foreign: Vec<Loose>,
    /// At the top of the row, from the pieces wholly on the left.
    tally: Tally,
    edges: Vec<Edge>,
    /// From the top down.
    joints: Vec<Joint>,
    crossings: Vec<Crossing>,
    order: Order,
    row: Row,
    crowd: Crowd,
}

impl Sampler {
    /// Hands `emit` each row in `rows` that has edges: its index, its first column, and the columns from
    /// there at which coverage changes. `Smoothing::Exact` stands for as many samples as are affordable.
    pub fn sample(
        &mut self,
        area: &Contours,
        smoothing: Smoothing,
        rows: Range<i32>,
        meter: &mut Meter,
        options: &RenderOptions,
        mut emit: impl FnMut(i32, i32, &[(u32, f64)]),
    ) -> Result<(), Error> {
        let mut job = Job { area, smoothing, height: rows.len(), rows, meter, options, emit: &mut emit };
        self.sample_slices(&mut job, smoothing == Smoothing::Exact)?;
        if !job.rows.is_empty() {
            self.sample_crowd(&mut job)?;
            self.sample_slices(&mut job, false)?;
        }
        Ok(())
    }

    fn sample_slices(&mut self, job: &mut Job<'_>, stops_at_crowd: bool) -> Result<(), Error> {
        let Job { area, smoothing, options, .. } = *job;
        self.slices.start(area, job.rows.clone())?;
        self.row.reset(self.slices.width as usize, smoothing == Smoothing::None);
        self.tally.reset(&area.regions);
        for row in job.rows.clone() {
            job.meter.add_geometry(self.slices.enter(area, row)?, options)?;
            let cost = if self.slices.stretches.is_empty() { 0 } else { self.line_up(area)? };
            if stops_at_crowd && self.is_crowded(cost, job.height) {
                break;
            }
            if !self.slices.stretches.is_empty() {
                self.lines.start_row(smoothing, row, cost * job.height);
                // A number of samples that was asked for is not held against the drawing.
                let most_steps = if matches!(smoothing, Smoothing::Samples(_)) { 256 } else { usize::MAX };
                self.sample_row(area, row, &mut |steps| {
                    job.meter.add_geometry(steps.min(most_steps), options)
                })?;
                (job.emit)(row, self.slices.left as i32, self.row.finish());
            }
            job.rows.start = row + 1;
        }
        Ok(())
    }

    /// Whether the row in hand, whose lines have this cost, is better left to [`crowd`].
    fn is_crowded(&self, cost: usize, height: usize) -> bool {
        /// Following more loose pieces than this down an area would take half of the default limit.
        const MOST_FOLLOWED: usize = 125_000_000;
        let in_the_way = if self.slices.loose.len().saturating_mul(height) > MOST_FOLLOWED {
            self.slices.loose.len()
        } else if lines::gets_too_few(cost.saturating_mul(height)) {
            self.ahead.len() + self.slices.steady_count
        } else {
            return false;
        };
        // A crowd meets every piece on every line. Here, those in covered slices cost nothing, and a row of
        // upright ones needs a single line. Most of a chart's are one or the other.
        let pieces = self.slices.pieces_in_row();
        in_the_way >= crowd::EDGES_PER_PIXEL * self.slices.width as usize
            && in_the_way >= pieces / 2
            && self.slices.loose.len() >= pieces / 8
    }

    fn sample_crowd(&mut self, job: &mut Job<'_>) -> Result<(), Error> {
        // For sorting the pieces, here and when the slices start again.
        job.meter.add_geometry(8 * job.area.pieces.len(), job.options)?;
        let columns = self.slices.left..self.slices.left + self.slices.width;
        for lines in self.crowd.start(job.area, columns, job.rows.clone(), job.height, job.options)? {
            self.crowd.sample_row(
                job.area,
                job.rows.start.into(),
                lines,
                job.meter,
                job.options,
                &mut self.row,
            )?;
            (job.emit)(job.rows.start, self.slices.left as i32, self.row.finish());
            job.rows.start += 1;
        }
        Ok(())
    }

    /// Orders the row's loose pieces. Returns the cost of one line across it, in crossings.
    fn line_up(&mut self, area: &Contours) -> Result<usize, Error> {
        let Self { slices, ahead, foreign, .. } = self;
        ahead.clear();
        reserve(ahead, slices.loose.len())?;
        ahead.extend(slices.loose.iter().filter(|loose| slices.needs(loose)));
        ahead.sort_unstable_by_key(|loose| std::cmp::Reverse(loose.first));
        foreign.clear();
        foreign.extend(ahead.iter().filter(|loose| loose.region != 0 && loose.at_top != 0));
        foreign.sort_unstable_by_key(|loose| std::cmp::Reverse(loose.last));
        Ok(slices.steady_count
            + ahead.iter().map(|loose| lines::cost(&area.pieces[loose.piece as usize])).sum::<usize>())
    }

    fn sample_row(&mut self, area: &Contours, row: i32, charge: &mut Charge<'_>) -> Result<(), Error> {
        self.tally.clear();
        self.open.clear();
        let mut winding = 0;
        for index in 0..self.slices.stretches.len() {
            let Stretch { slices, winding_before, winding_after } = self.slices.stretches[index].clone();
            let sides = [self.slices.side(slices.start), self.slices.side(slices.end)];
            // Between stretches, the row is all inside or all outside.
            if self.tally.is_inside() {
                self.row.change(sides[0], -1.);
            }
            self.tally.add(0, winding_before - winding);
            let content = self.gather(area, row, slices.clone())?;
            self.lines.place(&content);
            let is_nonzero =
                area.regions[0].rule == Fill::NonZero && self.open.iter().all(|loose| loose.region == 0);
            // Without that rule, every crossing has to be sorted.
            let line_cost = content.cost + if is_nonzero { 1 } else { 2 * self.edges.len() };
            charge(4 * content.cost)?;
            self.sample_stretch(sides, is_nonzero, &mut || charge(line_cost))?;

            self.tally.add(0, winding_after - winding_before);
            winding = winding_after;
            while let Some(passed) = self.foreign.pop_if(|loose| usize::from(loose.last) < slices.end) {
                self.tally.add(passed.region as usize, passed.at_top);
            }
            if self.tally.is_inside() {
                self.row.change(sides[1], 1.);
            }
        }
        Ok(())
    }

    /// Finds the edges and the joints of a stretch.
    fn gather(&mut self, area: &Contours, row: i32, slices: Range<usize>) -> Result<Content, Error> {
        let top = f64::from(row);
        let mut content = Content::default();
        self.open.retain(|loose| usize::from(loose.last) >= slices.start);
        while let Some(loose) = self.ahead.pop_if(|loose| usize::from(loose.first) < slices.end) {
            self.open.push(loose);
        }
        self.edges.clear();
        self.joints.clear();
        self.lines.vertices.clear();
        let mut add_edge = |piece: usize, region| {
            let piece = &area.pieces[piece];
            content.add(piece);
            // A level piece meets no line.
            if let Some(descent) = Descent::new(&piece.points, piece.is_line()) {
                reserve(&mut self.edges, 1)?;
                self.edges.push(Edge { descent, region, parameter: descent.guess(top) });
            }
            Ok::<(), Error>(())
        };
        for slice in slices.clone() {
            self.slices.steady_in(slice, row).try_for_each(|piece| add_edge(piece, 0))?;
        }
        for &Loose { piece, region, .. } in &self.open {
            add_edge(piece as usize, region)?;
            let [from, .., to] = area.pieces[piece as usize].points;
            for (vertex, change) in [(from, -1), (to, 1)] {
                if vertex.y > top && vertex.y < top + 1. {
                    self.lines.vertices.push(vertex.y);
                    if self.slices.holding(vertex.x) < slices.start {
                        self.joints.push(Joint { y: vertex.y, region: region as usize, change });
                    }
                }
            }
        }
        self.joints.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        Ok(content)
    }

    /// Adds the spans between two sides, and leaves the tally as it was.
    fn sample_stretch(
        &mut self,
        [left, right]: [f64; 2],
        is_nonzero: bool,
        charge_line: &mut impl FnMut() -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { tally, edges, crossings, row, .. } = self;
        let mut joined = 0;
        for &Line { y, weight } in &self.lines.placed {
            charge_line()?;
            while let Some(joint) = self.joints.get(joined).filter(|joint| joint.y <= y) {
                tally.shift(joint.region, joint.change);
                joined += 1;
            }
            crossings.clear();
            for Edge { descent, region, parameter } in edges.iter_mut().filter(|edge| edge.descent.meets(y)) {
                let x = (descent.x_at(y, parameter) - self.slices.left).max(left).min(right);
                crossings.push(Crossing { x, change: descent.direction, region: *region });
            }
            self.order.sort(crossings, [left, right], is_nonzero.then(|| tally.winding(0)));
            add_spans(crossings, [left, right], weight, tally, row);
        }
        self.joints[..joined].iter().for_each(|joint| tally.shift(joint.region, -joint.change));
        Ok(())
    }
}

/// Adds the spans of one line, whose crossings are in order, and leaves the tally as it was.
#[inline]
fn add_spans(crossings: &[Crossing], [left, right]: [f64; 2], weight: f64, tally: &mut Tally, row: &mut Row) {
    let mut was_inside = tally.is_inside();
    row.change(left, if was_inside { weight } else { 0. });
    for crossing in crossings {
        tally.shift(crossing.region as usize, crossing.change);
        if tally.is_inside() != was_inside {
            row.change(crossing.x, if was_inside { -weight } else { weight });
            was_inside = !was_inside;
        }
    }
    row.change(right, if was_inside { -weight } else { 0. });
    crossings.iter().for_each(|crossing| tally.shift(crossing.region as usize, -crossing.change));
}
