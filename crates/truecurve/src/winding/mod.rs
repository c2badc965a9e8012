//! Finds the parts of an area's contours that really bound it.
//!
//! Signed area is coverage only where a path does not overlap itself. So each stretch of a contour gets
//! the weight `inside(one side) - inside(the other)`, which is -1, 0 or 1, and the weighted signed area is
//! then the true coverage for any fill rule, union or clip.
//!
//! The winding number beside a contour changes only where another piece crosses it. [`nearby`] finds the
//! pairs of pieces that may cross, [`crossing`] finds where they do, and a walk round each contour from its
//! top keeps count. Most paths have no crossing, and cost a few box tests a piece, or none if they are
//! [`convex`]. An area with more
//! crossings than its [`Budget`] allows goes to [`sampled`].

mod budget;
mod convex;
mod crossing;
mod events;
mod nearby;
pub(crate) mod pairs;
pub(crate) mod sampled;
mod tally;

pub(crate) use budget::Budget;

use crate::error::reserve;
use crate::outline::curve::union;
use crate::outline::{Contour, Contours, Piece, Region, TOLERANCE};
use crate::scene::path::NOWHERE;
use crate::work::Meter;
use crate::{Error, RenderOptions};
use events::{Event, EventSorter};
use fearless_simd::Level;
use kurbo::Rect;
use nearby::Nearby;
use pairs::PairFinder;
use std::ops::Range;
use tally::Tally;

/// The most that the weighted heights may fail to cancel, in pixels. More would show as a streak.
const LEAK: f64 = 1e-3;

/// An area with more crossings, or more contours inside others, is tangled whatever its budget.
const MOST_LISTED: usize = 1 << 22;

/// A stretch of a contour that bounds the area.
#[derive(Debug, Clone)]
pub(crate) struct Boundary {
    pub pieces: Range<usize>,
    /// The heights at which it starts in the first piece, and ends in the last.
    pub from: f64,
    pub to: f64,
    /// Whether the area is on the side of greater x where it runs down.
    pub opens_downward: bool,
}

/// Why an area was not resolved.
pub(crate) enum Stop {
    Tangled,
    Failed(Error),
}

/// Buffers for resolving areas.
#[derive(Default)]
pub(crate) struct Resolver {
    pub boundaries: Vec<Boundary>,
    /// Around the whole area.
    pub bounds: Rect,
    nearby: Nearby,
    events: Vec<Event>,
    sorter: EventSorter,
    /// For each contour, its box and the piece that leaves its top.
    boxes: Vec<Rect>,
    tops: Vec<usize>,
    finder: PairFinder,
    /// Contours, each with another whose box holds its top.
    enclosed: Vec<(u32, u32)>,
    tally: Tally,
}

impl Resolver {
    /// Fills `self.boundaries`.
    pub fn resolve(
        &mut self,
        level: Level,
        area: &Contours,
        meter: &mut Meter,
        options: &RenderOptions,
    ) -> Result<(), Stop> {
        self.measure(area).map_err(Stop::Failed)?;
        if let ([Contour { pieces, .. }], [Region { is_clip: false, .. }]) =
            (&area.contours[..], &area.regions[..])
            && let Some(clockwise) = convex::is_clockwise(&area.pieces[pieces.clone()], self.bounds)
        {
            let y = area.pieces[pieces.start].points[0].y;
            self.boundaries.clear();
            self.boundaries.push(Boundary {
                pieces: pieces.clone(),
                from: y,
                to: y,
                opens_downward: !clockwise,
            });
            return Ok(());
        }
        // Where three curves all but meet, the shortcuts can disagree about the order of their crossings.
        for shortcuts in [true, false] {
            let mut budget = Budget::new(area.pieces.len() + area.contours.len(), meter, options);
            self.find_crossings(level, area, shortcuts, &mut budget)?;
            self.find_enclosures(area, &mut budget)?;
            if self.walk_all(area, &mut budget)?.abs() <= LEAK {
                return Ok(());
            }
        }
        Err(Stop::Tangled)
    }

    /// Returns by how much the weighted heights fail to cancel.
    fn walk_all(&mut self, area: &Contours, budget: &mut Budget<'_>) -> Result<f64, Stop> {
        self.boundaries.clear();
        reserve(&mut self.boundaries, area.contours.len() + self.events.len()).map_err(Stop::Failed)?;
        self.tally.reset(&area.regions);
        let (mut leak, mut enclosed, mut events) = (0., 0, 0..0);
        for (index, contour) in area.contours.iter().enumerate() {
            self.tally.clear();
            let top = area.pieces[self.tops[index]].points[0];
            while let Some(&(_, outer)) = self.enclosed.get(enclosed).filter(|pair| pair.0 as usize == index)
            {
                let (winding, steps) = self.nearby.winding(&area.pieces, outer as usize, top);
                budget.spend(steps)?;
                self.tally.add(area.contours[outer as usize].region, winding);
                enclosed += 1;
            }
            let own = self.events[events.end..]
                .iter()
                .take_while(|event| (event.piece as usize) < contour.pieces.end);
            events = events.end..events.end + own.count();
            leak += self.walk(&area.pieces, contour, self.tops[index], events.clone());
        }
        Ok(leak)
    }

