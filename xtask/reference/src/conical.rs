//! Gradients as the HTML canvas defines them.

use crate::{Levels, difference, premultiplied};
use drawing::Rgba;
use truecurve::Point;
use truecurve::kurbo::Vec2;

/// The largest t whose circle has a positive radius and passes through `point`. Circles are x, y and radius.
pub fn conical_t([x0, y0, r0]: [f64; 3], [x1, y1, r1]: [f64; 3], point: Point) -> Option<f64> {
    // |offset - t step| = r0 + t growth, squared, is a t² - 2 b t + c = 0.
    let (offset, step, growth) = (point - Point::new(x0, y0), Vec2::new(x1 - x0, y1 - y0), r1 - r0);
    // Rounding the differences could move the focus across the rim, so what they lose is squared too.
    let sides = [(two_sum(x1, -x0), 1.), (two_sum(y1, -y0), 1.), (two_sum(r1, -r0), -1.)];
    let terms = |i: usize, j: usize| sides.map(|(parts, sign)| (sign * parts[i], parts[j]));
    let a = sum_of_products([terms(0, 0), terms(0, 1), terms(1, 0), terms(1, 1)].into_iter().flatten());
    let b = sum_of_products([(offset.x, step.x), (offset.y, step.y), (r0, growth)]);
    let c = sum_of_products([(offset.x, offset.x), (offset.y, offset.y), (-r0, r0)]);
    // b² - a c, arranged so that no large terms cancel.
    let discriminant = (growth * offset + r0 * step).hypot2() - offset.cross(step).powi(2);
    let q = b + discriminant.sqrt().copysign(b);
    [q / a, c / q].into_iter().filter(|t| t.is_finite() && r0 + t * growth > 0.).reduce(f64::max)
}

/// With twice the precision, so that a focus one ulp from the rim is on the right side of it.
fn sum_of_products(pairs: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let (mut sum, mut lost) = (0_f64, 0.);
    for (a, b) in pairs {
        let [rounded, error] = two_sum(sum, a * b);
        sum = rounded;
        lost += a.mul_add(b, -(a * b)) + error;
    }
    sum + lost
}

/// The rounded sum, and what the rounding lost.
fn two_sum(a: f64, b: f64) -> [f64; 2] {
    let sum = a + b;
    let added = sum - a;
    [sum, (a - (sum - added)) + (b - added)]
}

/// The colour at `t` of a padded gradient that is interpolated before it is premultiplied.
pub fn color_at(stops: &[(f64, Rgba)], t: f64) -> Levels {
    let next = stops.partition_point(|&(offset, _)| offset <= t);
    let ((from, before), (to, after)) = (stops[next.saturating_sub(1)], stops[next.min(stops.len() - 1)]);
    let share = if to > from { (t - from) / (to - from) } else { 0. };
    premultiplied(std::array::from_fn(|i| f64::from(before[i]) * (1. - share) + f64::from(after[i]) * share))
}

/// The colour at a pixel's centre, or `None` at a jump: where the edge of the painted area passes within a
/// pixel, or the colour changes by a quarter of a level within a thousandth of a pixel.
pub fn settled_color(center: Point, color: impl Fn(Point) -> Option<Levels>) -> Option<Levels> {
    let here = color(center);
    let levels = here.unwrap_or_default();
    let settled = (0..8).map(|i| Vec2::from_angle(f64::from(i) * std::f64::consts::FRAC_PI_4)).all(|way| {
        color(center + way).is_some() == here.is_some()
            && difference(color(center + 1e-3 * way).unwrap_or_default(), levels) < 0.25
    });
    settled.then_some(levels)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn t_has_its_closed_forms() {
        let t = |start, end, x, y| conical_t(start, end, Point::new(x, y));
        assert_eq!(t([0., 0., 1.], [0., 0., 9.], 3., 4.), Some(0.5));
        // On the rim t = (x² + y²) / 2x, on the side of the end circle.
        assert_eq!(t([0., 0., 0.], [1., 0., 1.], 2., 4.), Some(5.));
        assert_eq!(t([0., 0., 0.], [1., 0., 1.], -2., 4.), None);
        // The focus is inside by less than 1 - 1e-20 can show, so the whole plane is painted.
        assert!(t([1e-20, 0., 0.], [1., 0., 1.], -2., 4.).is_some());
        // Exactly on the rim, though no difference is exact.
        let (small, large) = (18. / 7., 7117. / 7.);
        assert!(t([small, small, small], [large, small, large], 1.5, 0.5).is_some_and(|t| t < 0.));
        // In a strip t = x + sqrt(r² - y²).
        assert_eq!(t([0., 0., 5.], [1., 0., 5.], 10., 3.), Some(14.));
        assert_eq!(t([0., 0., 5.], [1., 0., 5.], 10., 6.), None);
        // The later circle has shrunk past nothing.
        assert_eq!(t([0., 0., 4.], [0., 0., 2.], 1., 0.), Some(1.5));
        assert_eq!(t([0., 0., 5.], [0., 0., 5.], 3., 4.), None);
    }
}
