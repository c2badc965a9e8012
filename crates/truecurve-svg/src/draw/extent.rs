//! A quick box around what a group draws, so that a filter need not work on empty space.

use super::paint::is_non_scaling;
use super::{affine, rect};
use truecurve::Rect;
use usvg::{Group, Node};

/// A box that holds all of a group's children, or `None` if that depends on the size of a pixel.
pub(super) fn of_content(group: &Group) -> Option<Rect> {
    let boxes = group.children().iter().map(of_node).collect::<Option<Vec<_>>>()?;
    Some(boxes.into_iter().reduce(|a, b| a.union(b)).unwrap_or_default()).filter(Rect::is_finite)
}

fn of_node(node: &Node) -> Option<Rect> {
    match node {
        Node::Group(group) => {
            let inside = match group.filters().last() {
                Some(filter) => rect(filter.rect().to_rect()),
                None => of_content(group)?,
            };
            Some(affine(group.transform()).transform_rect_bbox(inside))
        }
        Node::Path(path) => {
            let reach = path.stroke().map_or(Some(0.), reach)?;
            Some(rect(path.data().bounds()).inflate(reach, reach))
        }
        Node::Image(image) => Some(rect(image.bounding_box())),
        Node::Text(text) => {
            // A colour glyph can paint well outside its outline.
            let line = rect(text.bounding_box());
            let slack = line.width().min(line.height());
            Some(of_content(text.flattened())?.union(line).inflate(slack, slack))
        }
    }
}

fn reach(stroke: &usvg::Stroke) -> Option<f64> {
    let widths = match stroke.linejoin() {
        usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => f64::from(stroke.miterlimit().get()).hypot(1.),
        usvg::LineJoin::Round | usvg::LineJoin::Bevel => std::f64::consts::SQRT_2,
    };
    (!is_non_scaling(stroke)).then(|| 0.5 * widths * f64::from(stroke.width().get()))
}
