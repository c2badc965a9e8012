//! Questions about a transform.

use truecurve::Affine;

/// Whether anything can be drawn under it. It is not singular, and it is far from overflow both ways.
#[inline]
pub(crate) fn is_usable(transform: Affine) -> bool {
    transform.as_coeffs().iter().all(|value| value.abs() < 1e60) && transform.determinant().abs() > 1e-60
}

/// The most that it stretches any length.
pub(crate) fn stretch(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let length = |x: f64, y: f64| (x * x + y * y).sqrt();
    0.5 * (length(a + d, b - c) + length(a - d, b + c))
}

/// Its scale, if that is the same in every direction.
pub(crate) fn even_scale(transform: Affine) -> Option<f64> {
    let [a, b, c, d, ..] = transform.as_coeffs();
    ((a == d && b == -c) || (a == -d && b == c)).then(|| (a * a + b * b).sqrt())
}

/// Whether it keeps the sides of rectangles along the axes.
pub(crate) fn is_upright(transform: Affine) -> bool {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (b == 0. && c == 0.) || (a == 0. && d == 0.)
}
