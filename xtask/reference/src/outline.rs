//! Fills and strokes as straight edges, whose winding number says what is inside.

use crate::pen::{self, TOLERANCE};
use drawing::Pen;
use std::collections::BTreeMap;
use truecurve::kurbo::{CubicBez, Line, ParamCurve, PathEl, PathSeg, segments};
use truecurve::{Affine, BezPath, Point};

/// Open contours are closed with a line.
pub(crate) fn of_fill(path: &BezPath) -> Vec<Line> {
    let mut edges = Vec::new();
    for contour in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let mut corners: Vec<Point> = contour[0].end_point().into_iter().collect();
        for segment in segments(contour.iter().copied()) {
            if !matches!(segment, PathSeg::Line(_)) {
                corners.extend(inner_points(segment.to_cubic()));
            }
            corners.push(segment.end());
        }
        edges.extend(sides(&corners));
    }
    edges
}

/// A chord over a step h of the parameter strays by at most h²/8 of the second derivative.
fn inner_points(curve: CubicBez) -> impl Iterator<Item = Point> {
    let CubicBez { p0, p1, p2, p3 } = curve;
    let second_derivative = 6. * ((p2 - p1) - (p1 - p0)).hypot().max(((p3 - p2) - (p2 - p1)).hypot());
    let steps = (second_derivative / (8. * TOLERANCE)).sqrt().ceil();
    (1..steps as u32).map(move |step| curve.eval(f64::from(step) / steps))
}

/// The pen's slices all turn one way, so that the nonzero rule gives their union. A side that two of them
/// share cancels, which changes no winding number and leaves few edges inside the stroke.
pub(crate) fn of_stroke(path: &BezPath, pen: Pen) -> Vec<Line> {
    let mut counts = BTreeMap::new();
    for mut slice in pen::sweep(path, pen, Affine::IDENTITY) {
        let turning: f64 = sides(&slice).map(|side| (side.p0 - slice[0]).cross(side.p1 - slice[0])).sum();
        if turning < 0. {
            slice.reverse();
        }
        for side in sides(&slice) {
            let [from, to] = [side.p0, side.p1].map(|point| [point.x, point.y].map(f64::to_bits));
            *counts.entry([from.min(to), from.max(to)]).or_insert(0_i32) += if from < to { 1 } else { -1 };
        }
    }
    let copies = |(ends, count): ([[u64; 2]; 2], i32)| {
        let [from, to] = ends.map(|[x, y]| Point::new(f64::from_bits(x), f64::from_bits(y)));
        let edge = if count > 0 { Line::new(from, to) } else { Line::new(to, from) };
        std::iter::repeat_n(edge, count.unsigned_abs() as usize)
    };
    counts.into_iter().flat_map(copies).collect()
}

fn sides(corners: &[Point]) -> impl Iterator<Item = Line> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| Line::new(*from, *to))
}
