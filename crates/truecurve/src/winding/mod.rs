//! Finds the parts of an area's contours that really bound it.
//!
//! Signed area is coverage only where a path does not overlap itself. So each stretch of a contour gets
//! the weight `inside(one side) - inside(the other)`, which is -1, 0 or 1, and the weighted signed area is
//! then the true coverage for any fill rule, union or clip.
//!
//! The winding number beside a contour changes only where another piece crosses it. [`nearby`] finds the
//! pairs of pieces that may cross, [`crossing`] finds where they do, and a walk round each contour from its
//! top keeps count. Most paths have no crossing, and cost a few box tests a piece. An area with more
//! crossings than its [`Budget`] allows goes to [`sampled`].

mod crossing;
mod nearby;
pub(crate) mod pairs;
pub(crate) mod sampled;
mod tally;

use crate::outline::curve::union;
use crate::outline::{Contours, Piece};
use crate::scene::path::NOWHERE;
use crate::{Error, RenderOptions};
use fearless_simd::Level;
use kurbo::Rect;
use nearby::Nearby;
use pairs::PairFinder;
use tally::Tally;

/// The most that the weighted heights may fail to cancel, in pixels. More would show as a streak.
const LEAK: f64 = 1e-3;
const NO_EVENT: u32 = u32::MAX;

/// The part of a piece between two heights that bounds the area.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Boundary {
    pub piece: u32,
    /// Whether the area is on the right of it, and not on the left.
    pub opens: bool,
    pub top: f64,
    pub bottom: f64,
}

/// Why an area was not resolved.
pub(crate) enum Stop {
    Tangled,
    Failed(Error),
}

/// Steps that the search for crossings may take: an allowance, and more for each piece it has got through.
/// A step is about one test of two pieces.
pub(crate) struct Budget<'a> {
    left: i64,
    until_check: i64,
    options: &'a RenderOptions,
}

impl<'a> Budget<'a> {
    const ALLOWANCE: i64 = 3_000_000;
    const PER_PIECE: i64 = 96;

    pub fn new(options: &'a RenderOptions) -> Self {
        Self { left: Self::ALLOWANCE, until_check: 1 << 16, options }
    }

    fn earn(&mut self, pieces: usize) {
        self.left += pieces as i64 * Self::PER_PIECE;
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.left -= steps as i64;
        self.until_check -= steps as i64;
        if self.until_check < 0 {
            self.until_check = 1 << 16;
            self.options.keep_going().map_err(Stop::Failed)?;
        }
        if self.left < 0 { Err(Stop::Tangled) } else { Ok(()) }
    }
}

/// A crossing, as one of its two pieces sees it.
#[derive(Debug, Clone, Copy)]
struct Event {
    y: f64,
    /// What the winding number of the other piece's region gains.
    change: i32,
    region: u32,
    /// The piece's next event in the list.
    next: u32,
}

