//! The pen at joins, cusps and caps.

use super::{Caps, IRREGULAR, Pen, Pose, SIGNS, emit};
use crate::outline::Turned;
use crate::outline::arc::unit_arc;
use crate::outline::curve::{max, reversed};
use crate::outline::stroke::side::{Side, Stretch, trim};
use crate::{Cap, Join};
use kurbo::Vec2;

/// The body that follows a join, if the join may trim it.
pub(super) struct Ahead<'a> {
    pub offsets: &'a mut [Stretch; 2],
    pub far_end: Pose,
}

/// A turn of the pen on the spot.
struct Corner {
    from: Pose,
    to: Pose,
    /// Of the angle turned.
    sine: f64,
    cosine: f64,
    /// The side towards which it turns.
    inner: usize,
    /// How far past each side's end the two offset lines meet.
    depth: f64,
}

impl Corner {
    #[inline(always)]
    fn new(from: Pose, to: Pose, half_width: f64) -> Self {
        let sine = from.direction.cross(to.direction);
        let cosine = from.direction.dot(to.direction);
        let depth = half_width * sine.abs() / max(1. + cosine, 1e-300);
        Self { from, to, sine, cosine, inner: usize::from(sine < 0.), depth }
    }

    /// At least the angle. The factor is a little over π/2.
    #[inline(always)]
    fn bound_on_angle(&self) -> f64 {
        1.6 * if self.cosine > 0. { self.sine.abs() } else { 1. - self.cosine }
    }
}

