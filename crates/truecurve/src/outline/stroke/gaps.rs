//! Finds where a stroke falls short of a round pen: at butt caps and bevels.
//!
//! With round joins and caps, the plain offset curves wind once for each visit that the path pays to within
//! half a width of a point, however they loop. Miters and square caps only add to that. So the folds of a
//! tight curve need special care only where they can reach the gap that a butt cap or a bevel leaves, and
//! only the nearest gap each way along the path counts. The one other case is a closed contour that the pen
//! can cover all at once, which the plain offsets would leave a hole in.

use super::Segment;
use crate::outline::curve::{Cubic, control_box, length};
use crate::{Cap, Join, Stroke};
use kurbo::Point;

#[derive(Default)]
pub(super) struct Gaps {
    /// Before and after the segment in hand.
    nearest: [Option<Point>; 2],
    /// The first segment that they do not hold for.
    until: usize,
}

impl Gaps {
    /// Moves on to segment `index` of `run`.
    #[inline]
    pub fn move_to(&mut self, run: &[Segment], index: usize, closed: bool, style: &Stroke, tolerance: f64) {
        if index < self.until {
            return;
        }
        // Vertex i is the start of segment i.
        let count = run.len();
        let is_gap = |&vertex: &usize| match vertex % count {
            0 if !closed => style.has_cap(Cap::Butt),
            vertex => is_bevel(&run[(vertex + count - 1) % count], &run[vertex], style, tolerance),
        };
        let (first, last) = if closed { (index + 1, index + count) } else { (count, count) };
        let (before, after) = ((first..=index + count).rev().find(is_gap), (index + 1..=last).find(is_gap));
        let at = |vertex: usize| {
            if vertex == count && !closed { run[count - 1].points[3] } else { run[vertex % count].points[0] }
        };
        self.nearest = [before.map(|vertex| run[vertex % count].points[0]), after.map(at)];
        if closed && after.is_none() {
            let start = run[0].points[0];
            self.nearest[0] =
                run.iter().all(|segment| length(segment.points[0] - start) <= style.width).then_some(start);
        }
        self.until = after.unwrap_or(count);
    }

    /// Whether a pen on `cubic` can reach into a gap.
    pub fn are_near(&self, cubic: &Cubic, half_width: f64) -> bool {
        let reach = control_box(cubic).inflate(2. * half_width, 2. * half_width);
        self.nearest.iter().flatten().any(|&gap| reach.contains(gap))
    }
}

#[inline]
fn is_bevel(before: &Segment, after: &Segment, style: &Stroke, tolerance: f64) -> bool {
    let limit = match style.join {
        Join::Round => return false,
        Join::MiterClip if style.miter_limit >= 1. => return false,
        Join::Miter => style.miter_limit,
        _ => 0.,
    };
    let (from, to) = (before.tangents()[1], after.tangents()[0]);
    let cosine = from.dot(to) / (length(from) * length(to));
    limit * limit * (1. + cosine) < 2. + 1e-6 && style.width * (1. - cosine) > tolerance
}
