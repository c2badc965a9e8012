//! Finds the pairs of pieces that may cross, sixteen at a time.
//!
//! Pieces are taken in runs along their contour. Two pieces are a pair if their boxes touch and each
//! reaches the tube around the other's chord. The tests are in f32, with a margin for its rounding, so
//! they only ever let too much through.

use super::crossing::{MARGIN, winding_from};
use super::pairs::PairFinder;
use super::{Budget, Stop};
use crate::Error;
use crate::error::reserve;
use crate::outline::curve::{narrow, union};
use crate::outline::{Contours, Piece, Turned};
use crate::scene::path::NOWHERE;
use crate::simd::{Bits, COUNTING, Column, fields, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16, mask32x16};
use kurbo::{Point, Rect};
use std::ops::Range;

const LANES: usize = 16;
/// A ray passes over this many runs at a time.
const BLOCK: usize = 16;

/// Up to sixteen pieces in a row. Pairs of columns are x and y.
#[derive(Clone, Default)]
struct Run {
    /// The corners of each piece's box.
    low: [Column; 2],
    high: [Column; 2],
    from: [Column; 2],
    to: [Column; 2],
    /// The chord's unit normal, and the radius of the tube.
    normal: [Column; 2],
    radius: Column,
    turned: [Column; 2],
}

#[derive(Clone)]
struct Span {
    pieces: Range<usize>,
    /// The pieces before its first and after its last.
    neighbours: [usize; 2],
    region: usize,
    /// Whether it runs one way in x or in y, and so cannot cross itself.
    is_one_way: bool,
    /// Whether its pieces have been tested against each other.
    is_tested: bool,
}

#[derive(Default)]
pub(super) struct Nearby {
    /// Only grows: the first `spans.len()` are in use.
    runs: Vec<Run>,
    spans: Vec<Span>,
    /// Around each run, measured from `origin`.
    boxes: Vec<Rect>,
    /// Around each whole block of runs.
    blocks: Vec<Rect>,
    origin: Point,
    margin: f32,
    /// The first run of each contour, and the number of runs.
    first_runs: Vec<usize>,
    finder: PairFinder,
}

/// Tests two pieces, each given with its region, and returns the steps that it took.
type Test<'a> = dyn FnMut([(usize, usize); 2]) -> usize + 'a;

impl Nearby {
    /// With `trusts_turns`, the two sides of a stroke are known not to cross until it has turned far.
    pub fn for_each_pair(
        &mut self,
        level: Level,
        area: &Contours,
        bounds: Rect,
        trusts_turns: bool,
        budget: &mut Budget<'_>,
        test: &mut Test<'_>,
    ) -> Result<(), Stop> {
        let turned = if trusts_turns { &area.turned[..] } else { &[] };
        self.clear(area.pieces.len() / LANES + area.contours.len() + 1).map_err(Stop::Failed)?;
        self.origin = bounds.center();
        self.margin = (2. * MARGIN + 5e-7 * (bounds.width() + bounds.height())) as f32;
        dispatch!(level, simd => {
            self.gather(simd, area, turned, budget, test)?;
            self.search(simd, !turned.is_empty(), budget, test)
        })
    }

    /// Also makes room for this many runs.
    #[inline]
    fn clear(&mut self, runs: usize) -> Result<(), Error> {
        self.spans.clear();
        self.boxes.clear();
        self.first_runs.clear();
        let more = runs.saturating_sub(self.runs.len());
        reserve(&mut self.runs, more)?;
        reserve(&mut self.spans, runs)?;
        reserve(&mut self.boxes, runs)?;
        reserve(&mut self.first_runs, runs)
    }

