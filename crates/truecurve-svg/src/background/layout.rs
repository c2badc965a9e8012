//! Where the tiles of a background's layer go, by CSS Backgrounds 3.

use crate::style::values::background::{Repeat, Size as BackgroundSize, Tiling};
use crate::style::values::common::Position;
use truecurve::Rect;
use truecurve::kurbo::Size;

pub(super) struct Layer<'a> {
    pub position: &'a Position,
    pub size: &'a BackgroundSize,
    pub repeat: Repeat,
}

pub(super) struct Tiles {
    pub first: Rect,
    /// From one tile to the next, across and down.
    pub period: Size,
    pub repeats: [bool; 2],
}

impl Tiles {
    /// The first tile with the gaps after it.
    pub fn cell(&self) -> Rect {
        self.first.with_size(self.period)
    }

    /// The part of `area` that the tiles reach.
    pub fn covered(&self, area: Rect) -> Rect {
        let across = if self.repeats[0] { area } else { self.first };
        let down = if self.repeats[1] { area } else { self.first };
        Rect::new(across.x0, down.y0, across.x1, down.y1)
    }
}

/// The tiles along one axis.
struct Row {
    start: f64,
    length: f64,
    period: f64,
    repeats: bool,
}

impl Row {
    fn new(tiling: Tiling, room: f64, length: f64, offset: &crate::css::Length) -> Self {
        let count = (room / length).floor();
        if tiling == Tiling::Space && count >= 2. {
            return Self { start: 0., length, period: (room - length) / (count - 1.), repeats: true };
        }
        let repeats = matches!(tiling, Tiling::Repeat | Tiling::Round);
        Self { start: offset.resolve(room - length), length, period: length, repeats }
    }
}

impl Layer<'_> {
    /// `own` is the image's own size, which a gradient lacks. It gives `None` if a tile has no area.
    pub fn lay_out(&self, area: Rect, own: Option<Size>) -> Option<Tiles> {
        let size = self.rounded(self.tile_size(area.size(), own), area.size());
        if !(size.min_side() > 0. && size.area().is_normal()) {
            return None;
        }
        let across = Row::new(self.repeat.0[0], area.width(), size.width, &self.position.x);
        let down = Row::new(self.repeat.0[1], area.height(), size.height, &self.position.y);
        let first = Rect::from_origin_size(
            (area.x0 + across.start, area.y0 + down.start),
            (across.length, down.length),
        );
        let period = |row: &Row, side: f64| if row.period == row.length { side } else { row.period };
        let period = Size::new(period(&across, first.width()), period(&down, first.height()));
        (!first.is_zero_area()).then_some(Tiles { first, period, repeats: [across.repeats, down.repeats] })
    }

    fn tile_size(&self, room: Size, own: Option<Size>) -> Size {
        let natural = own.unwrap_or(room);
        let scales = Size::new(room.width / natural.width, room.height / natural.height);
        let [width, height] = match self.size {
            BackgroundSize::Cover => return natural * scales.max_side(),
            BackgroundSize::Contain => return natural * scales.min_side(),
            BackgroundSize::Sides(sides) => sides,
        };
        let width = width.0.as_ref().map(|width| width.resolve(room.width));
        match (width, height.0.as_ref().map(|height| height.resolve(room.height)), own) {
            (Some(width), None, Some(own)) => own * (width / own.width),
            (None, Some(height), Some(own)) => own * (height / own.height),
            (width, height, _) => Size::new(width.unwrap_or(natural.width), height.unwrap_or(natural.height)),
        }
    }

    /// `round` stretches a tile so that a whole number of them fit.
    fn rounded(&self, tile: Size, room: Size) -> Size {
        let scale = |length: f64, room: f64| room / (room / length).round().max(1.) / length;
        let across = (self.repeat.0[0] == Tiling::Round).then(|| scale(tile.width, room.width));
        let down = (self.repeat.0[1] == Tiling::Round).then(|| scale(tile.height, room.height));
        // A side that is `auto` keeps its proportion to the other.
        let is_auto =
            |axis: usize| matches!(self.size, BackgroundSize::Sides(sides) if sides[axis].0.is_none());
        Size::new(
            tile.width * across.or(down.filter(|_| is_auto(0))).unwrap_or(1.),
            tile.height * down.or(across.filter(|_| is_auto(1))).unwrap_or(1.),
        )
    }
}
