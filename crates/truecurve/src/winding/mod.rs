//! Finds the parts of an area's contours that really bound it.
//!
//! Signed area is coverage only where a path does not overlap itself. So each stretch of a contour gets
//! the weight `inside(one side) - inside(the other)`, which is -1, 0 or 1, and the weighted signed area is
//! then the true coverage for any fill rule, union or clip.
//!
//! The winding number beside a contour changes only where another piece crosses it. [`nearby`] finds the
//! pairs of pieces that may cross, [`crossing`] finds where they do, and a [`walk`] round each contour from its
//! top keeps count. Most paths have no crossing, and cost a few box tests a piece, or none if they are
//! [`convex`]. An area with more crossings than its [`Budget`] allows goes to [`sampled`].

mod budget;
mod convex;
mod crossing;
mod events;
mod lanes;
mod nearby;
pub(crate) mod pairs;
pub(crate) mod sampled;
mod tally;
mod walk;

pub(crate) use budget::Budget;

use crate::error::reserve;
use crate::outline::curve::union;
use crate::outline::{Contour, Contours, Region, TOLERANCE, Turned};
use crate::scene::path::NOWHERE;
use crate::work::Meter;
use crate::{Error, RenderOptions};
use events::{Event, Events};
use fearless_simd::Level;
use kurbo::Rect;
use nearby::{Nearby, Search};
use pairs::PairFinder;
use std::ops::Range;
use tally::Tally;
use walk::{Counter, Walk, Winding};

/// The most that the weighted heights may fail to cancel, in pixels. More would show as a streak.
const LEAK: f64 = 1e-3;

/// An area with more crossings, or more contours inside others, is tangled whatever its budget.
const MOST_LISTED: usize = 1 << 22;

/// A stretch of a contour that bounds the area.
#[derive(Debug, Clone, Default)]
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
    /// It has too many crossings, and should be sampled.
    Tangled,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A contour whose top is in the box of another, which may wind round it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Enclosure {
    inner: u32,
    outer: u32,
}

