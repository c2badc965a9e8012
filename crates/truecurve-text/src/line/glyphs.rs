//! Turns an item into clusters of glyphs.

use super::items::{Item, Kind, Letters};
use super::paragraph::Paragraph;
use super::piece::{Cluster, Piece, SizedFont};
use super::punctuation;
use super::style::{Caps, SpanStyle};
use crate::font::cluster::as_drawn;
use crate::{Error, Glyph};
use harfrust::{Buffer, Direction, Feature, GlyphPosition, ShaperFont, Tag};
use std::ops::Range;
use truecurve::Affine;
use unicode_script::Script;

/// The shaper works in whole numbers, so it is given units this much finer than the font's.
const SUBUNITS: i32 = 64;
/// The size of an imitated small capital, as in browsers.
const SMALL_CAPITAL: f64 = 0.7;
/// Skia's slant for an imitated italic, with y down.
const SLANT: Affine = Affine::new([1., 0., -0.25, 1., 0., 0.]);
/// Undoes the quarter turn that a vertical line is given.
const UPRIGHT: Affine = Affine::new([0., -1., 1., 0., 0., 0.]);

/// Shapes what `item` has of `line`. Letters join to their neighbours on the line, in other items too.
pub(super) fn shape(paragraph: &Paragraph, item: &Item, line: &Range<usize>) -> Result<Piece, Error> {
    let bytes = item.bytes.start.max(line.start)..item.bytes.end.min(line.end);
    let part = paragraph.part_at(bytes.start);
    let blank = |advance: f64, tab_stops: Option<f64>| Piece {
        font: None,
        clusters: vec![Cluster::new(part.span, bytes.clone(), advance, item.level.is_rtl())],
        glyphs: Vec::new(),
        tab_stops,
    };
    match (&item.kind, part.style()) {
        (Kind::Letters(letters), Some(style)) => {
            let is_right_to_left = item.level.is_rtl() && !letters.is_upright;
            Shaping { paragraph, letters, style, bytes, is_right_to_left }.run(line)
        }
        (Kind::Tab, Some(style)) => Ok(blank(0., Some(style.tab_size * space_width(style)))),
        (Kind::Room(width), _) => Ok(blank(*width, None)),
        (_, None) => Ok(blank(0., None)),
    }
}

fn space_width(style: &SpanStyle) -> f64 {
    let font = &style.fonts.first().font;
    let units = font.reader().glyph_metrics().h_advance(font.glyph_id(' ').unwrap_or(0).into());
    f64::from(units) * font.scale(style.size) + style.letter_spacing + style.word_spacing
}

struct Shaping<'a> {
    paragraph: &'a Paragraph,
    letters: &'a Letters,
    style: &'a SpanStyle,
    bytes: Range<usize>,
    is_right_to_left: bool,
}