    fn measure(&mut self, area: &Contours) -> Result<(), Error> {
        self.boxes.clear();
        self.tops.clear();
        reserve(&mut self.boxes, area.contours.len())?;
        reserve(&mut self.tops, area.contours.len())?;
        self.bounds = NOWHERE;
        for contour in &area.contours {
            let (mut bounds, mut top) = (NOWHERE, 0);
            for (index, piece) in area.pieces[contour.pieces.clone()].iter().enumerate() {
                let start = piece.points[0];
                top = if start.y < bounds.y0 { index } else { top };
                bounds = union(bounds, Rect::new(start.x, start.y, start.x, start.y));
            }
            self.boxes.push(bounds);
            self.bounds = union(self.bounds, bounds);
            self.tops.push(contour.pieces.start + top);
        }
        Ok(())
    }

    fn find_crossings(
        &mut self,
        level: Level,
        area: &Contours,
        shortcuts: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let trusts_turns = shortcuts && !area.turned.is_empty() && !self.may_have_hook_at_a_top(area);
        let events = &mut self.events;
        events.clear();
        let bounds = self.bounds;
        self.nearby.for_each_pair(level, area, bounds, trusts_turns, budget, &mut |[
            (a, region_a),
            (b, region_b),
        ]| {
            if events.len() > 2 * MOST_LISTED || events.try_reserve(1 << 8).is_err() {
                return Budget::ENDLESS;
            }
            crossing::for_each(&area.pieces[a], &area.pieces[b], shortcuts, &mut |y, change| {
                events.push(Event { y, change, region: region_b as u32, piece: a as u32 });
                events.push(Event { y, change: -change, region: region_a as u32, piece: b as u32 });
            })
        })?;
        self.sorter.sort(events, &area.pieces);
        Ok(())
    }

    /// The stroker's marks say nothing of the hooks, under its tolerance in size, that it leaves where it closes
    /// a gap. A crossing that is missed in one spoils only the hook, unless a contour's top is on it: which way
    /// the whole contour winds is read there.
    fn may_have_hook_at_a_top(&self, area: &Contours) -> bool {
        const LARGEST_HOOK: f64 = 4. * TOLERANCE;
        let is_tiny = |piece: usize| {
            let [from, .., to] = area.pieces[piece].points;
            (to - from).hypot2() < LARGEST_HOOK * LARGEST_HOOK
        };
        area.contours.iter().zip(&self.tops).any(|(contour, &top)| {
            let before = if top == contour.pieces.start { contour.pieces.end } else { top } - 1;
            is_tiny(top) || is_tiny(before)
        })
    }

    fn find_enclosures(&mut self, area: &Contours, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.enclosed.clear();
        if area.contours.len() > 1 {
            let Self { boxes, tops, enclosed, .. } = self;
            self.finder.for_each(boxes, budget, |a, others, _| {
                reserve(enclosed, 2 * others.len()).map_err(Stop::Failed)?;
                for &b in others {
                    for (inner, outer) in [(a, b as usize), (b as usize, a)] {
                        if boxes[outer].contains(area.pieces[tops[inner]].points[0]) {
                            enclosed.push((inner as u32, outer as u32));
                        }
                    }
                }
                if enclosed.len() > 4 * MOST_LISTED { Err(Stop::Tangled) } else { Ok(()) }
            })?;
            enclosed.sort_unstable();
        }
        Ok(())
    }

    /// Goes round a contour. The tally starts with what the other contours wind at its `top`, and follows the
    /// side with the lower winding number. Returns the sum of the weighted heights.
    fn walk(&mut self, pieces: &[Piece], contour: &Contour, top: usize, events: Range<usize>) -> f64 {
        let (Range { start, end }, region, events) =
            (contour.pieces.clone(), contour.region, &self.events[events]);
        if !crossing::leaves_on_the_left(&pieces[top], &pieces[if top == start { end - 1 } else { top - 1 }])
        {
            self.tally.add(region, -1);
        }
        for event in events.iter().take_while(|event| (event.piece as usize) < top) {
            self.tally.add(event.region as usize, -event.change);
        }
        let (mut first, mut from, mut weight) =
            (start, pieces[start].points[0].y, self.tally.gain_from_one_more(region));
        let (mut height, mut unbalanced) = (0., 0);
        let mut keep = |pieces: Range<usize>, from: f64, to: f64, weight: i32| {
            if weight != 0 {
                height += f64::from(weight) * (to - from);
                self.boundaries.push(Boundary { pieces, from, to, opens_downward: weight > 0 });
            }
        };
        for event in events {
            self.tally.add(event.region as usize, event.change);
            unbalanced += event.change;
            let now = self.tally.gain_from_one_more(region);
            if now != weight {
                keep(first..event.piece as usize + 1, from, event.y, weight);
                (first, from, weight) = (event.piece as usize, event.y, now);
            }
        }
        keep(first..end, from, pieces[start].points[0].y, weight);
        if unbalanced == 0 { height } else { f64::INFINITY }
    }
}
