//! The small languages of SVG's attributes, and the geometry that they describe. All of it is `f64`.

mod arc;
mod bounds;
mod extent;
mod measured;
mod numbers;
mod outline;
mod path;
mod path_data;
mod transform;
mod vertices;
mod view_box;

pub(crate) use bounds::{Bounds, union};
pub(crate) use extent::Nib;
pub(crate) use measured::{MeasuredPath, Pose};
pub(crate) use numbers::Numbers;
pub(crate) use outline::Outline;
pub(crate) use path::{Path, Segment};
pub(crate) use transform::{parse_transform, rotation};
pub(crate) use vertices::Vertex;
pub(crate) use view_box::{AspectRatio, parse_view_box, unit_box_to};

use truecurve::kurbo::Size;

/// What a percentage refers to in a length that is neither horizontal nor vertical.
pub(crate) fn diagonal(size: Size) -> f64 {
    (0.5 * (size.width * size.width + size.height * size.height)).sqrt()
}
