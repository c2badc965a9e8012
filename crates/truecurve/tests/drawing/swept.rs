//! A stroke by its definition: the union of many thin slices of the pen's sweep, of joins and of caps.

use crate::support::{SAMPLES, SIZE, coverage_of};
use std::ops::Range;
use truecurve::kurbo::{ParamCurve, ParamCurveDeriv, PathEl, PathSeg, Vec2};
use truecurve::{Affine, BezPath, Cap, Join, Point};

/// How far the pen's end may turn or stray within a slice, in pixels.
const SAG: f64 = 1e-4;

#[derive(Debug, Clone, Copy)]
pub struct Pen {
    pub width: f64,
    pub join: Join,
    pub cap: Cap,
    pub miter_limit: f64,
    pub transform: Affine,
}

/// A position and a unit direction.
type Pose = (Point, Vec2);

pub struct Swept {
    pen: Pen,
    /// The spans on each line of the reference.
    lines: Vec<Vec<Range<f64>>>,
}

pub fn merged(mut spans: Vec<Range<f64>>) -> Vec<Range<f64>> {
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    spans.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        kept.end = if touches { kept.end.max(next.end) } else { kept.end };
        touches
    });
    spans
}

impl Swept {
    pub fn new(pen: Pen) -> Self {
        Self { pen, lines: vec![Vec::new(); SIZE * SAMPLES] }
    }

    pub fn coverage(mut self) -> Vec<f64> {
        coverage_of(|line, _| merged(std::mem::take(&mut self.lines[line])))
    }

