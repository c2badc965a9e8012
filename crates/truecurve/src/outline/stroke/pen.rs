//! Moves the pen along a run of segments, leaving the two sides of the stroke, its joins and its caps.

use super::gaps::Gaps;
use super::side::{Side, Stretch, trim};
use super::{Segment, end_tangents, offset, stretch};
use crate::error::reserve;
use crate::outline::arc::unit_arc;
use crate::outline::curve::{Cubic, control_box, halve, legs, length, max, min, reversed};
use crate::outline::segments::Sink;
use crate::outline::{Contours, Turned};
use crate::{Cap, Error, Join, RenderOptions, Stroke};
use fearless_simd::Level;
use kurbo::{Affine, Point, Vec2};

/// Side 0 lies along the normal, a quarter turn from the direction of travel.
const SIGNS: [f64; 2] = [1., -1.];
/// Added to the angle turned wherever the outline may cross itself.
const IRREGULAR: f32 = 4.;
/// A cusp is hemmed in well before this.
const DEEPEST: u32 = 30;
/// Only sizes that f64 cannot resolve need so many. The rest of the segment is then fitted roughly.
const MOST_HALVINGS: u32 = 1 << 14;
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
        self.make_room(options)?;
        let Some(end) = self.pose else { return Ok(()) };
        if closed {
            self.close(end)
        } else {
            self.finish_with_caps(end)
        }
        Ok(())
    }

    /// Checks that the outline so far is within the limits, and that the next stretch of it will fit.
    fn make_room(&mut self, options: &RenderOptions) -> Result<(), Error> {
        let waiting = self.sides[0].stretches.len() + self.sides[1].stretches.len();
        if (self.out.pieces.len() + waiting) as u64 / 2 > options.limits.path_segments {
            return Err(Error::limit("path_segments", options.limits.path_segments));
        }
        self.sides.iter_mut().try_for_each(|side| reserve(&mut side.stretches, waiting.min(1 << 14)))?;
        reserve(&mut self.out.pieces, waiting + waiting / 4)?;
        if waiting > 64 { options.keep_going() } else { Ok(()) }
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

    fn curve(&mut self, cubic: &Cubic, depth: u32) {
        let [a, b, c] = legs(cubic);
        let Some([first, last]) = end_tangents(cubic) else { return };
        let start = Pose { at: cubic[0], direction: first / length(first) };
        let end = Pose { at: cubic[3], direction: last / length(last) };
        let bounds = control_box(cubic);
        let size = bounds.width() + bounds.height();
        let noise = 1e-14 * (size + cubic[0].x.abs() + cubic[0].y.abs());
        let gentle = min(first.dot(last), min(a.dot(b), b.dot(c)))
            >= -1e-3 * first.dot(last).abs().min(b.hypot2())
            && start.direction.dot(end.direction) > -1e-9;
        let exhausted = depth >= DEEPEST
            || self.halvings > 2 * MOST_HALVINGS
            || size <= max(1e-3 * self.tolerance, 1e3 * noise);
        if exhausted || (gentle && size <= 0.5 * self.tolerance) {
            // Too short to move the pen, but it may turn it.
            self.arrive(start, None);
            return self.arrive(end, None);
        }
        if !size.is_finite() || !(start.direction + end.direction).is_finite() {
            return;
        }
        if gentle && let Some((body, angle)) = self.fit(cubic, start, end, max(self.tolerance, 1e2 * noise)) {
            return self.add(body, angle);
        }
        self.halvings += 1;
        let (head, tail) = halve(cubic);
        self.curve(&head, depth + 1);
        self.curve(&tail, depth + 1);
    }

    /// The offsets of a gentle curve and a bound on its turning, if one cubic will do for each side.
    fn fit(&self, cubic: &Cubic, start: Pose, end: Pose, tolerance: f64) -> Option<(Body, f64)> {
        let (tangents, half_width) = ([start.direction, end.direction], self.half_width);
        let fit = crate::simd::dispatch!(self.level, simd => offset::fit(simd, cubic, tangents, half_width));
        let offset = |reach: f64| {
            let at = |i: usize| cubic[i] + fit.normals[i] * reach;
            Stretch::curve([at(0), at(1), at(2), at(3)], Turned::UNKNOWN)
        };
        let offsets = [offset(half_width), offset(-half_width)];
        let is_too_rough =
            |error: f64, points: &Cubic| error > tolerance && self.can_show(points, 4. * error);
        if offsets.iter().any(|offset| is_too_rough(fit.error, &offset.points)) {
            return None;
        }
        let middle = cubic[2] - cubic[1];
        let middle = if middle.hypot2() > 0. { middle / length(middle) } else { start.direction };
        // An angle of up to 90° is at most 1.11 times its chord.
        let angle = 1.11 * (length(middle - start.direction) + length(end.direction - middle));
        let mut fold = None;
        if fit.backwards > self.slack && self.gaps.are_near(cubic, half_width) {
            // The centres of curvature are stood in for by the point where the end normals meet.
            let sine = start.direction.cross(end.direction);
            let radius = (end.at - start.at).dot(end.direction) / sine;
            let centre = start.at + start.direction.turn_90() * min(max(radius, -half_width), half_width);
            if 0.25 * fit.radius_spread * angle > tolerance
                && self.can_show(
                    &[centre; 4],
                    4. * fit.radius_spread + length(end.at - start.at) + half_width * angle * angle,
                )
            {
                return None;
            }
            fold = (radius.abs() < half_width).then_some((usize::from(sine < 0.), centre));
        }
        // An offset that stalls, as it does just short of a fold, may wobble across itself.
        let angle = if fit.backwards > 0. { angle + f64::from(IRREGULAR) } else { angle };
        Some((Body { start, end, offsets, is_plain: fit.backwards <= self.slack, fold }, angle))
    }

    /// Whether anything within `reach` of these points is in view. Elsewhere any outline will do, which
    /// keeps a huge stroke as cheap as the part of it that shows.
    fn can_show(&self, points: &Cubic, reach: f64) -> bool {
        let reach = reach * stretch(self.to_pixels);
        self.halvings < MOST_HALVINGS
            && self
                .out
                .sides_beyond(control_box(&points.map(|point| self.to_pixels * point)).inflate(reach, reach))
                == 0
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

    /// Brings the pen to `pose`. `next` holds the offsets that follow and their far end, for trimming.
    #[inline]
    fn arrive(&mut self, pose: Pose, next: Option<(&mut [Stretch; 2], Pose)>) {
        let at_corner = std::mem::take(&mut self.at_corner);
        let Some(before) = self.pose else {
            for side in 0..2 {
                let at = self.offset(pose, side);
                self.sides[side].begin(at);
            }
            return (self.pose, self.start) = (Some(pose), pose);
        };
        // The pen stays as it is until the turns it has passed over add up to something.
        if length(pose.direction - before.direction) * self.half_width <= 0.5 * self.tolerance
            && pose.direction.dot(before.direction) > 0.5
        {
            return;
        }
        let from = Pose { at: pose.at, direction: before.direction };
        if at_corner {
            self.join(from, pose, next)
        } else {
            self.swivel(from, pose)
        }
        (self.pose, self.last_start) = (Some(pose), None);
    }

    /// Turns the pen on the spot, sweeping with both its ends.
    #[cold]
    fn swivel(&mut self, from: Pose, to: Pose) {
        self.turned += IRREGULAR;
        let inner = usize::from(from.direction.cross(to.direction) < 0.);
        let (turning, radius, tolerance) = (SIGNS[inner], self.half_width, self.tolerance);
        let [start, end] = [from, to].map(|pose| pose.direction.turn_90() * turning);
        arc(start, end, turning, tolerance / radius, &mut |rim| {
            self.sides[inner].fold(to.at, rim.map(|p| to.at + p * radius));
            self.sides[1 - inner].push(Stretch::curve(rim.map(|p| to.at - p * radius), Turned::UNKNOWN));
        });
    }

    fn join(&mut self, from: Pose, to: Pose, next: Option<(&mut [Stretch; 2], Pose)>) {
        let (sine, cosine) = (from.direction.cross(to.direction), from.direction.dot(to.direction));
        let (inner, outer) = (usize::from(sine < 0.), usize::from(sine >= 0.));
        // How far past each side's end the two offset lines meet.
        let depth = self.half_width * sine.abs() / max(1. + cosine, 1e-300);
        let (inner_end, inner_start) = (self.offset(from, inner), self.offset(to, inner));
        // Trimming drops a corner that both bodies cover, so each must reach past the other's end.
        let trimmed = match (self.last_start, next, self.sides[inner].stretches.last_mut()) {
            (Some(behind), Some((offsets, ahead)), Some(last))
                if cosine > -0.999
                    && (inner_start - behind.at).dot(behind.direction) >= 0.
                    && (ahead.at - inner_end).dot(ahead.direction) >= 0. =>
            {
                trim(last, &mut offsets[inner], depth, self.tolerance).then_some(last.points[3])
            }
            _ => None,
        };
        let angle = if cosine > 0. { 1.6 * sine.abs() } else { 1.6 - 1.6 * cosine };
        let turned = self.turn(if trimmed.is_some() { angle } else { f64::from(IRREGULAR) });
        match trimmed {
            Some(corner) => self.sides[inner].at = corner,
            None => {
                self.sides[inner].line_to(to.at, turned);
                self.sides[inner].line_to(inner_start, turned);
            }
        }

        let (outer_end, outer_start) = (self.offset(from, outer), self.offset(to, outer));
        let (side, radius, limit) = (&mut self.sides[outer], self.half_width, self.style.miter_limit);
        let within_limit = 2. <= limit * limit * (1. + cosine);
        // Every kind of join is within the tolerance of a bevel when the turn is slight.
        let slight = radius * (1. - cosine) <= self.tolerance && cosine > 0.5;
        match self.style.join {
            Join::Round if !slight => {
                let [start, end] = [from, to].map(|pose| pose.direction.turn_90() * SIGNS[outer]);
                return arc(start, end, SIGNS[inner], self.tolerance / radius, &mut |rim| {
                    side.push(Stretch::curve(rim.map(|p| to.at + p * radius), turned));
                });
            }
            Join::Miter | Join::MiterClip if within_limit && !slight => {
                let tip = outer_end + from.direction * depth;
                match side.stretches.last_mut() {
                    Some(last) if last.is_line && self.last_start.is_some() => {
                        (last.points[3], last.turned.1, side.at) =
                            (tip, max(turned.1.into(), last.turned.1.into()) as f32, tip);
                    }
                    _ => side.line_to(tip, turned),
                }
            }
            Join::MiterClip if !slight => {
                let (half_cosine, half_sine) =
                    (max(0.5 + 0.5 * cosine, 0.).sqrt(), (0.5 - 0.5 * cosine).sqrt());
                let run = radius * max(limit - half_cosine, 0.) / half_sine;
                side.line_to(outer_end + from.direction * run, turned);
                side.line_to(outer_start - to.direction * run, turned);
            }
            _ => {}
        }
        side.line_to(outer_start, turned);
    }

    fn close(&mut self, end: Pose) {
        self.sides.iter_mut().for_each(Side::unfold);
        let firsts = self.sides.each_ref().map(|side| side.stretches.first().copied());
        let [Some(left), Some(right)] = firsts else { return };
        let (mut offsets, start) = ([left, right], self.start);
        let ahead = self.first_end.filter(|_| self.sides.iter().all(|side| side.stretches.len() > 1));
        (self.pose, self.at_corner) = (Some(end), true);
        self.arrive(start, ahead.map(|ahead| (&mut offsets, ahead)));
        for (index, first) in offsets.into_iter().enumerate() {
            self.sides[index].stretches[0] = first;
            self.emit([index == 0, index == 1]);
        }
    }

    fn finish_with_caps(&mut self, end: Pose) {
        let backwards = Pose { at: self.start.at, direction: -self.start.direction };
        self.sides.iter_mut().for_each(Side::unfold);
        let turned = self.turn(0.);
        self.cap(end, turned);
        // The first cap is drawn last, so it goes before side 1, which is read backwards.
        let kept = self.sides[0].stretches.len();
        self.sides[0].at = self.offset(backwards, 0);
        let turned = self.sides[1].stretches.first().map_or(Turned::UNKNOWN, |first| first.turned);
        self.cap(backwards, turned);
        let [left, right] = &mut *self.sides;
        let cap = left.stretches.drain(kept..).rev();
        right.stretches.splice(..0, cap.map(|part| Stretch { points: reversed(&part.points), ..part }));
        self.emit([true, true]);
    }

    /// Adds to side 0 the way round the end at `pose`.
    fn cap(&mut self, pose: Pose, turned: Turned) {
        let (from, to, radius) = (self.offset(pose, 0), self.offset(pose, 1), self.half_width);
        let side = &mut self.sides[0];
        match self.style.cap {
            Cap::Butt => {}
            Cap::Square => {
                side.line_to(from + pose.direction * radius, turned);
                side.line_to(to + pose.direction * radius, turned);
            }
            Cap::Round => {
                let normal = pose.direction.turn_90();
                return arc(normal, -normal, -1., self.tolerance / radius, &mut |rim| {
                    side.push(Stretch::curve(rim.map(|p| pose.at + p * radius), turned));
                });
            }
        }
        side.line_to(to, turned);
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

/// The arc of the unit circle from `from` to `to`, at most a half turn, in the direction of `turning`.
/// It is cut at the axes, which leaves it monotone unless the picture is rotated.
fn arc(mut from: Vec2, to: Vec2, turning: f64, tolerance: f64, emit: &mut impl FnMut([Vec2; 4])) {
    for _ in 0..3 {
        let ahead = from.turn_90() * turning;
        let axis = if from.x * ahead.x > 0. || from.x == 0. {
            Vec2::new(ahead.x.signum(), 0.)
        } else {
            Vec2::new(0., ahead.y.signum())
        };
        let axis = if from.y == 0. { ahead } else { axis };
        if from.dot(to) > -1e-9 && axis.cross(to) * turning <= 1e-9 {
            break;
        }
        unit_arc(from, axis, tolerance, emit);
        from = axis;
    }
    unit_arc(from, to, tolerance, emit);
}
