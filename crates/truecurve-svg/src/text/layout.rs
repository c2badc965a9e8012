//! Places the letters of a `text` element, by the algorithm of SVG 2.
//!
//! Each chunk is shaped, and the chunks are set end to end on one line. `textLength` acts on that line. Then
//! each chunk is moved to its anchor, and bent along its path if it has one. All of this is done as if the text
//! were horizontal, in a frame that is turned for the other writing modes.

use super::chunk::{self, Chunk};
use super::content::Content;
use super::place::{Letter, Placer};
use super::typesetter::Typesetter;
use super::{baseline, length, positions};
use crate::Error;
use crate::host::Host;
use truecurve::{Affine, Rect};
use truecurve_text::line::{Line, SpanStyle};
use truecurve_text::{FontMetrics, GlyphRun};

pub(super) struct Layout {
    /// One for each chunk.
    lines: Vec<Line>,
    /// By run, and in each from left to right.
    pub letters: Vec<Letter>,
    /// One for each span.
    pub fonts: Vec<SpanFont>,
}

#[derive(Clone, Copy)]
pub(super) struct SpanFont {
    pub size: f64,
    pub metrics: FontMetrics,
}

impl Layout {
    pub fn new(content: &Content<'_>, typesetter: &Typesetter, host: &dyn Host<'_>) -> Result<Self, Error> {
        let resources = host.resources();
        let styles =
            content.spans.iter().map(|span| typesetter.span_style(span.element, &span.style, resources));
        let mut styles = styles.collect::<Result<Vec<_>, _>>()?;
        if !content.spans[0].style.writing_mode().is_vertical() {
            styles.iter_mut().for_each(|style| style.orientation = Default::default());
        }
        let metrics: Vec<FontMetrics> = styles.iter().map(SpanStyle::metrics).collect();
        let positions = positions::resolve(content, host)?;
        let mut chunks = Vec::new();
        for characters in chunk::ranges(&positions) {
            chunks.push(Chunk::shape(characters, content, &styles, typesetter, host)?);
        }
        let mut placer = Placer::new(content, &positions, baseline::offsets(content, &metrics));
        let mut slots = placer.end_to_end(&mut chunks);
        length::apply(content, &mut slots, host)?;
        let mut letters = Vec::with_capacity(slots.len());
        for (index, chunk) in chunks.iter().enumerate() {
            placer.place(chunk, index, &slots[chunk.slots.clone()], &mut letters);
        }
        letters.sort_by_key(|letter| letter.run);
        let fonts = styles.iter().zip(metrics).map(|(style, metrics)| SpanFont { size: style.size, metrics });
        Ok(Self {
            lines: chunks.into_iter().map(|chunk| chunk.line).collect(),
            letters,
            fonts: fonts.collect(),
        })
    }

    /// Adds a letter's glyphs to a run, with its baseline's left end at `place`.
    pub fn add_glyphs(&self, letter: &Letter, place: Affine, run: &mut GlyphRun) {
        let line = &self.lines[letter.line];
        line.add_glyphs(&line.clusters()[letter.cluster], place, run);
    }

    /// The box around the letters' cells, each as wide as its advance and as high as its font.
    pub fn cells(&self, letters: &[Letter], content: &Content<'_>) -> Option<Rect> {
        let cell = |letter: &Letter| {
            let font = &self.fonts[content.runs[letter.run].span].metrics;
            letter.place.transform_rect_bbox(Rect::new(0., -font.ascent, letter.advance, font.descent))
        };
        letters.iter().map(cell).reduce(|all, cell| all.union(cell))
    }
}
