//! Finds the pairs of pieces that may cross, and has their crossings listed.
//!
//! Pieces are taken in runs of sixteen along their contour. [`PairFinder`] finds the runs whose boxes touch, and
//! [`Lanes`] tests each piece of one against all of the other at once. Neighbours always touch, so they are left
//! out of that, and are tested only where a contour doubles back.

use super::crossing::{MARGIN, winding_from};
use super::events::{Events, PieceId};
use super::lanes::{Frame, LANES, Lanes, Staged};
use super::pairs::PairFinder;
use super::{Budget, Stop};
use crate::Error;
use crate::error::reserve;
use crate::outline::curve::union;
use crate::outline::{Contour, Contours, Piece, Turned};
use crate::scene::path::NOWHERE;
use crate::simd::{Bits, low_bits};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use kurbo::{Point, Rect};
use std::ops::Range;

/// A ray passes over this many runs at a time.
const BLOCK: usize = 16;
/// A few times the rounding of an f32, as a share of the area's size.
const ROUNDING: f64 = 5e-7;

/// Up to sixteen pieces that follow each other in a contour.
#[derive(Clone)]
struct Run {
    pieces: Range<usize>,
    /// The piece before its first, and the piece after its last.
    before: usize,
    after: usize,
    region: usize,
    turned: Turned,
    /// Whether its pieces may cross each other, and have yet to be tested.
    needs_own_test: bool,
    /// Whether the budget has had its share for these pieces.
    has_earned: bool,
}

impl Run {
    #[inline(always)]
    fn piece(&self, lane: usize) -> PieceId {
        PieceId { piece: self.pieces.start + lane, region: self.region }
    }

    /// The bit of a piece's lane, or none if the piece is not in this run.
    #[inline(always)]
    fn bit_of(&self, piece: usize) -> u16 {
        (1u32 << piece.wrapping_sub(self.pieces.start).min(LANES)) as u16
    }
}

/// One search through an area.
pub(super) struct Search<'a, 'b> {
    pub area: &'a Contours,
    /// The stroker's marks, or none if they are not to be trusted.
    pub turned: &'a [Turned],
    pub events: &'a mut Events,
    pub budget: &'a mut Budget<'b>,
}

#[derive(Default)]
pub(super) struct Nearby {
    frame: Frame,
    runs: Vec<Run>,
    /// For each run. The list only grows, as clearing the lanes would cost as much as loading them.
    lanes: Vec<Lanes>,
    /// Around each run, measured from the frame's origin.
    boxes: Vec<Rect>,
    /// Around each whole block of runs.
    blocks: Vec<Rect>,
    /// The first run of each contour, and the number of runs.
    first_runs: Vec<usize>,
    staged: Staged,
    finder: PairFinder,
}

impl Nearby {
    /// Lists all the crossings of an area that lies inside `bounds`.
    pub fn find_crossings(
        &mut self,
        level: Level,
        bounds: Rect,
        search: &mut Search<'_, '_>,
    ) -> Result<(), Stop> {
        self.clear(search.area.pieces.len() / LANES + search.area.contours.len() + 1)?;
        let margin = 2. * MARGIN + ROUNDING * (bounds.width() + bounds.height());
        self.frame = Frame { origin: bounds.center(), margin: margin as f32 };
        dispatch!(level, simd => {
            for contour in &search.area.contours {
                self.first_runs.push(self.runs.len());
                let mut first = contour.pieces.start;
                while first < contour.pieces.end {
                    first = self.add_run(simd, contour, first, search)?;
                }
            }
            self.compare_runs(simd, search)
        })?;
        self.first_runs.push(self.runs.len());
        let blocks = self.boxes.chunks_exact(BLOCK);
        self.blocks.extend(blocks.map(|boxes| boxes.iter().copied().fold(NOWHERE, union)));
        Ok(())
    }

