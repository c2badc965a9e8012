//! The values of the properties that set OpenType features and axes.

use crate::css::{Context, Input, Value};
use crate::style::Longhands;
use std::sync::Arc;
use truecurve_text::line::Caps;

type Tag = [u8; 4];

/// `font-feature-settings`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Features(pub Arc<[(Tag, u32)]>);

impl Value for Features {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let value = |input: &mut Input<'_>| match input.one_of(&["off", "on"]) {
            Some(index) => Some(index as u32),
            None => {
                Some(input.parse::<f64>(context).unwrap_or(1.)).filter(|&it| it >= 0.).map(|it| it as u32)
            }
        };
        settings(input, value).map(Self)
    }
}

/// `font-variation-settings`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Variations(pub Arc<[(Tag, f32)]>);

impl Value for Variations {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        settings(input, |input| Some(input.parse::<f64>(context)? as f32)).map(Self)
    }
}

/// `normal`, or a list of tags with a value each.
fn settings<T>(
    input: &mut Input<'_>,
    value: impl Fn(&mut Input<'_>) -> Option<T>,
) -> Option<Arc<[(Tag, T)]>> {
    /// A font has a few dozen features, and every span of text copies the list.
    const MAX_SETTINGS: usize = 128;
    let mut settings = Vec::new();
    if !input.keyword("normal") {
        while settings.is_empty() || input.delim(',') {
            settings.push((input.string()?.as_bytes().try_into().ok()?, value(input)?));
        }
    }
    (settings.len() <= MAX_SETTINGS).then(|| settings.into())
}

/// A keyword of one of the `font-variant-*` properties, and the features that it sets.
struct Variant {
    word: &'static str,
    features: &'static [&'static Tag],
    value: u32,
}

const fn on(word: &'static str, features: &'static [&'static Tag]) -> Variant {
    Variant { word, features, value: 1 }
}

const fn off(word: &'static str, features: &'static [&'static Tag]) -> Variant {
    Variant { word, features, value: 0 }
}

pub(crate) const LIGATURES: usize = 0;
pub(crate) const NUMERIC: usize = 1;
pub(crate) const EAST_ASIAN: usize = 2;
pub(crate) const POSITION: usize = 3;

/// From CSS Fonts 4, in the order of the constants above.
const VARIANTS: [(&str, &[Variant]); 4] = [
    (
        "font-variant-ligatures",
        &[
            off("none", &[b"liga", b"clig", b"calt"]),
            on("common-ligatures", &[b"liga", b"clig"]),
            off("no-common-ligatures", &[b"liga", b"clig"]),
            on("discretionary-ligatures", &[b"dlig"]),
            off("no-discretionary-ligatures", &[b"dlig"]),
            on("historical-ligatures", &[b"hlig"]),
            off("no-historical-ligatures", &[b"hlig"]),
            on("contextual", &[b"calt"]),
            off("no-contextual", &[b"calt"]),
        ],
    ),
    (
        "font-variant-numeric",
        &[
            on("lining-nums", &[b"lnum"]),
            on("oldstyle-nums", &[b"onum"]),
            on("proportional-nums", &[b"pnum"]),
            on("tabular-nums", &[b"tnum"]),
            on("diagonal-fractions", &[b"frac"]),
            on("stacked-fractions", &[b"afrc"]),
            on("ordinal", &[b"ordn"]),
            on("slashed-zero", &[b"zero"]),
        ],
    ),
    (
        "font-variant-east-asian",
        &[
            on("jis78", &[b"jp78"]),
            on("jis83", &[b"jp83"]),
            on("jis90", &[b"jp90"]),
            on("jis04", &[b"jp04"]),
            on("simplified", &[b"smpl"]),
            on("traditional", &[b"trad"]),
            on("full-width", &[b"fwid"]),
            on("proportional-width", &[b"pwid"]),
            on("ruby", &[b"ruby"]),
        ],
    ),
    ("font-variant-position", &[on("sub", &[b"subs"]), on("super", &[b"sups"])]),
];

/// The keywords of one of the properties in [`VARIANTS`], with a bit for each.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Variants<const PROPERTY: usize>(u16);

impl<const PROPERTY: usize> Variants<PROPERTY> {
    pub fn add_to(self, features: &mut Vec<(Tag, u32)>) {
        add_features(VARIANTS[PROPERTY].1, self.0, features);
    }
}

impl<const PROPERTY: usize> Value for Variants<PROPERTY> {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        let mut chosen = 0;
        while let Some(index) = variant(input, VARIANTS[PROPERTY].1) {
            chosen |= 1 << index;
        }
        (chosen != 0 || input.keyword("normal")).then_some(Self(chosen))
    }
}

fn variant(input: &mut Input<'_>, variants: &[Variant]) -> Option<usize> {
    input.attempt(|input| {
        let word = input.ident()?;
        variants.iter().position(|variant| word.eq_ignore_ascii_case(variant.word))
    })
}

fn add_features(variants: &[Variant], chosen: u16, features: &mut Vec<(Tag, u32)>) {
    for (_, variant) in variants.iter().enumerate().filter(|(index, _)| chosen >> index & 1 == 1) {
        features.extend(variant.features.iter().map(|&&tag| (tag, variant.value)));
    }
}

/// `font-variant-caps`. Few fonts have petite capitals, so small ones stand in for them.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Capitals {
    pub caps: Caps,
    pub feature: Option<Tag>,
}

impl Value for Capitals {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        let small = |caps| Self { caps, feature: None };
        let feature = |tag: &Tag| Self { caps: Caps::Normal, feature: Some(*tag) };
        Some(match &*input.ident()?.to_ascii_lowercase() {
            "normal" => Self::default(),
            "small-caps" | "petite-caps" => small(Caps::Small),
            "all-small-caps" | "all-petite-caps" => small(Caps::AllSmall),
            "unicase" => feature(b"unic"),
            "titling-caps" => feature(b"titl"),
            _ => return None,
        })
    }
}

/// `font-variant`.
pub(crate) fn shorthand<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mut longhands: Longhands<'a> = Vec::new();
    while !input.is_empty() {
        let start = *input;
        let name = match input.text_of::<Capitals>() {
            Some(_) => "font-variant-caps",
            None => VARIANTS.iter().find(|(_, variants)| variant(input, variants).is_some())?.0,
        };
        match longhands.iter_mut().find(|(known, _)| *known == name) {
            Some((_, words)) => *words = format!("{words} {}", input.since(start)).into(),
            None => longhands.push((name, input.since(start).into())),
        }
    }
    (!longhands.is_empty()).then_some(longhands)
}
