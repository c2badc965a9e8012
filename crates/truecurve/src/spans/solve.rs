//! The real roots of polynomials up to the third degree.
//!
//! These are the closed forms of "Filling closed Bézier paths" by Take Vos, made safe: a leading
//! coefficient too small to matter drops the degree, the quadratic avoids cancellation, Cardano's formula
//! has `-q/2` where the article prints `-1/2`, and Newton's method polishes a cubic's roots. A simple root
//! is good to a few units in the last place.

use std::f64::consts::TAU;

/// A cubic term that is this much smaller than the largest is dropped: the closed form would overflow.
const NEGLIGIBLE: f64 = 1e-50;
const MOST_POLISHING_STEPS: usize = 4;

/// Up to three roots, in rising order. It derefs to a slice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Roots {
    values: [f64; 3],
    count: usize,
}

impl Roots {
    fn new(roots: impl IntoIterator<Item = f64>) -> Self {
        let mut found = Self { values: [0.; 3], count: 0 };
        for root in roots.into_iter().filter(|root| root.is_finite()) {
            if !found.contains(&root) {
                found.values[found.count] = root;
                found.count += 1;
            }
        }
        found.values[..found.count].sort_unstable_by(f64::total_cmp);
        found
    }
}

impl std::ops::Deref for Roots {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.values[..self.count]
    }
}

/// Solves `a x + b = 0`. If `a` is zero, no root is given, even when every `x` is one.
pub fn solve_linear(a: f64, b: f64) -> Roots {
    Roots::new([-b / a])
}

/// Solves `a x² + b x + c = 0`. A double root is given once.
pub fn solve_quadratic(a: f64, b: f64, c: f64) -> Roots {
    let [a, b, c] = scaled([a, b, c]);
    if a == 0. {
        return solve_linear(b, c);
    }
    let discriminant = b * b - 4. * a * c;
    if discriminant == 0. {
        return Roots::new([-0.5 * b / a]);
    }
    // A negative discriminant gives NaN, which is dropped.
    let q = -0.5 * (b + discriminant.sqrt().copysign(b));
    Roots::new([q / a, c / q])
}

/// Solves `a x³ + b x² + c x + d = 0`.
///
/// ```
/// let roots = truecurve::spans::solve_cubic(1., -6., 11., -6.);
/// assert!(roots.iter().zip([1., 2., 3.]).all(|(root, truth)| (root - truth).abs() < 1e-12));
/// ```
pub fn solve_cubic(a: f64, b: f64, c: f64, d: f64) -> Roots {
    let [a, b, c, d] = scaled([a, b, c, d]);
    if a.abs() < NEGLIGIBLE {
        return solve_quadratic(b, c, d);
    }
    let cubic = Cubic { a, b, c, d };
    // When `a` is tiny, the closed form loses all roots but the largest. So only that one is taken from it, and
    // dividing it out leaves a quadratic for the others.
    let root = cubic.polish(cubic.largest_root());
    Roots::new(cubic.other_roots(root).iter().map(|&x| cubic.polish(x)).chain([root]))
}

/// `a x³ + b x² + c x + d`.
#[derive(Clone, Copy)]
struct Cubic {
    a: f64,
    b: f64,
    c: f64,
    d: f64,
}

impl Cubic {
    fn at(self, x: f64) -> f64 {
        ((self.a * x + self.b) * x + self.c) * x + self.d
    }

    /// The one furthest from zero, by way of the depressed cubic in `w = x + shift`.
    fn largest_root(self) -> f64 {
        let Self { a, b, c, d } = self;
        let shift = b / (3. * a);
        let p = c / a - 3. * shift * shift;
        let q = (2. * shift * shift - c / a) * shift + d / a;
        let [first, second, third] = solve_depressed(p, q).map(|w| w - shift);
        let larger = |x: f64, y: f64| if x.abs() >= y.abs() { x } else { y };
        larger(larger(first, second), third)
    }

    fn other_roots(self, root: f64) -> Roots {
        let Self { a, b, c, d } = self;
        // Division is stable from the constant term for a large root, and from the leading one for a small.
        if (a * root * root * root).abs() > d.abs() {
            let constant = -d / root;
            solve_quadratic(a, (constant - c) / root, constant)
        } else {
            let linear = b + a * root;
            solve_quadratic(a, linear, c + linear * root)
        }
    }

    /// Newton's method, for as long as it helps.
    fn polish(self, mut x: f64) -> f64 {
        for _ in 0..MOST_POLISHING_STEPS {
            let slope = (3. * self.a * x + 2. * self.b) * x + self.c;
            let next = x - self.at(x) / slope;
            if self.at(next).abs() < self.at(x).abs() { x = next } else { break }
        }
        x
    }
}

/// The roots of `w³ + p w + q`, repeated to make three.
fn solve_depressed(p: f64, q: f64) -> [f64; 3] {
    let discriminant = q * q / 4. + p * p * p / 27.;
    if p == 0. && q == 0. {
        [0.; 3]
    } else if discriminant == 0. {
        [3. * q / p, -1.5 * q / p, -1.5 * q / p]
    } else if discriminant < 0. {
        // Three real roots, by trigonometry.
        let angle = (1.5 * q / p * (-3. / p).sqrt()).clamp(-1., 1.).acos();
        [0., 1., 2.].map(|turns| 2. * (-p / 3.).sqrt() * ((angle - turns * TAU) / 3.).cos())
    } else {
        // Cardano's two cube roots multiply to -p/3, which gives the one that would cancel.
        let larger = (-q / 2. - discriminant.sqrt().copysign(q)).cbrt();
        [larger - p / (3. * larger); 3]
    }
}

/// Divides by a power of two near the largest coefficient, so that squares neither overflow nor vanish.
fn scaled<const N: usize>(coefficients: [f64; N]) -> [f64; N] {
    let largest = coefficients.iter().fold(f64::MIN_POSITIVE, |largest, k| largest.max(k.abs()));
    // The bits that infinity has set are those of the exponent.
    let power = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
    coefficients.map(|k| k / power)
}