    /// The winding number of a contour around a point, from the pieces that pass on its left.
    pub fn winding(
        &self,
        pieces: &[Piece],
        contour: usize,
        point: Point,
        budget: &mut Budget<'_>,
    ) -> Result<i32, Stop> {
        let Point { x, y } = point - self.frame.origin.to_vec2();
        let margin = f64::from(self.frame.margin);
        let is_out_of_reach =
            |bounds: &Rect| (bounds.y0 > y + margin) | (bounds.y1 < y - margin) | (bounds.x0 > x + margin);
        let mut winding = 0;
        let mut tests = 0;
        let mut run = self.first_runs[contour];
        while run < self.first_runs[contour + 1] {
            tests += 1;
            if run.is_multiple_of(BLOCK) && self.blocks.get(run / BLOCK).is_some_and(is_out_of_reach) {
                run += BLOCK;
                continue;
            }
            if !is_out_of_reach(&self.boxes[run]) {
                let pieces = &pieces[self.runs[run].pieces.clone()];
                if self.boxes[run].x1 < x - margin {
                    // Of a run that is wholly on the left, only the ends matter.
                    let is_above = |end: Point| i32::from(end.y <= point.y);
                    winding += is_above(pieces[0].points[0]) - is_above(pieces[pieces.len() - 1].points[3]);
                } else {
                    winding += pieces.iter().map(|piece| winding_from(piece, point)).sum::<i32>();
                    tests += LANES;
                }
            }
            run += 1;
        }
        budget.spend(tests / 8)?;
        Ok(winding)
    }

    /// Also makes room for this many runs.
    #[inline]
    fn clear(&mut self, runs: usize) -> Result<(), Error> {
        self.runs.clear();
        self.boxes.clear();
        self.blocks.clear();
        self.first_runs.clear();
        let more = runs.saturating_sub(self.lanes.len());
        reserve(&mut self.lanes, more)?;
        reserve(&mut self.runs, runs)?;
        reserve(&mut self.boxes, runs)?;
        reserve(&mut self.first_runs, runs)
    }

    /// Adds the run that starts at a piece, and tests its neighbours. Returns where it ends.
    #[inline(always)]
    fn add_run<S: Simd>(
        &mut self,
        simd: S,
        contour: &Contour,
        first: usize,
        search: &mut Search<'_, '_>,
    ) -> Result<usize, Stop> {
        let end = contour.pieces.end.min(first + LANES);
        if self.lanes.len() == self.runs.len() {
            self.lanes.push(Lanes::default());
        }
        let lanes = &mut self.lanes[self.runs.len()];
        let loaded = lanes.load(simd, &search.area.pieces[first..end], self.frame, &mut self.staged);
        let mut turned = Turned::UNKNOWN;
        if !search.turned.is_empty() {
            turned = Turned::NONE;
            for piece in first..end {
                lanes.mark(piece - first, search.turned_at(piece));
                turned = turned.union(search.turned_at(piece));
            }
        }
        // Pieces that all run one way, in x or in y, cannot cross each other.
        let after_the_first = low_bits(end - first) & !1;
        let is_one_way =
            after_the_first & !loaded.keep_on_in_x == 0 || after_the_first & !loaded.keep_on_in_y == 0;
        let run = Run {
            pieces: first..end,
            before: contour.before(first),
            after: if end == contour.pieces.end { contour.pieces.start } else { end },
            region: contour.region,
            turned,
            needs_own_test: !is_one_way,
            has_earned: false,
        };
        search.test_neighbours(&run, low_bits(end - first) & !(loaded.keep_on_in_x | loaded.keep_on_in_y))?;
        self.runs.push(run);
        self.boxes.push(loaded.bounds);
        Ok(end)
    }

    /// Tests each run against itself, and against those that its box touches.
    #[inline(always)]
    fn compare_runs<S: Simd>(&mut self, simd: S, search: &mut Search<'_, '_>) -> Result<(), Stop> {
        let Self { runs, lanes, boxes, finder, .. } = self;
        let Search { area, turned, events, budget } = search;
        finder.for_each(
            boxes,
            budget,
            #[inline(always)]
            |a, others, budget| {
                // A run that is in several of the finder's shelves comes several times.
                if !std::mem::replace(&mut runs[a].has_earned, true) {
                    budget.earn(runs[a].pieces.len());
                }
                let needs_own_test = std::mem::take(&mut runs[a].needs_own_test);
                for position in usize::from(!needs_own_test)..=others.len() {
                    let b = if position == 0 { a } else { others[position - 1] as usize };
                    if runs[a].turned.union(runs[b].turned).is_safe() {
                        continue;
                    }
                    let pair = Pair { runs: [&runs[a], &runs[b]], lanes: [&lanes[a], &lanes[b]] };
                    let suspects = pair.suspects(simd, &boxes[b], !turned.is_empty());
                    budget.spend(suspects.steps + pair.test(&suspects, &area.pieces, events)?)?;
                }
                Ok(())
            },
        )
    }
}

