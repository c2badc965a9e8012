//! Records a `<text>` in a scene.

use super::repair::{self, Placed};
use super::typesetter::Shelf;
use crate::Error;
use crate::draw::Painter;
use truecurve::{Affine, Color, Scene, Smoothing};
use truecurve_text::{Glyph, GlyphRun};
use usvg::layout::Span;

pub(crate) fn draw(
    painter: &mut Painter<'_>,
    scene: &mut Scene,
    text: &usvg::Text,
    transform: Affine,
) -> Result<(), Error> {
    // A pattern on this text may hold text too, so the shelf is let go of before painting.
    let mut shelf = painter.typesetter().shelf();
    let glyphs = repair::glyphs(&mut shelf, text)?;
    let is_svg_glyph = |glyph: &Placed| {
        let face = shelf.face(glyph.font);
        face.copy.has_svg_glyphs && face.is_trusted && !face.font.is_color_glyph(glyph.id)
    };
    if glyphs.iter().flatten().any(is_svg_glyph) {
        drop(shelf);
        return painter.group(scene, text.flattened(), transform);
    }
    drop(shelf);

    let is_crisp = text.rendering_mode() == usvg::TextRendering::OptimizeSpeed;
    for (span, glyphs) in text.layouted().iter().zip(&glyphs).filter(|(span, _)| span.visible) {
        for line in [&span.overline, &span.underline].into_iter().flatten() {
            painter.path(scene, line, transform)?;
        }
        scene.set_transform(transform);
        scene.set_smoothing(if is_crisp { Smoothing::None } else { Smoothing::Exact });
        paint(painter, scene, span, glyphs)?;
        if let Some(line) = &span.line_through {
            painter.path(scene, line, transform)?;
        }
    }
    Ok(())
}

fn run(shelf: &Shelf, span: &Span, glyphs: &[Placed], only_color: bool) -> GlyphRun {
    let mut run = GlyphRun::default().color_glyph_steps(shelf.limits.color_glyph_steps);
    for alike in glyphs.chunk_by(|a, b| (a.font, a.size) == (b.font, b.size)) {
        let font = repair::instance(shelf, alike[0].font, span);
        let glyphs = alike
            .iter()
            .filter(|glyph| glyph.transform.is_finite() && (!only_color || font.is_color_glyph(glyph.id)));
        run.add(&font, alike[0].size, glyphs.map(|glyph| Glyph::transformed(glyph.id, glyph.transform)));
    }
    run
}

fn paint(painter: &mut Painter<'_>, scene: &mut Scene, span: &Span, glyphs: &[Placed]) -> Result<(), Error> {
    let typesetter = painter.typesetter();
    let run = |only_color| run(&typesetter.shelf(), span, glyphs, only_color);
    let stroke_is_under = span.paint_order == usvg::PaintOrder::StrokeAndFill;
    for is_stroke in [stroke_is_under, !stroke_is_under] {
        match (is_stroke, &span.fill, &span.stroke) {
            (false, Some(fill), _) => {
                run(false).fill(scene, painter.brush(fill.paint(), fill.opacity().get())?.paint())?
            }
            // Colour glyphs have no outline to stroke, and must not vanish for want of a fill.
            (false, None, Some(_)) => run(true).fill(scene, Color::BLACK)?,
            (true, _, Some(stroke)) => {
                let brush = painter.brush(stroke.paint(), stroke.opacity().get())?;
                run(false).stroke(scene, &painter.pen(stroke), brush.paint())?;
            }
            _ => {}
        }
    }
    Ok(())
}
