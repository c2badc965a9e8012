//! What the readers of all the primitives are given.

use super::attributes::{number, pair};
use crate::host::Host;
use crate::style::Style;
use crate::xml::Node;
use truecurve::effect::{Graph, Space, Value};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Color, Rect};

/// One primitive that is being read.
pub(super) struct Primitive<'a, 'r> {
    pub host: &'r mut dyn Host<'a>,
    pub graph: &'r mut Graph,
    pub element: Node<'a>,
    pub style: Style,
    pub space: Space,
    /// From the primitive's units to user space.
    pub units: Affine,
    pub subregion: Rect,
    /// The subregion of the first input.
    pub input_subregion: Rect,
    /// Those that `in` and `in2` name, or the nodes of a merge.
    pub inputs: Vec<Value>,
}

impl Primitive<'_, '_> {
    /// A length along each axis, in user space.
    pub fn scaled(&self, lengths: Vec2) -> Vec2 {
        let [width, _, _, height, ..] = self.units.as_coeffs();
        Vec2::new(lengths.x * width, lengths.y * height)
    }

    pub fn offset(&self, default: f64) -> Vec2 {
        let along = |name| number(self.element, name).unwrap_or(default);
        self.scaled(Vec2::new(along("dx"), along("dy")))
    }

    pub fn deviation(&self, default: f64) -> Vec2 {
        let given = pair(self.element, "stdDeviation").unwrap_or(Vec2::splat(default));
        self.scaled(Vec2::new(given.x.max(0.), given.y.max(0.)))
    }

    pub fn flood_color(&self) -> Color {
        self.style.resolve(*self.style.flood_color()).multiply_alpha(self.style.flood_opacity().0)
    }

    pub fn nothing(&mut self) -> Value {
        self.graph.flood(Color::TRANSPARENT)
    }
}