impl Pen<'_> {
    /// Brings the pen to `pose`.
    #[inline(always)]
    pub(super) fn arrive(&mut self, pose: Pose, ahead: Option<Ahead<'_>>) {
        let at_corner = std::mem::take(&mut self.at_corner);
        let Some(before) = self.pose else { return self.put_down(pose) };
        // The pen stays as it is until the turns it has passed over add up to something.
        let sweep = (pose.direction - before.direction) * self.half_width;
        if sweep.hypot2() <= 0.25 * self.tolerance * self.tolerance
            && pose.direction.dot(before.direction) > 0.5
        {
            return;
        }
        let from = Pose { at: pose.at, direction: before.direction };
        if at_corner {
            self.join(from, pose, ahead)
        } else {
            self.swivel(from, pose)
        }
        self.pose = Some(pose);
        self.last_start = None;
    }

    fn put_down(&mut self, pose: Pose) {
        for side in 0..2 {
            let at = self.offset(pose, side);
            self.sides[side].begin(at);
        }
        self.pose = Some(pose);
        self.start = pose;
    }

    /// Turns the pen on the spot, sweeping with both its ends.
    #[cold]
    fn swivel(&mut self, from: Pose, to: Pose) {
        self.turned += IRREGULAR;
        let inner = usize::from(from.direction.cross(to.direction) < 0.);
        let turning = SIGNS[inner];
        let radius = self.half_width;
        let tolerance = self.tolerance;
        let [start, end] = [from, to].map(|pose| pose.direction.turn_90() * turning);
        arc(start, end, turning, tolerance / radius, &mut |rim| {
            self.sides[inner].fold(to.at, rim.map(|p| to.at + p * radius));
            self.sides[1 - inner].push(Stretch::curve(rim.map(|p| to.at - p * radius), Turned::UNKNOWN));
        });
    }

    fn join(&mut self, from: Pose, to: Pose, ahead: Option<Ahead<'_>>) {
        let corner = Corner::new(from, to, self.half_width);
        let is_trimmed = ahead.is_some_and(|ahead| self.trim_inside(&corner, ahead));
        let turned = self.turn(if is_trimmed { corner.bound_on_angle() } else { f64::from(IRREGULAR) });
        if !is_trimmed {
            // By way of the vertex, each body keeps all of its own area.
            let next_start = self.offset(to, corner.inner);
            self.sides[corner.inner].line_to(to.at, turned);
            self.sides[corner.inner].line_to(next_start, turned);
        }
        self.join_outside(&corner, turned);
    }

    /// Cuts the inner offsets back to where they cross, if that loses no area. Returns whether it did.
    #[inline(always)]
    fn trim_inside(&mut self, corner: &Corner, ahead: Ahead<'_>) -> bool {
        let Some(behind) = self.last_start else { return false };
        let last_end = self.offset(corner.from, corner.inner);
        let next_start = self.offset(corner.to, corner.inner);
        let side = &mut self.sides[corner.inner];
        let Some(last) = side.stretches.last_mut() else { return false };
        // Trimming drops a corner that both bodies cover, so each must reach past the other's end.
        let is_trimmed = (corner.cosine > -0.999)
            & ((next_start - behind.at).dot(behind.direction) >= 0.)
            & ((ahead.far_end.at - last_end).dot(ahead.far_end.direction) >= 0.)
            && trim(last, &mut ahead.offsets[corner.inner], corner.depth, self.tolerance);
        if is_trimmed {
            side.at = last.points[3];
        }
        is_trimmed
    }

    #[inline(always)]
    fn join_outside(&mut self, corner: &Corner, turned: Turned) {
        let Corner { from, to, cosine, inner, .. } = *corner;
        let outer = 1 - inner;
        let last_end = self.offset(from, outer);
        let next_start = self.offset(to, outer);
        let radius = self.half_width;
        let limit = self.style.miter_limit;
        let side = &mut self.sides[outer];
        // Every kind of join is within the tolerance of a bevel when the turn is slight.
        let is_slight = radius * (1. - cosine) <= self.tolerance && cosine > 0.5;
        match if is_slight { Join::Bevel } else { self.style.join } {
            Join::Round => {
                let [start, end] = [from, to].map(|pose| pose.direction.turn_90() * SIGNS[outer]);
                return arc(start, end, SIGNS[inner], self.tolerance / radius, &mut |rim| {
                    side.push(Stretch::curve(rim.map(|p| to.at + p * radius), turned));
                });
            }
            Join::Miter | Join::MiterClip if 2. <= limit * limit * (1. + cosine) => {
                let tip = last_end + from.direction * corner.depth;
                match side.stretches.last_mut() {
                    // A straight body runs on to the tip, which saves a piece.
                    Some(last) if last.is_line && self.last_start.is_some() => {
                        last.points[3] = tip;
                        last.turned.to = last.turned.to.max(turned.to);
                        side.at = tip;
                    }
                    _ => side.line_to(tip, turned),
                }
            }
            Join::MiterClip => {
                let half_cosine = max(0.5 + 0.5 * cosine, 0.).sqrt();
                let half_sine = (0.5 - 0.5 * cosine).sqrt();
                let run = radius * max(limit - half_cosine, 0.) / half_sine;
                side.line_to(last_end + from.direction * run, turned);
                side.line_to(next_start - to.direction * run, turned);
            }
            _ => {}
        }
        side.line_to(next_start, turned);
    }

    /// Joins the end of a closed run to its start, and sends on each side as a contour.
    pub(super) fn close(&mut self, end: Pose) {
        self.sides.iter_mut().for_each(Side::unfold);
        let firsts = self.sides.each_ref().map(|side| side.stretches.first().copied());
        let [Some(left), Some(right)] = firsts else { return };
        let mut offsets = [left, right];
        // A lone stretch cannot be trimmed against itself.
        let far_end = self.first_end.filter(|_| self.sides.iter().all(|side| side.stretches.len() > 1));
        self.pose = Some(end);
        self.at_corner = true;
        self.arrive(self.start, far_end.map(|far_end| Ahead { offsets: &mut offsets, far_end }));
        let [left, right] = &mut *self.sides;
        [left.stretches[0], right.stretches[0]] = offsets;
        emit(&left.stretches, &[], self.to_pixels, self.out);
        emit(&[], &right.stretches, self.to_pixels, self.out);
    }

    /// Caps an open run, and sends it on as one contour.
    pub(super) fn finish_with_caps(&mut self, end: Pose, caps: Caps) {
        let backwards = Pose { at: self.start.at, direction: -self.start.direction };
        self.sides.iter_mut().for_each(Side::unfold);
        let turned = self.turn(0.);
        self.cap(caps.end, end, turned);
        // The first cap is drawn last, so it goes before side 1, which is read backwards.
        let kept = self.sides[0].stretches.len();
        self.sides[0].at = self.offset(backwards, 0);
        let turned = self.sides[1].stretches.first().map_or(Turned::UNKNOWN, |first| first.turned);
        self.cap(caps.start, backwards, turned);
        let [left, right] = &mut *self.sides;
        let cap = left.stretches.drain(kept..).rev();
        right.stretches.splice(..0, cap.map(|part| Stretch { points: reversed(&part.points), ..part }));
        emit(&left.stretches, &right.stretches, self.to_pixels, self.out);
    }

    /// Adds to side 0 the way round the end at `pose`.
    fn cap(&mut self, cap: Cap, pose: Pose, turned: Turned) {
        let from = self.offset(pose, 0);
        let to = self.offset(pose, 1);
        let radius = self.half_width;
        let side = &mut self.sides[0];
        match cap {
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
}

/// The arc of the unit circle from `from` to `to`, at most a half turn, in the direction of `turning`.
/// It is cut at the axes, which leaves it monotone unless the picture is rotated.
pub(super) fn arc(mut from: Vec2, to: Vec2, turning: f64, tolerance: f64, emit: &mut impl FnMut([Vec2; 4])) {
    for _ in 0..3 {
        // The next axis that the arc would reach.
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
