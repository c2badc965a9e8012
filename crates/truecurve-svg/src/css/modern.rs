//! Rewrites the colours and units of newer CSS as ones that the parser knows.

use svgtypes::{Length, LengthUnit};
use truecurve::color::{Srgb, parse_color};

const COLOR_PROPERTIES: [&str; 7] =
    ["fill", "stroke", "color", "stop-color", "flood-color", "lighting-color", "background-color"];

/// The value as the parser can read it, if it could not before. `rem` is the root's font size, as CSS.
pub(super) fn rewritten(name: &str, value: &str, rem: Length) -> Option<String> {
    let value = value.trim();
    let number_before = |unit| value.strip_suffix(unit)?.parse::<f64>().ok();
    if let Some(number) = number_before("rem") {
        let unit = match rem.unit {
            LengthUnit::In => "in",
            LengthUnit::Cm => "cm",
            LengthUnit::Mm => "mm",
            LengthUnit::Pt => "pt",
            LengthUnit::Pc => "pc",
            _ => "px",
        };
        return Some(format!("{}{unit}", number * rem.number));
    }
    if let Some(quarters) = number_before("Q") {
        return Some(format!("{}mm", quarters / 4.));
    }
    // A map has thousands of plain `rgb()` colours, which are not worth parsing twice.
    let is_plain =
        !value.ends_with(')') || (value.starts_with("rgb(") && !value.bytes().any(|b| b"%/".contains(&b)));
    if is_plain || !COLOR_PROPERTIES.contains(&name) || svgtypes::Paint::from_str(value).is_ok() {
        return None;
    }
    // With commas, `rgb()` takes three percentages or none. The colour parser would let a mixture through.
    let percentages = value.split(',').take(3).filter(|part| part.contains('%')).count();
    if value.starts_with("rgb") && value.contains(',') && percentages % 3 != 0 {
        return None;
    }
    let color = parse_color(value).ok()?.to_alpha_color::<Srgb>().to_rgba8();
    Some(format!("#{:08x}", u32::from_be_bytes(color.to_u8_array())))
}

/// What `rem` stands for, given the root's `font-size` and the default size.
pub(super) fn rem(root_font_size: Option<&str>, default: f64) -> Length {
    match root_font_size.and_then(|size| size.trim().parse::<Length>().ok()) {
        Some(Length { number, unit: LengthUnit::Em }) => Length::new_number(default * number),
        Some(Length { number, unit: LengthUnit::Ex }) => Length::new_number(default * number / 2.),
        Some(Length { number, unit: LengthUnit::Percent }) => Length::new_number(default * number / 100.),
        size => size.unwrap_or(Length::new_number(default)),
    }
}
