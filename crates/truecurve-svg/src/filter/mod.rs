//! Filters, worked out when the zoom and the visible area are known.

use crate::Error;
use crate::geometry::Bounds;
use crate::host::Host;
use crate::style::Style;
use crate::xml::Node;
use truecurve::{Affine, Rect, Scene};

/// An element that has a `filter`, with what it draws without it, in its user space.
pub(crate) struct Subject<'a, 's> {
    pub element: Node<'a>,
    pub style: &'s Style,
    pub content: Scene,
    pub bounds: Bounds,
}

/// Draws an element through its filters, under `transform`. Returns the region that the result can cover.
pub(crate) fn draw<'a>(
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    subject: Subject<'a, '_>,
    transform: Affine,
    _opacity: f32,
) -> Result<Option<Rect>, Error> {
    host.resources().report.warn(subject.element, "a filter is skipped");
    scene.set_transform(transform);
    scene.append(subject.content);
    Ok(subject.bounds.ink)
}

/// The part of a scene inside `region`, with its colours turned into linear light, for a mask.
pub(crate) fn to_linear_light(content: Scene, _region: Rect) -> Scene {
    content
}