impl Shaping<'_> {
    fn run(&self, line: &Range<usize>) -> Result<Piece, Error> {
        let font = self.style.instance(&self.letters.choice);
        let size = self.style.size * if self.letters.is_shrunk { SMALL_CAPITAL } else { 1. };
        let mut buffer = self.buffer(line);
        font.shape(&mut buffer, &self.features(), SUBUNITS)?;
        let mut piece = self.read(&buffer, SizedFont { font, size });
        self.find_ends(&mut piece.clusters);
        punctuation::close_up(&mut piece, &self.paragraph.text);
        for cluster in &mut piece.clusters {
            self.add_spacing(cluster);
        }
        Ok(piece)
    }

    fn buffer(&self, line: &Range<usize>) -> Buffer {
        let text = &self.paragraph.text;
        let mut buffer = Buffer::new();
        buffer.reserve(self.bytes.len());
        for (offset, character) in text[self.bytes.clone()].char_indices() {
            let is_last = self.bytes.start + offset + character.len_utf8() == line.end;
            let is_hyphen = character == '\u{AD}' && is_last && self.is_wrapped(line);
            let character = if is_hyphen { '-' } else { as_drawn(character) };
            if self.letters.is_shrunk {
                character.to_uppercase().for_each(|capital| buffer.push(capital.into(), offset as u32));
            } else {
                buffer.push(character.into(), offset as u32);
            }
        }
        buffer.set_pre_context(&text[line.start..self.bytes.start]);
        buffer.set_post_context(&text[self.bytes.end..line.end]);
        buffer.set_direction(match (self.letters.is_upright, self.is_right_to_left) {
            (true, _) => Direction::TopToBottom,
            (false, true) => Direction::RightToLeft,
            (false, false) => Direction::LeftToRight,
        });
        let tag = self.letters.script.map(|script| Tag::from_u32(script.as_iso15924_tag()));
        buffer.set_script(tag.and_then(harfrust::Script::from_iso15924_tag));
        buffer.set_language(self.style.language.as_ref().and_then(|language| language.parse().ok()));
        buffer
    }

    fn is_wrapped(&self, line: &Range<usize>) -> bool {
        self.paragraph.text[line.end..].starts_with(|next| next != '\n')
    }

    fn features(&self) -> Vec<Feature> {
        let no_ligatures: &[_] = match self.style.letter_spacing != 0. && !self.is_cursive() {
            true => &[(*b"liga", 0), (*b"clig", 0), (*b"calt", 0)],
            false => &[],
        };
        let capitals: &[_] = match self.style.caps {
            Caps::Normal => &[],
            Caps::Small => &[(*b"smcp", 1)],
            Caps::AllSmall => &[(*b"smcp", 1), (*b"c2sc", 1)],
        };
        let settings = no_ligatures.iter().chain(capitals).chain(&self.style.features);
        settings.map(|(tag, value)| Feature::new(Tag::new(tag), *value, ..)).collect()
    }

    fn read(&self, buffer: &Buffer, sized: SizedFont) -> Piece {
        let unit = sized.font.scale(sized.size) / f64::from(SUBUNITS);
        let is_slanted = self.letters.choice.lacks_italic && self.style.imitates_italic;
        let mut clusters: Vec<Cluster> = Vec::with_capacity(buffer.len());
        let mut glyphs = Vec::with_capacity(buffer.len());
        for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
            let start = self.bytes.start + info.cluster as usize;
            if clusters.last().is_none_or(|last| last.bytes.start != start) {
                let span = self.paragraph.part_at(start).span;
                let mut cluster = Cluster::new(span, start..start, 0., self.is_right_to_left);
                cluster.glyphs.start = glyphs.len();
                clusters.push(cluster);
            }
            let last = clusters.len() - 1;
            let cluster = &mut clusters[last];
            let (place, advance) = if self.letters.is_upright {
                (self.upright(&sized, info.glyph_id, position), -position.y_advance)
            } else {
                let offset = (f64::from(position.x_offset) * unit, -f64::from(position.y_offset) * unit);
                (Affine::translate(offset), position.x_advance)
            };
            let place = place.then_translate((cluster.advance, 0.).into());
            glyphs.push(Glyph::transformed(info.glyph_id, if is_slanted { place * SLANT } else { place }));
            cluster.advance += f64::from(advance) * unit;
            cluster.glyphs.end = glyphs.len();
        }
        Piece { font: Some(sized), clusters, glyphs, tab_stops: None }
    }

    /// Places a glyph that was shaped from top to bottom, with its middle halfway up its font's line.
    fn upright(&self, sized: &SizedFont, id: u32, position: &GlyphPosition) -> Affine {
        let unit = sized.font.scale(sized.size);
        let across = f64::from(position.x_offset) * unit / f64::from(SUBUNITS);
        let mut down = -f64::from(position.y_offset) * unit / f64::from(SUBUNITS);
        if sized.font.reader().metrics().vhea_line.is_none() {
            // The shaper centres such a glyph's ink in its advance. Browsers keep a common baseline.
            let (_, origin) = ShaperFont::new(sized.font.reader()).glyph_v_origin(id.into());
            down += sized.font.metrics(sized.size).ascent - f64::from(origin) * unit;
        }
        let line = sized.font.metrics(sized.size);
        Affine::translate((0., (line.descent - line.ascent) / 2.))
            * UPRIGHT
            * Affine::translate((across, down))
    }

    /// A cluster ends where the next in reading order starts.
    fn find_ends(&self, clusters: &mut [Cluster]) {
        let mut end = self.bytes.end;
        let close = |cluster: &mut Cluster| {
            cluster.bytes.end = std::mem::replace(&mut end, cluster.bytes.start);
        };
        if self.is_right_to_left {
            clusters.iter_mut().for_each(close);
        } else {
            clusters.iter_mut().rev().for_each(close);
        }
    }

    fn add_spacing(&self, cluster: &mut Cluster) {
        let text = &self.paragraph.text[cluster.bytes.clone()];
        cluster.is_space = text.starts_with([' ', '\u{A0}']);
        if cluster.advance != 0. && (cluster.is_space || !self.is_cursive()) {
            cluster.letter_spacing = self.style.letter_spacing;
            cluster.advance += cluster.letter_spacing;
        }
        if cluster.is_space {
            let style = self.paragraph.part_at(cluster.bytes.start).style();
            cluster.advance += style.map_or(0., |style| style.word_spacing);
        }
    }

    /// The scripts that CSS Text 3 lists as cursive.
    fn is_cursive(&self) -> bool {
        use Script::{Arabic, Hanifi_Rohingya, Mandaic, Mongolian, Nko, Phags_Pa, Syriac};
        matches!(
            self.letters.script,
            Some(Arabic | Hanifi_Rohingya | Mandaic | Mongolian | Nko | Phags_Pa | Syriac)
        )
    }
}
