//! From boxes to fragments, which have a size and a place.
//!
//! A box's width is settled first, by its parent, and its height follows from its content. Flex containers and
//! tables lay a child out more than once, so both the widths that a box's content needs and each of its layouts
//! are remembered: without that, nesting them would take exponential time.

mod block;
mod edges;
mod flex;
mod fragment;
mod inline;
mod layouter;
mod positioned;
mod sizes;
mod table;
mod width;

pub(super) use edges::Edges;
pub(super) use fragment::{Fragment, FragmentId, Fragments, Item, SpanBox, TextRun};
pub(super) use layouter::lay_out;

use super::boxes::{BoxId, Boxes};
use super::typography::Typography;
use crate::limits::Meter;
use inline::ShapedFlow;
use sizes::Widths;
use std::collections::HashMap;
use std::sync::Arc;

/// The state of a layout. Each kind of box adds its own methods.
struct Layouter<'a, 'b> {
    boxes: &'b Boxes<'a>,
    root: BoxId,
    typography: Typography<'b>,
    nodes: &'b Meter,
    fragments: Fragments<'a>,
    layouts: HashMap<(BoxId, [u64; 4]), FragmentId>,
    content_widths: HashMap<BoxId, Widths>,
    shaped: HashMap<BoxId, Arc<ShapedFlow>>,
}
