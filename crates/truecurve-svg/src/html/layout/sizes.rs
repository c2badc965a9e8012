//! The widths, heights and edges that a box's style gives it, by CSS 2 chapter 10 and CSS Sizing 3.

use super::layouter::Layouter;
use crate::Error;
use crate::css::{Length, OrAuto};
use crate::html::boxes::{BoxId, Content, HtmlBox, Replaced, Source};
use crate::style::Style;
use crate::style::values::boxes::{BoxSizing, Extent, Positioning};
use crate::style::values::common::Display;
use truecurve::kurbo::{Insets, Size, Vec2};

/// What percentages refer to.
#[derive(Debug, Clone, Copy)]
pub(super) struct Container {
    pub width: f64,
    /// `None` if it depends on the content.
    pub height: Option<f64>,
}

impl Container {
    /// While the widths that content needs are measured.
    pub const UNKNOWN: Self = Self { width: 0., height: None };

    pub fn of(size: Size) -> Self {
        Self { width: size.width, height: Some(size.height) }
    }
}

/// What a parent tells a box. Sizes are those of the border box.
#[derive(Debug, Clone, Copy)]
pub(super) struct Space {
    pub width: f64,
    pub height: Height,
    pub container: Container,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Height {
    /// As its style says.
    Styled,
    /// That of its content, whatever its style says.
    Content,
    Forced(f64),
}

impl Space {
    /// To look a layout up by. No size is negative.
    pub fn bits(self) -> [u64; 4] {
        let height = match self.height {
            Height::Styled => -1.,
            Height::Content => -2.,
            Height::Forced(height) => height,
        };
        [self.width, height, self.container.width, self.container.height.unwrap_or(-1.)].map(f64::to_bits)
    }
}

/// A least and a greatest size. The least wins.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Widths {
    pub min: f64,
    pub max: f64,
}

impl Widths {
    pub const ANY: Self = Self { min: 0., max: f64::INFINITY };

    pub fn both(width: f64) -> Self {
        Self { min: width, max: width }
    }

    pub fn plus(self, more: f64) -> Self {
        Self { min: self.min + more, max: self.max + more }
    }

    pub fn widest(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.max(other.max) }
    }

    pub fn clamp(self, size: f64) -> f64 {
        size.min(self.max).max(self.min)
    }
}

/// A content box that is about to be filled.
#[derive(Debug, Clone, Copy)]
pub(super) struct Room {
    pub width: f64,
    /// `None` if it depends on the content.
    pub height: Option<f64>,
    height_bounds: Widths,
}

impl Room {
    pub fn inside(own: &HtmlBox<'_>, edges: &Edges, space: Space) -> Self {
        let frame = edges.frame();
        let bounds = own.height_bounds(edges, space.container);
        let height = match space.height {
            Height::Styled => own.given_height(edges, space.container).map(|height| bounds.clamp(height)),
            Height::Content => None,
            Height::Forced(height) => Some(height),
        };
        Self {
            width: (space.width - frame.x_value()).max(0.),
            height: height.map(|height| (height - frame.y_value()).max(0.)),
            height_bounds: match space.height {
                Height::Styled => bounds.plus(-frame.y_value()),
                _ => Widths::ANY,
            },
        }
    }

    pub fn used_height(self, of_content: f64) -> f64 {
        self.height.unwrap_or(self.height_bounds.clamp(of_content))
    }

    pub fn container(self) -> Container {
        Container { width: self.width, height: self.height }
    }
}

/// The margins on two opposite sides. `None` is `auto`.
#[derive(Debug, Clone, Copy)]
pub(super) struct MarginPair {
    pub start: Option<f64>,
    pub end: Option<f64>,
}

impl MarginPair {
    pub fn sum(self) -> f64 {
        self.start.unwrap_or(0.) + self.end.unwrap_or(0.)
    }

    pub fn auto_count(self) -> usize {
        usize::from(self.start.is_none()) + usize::from(self.end.is_none())
    }

