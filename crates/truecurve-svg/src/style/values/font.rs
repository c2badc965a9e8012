//! The values of the properties that choose a font.

use super::common::FontSize;
use crate::css::{Angle, Context, Input, NonNegative, Percentage, Value, keywords};
use crate::style::Longhands;
use std::sync::Arc;
use truecurve_text::Slant;

/// `font-family`, the first choice first.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Families(pub Arc<[String]>);

impl Families {
    pub fn one(family: &str) -> Self {
        Self(Arc::new([family.into()]))
    }

    /// Browsers make text smaller for this list alone.
    pub fn is_only_monospace(&self) -> bool {
        matches!(&*self.0, [family] if family.eq_ignore_ascii_case("monospace"))
    }
}

impl Value for Families {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        let mut families = vec![family_name(input)?];
        while input.delim(',') {
            families.push(family_name(input)?);
        }
        Some(Self(families.into()))
    }
}

/// A string, or words with no quotes.
pub(crate) fn family_name(input: &mut Input<'_>) -> Option<String> {
    if let Some(name) = input.string() {
        return Some(name.to_string());
    }
    let mut name = input.ident()?.to_string();
    while let Some(word) = input.ident() {
        name = name + " " + &word;
    }
    Some(name)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Weight {
    Number(f32),
    /// Only until the parent's weight is known.
    Bolder,
    Lighter,
}

impl Weight {
    pub const NORMAL: Self = Self::Number(400.);

    pub fn number(self) -> f32 {
        if let Self::Number(number) = self { number } else { 400. }
    }
}

impl Value for Weight {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if let Some(index) = input.one_of(&["normal", "bold", "bolder", "lighter"]) {
            return Some([Self::NORMAL, Self::Number(700.), Self::Bolder, Self::Lighter][index]);
        }
        let number = input.parse::<f64>(context).filter(|number| (1.0..=1000.).contains(number))?;
        Some(Self::Number(number as f32))
    }

    /// The table of CSS Fonts 4.
    fn relative_to(self, parent: &Self) -> Self {
        Self::Number(match (self, parent.number()) {
            (Self::Number(number), _) => number,
            (Self::Bolder, ..350.) => 400.,
            (Self::Bolder, ..550.) => 700.,
            (Self::Bolder, parent) => parent.max(900.),
            (Self::Lighter, parent @ ..550.) => parent.min(100.),
            (Self::Lighter, ..750.) => 400.,
            (Self::Lighter, _) => 700.,
        })
    }
}

/// `font-stretch`, as a percentage.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Width(pub f32);

impl Width {
    fn keyword(input: &mut Input<'_>) -> Option<Self> {
        const WIDTHS: [(&str, f32); 9] = [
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
        input.one_of(&WIDTHS.map(|(name, _)| name)).map(|index| Self(WIDTHS[index].1))
    }
}

impl Value for Width {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Self::keyword(input).or_else(|| {
            let Percentage(fraction) = input.parse(context)?;
            (fraction >= 0.).then_some(Self(100. * fraction as f32))
        })
    }
}

impl Value for Slant {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        /// Chromium leaves text upright at a smaller angle.
        const LEAST_DEGREES: f64 = 13.99;
        Some(match input.one_of(&["normal", "italic", "oblique"])? {
            0 => Self::Upright,
            1 => Self::Italic,
            _ if input.parse::<Angle>(context).is_some_and(|it| it.0.to_degrees() < LEAST_DEGREES) => {
                Self::Upright
            }
            _ => Self::Oblique,
        })
    }
}

/// `font-size-adjust`: the height that a small x is to have, in ems.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct SizeAdjust(pub Option<f64>);

impl Value for SizeAdjust {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.keyword("ex-height");
        if input.one_of(&["none", "from-font"]).is_some() {
            return Some(Self(None));
        }
        input.parse::<f64>(context).filter(|&height| height >= 0.).map(|height| Self(Some(height)))
    }
}

keywords! { Switch { Auto = "auto" | "normal", None = "none" } }

/// SVG 1.1's `kerning`. Any length turns the font's own kerning off.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Kerning(pub Switch);

impl Value for Kerning {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse(context).or_else(|| input.parse::<NonNegative>(context).map(|_| Switch::None)).map(Self)
    }
}

pub(crate) fn synthesis<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    const NAMES: [&str; 3] = ["font-synthesis-weight", "font-synthesis-style", "font-synthesis-small-caps"];
    let mut longhands: Longhands<'a> = NAMES.map(|name| (name, "none".into())).into();
    if !input.keyword("none") {
        while let Some(index) = input.one_of(&["weight", "style", "small-caps", "position"]) {
            longhands.extend(NAMES.get(index).map(|&name| (name, "auto".into())));
        }
    }
    Some(longhands)
}

/// `font`.
pub(crate) fn shorthand<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    const OF_THE_SYSTEM: [&str; 6] =
        ["caption", "icon", "menu", "message-box", "small-caption", "status-bar"];
    if input.one_of(&OF_THE_SYSTEM).is_some() {
        return Some(vec![("font-family", "system-ui".into())]);
    }
    let mut longhands = Longhands::new();
    // A number followed by the family is a size that lacks its unit, which SVG allows.
    while !is_size_and_family(*input) {
        let start = *input;
        let name = match () {
            () if input.keyword("normal") => continue,
            () if input.text_of::<Slant>().is_some() => "font-style",
            () if input.keyword("small-caps") => "font-variant-caps",
            () if input.text_of::<Weight>().is_some() => "font-weight",
            () => Width::keyword(input).map(|_| "font-stretch")?,
        };
        longhands.push((name, input.since(start).into()));
    }
    longhands.push(("font-size", size(input)?.into()));
    if input.delim('/') {
        let start = *input;
        input.next()?;
        longhands.push(("line-height", input.since(start).into()));
    }
    longhands.push(("font-family", input.text_of::<Families>()?.into()));
    Some(longhands)
}

fn size<'a>(input: &mut Input<'a>) -> Option<&'a str> {
    let start = *input;
    input.parse::<FontSize>(&Context { allows_unitless: true, ..Context::default() })?;
    Some(input.since(start))
}

fn is_size_and_family(mut input: Input<'_>) -> bool {
    size(&mut input).is_some()
        && size(&mut { input }).is_none()
        && (input.delim('/') || input.parse_all::<Families>(&Context::default()).is_some())
}
