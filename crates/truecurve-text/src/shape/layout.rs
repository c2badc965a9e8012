//! Breaks paragraphs into lines, shapes each line, and stacks them.

use super::items::{Item, Itemiser};
use super::{Align, Text, TextStyle};
use crate::{Error, Font, Glyph, GlyphRun};
use harfrust::{Buffer, Direction, ShapeOptions, ShapePlan, ShapePlanKey, ShaperFont, Tag};
use std::ops::Range;
use truecurve::kurbo::Vec2;
use unicode_bidi::{BidiInfo, ParagraphBidiInfo};
use unicode_segmentation::UnicodeSegmentation;

/// The shaper works in whole numbers, so it is given units this much finer than the font's.
const SUBUNITS: i32 = 64;

const LINE_ENDS: [char; 7] = ['\n', '\r', '\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'];

struct Shaped {
    font: usize,
    id: u32,
    /// Where its cluster starts in the paragraph.
    byte: usize,
    offset: Vec2,
    advance: f64,
}

struct Line {
    /// From left to right.
    glyphs: Vec<Shaped>,
    width: f64,
    right_to_left: bool,
}

struct Layout<'a> {
    style: &'a TextStyle<'a>,
    itemiser: Itemiser<'a>,
    buffer: Buffer,
    /// Each with the index of its font.
    plans: Vec<(usize, ShapePlan)>,
    lines: Vec<Line>,
}

pub(super) fn lay_out(text: &str, style: &TextStyle<'_>) -> Result<Text, Error> {
    let text = text.replace("\r\n", "\n").replace('\t', "    ");
    let itemiser = Itemiser::new(style);
    let mut layout = Layout { style, itemiser, buffer: Buffer::new(), plans: Vec::new(), lines: Vec::new() };
    for paragraph in text.split(LINE_ENDS) {
        layout.add_paragraph(paragraph)?;
    }
    Ok(layout.stack())
}

impl<'a> Layout<'a> {
    fn add_paragraph(&mut self, paragraph: &'a str) -> Result<(), Error> {
        let bidi = ParagraphBidiInfo::new(paragraph, None);
        let items = self.itemiser.items(paragraph, &bidi.levels);
        let right_to_left = bidi.paragraph_level.is_rtl();
        let whole = self.shape_line(paragraph, 0..paragraph.len(), &items, right_to_left)?;
        let Some(max_width) = self.style.max_width.filter(|&max| whole.width > max) else {
            self.lines.push(whole);
            return Ok(());
        };
        // Each line is shaped anew, so that nothing is kerned or joined across a break.
        for bytes in wrap(paragraph, &whole.glyphs, max_width) {
            let line = self.shape_line(paragraph, bytes, &items, right_to_left)?;
            self.lines.push(line);
        }
        Ok(())
    }

    fn shape_line(
        &mut self,
        paragraph: &str,
        bytes: Range<usize>,
        items: &[Item],
        right_to_left: bool,
    ) -> Result<Line, Error> {
        let items = &items[items.partition_point(|item| item.bytes.end <= bytes.start)..];
        let items = &items[..items.partition_point(|item| item.bytes.start < bytes.end)];
        let levels: Vec<_> = items.iter().map(|item| item.level).collect();
        let mut glyphs = Vec::new();
        for index in BidiInfo::reorder_visual(&levels) {
            let mut item = items[index].clone();
            item.bytes = item.bytes.start.max(bytes.start)..item.bytes.end.min(bytes.end);
            self.buffer.reset();
            self.buffer.push_str(&paragraph[item.bytes.clone()]);
            self.buffer.set_pre_context(&paragraph[bytes.start..item.bytes.start]);
            self.buffer.set_post_context(&paragraph[item.bytes.end..bytes.end]);
            self.shape_buffer(&item, &mut glyphs)?;
        }
        Ok(Line { width: glyphs.iter().fold(0., |x, glyph| x + glyph.advance), glyphs, right_to_left })
    }

