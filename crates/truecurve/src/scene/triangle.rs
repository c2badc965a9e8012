//! Triangles whose colour runs evenly between their corners.

use kurbo::{PathEl, Point};
use peniko::Color;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Triangle {
    pub corners: [Point; 3],
    pub colors: [Color; 3],
}

impl Triangle {
    pub fn outline(&self) -> [PathEl; 4] {
        let [first, second, third] = self.corners;
        [PathEl::MoveTo(first), PathEl::LineTo(second), PathEl::LineTo(third), PathEl::ClosePath]
    }
}
