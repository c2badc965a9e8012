//! From a string to positioned glyphs.

pub(crate) mod cluster;
mod items;
mod layout;

use crate::error::non_negative;
use crate::{Error, Font, Fonts, GlyphRun, Warning};
use harfrust::{Feature, Language, Tag};
use truecurve::{Affine, Paint, Point, Scene, Stroke};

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
    features: Vec<Feature>,
    language: Option<Language>,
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

    /// Sets an OpenType feature: `(*b"liga", 0)` turns ligatures off, and `(*b"tnum", 1)` tabular figures on.
    pub fn feature(mut self, tag: [u8; 4], value: u32) -> Self {
        self.features.push(Feature::new(Tag::new(&tag), value, ..));
        self
    }

    /// Sets the language, as a BCP 47 tag such as `"sr"`, for fonts that have local letterforms.
    pub fn language(self, language: &str) -> Self {
        Self { language: language.parse().ok(), ..self }
    }

    /// Shapes a string and lays it out in lines. Each paragraph takes its direction from its first letter,
    /// and a tab is four spaces.
    pub fn shape(&self, text: &str) -> Result<Text, Error> {
        non_negative("a font size", self.size)?;
        non_negative("a line's width", self.max_width.unwrap_or_default())?;
        non_negative("a line's height", self.line_height.unwrap_or_default())?;
        layout::lay_out(text, self)
    }
}

/// A shaped string, to measure or to draw. The top left corner of its first line is at (0, 0).
#[derive(Debug, Clone)]
pub struct Text {
    run: GlyphRun,
    width: f64,
    height: f64,
    baselines: Vec<f64>,
    warnings: Vec<Warning>,
}

impl Text {
    /// The advance of the longest line. For the box around the ink, see [`GlyphRun::ink_bounds`].
    pub fn width(&self) -> f64 {
        self.width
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
