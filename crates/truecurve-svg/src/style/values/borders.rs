//! The values of borders and of `box-shadow`.

use super::boxes::clockwise;
use crate::css::{ColorValue, Context, Input, Length, NonNegative, Value, keywords};
use crate::style::Longhands;
use truecurve::kurbo::Vec2;

keywords! {
    /// From the weakest to the strongest, where the borders of a table collapse.
    BorderStyle {
        None = "none",
        Inset = "inset",
        Groove = "groove",
        Outset = "outset",
        Ridge = "ridge",
        Dotted = "dotted",
        Dashed = "dashed",
        Solid = "solid",
        Double = "double",
        Hidden = "hidden",
    }
}

/// In whole pixels, as CSS Values 4 asks.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BorderWidth(pub f64);

impl BorderWidth {
    pub const MEDIUM: Self = Self(3.);
}

impl Value for BorderWidth {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if let Some(index) = input.one_of(&["thin", "medium", "thick"]) {
            return Some(Self([1., 3., 5.][index]));
        }
        let width = input.parse::<NonNegative>(context)?.0.as_px()?;
        Some(Self(if width > 0. { width.floor().max(1.) } else { 0. }))
    }
}

keywords! { BackgroundClip { Border = "border-box", Padding = "padding-box", Content = "content-box", Text = "text" } }

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct BoxShadow {
    pub color: ColorValue,
    pub offset: Vec2,
    /// Twice the deviation.
    pub blur: f64,
    pub spread: f64,
    pub is_inset: bool,
}

impl Value for BoxShadow {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut is_inset = input.keyword("inset");
        let mut color = input.parse(context);
        is_inset = is_inset || input.keyword("inset");
        let mut length = || input.parse::<Length>(context)?.as_px();
        let offset = Vec2::new(length()?, length()?);
        let blur = length().unwrap_or(0.);
        let spread = length().unwrap_or(0.);
        is_inset = is_inset || input.keyword("inset");
        color = color.or_else(|| input.parse(context));
        is_inset = is_inset || input.keyword("inset");
        (blur >= 0.).then(|| Self {
            color: color.unwrap_or(ColorValue::Current),
            offset,
            blur,
            spread,
            is_inset,
        })
    }
}

/// The longhands of the top, right, bottom and left.
pub(crate) const WIDTHS: [&str; 4] =
    ["border-top-width", "border-right-width", "border-bottom-width", "border-left-width"];
pub(crate) const STYLES: [&str; 4] =
    ["border-top-style", "border-right-style", "border-bottom-style", "border-left-style"];
pub(crate) const COLORS: [&str; 4] =
    ["border-top-color", "border-right-color", "border-bottom-color", "border-left-color"];

/// `border`, or that of one side. `sides` count clockwise from the top.
pub(crate) fn shorthand<'a>(input: &mut Input<'a>, sides: &[usize]) -> Option<Longhands<'a>> {
    let mut longhands = Longhands::new();
    while !input.is_empty() {
        let (names, text) = (input.text_of::<BorderWidth>().map(|text| (WIDTHS, text)))
            .or_else(|| Some((STYLES, input.text_of::<BorderStyle>()?)))
            .or_else(|| Some((COLORS, input.text_of::<ColorValue>()?)))?;
        if longhands.iter().any(|(name, _)| names.contains(name)) {
            return None;
        }
        longhands.extend(sides.iter().map(|&side| (names[side], text.into())));
    }
    (!longhands.is_empty()).then_some(longhands)
}

pub(crate) fn radius<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    const CORNERS: [&str; 4] = [
        "border-top-left-radius",
        "border-top-right-radius",
        "border-bottom-right-radius",
        "border-bottom-left-radius",
    ];
    let across = clockwise::<NonNegative>(input)?;
    let down = if input.delim('/') { clockwise::<NonNegative>(input)? } else { across };
    Some(
        (0..4)
            .map(|corner| (CORNERS[corner], format!("{} {}", across[corner], down[corner]).into()))
            .collect(),
    )
}
