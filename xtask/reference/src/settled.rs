//! Pixels whose mean is plainly the colour at their centre, for paints that no drawing can hold.

use crate::{Levels, difference};
use std::f64::consts::FRAC_PI_4;
use truecurve::Point;
use truecurve::kurbo::Vec2;

/// In levels.
const SLIGHT: f64 = 0.25;

/// The colour at a pixel's centre. `None` if the edge of the painted area passes within a pixel, or the
/// colour jumps or bends inside the pixel.
pub fn settled_color(center: Point, color: impl Fn(Point) -> Option<Levels>) -> Option<Levels> {
    let here = color(center);
    let levels = here.unwrap_or_default();
    let at = |offset: Vec2| color(center + offset).unwrap_or_default();
    let is_settled = |way: Vec2| {
        let is_straight = |reach: f64| {
            let [ahead, behind] = [reach, -reach].map(|reach| at(reach * way));
            difference(std::array::from_fn(|i| ahead[i].midpoint(behind[i])), levels) < SLIGHT
        };
        color(center + way).is_some() == here.is_some()
            && difference(at(1e-3 * way), levels) < SLIGHT
            && [0.13, 0.31, 0.5, 0.71].into_iter().all(is_straight)
    };
    (0..8).map(|i| Vec2::from_angle(f64::from(i) * FRAC_PI_4)).all(is_settled).then_some(levels)
}
