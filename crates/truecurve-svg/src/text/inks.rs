//! Fills and strokes glyphs and decorations.

use crate::Error;
use crate::geometry::diagonal;
use crate::host::{Brush, Host, Painted};
use crate::style::Style;
use crate::style::values::paint::{Paint, Part};
use truecurve::{BezPath, Color, Scene, Stroke};
use truecurve_text::GlyphRun;

/// The fill and the stroke of a style.
pub(super) struct Inks {
    pub fill: Option<Brush>,
    pub stroke: Option<(Stroke, Brush)>,
    /// Half the stroke's width, or 0 with no stroke.
    pub half_width: f64,
    /// The furthest that the stroke can paint from an outline, at a corner.
    pub reach: f64,
    is_stroke_under: bool,
}

/// Something to paint.
pub(super) enum Figure<'f> {
    Glyphs(&'f GlyphRun),
    Outline(&'f BezPath),
}

impl Inks {
    pub fn of<'a>(on: Painted<'a, '_>, host: &mut dyn Host<'a>) -> Result<Self, Error> {
        let style = on.style;
        let fill = host.brush(style.fill(), style.fill_opacity().0, on)?;
        let brush = host.brush(style.stroke(), style.stroke_opacity().0, on)?;
        let pen = if brush.is_some() { host.pen(style)? } else { None };
        let half_width =
            pen.as_ref().map_or(0., |_| style.stroke_width().0.resolve(diagonal(host.viewport())) / 2.);
        let lowest = style.paint_order().0.into_iter().find(|&part| part != Part::Markers);
        Ok(Self {
            fill,
            stroke: pen.zip(brush),
            half_width,
            reach: half_width * style.stroke_miterlimit().0.max(std::f64::consts::SQRT_2),
            is_stroke_under: lowest == Some(Part::Stroke),
        })
    }

    /// The same fill and stroke, in one colour. A fill that is transparent counts, so that it casts a shadow.
    pub fn in_color(&self, color: Color, style: &Style) -> Self {
        Self {
            fill: (*style.fill() != Paint::None).then_some(Brush::Solid(color)),
            stroke: self.stroke.as_ref().map(|(pen, _)| (pen.clone(), Brush::Solid(color))),
            ..*self
        }
    }

    pub fn paint(&self, figure: Figure<'_>, scene: &mut Scene) -> Result<(), Error> {
        if self.is_stroke_under {
            self.stroke(&figure, scene)?;
            self.fill(&figure, scene)
        } else {
            self.fill(&figure, scene)?;
            self.stroke(&figure, scene)
        }
    }

    fn fill(&self, figure: &Figure<'_>, scene: &mut Scene) -> Result<(), Error> {
        match (figure, &self.fill) {
            (Figure::Glyphs(run), Some(brush)) => run.fill(scene, brush.paint())?,
            (Figure::Outline(outline), Some(brush)) => scene.fill(*outline, brush.paint()),
            // Colour glyphs have no outline to stroke, and must not vanish for want of a fill.
            (Figure::Glyphs(run), None) if self.stroke.is_some() => {
                let mut colored = (*run).clone();
                colored.retain(&mut |font, _, glyph| font.is_color_glyph(glyph.id()));
                colored.fill(scene, Color::BLACK)?;
            }
            (_, None) => {}
        }
        Ok(())
    }

    fn stroke(&self, figure: &Figure<'_>, scene: &mut Scene) -> Result<(), Error> {
        match (figure, &self.stroke) {
            (Figure::Glyphs(run), Some((pen, brush))) => run.stroke(scene, pen, brush.paint())?,
            (Figure::Outline(outline), Some((pen, brush))) => scene.stroke(*outline, pen, brush.paint()),
            (_, None) => {}
        }
        Ok(())
    }
}
