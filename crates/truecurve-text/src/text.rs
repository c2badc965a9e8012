//! A string in one style, set in lines that are stacked and aligned.

use crate::error::non_negative;
use crate::line::{Direction, Line, Paragraph, SpanStyle, Wrap};
use crate::{Error, Font, FontMetrics, FontStack, Fonts, GlyphRun, Warning};
use truecurve::{Affine, Paint, Point, Scene, Stroke};

const LINE_ENDS: [char; 6] = ['\r', '\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'];

/// Where lines go between the sides of a [`Text`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Align {
    /// To the left, or to the right in a paragraph that reads from right to left.
    #[default]
    Start,
    /// To the left.
    Left,
    /// In the middle.
    Center,
    /// To the right.
    Right,
}

/// How a string is shaped. Kerning and the usual ligatures are on.
///
/// ```
/// use truecurve_text::{Font, TextStyle};
///
/// let font = Font::new(dejavu::sans::regular())?;
/// let text = TextStyle::new(&font, 16.).max_width(100.).line_height(1.5).shape("A line that must wrap")?;
/// assert!(text.width() <= 100.);
/// assert_eq!(text.height(), 48.);
/// # Ok::<(), truecurve_text::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct TextStyle<'a> {
    font: &'a Font,
    size: f64,
    fallback: Option<&'a Fonts>,
    max_width: Option<f64>,
    line_height: Option<f64>,
    align: Align,
    letter_spacing: f64,
    word_spacing: f64,
    features: Vec<([u8; 4], u32)>,
    language: Option<String>,
}

impl<'a> TextStyle<'a> {
    /// Text in one font. `size` is the length of the em.
    pub fn new(font: &'a Font, size: f64) -> Self {
        Self {
            font,
            size,
            fallback: None,
            max_width: None,
            line_height: None,
            align: Align::Start,
            letter_spacing: 0.,
            word_spacing: 0.,
            features: Vec::new(),
            language: None,
        }
    }

    /// Takes what the font lacks from a collection. See [`Fonts::fallback`].
    pub fn fallback(self, fonts: &'a Fonts) -> Self {
        Self { fallback: Some(fonts), ..self }
    }

    /// Wraps lines to this width, and aligns them in it.
    pub fn max_width(self, max_width: f64) -> Self {
        Self { max_width: Some(max_width), ..self }
    }

    /// Sets the distance between baselines, as a multiple of the size. The default is the font's own.
    pub fn line_height(self, line_height: f64) -> Self {
        Self { line_height: Some(line_height), ..self }
    }

    /// Sets where lines go between the sides.
    pub fn align(self, align: Align) -> Self {
        Self { align, ..self }
    }

    /// Adds space after each letter. Any but 0 turns ligatures off.
    pub fn letter_spacing(self, letter_spacing: f64) -> Self {
        Self { letter_spacing, ..self }
    }

    /// Widens each space.
    pub fn word_spacing(self, word_spacing: f64) -> Self {
        Self { word_spacing, ..self }
    }

    /// Sets an OpenType feature: `(*b"liga", 0)` turns ligatures off, and `(*b"tnum", 1)` tabular figures on.
    pub fn feature(mut self, tag: [u8; 4], value: u32) -> Self {
        self.features.push((tag, value));
        self
    }

    /// Sets the language, as a BCP 47 tag such as `"sr"`, for fonts that have local letterforms.
    pub fn language(self, language: &str) -> Self {
        Self { language: Some(language.into()), ..self }
    }

    /// Shapes a string and lays it out in lines. Each paragraph takes its direction from its first letter,
    /// and a tab is four spaces.
    pub fn shape(&self, text: &str) -> Result<Text, Error> {
        non_negative("a font size", self.size)?;
        non_negative("a line's width", self.max_width.unwrap_or_default())?;
        non_negative("a line's height", self.line_height.unwrap_or_default())?;
        let mut paragraph = Paragraph::new(Direction::Auto);
        paragraph.breaks_as_browsers = false;
        let text = text.replace("\r\n", "\n").replace(LINE_ENDS, "\n").replace('\t', "    ");
        paragraph.push(&text, &self.span_style());
        let shaped = paragraph.shape()?;
        let lines = shaped.lines(self.max_width.unwrap_or(f64::INFINITY))?;
        Ok(self.stack(&lines, shaped.warnings()))
    }

