//! The boxes that CSS makes of elements and text.

use super::border::Edge;
use crate::host::Picture;
use crate::style::Style;
use crate::style::values::boxes::Positioning;
use crate::style::values::lines::Bullet;
use crate::xml::Node;
use std::ops::{Index, IndexMut, Range};
use std::sync::Arc;
use truecurve::kurbo::{Insets, Size};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct BoxId(usize);

/// All the boxes of one `foreignObject`. They are in one list, so that no depth can overflow the stack.
#[derive(Default)]
pub(crate) struct Boxes<'a>(Vec<HtmlBox<'a>>);

impl<'a> Boxes<'a> {
    pub fn add(&mut self, new: HtmlBox<'a>) -> BoxId {
        self.0.push(new);
        BoxId(self.0.len() - 1)
    }
}

impl<'a> Index<BoxId> for Boxes<'a> {
    type Output = HtmlBox<'a>;

    fn index(&self, id: BoxId) -> &HtmlBox<'a> {
        &self.0[id.0]
    }
}

impl IndexMut<BoxId> for Boxes<'_> {
    fn index_mut(&mut self, id: BoxId) -> &mut Self::Output {
        &mut self.0[id.0]
    }
}

/// A rectangle with content. Inline elements, which can run over several lines, are in a [`Flow`] instead.
pub(crate) struct HtmlBox<'a> {
    /// For an anonymous box, the element that it is in.
    pub element: Node<'a>,
    pub style: Style,
    pub content: Content<'a>,
    /// The room that its borders take.
    pub border: Insets,
    /// Whether it is a table or a cell whose borders are drawn as the table's [`Rule`]s.
    pub has_collapsed_borders: bool,
    /// Whether it keeps the margins of its children from collapsing with its own.
    pub is_independent: bool,
    /// The marker of a list item, where it hangs outside the box.
    pub marker: Option<Marker>,
    /// The opacity of the inline elements that a block is in.
    pub outer_opacity: f32,
}

impl HtmlBox<'_> {
    pub fn is_absolute(&self) -> bool {
        *self.style.position() == Positioning::Absolute
    }

    pub fn has_effects(&self) -> bool {
        self.style.has_effects() || self.style.has_transform()
    }

    pub fn is_table(&self) -> bool {
        matches!(self.content, Content::Table(_))
    }
}

pub(crate) enum Content<'a> {
    Blocks(Vec<BoxId>),
    Lines(Flow<'a>),
    Flex(Vec<BoxId>),
    Table(Table<'a>),
    Replaced(Replaced),
}

/// Content that is not HTML, and has a size of its own.
pub(crate) struct Replaced {
    pub size: Size,
    /// Whether a given width sets its height, and the other way round.
    pub keeps_ratio: bool,
    pub source: Source,
}

pub(crate) enum Source {
    Picture(Picture),
    /// The box's element is an `svg`. One that has only a `viewBox` is as wide as it can be.
    Svg {
        has_size: bool,
    },
    Nothing,
}

pub(crate) enum Marker {
    Bullet(Bullet),
    Text(String),
}

/// What is set in the lines of one box, in reading order.
#[derive(Default)]
pub(crate) struct Flow<'a> {
    pub items: Vec<Inline>,
    /// Each comes after the one that it is in.
    pub spans: Vec<Span<'a>>,
}

impl Flow<'_> {
    pub fn blank_line() -> Self {
        Self { items: vec![Inline { span: None, kind: InlineKind::Break }], spans: Vec::new() }
    }
}

/// An inline element, or the part of it between two blocks.
pub(crate) struct Span<'a> {
    pub element: Node<'a>,
    pub style: Style,
    pub parent: Option<usize>,
    /// Whether the element starts here, and so has its margin, border and padding on that side.
    pub is_first: bool,
    pub is_last: bool,
}

pub(crate) struct Inline {
    /// The innermost span that it is in. A start or an end is in its own span.
    pub span: Option<usize>,
    pub kind: InlineKind,
}

pub(crate) enum InlineKind {
    /// With its white space collapsed.
    Text {
        text: String,
        style: Style,
        decorations: Decorations,
    },
    Break,
    Start,
    End,
    /// A picture, an inline block or the like.
    Atomic(BoxId),
    /// Where an absolutely positioned box would have been: here, or for a block, under this line.
    Absolute {
        id: BoxId,
        is_inline: bool,
    },
    Bullet(Bullet),
}

/// The styles of the elements whose underlines and the like run through some text, the outermost first.
pub(crate) type Decorations = Arc<[Style]>;

#[derive(Default)]
pub(crate) struct Table<'a> {
    pub captions: Vec<BoxId>,
    /// The styles of the `col` elements, as far as there are any.
    pub column_styles: Vec<Style>,
    pub column_count: usize,
    pub rows: Vec<Row<'a>>,
    pub cells: Vec<Cell>,
    pub rules: Vec<Rule>,
}

pub(crate) struct Row<'a> {
    pub element: Node<'a>,
    pub style: Style,
    /// That of its `tbody` or the like.
    pub group_style: Style,
    pub group_rows: Range<usize>,
}

pub(crate) struct Cell {
    pub id: BoxId,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// A collapsed border, one cell long. It starts at the top left corner of a row and a column.
pub(crate) struct Rule {
    pub row: usize,
    pub column: usize,
    pub is_vertical: bool,
    pub edge: Edge,
    /// How far it reaches past each of its ends, into the rules that cross it.
    pub overhang: [f64; 2],
}
