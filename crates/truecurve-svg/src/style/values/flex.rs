//! The values of flex containers and their items.

use super::boxes::{Extent, NO_LENGTH};
use crate::css::{Context, Input, NonNegative, Value, keywords};
use crate::style::Longhands;

keywords! { FlexDirection { Row = "row", RowReverse = "row-reverse", Column = "column", ColumnReverse = "column-reverse" } }
keywords! { FlexWrap { None = "nowrap", Wrap = "wrap", Reverse = "wrap-reverse" } }
keywords! {
    Align {
        Auto = "auto",
        Stretch = "normal" | "stretch",
        FlexStart = "flex-start",
        FlexEnd = "flex-end",
        Start = "start" | "self-start" | "left",
        End = "end" | "self-end" | "right",
        Center = "center",
        Baseline = "baseline",
        SpaceBetween = "space-between",
        SpaceAround = "space-around",
        SpaceEvenly = "space-evenly",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Alignment {
    pub align: Align,
    /// Whether what is too large goes to the start instead.
    pub is_safe: bool,
}

impl Alignment {
    pub const AUTO: Self = Self { align: Align::Auto, is_safe: false };
    pub const NORMAL: Self = Self { align: Align::Stretch, is_safe: false };
}

impl Value for Alignment {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let is_safe = input.one_of(&["safe", "unsafe", "first"]) == Some(0);
        Some(Self { align: input.parse(context)?, is_safe })
    }
}

/// How readily an item grows or shrinks.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Factor(pub f64);

impl Value for Factor {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse::<f64>(context).filter(|&factor| factor >= 0.).map(Self)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Basis(pub Extent);

impl Value for Basis {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Some(Self(if input.keyword("content") { Extent::MaxContent } else { input.parse(context)? }))
    }
}

pub(crate) fn shorthand<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    if input.keyword("none") {
        return Some(vec![("flex-shrink", "0".into())]);
    }
    let mut grow = input.text_of::<Factor>();
    let mut shrink = input.text_of::<Factor>();
    let basis = input.text_of::<Basis>();
    if grow.is_none() {
        basis?;
        grow = input.text_of::<Factor>();
        shrink = input.text_of::<Factor>();
    }
    Some(vec![
        ("flex-grow", grow.unwrap_or("1").into()),
        ("flex-shrink", shrink.unwrap_or("1").into()),
        ("flex-basis", basis.unwrap_or("0%").into()),
    ])
}

pub(crate) fn flow<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mut longhand = || {
        let direction = input.text_of::<FlexDirection>().map(|text| ("flex-direction", text.into()));
        direction.or_else(|| Some(("flex-wrap", input.text_of::<FlexWrap>()?.into())))
    };
    Some([longhand()?].into_iter().chain(longhand()).collect())
}

/// The room between items, or between lines.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Gap(pub NonNegative);

impl Value for Gap {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Some(Self(if input.keyword("normal") { NO_LENGTH } else { input.parse(context)? }))
    }
}
