//! The attributes that style text.

use super::font::Font;
use super::registry;
use super::typeface::Typeface;
use crate::Error;
use crate::keywords::keywords;
use std::rc::Rc;
use truecurve_svg::values;

keywords! { pub(crate) Align { Start = "start", End = "end", Left = "left", Right = "right", Center = "center" } }
keywords! { pub(crate) Direction { Inherit = "inherit", LeftToRight = "ltr", RightToLeft = "rtl" } }
keywords! { pub(crate) Kerning { Auto = "auto", Normal = "normal", None = "none" } }
keywords! {
    pub(crate) Baseline {
        Alphabetic = "alphabetic", Top = "top", Hanging = "hanging", Middle = "middle",
        Ideographic = "ideographic", Bottom = "bottom",
    }
}
keywords! {
    pub(crate) Rendering {
        Auto = "auto", Speed = "optimizeSpeed", Legibility = "optimizeLegibility",
        Precision = "geometricPrecision",
    }
}
keywords! {
    pub(crate) VariantCaps {
        Normal = "normal", Small = "small-caps", AllSmall = "all-small-caps", Petite = "petite-caps",
        AllPetite = "all-petite-caps", Unicase = "unicase", Titling = "titling-caps",
    }
}
keywords! {
    pub(crate) Stretch {
        Normal = "normal", UltraCondensed = "ultra-condensed", ExtraCondensed = "extra-condensed",
        Condensed = "condensed", SemiCondensed = "semi-condensed", SemiExpanded = "semi-expanded",
        Expanded = "expanded", ExtraExpanded = "extra-expanded", UltraExpanded = "ultra-expanded",
    }
}

impl Stretch {
    pub fn percentage(self) -> f32 {
        [100., 50., 62.5, 75., 87.5, 112.5, 125., 150., 200.][self as usize]
    }

    pub fn of(percentage: f32) -> Self {
        Self::ALL.iter().copied().find(|stretch| stretch.percentage() == percentage).unwrap_or_default()
    }
}

/// All that the glyphs of a line depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct TextStyle {
    pub font: Rc<Font>,
    pub stretch: Stretch,
    pub caps: VariantCaps,
    pub kerning: Kerning,
    pub rendering: Rendering,
    pub direction: Direction,
    /// These are lengths of CSS, which may be relative to the font. `None` is the default.
    pub letter_spacing: Option<Rc<str>>,
    pub word_spacing: Option<Rc<str>>,
    pub language: Option<Rc<str>>,
}

#[derive(Clone)]
pub(crate) struct TextState {
    pub align: Align,
    pub baseline: Baseline,
    style: TextStyle,
    /// That of the style, once it has been needed.
    typeface: Option<Rc<Typeface>>,
}

impl Default for TextState {
    fn default() -> Self {
        let style = TextStyle {
            font: Font::parse("10px sans-serif").expect("the default font is valid"),
            stretch: Stretch::Normal,
            caps: VariantCaps::Normal,
            kerning: Kerning::Auto,
            rendering: Rendering::Auto,
            direction: Direction::Inherit,
            letter_spacing: None,
            word_spacing: None,
            language: None,
        };
        Self { align: Align::Start, baseline: Baseline::Alphabetic, style, typeface: None }
    }
}

impl TextState {
    pub fn style(&self) -> &TextStyle {
        &self.style
    }

    pub fn style_mut(&mut self) -> &mut TextStyle {
        self.typeface = None;
        &mut self.style
    }

    /// The shorthand sets the stretch and the capitals too. `None` if it is not valid.
    pub fn set_font(&mut self, text: &str) -> Option<()> {
        let font = Font::parse(text)?;
        let style = self.style_mut();
        style.stretch = Stretch::of(font.parts.width);
        style.caps = if font.parts.has_small_caps { VariantCaps::Small } else { VariantCaps::Normal };
        style.font = font;
        Some(())
    }

    /// A spacing as it is read back, if it is valid.
    pub fn spacing(text: &str) -> Option<Rc<str>> {
        values::length(text, 1.)?;
        let text = text.trim_ascii().to_ascii_lowercase();
        let number = text.trim_end_matches(|it: char| it.is_ascii_alphabetic());
        Some(match (number.parse::<f64>(), &text[number.len()..]) {
            (Ok(_), "") => "0px".into(),
            (Ok(number), unit) => format!("{number}{unit}").into(),
            (Err(_), _) => text.into(),
        })
    }

    pub(crate) fn typeface(&mut self) -> Result<Rc<Typeface>, Error> {
        match &self.typeface {
            Some(typeface) if typeface.edition == registry::edition() => Ok(typeface.clone()),
            _ => Ok(self.typeface.insert(Typeface::of(&self.style)?).clone()),
        }
    }
}
