//! A style with its fonts chosen, and the lines that are set in it.

use super::registry;
use super::style::{Direction, Kerning, TextStyle, VariantCaps};
use crate::Error;
use crate::memo::Memo;
use std::cell::RefCell;
use std::rc::Rc;
use truecurve::Rect;
use truecurve_svg::values;
use truecurve_text::line::{self, Caps, Paragraph, SpanStyle, Wrap};
use truecurve_text::{FontQuery, FontStack, GlyphRun};

const MOST_TYPEFACES: usize = 128;
/// The bytes of text whose lines a typeface keeps. A glyph takes some sixty times as much.
const MOST_TEXT: usize = 1 << 13;
/// A line costs as much as this many more letters.
const LINE_WEIGHT: usize = 4;

pub(crate) struct Typeface {
    /// That of the registry when the fonts were chosen.
    pub edition: u64,
    pub heights: Heights,
    span: SpanStyle,
    direction: line::Direction,
    lines: RefCell<Memo<String, Rc<Line>>>,
}

/// Of the first font, upwards from the alphabetic baseline.
pub(crate) struct Heights {
    pub ascent: f64,
    pub descent: f64,
    pub em_top: f64,
    pub em_bottom: f64,
    pub hanging: f64,
    pub ideographic: f64,
}

/// Shaped text, from the left end of its alphabetic baseline.
pub(crate) struct Line {
    pub glyphs: GlyphRun,
    pub glyph_count: usize,
    pub has_color: bool,
    pub width: f64,
    pub ink: Option<Rect>,
}

impl Typeface {
    pub fn of(style: &TextStyle) -> Result<Rc<Self>, Error> {
        thread_local! {
            static KNOWN: RefCell<Memo<TextStyle, Rc<Typeface>>> = RefCell::new(Memo::new(MOST_TYPEFACES));
        }
        KNOWN.with_borrow_mut(|known| match known.get(style) {
            Some(typeface) if typeface.edition == registry::edition() => Ok(typeface),
            _ => Ok(known.keep(style.clone(), Rc::new(Self::new(style)?), 1)),
        })
    }

    fn new(style: &TextStyle) -> Result<Self, Error> {
        let edition = registry::edition();
        let span = span_style(style)?;
        let direction = match style.direction {
            Direction::RightToLeft => line::Direction::RightToLeft,
            Direction::Inherit | Direction::LeftToRight => line::Direction::LeftToRight,
        };
        Ok(Self {
            edition,
            heights: heights(&span),
            span,
            direction,
            lines: RefCell::new(Memo::new(MOST_TEXT)),
        })
    }

    pub fn line(&self, text: &str) -> Result<Rc<Line>, Error> {
        let mut lines = self.lines.borrow_mut();
        if let Some(line) = lines.get(text) {
            return Ok(line);
        }
        let mut paragraph = Paragraph::new(self.direction);
        paragraph.push(&text.replace(['\t', '\n', '\u{b}', '\u{c}', '\r'], " "), &self.span);
        let shaped = paragraph.shape()?.lines(f64::INFINITY)?.swap_remove(0);
        let glyphs = shaped.run();
        let has_color = glyphs.glyphs().any(|(font, glyph)| font.is_color_glyph(glyph.id()));
        let glyph_count = glyphs.glyphs().count();
        let line =
            Line { glyph_count, has_color, width: shaped.advance(), ink: glyphs.ink_bounds()?, glyphs };
        Ok(lines.keep(text.into(), Rc::new(line), text.len() + LINE_WEIGHT))
    }
}

/// Choosing fonts takes longer than shaping a label, and does not depend on the size.
fn choose_fonts(style: &TextStyle) -> Result<FontStack, Error> {
    thread_local! {
        /// By the edition and the query, written out, since a query holds floats and cannot be hashed.
        static KNOWN: RefCell<Memo<String, FontStack>> = RefCell::new(Memo::new(MOST_TYPEFACES));
    }
    let font = &style.font.parts;
    let query = FontQuery::new(&font.families)
        .weight(font.weight)
        .slant(font.slant)
        .width(style.stretch.percentage());
    let query = style.language.as_deref().into_iter().fold(query, FontQuery::language);
    let key = format!("{} {query:?}", registry::edition());
    KNOWN.with_borrow_mut(|known| match known.get(&key) {
        Some(stack) => Ok(stack),
        None => Ok(known.keep(key, registry::fonts().stack(&query)?, 1)),
    })
}

fn span_style(style: &TextStyle) -> Result<SpanStyle, Error> {
    let font = &style.font.parts;
    let mut span = SpanStyle::new(&choose_fonts(style)?, font.size);
    let pixels = |length: &Option<Rc<str>>| {
        length.as_ref().and_then(|length| values::length(length, font.size)).unwrap_or(0.)
    };
    span.letter_spacing = pixels(&style.letter_spacing);
    span.word_spacing = pixels(&style.word_spacing);
    span.language = style.language.as_deref().map(String::from);
    span.wrap = Wrap::None;
    if style.kerning == Kerning::None {
        span.features.push((*b"kern", 0));
    }
    match style.caps {
        VariantCaps::Normal => {}
        VariantCaps::Small | VariantCaps::Petite => span.caps = Caps::Small,
        VariantCaps::AllSmall | VariantCaps::AllPetite => span.caps = Caps::AllSmall,
        VariantCaps::Unicase => span.features.push((*b"unic", 1)),
        VariantCaps::Titling => span.features.push((*b"titl", 1)),
    }
    Ok(span)
}

/// Browsers round a font's ascent and descent to whole pixels, and estimate from those what the font leaves out.
fn heights(span: &SpanStyle) -> Heights {
    /// Smaller text is meant to be scaled up, and rounding would ruin it.
    const LEAST_ROUNDED_ASCENT: f64 = 3.;
    let font = span.fonts.font();
    let metrics = span.metrics();
    let round = |length: f64| if metrics.ascent < LEAST_ROUNDED_ASCENT { length } else { length.round() };
    let ascent = round(metrics.ascent);
    let descent = round(metrics.descent);
    let share = font.em_share_above_baseline().unwrap_or(metrics.ascent / (metrics.ascent + metrics.descent));
    let em_top = if share.is_finite() { share * span.size } else { span.size };
    Heights {
        ascent,
        descent: -descent,
        em_top,
        em_bottom: em_top - span.size,
        hanging: font.baseline(*b"hang", span.size).unwrap_or(0.8 * ascent),
        ideographic: font.baseline(*b"ideo", span.size).unwrap_or(-descent),
    }
}