    pub fn path(mut self, path: &BezPath) -> Self {
        for contour in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            let segments: Vec<_> = truecurve::kurbo::segments(contour.iter().copied()).collect();
            let poses: Vec<_> = segments.iter().filter_map(|segment| self.segment(segment)).collect();
            poses.windows(2).for_each(|pair| self.join(pair[0].1, pair[1].0));
            match (poses.first(), poses.last()) {
                (Some(first), Some(last)) if contour.last() == Some(&PathEl::ClosePath) => {
                    self.join(last.1, first.0)
                }
                (Some(first), Some(last)) => self.caps(first.0, last.1),
                _ if contour.len() > 1 => self.dot(contour[0].end_point().unwrap(), Vec2::new(1., 0.)),
                _ => {}
            }
        }
        self
    }

    pub fn dot(&mut self, at: Point, direction: Vec2) {
        self.caps((at, direction), (at, direction));
    }

    fn segment(&mut self, segment: &PathSeg) -> Option<(Pose, Pose)> {
        let cubic = segment.to_cubic();
        let pose = |t: f64| {
            // Just inside, so that a handle on an end or a cusp has a direction.
            let direction = cubic.deriv().eval(t.clamp(1e-9, 1. - 1e-9) + 1e-12).to_vec2();
            (
                cubic.eval(t),
                if let PathSeg::Line(line) = segment { line.p1 - line.p0 } else { direction }.normalize(),
            )
        };
        if [cubic.p1, cubic.p2, cubic.p3] == [cubic.p0; 3] {
            return None;
        }
        let steps = if matches!(segment, PathSeg::Line(_)) { 1 } else { 16 };
        for step in 0..steps {
            self.sweep(&pose, f64::from(step) / f64::from(steps)..f64::from(step + 1) / f64::from(steps));
        }
        Some((pose(0.), pose(1.)))
    }

    fn sag(&self) -> f64 {
        SAG / self.pen.transform.as_coeffs()[..4].iter().map(|k| k * k).sum::<f64>().sqrt()
    }

    fn sweep(&mut self, pose: &impl Fn(f64) -> Pose, t: Range<f64>) {
        let (from, to, middle) = (pose(t.start), pose(t.end), 0.5 * (t.start + t.end));
        let (turn, radius) =
            ((to.1 - from.1).length() + (pose(middle).1 - from.1).length(), self.pen.width / 2.);
        if turn * (from.0.distance(to.0) + turn * radius) < 8. * self.sag() {
            self.slice(from, to);
        } else if t.end - t.start < 1e-7 {
            self.fan(from.0, from.1.turn_90(), to.1.turn_90());
            self.fan(from.0, -from.1.turn_90(), -to.1.turn_90());
        } else {
            self.sweep(pose, t.start..middle);
            self.sweep(pose, middle..t.end);
        }
    }

    fn ends(&self, (at, direction): Pose) -> [Point; 2] {
        [0.5, -0.5].map(|side| at + direction.turn_90() * (side * self.pen.width))
    }

    /// If the pen's two positions cross, the even-odd rule makes the quadrilateral a bow tie.
    fn slice(&mut self, from: Pose, to: Pose) {
        let ([a, b], [d, c]) = (self.ends(from), self.ends(to));
        self.polygon(&[a, b, c, d]);
    }

    fn fan(&mut self, centre: Point, from: Vec2, to: Vec2) {
        let (radius, turn) = (self.pen.width / 2., from.cross(to).atan2(from.dot(to)));
        let steps = (turn.abs() * (radius / (8. * self.sag())).sqrt()).ceil().max(1.);
        let rim = (0..=steps as u32)
            .map(|step| centre + Vec2::from_angle(from.angle() + turn * f64::from(step) / steps) * radius);
        self.polygon(&rim.chain([centre]).collect::<Vec<_>>());
    }

    fn join(&mut self, (at, from): Pose, (_, to): Pose) {
        let (outer, radius) = (if from.cross(to) > 0. { -1. } else { 1. }, self.pen.width / 2.);
        let (start, end, tip) = (from.turn_90() * outer, to.turn_90() * outer, (from - to).normalize());
        let (first, last, half_cosine) = (at + start * radius, at + end * radius, start.dot(tip));
        match self.pen.join {
            _ if (from - to).length() < 1e-7 => {}
            Join::Round => {
                self.fan(at, start, tip);
                self.fan(at, tip, end);
            }
            Join::Miter | Join::MiterClip if half_cosine * self.pen.miter_limit >= 1. => {
                self.polygon(&[at, first, at + tip * (radius / half_cosine), last]);
            }
            Join::MiterClip => {
                let run = radius * (self.pen.miter_limit - half_cosine) / from.dot(tip);
                self.polygon(&[at, first, first + from * run, last - to * run, last]);
            }
            _ => self.polygon(&[at, first, last]),
        }
    }

    fn caps(&mut self, start: Pose, end: Pose) {
        for (at, out) in [(start.0, -start.1), end] {
            match self.pen.cap {
                Cap::Square => self.slice((at, out), (at + out * (self.pen.width / 2.), out)),
                Cap::Round => [1., -1.].into_iter().for_each(|side| self.fan(at, out, out.turn_90() * side)),
                _ => {}
            }
        }
    }

    fn polygon(&mut self, corners: &[Point]) {
        let corners: Vec<_> = corners.iter().map(|&corner| self.pen.transform * corner).collect();
        let line_at = |y: f64| (y * SAMPLES as f64 - 0.5).ceil().clamp(0., (SIZE * SAMPLES) as f64) as usize;
        let (top, bottom) = corners
            .iter()
            .fold((usize::MAX, 0), |(top, bottom), p| (top.min(line_at(p.y)), bottom.max(line_at(p.y))));
        let mut crossings = vec![([0.; 4], 0); bottom - top];
        for (index, from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % corners.len()];
            let slope = (to.x - from.x) / (to.y - from.y);
            for line in line_at(from.y.min(to.y))..line_at(from.y.max(to.y)) {
                let (xs, count) = &mut crossings[line - top];
                xs[*count] = from.x + slope * ((line as f64 + 0.5) / SAMPLES as f64 - from.y);
                *count += 1;
            }
        }
        for (spans, (xs, count)) in self.lines[top..].iter_mut().zip(&mut crossings) {
            xs[..*count].sort_by(f64::total_cmp);
            for pair in xs[..*count].chunks(2) {
                match spans.last_mut() {
                    Some(last) if pair[0] <= last.end + 1e-9 && last.start <= pair[1] + 1e-9 => {
                        *last = last.start.min(pair[0])..last.end.max(pair[1]);
                    }
                    _ => spans.push(pair[0]..pair[1]),
                }
            }
        }
    }
}