    /// The winding number of a contour around a point, and the steps that it took.
    pub fn winding(&self, pieces: &[Piece], contour: usize, point: Point) -> (i32, usize) {
        let (mut run, end) = (self.first_runs[contour], self.first_runs[contour + 1]);
        let (Point { x, y }, margin) = (point - self.origin.to_vec2(), f64::from(self.margin));
        let is_out_of_reach =
            |bounds: &Rect| (bounds.y0 > y + margin) | (bounds.y1 < y - margin) | (bounds.x0 > x + margin);
        let (mut winding, mut tests) = (0, 0);
        while run < end {
            tests += 1;
            if run.is_multiple_of(BLOCK) && self.blocks.get(run / BLOCK).is_some_and(is_out_of_reach) {
                run += BLOCK;
                continue;
            }
            if !is_out_of_reach(&self.boxes[run]) {
                let pieces = &pieces[self.spans[run].pieces.clone()];
                if self.boxes[run].x1 < x - margin {
                    let is_above = |end: Point| i32::from(end.y <= point.y);
                    winding += is_above(pieces[0].points[0]) - is_above(pieces[pieces.len() - 1].points[3]);
                } else {
                    winding += pieces.iter().map(|piece| winding_from(piece, point)).sum::<i32>();
                    tests += LANES;
                }
            }
            run += 1;
        }
        (winding, tests / 8)
    }

    /// Also tests the neighbours that leave their shared vertex into the same quadrant: no others can cross.
    #[inline(always)]
    fn gather<S: Simd>(
        &mut self,
        simd: S,
        area: &Contours,
        turned: &[Turned],
        budget: &mut Budget<'_>,
        test: &mut Test<'_>,
    ) -> Result<(), Stop> {
        let mut staged = [[[0.; 4]; LANES]; 2];
        for contour in &area.contours {
            self.first_runs.push(self.spans.len());
            let (Range { start, end }, region) = (contour.pieces.clone(), contour.region);
            let mut first = start;
            while first < end {
                let pieces = first..end.min(first + LANES);
                for (lane, piece) in area.pieces[pieces.clone()].iter().enumerate() {
                    [staged[0][lane % LANES], staged[1][lane % LANES]] =
                        narrow(simd, &piece.points, self.origin);
                }
                if self.runs.len() == self.spans.len() {
                    self.runs.push(Run::default());
                }
                let run = &mut self.runs[self.spans.len()];
                let (bounds, [x_keeps_on, y_keeps_on]) = run.set(simd, &staged, pieces.len(), self.margin);
                if !turned.is_empty() {
                    for (lane, index) in pieces.clone().enumerate() {
                        let Turned(from, to) = turned.get(index).copied().unwrap_or(Turned::UNKNOWN);
                        (run.turned[0].0[lane % LANES], run.turned[1].0[lane % LANES]) = (from, to);
                    }
                }
                let neighbours = [
                    if first == start { end } else { first } - 1,
                    if pieces.end == end { start } else { pieces.end },
                ];
                // In a contour of two pieces, both vertices would name the same pair.
                let vertices = low_bits(pieces.len()) & !u64::from(end - start == 2);
                for lane in Bits(vertices & !(x_keeps_on | y_keeps_on)) {
                    let (before, after) =
                        (if lane == 0 { neighbours[0] } else { first + lane - 1 }, first + lane);
                    let is_safe =
                        turned.get(before).zip(turned.get(after)).is_some_and(|(a, &b)| a.cannot_cross(b));
                    if !is_safe && (end - start == 2 || is_hairpin(&area.pieces[before], &area.pieces[after]))
                    {
                        budget.earn(1);
                        budget.spend(test([(before, region), (after, region)]))?;
                    }
                }
                let inner = low_bits(pieces.len()) & !1;
                let is_one_way = inner & !x_keeps_on == 0 || inner & !y_keeps_on == 0;
                first = pieces.end;
                self.spans.push(Span { pieces, neighbours, region, is_one_way, is_tested: false });
                self.boxes.push(bounds);
            }
        }
        self.first_runs.push(self.spans.len());
        self.blocks.clear();
        self.blocks
            .extend(self.boxes.chunks_exact(BLOCK).map(|boxes| boxes.iter().copied().fold(NOWHERE, union)));
        Ok(())
    }

