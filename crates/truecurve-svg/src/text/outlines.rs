//! A `<text>` as plain paths.

use super::content::Content;
use super::layout::Layout;
use super::place::Letter;
use super::stripes::decorations;
use super::typesetter::Typesetter;
use crate::Error;
use crate::css::ColorValue;
use crate::host::Host;
use crate::style::Style;
use crate::style::values::common::Visibility;
use crate::style::values::text::DecorationLine;
use crate::xml::Node;
use truecurve::{BezPath, Rect};
use truecurve_text::GlyphRun;

/// The glyphs of one span, or a line that decorates them.
pub(crate) struct Outlined {
    pub path: BezPath,
    pub style: Style,
    /// It takes the place of the style's fill.
    pub fill: Option<ColorValue>,
    /// That of the spans around it, less the `text` element's own.
    pub opacity: f32,
}

#[derive(Default)]
pub(crate) struct Outlines {
    /// From the bottom up.
    pub pieces: Vec<Outlined>,
    /// The boxes of the spans that have colour glyphs.
    pub colored: Vec<Rect>,
    /// Whether the text has what paths cannot show: colour glyphs, shadows, or spans with effects.
    pub has_more: bool,
}

impl Typesetter {
    pub fn outlines<'a>(
        &self,
        host: &mut dyn Host<'a>,
        text: Node<'a>,
        style: &Style,
    ) -> Result<Outlines, Error> {
        let content = Content::gather(host, text, style)?;
        let layout = Layout::new(&content, self, host)?;
        let span_of = |letter: &Letter| content.runs[letter.run].span;
        let mut outlines = Outlines::default();
        for letters in layout.letters.chunk_by(|a, b| span_of(a) == span_of(b)) {
            let span = span_of(&letters[0]);
            let style = &content.spans[span].style;
            if *style.visibility() != Visibility::Visible {
                continue;
            }
            let mut run =
                GlyphRun::default().color_glyph_steps(host.resources().options.limits.color_glyph_steps);
            letters.iter().for_each(|letter| layout.add_glyphs(letter, letter.place, &mut run));
            host.resources().budget.path_segments.spend(run.segment_count()? as u64)?;
            if run
                .glyphs()
                .any(|(font, glyph)| font.is_color_glyph(glyph.id()) || font.svg_glyph(glyph.id()).is_some())
            {
                outlines.colored.extend(run.ink_bounds()?);
                outlines.has_more = true;
            }
            let spans =
                || content.lineage(span).filter(|&span| span != 0).map(|span| &content.spans[span].style);
            outlines.has_more |= style.text_shadow().0.is_some() || spans().any(super::draw::has_effects);

            let opacity = spans().map(|style| style.opacity().0).product();
            let mut glyphs =
                Some(Outlined { path: run.to_path()?, style: style.clone(), fill: None, opacity });
            for line in decorations(letters, style, layout.fonts[span], &layout)? {
                outlines.pieces.extend(glyphs.take_if(|_| line.line == DecorationLine::Through));
                let painter = spans().find(|own| own.is(line.style)).unwrap_or(&content.spans[0].style);
                let fill = *line.style.text_decoration_color();
                outlines.pieces.push(Outlined { path: line.outline, style: painter.clone(), fill, opacity });
            }
            outlines.pieces.extend(glyphs);
        }
        outlines.pieces.retain(|piece| !piece.path.elements().is_empty());
        Ok(outlines)
    }
}
