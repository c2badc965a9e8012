//! Moves the pen along a run of segments, leaving the two sides of the stroke, its joins and its caps.

mod charts;
mod corners;
mod curves;

use super::gaps::Gaps;
use super::side::{Side, Stretch};
use super::{Segment, stretch};
use crate::error::reserve;
use crate::outline::curve::min;
use crate::outline::segments::Sink;
use crate::outline::{Contours, Turned};
use crate::{Cap, Error, RenderOptions, Stroke};
use corners::Ahead;
use fearless_simd::Level;
use kurbo::{Affine, Point, Vec2};

/// Side 0 lies along the normal, a quarter turn from the direction of travel.
const SIGNS: [f64; 2] = [1., -1.];
/// Added to the angle turned wherever the outline may cross itself.
const IRREGULAR: f32 = 4.;
/// Below this width in pixels, the two sides are too close to take for granted that they stay apart.
const THINNEST_APART: f64 = 0.005;
/// The limits are checked each time that a side has gained this many stretches.
const STRETCHES_PER_CHECK: usize = 1024;

/// Where the pen is, and which way it is going.
#[derive(Debug, Clone, Copy, Default)]
struct Pose {
    at: Point,
    direction: Vec2,
}

/// A gentle stretch of the centre line with its two offsets.
#[derive(Clone, Copy)]
struct Body {
    start: Pose,
    end: Pose,
    offsets: [Stretch; 2],
    /// Whether both offsets run forwards all the way.
    is_plain: bool,
    fold: Option<Fold>,
}

/// Where a curve bends tighter than the pen.
#[derive(Clone, Copy)]
struct Fold {
    /// The side that runs backwards.
    side: usize,
    /// The point that the pen turns about.
    centre: Point,
}

#[derive(Clone, Copy)]
struct Caps {
    start: Cap,
    end: Cap,
}

pub(super) struct Pen<'a> {
    level: Level,
    style: &'a Stroke,
    half_width: f64,
    tolerance: f64,
    /// How far an offset may run backwards unnoticed. A thin pen loses less area by it.
    slack: f64,
    sides_stay_apart: bool,
    to_pixels: Affine,
    options: &'a RenderOptions,
    sides: &'a mut [Side; 2],
    out: &'a mut Contours,
    /// A bound on the angle that the centre line has turned through. See [`Turned`].
    turned: f32,
    /// `None` until the run has begun.
    pose: Option<Pose>,
    start: Pose,
    /// The far ends of the first and the last body, if a join may trim those.
    first_end: Option<Pose>,
    last_start: Option<Pose>,
    /// Whether the next turn of the pen is a corner of the path, and not a cusp inside a curve.
    at_corner: bool,
    /// Of the segment in hand.
    halvings: u32,
}

impl<'a> Pen<'a> {
    pub fn new(
        level: Level,
        style: &'a Stroke,
        tolerance: f64,
        to_pixels: Affine,
        options: &'a RenderOptions,
        sides: &'a mut [Side; 2],
        out: &'a mut Contours,
    ) -> Self {
        let half_width = 0.5 * style.width;
        let scale = stretch(to_pixels);
        Self {
            level,
            style,
            half_width,
            tolerance,
            slack: tolerance / min(half_width * scale, 1.).max(0.05),
            sides_stay_apart: style.width * to_pixels.determinant().abs() / scale > THINNEST_APART,
            to_pixels,
            options,
            sides,
            out,
            turned: 0.,
            pose: None,
            start: Pose::default(),
            first_end: None,
            last_start: None,
            at_corner: false,
            halvings: 0,
        }
    }

    /// Strokes one run of segments.
    pub fn draw(&mut self, run: &[Segment], closed: bool) -> Result<(), Error> {
        let caps = Caps { start: self.style.start_cap, end: self.style.end_cap };
        if !closed {
            let is_long = run.len() >= charts::LEAST_SEGMENTS;
            return if is_long { self.draw_long(run, caps) } else { self.draw_open(run, caps) };
        }
        if let Some(end) = self.travel(run, true)? {
            self.close(end);
        }
        Ok(())
    }

    fn draw_open(&mut self, run: &[Segment], caps: Caps) -> Result<(), Error> {
        if let Some(end) = self.travel(run, false)? {
            self.finish_with_caps(end, caps);
        }
        Ok(())
    }

    /// Leaves the two sides of a run in `self.sides`. Returns where the pen ends, unless it never came down.
    fn travel(&mut self, run: &[Segment], closed: bool) -> Result<Option<Pose>, Error> {
        if run.is_empty() {
            return Ok(None);
        }
        self.pose = None;
        self.first_end = None;
        self.last_start = None;
        // This run may cross the one before.
        self.turned += IRREGULAR;
        let mut gaps = Gaps::new(run, closed, self.style, self.tolerance);
        let mut checked = 0;
        for (index, segment) in run.iter().enumerate() {
            self.at_corner = true;
            if let Some(direction) = segment.direction {
                self.line(segment.start(), segment.end(), direction);
            } else {
                self.halvings = 0;
                gaps.move_to(index);
                self.curve(&segment.points, 0, &mut gaps);
            }
            if self.sides[0].stretches.len() > checked + STRETCHES_PER_CHECK && self.pose.is_some() {
                checked = self.sides[0].stretches.len();
                let waiting = self.check_limits()?;
                self.sides
                    .iter_mut()
                    .try_for_each(|side| reserve(&mut side.stretches, waiting.min(1 << 14)))?;
            }
        }
        self.reserve_outline()?;
        Ok(self.pose)
    }

