//! A shape that is drawn many times, such as a glyph.

use super::path::Paths;
use crate::Error;
use kurbo::{Point, Rect, Shape};
use std::sync::{Arc, OnceLock};

/// A shape prepared for [`Scene::fill_union`](super::Scene::fill_union). Whether it overlaps itself is
/// worked out once, since no transform changes that. Clones share the shape.
#[derive(Debug, Clone)]
pub struct Outline(pub(crate) Arc<OutlineData>);

#[derive(Debug)]
pub(crate) struct OutlineData {
    pub paths: Paths,
    pub bounds: Rect,
    /// Filled in when it is first drawn; `None` if it is too tangled.
    pub boundary: OnceLock<Option<Vec<BoundaryPart>>>,
}

/// The part of a monotone curve, from one height to another, that bounds an outline.
#[derive(Debug, Clone, Copy)]
pub(crate) struct BoundaryPart {
    pub points: [Point; 4],
    pub heights: [f64; 2],
    /// Whether the inside is on the side of greater x where it runs down.
    pub opens_downward: bool,
}

impl Outline {
    /// Prepares the area that `shape` fills by the nonzero rule.
    pub fn new(shape: &impl Shape) -> Result<Self, Error> {
        let mut paths = Paths::default();
        let (_, bounds) = paths.add(shape)?;
        Ok(Self(Arc::new(OutlineData { paths, bounds, boundary: OnceLock::new() })))
    }
}
