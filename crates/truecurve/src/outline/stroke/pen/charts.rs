//! Quicker ways to stroke the long lines of charts, whose segments overlap again and again.
//!
//! A line with round joins that never turns back has an [`Envelope`] for each side. Any other dense line has an
//! [`Interior`], and only what sticks out of that is drawn by the pen. Both give the very area that the pen would.

use super::corners::arc;
use super::{Caps, IRREGULAR, Pen, SIGNS};
use crate::outline::Turned;
use crate::outline::curve::{between, length, max, min, union};
use crate::outline::stroke::Segment;
use crate::outline::stroke::envelope::{self, Envelope, Shape};
use crate::outline::stroke::interior::Interior;
use crate::outline::stroke::side::Stretch;
use crate::scene::path::NOWHERE;
use crate::simd::dispatch_few;
use crate::{Cap, Error, Join};
use fearless_simd::Simd;
use kurbo::{Point, Rect, Vec2};

/// A line with fewer segments is quicker with the pen.
pub(super) const LEAST_SEGMENTS: usize = 32;
/// A line that is larger, in units of the tolerance, would lose too much to rounding.
const LARGEST: f64 = 1e10;
/// With fewer segments to each width of the pen, little is covered twice.
const LEAST_DENSITY: f64 = 4.;
/// This many segments are tried, and an interior is used if a quarter of them reach into it.
const SAMPLES: usize = 32;
/// How far, in radii, a join may reach and still count with its segment. Most that are nearly straight do.
const USUAL_REACH: f64 = 1.01;
/// The share of the tolerance by which a line may be straightened.
const STRAIGHTENING: f64 = 0.25;

/// Coordinates in which a chart runs along x. They only swap and negate, so nothing is rounded.
#[derive(Clone, Copy)]
struct Axes {
    x: Vec2,
    y: Vec2,
}

impl Axes {
    fn along(x: Vec2) -> Self {
        Self { x, y: x.turn_90() }
    }

    #[inline(always)]
    fn to_chart(self, point: Point) -> Point {
        Point::new(self.x.dot(point.to_vec2()), self.y.dot(point.to_vec2()))
    }

    #[inline(always)]
    fn to_pen(self, point: Point) -> Point {
        (self.x * point.x + self.y * point.y).to_point()
    }
}

/// What one pass over a run of straight segments tells.
struct Survey {
    bounds: Rect,
    /// How far the run goes towards greater x and y, and towards lesser.
    forwards: Vec2,
    backwards: Vec2,
}

impl Survey {
    /// `None` if the run has a curve.
    fn of(run: &[Segment]) -> Option<Self> {
        let mut survey = Self { bounds: NOWHERE, forwards: Vec2::ZERO, backwards: Vec2::ZERO };
        for segment in run {
            segment.direction?;
            let step = segment.end() - segment.start();
            survey.bounds = union(survey.bounds, between(segment.start(), segment.end()));
            survey.forwards += Vec2::new(max(step.x, 0.), max(step.y, 0.));
            survey.backwards += Vec2::new(max(-step.x, 0.), max(-step.y, 0.));
        }
        Some(survey)
    }

    /// Axes along which the run never turns back.
    fn one_way(&self) -> Option<Axes> {
        let Self { forwards, backwards, .. } = self;
        let ways = [
            (backwards.x, (1., 0.)),
            (forwards.x, (-1., 0.)),
            (backwards.y, (0., 1.)),
            (forwards.y, (0., -1.)),
        ];
        ways.into_iter().find(|(against, _)| *against == 0.).map(|(_, x)| Axes::along(x.into()))
    }

    /// Axes in which its segments are steep.
    fn steep(&self) -> Axes {
        let travel = self.forwards + self.backwards;
        Axes::along(if travel.x <= travel.y { Vec2::new(1., 0.) } else { Vec2::new(0., 1.) })
    }
}