    /// Checks that the outline so far is within the limits. Returns how many stretches the sides hold.
    #[inline]
    fn check_limits(&self) -> Result<usize, Error> {
        let limit = self.options.limits.path_segments;
        let waiting = self.sides[0].stretches.len() + self.sides[1].stretches.len();
        if (self.out.pieces.len() + waiting) as u64 > limit {
            return Err(Error::limit("path_segments", limit));
        }
        // Looking at the clock would be much of the work on a short stroke.
        if waiting > 64 {
            self.options.keep_going()?;
        }
        Ok(waiting)
    }

    /// Makes room for the pieces of the sides, with their caps and the cuts that make them monotone.
    #[inline]
    fn reserve_outline(&mut self) -> Result<(), Error> {
        let waiting = self.check_limits()?;
        self.out.reserve_stroke(waiting + waiting / 4 + 32)
    }

    #[inline(always)]
    fn offset(&self, pose: Pose, side: usize) -> Point {
        pose.at + pose.direction.turn_90() * (SIGNS[side] * self.half_width)
    }

    /// Notes a turn, and returns the mark for the pieces that it leaves.
    #[inline(always)]
    fn turn(&mut self, angle: f64) -> Turned {
        let before = self.turned;
        self.turned += angle as f32;
        // Past this, f32 would lose small turns.
        if self.sides_stay_apart && self.turned < 1e5 {
            Turned { from: before, to: self.turned }
        } else {
            Turned::UNKNOWN
        }
    }

    #[inline]
    fn line(&mut self, from: Point, to: Point, direction: Vec2) {
        let start = Pose { at: from, direction };
        let end = Pose { at: to, direction };
        let across = direction.turn_90() * self.half_width;
        let offsets = [
            Stretch::line(from + across, to + across, Turned::UNKNOWN),
            Stretch::line(from - across, to - across, Turned::UNKNOWN),
        ];
        self.add(Body { start, end, offsets, is_plain: true, fold: None }, 0.);
    }

    /// Adds a body that turns through at most `angle`, and the join before it.
    #[inline(always)]
    fn add(&mut self, mut body: Body, angle: f64) {
        let is_first = self.pose.is_none();
        let trimmable = body.is_plain;
        self.arrive(body.start, trimmable.then_some(Ahead { offsets: &mut body.offsets, far_end: body.end }));
        let turned = self.turn(angle);
        for (index, side) in self.sides.iter_mut().enumerate() {
            match body.fold {
                Some(fold) if fold.side == index => side.fold(fold.centre, body.offsets[index].points),
                _ => side.push(Stretch { turned, ..body.offsets[index] }),
            }
        }
        if is_first {
            self.first_end = trimmable.then_some(body.end);
        }
        self.pose = Some(body.end);
        self.last_start = trimmable.then_some(body.start);
    }

    /// Sends on two sides that meet at both ends, as one contour.
    fn emit_sides(&mut self) -> Result<(), Error> {
        self.reserve_outline()?;
        let [left, right] = &*self.sides;
        emit(&left.stretches, &right.stretches, self.to_pixels, self.out);
        Ok(())
    }
}

/// Adds one contour to `out`: some stretches as they are, and then others from the last to the first.
fn emit(forwards: &[Stretch], backwards: &[Stretch], to_pixels: Affine, out: &mut Contours) {
    let start = forwards.first().map(|first| first.points[0]).or(backwards.last().map(|last| last.points[3]));
    let Some(start) = start else { return };
    let mut at = to_pixels * start;
    out.mark(Turned::UNKNOWN);
    out.begin(at);
    for stretch in forwards {
        let [_, first, second, end] = &stretch.points;
        at = emit_stretch(stretch, at, [first, second, end], to_pixels, out);
    }
    for stretch in backwards.iter().rev() {
        let [end, second, first, _] = &stretch.points;
        at = emit_stretch(stretch, at, [first, second, end], to_pixels, out);
    }
    out.end(true);
}

/// Returns its end, in pixels.
#[inline(always)]
fn emit_stretch(
    stretch: &Stretch,
    from: Point,
    [first, second, end]: [&Point; 3],
    to_pixels: Affine,
    out: &mut Contours,
) -> Point {
    let to = to_pixels * *end;
    let stand_ins = out.stand_ins;
    if stretch.is_line {
        out.line(from, to);
    } else {
        out.cubic([from, to_pixels * *first, to_pixels * *second, to]);
    }
    // A line that stands in for what is out of sight is not where the stroke is.
    out.mark(if out.stand_ins == stand_ins { stretch.turned } else { Turned::UNKNOWN });
    to
}