/// Buffers for resolving areas.
#[derive(Default)]
pub(crate) struct Resolver {
    pub boundaries: Vec<Boundary>,
    /// Around the whole area.
    pub bounds: Rect,
    nearby: Nearby,
    events: Events,
    /// For each contour, its box and the piece that leaves its top.
    boxes: Vec<Rect>,
    tops: Vec<usize>,
    finder: PairFinder,
    enclosures: Vec<Enclosure>,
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
        self.measure(area)?;
        if self.resolve_convex(area).is_some() {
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

    /// Finds the box and the top of each contour.
    fn measure(&mut self, area: &Contours) -> Result<(), Error> {
        self.boxes.clear();
        self.tops.clear();
        reserve(&mut self.boxes, area.contours.len())?;
        reserve(&mut self.tops, area.contours.len())?;
        self.bounds = NOWHERE;
        for contour in &area.contours {
            let mut bounds = NOWHERE;
            let mut top = 0;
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

    /// Takes the contours whole, if the area is convex or is the stroke round a convex shape.
    #[inline]
    fn resolve_convex(&mut self, area: &Contours) -> Option<()> {
        let [Region { is_clip: false, .. }] = area.regions[..] else { return None };
        let is_clockwise =
            |contour: &Contour| convex::is_clockwise(&area.pieces[contour.pieces.clone()], self.bounds);
        let outside_is_clockwise = match &area.contours[..] {
            [only] => is_clockwise(only)?,
            [first, second] if convex::are_sides_of_a_ring(area) => {
                let clockwise = is_clockwise(first)?;
                if is_clockwise(second)? == clockwise {
                    return None;
                }
                let is_first_outside = self.boxes[0].y0 < self.boxes[1].y0;
                clockwise == is_first_outside
            }
            _ => return None,
        };
        self.boundaries.clear();
        for contour in &area.contours {
            let y = area.pieces[contour.pieces.start].points[0].y;
            let opens_downward = !outside_is_clockwise;
            self.boundaries.push(Boundary { pieces: contour.pieces.clone(), from: y, to: y, opens_downward });
        }
        Some(())
    }

    /// Fills `self.events`, in order.
    fn find_crossings(
        &mut self,
        level: Level,
        area: &Contours,
        shortcuts: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        self.events.reset(shortcuts);
        let trusts_marks = shortcuts && !area.turned.is_empty() && !self.may_have_hook_at_a_top(area);
        let turned = if trusts_marks { &area.turned[..] } else { &[] };
        // Most strokes of a map turn too little to cross themselves at all.
        if area.contours.len() == 1 && turned.len() == area.pieces.len() && Turned::over(turned).is_safe() {
            return Ok(());
        }
        let mut search = Search { area, turned, events: &mut self.events, budget };
        self.nearby.find_crossings(level, self.bounds, &mut search)?;
        self.events.sort(level, &area.pieces);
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
        area.contours
            .iter()
            .zip(&self.tops)
            .any(|(contour, &top)| is_tiny(top) || is_tiny(contour.before(top)))
    }

    /// Fills `self.enclosures`, in the order of their inner contours.
    fn find_enclosures(&mut self, area: &Contours, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let Self { boxes, tops, enclosures, finder, .. } = self;
        enclosures.clear();
        if area.contours.len() < 2 {
            return Ok(());
        }
        finder.for_each(boxes, budget, |one, others, _| {
            reserve(enclosures, 2 * others.len())?;
            for &other in others {
                for [inner, outer] in [[one as u32, other], [other, one as u32]] {
                    if boxes[outer as usize].contains(area.pieces[tops[inner as usize]].points[0]) {
                        enclosures.push(Enclosure { inner, outer });
                    }
                }
            }
            if enclosures.len() > 4 * MOST_LISTED { Err(Stop::Tangled) } else { Ok(()) }
        })?;
        enclosures.sort_unstable();
        Ok(())
    }

    /// Fills `self.boundaries`, and returns by how much the weighted heights fail to cancel.
    fn walk_all(&mut self, area: &Contours, budget: &mut Budget<'_>) -> Result<f64, Stop> {
        self.boundaries.clear();
        reserve(&mut self.boundaries, area.contours.len() + self.events.list.len())?;
        if let [Region { rule, is_clip: false }] = area.regions[..] {
            return self.walk_with(&mut Winding { number: 0, rule }, area, budget);
        }
        let mut tally = std::mem::take(&mut self.tally);
        tally.reset(&area.regions);
        let leak = self.walk_with(&mut tally, area, budget);
        self.tally = tally;
        leak
    }

    fn walk_with(
        &mut self,
        counter: &mut impl Counter,
        area: &Contours,
        budget: &mut Budget<'_>,
    ) -> Result<f64, Stop> {
        let mut enclosures = self.enclosures.iter().peekable();
        let mut later_events = &self.events.list[..];
        let mut leak = 0.;
        for (index, (contour, &top)) in area.contours.iter().zip(&self.tops).enumerate() {
            counter.clear();
            while let Some(enclosure) = enclosures.next_if(|enclosure| enclosure.inner as usize == index) {
                let outer = enclosure.outer as usize;
                let winding = self.nearby.winding(&area.pieces, outer, area.pieces[top].points[0], budget)?;
                counter.add(area.contours[outer].region, winding);
            }
            let is_own = |event: &&Event| (event.piece as usize) < contour.pieces.end;
            let is_last = index + 1 == area.contours.len();
            let own =
                if is_last { later_events.len() } else { later_events.iter().take_while(is_own).count() };
            let events = later_events.split_off(..own).unwrap_or_default();
            leak += Walk { pieces: &area.pieces, contour, top, events }.run(counter, &mut self.boundaries);
        }
        Ok(leak)
    }
}