impl Pen<'_> {
    /// Strokes a long, open run in the quickest way that suits it.
    pub(super) fn draw_long(&mut self, run: &[Segment], caps: Caps) -> Result<(), Error> {
        let Some(survey) = self.survey(run) else { return self.draw_open(run, caps) };
        if self.style.join == Join::Round
            && let Some(axes) = survey.one_way()
        {
            // A round pen near a butt cap would paint the half disc that the cap leaves out.
            let clear_of = |end: Point, segment: &Segment| {
                let distance = |point: Point| axes.x.dot(point - end).abs();
                min(distance(segment.start()), distance(segment.end())) >= self.style.width
            };
            let start = run[0].start();
            let end = run[run.len() - 1].end();
            let first = run.partition_point(|segment| caps.start == Cap::Butt && !clear_of(start, segment));
            let last = run.partition_point(|segment| caps.end != Cap::Butt || clear_of(end, segment));
            if first + LEAST_SEGMENTS / 2 <= last {
                self.draw_envelopes(&run[first..last], axes)?;
                // A square cap holds the round one, and only needs its own segment drawn as well.
                let head = &run[..first + usize::from(caps.start == Cap::Square)];
                let tail = &run[last - usize::from(caps.end == Cap::Square)..];
                self.draw_end(head, Caps { end: Cap::Butt, ..caps })?;
                return self.draw_end(tail, Caps { start: Cap::Butt, ..caps });
            }
        }
        self.draw_dense(run, caps, &survey)
    }

    /// `None` for a run that only the pen can draw.
    fn survey(&self, run: &[Segment]) -> Option<Survey> {
        let is_small = |Survey { bounds, .. }: &Survey| {
            let furthest = max(max(-bounds.x0, bounds.x1), max(-bounds.y0, bounds.y1));
            furthest + self.style.width <= LARGEST * self.tolerance
        };
        (run.len() >= LEAST_SEGMENTS).then(|| Survey::of(run))?.filter(is_small)
    }

    fn draw_end(&mut self, run: &[Segment], caps: Caps) -> Result<(), Error> {
        match self.survey(run) {
            Some(survey) => self.draw_dense(run, caps, &survey),
            None => self.draw_open(run, caps),
        }
    }

    /// Strokes a run that never turns back along `axes`, with round joins and caps.
    fn draw_envelopes(&mut self, run: &[Segment], axes: Axes) -> Result<(), Error> {
        let start = run[0].start();
        let end = run[run.len() - 1].end();
        // Side 1 is side 0 of the mirror image.
        let mirror = |point: Point| Point::new(point.x, -point.y);
        let mut at = axes.to_chart(start);
        let mut envelopes = [at, mirror(at)].map(|start| Envelope::new(start, self.half_width));
        let mut vertices = run.iter().map(|segment| axes.to_chart(segment.end())).peekable();
        while let Some(vertex) = next_corner(at, &mut vertices, STRAIGHTENING * self.tolerance) {
            // Segments of almost no length were left out, and may have gone backwards.
            let vertex = Point::new(max(vertex.x, at.x), vertex.y);
            if vertex != at {
                let direction = (vertex - at) / length(vertex - at);
                envelopes[0].extend_to(vertex, direction);
                envelopes[1].extend_to(mirror(vertex), Vec2::new(direction.x, -direction.y));
                at = vertex;
            }
        }
        let turned = self.mark_simple_contour();
        for (index, envelope) in envelopes.iter().enumerate() {
            let axes = Axes { y: axes.y * SIGNS[index], ..axes };
            self.sides[index].begin(start - axes.x * self.half_width);
            envelope.stretches().for_each(|stretch| self.follow(index, &stretch, axes, turned));
            self.sides[index].line_to(end + axes.x * self.half_width, turned);
        }
        self.emit_sides()
    }

    /// Adds a stretch of its envelope to a side.
    fn follow(&mut self, index: usize, stretch: &envelope::Stretch, axes: Axes, turned: Turned) {
        let side = &mut self.sides[index];
        let radius = self.half_width;
        let start = axes.to_pen(stretch.start);
        let end = axes.to_pen(stretch.end);
        if (start - side.at).hypot2() > (0.1 * self.tolerance).powi(2) {
            side.line_to(start, turned);
        }
        // An arc strays from its chord by the chord's square over eight radii.
        let is_straight = (end - start).hypot2() <= 4. * radius * self.tolerance.min(0.1 * radius);
        match stretch.shape {
            Shape::Arc { centre } if !is_straight => {
                let centre = axes.to_pen(centre);
                let [from, to] = [start, end].map(|point| (point - centre) / radius);
                arc(from, to, -SIGNS[index], 0.75 * self.tolerance / radius, &mut |rim| {
                    side.push(Stretch::curve(rim.map(|point| centre + point * radius), turned));
                });
            }
            _ => side.line_to(end, turned),
        }
    }

    /// Strokes a run, leaving out what lies in its interior if that is worth finding.
    fn draw_dense(&mut self, run: &[Segment], caps: Caps, survey: &Survey) -> Result<(), Error> {
        let axes = survey.steep();
        let corners = [survey.bounds.origin(), Point::new(survey.bounds.x1, survey.bounds.y1)];
        let bounds = between(axes.to_chart(corners[0]), axes.to_chart(corners[1]));
        let is_dense = run.len() as f64 * self.style.width >= LEAST_DENSITY * bounds.width();
        // The slices of a far thinner pen would be lost in rounding.
        if !is_dense || self.half_width < self.tolerance {
            return self.draw_open(run, caps);
        }
        let mut interior = Interior::new(bounds, self.half_width);
        dispatch_few!(self.level, simd => {
            for segment in run {
                let slant = axes.x.dot(segment.tangents()[0]);
                interior.add(simd, axes.to_chart(segment.start()), axes.to_chart(segment.end()), slant);
            }
            self.draw_around(simd, run, caps, &interior, axes)
        })
    }

    /// Draws the interior, and the parts of the run that stick out of it.
    #[inline(always)]
    fn draw_around<S: Simd>(
        &mut self,
        simd: S,
        run: &[Segment],
        caps: Caps,
        interior: &Interior,
        axes: Axes,
    ) -> Result<(), Error> {
        let usual_reach = USUAL_REACH * self.half_width;
        let mut samples_covered = 0;
        for segment in run.iter().step_by(run.len().div_ceil(SAMPLES)) {
            let start = axes.to_chart(segment.start());
            let end = axes.to_chart(segment.end());
            samples_covered += usize::from(interior.covered_part(simd, start, end, usual_reach).is_some());
        }
        if samples_covered < SAMPLES / 4 {
            return self.draw_open(run, caps);
        }

        let mut showing: Vec<Segment> = Vec::new();
        let mut start_cap = caps.start;
        for (index, segment) in run.iter().enumerate() {
            let start = axes.to_chart(segment.start());
            let end = axes.to_chart(segment.end());
            let Some(covered) = interior.covered_part(simd, start, end, usual_reach) else {
                showing.push(*segment);
                continue;
            };
            // A join or a cap that shows needs a stump of its segment, which is given some length.
            let stump = || min(usual_reach / length(end - start), 1.);
            if index == 0 || !showing.is_empty() || covered.start > 0. {
                showing.push(segment.part(0.0..max(covered.start, stump())));
                self.draw_open(&showing, Caps { start: start_cap, end: Cap::Butt })?;
                showing.clear();
                start_cap = Cap::Butt;
            }
            let reach = run.get(index + 1).map_or(f64::INFINITY, |next| self.reach_of_join(segment, next));
            if covered.end < 1.
                || (reach > usual_reach && interior.covered_part(simd, end, end, reach).is_none())
            {
                showing.push(segment.part(min(covered.end, 1. - stump())..1.));
            }
        }
        self.draw_open(&showing, Caps { start: start_cap, ..caps })?;
        self.draw_boxes(interior.boxes(), axes)
    }

    /// How far from its vertex the join of two straight segments can paint.
    #[inline(always)]
    fn reach_of_join(&self, before: &Segment, after: &Segment) -> f64 {
        let limit = self.style.miter_limit;
        let squared_miter =
            || 2. / max(1. + before.tangents()[1].dot(after.tangents()[0]), f64::MIN_POSITIVE);
        let radii = match self.style.join {
            Join::Round | Join::Bevel => 1.,
            // The pen may round the other way at the very limit.
            Join::Miter if squared_miter() > USUAL_REACH * limit * limit => 1.,
            Join::Miter => squared_miter().sqrt(),
            Join::MiterClip => min(squared_miter(), limit * limit + 1.).sqrt(),
        };
        radii * self.half_width
    }

    /// Draws boxes that come from left to right. Those that share some of a side make one contour.
    #[inline(never)]
    fn draw_boxes(&mut self, boxes: impl Iterator<Item = Rect>, axes: Axes) -> Result<(), Error> {
        let boxes: Vec<Rect> = boxes.collect();
        for row in boxes.chunk_by(|a, b| a.x1 == b.x0 && max(a.y0, b.y0) < min(a.y1, b.y1)) {
            let turned = self.mark_simple_contour();
            let heights: [fn(&Rect) -> f64; 2] = [|part| part.y1, |part| part.y0];
            for (side, height) in self.sides.iter_mut().zip(heights) {
                let corner = |x: f64, part: &Rect| axes.to_pen(Point::new(x, height(part)));
                // Both sides start at one corner, and end at one.
                let last = row[row.len() - 1];
                side.begin(axes.to_pen(row[0].origin()));
                for level in row.chunk_by(|a, b| height(a) == height(b)) {
                    side.line_to(corner(level[0].x0, &level[0]), turned);
                    side.line_to(corner(level[level.len() - 1].x1, &level[0]), turned);
                }
                side.line_to(axes.to_pen(Point::new(last.x1, last.y1)), turned);
            }
            self.emit_sides()?;
        }
        Ok(())
    }

    /// The mark for all the pieces of a contour that cannot cross itself, but may cross any other.
    fn mark_simple_contour(&mut self) -> Turned {
        self.turned += IRREGULAR;
        self.turn(0.)
    }
}

/// Takes vertices for as long as one straight line from `from` passes within `slack` of them all, in y. Returns the
/// last. A smooth chart with many points to a pixel loses most of them.
#[inline(always)]
fn next_corner(
    from: Point,
    vertices: &mut std::iter::Peekable<impl Iterator<Item = Point>>,
    slack: f64,
) -> Option<Point> {
    let mut corner = vertices.next()?;
    // The slopes of the lines that pass near every vertex so far.
    let mut slopes = f64::NEG_INFINITY..f64::INFINITY;
    while corner.x > from.x {
        let rise = corner.y - from.y;
        let per_run = 1. / (corner.x - from.x);
        slopes = max(slopes.start, (rise - slack) * per_run)..min(slopes.end, (rise + slack) * per_run);
        let is_in_line = |next: &Point| {
            let step = *next - from;
            slopes.start * step.x <= step.y && step.y <= slopes.end * step.x
        };
        let Some(next) = vertices.next_if(is_in_line) else { break };
        corner = next;
    }
    Some(corner)
}
