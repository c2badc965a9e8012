//! Records a `<text>` in a scene.

use super::repair::{self, Placed};
use super::typesetter::Shelf;
use crate::Error;
use crate::draw::Painter;
use truecurve::{Affine, Color, Scene, Smoothing};
use truecurve_text::{Glyph, GlyphRun};
use usvg::Paint;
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
    let spans: Vec<_> = text.layouted().iter().zip(glyphs).filter(|(span, _)| span.visible).collect();
    for alike in spans.chunk_by(|(a, _), (b, _)| can_unite(a, b)) {
        let span = alike[0].0;
        for line in [&span.overline, &span.underline].into_iter().flatten() {
            painter.path(scene, line, transform)?;
        }
        scene.set_transform(transform);
        scene.set_smoothing(if is_crisp { Smoothing::None } else { Smoothing::Exact });
        paint(painter, scene, alike)?;
        if let Some(line) = &span.line_through {
            painter.path(scene, line, transform)?;
        }
    }
    Ok(())
}

/// Whether two spans are painted alike, so that they can be one shape. A list of positions makes a span of
/// each letter.
fn can_unite(a: &Span, b: &Span) -> bool {
    let is_plain = |span: &Span| {
        span.stroke.is_none()
            && [&span.overline, &span.underline, &span.line_through].iter().all(|l| l.is_none())
    };
    let fills = a.fill.as_ref().zip(b.fill.as_ref()).filter(|_| is_plain(a) && is_plain(b));
    fills.is_some_and(|(a, b)| a.opacity() == b.opacity() && same_paint(a.paint(), b.paint()))
}

/// Each span has its own copy of a gradient that is fitted to the text's box.
fn same_paint(a: &Paint, b: &Paint) -> bool {
    let base = |gradient: &usvg::BaseGradient| {
        let stops: Vec<_> = gradient.stops().iter().map(|s| (s.offset(), s.color(), s.opacity())).collect();
        (gradient.transform(), gradient.spread_method(), gradient.color_interpolation(), stops)
    };
    let gradient = |paint: &Paint| match paint {
        Paint::LinearGradient(g) => Some((vec![g.x1(), g.y1(), g.x2(), g.y2()], base(g))),
        Paint::RadialGradient(g) => {
            Some((vec![g.cx(), g.cy(), g.r().get(), g.fx(), g.fy(), g.fr().get()], base(g)))
        }
        _ => None,
    };
    a == b || gradient(a).is_some_and(|a| Some(a) == gradient(b))
}

fn run(shelf: &Shelf, spans: &[(&Span, Vec<Placed>)], only_color: bool) -> GlyphRun {
    let mut run = GlyphRun::default().color_glyph_steps(shelf.limits.color_glyph_steps);
    for (span, glyphs) in spans {
        for alike in glyphs.chunk_by(|a, b| (a.font, a.size) == (b.font, b.size)) {
            let font = repair::instance(shelf, alike[0].font, span);
            let is_wanted =
                |g: &&Placed| g.transform.is_finite() && (!only_color || font.is_color_glyph(g.id));
            let wanted = alike.iter().filter(is_wanted).map(|g| Glyph::transformed(g.id, g.transform));
            run.add(&font, alike[0].size, wanted);
        }
    }
    run
}

fn paint(painter: &mut Painter<'_>, scene: &mut Scene, spans: &[(&Span, Vec<Placed>)]) -> Result<(), Error> {
    let (typesetter, span) = (painter.typesetter(), spans[0].0);
    let run = |only_color| run(&typesetter.shelf(), spans, only_color);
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
