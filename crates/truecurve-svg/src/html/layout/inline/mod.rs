//! Lines of text, by CSS 2 sections 9.4.2 and 10.8. The text crate shapes and breaks them; this stacks them.

mod flow;
mod line;
mod marker;
mod paragraph;
mod strut;

pub(super) use paragraph::ShapedFlow;
