//! Reads a stored path as lines and cubics.

use super::arc::quarter;
use super::curve::Cubic;
use crate::scene::path::{Path, Verb};
use kurbo::{Affine, Point};

/// Receives contours one segment at a time.
pub(crate) trait Sink {
    fn begin(&mut self, at: Point);
    fn line(&mut self, from: Point, to: Point);
    fn cubic(&mut self, cubic: Cubic);
    /// `closed` says that the path asked for a line back to the start; none has been sent.
    fn end(&mut self, closed: bool);
}

/// Sends `path` through `transform` to `sink`. Arcs become cubics within `tolerance`, after the transform.
#[inline(always)]
pub(crate) fn walk(path: Path<'_>, transform: Affine, tolerance: f64, sink: &mut impl Sink) {
    let mut points = path.points;
    // The end of the last segment, as it is stored and after the transform.
    let mut stored = Point::ZERO;
    let mut at = Point::ZERO;
    let mut is_open = false;
    for &verb in path.verbs {
        let Some((&[ref controls @ .., end], rest)) = points.split_at_checked(verb.points()) else {
            // Only a close has no points.
            sink.end(true);
            is_open = false;
            continue;
        };
        let to = transform * end;
        match (verb, controls) {
            (Verb::Line, _) => sink.line(at, to),
            (Verb::Move, _) => {
                if std::mem::replace(&mut is_open, true) {
                    sink.end(false);
                }
                sink.begin(to);
            }
            (Verb::Quarter, &[corner]) => {
                quarter(at, transform * corner, to, tolerance, |cubic| sink.cubic(cubic));
            }
            _ => {
                let [first, second] = handles(verb, stored, controls, end);
                sink.cubic([at, transform * first, transform * second, to]);
            }
        }
        (stored, at, points) = (end, to, rest);
    }
    if is_open {
        sink.end(false);
    }
}

/// The inner control points of a curve, as those of a cubic.
#[inline(always)]
fn handles(verb: Verb, from: Point, controls: &[Point], to: Point) -> [Point; 2] {
    let control = controls[0];
    match verb {
        Verb::LevelToUpright => [Point::new(control.x, from.y), Point::new(to.x, control.y)],
        Verb::UprightToLevel => [Point::new(from.x, control.y), Point::new(control.x, to.y)],
        Verb::Quad => [control.lerp(from, 1. / 3.), control.lerp(to, 1. / 3.)],
        _ => [control, controls[1]],
    }
}