    /// How much of `free` goes before the box, if a margin is `auto`.
    pub fn auto_share(self, free: f64) -> Option<f64> {
        let share = free.max(0.) / self.auto_count() as f64;
        (self.auto_count() > 0).then_some(if self.start.is_none() { share } else { 0. })
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Edges {
    pub across: MarginPair,
    pub down: MarginPair,
    pub border: Insets,
    pub padding: Insets,
}

impl Edges {
    pub fn of(own: &HtmlBox<'_>, container_width: f64) -> Self {
        let edges = Self::of_style(&own.style, own.border, container_width);
        if own.is_table() && own.has_collapsed_borders {
            Self { padding: Insets::ZERO, ..edges }
        } else {
            edges
        }
    }

    pub fn of_style(style: &Style, border: Insets, whole: f64) -> Self {
        let margin = |margin: &OrAuto<Length>| margin.0.as_ref().map(|length| length.resolve(whole));
        Self {
            across: MarginPair { start: margin(style.margin_left()), end: margin(style.margin_right()) },
            down: MarginPair { start: margin(style.margin_top()), end: margin(style.margin_bottom()) },
            border,
            padding: Insets::new(
                style.padding_left().resolve(whole),
                style.padding_top().resolve(whole),
                style.padding_right().resolve(whole),
                style.padding_bottom().resolve(whole),
            ),
        }
    }

    /// With `auto` as zero.
    pub fn margin(&self) -> Insets {
        let [x0, y0, x1, y1] =
            [self.across.start, self.down.start, self.across.end, self.down.end].map(|x| x.unwrap_or(0.));
        Insets::new(x0, y0, x1, y1)
    }

    /// Border and padding.
    pub fn frame(&self) -> Insets {
        let Self { border, padding, .. } = self;
        Insets::new(
            border.x0 + padding.x0,
            border.y0 + padding.y0,
            border.x1 + padding.x1,
            border.y1 + padding.y1,
        )
    }
}

/// The length, unless it needs a whole that is not known.
pub(super) fn definite(length: &Length, whole: Option<f64>) -> Option<f64> {
    whole.map(|whole| length.resolve(whole)).or_else(|| length.as_px())
}

impl HtmlBox<'_> {
    pub(super) fn width(&self) -> &Extent {
        self.style.width().as_ref().unwrap_or(&Extent::Auto)
    }

    pub(super) fn height(&self) -> &Extent {
        self.style.height().as_ref().unwrap_or(&Extent::Auto)
    }

    /// The size of the border box that a length stands for, where border and padding add up to `frame`.
    pub(super) fn outer_size(&self, extent: &Extent, whole: Option<f64>, frame: f64) -> Option<f64> {
        let size = definite(&extent.length()?.0, whole)?.max(0.);
        Some(if *self.style.box_sizing() == BoxSizing::Border { size.max(frame) } else { size + frame })
    }

    pub(super) fn given_height(&self, edges: &Edges, container: Container) -> Option<f64> {
        self.outer_size(self.height(), container.height, edges.frame().y_value())
    }

    pub(super) fn height_bounds(&self, edges: &Edges, container: Container) -> Widths {
        let frame = edges.frame().y_value();
        let outer = |extent| self.outer_size(extent, container.height, frame);
        Widths {
            min: outer(self.style.min_height()).unwrap_or(frame),
            max: self.style.max_height().0.as_ref().and_then(outer).unwrap_or(f64::INFINITY),
        }
    }

    /// The width of a picture that is given none.
    pub(super) fn replaced_width(&self, replaced: &Replaced, container: Container) -> f64 {
        let edges = Edges::of(self, container.width);
        let frame = edges.frame();
        let height = self.given_height(&edges, container);
        match replaced.source {
            _ if !replaced.keeps_ratio => replaced.size.width,
            Source::Svg { has_size: false } if height.is_none() => {
                (container.width - frame.x_value()).max(0.)
            }
            _ => {
                let height = height.unwrap_or(replaced.size.height + frame.y_value());
                let height = self.height_bounds(&edges, container).clamp(height) - frame.y_value();
                height * replaced.size.width / replaced.size.height
            }
        }
    }
}

/// What `width: auto` means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fit {
    Fill,
    Shrink,
}

/// What a width is measured against.
#[derive(Debug, Clone, Copy)]
pub(super) struct Across {
    /// 100 %, if it is known.
    pub whole: Option<f64>,
    /// The room for the border box.
    pub available: f64,
}

