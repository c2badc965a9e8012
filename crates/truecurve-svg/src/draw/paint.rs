//! From the properties of fills and strokes to brushes and pens.

use super::element::{Kind, Styled};
use super::{Mode, Painter};
use crate::Error;
use crate::css::ColorValue;
use crate::geometry::diagonal;
use crate::host::{Brush, Painted};
use crate::style::Style;
use crate::style::values::paint::{Paint, VectorEffect};
use crate::xml::Node;
use truecurve::kurbo::Size;
use truecurve::{Affine, Rect, Stroke};

/// So many dash lengths, or stops of a gradient, take the memory of one element.
pub(super) const ITEMS_AS_A_NODE: u64 = 16;

/// A `use`, or a shape whose markers are being drawn.
#[derive(Clone)]
pub(super) struct ContextElement<'a> {
    pub element: Node<'a>,
    pub style: Style,
    pub to_page: Affine,
    pub viewport: Size,
    /// Its object bounding box. That of a `use` is measured when it is first needed.
    pub bounds: Option<Rect>,
}

/// What a gradient or a pattern is asked to paint.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub bounds: Rect,
    pub opacity: f32,
    /// From the user space that `bounds` is in to that of the element that is painted.
    pub transform: Affine,
}

/// What comes of a gradient or a pattern.
pub(super) enum Served {
    Brush(Brush),
    Nothing,
    /// It cannot be used, so the colour after its link is.
    Unusable,
}

impl<'a> Painter<'a> {
    pub(super) fn brush_for(
        &mut self,
        paint: &Paint,
        opacity: f32,
        on: Painted<'a, '_>,
    ) -> Result<Option<Brush>, Error> {
        if self.around.mode == Mode::Measure || opacity == 0. {
            return Ok(None);
        }
        self.resolve_paint(paint, on, Target { bounds: on.bounds, opacity, transform: Affine::IDENTITY })
    }

    fn resolve_paint(
        &mut self,
        paint: &Paint,
        on: Painted<'a, '_>,
        target: Target,
    ) -> Result<Option<Brush>, Error> {
        let solid = |color: ColorValue| Brush::Solid(on.style.resolve(color).multiply_alpha(target.opacity));
        let (link, fallback) = match paint {
            Paint::None => return Ok(None),
            Paint::Color(color) => return Ok(Some(solid(*color))),
            Paint::ContextFill | Paint::ContextStroke => return self.context_paint(paint, target.opacity),
            Paint::Server(link, fallback) => (link, fallback),
        };
        let served = match self.referenced(on.element, link, &["linearGradient", "radialGradient", "pattern"])
        {
            Some(pattern) if pattern.name() == "pattern" => {
                self.nested(|painter| painter.pattern(pattern, target))?
            }
            Some(gradient) => self.gradient(gradient, target)?,
            None => Served::Unusable,
        };
        Ok(match served {
            Served::Brush(brush) => Some(brush),
            Served::Nothing => None,
            Served::Unusable => fallback.map(solid),
        })
    }

    fn context_paint(&mut self, paint: &Paint, opacity: f32) -> Result<Option<Brush>, Error> {
        self.dependences += 1;
        // A context element's own paint can come from the one outside it.
        let mut paint = paint;
        let outermost = self.contexts.iter().rposition(|context| {
            paint = if *paint == Paint::ContextFill { context.style.fill() } else { context.style.stroke() };
            !matches!(paint, Paint::ContextFill | Paint::ContextStroke)
        });
        let Some(index) = outermost else { return Ok(None) };
        let paint = paint.clone();
        let bounds =
            if matches!(paint, Paint::Server(..)) { self.context_bounds(index)? } else { Rect::ZERO };
        let context = self.contexts[index].clone();
        let target = Target { bounds, opacity, transform: self.around.to_page.inverse() * context.to_page };
        self.nested(|painter| {
            painter.around.viewport = context.viewport;
            painter.resolve_paint(
                &paint,
                Painted { element: context.element, style: &context.style, bounds },
                target,
            )
        })
    }

    fn context_bounds(&mut self, index: usize) -> Result<Rect, Error> {
        let ContextElement { element, style, viewport, bounds, .. } = self.contexts[index].clone();
        if let Some(known) = bounds {
            return Ok(known);
        }
        // The content that is measured is the very one that is being drawn, and that is no cycle.
        let open = std::mem::take(&mut self.open);
        let shown = std::mem::take(&mut self.shown);
        let measured = self.nested(|painter| {
            painter.around.viewport = viewport;
            painter.measure(Styled { element, kind: Kind::Use, style: &style })
        });
        self.open = open;
        self.shown = shown;
        Ok(*self.contexts[index].bounds.insert(measured?.fill.unwrap_or_default()))
    }

    pub(super) fn stroke_width(&self, style: &Style) -> f64 {
        style.stroke_width().0.resolve(diagonal(self.around.viewport))
    }

    /// `dash_scale` turns the lengths of dashes into user units, for a shape that has a `pathLength`.
    pub(super) fn pen_for(&self, style: &Style, dash_scale: f64) -> Result<Option<Stroke>, Error> {
        let width = self.stroke_width(style);
        if width == 0. {
            return Ok(None);
        }
        let mut pen = Stroke::new(width)
            .cap((*style.stroke_linecap()).into())
            .join((*style.stroke_linejoin()).into())
            .miter_limit(style.stroke_miterlimit().0);
        if let Some(dashes) = &style.stroke_dasharray().0 {
            self.resources.budget.nodes.spend(dashes.0.len() as u64 / ITEMS_AS_A_NODE)?;
            let whole = diagonal(self.around.viewport);
            let lengths = dashes.0.iter().map(|length| dash_scale * length.resolve(whole));
            pen = pen.dashes(lengths, dash_scale * style.stroke_dashoffset().resolve(whole));
        }
        Ok(Some(if *style.vector_effect() == VectorEffect::NonScalingStroke {
            pen.in_device_pixels()
        } else {
            pen
        }))
    }
}
