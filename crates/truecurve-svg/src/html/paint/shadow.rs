//! `box-shadow`.

use super::frame::Frame;
use crate::style::Style;
use crate::style::values::borders::BoxShadow;
use truecurve::kurbo::Insets;
use truecurve::{Fill, Layer, Rect, Scene};

/// How far a blur is seen, in blur radii: three deviations.
const REACH: f64 = 1.5;

/// The lowest first.
pub(super) fn shadows(style: &Style) -> impl Iterator<Item = &BoxShadow> {
    style.box_shadow().0.iter().flat_map(|list| list.0.iter().rev())
}

/// The box around all that a shadow of `rect` covers.
pub(super) fn extent(shadow: &BoxShadow, rect: Rect) -> Rect {
    let reach = shadow.spread.abs() + REACH * shadow.blur + 1.;
    rect.union(rect + shadow.offset).inflate(reach, reach)
}

/// An outer shadow lies outside `frame`, and an inset one inside it.
pub(super) fn draw(scene: &mut Scene, frame: Frame, shadow: &BoxShadow, style: &Style) {
    let color = style.resolve(shadow.color);
    let moved = Frame { rect: frame.rect + shadow.offset, ..frame };
    let surround = Frame::square(extent(shadow, frame.rect));
    let silhouette = if shadow.is_inset {
        frame.outline().push_clip(scene, Fill::NonZero);
        surround.without(&moved.inset(Insets::uniform(shadow.spread)))
    } else {
        scene.push_clip(&surround.without(&frame), Fill::EvenOdd);
        moved.inset(Insets::uniform(-shadow.spread)).outline().to_curves()
    };
    scene.push_layer(Layer::new().blur(shadow.blur / 2.));
    scene.fill_with(&silhouette, Fill::EvenOdd, color);
    scene.pop();
    scene.pop();
}
