//! The values that arrange lines of HTML, and the markers of lists.

use crate::css::{Context, Input, Length, NonNegative, Value, keywords};
use crate::style::Longhands;
use std::sync::Arc;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum LineHeight {
    Normal,
    /// Times the font size of each element that inherits it.
    Factor(f64),
    Pixels(f64),
}

impl Value for LineHeight {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if input.keyword("normal") {
            return Some(Self::Normal);
        }
        match input.parse::<f64>(context) {
            Some(factor) => (factor >= 0.).then_some(Self::Factor(factor)),
            None => Some(Self::Pixels(input.parse::<NonNegative>(context)?.resolve(context.font_size))),
        }
    }
}

keywords! {
    LineAlign {
        Start = "start",
        End = "end",
        Left = "left",
        Right = "right",
        Center = "center",
        Justify = "justify",
        /// These three are what HTML's `align` means. They move blocks as well as lines.
        AllLeft = "-webkit-left",
        AllRight = "-webkit-right",
        AllCenter = "-webkit-center",
        MatchParent = "match-parent" | "-webkit-match-parent",
        /// For `th`: centred, unless the table or the row says otherwise.
        Heading = "-internal-center",
        /// For `table`: inherited, unless it comes from `align`.
        Table = "-internal-table",
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct TextAlign(pub LineAlign);

impl Value for TextAlign {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse(context).map(Self)
    }

    fn relative_to(self, parent: &Self) -> Self {
        use LineAlign::{AllCenter, AllLeft, AllRight, Center, Heading, MatchParent, Start, Table};
        match (self.0, parent.0) {
            (Heading, Start) => Self(Center),
            (Table, AllLeft | AllRight | AllCenter) => Self(Start),
            (Heading | Table | MatchParent, _) => *parent,
            _ => self,
        }
    }
}

keywords! {
    Level {
        Baseline = "baseline",
        Sub = "sub",
        Super = "super",
        Middle = "middle",
        TextTop = "text-top",
        TextBottom = "text-bottom",
        Top = "top",
        Bottom = "bottom",
        /// What `align="middle"` means for a picture.
        MiddleOnBaseline = "-webkit-baseline-middle",
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum VerticalAlign {
    At(Level),
    Raised(Length),
}

impl Value for VerticalAlign {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.parse(context).map(Self::At).or_else(|| input.parse(context).map(Self::Raised))
    }
}

keywords! { OverflowWrap { Normal = "normal", BreakWord = "break-word", Anywhere = "anywhere" } }
keywords! { WordBreak { Normal = "normal", BreakAll = "break-all", KeepAll = "keep-all", BreakWord = "break-word" } }
keywords! { TextOverflow { Clip = "clip", Ellipsis = "ellipsis" } }
keywords! { MarkerPosition { Outside = "outside", Inside = "inside" } }
keywords! { Bullet { Disc = "disc", Circle = "circle", Square = "square" } }
keywords! {
    Numbering {
        Decimal = "decimal",
        LeadingZero = "decimal-leading-zero",
        LowerRoman = "lower-roman",
        UpperRoman = "upper-roman",
        LowerAlpha = "lower-alpha" | "lower-latin",
        UpperAlpha = "upper-alpha" | "upper-latin",
        LowerGreek = "lower-greek",
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum MarkerType {
    None,
    Bullet(Bullet),
    Number(Numbering),
    Text(Arc<str>),
    /// The name of a counter style that is not known.
    Unknown(Arc<str>),
}

impl Value for MarkerType {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        (input.keyword("none").then_some(Self::None))
            .or_else(|| input.parse(context).map(Self::Bullet))
            .or_else(|| input.parse(context).map(Self::Number))
            .or_else(|| Some(Self::Text((*input.string()?).into())))
            .or_else(|| Some(Self::Unknown((*input.ident()?).into())))
    }
}

pub(crate) fn list_style<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mut longhands = Longhands::new();
    while !input.is_empty() {
        let start = *input;
        if let Some(text) = input.text_of::<MarkerPosition>() {
            longhands.push(("list-style-position", text.into()));
        } else if input.keyword("none") {
            // It may be the image's, so any type that is named wins over it.
            longhands.insert(0, ("list-style-type", "none".into()));
        } else if input.url().is_some() {
            longhands.push(("list-style-image", input.since(start).into()));
        } else {
            longhands.push(("list-style-type", input.text_of::<MarkerType>()?.into()));
        }
    }
    Some(longhands)
}
