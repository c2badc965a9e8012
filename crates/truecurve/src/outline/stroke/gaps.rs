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

/// Follows the pen along a run. Few curves are tight, so the gaps are looked for only when one asks.
pub(super) struct Gaps<'a> {
    run: &'a [Segment],
    closed: bool,
    style: &'a Stroke,
    tolerance: f64,
    /// The segment that the pen is on.
    index: usize,
    /// The nearest gap before it and the nearest after it, if `index` is less than `known_until`.
    nearest: [Option<Point>; 2],
    known_until: usize,
}

impl<'a> Gaps<'a> {
    pub fn new(run: &'a [Segment], closed: bool, style: &'a Stroke, tolerance: f64) -> Self {
        Self { run, closed, style, tolerance, index: 0, nearest: [None; 2], known_until: 0 }
    }

    #[inline]
    pub fn move_to(&mut self, index: usize) {
        self.index = index;
    }

    /// Whether the pen on `cubic`, a part of its segment, can reach into a gap.
    pub fn are_near(&mut self, cubic: &Cubic) -> bool {
        if self.index >= self.known_until {
            self.find_nearest();
        }
        let reach = control_box(cubic).inflate(self.style.width, self.style.width);
        self.nearest.iter().flatten().any(|&gap| reach.contains(gap))
    }

    /// Vertex i is the start of segment i. They are counted on past the end, round the run a second time.
    fn find_nearest(&mut self) {
        let Self { run, closed, style, tolerance, index, .. } = *self;
        let count = run.len();
        let is_gap = |&vertex: &usize| match vertex % count {
            0 if !closed => style.has_cap(Cap::Butt),
            vertex => is_bevel(&run[(vertex + count - 1) % count], &run[vertex], style, tolerance),
        };
        let (first, last) = if closed { (index + 1, index + count) } else { (count, count) };
        let before = (first..=index + count).rev().find(is_gap);
        let after = (index + 1..=last).find(is_gap);
        let start_of = |vertex: usize| run[vertex % count].start();
        let point_ahead =
            |vertex| if vertex == count && !closed { run[count - 1].end() } else { start_of(vertex) };
        self.nearest = [before.map(start_of), after.map(point_ahead)];
        if closed && after.is_none() {
            // A contour that the pen covers all at once counts as having a gap.
            let start = run[0].start();
            let is_tiny = run.iter().all(|segment| length(segment.start() - start) <= style.width);
            self.nearest[0] = is_tiny.then_some(start);
        }
        self.known_until = after.unwrap_or(count);
    }
}

/// Whether the join of two segments is a bevel that falls short of a round join by more than the tolerance.
#[inline]
fn is_bevel(before: &Segment, after: &Segment, style: &Stroke, tolerance: f64) -> bool {
    let limit = match style.join {
        Join::Round => return false,
        Join::MiterClip if style.miter_limit >= 1. => return false,
        Join::Miter => style.miter_limit,
        _ => 0.,
    };
    let from = before.tangents()[1];
    let to = after.tangents()[0];
    let cosine = from.dot(to) / (length(from) * length(to));
    limit * limit * (1. + cosine) < 2. + 1e-6 && style.width * (1. - cosine) > tolerance
}
