//! Finds the pairs of pieces that may cross, sixteen at a time.
//!
//! Pieces are taken in runs along their contour. Two pieces are a pair if their boxes touch and each
//! reaches the tube around the other's chord. The tests are in f32, with a margin for its rounding, so
//! they only ever let too much through.

use super::crossing::MARGIN;
use super::pairs::PairFinder;
use super::{Budget, Stop};
use crate::outline::curve::{max, union};
use crate::outline::{Contours, Piece, Turned};
use crate::scene::path::NOWHERE;
use crate::simd::{Bits, Column, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16};
use kurbo::{Point, Rect};
use std::ops::Range;

const LANES: usize = 16;
/// In an area of up to this many pieces, runs go on from one contour to the next.
const SMALL: usize = 48;

#[derive(Clone, Copy, Default)]
struct Run {
    from: [Column; 2],
    to: [Column; 2],
    /// The corners of each piece's box.
    low: [Column; 2],
    high: [Column; 2],
    /// The chord's unit normal, and the radius of the tube.
    normal: [Column; 2],
    radius: Column,
    turned: [Column; 2],
    /// The index of each piece, and of the next in its contour, as the bits of a float.
    index: Column,
    next: Column,
}

#[derive(Default)]
pub(super) struct Nearby {
    /// Only grows: the first `spans.len()` are in use.
    runs: Vec<Run>,
    spans: Vec<Range<usize>>,
    boxes: Vec<Rect>,
    finder: PairFinder,
    tested: Vec<bool>,
    /// Neighbours that leave their shared vertex into the same quadrant.
    hairpins: Vec<(usize, usize)>,
}

/// Tests two pieces, and returns the steps that it took.
type Test<'a> = dyn FnMut(usize, usize) -> usize + 'a;

impl Nearby {
    pub fn for_each_pair(
        &mut self,
        level: Level,
        area: &Contours,
        bounds: Rect,
        shortcuts: bool,
        budget: &mut Budget<'_>,
        test: &mut Test<'_>,
    ) -> Result<(), Stop> {
        let origin = bounds.center();
        self.gather(area, origin, shortcuts);
        if !shortcuts {
            self.runs[..self.spans.len()].iter_mut().for_each(|run| run.turned[1].0.fill(Turned::UNKNOWN.1));
        }
        for &(a, b) in &self.hairpins {
            budget.earn(1);
            budget.spend(test(a, b))?;
        }
        let margin = (2. * MARGIN + 5e-7 * (bounds.width() + bounds.height())) as f32;
        crate::simd::dispatch!(level, simd => self.search(simd, margin, budget, test))
    }

    /// Visits the pieces in `pieces` whose run reaches height `y`. Returns the steps that it took.
    pub fn at_height(&self, pieces: Range<usize>, y: f64, mut visit: impl FnMut(usize)) -> usize {
        let first = self.spans.partition_point(|span| span.end <= pieces.start);
        let mut steps = 0;
        for (span, bounds) in self.spans[first..].iter().zip(&self.boxes[first..]) {
            if span.start >= pieces.end {
                break;
            }
            steps += 1;
            if bounds.y0 <= y && y <= bounds.y1 {
                (span.start.max(pieces.start)..span.end.min(pieces.end)).for_each(&mut visit);
                steps += LANES / 2;
            }
        }
        steps / 8
    }

    fn gather(&mut self, area: &Contours, origin: Point, shortcuts: bool) {
        self.spans.clear();
        self.boxes.clear();
        self.hairpins.clear();
        let mut lane = LANES;
        for contour in &area.contours {
            if area.pieces.len() > SMALL {
                lane = LANES;
            }
            let Range { start, end } = contour.pieces;
            let (mut index, mut before) = (start, end - 1);
            let mut arrival = area.pieces[before].points[3] - area.pieces[before].points[0];
            while index < end {
                if lane == LANES {
                    lane = 0;
                    self.spans.push(index..index);
                    self.boxes.push(NOWHERE);
                    if self.runs.len() < self.spans.len() {
                        self.runs.push(Run::default());
                    }
                }
                let last = self.spans.len() - 1;
                let (run, mut bounds) = (&mut self.runs[last], self.boxes[last]);
                for piece in &area.pieces[index..end.min(index + LANES - lane)] {
                    run.set(
                        lane % LANES,
                        piece,
                        origin,
                        index,
                        if index + 1 == end { start } else { index + 1 },
                    );
                    bounds = union(bounds, piece.bounds());
                    let chord = piece.points[3] - piece.points[0];
                    if (chord.x * arrival.x < 0.) & (chord.y * arrival.y < 0.) {
                        let other = &area.pieces[before];
                        // In a contour of two pieces, both vertices would name the same pair.
                        let repeated = end - start == 2 && index == start;
                        if !(repeated
                            || (piece.is_line && other.is_line)
                            || (shortcuts && piece.turned.cannot_cross(other.turned)))
                        {
                            self.hairpins.push((before, index));
                        }
                    }
                    (arrival, before) = (chord, index);
                    (index, lane) = (index + 1, lane + 1);
                }
                (self.spans[last].end, self.boxes[last]) = (index, bounds);
            }
        }
    }