    #[inline(always)]
    fn search<S: Simd>(
        &mut self,
        simd: S,
        has_turns: bool,
        budget: &mut Budget<'_>,
        test: &mut Test<'_>,
    ) -> Result<(), Stop> {
        let Self { runs, spans, boxes, .. } = self;
        self.finder.for_each(
            boxes,
            budget,
            #[inline(always)]
            |a, others, budget| {
                // A run that is in several strips comes several times.
                let was_tested = std::mem::replace(&mut spans[a].is_tested, true);
                budget.earn(if was_tested { 0 } else { spans[a].pieces.len() });
                let is_done = was_tested || spans[a].is_one_way;
                for position in usize::from(is_done)..=others.len() {
                    let b = if position == 0 { a } else { others[position - 1] as usize };
                    let pair = Pair { runs: [&runs[a], &runs[b]], spans: [&spans[a], &spans[b]], has_turns };
                    budget.spend(pair.compare(simd, &boxes[b], test))?;
                }
                Ok(())
            },
        )
    }
}

#[inline(always)]
fn is_hairpin(before: &Piece, after: &Piece) -> bool {
    let (arriving, leaving) = (before.points[3] - before.points[0], after.points[3] - after.points[0]);
    (arriving.x * leaving.x < 0.) & (arriving.y * leaving.y < 0.) && !(before.is_line() & after.is_line())
}

impl Run {
    /// Returns the box around the first `count` pieces, and for x and y, which of them surely keep on the way
    /// that the one before went.
    #[inline(always)]
    fn set<S: Simd>(
        &mut self,
        simd: S,
        points: &[[[f32; 4]; LANES]; 2],
        count: usize,
        margin: f32,
    ) -> (Rect, [u64; 2]) {
        let ([x0, y0, x1, y1], [x2, y2, x3, y3]) =
            (fields::<S, f32x16<S>>(simd, &points[0]), fields::<S, f32x16<S>>(simd, &points[1]));
        let in_use = f32x16::load_array(simd, COUNTING).simd_lt(count as f32);
        let (mut sides, mut keeps_on) = ([[0.; 2]; 2], [0; 2]);
        for (axis, (from, to)) in [(x0, x3), (y0, y3)].into_iter().enumerate() {
            let far = f32x16::splat(simd, f32::INFINITY);
            let (low, high) = (in_use.select(from.min(to), far), in_use.select(from.max(to), -far));
            self.from[axis].store(from);
            self.to[axis].store(to);
            self.low[axis].store(low);
            self.high[axis].store(high);
            sides[axis] = [low.reduce_min().into(), high.reduce_max().into()];
            let (rises, falls) = (from.simd_lt(to).to_bitmask(), from.simd_gt(to).to_bitmask());
            keeps_on[axis] = rises & rises << 1 | falls & falls << 1;
        }
        let (dx, dy) = (x3 - x0, y3 - y0);
        let length = dx.mul_add(dx, dy * dy).sqrt();
        let per_length = length.max(1e-20).recip();
        let (normal_x, normal_y) = (-dy * per_length, dx * per_length);
        self.normal[0].store(normal_x);
        self.normal[1].store(normal_y);
        // A cubic strays at most three quarters as far as its handles.
        let first = (x1 - x0).mul_add(normal_x, (y1 - y0) * normal_y).abs();
        let second = (x2 - x0).mul_add(normal_x, (y2 - y0) * normal_y).abs();
        self.radius.store(first.max(second).mul_add(0.75, margin));
        (Rect::new(sides[0][0], sides[1][0], sides[0][1], sides[1][1]), keeps_on)
    }

    /// The lanes whose boxes touch the box from `low` to `high`.
    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, low: [f32; 2], high: [f32; 2]) -> mask32x16<S> {
        (self.low[0].load(simd).simd_le(high[0]) & self.high[0].load(simd).simd_ge(low[0]))
            & (self.low[1].load(simd).simd_le(high[1]) & self.high[1].load(simd).simd_ge(low[1]))
    }
}

