//! Cuts a contour into dashes by arc length.
//!
//! Lengths are found to a thousandth of the stroke's tolerance for each segment. A stretch that is out of
//! sight is only measured, and the pattern jumps over it.

use super::{Segment, Sight};
use crate::outline::curve::{Cubic, evaluate, halve, legs, length, max, powers, split};
use crate::{Error, Stroke};
use kurbo::{CubicBez, ParamCurveArclen, Vec2};

/// A segment is halved no further than this many pixels to find the part that shows.
const SMALLEST_CULLED: f64 = 64.;
/// This many halvings bring any finite length down to that.
const DEEPEST: u32 = 1100;

#[derive(Default)]
pub(super) struct Dasher {
    /// Where each dash and gap of the pattern ends. Empty for a solid stroke.
    ends: Vec<f64>,
    /// The most dashes that the stroke may have, and how many it has had.
    limit: u64,
    count: u64,
    /// The dash (even) or gap (odd) in progress, and how much of it is left.
    index: usize,
    left: f64,
    dash: Vec<Segment>,
    /// A dash that starts a closed contour waits here, as the last may run on into it.
    held: Vec<Segment>,
    holding: bool,
}

/// Takes a dash, and whether it is the whole of a closed contour.
type Emit<'a> = dyn FnMut(&[Segment], bool) -> Result<(), Error> + 'a;

struct Job<'a> {
    style: &'a Stroke,
    sight: &'a Sight,
    /// Of lengths.
    accuracy: f64,
    emit: &'a mut Emit<'a>,
}

impl Dasher {
    pub fn reset(&mut self, style: &Stroke, limit: u64) {
        self.ends.clear();
        if style.dashes.iter().any(|&length| length > 0.) {
            self.ends.extend(style.dashes.iter().scan(0., |end, length| {
                *end += length;
                Some(*end)
            }));
        }
        self.limit = limit;
        self.count = 0;
    }

    pub fn is_dashed(&self) -> bool {
        !self.ends.is_empty()
    }

    /// Hands `emit` each dash that can show, and whether it is the whole of a closed contour.
    pub fn dash(
        &mut self,
        contour: &[Segment],
        closed: bool,
        style: &Stroke,
        sight: &Sight,
        tolerance: f64,
        mut emit: impl FnMut(&[Segment], bool) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut job = Job { style, sight, accuracy: 1e-3 * tolerance, emit: &mut emit };
        self.dash.clear();
        self.held.clear();
        self.seek(style.dash_offset);
        self.holding = closed && self.is_on();
        for segment in contour {
            self.follow(segment, &mut job, 0)?;
        }
        if self.holding {
            return (job.emit)(&self.dash, true);
        }
        // The last dash runs on into the first.
        if self.is_on() && self.left > -job.accuracy {
            self.dash.append(&mut self.held);
        }
        (job.emit)(&self.dash, false)?;
        (job.emit)(&self.held, false)
    }

    fn is_on(&self) -> bool {
        self.index.is_multiple_of(2)
    }

    fn seek(&mut self, position: f64) {
        let position = position.rem_euclid(self.ends[self.ends.len() - 1]);
        // A dash of no length right at the start is still drawn.
        let index = if position > 0. { self.ends.partition_point(|&end| end <= position) } else { 0 };
        self.index = index.min(self.ends.len() - 1);
        self.left = max(self.ends[self.index] - position, 0.);
    }

    fn finish_dash(&mut self, job: &mut Job<'_>) -> Result<(), Error> {
        if std::mem::take(&mut self.holding) {
            std::mem::swap(&mut self.dash, &mut self.held);
        }
        let outcome = (job.emit)(&self.dash, false);
        self.dash.clear();
        outcome
    }

    /// Dashes the parts of a segment that can show, and measures the rest.
    fn follow(&mut self, segment: &Segment, job: &mut Job<'_>, depth: u32) -> Result<(), Error> {
        let bounds = job.sight.bounds(&segment.points);
        let shows = job.sight.within_reach.overlaps(bounds);
        let is_large = max(bounds.width(), bounds.height()) > SMALLEST_CULLED;
        if shows && is_large && depth < DEEPEST && !job.sight.within_reach.contains_rect(bounds) {
            let (head, tail) = halve(&segment.points);
            for points in [head, tail] {
                let half = match segment.direction {
                    Some(direction) => Segment::line(points[0], points[3], direction),
                    None => Segment { points, direction: None },
                };
                self.follow(&half, job, depth + 1)?;
            }
            return Ok(());
        }
        let total = segment.length(job.accuracy);
        if !shows {
            self.finish_dash(job)?;
            self.seek(self.ends[self.index] - self.left + total);
            return Ok(());
        }
        self.cut_dashes(segment, total, job)
    }

