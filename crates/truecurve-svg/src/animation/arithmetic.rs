//! Sums and mixes of values that are text: colours, or anything with numbers in the same places.

use crate::css::{Context, Input, leading_number};
use std::fmt::Write;
use truecurve::Color;

const UNITS: [&str; 19] = [
    "%", "px", "em", "rem", "ex", "ch", "pt", "pc", "mm", "cm", "in", "vw", "vh", "vmin", "vmax", "deg",
    "rad", "grad", "turn",
];

/// A number in a value.
struct Term<'a> {
    /// What is between it and the one before.
    before: &'a str,
    number: f64,
    unit: &'a str,
}

/// A value's numbers, and the text after the last.
fn split(text: &str) -> (Vec<Term<'_>>, &str) {
    let mut terms = Vec::new();
    let mut rest = text;
    let mut at = 0;
    while let Some(character) = rest[at..].chars().next() {
        let Some((number, length)) = leading_number(&rest[at..]).filter(|_| !rest[at..].starts_with("3d("))
        else {
            at += character.len_utf8();
            continue;
        };
        let after = &rest[at + length..];
        let word =
            &after[..after.find(|c: char| !c.is_ascii_alphabetic() && c != '%').unwrap_or(after.len())];
        let unit = UNITS.into_iter().find(|unit| unit.eq_ignore_ascii_case(word)).unwrap_or_default();
        terms.push(Term { before: &rest[..at], number, unit });
        rest = &after[unit.len()..];
        at = 0;
    }
    (terms, rest)
}

/// The numbers of a value, or the channels of a colour.
pub(super) fn numbers(text: &str) -> Vec<f64> {
    match color(text, &Context::default()) {
        Some(color) => color.components.map(f64::from).to_vec(),
        None => split(text).0.iter().map(|term| term.number).collect(),
    }
}

fn color(text: &str, context: &Context) -> Option<Color> {
    Input::new(text).parse_all(context)
}

pub(super) fn color_text(color: Color) -> String {
    let [red, green, blue, alpha] = color.components.map(|component| component.clamp(0., 1.));
    format!("color(srgb {red} {green} {blue} / {alpha})")
}

/// The value `share` of the way from one to the other, if there is such a thing.
pub(super) fn mix(from: &str, to: &str, share: f64, context: &Context) -> Option<String> {
    if let (Some(from), Some(to)) = (color(from, context), color(to, context)) {
        return Some(color_text(from.lerp_rect(to, share as f32)));
    }
    weighted_sum(from, 1. - share, to, share)
}

/// The first value, plus so many times the second.
pub(super) fn add(base: &str, other: &str, times: f64, context: &Context) -> Option<String> {
    if let (Some(base), Some(other)) = (color(base, context), color(other, context)) {
        let sum = |channel: usize| base.components[channel] + other.components[channel] * times as f32;
        return Some(color_text(Color::new([sum(0), sum(1), sum(2), sum(3)])));
    }
    weighted_sum(base, 1., other, times)
}

/// So many times a value.
pub(super) fn scale(value: &str, factor: f64, context: &Context) -> Option<String> {
    match color(value, context) {
        Some(color) => Some(color_text(
            color.map(|r, g, b, a| [r * factor as f32, g * factor as f32, b * factor as f32, a]),
        )),
        None => weighted_sum(value, factor, value, 0.),
    }
}

fn weighted_sum(first: &str, first_weight: f64, second: &str, second_weight: f64) -> Option<String> {
    // The digits in a name are not a number.
    if [first, second].iter().any(|text| text.contains("url(") || text.contains('#') || text.contains("var("))
    {
        return None;
    }
    let (first_terms, first_end) = split(first);
    let (second_terms, second_end) = split(second);
    if first_terms.is_empty()
        || first_terms.len() != second_terms.len()
        || !is_same_text(first_end, second_end)
    {
        return None;
    }
    let mut sum = String::new();
    for (a, b) in first_terms.iter().zip(&second_terms) {
        is_same_text(a.before, b.before).then_some(())?;
        sum += if a.before.is_empty() && !sum.is_empty() { " " } else { a.before };
        let [of_a, of_b] = [a.number * first_weight, b.number * second_weight];
        let written = match common_unit(a, b) {
            Some(unit) => write!(sum, "{}{unit}", of_a + of_b),
            None => write!(sum, "calc({of_a}{} + {of_b}{})", unit_or_pixels(a), unit_or_pixels(b)),
        };
        written.ok()?;
    }
    Some(sum + first_end)
}

/// Whether two pieces are the same but for their separators.
fn is_same_text(a: &str, b: &str) -> bool {
    let counts = |byte: &u8| !byte.is_ascii_whitespace() && *byte != b',';
    a.bytes().filter(counts).eq(b.bytes().filter(counts))
}

fn unit_or_pixels<'a>(term: &Term<'a>) -> &'a str {
    if term.unit.is_empty() { "px" } else { term.unit }
}

fn common_unit<'a>(a: &Term<'a>, b: &Term<'a>) -> Option<&'a str> {
    let takes = |own: &Term<'_>, unit: &str| {
        own.unit == unit || (own.unit.is_empty() && (own.number == 0. || unit == "px" || unit == "deg"))
    };
    [a.unit, b.unit].into_iter().find(|unit| takes(a, unit) && takes(b, unit))
}
