//! A gradient's `t` by its definition, in `f64`.

use crate::paint::conical::{Conical, ConicalKind, Quadratic};
use crate::scene::gradient::Geometry;
use crate::simd::ROWS;
use kurbo::{Affine, Point, Vec2};
use std::f64::consts::TAU;

/// The slope of a sweep with no angle between its ends, which makes the ramp a hard edge.
const HARD_EDGE: f64 = 1e12;

/// The definition of a gradient in its unit space.
#[derive(Debug, Clone, Copy)]
pub(in crate::paint) enum Exact {
    Linear,
    Conical(Quadratic),
    Sweep { start: f64, per_angle: f64 },
}

/// A definition, and how to get to its space.
pub(in crate::paint) struct Definition {
    pub exact: Exact,
    /// From the gradient's own space.
    pub to_unit: Affine,
    /// What else is known of a conical gradient.
    pub conical: Option<Conical>,
}

impl Definition {
    /// `None` if it paints nothing.
    pub fn new(geometry: Geometry) -> Option<Self> {
        match geometry {
            Geometry::Linear { start, end } => {
                let axis = (end - start) / (end - start).hypot2();
                let to_unit =
                    Affine::new([axis.x, 0., axis.y, 0., 0., 0.]) * Affine::translate(-start.to_vec2());
                axis.is_finite().then_some(Self { exact: Exact::Linear, to_unit, conical: None })
            }
            Geometry::Conical { start, end } => {
                let conical = Conical::new(start, end);
                (conical.kind != ConicalKind::Empty).then_some(Self {
                    exact: Exact::Conical(conical.quadratic),
                    to_unit: conical.to_unit,
                    conical: Some(conical),
                })
            }
            Geometry::Sweep { center, start, end } => {
                let per_angle = if start == end { HARD_EDGE } else { 1. / (end - start) };
                let to_unit = Affine::translate(-center.to_vec2());
                Some(Self { exact: Exact::Sweep { start, per_angle }, to_unit, conical: None })
            }
        }
    }
}

impl Exact {
    #[inline(always)]
    pub fn t(&self, x: f64, y: f64) -> f64 {
        match *self {
            Self::Linear => x,
            Self::Conical(quadratic) => quadratic.solve(x, y).t,
            Self::Sweep { start, per_angle } => (y.atan2(x).rem_euclid(TAU) - start) * per_angle,
        }
    }

    /// `t` at `top`, and at each step `down` from there.
    #[inline(always)]
    pub(super) fn column(&self, top: Point, down: Vec2) -> [f64; ROWS] {
        let mut values = crate::simd::COUNTING.map(f64::from);
        // With the choice out of the loop, the compiler turns the conical case into vector code.
        if let Self::Conical(quadratic) = *self {
            for value in &mut values {
                let row = *value;
                *value = quadratic.solve(top.x + down.x * row, top.y + down.y * row).t;
            }
        } else {
            for value in &mut values {
                let row = *value;
                *value = self.t(top.x + down.x * row, top.y + down.y * row);
            }
        }
        values
    }
}
