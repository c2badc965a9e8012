//! The geometry of a two-point conical gradient, after Skia's "Two-point Conical Gradient".
//!
//! The circle at `t` has radius `r0 + t dr`, which vanishes at the focus, `t = f`. With the focus as the
//! origin, Algorithm 1 gets the distance `u = |t - f|` from three multiplications and a square root.
//! Measuring `u` along `sign(dr)` folds the article's swapping of the circles into that one sign.
//!
//! Algorithm 1 cancels when the focus is very near the rim or very far away. The quadratic
//! `a t² - 2 b t + c`, with `a` summed exactly and each root in the form that does not cancel, is then good
//! to a few units in the last place of f64. Nothing is ever snapped to a neighbouring case.

use kurbo::{Affine, Circle, Point, Vec2};

/// Where a conical gradient's circles shrink to a point, which decides its shape and its formula.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConicalKind {
    /// The circles are equal, or both are points. Nothing is painted.
    Empty,
    /// The circles share a centre. The whole plane is painted.
    Concentric,
    /// The radii are equal. A strip is painted.
    Strip,
    /// One circle is inside the other. The whole plane is painted.
    FocusInside,
    /// One circle touches the other from inside. Half the plane is painted.
    FocusOnRim,
    /// Neither circle is inside the other. A cone is painted.
    FocusOutside,
}

/// The case that a conical gradient falls in. Gradients of one case share their [`Shader`](crate::Shader)
/// source, so this is the key to cache it under.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ConicalCase {
    /// Where the focus is.
    pub kind: ConicalKind,
    /// Whether the end circle is the smaller.
    pub shrinking: bool,
    /// Whether it is so close to another kind that Algorithm 1 would lose its accuracy in a shader.
    pub nearly_degenerate: bool,
}

/// Algorithm 1 in f32 loses a factor of at most this, where a shader uses it.
const WORST_CANCELLATION: f64 = 64.;
/// If `a` is under this share of its terms, three of its digits have cancelled, and it is summed again exactly.
const CANCELLED: f64 = 1e-3;

/// A pair of circles, made ready to be solved for `t`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Conical {
    pub kind: ConicalKind,
    /// Maps the gradient's space to one with the start's centre at the origin, the end's on the x axis, and
    /// the larger of the distance between them and the change in radius as its unit.
    pub to_unit: Affine,
    pub quadratic: Quadratic,
}

/// The equation for `t` at a point of the unit space.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Quadratic {
    /// `distance² - growth²`. On the rim it is -0, as if the focus were just inside.
    pub a: f64,
    /// Between the centres.
    pub distance: f64,
    /// Of the start circle.
    pub radius: f64,
    /// What the radius gains from the start to the end.
    pub growth: f64,
}

/// What [`Quadratic::solve`] finds.
pub(crate) struct Solution {
    /// Just outside the painted area, it is that of its edge.
    pub t: f64,
    /// Negative outside a cone or a strip.
    pub discriminant: f64,
}

/// `t` at a point that may be outside the painted area.
#[derive(Debug, Clone, Copy)]
pub(super) struct Continued {
    pub t: f64,
    /// Outside, how far that is from the `t` on the edge. There `t` has a cusp, which no few points can find.
    pub overshoot: f64,
}

/// The constants of Algorithm 1: `t = focus + sign · u(x, y)`, where `(x, y)` comes from `from_unit`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Focal {
    pub from_unit: Affine,
    /// The article's `1 / r1`. For a strip, the square of its half width.
    pub constant: f64,
    /// The article's `f`.
    pub focus: f64,
    /// 1 if the circles grow with `t`, and -1 if they shrink.
    pub sign: f64,
}

impl Conical {
    pub fn new(start: Circle, end: Circle) -> Self {
        let differences = [
            Unrounded::sum(end.center.x, -start.center.x),
            Unrounded::sum(end.center.y, -start.center.y),
            Unrounded::sum(end.radius, -start.radius),
        ];
        // A power of two, so that scaling is exact and the squares stay in range.
        let largest = differences.iter().fold(f64::MIN_POSITIVE, |largest, d| largest.max(d.rounded.abs()));
        let scale = 1. / power_of_two_below(largest);
        let differences = differences.map(|d| Unrounded { rounded: d.rounded * scale, lost: d.lost * scale });
        let [dx, dy, dr] = differences.map(|d| d.rounded);
        let mut a = dx * dx + dy * dy - dr * dr;
        if a.abs() < CANCELLED {
            a = exact_a(differences);
        }
        let distance = (dx * dx + dy * dy).sqrt();
        let kind = match () {
            _ if dr == 0. && (distance == 0. || start.radius == 0.) => ConicalKind::Empty,
            _ if distance == 0. => ConicalKind::Concentric,
            _ if dr == 0. => ConicalKind::Strip,
            _ if a < 0. => ConicalKind::FocusInside,
            _ if a == 0. => ConicalKind::FocusOnRim,
            _ => ConicalKind::FocusOutside,
        };
        let per_unit = 1. / distance.max(dr.abs());
        let direction = if distance > 0. { Vec2::new(dx, dy) / distance } else { Vec2::new(1., 0.) };
        let axis = direction * (per_unit * scale);
        let to_unit = Affine::new([axis.x, -axis.y, axis.y, axis.x, 0., 0.])
            * Affine::translate(-start.center.to_vec2());
        let quadratic = Quadratic {
            a: if a == 0. { -0. } else { a * per_unit * per_unit },
            distance: distance * per_unit,
            radius: start.radius * scale * per_unit,
            growth: dr * per_unit,
        };
        Self { kind, to_unit, quadratic }
    }

