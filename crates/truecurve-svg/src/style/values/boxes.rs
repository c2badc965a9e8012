//! The values that size and place the boxes of HTML.

use crate::css::{Context, Input, Length, NonNegative, OrAuto, Token, Value, keywords};
use crate::style::Longhands;

/// A width or a height, or a bound on one.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Extent {
    Auto,
    Length(NonNegative),
    MinContent,
    MaxContent,
    FitContent,
    /// All the room that there is.
    Stretch,
}

impl Extent {
    pub fn length(&self) -> Option<&NonNegative> {
        if let Self::Length(length) = self { Some(length) } else { None }
    }
}

impl Value for Extent {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let words =
            ["auto", "min-content", "max-content", "fit-content", "stretch", "-webkit-fill-available"];
        Some(match input.one_of(&words) {
            Some(0) => Self::Auto,
            Some(1) => Self::MinContent,
            Some(2) => Self::MaxContent,
            Some(3) => Self::FitContent,
            Some(_) => Self::Stretch,
            None => Self::Length(input.parse(context)?),
        })
    }
}

pub(crate) const NO_LENGTH: NonNegative = NonNegative(Length::ZERO);
pub(crate) const NO_MARGIN: OrAuto<Length> = OrAuto(Some(Length::ZERO));

keywords! { BoxSizing { Content = "content-box", Border = "border-box" } }
keywords! { Float { None = "none", Left = "left" | "inline-start", Right = "right" | "inline-end" } }
keywords! { TableLayout { Auto = "auto", Fixed = "fixed" } }
keywords! { BorderCollapse { Separate = "separate", Collapse = "collapse" } }
keywords! { CaptionSide { Top = "top", Bottom = "bottom" } }
keywords! { ObjectFit { Fill = "fill", Contain = "contain", Cover = "cover", None = "none", ScaleDown = "scale-down" } }
keywords! {
    Positioning {
        Static = "static",
        /// A picture is never scrolled, so a sticky box stays where it is.
        Sticky = "sticky",
        Relative = "relative",
        Absolute = "absolute" | "fixed",
    }
}

/// Whether a property that is not supported has a value at which it does something.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct InUse(pub bool);

impl Value for InUse {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut is_idle = input.one_of(&["normal", "auto"]).is_some() && input.is_empty();
        // One part of a shorthand can turn it off, as in `outline: black none 1px`.
        while !input.is_empty() {
            is_idle |= match input.parse::<Length>(context) {
                Some(length) => length == Length::ZERO,
                None => matches!(input.next()?, Token::Ident(word) if word.eq_ignore_ascii_case("none")),
            };
        }
        Some(Self(!is_idle))
    }
}

/// A value across and a value down. One stands for both.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Pair {
    pub x: NonNegative,
    pub y: NonNegative,
}

impl Pair {
    pub const ZERO: Self = Self { x: NO_LENGTH, y: NO_LENGTH };
}

impl Value for Pair {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let x: NonNegative = input.parse(context)?;
        Some(Self { y: input.parse(context).unwrap_or_else(|| x.clone()), x })
    }
}

/// The texts of one to four values, as those of the top, right, bottom and left.
pub(super) fn clockwise<'a, T: Value>(input: &mut Input<'a>) -> Option<[&'a str; 4]> {
    let top = input.text_of::<T>()?;
    let right = input.text_of::<T>().unwrap_or(top);
    let bottom = input.text_of::<T>().unwrap_or(top);
    Some([top, right, bottom, input.text_of::<T>().unwrap_or(right)])
}

/// A shorthand for four sides, whose names are given clockwise from the top.
pub(crate) fn four<'a, T: Value>(input: &mut Input<'a>, names: [&'static str; 4]) -> Option<Longhands<'a>> {
    Some(names.into_iter().zip(clockwise::<T>(input)?.map(Into::into)).collect())
}

/// A shorthand for two longhands, where one value stands for both.
pub(crate) fn two<'a, T: Value>(input: &mut Input<'a>, names: [&'static str; 2]) -> Option<Longhands<'a>> {
    let first = input.text_of::<T>()?;
    let second = input.text_of::<T>().unwrap_or(first);
    Some(vec![(names[0], first.into()), (names[1], second.into())])
}
