//! The stretches of a `text` element that are shaped and anchored together.

use super::content::Content;
use super::positions::Position;
use super::typesetter::{Typesetter, base_direction, bidi};
use crate::Error;
use crate::host::Host;
use std::ops::Range;
use truecurve_text::line::{Bidi, Line, Paragraph, SpanStyle};

/// Characters that are anchored together.
pub(super) struct Chunk {
    pub characters: Range<usize>,
    pub line: Line,
    /// For each cluster, the index of its first character.
    pub firsts: Vec<usize>,
    pub slots: Range<usize>,
}

pub(super) fn ranges(positions: &[Position]) -> impl Iterator<Item = Range<usize>> {
    positions.chunk_by(|_, next| !next.starts_chunk).scan(0, |end, chunk| {
        *end += chunk.len();
        Some(*end - chunk.len()..*end)
    })
}

impl Chunk {
    pub fn shape(
        characters: Range<usize>,
        content: &Content<'_>,
        styles: &[SpanStyle],
        typesetter: &Typesetter,
        host: &dyn Host<'_>,
    ) -> Result<Self, Error> {
        let mut paragraph = Paragraph::new(base_direction(&content.spans[0].style));
        // For each span of the paragraph, where it starts there and in the content.
        let mut origins = Vec::new();
        let mut open = Vec::new();
        for run in &content.runs[content.run_at(characters.start)..=content.run_at(characters.end - 1)] {
            let inside = run.characters.start.max(characters.start)..run.characters.end.min(characters.end);
            enter(run.span, content, &mut open, &mut paragraph);
            origins.push((paragraph.text().len(), content.starts[inside.start]));
            paragraph.push(content.slice(inside), &styles[run.span]);
        }
        let shaped = typesetter.shape(paragraph, content.spans[0].element, host.resources())?;
        let line = shaped.lines(f64::INFINITY)?.swap_remove(0);
        let firsts = line.clusters().iter().map(|cluster| {
            let (in_paragraph, in_content) = origins[cluster.span];
            content.starts.partition_point(|&start| start < cluster.bytes.start - in_paragraph + in_content)
        });
        Ok(Self { characters, firsts: firsts.collect(), line, slots: 0..0 })
    }
}

/// Makes the directions that are `open` in the paragraph those of a span and its ancestors.
fn enter(span: usize, content: &Content<'_>, open: &mut Vec<usize>, paragraph: &mut Paragraph) {
    let own_bidi = |span: usize| {
        // The `text` element's direction is the paragraph's own, unless it overrides that of the letters.
        bidi(&content.spans[span].style)
            .filter(|it| span > 0 || matches!(it, Bidi::Override | Bidi::IsolateOverride))
    };
    let mut wanted: Vec<usize> = content.lineage(span).filter(|&span| own_bidi(span).is_some()).collect();
    wanted.reverse();
    let shared = open.iter().zip(&wanted).take_while(|(open, wanted)| open == wanted).count();
    open[shared..].iter().for_each(|_| paragraph.pop_bidi());
    for &span in &wanted[shared..] {
        own_bidi(span)
            .into_iter()
            .for_each(|it| paragraph.push_bidi(it, base_direction(&content.spans[span].style)));
    }
    *open = wanted;
}
