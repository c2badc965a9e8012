//! Takes usvg's glyphs, and shapes anew what it left as missing-glyph boxes.
//!
//! usvg gives up on fallback when two fonts shape a chunk to different numbers of glyphs, which one ligature
//! or emoji sequence is enough for. Those stretches get their true glyphs here, and the rest make room.

use super::typesetter::Shelf;
use crate::Error;
use crate::draw::affine;
use truecurve::Affine;
use truecurve::kurbo::Vec2;
use truecurve_text::{Font, TextStyle};
use usvg::layout::{PositionedGlyph, Span};
use usvg::{FontKey, FontOpticalSizing, TextAnchor, TextChunk, TextFlow, WritingMode};

pub(super) struct Placed {
    pub font: FontKey,
    pub size: f64,
    pub id: u32,
    /// From the origin, at that size.
    pub transform: Affine,
    /// How far along the line usvg put it, or the stretch that it replaces.
    along: f64,
}

/// Something at `after` along the line grew by `by`.
struct Growth {
    after: f64,
    by: f64,
}

struct Mender<'a> {
    shelf: &'a mut Shelf,
    direction: Vec2,
    growths: Vec<Growth>,
}

/// The glyphs of each of the text's laid-out spans.
pub(super) fn glyphs(shelf: &mut Shelf, text: &usvg::Text) -> Result<Vec<Vec<Placed>>, Error> {
    let direction = match text.writing_mode() {
        WritingMode::LeftToRight => Vec2::new(1., 0.),
        WritingMode::TopToBottom => Vec2::new(0., 1.),
    };
    let mut mender = Mender { shelf, direction, growths: Vec::new() };
    let (mut laid_out, mut all) = (text.layouted().iter().peekable(), Vec::new());
    let last_span =
        text.chunks().iter().flat_map(|chunk| chunk.spans().last().map(|span| (chunk, span))).last();
    let all_shown = text.chunks().iter().map(|chunk| chunk.spans().len()).sum::<usize>() == laid_out.len();
    for chunk in text.chunks() {
        let first = all.len();
        for source in chunk.spans() {
            // A span with no glyph of its own, as at the end of a ligature or off a path, is not laid out.
            let characters = chunk.text().get(source.start()..source.end()).unwrap_or_default();
            if let Some(span) = laid_out.next_if(|span| all_shown || could_show(span, characters)) {
                all.push(mender.span(span, chunk, source.font())?);
            }
        }
        mender.make_room(chunk, all[first..].iter_mut().flatten());
    }
    if let Some((chunk, source)) = last_span {
        for span in laid_out {
            all.push(mender.span(span, chunk, source.font())?);
        }
    }
    Ok(all)
}

fn could_show(span: &Span, characters: &str) -> bool {
    let first = span.positioned_glyphs.iter().find_map(|glyph| glyph.text.chars().next());
    first.is_none_or(|first| characters.contains(first))
}

/// A font at the axis positions of a span.
pub(super) fn instance(shelf: &Shelf, key: FontKey, span: &Span) -> Font {
    let is_automatic = span.font_optical_sizing == FontOpticalSizing::Auto;
    let optical_size = is_automatic.then_some((*b"opsz", span.font_size.get()));
    let given = span.variations.iter().map(|variation| (variation.tag, variation.value));
    shelf.face(key).font.with_variations(optical_size.into_iter().chain(given))
}

impl Mender<'_> {
    fn span(&mut self, span: &Span, chunk: &TextChunk, wanted: &usvg::Font) -> Result<Vec<Placed>, Error> {
        let first_choice = self.shelf.select(wanted);
        let mut clusters = Vec::new();
        // A cluster's characters are on its last glyph.
        for glyphs in span.positioned_glyphs.split_inclusive(|glyph| !glyph.text.is_empty()) {
            let last = &glyphs[glyphs.len() - 1];
            let is_missing = glyphs.iter().any(|glyph| glyph.id.0 == 0);
            let mend_with = is_missing.then(|| self.shelf.fallback(&last.text, wanted)).flatten();
            let used = if is_missing { mend_with } else { Some(last.font) };
            if span.visible && used != first_choice {
                self.shelf.note_fallback(&last.text, wanted, used);
            }
            clusters.push((glyphs, mend_with));
        }
        let mut placed = Vec::with_capacity(span.positioned_glyphs.len());
        let is_straight = matches!(chunk.text_flow(), TextFlow::Linear);
        for stretch in clusters.chunk_by(|a, b| a.1 == b.1 && is_straight) {
            let glyphs = stretch.iter().flat_map(|(glyphs, _)| *glyphs);
            let Some(font) = stretch[0].1 else {
                placed.extend(glyphs.map(|glyph| self.place(glyph)));
                continue;
            };
            let mut characters: String = glyphs.clone().map(|glyph| glyph.text.as_str()).collect();
            if !chunk.text().contains(&characters) {
                characters = glyphs.rev().map(|glyph| glyph.text.as_str()).collect();
            }
            self.reshape(&characters, &stretch[0].0[0], font, span, is_straight, &mut placed)?;
        }
        Ok(placed)
    }

    fn place(&self, glyph: &PositionedGlyph) -> Placed {
        let size = f64::from(glyph.font_size());
        let transform =
            affine(glyph.transform()).pre_scale(self.shelf.face(glyph.font).copy.units_per_em / size);
        let along = transform.translation().dot(self.direction);
        Placed { font: glyph.font, size, id: glyph.id.0, transform, along }
    }

    fn reshape(
        &mut self,
        characters: &str,
        first: &PositionedGlyph,
        font: FontKey,
        span: &Span,
        can_grow: bool,
        placed: &mut Vec<Placed>,
    ) -> Result<(), Error> {
        let start = self.place(first);
        let shape = |key| TextStyle::new(&instance(self.shelf, key, span), start.size).shape(characters);
        let (room, text) = (shape(first.font)?.width(), shape(font)?);
        let baseline = Vec2::new(0., text.baselines()[0]);
        let fit = if can_grow || room == 0. { 1. } else { (room / text.width()).min(1.) };
        placed.extend(text.run().glyphs().map(|(_, glyph)| {
            let transform =
                start.transform.pre_scale(fit).pre_translate(glyph.position().to_vec2() - baseline);
            Placed { font, id: glyph.id(), transform, ..start }
        }));
        self.growths.push(Growth {
            after: start.along + room / 2.,
            by: if can_grow { text.width() - room } else { 0. },
        });
        Ok(())
    }

    /// Moves the glyphs of a chunk apart by what has grown, about the chunk's anchor.
    fn make_room<'a>(&mut self, chunk: &TextChunk, glyphs: impl Iterator<Item = &'a mut Placed>) {
        let mut growths = std::mem::take(&mut self.growths);
        if growths.is_empty() {
            return;
        }
        growths.sort_by(|a, b| a.after.total_cmp(&b.after));
        let mut totals = vec![0.];
        for growth in &growths {
            totals.push(totals[totals.len() - 1] + growth.by);
        }
        let anchor = match chunk.anchor() {
            TextAnchor::Start => 0.,
            TextAnchor::Middle => totals[growths.len()] / 2.,
            TextAnchor::End => totals[growths.len()],
        };
        for glyph in glyphs {
            let shift = totals[growths.partition_point(|growth| growth.after < glyph.along)] - anchor;
            glyph.transform = glyph.transform.then_translate(shift * self.direction);
        }
    }
}