    pub fn case(&self) -> ConicalCase {
        let Focal { constant, focus, .. } = self.focal();
        let Quadratic { a, distance, growth, .. } = self.quadratic;
        // How large the terms of Algorithm 1 get between the two circles.
        let terms = match self.kind {
            ConicalKind::FocusInside | ConicalKind::FocusOutside => {
                (focus.abs() + 1.) * growth.abs() * (distance + growth.abs()) / a.abs() * (1. + constant)
            }
            ConicalKind::FocusOnRim => focus.abs(),
            _ => 0.,
        };
        ConicalCase { kind: self.kind, shrinking: growth < 0., nearly_degenerate: terms > WORST_CANCELLATION }
    }

    /// Steps 1 to 4 of Algorithm 1.
    pub fn focal(&self) -> Focal {
        let Quadratic { a, distance, radius, growth } = self.quadratic;
        if matches!(self.kind, ConicalKind::Strip | ConicalKind::Empty) {
            return Focal { from_unit: Affine::IDENTITY, constant: radius * radius, focus: 0., sign: 1. };
        }
        let focus = -radius / growth;
        let sign = growth.signum();
        // Steps 3 and 4, with the article's r1 = |growth| / distance, so that r1² - 1 = -a / distance².
        let (x_scale, y_scale) = match self.kind {
            ConicalKind::FocusOnRim => (0.5 * sign, 0.5),
            _ => (-growth / a, a.abs().sqrt().recip()),
        };
        let from_unit = Affine::new([x_scale, 0., 0., y_scale, -focus * distance * x_scale, 0.]);
        Focal { from_unit, constant: distance / growth.abs(), focus, sign }
    }

    /// The half-planes `normal · p <= radius` of the unit space whose overlap is painted.
    pub fn walls(&self) -> impl Iterator<Item = Vec2> {
        let Quadratic { a, growth, .. } = self.quadratic;
        let count = match self.kind {
            ConicalKind::Strip | ConicalKind::FocusOutside => 2,
            ConicalKind::FocusOnRim => 1,
            _ => 0,
        };
        [1., -1.].into_iter().take(count).map(move |side| Vec2::new(-growth, side * a.abs().sqrt()))
    }

    /// `None` where nothing is painted.
    pub fn t_at(&self, point: Point) -> Option<f64> {
        let point = self.to_unit * point;
        let Solution { t, discriminant } = self.quadratic.solve(point.x, point.y);
        let Quadratic { a, radius, growth, .. } = self.quadratic;
        // With the focus inside there is always a root, whatever rounding says.
        let is_painted = (discriminant >= 0. || a < 0.) && t.is_finite() && radius + t * growth > 0.;
        (is_painted && self.kind != ConicalKind::Empty).then_some(t)
    }
}

impl Quadratic {
    /// Which root is the greatest with a positive radius: `(b + sign √(b² - a c)) / a`.
    #[inline(always)]
    pub fn root_sign(&self) -> f64 {
        if self.a <= 0. && self.growth > 0. { -1. } else { 1. }
    }

    /// `t`, carried on past the edge of the painted area by colours like those just inside it. A pixel on that
    /// edge then has nearly the same mean as its painted part.
    #[inline]
    pub(super) fn continued(&self, x: f64, y: f64) -> Continued {
        let Solution { t, discriminant } = self.solve(x, y);
        if discriminant < 0. {
            let root = (-discriminant).sqrt() * self.root_sign() / self.a;
            return Continued { t: t + root, overshoot: root.abs() };
        }
        // On the edge of a half-plane, the circles are endless.
        Continued { t: if t.is_nan() { f64::INFINITY.copysign(self.growth) } else { t }, overshoot: 0. }
    }

    #[inline(always)]
    pub fn solve(&self, x: f64, y: f64) -> Solution {
        let Self { a, distance, radius, growth } = *self;
        let b = x * distance + radius * growth;
        let c = (x - radius) * (x + radius) + y * y;
        // This is b² - a c, with the terms that cancel taken out.
        let along = x * growth + radius * distance;
        let discriminant = along * along - a * y * y;
        let root = if discriminant > 0. { discriminant } else { 0. }.sqrt() * self.root_sign();
        // The roots multiply to `c / a`, which gives a second form. Of the two, one adds terms of one sign.
        let cancels = b * self.root_sign() < 0. && discriminant >= 0.;
        let (above, below) = if cancels { (c, b - root) } else { (b + root, a) };
        Solution { t: above / below, discriminant }
    }
}

/// A number in twice the precision: the sum of its two fields.
#[derive(Clone, Copy)]
struct Unrounded {
    rounded: f64,
    lost: f64,
}

impl Unrounded {
    /// Knuth's two-sum.
    fn sum(a: f64, b: f64) -> Self {
        let rounded = a + b;
        let from_b = rounded - a;
        Self { rounded, lost: (a - (rounded - from_b)) + (b - from_b) }
    }
}

/// For a positive number: keeps the bits of its exponent, which are those that infinity has set.
fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}

/// `dx² + dy² - dr²`, summed in twice the precision.
fn exact_a(differences: [Unrounded; 3]) -> f64 {
    let mut total = Unrounded { rounded: 0., lost: 0. };
    for (Unrounded { rounded, lost }, sign) in differences.into_iter().zip([1., 1., -1.]) {
        let square = rounded * rounded;
        // A fused multiply-add gives exactly what the product lost.
        let rest_of_square = rounded.mul_add(rounded, -square) + lost * (2. * rounded + lost);
        let sum = Unrounded::sum(total.rounded, sign * square);
        total = Unrounded { rounded: sum.rounded, lost: total.lost + (sum.lost + sign * rest_of_square) };
    }
    total.rounded + total.lost
}
