//! The part of a context's state that is about text.

use super::font::Font;
use super::registry;
use super::stretch::Stretch;
use super::style::{Align, Baseline, Direction, Kerning, Rendering, TextStyle, VariantCaps};
use super::typeface::Typeface;
use crate::Error;
use std::rc::Rc;
use truecurve_svg::values;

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
