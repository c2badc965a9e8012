//! Moves the pen along a run of segments, leaving the two sides of the stroke, its joins and its caps.

mod corners;
mod curves;

use super::gaps::Gaps;
use super::side::{Side, Stretch};
use super::{Segment, stretch};
use crate::error::reserve;
use crate::outline::curve::min;
use crate::outline::segments::Sink;
use crate::outline::{Contours, Turned};
use crate::{Error, RenderOptions, Stroke};
use fearless_simd::Level;
use kurbo::{Affine, Point, Vec2};

/// Side 0 lies along the normal, a quarter turn from the direction of travel.
const SIGNS: [f64; 2] = [1., -1.];
/// Added to the angle turned wherever the outline may cross itself.
const IRREGULAR: f32 = 4.;
/// Below this width in pixels, the two sides are too close to take for granted that they stay apart.
const THINNEST_APART: f64 = 0.005;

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
    /// The side that runs backwards, and the point that the pen turns about.
    fold: Option<(usize, Point)>,
}

pub(super) struct Pen<'a> {
    gaps: Gaps,
    level: Level,
    style: &'a Stroke,
    half_width: f64,
    tolerance: f64,
    /// How far an offset may run backwards unnoticed. A thin pen loses less area by it.
    slack: f64,
    sides_stay_apart: bool,
    to_pixels: Affine,
    sides: &'a mut [Side; 2],
    out: &'a mut Contours,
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
        sides: &'a mut [Side; 2],
        out: &'a mut Contours,
    ) -> Self {
        let (half_width, scale) = (0.5 * style.width, stretch(to_pixels));
        Self {
            gaps: Gaps::default(),
            level,
            style,
            half_width,
            tolerance,
            slack: tolerance / min(half_width * scale, 1.).max(0.05),
            sides_stay_apart: style.width * to_pixels.determinant().abs() / scale > THINNEST_APART,
            to_pixels,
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
    pub fn draw(&mut self, run: &[Segment], closed: bool, options: &RenderOptions) -> Result<(), Error> {
        (self.pose, self.first_end, self.last_start) = (None, None, None);
        self.turned += IRREGULAR;
        self.gaps = Gaps::default();
        let mut checked = 0;
        for (index, segment) in run.iter().enumerate() {
            (self.at_corner, self.halvings) = (true, 0);
            if segment.direction.is_none() {
                self.gaps.move_to(run, index, closed, self.style, self.tolerance);
            }
            let [from, .., to] = segment.points;
            match segment.direction {
                Some(direction) => self.line(from, to, direction),
                None => self.curve(&segment.points, 0),
            }
            if self.sides[0].stretches.len() > checked + 1024 && self.pose.is_some() {
                checked = self.sides[0].stretches.len();
                self.make_room(options)?;
            }
        }
        let waiting = self.make_room(options)?;
        self.out.reserve_stroke(waiting + waiting / 4 + 32)?;
        let Some(end) = self.pose else { return Ok(()) };
        if closed {
            self.close(end)
        } else {
            self.finish_with_caps(end)
        }
        Ok(())
    }

    /// Checks that the outline so far is within the limits, and that the next stretch of it will fit.
    /// Returns how many stretches the sides hold.
    fn make_room(&mut self, options: &RenderOptions) -> Result<usize, Error> {
        let waiting = self.sides[0].stretches.len() + self.sides[1].stretches.len();
        if (self.out.pieces.len() + waiting) as u64 > options.limits.path_segments {
            return Err(Error::limit("path_segments", options.limits.path_segments));
        }
        self.sides.iter_mut().try_for_each(|side| reserve(&mut side.stretches, waiting.min(1 << 14)))?;
        if waiting > 64 {
            options.keep_going()?;
        }
        Ok(waiting)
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
        if self.sides_stay_apart && self.turned < 1e5 { Turned(before, self.turned) } else { Turned::UNKNOWN }
    }

    #[inline]
    fn line(&mut self, from: Point, to: Point, direction: Vec2) {
        let (start, end) = (Pose { at: from, direction }, Pose { at: to, direction });
        let across = direction.turn_90() * self.half_width;
        let offsets = [
            Stretch::line(from + across, to + across, Turned::UNKNOWN),
            Stretch::line(from - across, to - across, Turned::UNKNOWN),
        ];
        self.add(Body { start, end, offsets, is_plain: true, fold: None }, 0.);
    }

    #[inline]
    fn add(&mut self, mut body: Body, angle: f64) {
        let is_first = self.pose.is_none();
        let trimmable = body.is_plain;
        self.arrive(body.start, trimmable.then_some((&mut body.offsets, body.end)));
        let turned = self.turn(angle);
        for (index, side) in self.sides.iter_mut().enumerate() {
            match body.fold {
                Some((folded, centre)) if folded == index => side.fold(centre, body.offsets[index].points),
                _ => side.push(Stretch { turned, ..body.offsets[index] }),
            }
        }
        if is_first {
            self.first_end = trimmable.then_some(body.end);
        }
        (self.pose, self.last_start) = (Some(body.end), trimmable.then_some(body.start));
    }

    /// Sends the chosen sides on as one contour: side 0 forwards, then side 1 backwards.
    fn emit(&mut self, [forwards, backwards]: [bool; 2]) {
        let left = if forwards { &self.sides[0].stretches[..] } else { &[] };
        let right = if backwards { &self.sides[1].stretches[..] } else { &[] };
        let Some(start) = left.first().map(|s| s.points[0]).or(right.last().map(|s| s.points[3])) else {
            return;
        };
        let (out, to_pixels) = (&mut *self.out, self.to_pixels);
        let mut at = to_pixels * start;
        out.mark(Turned::UNKNOWN);
        out.begin(at);
        for index in 0..left.len() + right.len() {
            let (stretch, is_forwards) = match left.get(index) {
                Some(stretch) => (stretch, true),
                None => (&right[left.len() + right.len() - 1 - index], false),
            };
            let point = |i: usize| to_pixels * stretch.points[if is_forwards { i } else { 3 - i }];
            let (to, landings) = (point(3), out.landings);
            if stretch.is_line {
                out.line(at, to);
            } else {
                out.cubic([at, point(1), point(2), to]);
            }
            out.mark(if out.landings == landings { stretch.turned } else { Turned::UNKNOWN });
            at = to;
        }
        out.end(true);
    }
}