    /// Dashes a segment that is `total` long.
    fn cut_dashes(&mut self, segment: &Segment, total: f64, job: &mut Job<'_>) -> Result<(), Error> {
        // Refused before the work, where the count is plain.
        let period = self.ends[self.ends.len() - 1];
        if ((total / period).floor() - 1.) * (self.ends.len() / 2) as f64 > (self.limit - self.count) as f64 {
            return Err(Error::limit("dashes", self.limit));
        }
        let mut rest = *segment;
        let mut remaining = total;
        // An entry that ends with the segment ends here, so that no dash starts with a join it should not have.
        while self.left <= remaining + job.accuracy {
            let (part, tail) = rest.cut(self.left, remaining, job.accuracy);
            if self.is_on() {
                self.count += 1;
                if self.count > self.limit {
                    return Err(Error::limit("dashes", self.limit));
                }
                if self.dash.is_empty() || self.left > job.accuracy {
                    self.dash.push(part);
                }
                self.finish_dash(job)?;
            }
            rest = tail;
            remaining -= self.left;
            self.index = (self.index + 1) % self.ends.len();
            self.left = job.style.dashes[self.index];
        }
        if self.is_on() && (remaining > job.accuracy || total == 0.) {
            self.dash.push(rest);
        }
        self.left -= remaining;
        Ok(())
    }
}

impl Segment {
    fn length(&self, accuracy: f64) -> f64 {
        let chord = self.points[3] - self.points[0];
        match self.direction {
            Some(direction) => chord.dot(direction),
            None => as_kurbo(&self.points).arclen(max(accuracy, 1e-13 * length(chord))),
        }
    }

    /// The first `distance` of a segment that is `total` long, and the rest.
    fn cut(&self, distance: f64, total: f64, accuracy: f64) -> (Self, Self) {
        let [from, .., to] = self.points;
        if let Some(direction) = self.direction {
            let cut = if distance < total { from + direction * distance } else { to };
            return (Self::line(from, cut, direction), Self::line(cut, to, direction));
        }
        let t = if distance < total { parameter_at(&self.points, distance, total, accuracy) } else { 1. };
        let (head, tail) = split(&self.points, t);
        // Too short a curve has lost its direction to rounding, so it takes that of the whole.
        let keep = |points: Cubic, length: f64| {
            if length > 1e2 * accuracy {
                Self { points, direction: None }
            } else {
                Self::line(points[0], points[3], direction_at(&self.points, t))
            }
        };
        (keep(head, distance), keep(tail, total - distance))
    }
}

fn as_kurbo(&[a, b, c, d]: &Cubic) -> CubicBez {
    CubicBez::new(a, b, c, d)
}

/// Newton's method on the arc length, kept inside a bracket.
fn parameter_at(cubic: &Cubic, distance: f64, total: f64, accuracy: f64) -> f64 {
    let powers = powers(cubic);
    // No more than f64 can give.
    let accuracy = max(accuracy, 1e-13 * total);
    let mut low = 0.;
    let mut high = 1.;
    let mut t = distance / total;
    for _ in 0..64 {
        let miss = as_kurbo(&split(cubic, t).0).arclen(accuracy) - distance;
        let next = t - miss / length(evaluate(cubic[0], &powers, t).1);
        if miss > 0. {
            high = t
        } else {
            low = t
        }
        let inside = next >= low && next <= high;
        if miss.abs() <= accuracy {
            return if inside { next } else { t };
        }
        t = if inside { next } else { 0.5 * (low + high) };
    }
    t
}

fn direction_at(cubic: &Cubic, t: f64) -> Vec2 {
    let [a, b, c] = legs(cubic);
    let size = length(a) + length(b) + length(c);
    // Where the curve stands still, it leaves along its middle leg, or else its chord.
    [evaluate(cubic[0], &powers(cubic), t).1, b, cubic[3] - cubic[0], a]
        .into_iter()
        .find(|direction| length(*direction) > 1e-9 * size)
        .map_or(Vec2::new(1., 0.), Vec2::normalize)
}
