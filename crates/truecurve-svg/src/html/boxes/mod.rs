//! From elements to boxes: `display`, anonymous boxes, white space, list markers and the grid of a table.

pub(super) mod border;
mod build;
mod children;
mod collapse;
mod flow;
mod markers;
mod replaced;
mod styled;
mod table;
mod tree;
mod unsupported;

pub(super) use build::build;
pub(super) use tree::{
    BoxId, Boxes, Cell, Content, Decorations, Flow, HtmlBox, InlineKind, Marker, Replaced, Row, Source, Span,
    Table,
};
