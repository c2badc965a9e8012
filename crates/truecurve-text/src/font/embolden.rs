//! Imitates a bold face by moving each side of an outline's control polygon outwards.
//!
//! Straight sides and their mitred corners land exactly where a stroke round the outline would put them.
//! A curve that turns by a right angle between two points overshoots by up to 6 % of the distance moved.

use truecurve::kurbo::{PathEl, Vec2};
use truecurve::{BezPath, Point, Shape};

/// How far a sharp corner may move, as a multiple of the distance. It is Skia's mitre limit.
const MITRE_LIMIT: f64 = 4.;

/// The share of the em that a stem gains. Skia goes from 1/24 at 9 px to 1/32 at 36 px.
pub(super) fn gain_at(size: f64) -> f64 {
    let along = ((size - 9.) / (36. - 9.)).clamp(0., 1.);
    (1. - along) / 24. + along / 32.
}

pub(super) fn grow(path: &mut BezPath, distance: f64) {
    // TrueType's outer contours run one way, and PostScript's the other.
    let distance = distance * path.area().signum();
    for contour in path.elements_mut().chunk_by_mut(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let mut points: Vec<&mut Point> = contour.iter_mut().flat_map(points_of).collect();
        let mut corners: Vec<Point> = points.iter().map(|point| **point).collect();
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        let count = corners.len();
        if count < 3 {
            continue;
        }
        let mut index = 0;
        for point in &mut points {
            if **point != corners[index] {
                index = (index + 1) % count;
            }
            let before = corners[(index + count - 1) % count];
            let after = corners[(index + 1) % count];
            **point += distance * mitre(corners[index] - before, after - corners[index]);
        }
    }
}

fn points_of(element: &mut PathEl) -> Vec<&mut Point> {
    match element {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => vec![end],
        PathEl::QuadTo(control, end) => vec![control, end],
        PathEl::CurveTo(first, second, end) => vec![first, second, end],
        PathEl::ClosePath => Vec::new(),
    }
}

/// Where a corner goes when both its sides move outwards by one unit.
fn mitre(incoming: Vec2, outgoing: Vec2) -> Vec2 {
    let outwards = |side: Vec2| -side.normalize().turn_90();
    let sum = outwards(incoming) + outwards(outgoing);
    let length = sum.length();
    if length > 1e-9 { sum / length * (2. / length).min(MITRE_LIMIT) } else { Vec2::ZERO }
}
