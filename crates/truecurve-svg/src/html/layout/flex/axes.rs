//! Which way a flex container runs.

use crate::html::layout::sizes::Room;
use crate::html::typography::is_right_to_left;
use crate::style::Style;
use crate::style::values::flex::{Align, Alignment, FlexDirection, FlexWrap};
use truecurve::kurbo::{Size, Vec2};

/// A container's axes.
pub(super) struct Flex<'s> {
    pub style: &'s Style,
    pub room: Room,
    pub is_row: bool,
    pub wraps: bool,
    pub is_main_reversed: bool,
    pub is_cross_reversed: bool,
    pub main_gap: f64,
    pub cross_gap: f64,
}

pub(super) fn is_row(style: &Style) -> bool {
    matches!(style.flex_direction(), FlexDirection::Row | FlexDirection::RowReverse)
}

impl<'s> Flex<'s> {
    pub fn new(style: &'s Style, room: Room) -> Self {
        let is_row = is_row(style);
        let is_reversed =
            matches!(style.flex_direction(), FlexDirection::RowReverse | FlexDirection::ColumnReverse);
        let column_gap = style.column_gap().0.resolve(room.width);
        let row_gap = style.row_gap().0.resolve(room.height.unwrap_or(0.));
        Self {
            style,
            room,
            is_row,
            wraps: *style.flex_wrap() != FlexWrap::None,
            is_main_reversed: is_reversed != (is_row && is_right_to_left(style)),
            is_cross_reversed: (*style.flex_wrap() == FlexWrap::Reverse)
                != (!is_row && is_right_to_left(style)),
            main_gap: if is_row { column_gap } else { row_gap },
            cross_gap: if is_row { row_gap } else { column_gap },
        }
    }

    pub fn alignment_of(&self, item: &Style) -> Alignment {
        if item.align_self().align == Align::Auto { *self.style.align_items() } else { *item.align_self() }
    }

    pub fn physical(&self, main: f64, cross: f64) -> Vec2 {
        if self.is_row { Vec2::new(main, cross) } else { Vec2::new(cross, main) }
    }

    /// Measures an offset from the far side, along each axis that is reversed. `spare` is the greatest offset.
    pub fn turned_round(&self, offset: Vec2, spare: Size) -> Vec2 {
        let turns_x = if self.is_row { self.is_main_reversed } else { self.is_cross_reversed };
        let turns_y = if self.is_row { self.is_cross_reversed } else { self.is_main_reversed };
        Vec2::new(
            if turns_x { spare.width - offset.x } else { offset.x },
            if turns_y { spare.height - offset.y } else { offset.y },
        )
    }
}
