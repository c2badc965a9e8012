//! Markers.

use super::Painter;
use super::paint::ContextElement;
use crate::Error;
use crate::css::{Angle, OrNone, Url};
use crate::geometry::{AspectRatio, Bounds, Path, Vertex, parse_view_box, rotation};
use crate::host::Painted;
use crate::style::Style;
use crate::style::values::common::Overflow;
use crate::style::values::paint::VectorEffect;
use crate::xml::Node;
use std::f64::consts::PI;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Affine, Deferred, Fill, Point, Rect, Scene, Smoothing, View};

/// What each marker counts as besides its content: a scene keeps a clip, the content and the clip's end.
const NODES_FOR_A_MARKER: u64 = 3;
/// How far a marker whose size is in the picture's pixels is taken to reach, in user units.
const UNKNOWN_REACH: f64 = 1e9;

pub(super) fn has_markers(style: &Style) -> bool {
    [style.marker_start(), style.marker_mid(), style.marker_end()].iter().any(|marker| marker.0.is_some())
}

#[derive(Clone, Copy)]
enum Orient {
    Auto,
    AutoStartReverse,
    Fixed(f64),
}

/// What a `marker` element says.
struct Marker<'a> {
    element: Node<'a>,
    orient: Orient,
    scales_with_stroke: bool,
    /// From its content to its own units, with the reference point at the origin.
    transform: Affine,
    /// What shows of the content, if it is cut off.
    clip: Option<Rect>,
}

impl<'a> Marker<'a> {
    /// It gives `None` for a marker of no size.
    fn new(element: Node<'a>, style: &Style, viewport: Size) -> Option<Self> {
        let width = style.length(element, "markerWidth", viewport.width).unwrap_or(3.);
        let size = Size::new(width, style.length(element, "markerHeight", viewport.height).unwrap_or(3.));
        let view_box = element.attribute("viewBox").and_then(parse_view_box).unwrap_or(size.to_rect());
        if size.min_side() <= 0. || view_box.is_zero_area() {
            return None;
        }
        let fit = AspectRatio::new(element.attribute("preserveAspectRatio")).fit(view_box, size.to_rect());
        let coordinate = |name, whole| style.length(element, name, whole).unwrap_or(0.);
        let reference =
            fit * Point::new(coordinate("refX", viewport.width), coordinate("refY", viewport.height));
        let angle = || style.attribute::<f64>(element, "orient").map(f64::to_radians);
        Some(Self {
            element,
            orient: match element.attribute("orient").map(str::trim) {
                Some("auto") => Orient::Auto,
                Some("auto-start-reverse") => Orient::AutoStartReverse,
                _ => Orient::Fixed(
                    angle().or_else(|| Some(style.attribute::<Angle>(element, "orient")?.0)).unwrap_or(0.),
                ),
            },
            scales_with_stroke: element.attribute("markerUnits") != Some("userSpaceOnUse"),
            transform: Affine::translate(-reference.to_vec2()) * fit,
            clip: (*style.overflow() == Overflow::Hidden)
                .then(|| fit.inverse().transform_rect_bbox(size.to_rect())),
        })
    }

    /// Puts the origin on a vertex, and turns the x axis as `orient` says.
    fn pose(&self, vertex: &Vertex, is_start: bool) -> Affine {
        let angle = match self.orient {
            Orient::AutoStartReverse if is_start => vertex.angle() + PI,
            Orient::Auto | Orient::AutoStartReverse => vertex.angle(),
            Orient::Fixed(angle) => angle,
        };
        Affine::translate(vertex.point.to_vec2()) * rotation(angle)
    }
}

/// One marker on one vertex.
struct Stamp {
    pose: Affine,
    /// From the content to the posed axes.
    transform: Affine,
    clip: Option<Rect>,
    content: Arc<Scene>,
}

