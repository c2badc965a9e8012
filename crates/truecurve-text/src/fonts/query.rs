//! What a font is asked for by, and CSS's rule for the nearest face of a family.

use crate::Font;
use skrifa::font::attribute::Style;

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
    pub(crate) families: Vec<String>,
    pub(crate) weight: f32,
    pub(crate) width: f32,
    pub(crate) slant: Slant,
}

impl FontQuery {
    /// Asks for the regular face of the first family found. Case does not matter, and the CSS name of a
    /// [`Generic`](crate::Generic) family stands for that family.
    pub fn new(families: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let families = families.into_iter().map(Into::into).collect();
        Self { families, weight: 400., width: 100., slant: Slant::Upright }
    }

    /// Sets the weight: 400 is regular and 700 is bold.
    pub fn weight(self, weight: f32) -> Self {
        Self { weight, ..self }
    }

    /// Sets the width, as a percentage of the normal one.
    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    /// Sets whether letters lean.
    pub fn slant(self, slant: Slant) -> Self {
        Self { slant, ..self }
    }

    /// Asks for the family and the style of a font.
    pub fn like(font: &Font) -> Self {
        let style = font.reader().default_attributes();
        let slant = match style.style {
            Style::Normal => Slant::Upright,
            Style::Italic => Slant::Italic,
            Style::Oblique(_) => Slant::Oblique,
        };
        let weight = font.position(*b"wght").unwrap_or(style.weight.value());
        Self::new([font.family()]).weight(weight).width(style.width.percentage()).slant(slant)
    }

    /// The axis positions that give a variable font this style.
    pub(crate) fn variations(&self) -> Vec<([u8; 4], f32)> {
        let lean = match self.slant {
            Slant::Upright => None,
            Slant::Italic => Some((*b"ital", 1.)),
            Slant::Oblique => Some((*b"slnt", -14.)),
        };
        [(*b"wght", self.weight), (*b"wdth", self.width)].into_iter().chain(lean).collect()
    }

    /// Orders faces as CSS Fonts 4 does: by width, then slant, then weight. All zero is an exact match.
    pub(crate) fn distance(&self, face: &Self) -> [u32; 3] {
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
