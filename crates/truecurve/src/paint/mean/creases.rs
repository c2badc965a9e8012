//! The straight lines in a pixel along which a gradient jumps or bends.
//!
//! Between them its colour is smooth, so a few of Gauss's points give the mean of a part that would otherwise take
//! thousands of samples. The knots of a conical gradient lie on circles, and are not found here.

use super::knots::{Knot, MARGIN};
use crate::paint::Shading;
use kurbo::{Line, Point};
use peniko::Extend;

/// A pixel that reaches more knots is quicker to sample.
const MOST_KNOTS: usize = 4;

impl Shading {
    /// Adds those of the pixel at `corner`, measured from there. Returns `None` if they would not make it smooth.
    pub(in crate::paint) fn creases(&self, knots: &[Knot], corner: Point, out: &mut Vec<Line>) -> Option<()> {
        let [least, most] = self.field.straight_range(corner)?;
        let Some([start, end]) = self.field.turn() else {
            return self.creases_between(knots, [least, most], corner, out);
        };
        // A sweep has a part on each side of its seam.
        out.extend(self.field.level_line(start, corner).filter(|_| least < start || most > end));
        for shift in [start - end, 0., end - start] {
            let part = [(least + shift).max(start), (most + shift).min(end)];
            if part[0] < part[1] {
                self.creases_between(knots, part, corner, out)?;
            }
        }
        Some(())
    }

    fn creases_between(
        &self,
        knots: &[Knot],
        [least, most]: [f64; 2],
        corner: Point,
        out: &mut Vec<Line>,
    ) -> Option<()> {
        let period = Period::around([least, most], self.field.extend)?;
        let [one_end, other_end] = [least, most].map(|t| period.on_ramp(t));
        let before = |t: f64| knots.partition_point(|knot| f64::from(knot.t) < t);
        let reached = &knots[before(one_end.min(other_end))..before(one_end.max(other_end))];
        let line_of = |knot: &Knot| self.field.level_line(period.unwrapped(knot.t.into()), corner);
        (reached.len() <= MOST_KNOTS).then(|| out.extend(reached.iter().filter_map(line_of)))
    }
}

/// One copy of a ramp, among those that repeat or reflect it.
struct Period {
    /// The `t` at which the ramp starts, and 1 or -1 for the way that it runs.
    start: f64,
    direction: f64,
}

impl Period {
    /// `None` if the range reaches further out of the copy than its knots are listed.
    fn around([least, most]: [f64; 2], extend: Extend) -> Option<Self> {
        let number = least.midpoint(most).floor();
        let is_listed = most - least <= 2. * f64::from(MARGIN);
        match extend {
            Extend::Pad => Some(Self { start: 0., direction: 1. }),
            Extend::Reflect if number % 2. != 0. => {
                is_listed.then_some(Self { start: number + 1., direction: -1. })
            }
            _ => is_listed.then_some(Self { start: number, direction: 1. }),
        }
    }

    fn on_ramp(&self, t: f64) -> f64 {
        (t - self.start) * self.direction
    }

    fn unwrapped(&self, on_ramp: f64) -> f64 {
        self.start + on_ramp * self.direction
    }
}
