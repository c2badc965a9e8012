//! What the descriptors of an `@font-face` rule say.

use crate::css::FontFace;
use std::ops::RangeInclusive;
use truecurve_text::{FontQuery, Slant};

/// In the order of `usvg::FontStretch`.
pub(super) const WIDTHS: [(&str, f32); 9] = [
    ("ultra-condensed", 50.),
    ("extra-condensed", 62.5),
    ("condensed", 75.),
    ("semi-condensed", 87.5),
    ("normal", 100.),
    ("semi-expanded", 112.5),
    ("expanded", 125.),
    ("extra-expanded", 150.),
    ("ultra-expanded", 200.),
];

/// The family and the style that the rule gives its font.
pub(super) fn names(face: &FontFace) -> FontQuery {
    let style = face.style.as_deref().unwrap_or_default().to_ascii_lowercase();
    let slant = match style.split_whitespace().next() {
        Some("italic") => Slant::Italic,
        Some("oblique") => Slant::Oblique,
        _ => Slant::Upright,
    };
    FontQuery::new([&face.family])
        .weight(nearest(face.weight.as_deref(), &[("normal", 400.), ("bold", 700.)], 400.))
        .width(nearest(face.stretch.as_deref(), &WIDTHS, 100.))
        .slant(slant)
}

/// The value of a descriptor; of a range, the one nearest to `normal`.
fn nearest(descriptor: Option<&str>, keywords: &[(&str, f32)], normal: f32) -> f32 {
    let value = |word: &str| match keywords.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
        Some(&(_, value)) => Some(value),
        None => word.trim_end_matches('%').parse().ok().filter(|value: &f32| value.is_finite()),
    };
    let values = || descriptor.unwrap_or_default().split_whitespace().filter_map(value);
    let range = values().reduce(f32::min).zip(values().reduce(f32::max));
    range.map_or(normal, |(least, most)| normal.clamp(least, most))
}

/// The characters that the rule applies to. A `unicode-range` that cannot be read leaves them all.
pub(super) fn ranges(face: &FontFace) -> Vec<RangeInclusive<u32>> {
    let range = |text: &str| {
        let digits = text.trim().strip_prefix(['u', 'U'])?.strip_prefix('+')?;
        let (first, last) = digits.split_once('-').unwrap_or((digits, digits));
        let code = |digits: &str, wildcard| u32::from_str_radix(&digits.replace('?', wildcard), 16).ok();
        Some(code(first, "0")?..=code(last, "F")?).filter(|range| !range.is_empty())
    };
    let ranges = face.unicode_range.as_deref().and_then(|list| list.split(',').map(range).collect());
    ranges.unwrap_or_else(|| vec![0..=u32::MAX])
}
