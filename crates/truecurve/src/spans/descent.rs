//! A curve that only goes down, met with horizontal lines.

use super::solve::solve_cubic;
use crate::outline::curve::{Cubic, evaluate, powers, reversed};
use kurbo::{Point, Vec2};

/// Newton's method gets this many steps before the closed form takes over.
const MOST_STEPS: usize = 7;
/// The error after a step is about its square, so one this small can be the last.
const LAST_STEP: f64 = 1e-6;
/// Guesses keep this far from the ends, which are often level and would throw Newton's method off.
const END_MARGIN: f64 = 0.05;

/// A y-monotone line or cubic. It owns the heights from its top up to, but not including, its bottom, so
/// a closed contour meets every horizontal line an even number of times.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Descent {
    pub top: Point,
    pub bottom: f64,
    /// 1 if the path runs down here, and -1 if up.
    pub direction: i32,
    /// The terms of `t`, `t²` and `t³`. For a line, only the first is set, and is scaled to a height of 1.
    powers: [Vec2; 3],
    pub is_line: bool,
}

impl Descent {
    /// Given as a guess, this makes [`x_at`](Self::x_at) go straight to the closed form.
    pub const NO_GUESS: f64 = -1.;

    /// `None` for a curve with no height.
    pub fn new(points: &Cubic, is_line: bool) -> Option<Self> {
        let runs_down = points[0].y < points[3].y;
        let direction = if runs_down { 1 } else { -1 };
        let points = if runs_down { *points } else { reversed(points) };
        let chord = points[3] - points[0];
        let powers = if is_line {
            [Vec2::new(chord.x / chord.y, 1.), Vec2::ZERO, Vec2::ZERO]
        } else {
            powers(&points)
        };
        (chord.y > 0.).then_some(Self { top: points[0], bottom: points[3].y, direction, powers, is_line })
    }

    #[inline]
    pub fn meets(&self, y: f64) -> bool {
        self.top.y <= y && y < self.bottom
    }

    /// A rough parameter for height `y`.
    #[inline]
    pub fn guess(&self, y: f64) -> f64 {
        ((y - self.top.y) / (self.bottom - self.top.y)).clamp(END_MARGIN, 1. - END_MARGIN)
    }

    /// Where the curve is at height `y`. `t` holds a guess at the parameter, and gets the answer: from
    /// one scanline to the next, Newton's method alone usually does.
    #[inline]
    pub fn x_at(&self, y: f64, t: &mut f64) -> f64 {
        if self.is_line {
            return self.top.x + self.powers[0].x * (y - self.top.y);
        }
        if (0. ..=1.).contains(t) {
            for _ in 0..MOST_STEPS {
                let (point, slope) = evaluate(self.top, &self.powers, *t);
                let step = (y - point.y) / slope.y;
                *t = (*t + step).clamp(0., 1.);
                if step.abs() < LAST_STEP && *t > 0. && *t < 1. {
                    return point.x + slope.x * step;
                }
            }
        }
        *t = self.solve(y);
        evaluate(self.top, &self.powers, *t).0.x
    }

    /// The parameter at height `y`, by the article's closed form.
    fn solve(&self, y: f64) -> f64 {
        let [c, b, a] = self.powers.map(|power| power.y);
        let miss = |t: f64| (((a * t + b) * t + c) * t + (self.top.y - y)).abs();
        // Rounding can lose a double root at an end, so the ends are candidates too.
        let roots = solve_cubic(a, b, c, self.top.y - y);
        let candidates = roots.iter().map(|t| t.clamp(0., 1.)).chain([0., 1.]);
        candidates.min_by(|&s, &t| miss(s).total_cmp(&miss(t))).unwrap_or(0.)
    }
}
