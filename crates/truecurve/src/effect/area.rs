//! Boxes that may be empty or endless, in user space or in whole pixels.

use kurbo::{Rect, Vec2};

/// All of user space. It stays finite under any transform that draws something.
pub const EVERYWHERE: Rect = Rect::new(-1e30, -1e30, 1e30, 1e30);
/// All the pixels that there can be. Sums of two coordinates still fit in an `i32`.
pub const ALL_PIXELS: Rect = Rect::new(-EDGE, -EDGE, EDGE, EDGE);
pub(super) const EDGE: f64 = (1 << 28) as f64;

/// Whether a box has no area. That includes one with a NaN.
#[inline]
pub fn is_empty(rect: Rect) -> bool {
    !(rect.x0 < rect.x1 && rect.y0 < rect.y1)
}

/// What two boxes share. Every empty box comes out as zero.
#[inline]
pub fn meet(a: Rect, b: Rect) -> Rect {
    let shared = a.intersect(b);
    if is_empty(a) || is_empty(b) || is_empty(shared) { Rect::ZERO } else { shared }
}

/// A box around two, either of which may be empty.
pub fn join(a: Rect, b: Rect) -> Rect {
    match (is_empty(a), is_empty(b)) {
        (true, true) => Rect::ZERO,
        (true, false) => b,
        (false, true) => a,
        (false, false) => a.union(b),
    }
}

/// A box made larger on every side. An empty one stays so.
#[inline]
pub fn grow(rect: Rect, by: Vec2) -> Rect {
    if is_empty(rect) { Rect::ZERO } else { rect.inflate(by.x, by.y) }
}