    #[inline(always)]
    fn search<S: Simd>(
        &mut self,
        simd: S,
        margin: f32,
        budget: &mut Budget<'_>,
        test: &mut Test<'_>,
    ) -> Result<(), Stop> {
        let Self { runs, spans, tested, .. } = self;
        for run in &mut runs[..spans.len()] {
            run.finish(simd, margin);
        }
        tested.clear();
        tested.resize(spans.len(), false);
        self.finder.for_each(
            &self.boxes,
            budget,
            #[inline(always)]
            |a, others, budget| {
                // A run that is in several strips comes several times.
                let itself = (!std::mem::replace(&mut tested[a], true)).then_some(a);
                if itself.is_some() {
                    budget.earn(spans[a].len());
                }
                for b in itself.into_iter().chain(others.iter().map(|&b| b as usize)) {
                    budget.spend(compare(simd, (&runs[a], &spans[a]), (&runs[b], &spans[b]), test))?;
                }
                Ok(())
            },
        )
    }
}

impl Run {
    #[inline(always)]
    fn set(&mut self, lane: usize, piece: &Piece, origin: Point, index: usize, next: usize) {
        let [from, first, second, to] = piece.points;
        let chord = to - from;
        // A cubic strays at most three quarters as far as its handles. `finish` divides by the chord.
        let stray = 0.75 * max(chord.cross(first - from).abs(), chord.cross(second - from).abs());
        let (from, to) = (from - origin, to - origin);
        (self.from[0].0[lane], self.from[1].0[lane]) = (from.x as f32, from.y as f32);
        (self.to[0].0[lane], self.to[1].0[lane]) = (to.x as f32, to.y as f32);
        self.radius.0[lane] = stray as f32;
        (self.turned[0].0[lane], self.turned[1].0[lane]) = (piece.turned.0, piece.turned.1);
        (self.index.0[lane], self.next.0[lane]) = (f32::from_bits(index as u32), f32::from_bits(next as u32));
    }

    #[inline(always)]
    fn finish<S: Simd>(&mut self, simd: S, margin: f32) {
        let mut chord = [f32x16::splat(simd, 0.); 2];
        for (axis, chord) in chord.iter_mut().enumerate() {
            let (from, to) = (self.from[axis].load(simd), self.to[axis].load(simd));
            self.low[axis].store(from.min(to));
            self.high[axis].store(from.max(to));
            *chord = to - from;
        }
        let [dx, dy] = chord;
        let length = dx.mul_add(dx, dy * dy).sqrt();
        let per_length = length.max(1e-20).recip();
        self.normal[0].store(-dy * per_length);
        self.normal[1].store(dx * per_length);
        // A monotone piece strays no further than half its chord, however rough the chord is in f32.
        let radius = (self.radius.load(simd) / (length - margin).max(1e-20)).min(length * 0.5 + margin);
        self.radius.store(radius + margin);
    }

    /// The lanes whose boxes touch the box from `low` to `high`.
    #[inline(always)]
    fn touching<S: Simd>(&self, simd: S, low: [f32; 2], high: [f32; 2]) -> fearless_simd::mask32x16<S> {
        (self.low[0].load(simd).simd_le(high[0]) & self.high[0].load(simd).simd_ge(low[0]))
            & (self.low[1].load(simd).simd_le(high[1]) & self.high[1].load(simd).simd_ge(low[1]))
    }
}

#[inline(always)]
fn at(columns: &[Column; 2], lane: usize) -> [f32; 2] {
    [columns[0].0[lane % LANES], columns[1].0[lane % LANES]]
}

/// Tests the pieces of run `a` against those of run `b`. Returns the steps that it took.
#[inline(always)]
fn compare<S: Simd>(
    simd: S,
    (a, span_a): (&Run, &Range<usize>),
    (b, span_b): (&Run, &Range<usize>),
    test: &mut Test<'_>,
) -> usize {
    let same = span_a.start == span_b.start;
    let (indices, nexts) = (b.index.load(simd).to_bits(), b.next.load(simd).to_bits());
    let (turned_from, turned_to) = (b.turned[0].load(simd), b.turned[1].load(simd));
    let in_b = low_bits(span_b.len());
    let (mut hits, mut lanes_hit) = ([0; LANES], 0);
    for (lane, hit) in hits.iter_mut().enumerate().take(span_a.len()) {
        let [from, to] = at(&a.turned, lane);
        let may_cross = (turned_to.max(to) - turned_from.min(from)).simd_ge(Turned::SAFE);
        let apart = indices.simd_ne(a.next.0[lane].to_bits()) & nexts.simd_ne(a.index.0[lane].to_bits());
        let near = b.touching(simd, at(&a.low, lane), at(&a.high, lane)) & apart & may_cross;
        *hit = near.to_bitmask() & in_b & if same { !1 << lane } else { !0 };
        lanes_hit |= u64::from(*hit != 0) << lane;
    }
    let mut steps = 1 + span_a.len() / 8;
    for lane in Bits(lanes_hit) {
        let lane = lane % LANES;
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
        hits[lane] &= gap.simd_le(b.radius.load(simd) + a.radius.0[lane]).to_bitmask();
        lanes_hit &= !(u64::from(hits[lane] == 0) << lane);
    }
    for lane in Bits(lanes_hit) {
        for other in Bits(hits[lane % LANES]) {
            steps += test(span_a.start + lane, span_b.start + other);
        }
    }
    steps
}
