//! Colours, as they are set and as they are read back.

use crate::memo::Memo;
use std::cell::RefCell;
use std::rc::Rc;
use truecurve::Color;
use truecurve::color::{ColorSpace, ColorSpaceTag, DisplayP3, Srgb};
use truecurve_svg::values;

#[derive(Debug, Clone)]
pub(crate) struct CssColor {
    pub value: Color,
    /// A colour in one of the newer notations is read back in it.
    notation: Option<Rc<str>>,
}

impl CssColor {
    pub const fn plain(value: Color) -> Self {
        Self { value, notation: None }
    }

    pub fn parse(text: &str) -> Option<Self> {
        thread_local! {
            static KNOWN: RefCell<Memo<String, Option<CssColor>>> = RefCell::new(Memo::new(1 << 15));
        }
        if let Some(color) = commonest_notations(text) {
            return Some(Self::plain(color));
        }
        KNOWN.with_borrow_mut(|known| {
            known.get(text).unwrap_or_else(|| known.keep(text.into(), Self::read(text), text.len() + 1))
        })
    }

    fn read(text: &str) -> Option<Self> {
        let color = values::color(text)?;
        let channels = color.to_alpha_color::<Srgb>().components;
        let value = Color::new(channels.map(|it| if it.is_nan() { 0. } else { it.clamp(0., 1.) }));
        if is_legacy(text) {
            // A channel that is half way between two levels goes up, whichever way `f32` has erred.
            let [red, green, blue, _] = value.components.map(|channel| (channel * 255. + 0.5001) as u8);
            return Some(Self::plain(Color::from_rgb8(red, green, blue).with_alpha(value.components[3])));
        }
        let is_srgb = matches!(color.cs, ColorSpaceTag::Srgb | ColorSpaceTag::Hsl | ColorSpaceTag::Hwb);
        let mut written = if is_srgb { color.convert(ColorSpaceTag::Srgb) } else { color };
        written.flags.discard_name();
        Some(Self { value, notation: Some(written.to_string().into()) })
    }

    pub fn serialize(&self) -> String {
        let [red, green, blue, alpha] = self.value.to_rgba8().to_u8_array();
        match &self.notation {
            Some(notation) => notation.to_string(),
            None if alpha == u8::MAX => format!("#{red:02x}{green:02x}{blue:02x}"),
            None => {
                // CSS takes two decimals if they name the same byte, and else three.
                let rounded = |scale: f64| (f64::from(alpha) / 255. * scale).round() / scale;
                let is_short = (rounded(100.) * 255.).round() == f64::from(alpha);
                format!("rgba({red}, {green}, {blue}, {})", rounded(if is_short { 100. } else { 1000. }))
            }
        }
    }
}

/// Whether the text is a colour of CSS.
pub fn is_color(text: &str) -> bool {
    CssColor::parse(text).is_some()
}

/// Whether it is written in a notation that stands for 8-bit sRGB.
fn is_legacy(text: &str) -> bool {
    let text = text.trim_start().to_ascii_lowercase();
    let is_old_function = ["rgb", "hsl", "hwb"].iter().any(|name| text.starts_with(name));
    !text.contains('(') || (is_old_function && !text.contains("from"))
}

/// `#rrggbb`, and `rgb()` or `rgba()` with whole numbers. Programs that colour each shape by its data write these,
/// and seldom the same one twice.
fn commonest_notations(text: &str) -> Option<Color> {
    if let Some(digits) = text.strip_prefix('#').filter(|digits| digits.len() == 6) {
        let value = digits.chars().try_fold(0, |value, digit| Some(value << 4 | digit.to_digit(16)?))?;
        let [_, red, green, blue] = value.to_be_bytes();
        return Some(Color::from_rgb8(red, green, blue));
    }
    let inside = text.strip_prefix("rgb(").or_else(|| text.strip_prefix("rgba("))?.strip_suffix(')')?;
    let mut parts = inside.as_bytes().splitn(4, |&byte| byte == b',').map(<[u8]>::trim_ascii);
    let mut number = || str::from_utf8(parts.next()?).ok();
    let color = Color::from_rgb8(number()?.parse().ok()?, number()?.parse().ok()?, number()?.parse().ok()?);
    let Some(alpha) = number() else { return Some(color) };
    // Rust also reads "1." and "inf", which CSS does not.
    let is_plain = alpha.ends_with(|last: char| last.is_ascii_digit()) && !alpha.contains(".e");
    Some(color.with_alpha(alpha.parse::<f32>().ok().filter(|_| is_plain)?.clamp(0., 1.)))
}

/// Converts RGBA that is not premultiplied from sRGB to Display P3, or back.
pub fn convert_pixels(pixels: &mut [u8], to_display_p3: bool) {
    let convert = if to_display_p3 { Srgb::convert::<DisplayP3> } else { DisplayP3::convert::<Srgb> };
    for [color @ .., _] in pixels.as_chunks_mut::<4>().0 {
        *color = convert(color.map(|level| f32::from(level) / 255.)).map(|it| (it * 255. + 0.5) as u8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shortcut_agrees_with_the_css_parser() {
        let parts =
            ["0", "255", "256", " 17 ", "+3", "-1", "1.", ".5", "0.25", "1e-1", "1.e0", "inf", "50%", ""];
        let mut texts =
            vec!["#12aBc0".to_owned(), "#+12345".into(), "rgb(1,2)".into(), "rgb(1,2,3,1,1)".into()];
        for first in parts {
            texts.push(format!("rgb(7,{first},9)"));
            texts.extend(parts.map(|last| format!("rgba({first}, 2,3,{last})")));
        }
        let quick: Vec<_> =
            texts.iter().filter_map(|text| Some((text, commonest_notations(text)?))).collect();
        assert!(quick.len() > 20);
        for (text, color) in quick {
            assert_eq!(CssColor::read(text).map(|it| it.value.to_rgba8()), Some(color.to_rgba8()), "{text}");
        }
    }
}
