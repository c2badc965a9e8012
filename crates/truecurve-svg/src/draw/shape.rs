//! Fills and strokes a path or a basic shape.

use super::crisp::CrispStroke;
use super::marker::has_markers;
use super::{Mode, Painter, Place};
use crate::Error;
use crate::geometry::{Bounds, MeasuredPath, Nib, Outline};
use crate::host::Painted;
use crate::style::Style;
use crate::style::values::common::{ShapeRendering, Visibility};
use crate::style::values::paint::{Paint, Part, VectorEffect};
use crate::xml::Node;
use truecurve::{Color, Rect, Scene};

impl<'a> Painter<'a> {
    pub(super) fn shape(
        &mut self,
        scene: &mut Scene,
        element: Node<'a>,
        style: &Style,
        place: Place,
    ) -> Result<Bounds, Error> {
        let Some(geometry) = self.geometry(element, style) else { return Ok(Bounds::default()) };
        let outline = self.to_outline(&geometry)?;
        let Some(fill) = outline.bounds() else { return Ok(Bounds::default()) };
        let stroke = Some(self.stroke_bounds(&outline, fill, style));
        let mut bounds = Bounds { fill: Some(fill), stroke, ink: stroke };
        if *style.visibility() == Visibility::Hidden {
            return Ok(bounds);
        }
        let on = Painted { element, style, bounds: fill };
        for part in style.paint_order().0 {
            match (part, self.around.mode) {
                (Part::Fill, Mode::Silhouette) => {
                    prepare(scene, style, place);
                    outline.fill(scene, (*style.clip_rule()).into(), Color::BLACK.into());
                }
                (Part::Fill, Mode::Paint) => self.fill(scene, &outline, on, place)?,
                (Part::Stroke, Mode::Paint) => self.stroke(scene, &outline, on, place)?,
                (Part::Markers, Mode::Paint) if has_markers(style) => {
                    let markers = self.markers(scene, &geometry.to_path(), on, place.transform)?;
                    bounds = bounds.union(Bounds { fill: None, ..markers });
                }
                _ => {}
            }
        }
        Ok(bounds)
    }

    fn fill(
        &mut self,
        scene: &mut Scene,
        outline: &Outline,
        on: Painted<'a, '_>,
        place: Place,
    ) -> Result<(), Error> {
        if on.bounds.is_zero_area() || on.element.name() == "line" {
            return Ok(());
        }
        if let Some(brush) = self.brush_for(on.style.fill(), place.opacity * on.style.fill_opacity().0, on)? {
            prepare(scene, on.style, place);
            outline.fill(scene, (*on.style.fill_rule()).into(), brush.paint());
        }
        Ok(())
    }

    fn stroke(
        &mut self,
        scene: &mut Scene,
        outline: &Outline,
        on: Painted<'a, '_>,
        place: Place,
    ) -> Result<(), Error> {
        let Some(brush) =
            self.brush_for(on.style.stroke(), place.opacity * on.style.stroke_opacity().0, on)?
        else {
            return Ok(());
        };
        let Some(pen) = self.pen_for(on.style, dash_scale(outline, on))? else { return Ok(()) };
        prepare(scene, on.style, place);
        // A caller who asks for crisp edges everywhere wants no shades at all.
        let may_be_hairline = *on.style.shape_rendering() == ShapeRendering::Crisp
            && self.resources.options.shape_rendering == crate::ShapeRendering::Smooth
            && *on.style.vector_effect() == VectorEffect::None;
        if may_be_hairline {
            let width = self.stroke_width(on.style);
            let reach = width * on.style.stroke_miterlimit().0;
            scene.defer(
                on.bounds.inflate(reach, reach),
                CrispStroke { outline: outline.clone(), pen, width, brush },
            );
        } else {
            outline.stroke(scene, &pen, brush.paint());
        }
        Ok(())
    }

    fn stroke_bounds(&self, outline: &Outline, fill: Rect, style: &Style) -> Rect {
        if *style.stroke() == Paint::None {
            return fill;
        }
        let mut radius = 0.5 * self.stroke_width(style);
        if *style.vector_effect() == VectorEffect::NonScalingStroke {
            // It is taken as it is where the page is drawn at its own size.
            radius /= self.around.to_page.determinant().abs().sqrt().max(f64::EPSILON);
        }
        let Outline::Curves(curves) = outline else { return fill.inflate(radius, radius) };
        let cap = (*style.stroke_linecap()).into();
        let join = (*style.stroke_linejoin()).into();
        Nib { radius, cap, join, miter_limit: style.stroke_miterlimit().0 }.extent(curves, fill)
    }
}

fn prepare(scene: &mut Scene, style: &Style, place: Place) {
    scene.set_transform(place.transform);
    scene.set_smoothing(style.shape_rendering().smoothing());
}

/// The true length of a dashed shape, over the length that its `pathLength` claims.
fn dash_scale(outline: &Outline, on: Painted<'_, '_>) -> f64 {
    let claimed = on
        .style
        .stroke_dasharray()
        .0
        .as_ref()
        .and_then(|_| on.style.attribute::<f64>(on.element, "pathLength"));
    let Some(claimed) = claimed.filter(|&length| length >= 0.) else { return 1. };
    MeasuredPath::new(&outline.to_curves()).length() / claimed.max(f32::MIN_POSITIVE.into())
}
