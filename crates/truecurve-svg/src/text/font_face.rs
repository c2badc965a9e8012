//! What an `@font-face` rule says.

use crate::css::{Context, FontFace, Input, OrAuto, Percentage, Value};
use crate::report::Line;
use crate::resources::link_beside;
use crate::style::values::features::{Features, Variations};
use crate::style::values::font::{Weight, Width, family_name};
use std::ops::RangeInclusive;
use truecurve_text::{Descriptors, FontQuery, Slant};

pub(super) struct FaceRule {
    pub family: String,
    pub descriptors: Descriptors,
    pub sources: Vec<Source>,
    pub defaults: Defaults,
    pub line: Line,
}

pub(super) enum Source {
    /// The full name or PostScript name of an installed face.
    Local(String),
    Link(String),
}

/// What a rule sets for all text whose first font it is.
#[derive(Clone)]
pub(super) struct Defaults {
    pub scale: f64,
    pub features: Features,
    pub variations: Variations,
}

impl FaceRule {
    /// Nothing if the rule has no family or no source.
    pub fn read(rule: &FontFace) -> Option<Self> {
        let family = values(rule, "font-family").find_map(|mut input| family_name(&mut input))?;
        let sources =
            values(rule, "src").map(|input| sources(input, &rule.sheet_link)).find(|it| !it.is_empty())?;
        let slant = values(rule, "font-style").find_map(slant);
        let mut descriptors = Descriptors::new(FontQuery::new([&family]).slant(slant.unwrap_or_default()));
        descriptors.weights = range(rule, "font-weight", Weight::number);
        descriptors.widths = range(rule, "font-stretch", |Width(width)| width);
        descriptors.characters = values(rule, "unicode-range").find_map(characters).unwrap_or_default();
        let defaults = Defaults {
            scale: value(rule, "size-adjust").map_or(1., |Percentage(scale)| scale.max(0.)),
            features: value(rule, "font-feature-settings").unwrap_or_default(),
            variations: value(rule, "font-variation-settings").unwrap_or_default(),
        };
        Some(Self { family, descriptors, sources, defaults, line: rule.line })
    }
}

/// The values of a descriptor, the last first.
fn values<'a>(rule: &'a FontFace, name: &'a str) -> impl Iterator<Item = Input<'a>> {
    rule.descriptors.iter().rev().filter(move |it| it.name == name).map(|it| Input::new(&it.value))
}

fn value<T: Value>(rule: &FontFace, name: &str) -> Option<T> {
    values(rule, name).find_map(|input| input.parse_all(&Context::default()))
}

/// An oblique face may give a range of angles. One that starts at 0 serves upright text too.
fn slant(mut input: Input<'_>) -> Option<Slant> {
    input.parse(&Context::default())
}

fn range<T: Value>(rule: &FontFace, name: &str, number: fn(T) -> f32) -> Option<RangeInclusive<f32>> {
    let context = Context::default();
    let read = |mut input: Input<'_>| {
        let first = input.parse::<OrAuto<T>>(&context)?.0.map(number);
        let second = input.parse(&context).map(number).or(first);
        input.is_empty().then(|| first.zip(second).map(|(a, b)| a.min(b)..=a.max(b)))
    };
    values(rule, name).find_map(read).flatten()
}

fn sources(list: Input<'_>, sheet_link: &str) -> Vec<Source> {
    let source = |mut input: Input<'_>| {
        if let Some(mut name) = input.function_named("local") {
            return family_name(&mut name).map(Source::Local);
        }
        let link = input.url()?;
        // Sheets list these formats for old browsers.
        let is_old = ["embedded-opentype", "svg"].iter().any(|old| input.rest().contains(old));
        (!is_old && !link.ends_with(".eot"))
            .then(|| Source::Link(link_beside(sheet_link, &link).into_owned()))
    };
    list.split_commas().filter_map(source).collect()
}

fn characters(list: Input<'_>) -> Option<Vec<RangeInclusive<u32>>> {
    let range = |part: Input<'_>| {
        let mut part = part;
        part.skip_space();
        let text = part.rest().split(['/', ' ', '\n', '\r', '\t']).next()?;
        let digits = text.strip_prefix(['u', 'U'])?.strip_prefix('+')?;
        let (first, last) = digits.split_once('-').unwrap_or((digits, digits));
        let code = |digits: &str, wildcard| u32::from_str_radix(&digits.replace('?', wildcard), 16).ok();
        Some(code(first, "0")?..=code(last, "F")?).filter(|range| !range.is_empty())
    };
    list.split_commas().map(range).collect()
}
