//! Reads a stored path as lines and cubics.

use super::arc::quarter;
use super::curve::{Cubic, raise};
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
    let (mut points, mut at, mut open) = (path.points, Point::ZERO, false);
    for verb in path.verbs {
        match (verb, points) {
            (Verb::Move, [to, rest @ ..]) => {
                if open {
                    sink.end(false);
                }
                (at, points, open) = (transform * *to, rest, true);
                sink.begin(at);
            }
            (Verb::Line, [to, rest @ ..]) => {
                let to = transform * *to;
                sink.line(at, to);
                (at, points) = (to, rest);
            }
            (Verb::Quad, [control, to, rest @ ..]) => {
                let to = transform * *to;
                sink.cubic(raise(at, transform * *control, to));
                (at, points) = (to, rest);
            }
            (Verb::Cubic, [first, second, to, rest @ ..]) => {
                let to = transform * *to;
                sink.cubic([at, transform * *first, transform * *second, to]);
                (at, points) = (to, rest);
            }
            (Verb::Quarter, [corner, to, rest @ ..]) => {
                let to = transform * *to;
                quarter(at, transform * *corner, to, tolerance, |cubic| sink.cubic(cubic));
                (at, points) = (to, rest);
            }
            _ => {
                sink.end(true);
                open = false;
            }
        }
    }
    if open {
        sink.end(false);
    }
}