/// Buffers for resolving areas.
#[derive(Default)]
pub(crate) struct Resolver {
    pub boundaries: Vec<Boundary>,
    nearby: Nearby,
    events: Vec<Event>,
    first_event: Vec<u32>,
    region_of: Vec<u32>,
    sorted: Vec<Event>,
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
    pub fn resolve(&mut self, level: Level, area: &Contours, options: &RenderOptions) -> Result<(), Stop> {
        self.measure(area);
        // Where three curves all but meet, the shortcuts can disagree about the order of their crossings.
        for shortcuts in [true, false] {
            let mut budget = Budget::new(options);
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
        self.tally.reset(&area.regions);
        let (mut leak, mut enclosed) = (0., 0);
        for (index, contour) in area.contours.iter().enumerate() {
            self.tally.clear();
            let top = area.pieces[self.tops[index]].points[0];
            while let Some(&(_, outer)) = self.enclosed.get(enclosed).filter(|pair| pair.0 as usize == index)
            {
                let outer = &area.contours[outer as usize];
                let mut winding = 0;
                let steps = self.nearby.at_height(outer.pieces.clone(), top.y, |piece| {
                    winding += crossing::winding_from(&area.pieces[piece], top);
                });
                budget.spend(steps)?;
                self.tally.add(outer.region, winding);
                enclosed += 1;
            }
            leak += self.walk(&area.pieces, contour.pieces.clone(), self.tops[index], contour.region);
        }
        Ok(leak)
    }

    fn measure(&mut self, area: &Contours) {
        self.boxes.clear();
        self.tops.clear();
        for contour in &area.contours {
            let (mut bounds, mut top) = (NOWHERE, 0);
            for (index, piece) in area.pieces[contour.pieces.clone()].iter().enumerate() {
                let start = piece.points[0];
                top = if start.y < bounds.y0 { index } else { top };
                bounds = union(bounds, Rect::new(start.x, start.y, start.x, start.y));
            }
            self.boxes.push(bounds);
            self.tops.push(contour.pieces.start + top);
        }
    }

    fn find_crossings(
        &mut self,
        level: Level,
        area: &Contours,
        shortcuts: bool,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let Self { events, first_event, region_of, .. } = self;
        events.clear();
        let bounds = self.boxes.iter().fold(NOWHERE, |all, &one| union(all, one));
        self.nearby.for_each_pair(level, area, bounds, shortcuts, budget, &mut |a, b| {
            crossing::for_each(&area.pieces[a], &area.pieces[b], shortcuts, &mut |y, change| {
                if events.is_empty() {
                    first_event.clear();
                    first_event.resize(area.pieces.len(), NO_EVENT);
                    region_of.clear();
                    for contour in &area.contours {
                        region_of.resize(contour.pieces.end, contour.region as u32);
                    }
                }
                for (piece, other, change) in [(a, b, change), (b, a, -change)] {
                    let next = std::mem::replace(&mut first_event[piece], events.len() as u32);
                    events.push(Event { y, change, region: region_of[other], next });
                }
            })
        })
    }

    fn find_enclosures(&mut self, area: &Contours, budget: &mut Budget<'_>) -> Result<(), Stop> {
        self.enclosed.clear();
        if area.contours.len() > 1 {
            let Self { boxes, tops, enclosed, .. } = self;
            self.finder.for_each(boxes, budget, |a, others, _| {
                for &b in others {
                    for (inner, outer) in [(a, b as usize), (b as usize, a)] {
                        if boxes[outer].contains(area.pieces[tops[inner]].points[0]) {
                            enclosed.push((inner as u32, outer as u32));
                        }
                    }
                }
                Ok(())
            })?;
            enclosed.sort_unstable();
        }
        Ok(())
    }

    /// Goes round a contour from its top, where the tally holds what the other contours wind. The tally
    /// follows the side with the lower winding number. Returns the sum of the weighted heights.
    fn walk(&mut self, pieces: &[Piece], contour: std::ops::Range<usize>, top: usize, region: usize) -> f64 {
        let arriving = if top == contour.start { contour.end - 1 } else { top - 1 };
        if !crossing::leaves_on_the_left(&pieces[top], &pieces[arriving]) {
            self.tally.add(region, -1);
        }
        let mut weight = self.tally.gain_from_one_more(region);
        let (mut height, mut unbalanced) = (0., 0);
        for index in (top..contour.end).chain(contour.start..top) {
            let (mut from, to) = (pieces[index].points[0].y, pieces[index].points[3].y);
            let mut keep = |from: f64, to: f64, weight: i32| {
                if weight != 0 {
                    height += f64::from(weight) * (to - from);
                    let (top, bottom) = if from < to { (from, to) } else { (to, from) };
                    self.boundaries.push(Boundary {
                        piece: index as u32,
                        opens: (weight > 0) == (from < to),
                        top,
                        bottom,
                    });
                }
            };
            if !self.events.is_empty() && self.first_event[index] != NO_EVENT {
                self.sorted.clear();
                let mut next = self.first_event[index];
                while let Some(&event) = self.events.get(next as usize) {
                    self.sorted.push(event);
                    next = event.next;
                }
                let heading = to - from;
                self.sorted.sort_unstable_by(|a, b| (a.y * heading).total_cmp(&(b.y * heading)));
                for event in &self.sorted {
                    self.tally.add(event.region as usize, event.change);
                    unbalanced += event.change;
                    let now = self.tally.gain_from_one_more(region);
                    if now != weight {
                        keep(from, event.y, weight);
                        (from, weight) = (event.y, now);
                    }
                }
            }
            keep(from, to, weight);
        }
        if unbalanced == 0 { height } else { f64::INFINITY }
    }
}