impl Search<'_, '_> {
    #[inline(always)]
    fn turned_at(&self, piece: usize) -> Turned {
        self.turned.get(piece).copied().unwrap_or(Turned::UNKNOWN)
    }

    /// Tests the pieces in some `lanes` of a run against the piece before each.
    #[inline(always)]
    fn test_neighbours(&mut self, run: &Run, lanes: u64) -> Result<(), Stop> {
        let pieces = &self.area.pieces;
        // In a contour of two pieces, both vertices would name the same pair.
        let is_lens = run.pieces.len() == 2 && run.after == run.pieces.start;
        for lane in Bits(lanes & !u64::from(is_lens)) {
            let after = run.piece(lane);
            let before = PieceId { piece: if lane == 0 { run.before } else { after.piece - 1 }, ..after };
            if (is_lens || is_hairpin(&pieces[before.piece], &pieces[after.piece]))
                && !self.turned_at(before.piece).union(self.turned_at(after.piece)).is_safe()
            {
                self.events.make_room(1)?;
                self.budget.earn(1);
                self.budget.spend(self.events.add_crossings(pieces, before, after))?;
            }
        }
        Ok(())
    }
}

/// Whether two neighbours leave their vertex into the same quadrant, and are not both straight. No others can
/// cross.
#[inline(always)]
fn is_hairpin(before: &Piece, after: &Piece) -> bool {
    let arriving = before.points[3] - before.points[0];
    let leaving = after.points[3] - after.points[0];
    (arriving.x * leaving.x < 0.) & (arriving.y * leaving.y < 0.) & !(before.is_line() & after.is_line())
}

/// Two runs, or one twice.
struct Pair<'a> {
    runs: [&'a Run; 2],
    lanes: [&'a Lanes; 2],
}

/// The pairs of pieces that passed the tests in the lanes.
struct Suspects {
    /// For each lane of the first run, some lanes of the second.
    of_lane: [u16; LANES],
    are_any: bool,
    /// What finding them took.
    steps: usize,
}

impl Pair<'_> {
    /// `bounds` is the box of the second run.
    #[inline(always)]
    fn suspects<S: Simd>(&self, simd: S, bounds: &Rect, has_marks: bool) -> Suspects {
        let ([a, b], [run_a, run_b]) = (self.lanes, self.runs);
        let is_one_run = std::ptr::eq(a, b);
        let last = run_a.pieces.len() - 1;
        // Within one run, a piece is tested against those after the next. The last two have none.
        let tried = if is_one_run { low_bits(last) >> 1 } else { a.touching_box(simd, bounds).to_bitmask() };

        let mut of_lane = [0; LANES];
        let mut touched = 0;
        for lane in Bits(tried) {
            let mut near = b.touching_piece(simd, a, lane);
            if has_marks {
                near &= b.turned_far_from(simd, a, lane);
            }
            of_lane[lane % LANES] = (near.to_bitmask() & if is_one_run { !3 << lane } else { !0 }) as u16;
            touched |= u64::from(of_lane[lane % LANES] != 0) << lane;
        }
        for (lane, neighbour) in [(0, run_a.before), (last % LANES, run_a.after)] {
            of_lane[lane] &= !run_b.bit_of(neighbour);
            touched &= !(u64::from(of_lane[lane] == 0) << lane);
        }

        let mut are_any = false;
        for lane in Bits(touched) {
            of_lane[lane % LANES] &= b.reaching(simd, a, lane).to_bitmask() as u16;
            are_any |= of_lane[lane % LANES] != 0;
        }
        Suspects { of_lane, are_any, steps: 1 + (tried.count_ones() + 2 * touched.count_ones()) as usize / 8 }
    }

    /// Lists the crossings of the suspects, and returns the steps that it took.
    #[inline(always)]
    fn test(&self, suspects: &Suspects, pieces: &[Piece], events: &mut Events) -> Result<usize, Stop> {
        if !suspects.are_any {
            return Ok(0);
        }
        let [a, b] = self.runs;
        let mut steps = 0;
        events.make_room(a.pieces.len() * b.pieces.len())?;
        // Four lanes to a word: the end of each loop is a branch that cannot be predicted.
        for (word, lanes) in suspects.of_lane.as_chunks::<4>().0.iter().enumerate() {
            for bit in Bits(lanes.iter().rev().fold(0, |bits, &lane| bits << LANES | u64::from(lane))) {
                steps += events.add_crossings(pieces, a.piece(4 * word + bit / LANES), b.piece(bit % LANES));
            }
        }
        Ok(steps)
    }
}