#[inline(always)]
fn at(columns: &[Column; 2], lane: usize) -> [f32; 2] {
    [columns[0].0[lane % LANES], columns[1].0[lane % LANES]]
}

/// Two runs, or one twice.
struct Pair<'a> {
    runs: [&'a Run; 2],
    spans: [&'a Span; 2],
    has_turns: bool,
}

impl Pair<'_> {
    /// Tests the pieces of the first run against those of the second, whose box is `bounds`. Returns the
    /// steps that it took.
    #[inline(always)]
    fn compare<S: Simd>(&self, simd: S, bounds: &Rect, test: &mut Test<'_>) -> usize {
        let ([a, b], [span_a, span_b]) = (self.runs, self.spans);
        let (same, last) = (std::ptr::eq(a, b), span_a.pieces.len() - 1);
        let lanes = if same {
            low_bits(last) >> 1
        } else {
            a.touching(simd, [bounds.x0 as f32, bounds.y0 as f32], [bounds.x1 as f32, bounds.y1 as f32])
                .to_bitmask()
        };
        let (mut hits, mut lanes_hit) = ([0; LANES], 0);
        let (turned_from, turned_to) = (b.turned[0].load(simd), b.turned[1].load(simd));
        for lane in Bits(lanes) {
            let mut near = b.touching(simd, at(&a.low, lane), at(&a.high, lane));
            if self.has_turns {
                let [from, to] = at(&a.turned, lane);
                near &= (turned_to.max(to) - turned_from.min(from)).simd_ge(Turned::SAFE);
            }
            hits[lane % LANES] = near.to_bitmask() & if same { !3 << lane } else { !0 };
            lanes_hit |= u64::from(hits[lane % LANES] != 0) << lane;
        }
        for (lane, neighbour) in [0, last % LANES].into_iter().zip(span_a.neighbours) {
            hits[lane] &= !(1 << neighbour.wrapping_sub(span_b.pieces.start).min(LANES));
            lanes_hit &= !(u64::from(hits[lane] == 0) << lane);
        }
        let mut steps = 1 + (lanes.count_ones() + 2 * lanes_hit.count_ones()) as usize / 8;
        for lane in Bits(lanes_hit) {
            hits[lane % LANES] &= self.reaching(simd, lane).to_bitmask();
            lanes_hit &= !(u64::from(hits[lane % LANES] == 0) << lane);
        }
        for lane in Bits(lanes_hit) {
            for other in Bits(hits[lane % LANES]) {
                steps += test([
                    (span_a.pieces.start + lane, span_a.region),
                    (span_b.pieces.start + other, span_b.region),
                ]);
            }
        }
        steps
    }

    /// The pieces of the second run that reach the tube of one of the first, and whose tubes it reaches.
    #[inline(always)]
    fn reaching<S: Simd>(&self, simd: S, lane: usize) -> mask32x16<S> {
        let [a, b] = self.runs;
        let (from, to, normal) = (at(&a.from, lane), at(&a.to, lane), at(&a.normal, lane));
        let (from_x, from_y) = (b.from[0].load(simd) - from[0], b.from[1].load(simd) - from[1]);
        let (to_x, to_y) = (b.to[0].load(simd) - from[0], b.to[1].load(simd) - from[1]);
        let (normal_x, normal_y) = (b.normal[0].load(simd), b.normal[1].load(simd));
        // How far each chord's ends are from the other's line.
        let (b_from, b_to) =
            (from_x.mul_add(normal[0], from_y * normal[1]), to_x.mul_add(normal[0], to_y * normal[1]));
        let a_from = from_x.mul_add(normal_x, from_y * normal_y);
        let a_to = a_from - normal_x.mul_add(to[0] - from[0], normal_y * (to[1] - from[1]));
        let gap = b_from.min(b_to).max(-b_from.max(b_to)).max(a_from.min(a_to).max(-a_from.max(a_to)));
        gap.simd_le(b.radius.load(simd) + a.radius.0[lane % LANES])
    }
}
