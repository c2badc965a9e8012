//! The pen at joins, cusps and caps.

use super::{IRREGULAR, Pen, Pose, SIGNS};
use crate::outline::Turned;
use crate::outline::arc::unit_arc;
use crate::outline::curve::{length, max, reversed};
use crate::outline::stroke::side::{Side, Stretch, trim};
use crate::{Cap, Join};
use kurbo::Vec2;

impl Pen<'_> {
    /// Brings the pen to `pose`. `next` holds the offsets that follow and their far end, for trimming.
    #[inline]
    pub(super) fn arrive(&mut self, pose: Pose, next: Option<(&mut [Stretch; 2], Pose)>) {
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

    pub(super) fn close(&mut self, end: Pose) {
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

    pub(super) fn finish_with_caps(&mut self, end: Pose) {
        let backwards = Pose { at: self.start.at, direction: -self.start.direction };
        self.sides.iter_mut().for_each(Side::unfold);
        let turned = self.turn(0.);
        self.cap(self.style.end_cap, end, turned);
        // The first cap is drawn last, so it goes before side 1, which is read backwards.
        let kept = self.sides[0].stretches.len();
        self.sides[0].at = self.offset(backwards, 0);
        let turned = self.sides[1].stretches.first().map_or(Turned::UNKNOWN, |first| first.turned);
        self.cap(self.style.start_cap, backwards, turned);
        let [left, right] = &mut *self.sides;
        let cap = left.stretches.drain(kept..).rev();
        let count = cap.len();
        right.stretches.extend(cap.map(|part| Stretch { points: reversed(&part.points), ..part }));
        right.stretches.rotate_right(count);
        self.emit([true, true]);
    }

    /// Adds to side 0 the way round the end at `pose`.
    fn cap(&mut self, cap: Cap, pose: Pose, turned: Turned) {
        let (from, to, radius) = (self.offset(pose, 0), self.offset(pose, 1), self.half_width);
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
