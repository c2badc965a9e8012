//! Closes up East Asian punctuation, as CSS's `text-spacing-trim: normal` does.
//!
//! A full-width bracket or stop is half blank. Where two such marks meet, one of the blank halves goes.

use super::piece::Piece;
use crate::Glyph;
use truecurve::Affine;

/// Which half of its square a mark's ink is in. That of a stop or a colon depends on the font's language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ink {
    Left,
    Middle,
    Right,
}

pub(super) fn close_up(piece: &mut Piece, text: &str) {
    let is_mark = |character: char| {
        "、。，．：；・\u{3000}‘’“”〈〉《》「」『』【】〔〕〖〗〘〙〚〛〝〞〟（）［］｛｝｟｠"
            .contains(character)
    };
    let mut previous = None;
    for index in 0..piece.clusters.len() {
        let written = &text[piece.clusters[index].bytes.clone()];
        let ink =
            (!written.is_ascii() && written.starts_with(is_mark)).then(|| ink_of(piece, index)).flatten();
        match (previous, ink) {
            (Some(_), Some(Ink::Right)) => halve(piece, index, Ink::Right),
            (Some(Ink::Left), Some(_)) => halve(piece, index - 1, Ink::Left),
            _ => {}
        }
        previous = ink;
    }
}

/// Nothing unless the mark is a full em wide, in a font that has half-width forms.
fn ink_of(piece: &Piece, index: usize) -> Option<Ink> {
    let cluster = &piece.clusters[index];
    let sized = piece.font.as_ref()?;
    let is_full_width = (cluster.advance - sized.size).abs() < sized.size / 10.;
    if !is_full_width || !sized.font.has_positioning(*b"halt") {
        return None;
    }
    let glyph = piece.glyphs.get(cluster.glyphs.start)?;
    let scale = sized.font.scale(sized.size);
    let place = glyph.transform() * Affine::scale_non_uniform(scale, -scale);
    Some(match sized.font.glyph(glyph.id()).ok()?.bounds.map(|bounds| place.transform_rect_bbox(bounds)) {
        Some(ink) if ink.x1 <= cluster.advance / 2. => Ink::Left,
        Some(ink) if ink.x0 >= cluster.advance / 2. => Ink::Right,
        _ => Ink::Middle,
    })
}

fn halve(piece: &mut Piece, index: usize, kept: Ink) {
    let cluster = &mut piece.clusters[index];
    cluster.advance /= 2.;
    if kept == Ink::Right {
        let back = |glyph: &mut Glyph| *glyph = glyph.moved(Affine::translate((-cluster.advance, 0.)));
        piece.glyphs[cluster.glyphs.clone()].iter_mut().for_each(back);
    }
}
