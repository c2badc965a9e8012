//! What layout makes, and painting reads.

use crate::html::boxes::border::Edge;
use crate::html::boxes::{BoxId, Decorations};
use crate::style::Style;
use crate::style::values::lines::Bullet;
use crate::xml::Node;
use std::ops::{Index, Range};
use std::sync::Arc;
use truecurve::kurbo::{Insets, Size, Vec2};
use truecurve::{Point, Rect};
use truecurve_text::line::Line;

#[derive(Debug, Clone, Copy)]
pub(crate) struct FragmentId(usize);

#[derive(Default)]
pub(crate) struct Fragments<'a>(Vec<Fragment<'a>>);

impl<'a> Fragments<'a> {
    pub(super) fn add(&mut self, fragment: Fragment<'a>) -> FragmentId {
        self.0.push(fragment);
        FragmentId(self.0.len() - 1)
    }
}

impl<'a> Index<FragmentId> for Fragments<'a> {
    type Output = Fragment<'a>;

    fn index(&self, id: FragmentId) -> &Fragment<'a> {
        &self.0[id.0]
    }
}

/// A box that has been laid out. Its origin is its top left corner, inside its margins.
#[derive(Clone)]
pub(crate) struct Fragment<'a> {
    pub source: BoxId,
    pub size: Size,
    /// The outside of its borders. That is all of it, but for a table's captions.
    pub frame: Rect,
    pub padding: Insets,
    /// How far `position: relative` moves it from where its parent puts it.
    pub shift: Vec2,
    /// What `items` are measured from.
    pub content_origin: Vec2,
    pub items: Arc<[Item<'a>]>,
    pub(super) baselines: Baselines,
    pub(super) margins: Margins,
    /// The absolutely positioned boxes in it whose containing block is further out.
    pub(super) unplaced: Vec<Unplaced>,
}

/// One thing to paint.
#[derive(Clone)]
pub(crate) enum Item<'a> {
    /// A block, or a cell. Its background lies under all the text around it.
    Block {
        fragment: FragmentId,
        offset: Vec2,
    },
    /// What is painted in one go: an inline block, a flex item or a positioned box.
    Whole {
        fragment: FragmentId,
        offset: Vec2,
        opacity: f32,
    },
    /// What comes before the matching [`Self::SpanEnd`] is in it.
    SpanStart(SpanBox<'a>),
    SpanEnd,
    Text(TextRun),
    Bullet {
        bullet: Bullet,
        rect: Rect,
        style: Style,
    },
    /// The background of a row or a column, behind one cell.
    Backdrop {
        element: Node<'a>,
        style: Style,
        rect: Rect,
    },
    /// A collapsed border.
    Rule {
        rect: Rect,
        edge: Edge,
        is_vertical: bool,
    },
}

/// The part of an inline element that is on one line.
#[derive(Clone)]
pub(crate) struct SpanBox<'a> {
    pub element: Node<'a>,
    pub style: Style,
    pub frame: Rect,
    pub padding: Insets,
    /// Whether the element ends on that side, and does not go on in another line.
    pub has_left: bool,
    pub has_right: bool,
}

/// Neighbouring clusters of one style.
#[derive(Clone)]
pub(crate) struct TextRun {
    pub line: Arc<Line>,
    pub clusters: Range<usize>,
    /// Where the line's x is 0, on the run's baseline.
    pub origin: Point,
    pub line_top: f64,
    pub style: Style,
    pub decorations: Decorations,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Baselines {
    pub first: Option<f64>,
    /// The one that an inline block stands on.
    pub last: Option<f64>,
}

impl Baselines {
    pub fn at(y: f64) -> Self {
        Self { first: Some(y), last: Some(y) }
    }

    pub fn lowered(self, by: f64) -> Self {
        Self { first: self.first.map(|y| y + by), last: self.last.map(|y| y + by) }
    }

    pub fn followed_by(self, later: Self) -> Self {
        Self { first: self.first.or(later.first), last: later.last.or(self.last) }
    }
}

/// Margins that adjoin, and so collapse into one.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Margin {
    most: f64,
    least: f64,
}

impl Margin {
    pub fn new(length: f64) -> Self {
        Self { most: length.max(0.), least: length.min(0.) }
    }

    pub fn join(self, other: Self) -> Self {
        Self { most: self.most.max(other.most), least: self.least.min(other.least) }
    }

    pub fn length(self) -> f64 {
        self.most + self.least
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Margins {
    pub top: Margin,
    pub bottom: Margin,
    /// Whether nothing lies between the two.
    pub adjoin: bool,
}

/// An absolutely positioned box that waits for its containing block.
#[derive(Debug, Clone, Copy)]
pub(super) struct Unplaced {
    pub id: BoxId,
    /// Where it would have been in the flow.
    pub anchor: Point,
    /// Which point of its margin box goes there, from 0 to 1 across and down.
    pub alignment: Vec2,
    /// That of the elements between it and its containing block.
    pub opacity: f32,
}

impl Unplaced {
    pub fn at(id: BoxId, anchor: Point) -> Self {
        Self { id, anchor, alignment: Vec2::ZERO, opacity: 1. }
    }
}

/// The content of a box, measured from the corner of its content box.
#[derive(Default)]
pub(super) struct Body<'a> {
    pub items: Vec<Item<'a>>,
    pub height: f64,
    pub baselines: Baselines,
    /// Those of its children that reach through its top and bottom.
    pub margins: Margins,
    pub unplaced: Vec<Unplaced>,
}