impl Layouter<'_, '_> {
    /// The width of a box whose margin box has `room`.
    pub fn used_width(&mut self, id: BoxId, container: Container, room: f64, fit: Fit) -> Result<f64, Error> {
        let own = &self.boxes[id];
        let edges = Edges::of(own, container.width);
        let across = Across { whole: Some(container.width), available: room - edges.across.sum() };
        let width = match (self.resolve_width(id, own.width(), across)?, &own.content) {
            (Some(width), _) => width,
            (None, Content::Replaced(replaced)) => {
                own.replaced_width(replaced, container) + edges.frame().x_value()
            }
            (None, _) if fit == Fit::Shrink || own.is_table() => {
                self.content_widths(id)?.clamp(across.available)
            }
            (None, _) => across.available,
        };
        Ok(self.width_bounds(id, across)?.clamp(width))
    }

    /// The width of the border box that an extent stands for. `auto` stands for none.
    pub fn resolve_width(
        &mut self,
        id: BoxId,
        extent: &Extent,
        across: Across,
    ) -> Result<Option<f64>, Error> {
        let own = &self.boxes[id];
        Ok(match extent {
            Extent::Auto => None,
            Extent::Length(_) => {
                let frame = Edges::of(own, across.whole.unwrap_or(0.)).frame().x_value();
                own.outer_size(extent, across.whole, frame)
            }
            Extent::MinContent => Some(self.content_widths(id)?.min),
            Extent::MaxContent => Some(self.content_widths(id)?.max),
            Extent::FitContent => Some(self.content_widths(id)?.clamp(across.available)),
            Extent::Stretch => across.whole.map(|_| across.available),
        })
    }

    pub fn width_bounds(&mut self, id: BoxId, across: Across) -> Result<Widths, Error> {
        let own = &self.boxes[id];
        let least = match own.is_table() {
            true => self.content_widths(id)?.min,
            false => Edges::of(own, across.whole.unwrap_or(0.)).frame().x_value(),
        };
        let max = own.style.max_width().0.as_ref().unwrap_or(&Extent::Auto);
        Ok(Widths {
            min: self.resolve_width(id, own.style.min_width(), across)?.unwrap_or(0.).max(least),
            max: self.resolve_width(id, max, across)?.unwrap_or(f64::INFINITY),
        })
    }

    /// The widths that a box and its margins ask of its parent.
    pub fn contribution(&mut self, id: BoxId) -> Result<Widths, Error> {
        let own = &self.boxes[id];
        let mut width_in = |available| {
            let across = Across { whole: None, available };
            let width = match self.resolve_width(id, own.width(), across)? {
                Some(width) => width,
                None => self.content_widths(id)?.clamp(available),
            };
            Ok::<_, Error>(self.width_bounds(id, across)?.clamp(width))
        };
        let widths = Widths { min: width_in(0.)?, max: width_in(f64::INFINITY)? };
        // A picture that is sized in percent can be squeezed to nothing.
        let is_percentage =
            |extent: &Extent| extent.length().is_some_and(|length| length.0.as_px().is_none());
        let is_squeezable = matches!(own.content, Content::Replaced(_))
            && (is_percentage(own.width()) || own.style.max_width().0.as_ref().is_some_and(is_percentage));
        let widths = if is_squeezable { Widths { min: 0., ..widths } } else { widths };
        Ok(widths.plus(Edges::of(own, 0.).across.sum()))
    }
}

/// How far `position: relative` moves a box.
pub(super) fn relative_shift(style: &Style, container: Container) -> Vec2 {
    if *style.position() != Positioning::Relative || *style.display() == Display::Contents {
        return Vec2::ZERO;
    }
    let shift = |near: &OrAuto<Length>, far: &OrAuto<Length>, whole| {
        let length = |side: &OrAuto<Length>| definite(side.0.as_ref()?, whole);
        length(near).or_else(|| Some(-length(far)?)).unwrap_or(0.)
    };
    Vec2::new(
        shift(style.left(), style.right(), Some(container.width)),
        shift(style.top(), style.bottom(), container.height),
    )
}