    fn shape_buffer(&mut self, item: &Item, glyphs: &mut Vec<Shaped>) -> Result<(), Error> {
        let (font, buffer, features) =
            (&self.itemiser.fonts[item.font], &mut self.buffer, &self.style.features);
        let direction = if item.level.is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight };
        let tag = item.script.map(|script| Tag::from_u32(script.as_iso15924_tag()));
        let (script, language) =
            (tag.and_then(harfrust::Script::from_iso15924_tag), self.style.language.as_ref());
        buffer.set_direction(direction);
        buffer.set_script(script);
        buffer.set_language(language.cloned());
        let key = ShapePlanKey::new(font.reader(), script, direction).language(language).features(features);
        let known = self.plans.iter().position(|(font, plan)| *font == item.font && key.matches(plan));
        let plan = known.unwrap_or_else(|| {
            self.plans
                .push((item.font, ShapePlan::new(font.reader(), direction, script, language, features)));
            self.plans.len() - 1
        });
        let em = i32::from(font.reader().units_per_em()) * SUBUNITS;
        let options = ShapeOptions::new().features(features).plan(Some(&self.plans[plan].1));
        harfrust::shape(&ShaperFont::new(font.reader()).with_scale(em), buffer, options)
            .map_err(|error| Error::bad_font(font.family(), format!("shaping failed: {error}")))?;
        let length = |units: i32| f64::from(units) * self.style.size / f64::from(em);
        glyphs.extend(buffer.glyph_infos().iter().zip(buffer.glyph_positions()).map(|(glyph, at)| Shaped {
            font: item.font,
            id: glyph.glyph_id,
            byte: item.bytes.start + glyph.cluster as usize,
            offset: Vec2::new(length(at.x_offset), -length(at.y_offset)),
            advance: length(at.x_advance),
        }));
        Ok(())
    }

    fn stack(self) -> Text {
        let (style, fonts) = (self.style, &self.itemiser.fonts);
        let widest = self.lines.iter().map(|line| line.width).fold(0., f64::max);
        let extents: Vec<_> = fonts.iter().map(|font| extent(font, style)).collect();
        let (mut run, mut baselines, mut height) = (GlyphRun::default(), Vec::new(), 0.);
        for line in &self.lines {
            // A fallback font makes a line taller, unless the height was given.
            let used = line.glyphs.iter().filter(|_| style.line_height.is_none()).map(|g| extents[g.font]);
            let (above, below) = used.fold(extents[0], |a, b| (a.0.max(b.0), a.1.max(b.1)));
            let baseline = height + above;
            let spare = style.max_width.unwrap_or(widest) - line.width;
            let mut x = match (style.align, line.right_to_left) {
                (Align::Left, _) | (Align::Start, false) => 0.,
                (Align::Center, _) => spare / 2.,
                (Align::Right, _) | (Align::Start, true) => spare,
            };
            for glyph in &line.glyphs {
                let placed = Glyph::new(glyph.id, (x + glyph.offset.x, baseline + glyph.offset.y));
                run.add(&fonts[glyph.font], style.size, [placed]);
                x += glyph.advance;
            }
            baselines.push(baseline);
            height = baseline + below;
        }
        Text { run, width: widest, height, baselines, warnings: self.itemiser.warnings }
    }
}

/// How far a line reaches above and below its baseline, with the leading shared equally.
fn extent(font: &Font, style: &TextStyle<'_>) -> (f64, f64) {
    let line = font.reader().metrics().h_line().unwrap_or_default();
    let [ascent, descent, gap] =
        [line.ascender, line.descender, line.line_gap].map(|units| units.to_f64() * font.scale(style.size));
    let leading = style.line_height.map_or(gap, |height| height * style.size - (ascent - descent));
    (ascent + leading / 2., leading / 2. - descent)
}

/// Fills lines greedily, breaking where Unicode allows, or between clusters in a word too long for a line.
/// Spaces at a break belong to neither line.
fn wrap(paragraph: &str, glyphs: &[Shaped], max_width: f64) -> Vec<Range<usize>> {
    let mut x = vec![0.; paragraph.len() + 1];
    for glyph in glyphs {
        x[glyph.byte + 1] += glyph.advance;
    }
    for byte in 0..paragraph.len() {
        x[byte + 1] += x[byte];
    }
    let trimmed = |bytes: Range<usize>| bytes.start..bytes.start + paragraph[bytes].trim_end().len();
    let overflows = |bytes: Range<usize>| x[bytes.end] - x[bytes.start] > max_width;
    let (mut lines, mut start, mut word) = (Vec::new(), 0, 0);
    for (end, _) in unicode_linebreak::linebreaks(paragraph) {
        let letters = trimmed(word..end);
        if word > start && overflows(start..letters.end) {
            lines.push(trimmed(start..word));
            start = word;
        }
        if overflows(letters.clone()) {
            for (offset, cluster) in paragraph[letters].grapheme_indices(true) {
                let at = word + offset;
                if at > start && overflows(start..at + cluster.len()) {
                    lines.push(start..at);
                    start = at;
                }
            }
        }
        word = end;
    }
    lines.push(trimmed(start..paragraph.len()));
    lines
}
