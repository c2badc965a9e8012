//! What a font is asked for by, and CSS's rule for the nearest face of a family.

use crate::Font;
use skrifa::font::attribute;
use std::ops::RangeInclusive;

/// OpenType's width classes, as percentages.
pub(super) const WIDTHS: [(f32, &str); 9] = [
    (50., "UltraCondensed"),
    (62.5, "ExtraCondensed"),
    (75., "Condensed"),
    (87.5, "SemiCondensed"),
    (100., "Normal"),
    (112.5, "SemiExpanded"),
    (125., "Expanded"),
    (150., "ExtraExpanded"),
    (200., "UltraExpanded"),
];

/// Whether letters lean.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Slant {
    /// They stand upright.
    #[default]
    Upright,
    /// They lean, with shapes of their own.
    Italic,
    /// They are the upright shapes, leaning.
    Oblique,
}

/// Families in order of preference, and a style, as in CSS.
///
/// ```
/// use truecurve_text::{FontQuery, Slant};
///
/// let heading = FontQuery::new(["Inter", "sans-serif"]).weight(700.).slant(Slant::Italic);
/// ```
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct FontQuery {
    pub(super) families: Vec<String>,
    pub(super) style: Style,
    pub(super) language: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Style {
    pub weight: f32,
    pub width: f32,
    pub slant: Slant,
}

/// What a face is declared to be, as by the descriptors of CSS's `@font-face`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Descriptors {
    /// Its families and its style.
    pub names: FontQuery,
    /// The weights that it stands for, in place of the one in `names`. A variable font stays within them.
    pub weights: Option<RangeInclusive<f32>>,
    /// The same for widths.
    pub widths: Option<RangeInclusive<f32>>,
    /// The code points that it may draw. With none, it draws all that it has.
    pub characters: Vec<RangeInclusive<u32>>,
}

impl FontQuery {
    /// Asks for the regular face of the first family found. Case does not matter, and the CSS name of a
    /// [`Generic`](crate::Generic) family stands for that family.
    pub fn new(families: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let families = families.into_iter().map(Into::into).collect();
        Self { families, style: Style::default(), language: None }
    }

    /// Sets the weight: 400 is regular and 700 is bold.
    pub fn weight(self, weight: f32) -> Self {
        Self { style: Style { weight, ..self.style }, ..self }
    }

    /// Sets the width, as a percentage of the normal one.
    pub fn width(self, width: f32) -> Self {
        Self { style: Style { width, ..self.style }, ..self }
    }

    /// Sets whether letters lean.
    pub fn slant(self, slant: Slant) -> Self {
        Self { style: Style { slant, ..self.style }, ..self }
    }

    /// Sets the language, as a BCP 47 tag. Chinese, Japanese and Korean each have fonts of their own.
    pub fn language(self, language: &str) -> Self {
        Self { language: Some(language.into()), ..self }
    }

    /// Asks for the family and the style of a font.
    pub fn like(font: &Font) -> Self {
        Self { style: Style::of(font), ..Self::new([font.family()]) }
    }

    /// Asks for the same style in another family.
    #[doc(hidden)]
    pub fn in_family(self, family: &str) -> Self {
        Self { families: vec![family.into()], ..self }
    }
}

impl Descriptors {
    /// A face of one style, for all characters.
    pub fn new(names: FontQuery) -> Self {
        Self { names, weights: None, widths: None, characters: Vec::new() }
    }

    pub(super) fn covers(&self, character: char) -> bool {
        self.characters.is_empty() || self.characters.iter().any(|range| range.contains(&character.into()))
    }

    /// Of the styles that the face is declared to have, the nearest to `wanted`.
    pub(super) fn nearest(&self, wanted: Style) -> Style {
        let own = self.names.style;
        Style {
            weight: clamp(wanted.weight, &self.weights).unwrap_or(own.weight),
            width: clamp(wanted.width, &self.widths).unwrap_or(own.width),
            slant: own.slant,
        }
    }

    /// `wanted`, brought within the ranges that are given.
    pub(super) fn limit(&self, wanted: Style) -> Style {
        Style {
            weight: clamp(wanted.weight, &self.weights).unwrap_or(wanted.weight),
            width: clamp(wanted.width, &self.widths).unwrap_or(wanted.width),
            slant: wanted.slant,
        }
    }
}

fn clamp(value: f32, range: &Option<RangeInclusive<f32>>) -> Option<f32> {
    range.as_ref().map(|range| value.max(*range.start()).min(*range.end()))
}

impl Default for Style {
    fn default() -> Self {
        Self { weight: 400., width: 100., slant: Slant::Upright }
    }
}

impl Style {
    pub fn of(font: &Font) -> Self {
        let attributes = font.reader().default_attributes();
        let slant = match attributes.style {
            attribute::Style::Normal => Slant::Upright,
            attribute::Style::Italic => Slant::Italic,
            attribute::Style::Oblique(_) => Slant::Oblique,
        };
        let weight = font.position(*b"wght").unwrap_or(attributes.weight.value());
        Self { weight, width: attributes.width.percentage(), slant }
    }

    /// The axis positions that give a variable font this style. Either kind of lean stands in for the other.
    pub fn variations(self, font: &Font) -> Vec<([u8; 4], f32)> {
        const ITALIC: ([u8; 4], f32) = (*b"ital", 1.);
        /// CSS's angle for `oblique`.
        const OBLIQUE: ([u8; 4], f32) = (*b"slnt", -14.);
        let leans: &[_] = match self.slant {
            Slant::Upright => &[],
            Slant::Italic => &[ITALIC, OBLIQUE],
            Slant::Oblique => &[OBLIQUE, ITALIC],
        };
        let lean = leans.iter().find(|(tag, _)| font.axes().any(|axis| axis.tag == *tag));
        [(*b"wght", self.weight), (*b"wdth", self.width)].into_iter().chain(lean.copied()).collect()
    }

    /// Orders faces as CSS Fonts 4 does: by width, then slant, then weight. All zero is an exact match.
    pub fn distance(self, face: Self) -> [u32; 3] {
        const WRONG_WAY: f32 = 10_000.;
        let gap = |wanted: f32, found: f32, prefer_less: bool| {
            let wrong_way = found != wanted && (found < wanted) != prefer_less;
            (found - wanted).abs() + if wrong_way { WRONG_WAY } else { 0. }
        };
        // From 400 to 500, heavier faces up to 500 come first, and then the lighter ones.
        let weight = if self.weight >= 400. && (self.weight..=500.).contains(&face.weight) {
            (face.weight - self.weight) / 100.
        } else {
            gap(self.weight, face.weight, self.weight <= 500.)
        };
        let slant = match (self.slant, face.slant) {
            (wanted, found) if wanted == found => 0.,
            (Slant::Upright, Slant::Italic) | (_, Slant::Upright) => 2.,
            _ => 1.,
        };
        [gap(self.width, face.width, self.width <= 100.), slant, weight].map(|gap| (gap * 100.).ceil() as u32)
    }
}
