//! The types of the properties' values, and how each is read.

pub(crate) mod animation;
pub(crate) mod background;
pub(crate) mod borders;
pub(crate) mod boxes;
pub(crate) mod common;
pub(crate) mod content;
pub(crate) mod easing;
pub(crate) mod features;
pub(crate) mod filter;
pub(crate) mod flex;
pub(crate) mod font;
pub(crate) mod gradient;
pub(crate) mod lines;
pub(crate) mod paint;
pub(crate) mod shape;
pub(crate) mod text;
pub(crate) mod transform;
