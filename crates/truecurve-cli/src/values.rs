//! Parses the values that several groups of flags take.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use truecurve::Color;

/// Parses a name into the value beside it.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |name: String| {
        choices.iter().find(|(known, _)| known.eq_ignore_ascii_case(&name)).map(|&(_, value)| value)
    };
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .try_map(move |name| value(name).ok_or("unknown"))
}

pub fn parse_color(text: &str) -> Result<Color, String> {
    let color: svgtypes::Color =
        text.parse().map_err(|_| "expected a colour such as red, #fff or #ff000080")?;
    Ok(Color::from_rgba8(color.red, color.green, color.blue, color.alpha))
}

pub fn parse_positive(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.);
    number.ok_or_else(|| "expected a number above 0".into())
}

pub fn parse_count(text: &str) -> Result<u64, String> {
    let unit = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let factor: Option<u64> = match unit {
        "" => Some(1),
        "k" => Some(1_000),
        "M" => Some(1_000_000),
        "G" => Some(1_000_000_000),
        "KiB" => Some(1 << 10),
        "MiB" => Some(1 << 20),
        "GiB" => Some(1 << 30),
        _ => None,
    };
    let count = || text[..text.len() - unit.len()].parse::<u64>().ok()?.checked_mul(factor?);
    count().ok_or_else(|| "expected a whole number, such as 5000, 20M or 512MiB".into())
}
