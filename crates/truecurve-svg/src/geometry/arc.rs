//! Arcs of ellipses: from SVG's end points to a centre, and from there to cubics.
//!
//! A cubic with handles of 4/3 tan(φ/4) follows a unit arc of angle φ to within 2.8e-4 (2φ/π)⁶. An arc is cut
//! into as many equal parts as bring that under the tolerance.

use super::rotation;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, BezPath, Point};

const QUARTER_ERROR: f64 = 2.8e-4;

/// An arc of the unit circle, under a linear map. It has no centre: points are found from its start, which
/// keeps them exact where the radius is huge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Arc {
    axes: Affine,
    start_angle: f64,
    sweep: f64,
}

impl Arc {
    /// The quarter of an upright ellipse that goes clockwise from so many quarter turns past the x axis.
    pub fn quarter(radii: Vec2, quarter_turns: u8) -> Self {
        let axes = Affine::scale_non_uniform(radii.x, radii.y);
        Self { axes, start_angle: f64::from(quarter_turns) * FRAC_PI_2, sweep: FRAC_PI_2 }
    }

    /// SVG's arc whose end is `chord` from its start, by the notes on implementation in SVG 2. It is `None` if
    /// it is only a line.
    pub fn with_chord(
        chord: Vec2,
        radii: Vec2,
        degrees: f64,
        is_large: bool,
        is_clockwise: bool,
    ) -> Option<Self> {
        let axes = rotation(degrees.to_radians()) * Affine::scale_non_uniform(radii.x.abs(), radii.y.abs());
        let on_circle = (axes.inverse() * chord.to_point()).to_vec2();
        let half_chord = 0.5 * on_circle.hypot();
        if !half_chord.is_normal() {
            return None;
        }
        // Radii that are too small grow until the arc reaches its end.
        let axes = axes * Affine::scale(half_chord.max(1.));
        let short_sweep = 2. * half_chord.min(1.).asin();
        let direction = if is_clockwise { 1. } else { -1. };
        let sweep = direction * if is_large { TAU - short_sweep } else { short_sweep };
        // Half way along, the arc runs parallel to its chord.
        let start_angle = on_circle.atan2() - direction * FRAC_PI_2 - 0.5 * sweep;
        axes.is_finite().then_some(Self { axes, start_angle, sweep })
    }

    /// Which way it turns, if it is half of a circle.
    pub fn as_half_circle(&self) -> Option<f64> {
        /// A chord that rounding has shortened by one unit in the last place takes this much from the angle.
        const SLACK: f64 = 1e-7;
        let [a, b, c, d, ..] = self.axes.as_coeffs();
        (a == d && b == -c && (self.sweep.abs() - PI).abs() < SLACK).then_some(self.sweep.signum())
    }

    fn map(&self, vector: Vec2) -> Vec2 {
        (self.axes * vector.to_point()).to_vec2()
    }

    /// The derivative by the angle, in the direction of travel, at a share of the way along.
    pub fn tangent(&self, along: f64) -> Vec2 {
        self.map(Vec2::from_angle(self.start_angle + along * self.sweep).turn_90()) * self.sweep.signum()
    }

    /// From the start to the point at a share of the way along.
    fn chord(&self, along: f64) -> Vec2 {
        self.tangent(0.5 * along) * (2. * (0.5 * along * self.sweep.abs()).sin())
    }

    /// Adds the arc from `from` to `to` as cubics that are off by at most `share` of its length.
    pub fn add_cubics(&self, from: Point, to: Point, share: f64, path: &mut BezPath) {
        let quarters = self.sweep.abs() / FRAC_PI_2;
        let parts = (quarters * (QUARTER_ERROR / (share * self.sweep.abs())).powf(1. / 6.)).ceil().max(1.);
        let handle = 4. / 3. * (0.25 * self.sweep.abs() / parts).tan();
        let mut leaving = from + handle * self.tangent(0.);
        for part in 1..=parts as u32 {
            let along = f64::from(part) / parts;
            let end = if along == 1. { to } else { from + self.chord(along) };
            let arm = handle * self.tangent(along);
            path.curve_to(leaving, end - arm, end);
            leaving = end + arm;
        }
    }
}
