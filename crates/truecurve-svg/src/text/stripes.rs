//! The decorations of SVG text. Each follows its letters wherever they are moved or turned.

use super::decoration::Stripe;
use super::layout::{Layout, SpanFont};
use super::place::Letter;
use crate::Error;
use crate::style::Style;
use crate::style::values::text::DecorationLine;
use truecurve::{Affine, BezPath};
use truecurve_text::GlyphRun;

/// One kind of line, along some letters of one span.
pub(super) struct Decoration<'a> {
    pub line: DecorationLine,
    /// The style of the element that asks for it.
    pub style: &'a Style,
    pub outline: BezPath,
}

/// The decorations that reach letters with this style. Of each kind, the innermost wins.
pub(super) fn decorations<'a>(
    letters: &[Letter],
    style: &'a Style,
    font: SpanFont,
    layout: &Layout,
) -> Result<Vec<Decoration<'a>>, Error> {
    let mut decorations = Vec::new();
    for line in [DecorationLine::Under, DecorationLine::Over, DecorationLine::Through] {
        let Some(style) = style.decorators().find(|it| it.text_decoration_line().has(line)) else { continue };
        let mut outline = BezPath::new();
        for straight in letters.chunk_by(continues) {
            let mut glyphs = GlyphRun::default();
            let mut x = 0.;
            for letter in straight {
                layout.add_glyphs(letter, Affine::translate((x, 0.)), &mut glyphs);
                x += letter.advance;
            }
            let stripe = Stripe { line, style, x: 0.0..x, font_size: font.size, metrics: font.metrics };
            outline.extend(straight[0].place * stripe.outline(&glyphs)?);
        }
        decorations.push(Decoration { line, style, outline });
    }
    Ok(decorations)
}

/// Whether the second letter starts where the first ends, and points the same way.
fn continues(first: &Letter, second: &Letter) -> bool {
    let expected = first.place.pre_translate((first.advance, 0.).into()).as_coeffs();
    let is_close = |(a, b): (&f64, f64)| (a - b).abs() <= 1e-9 * a.abs().max(1.);
    expected.iter().zip(second.place.as_coeffs()).all(is_close)
}