impl Stamp {
    fn draw(&self, scene: &mut Scene, outer: Affine, scale: f64) {
        let transform = outer * self.pose * Affine::scale(scale) * self.transform;
        if !transform.is_finite() || self.clip.is_some_and(|clip| !clip.is_finite()) {
            return;
        }
        scene.set_transform(transform);
        scene.set_smoothing(Smoothing::Exact);
        self.clip.inspect(|clip| scene.push_clip(clip, Fill::NonZero));
        scene.append(self.content.clone());
        self.clip.inspect(|_| scene.pop());
    }
}

/// Markers on a stroke whose width is in the picture's pixels. They keep their size as it does.
struct NonScaling(Vec<Stamp>);

impl Deferred for NonScaling {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), truecurve::Error> {
        self.0
            .iter()
            .for_each(|stamp| stamp.draw(scene, view.transform(), mean_scale(view.transform()).recip()));
        Ok(())
    }
}

/// The root of the mean of the squared scales along the axes, which is what Chromium goes by.
fn mean_scale(transform: Affine) -> f64 {
    (0.5 * transform.as_coeffs()[..4].iter().map(|value| value * value).sum::<f64>()).sqrt()
}

impl<'a> Painter<'a> {
    pub(super) fn markers(
        &mut self,
        scene: &mut Scene,
        path: &Path,
        on: Painted<'a, '_>,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        let vertices = path.vertices();
        let Some(last) = vertices.len().checked_sub(1) else { return Ok(Bounds::default()) };
        self.contexts.push(ContextElement {
            element: on.element,
            style: on.style.clone(),
            to_page: self.around.to_page,
            viewport: self.around.viewport,
            bounds: Some(on.bounds),
        });
        let mut bounds = Bounds::default();
        let places = [
            (on.style.marker_start(), 0..1),
            (on.style.marker_mid(), 1..last.max(1)),
            (on.style.marker_end(), last..last + 1),
        ];
        for (index, (link, range)) in places.into_iter().enumerate() {
            if let Some(marker) = self.marker(on.element, link)? {
                let poses = vertices[range].iter().map(|vertex| marker.pose(vertex, index == 0));
                bounds = bounds.union(self.stamp(scene, &marker, &mut { poses }, on, transform)?);
            }
        }
        self.contexts.pop();
        Ok(bounds)
    }

    fn marker(&mut self, shape: Node<'a>, link: &OrNone<Url>) -> Result<Option<Marker<'a>>, Error> {
        let Some(element) = link.0.as_ref().and_then(|link| self.referenced(shape, link, &["marker"])) else {
            return Ok(None);
        };
        Ok(Marker::new(element, &self.own_style(element)?, self.around.viewport))
    }

    fn stamp(
        &mut self,
        scene: &mut Scene,
        marker: &Marker<'a>,
        poses: &mut dyn Iterator<Item = Affine>,
        on: Painted<'a, '_>,
        outer: Affine,
    ) -> Result<Bounds, Error> {
        let width = if marker.scales_with_stroke { self.stroke_width(on.style) } else { 1. };
        let transform = Affine::scale(width) * marker.transform;
        let is_non_scaling =
            marker.scales_with_stroke && *on.style.vector_effect() == VectorEffect::NonScalingStroke;
        let scale_on_page = if is_non_scaling { mean_scale(self.around.to_page).recip() } else { 1. };
        let mut deferred = Vec::new();
        let mut bounds = Bounds::default();
        for pose in poses {
            self.resources.budget.nodes.spend(NODES_FOR_A_MARKER)?;
            let to_shape = pose * Affine::scale(scale_on_page) * transform;
            let Some(content) = self.shared_content(marker.element, to_shape)? else { break };
            bounds = bounds.union(content.bounds.transformed(to_shape));
            let stamp = Stamp { pose, transform, clip: marker.clip, content: content.scene };
            if is_non_scaling { deferred.push(stamp) } else { stamp.draw(scene, outer, 1.) }
        }
        if !deferred.is_empty() {
            scene.set_transform(outer);
            scene.defer(on.bounds.inflate(UNKNOWN_REACH, UNKNOWN_REACH), NonScaling(deferred));
        }
        Ok(bounds)
    }
}
