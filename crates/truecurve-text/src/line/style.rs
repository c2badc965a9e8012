//! How one span of a paragraph is set.

use crate::error::{finite, non_negative};
use crate::fonts::Choice;
use crate::{Error, Font, FontMetrics, FontStack};

/// Where a line may break.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wrap {
    /// Only at a line feed, as with CSS's `nowrap` and `pre`.
    None,
    /// Between words, and between Chinese, Japanese and Korean letters. A long word overflows.
    #[default]
    Words,
    /// Between words only, in every script.
    KeepAll,
    /// As `Words`, and inside a word that is too long for a line of its own.
    BreakWord,
    /// As `BreakWord`, and the narrowest width is that of one letter.
    Anywhere,
    /// Between any two letters.
    BreakAll,
}

/// Which letters become small capitals.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caps {
    /// None.
    #[default]
    Normal,
    /// The small letters.
    Small,
    /// The small letters and the capitals.
    AllSmall,
}

/// How letters stand in a line that is to be turned a quarter clockwise, so that it runs downwards.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Orientation {
    /// They turn with the line. This is also the setting for a horizontal line.
    #[default]
    Sideways,
    /// Those of Chinese, Japanese and Korean end up upright, and the others turn.
    Mixed,
    /// All end up upright.
    Upright,
}

/// How one span of a [`Paragraph`](super::Paragraph) is set. Kerning and the usual ligatures are on.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SpanStyle {
    /// The fonts.
    pub fonts: FontStack,
    /// The length of the em.
    pub size: f64,
    /// Space after each letter. Any but 0 turns ligatures off. Scripts that join their letters get none.
    pub letter_spacing: f64,
    /// More width for each space.
    pub word_spacing: f64,
    /// OpenType features, such as `(*b"tnum", 1)`. The last for a tag wins.
    pub features: Vec<([u8; 4], u32)>,
    /// Positions of a variable font's axes, over those that the query implies.
    pub variations: Vec<([u8; 4], f32)>,
    /// A BCP 47 tag, for local letterforms.
    pub language: Option<String>,
    /// Small capitals.
    pub caps: Caps,
    /// Where lines may break.
    pub wrap: Wrap,
    /// Whether spaces at the end of a line take no room. The default is true; with CSS's `break-spaces` they do.
    pub spaces_hang: bool,
    /// For vertical text.
    pub orientation: Orientation,
    /// The distance between tab stops, in spaces. The default is 8.
    pub tab_size: f64,
    /// Whether the axis `opsz` follows the size. The default is true.
    pub optical_sizing: bool,
    /// Whether letters are thickened if the family has no bold. The default is true.
    pub imitates_bold: bool,
    /// Whether letters are slanted if the family has no italic. The default is true.
    pub imitates_italic: bool,
    /// Whether capitals are shrunk if the font has no small ones. The default is true.
    pub imitates_caps: bool,
}

impl SpanStyle {
    /// Plain text in these fonts. `size` is the length of the em.
    pub fn new(fonts: &FontStack, size: f64) -> Self {
        Self {
            fonts: fonts.clone(),
            size,
            letter_spacing: 0.,
            word_spacing: 0.,
            features: Vec::new(),
            variations: Vec::new(),
            language: None,
            caps: Caps::Normal,
            wrap: Wrap::Words,
            spaces_hang: true,
            orientation: Orientation::Sideways,
            tab_size: 8.,
            optical_sizing: true,
            imitates_bold: true,
            imitates_italic: true,
            imitates_caps: true,
        }
    }

    /// The measures of the first font, at this size.
    pub fn metrics(&self) -> FontMetrics {
        self.varied(&self.fonts.first().font).metrics(self.size)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        non_negative("a font size", self.size)?;
        non_negative("a tab's size", self.tab_size)?;
        finite("a letter spacing", self.letter_spacing)?;
        finite("a word spacing", self.word_spacing)
    }

    /// The font as this style draws it.
    pub(super) fn instance(&self, choice: &Choice) -> Font {
        let font = self.varied(&choice.font);
        if choice.lacks_bold && self.imitates_bold { font.emboldened(self.size) } else { font }
    }

    /// Whether letters of the two styles can be kerned and joined, given the same font.
    pub(super) fn shapes_like(&self, other: &Self) -> bool {
        self.size == other.size
            && self.letter_spacing == other.letter_spacing
            && self.features == other.features
            && self.variations == other.variations
            && self.language == other.language
            && self.caps == other.caps
            && self.optical_sizing == other.optical_sizing
            && self.imitates_bold == other.imitates_bold
            && self.imitates_italic == other.imitates_italic
    }

    fn varied(&self, font: &Font) -> Font {
        let optical_size = self.optical_sizing.then_some((*b"opsz", self.size as f32));
        font.with_more_variations(optical_size.into_iter().chain(self.variations.iter().copied()))
    }
}
