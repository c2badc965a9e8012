//! A rectangle of whole pixels.

use crate::simd::ROWS;
use kurbo::Rect;
use std::ops::Range;

/// Whole pixels of the slab being drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct PixelBox {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl PixelBox {
    pub const NONE: Self = Self { left: i32::MAX, top: i32::MAX, right: i32::MIN, bottom: i32::MIN };

    pub fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    /// Those of these pixels that `rect` reaches into.
    #[inline]
    pub fn meet(self, rect: Rect) -> Self {
        // Saturating casts round toward zero, which is down for all that is not cut off anyway.
        let up = |value: f64| (value as i32).saturating_add(i32::from(f64::from(value as i32) < value));
        Self {
            left: self.left.max(rect.x0 as i32),
            top: self.top.max(rect.y0 as i32),
            right: self.right.min(up(rect.x1)),
            bottom: self.bottom.min(up(rect.y1)),
        }
    }

    #[inline]
    pub fn join(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            top: self.top.min(other.top),
            right: self.right.max(other.right),
            bottom: self.bottom.max(other.bottom),
        }
    }

    pub fn rect(self) -> Rect {
        Rect::new(self.left.into(), self.top.into(), self.right.into(), self.bottom.into())
    }

    #[inline(always)]
    pub(super) fn columns(self) -> Range<i32> {
        self.left..self.right
    }

    #[inline(always)]
    pub(super) fn bands(self) -> Range<usize> {
        self.top as usize / ROWS..(self.bottom as usize).div_ceil(ROWS)
    }
}
