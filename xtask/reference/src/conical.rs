//! Conical gradients as the HTML canvas defines them.

use truecurve::Point;
use truecurve::kurbo::Vec2;

/// The largest t whose circle has a positive radius and passes through `point`. Circles are x, y and radius.
pub fn conical_t(start: [f64; 3], end: [f64; 3], point: Point) -> Option<f64> {
    Cone::new(start, end).t_at(point)
}

/// A point is on the circle of t if |offset - t step| = radius + t growth. Squared, that is
/// a t² - 2 b t + c = 0.
pub(crate) struct Cone {
    center: Point,
    radius: f64,
    step: Vec2,
    growth: f64,
    a: f64,
}

impl Cone {
    pub fn new([x0, y0, r0]: [f64; 3], [x1, y1, r1]: [f64; 3]) -> Self {
        // Rounding the differences could move the focus across the rim, so what they lose is squared too.
        let sides = [(two_sum(x1, -x0), 1.), (two_sum(y1, -y0), 1.), (two_sum(r1, -r0), -1.)];
        let terms = |i: usize, j: usize| sides.map(|(parts, sign)| (sign * parts[i], parts[j]));
        let a = sum_of_products([terms(0, 0), terms(0, 1), terms(1, 0), terms(1, 1)].into_iter().flatten());
        Self { center: Point::new(x0, y0), radius: r0, step: Vec2::new(x1 - x0, y1 - y0), growth: r1 - r0, a }
    }

    pub fn t_at(&self, point: Point) -> Option<f64> {
        let Self { center, radius, step, growth, a } = *self;
        let offset = point - center;
        let b = sum_of_products([(offset.x, step.x), (offset.y, step.y), (radius, growth)]);
        let c = sum_of_products([(offset.x, offset.x), (offset.y, offset.y), (-radius, radius)]);
        // b² - a c, arranged so that no large terms cancel.
        let discriminant = (growth * offset + radius * step).hypot2() - offset.cross(step).powi(2);
        let q = b + discriminant.sqrt().copysign(b);
        [q / a, c / q].into_iter().filter(|t| t.is_finite() && radius + t * growth > 0.).reduce(f64::max)
    }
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
