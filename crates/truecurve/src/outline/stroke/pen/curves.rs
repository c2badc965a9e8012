//! The pen along a curve, which is halved until each part is gentle enough to offset.

use super::{Body, Fold, IRREGULAR, Pen, Pose};
use crate::outline::Turned;
use crate::outline::curve::{Cubic, control_box, halve, legs, length, max, min};
use crate::outline::stroke::gaps::Gaps;
use crate::outline::stroke::side::Stretch;
use crate::outline::stroke::{end_tangents, offset, stretch};
use fearless_simd::dispatch;

/// A cusp is hemmed in well before this.
const DEEPEST: u32 = 30;
/// Only sizes that f64 cannot resolve need so many. The rest of the segment is then fitted roughly.
const MOST_HALVINGS: u32 = 1 << 14;

impl Pen<'_> {
    pub(super) fn curve(&mut self, cubic: &Cubic, depth: u32, gaps: &mut Gaps<'_>) {
        let [a, b, c] = legs(cubic);
        let Some([first, last]) = end_tangents(cubic) else { return };
        let start = Pose { at: cubic[0], direction: first / length(first) };
        let end = Pose { at: cubic[3], direction: last / length(last) };
        let bounds = control_box(cubic);
        let size = bounds.width() + bounds.height();
        // What rounding can have moved a point by.
        let noise = 1e-14 * (size + cubic[0].x.abs() + cubic[0].y.abs());
        // No leg of the control polygon turns back, and the ends are at most a right angle apart.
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
        if gentle
            && let Some((body, angle)) = self.fit(cubic, start, end, max(self.tolerance, 1e2 * noise), gaps)
        {
            return self.add(body, angle);
        }
        self.halvings += 1;
        let (head, tail) = halve(cubic);
        self.curve(&head, depth + 1, gaps);
        self.curve(&tail, depth + 1, gaps);
    }

    /// The offsets of a gentle curve and a bound on its turning, if one cubic will do for each side.
    fn fit(
        &self,
        cubic: &Cubic,
        start: Pose,
        end: Pose,
        tolerance: f64,
        gaps: &mut Gaps<'_>,
    ) -> Option<(Body, f64)> {
        let tangents = [start.direction, end.direction];
        let half_width = self.half_width;
        let fit = dispatch!(self.level, simd => offset::fit(simd, cubic, tangents, half_width));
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
        if fit.backwards > self.slack && gaps.are_near(cubic) {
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
            fold = (radius.abs() < half_width).then_some(Fold { side: usize::from(sine < 0.), centre });
        }
        // An offset that stalls, as it does just short of a fold, may wobble across itself. So may the cubic
        // that stands for one which nearly stalls.
        let heading = start.direction + end.direction;
        let steps_back = |offset: &Stretch| legs(&offset.points).iter().any(|leg| leg.dot(heading) < 0.);
        let angle = if fit.backwards > 0. || offsets.iter().any(steps_back) {
            angle + f64::from(IRREGULAR)
        } else {
            angle
        };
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
}
