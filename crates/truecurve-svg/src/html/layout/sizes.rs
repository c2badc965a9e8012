//! The sizes that a box's style gives it, by CSS 2 chapter 10 and CSS Sizing 3.

use super::edges::Edges;
use crate::css::{Length, OrAuto};
use crate::html::boxes::{HtmlBox, Replaced, Source};
use crate::style::Style;
use crate::style::values::boxes::{BoxSizing, Extent, Positioning};
use truecurve::kurbo::{Size, Vec2};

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

/// How far `position: relative` moves a box.
pub(super) fn relative_shift(style: &Style, container: Container) -> Vec2 {
    if *style.position() != Positioning::Relative {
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