    /// The font is used as it was given: no axis is moved, and nothing is imitated.
    fn span_style(&self) -> SpanStyle {
        SpanStyle {
            letter_spacing: self.letter_spacing,
            word_spacing: self.word_spacing,
            features: self.features.clone(),
            language: self.language.clone(),
            wrap: Wrap::BreakWord,
            optical_sizing: false,
            imitates_bold: false,
            imitates_italic: false,
            ..SpanStyle::new(&FontStack::new(self.font, self.fallback), self.size)
        }
    }

    fn stack(&self, lines: &[Line], warnings: &[Warning]) -> Text {
        let own = self.font.metrics(self.size);
        let mut text = Text {
            run: GlyphRun::default(),
            width: lines.iter().map(|line| self.length(line)).fold(0., f64::max),
            advance: lines.iter().map(Line::advance).fold(0., f64::max),
            height: 0.,
            ascent: lines.iter().map(Line::ascent).fold(own.ascent, f64::max),
            descent: lines.iter().map(Line::descent).fold(own.descent, f64::max),
            baselines: Vec::new(),
            warnings: warnings.to_vec(),
        };
        for line in lines {
            // A fallback font makes a line taller, unless the height was given.
            let used = || line.all_metrics().filter(|_| self.line_height.is_none()).chain([own]);
            let above = used().map(|font| font.ascent + self.half_leading(font)).fold(f64::MIN, f64::max);
            let below = used().map(|font| font.descent + self.half_leading(font)).fold(f64::MIN, f64::max);
            let baseline = text.height + above;
            let left = self.left(line, self.max_width.unwrap_or(text.width));
            for cluster in line.clusters() {
                line.add_glyphs(cluster, Affine::translate((left + cluster.x, baseline)), &mut text.run);
            }
            text.baselines.push(baseline);
            text.height = baseline + below;
        }
        text
    }

    /// Spaces at the end count, unless they would overflow.
    fn length(&self, line: &Line) -> f64 {
        if self.max_width.is_some_and(|max| line.advance() > max) { line.width() } else { line.advance() }
    }

    fn left(&self, line: &Line, width: f64) -> f64 {
        let spare = width - self.length(line);
        let left = match (self.align, line.is_right_to_left()) {
            (Align::Left, _) | (Align::Start, false) => 0.,
            (Align::Center, _) => spare / 2.,
            (Align::Right, _) | (Align::Start, true) => spare,
        };
        if line.is_right_to_left() { left - (line.advance() - self.length(line)) } else { left }
    }

    fn half_leading(&self, font: FontMetrics) -> f64 {
        self.line_height.map_or(font.line_gap, |height| height * self.size - (font.ascent + font.descent))
            / 2.
    }
}

/// A shaped string, to measure or to draw. The top left corner of its first line is at (0, 0).
#[derive(Debug, Clone)]
pub struct Text {
    run: GlyphRun,
    width: f64,
    advance: f64,
    height: f64,
    ascent: f64,
    descent: f64,
    baselines: Vec<f64>,
    warnings: Vec<Warning>,
}

impl Text {
    /// The advance of the longest line. For the box around the ink, see [`GlyphRun::ink_bounds`].
    pub fn width(&self) -> f64 {
        self.width
    }

    /// As [`width`](Self::width), but spaces at the end of the text count even where they overflow.
    pub fn advance(&self) -> f64 {
        self.advance
    }

    /// How far its fonts reach above a baseline.
    pub fn ascent(&self) -> f64 {
        self.ascent
    }

    /// How far its fonts reach below a baseline.
    pub fn descent(&self) -> f64 {
        self.descent
    }

    /// The height of all the lines.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// The y of each line's baseline.
    pub fn baselines(&self) -> &[f64] {
        &self.baselines
    }

    /// What the font lacked, and what was used instead.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The positioned glyphs.
    pub fn run(&self) -> &GlyphRun {
        &self.run
    }

    /// Fills the text with its top left corner at `corner`. See [`GlyphRun::fill`].
    pub fn fill<'a>(
        &self,
        scene: &mut Scene,
        corner: impl Into<Point>,
        paint: impl Into<Paint<'a>>,
    ) -> Result<(), Error> {
        self.run.fill_at(scene, corner.into().to_vec2(), paint.into())
    }

    /// Strokes the text with its top left corner at `corner`. See [`GlyphRun::stroke`].
    pub fn stroke<'a>(
        &self,
        scene: &mut Scene,
        corner: impl Into<Point>,
        stroke: &Stroke,
        paint: impl Into<Paint<'a>>,
    ) -> Result<(), Error> {
        scene.stroke(&(Affine::translate(corner.into().to_vec2()) * self.run.to_path()?), stroke, paint);
        Ok(())
    }
}
