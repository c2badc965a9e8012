//! A paragraph that has been shaped, and its lines at a width.

use super::glyphs;
use super::items::{self, Item, Kind};
use super::paragraph::{Content, Direction, Paragraph};
use super::piece::Piece;
use super::placed::{Extent, Line};
use super::wrap::{Ruler, trailing_spaces};
use crate::error::finite;
use crate::{Error, Warning};
use std::ops::Range;
use std::sync::Arc;
use unicode_bidi::{BidiInfo, Level, ParagraphBidiInfo};

/// A paragraph whose fonts and glyphs have been chosen. It can be broken into lines any number of times.
#[derive(Debug, Clone)]
pub struct Shaped {
    paragraph: Paragraph,
    sections: Vec<Section>,
    items: Vec<Item>,
    /// One for each item.
    pieces: Vec<Arc<Piece>>,
    warnings: Vec<Warning>,
}

/// The text between two line feeds.
#[derive(Debug, Clone)]
struct Section {
    bytes: Range<usize>,
    level: Level,
}

impl Paragraph {
    /// Chooses a font for each letter, and shapes the text.
    pub fn shape(self) -> Result<Shaped, Error> {
        for part in &self.parts {
            match &part.content {
                Content::Text(style) => style.check()?,
                Content::Box { width, .. } | Content::Gap { width, .. } => finite("a box's width", *width)?,
                Content::Control(_) => {}
            }
        }
        let mut levels = Vec::with_capacity(self.text.len() + 1);
        let mut sections = Vec::new();
        for text in self.text.split('\n') {
            let start = levels.len();
            let level = add_levels(text, self.direction, &mut levels);
            sections.push(Section { bytes: start..levels.len(), level });
            levels.push(level);
        }
        let mut warnings = Vec::new();
        let items = items::cut(&self, &levels, &mut warnings);
        let mut shaped = Shaped { paragraph: self, sections, items, pieces: Vec::new(), warnings };
        for section in &shaped.sections {
            for item in &shaped.items[shaped.items_in(&section.bytes)] {
                shaped.pieces.push(Arc::new(glyphs::shape(&shaped.paragraph, item, &section.bytes)?));
            }
        }
        Ok(shaped)
    }
}

/// Adds the bidirectional level of each byte, and returns the base level.
fn add_levels(text: &str, direction: Direction, levels: &mut Vec<Level>) -> Level {
    let base = match direction {
        Direction::Auto => None,
        Direction::LeftToRight => Some(Level::ltr()),
        Direction::RightToLeft => Some(Level::rtl()),
    };
    if text.is_ascii() && direction != Direction::RightToLeft {
        levels.resize(levels.len() + text.len(), Level::ltr());
        return Level::ltr();
    }
    // Only a line feed starts a paragraph here. The two separators are equally long.
    let text = text.replace('\u{2029}', "\u{2028}");
    let bidi = ParagraphBidiInfo::new(&text, base);
    levels.extend(bidi.reordered_levels(0..text.len()));
    bidi.paragraph_level
}

impl Shaped {
    /// What the fonts lacked, and what was used instead.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The least width at which no line overflows, other than by [`Wrap::BreakWord`](super::Wrap).
    pub fn min_content_width(&self) -> f64 {
        self.sections.iter().map(|section| self.ruler(section).narrowest()).fold(0., f64::max)
    }

    /// The least width at which no line is wrapped.
    pub fn max_content_width(&self) -> f64 {
        let width = |section: &Section| self.ruler(section).width(section.bytes.clone());
        self.sections.iter().map(width).fold(0., f64::max)
    }

    /// Breaks the text into lines, of which there is at least one. `max_width` may be infinite.
    pub fn lines(&self, max_width: f64) -> Result<Vec<Line>, Error> {
        if max_width.is_nan() {
            return Err(Error::BadNumber { what: "a line's width", value: max_width });
        }
        let mut lines = Vec::new();
        for section in &self.sections {
            if max_width == f64::INFINITY {
                lines.push(self.line(section, section.bytes.clone())?);
                continue;
            }
            for bytes in self.ruler(section).wrap(max_width) {
                lines.push(self.line(section, bytes)?);
            }
        }
        Ok(lines)
    }

    fn ruler(&self, section: &Section) -> Ruler<'_> {
        Ruler::new(&self.paragraph, section.bytes.clone(), &self.pieces[self.items_in(&section.bytes)])
    }

    fn items_in(&self, bytes: &Range<usize>) -> Range<usize> {
        let first = self.items.partition_point(|item| item.bytes.end <= bytes.start);
        first..self.items.partition_point(|item| item.bytes.start < bytes.end).max(first)
    }

    fn line(&self, section: &Section, bytes: Range<usize>) -> Result<Line, Error> {
        let ends_paragraph = bytes.end == section.bytes.end;
        let trimmed_end = trailing_spaces(&self.paragraph, &bytes).start;
        let letters = bytes.start..if ends_paragraph { bytes.end } else { trimmed_end };
        let is_kept = |&index: &usize| {
            let item = &self.items[index];
            matches!(item.kind, Kind::Room(_)) || item.bytes.start.max(letters.start) < letters.end
        };
        let kept: Vec<usize> = self.items_in(&bytes).filter(is_kept).collect();
        let levels: Vec<Level> = kept.iter().map(|&index| self.items[index].level).collect();
        let piece = |place: usize| self.piece(kept[place], &letters);
        let pieces = BidiInfo::reorder_visual(&levels).into_iter().map(piece).collect::<Result<_, _>>()?;
        let is_right_to_left = section.level.is_rtl();
        Ok(Line::new(pieces, Extent { bytes, trimmed_end, is_right_to_left, ends_paragraph }))
    }

    /// An item that a break cuts is shaped anew, so that nothing is kerned or joined across the break.
    fn piece(&self, index: usize, line: &Range<usize>) -> Result<Arc<Piece>, Error> {
        let item = &self.items[index];
        let is_whole = line.start <= item.bytes.start
            && item.bytes.end <= line.end
            && !self.paragraph.text[item.bytes.clone()].ends_with('\u{AD}');
        match item.kind {
            Kind::Letters(_) if !is_whole => glyphs::shape(&self.paragraph, item, line).map(Arc::new),
            _ => Ok(self.pieces[index].clone()),
        }
    }
}
