//! The values of the properties that lay text out and decorate it.

use crate::css::{ColorValue, Context, Input, Length, Value, keywords};
use crate::style::Longhands;
use truecurve::kurbo::Vec2;

keywords! { Anchor { Start = "start", Middle = "middle", End = "end" } }
keywords! { Direction { LeftToRight = "ltr", RightToLeft = "rtl" } }
keywords! {
    UnicodeBidi {
        Normal = "normal",
        Embed = "embed",
        Isolate = "isolate" | "-webkit-isolate",
        Override = "bidi-override",
        IsolateOverride = "isolate-override",
        Plaintext = "plaintext",
    }
}
keywords! {
    WritingMode {
        Horizontal = "horizontal-tb" | "lr" | "lr-tb" | "rl" | "rl-tb",
        VerticalRightToLeft = "vertical-rl" | "tb" | "tb-rl",
        VerticalLeftToRight = "vertical-lr",
        SidewaysDown = "sideways-rl",
        SidewaysUp = "sideways-lr",
    }
}
keywords! { Orientation { Mixed = "mixed", Upright = "upright", Sideways = "sideways" | "sideways-right" } }
keywords! { Case { None = "none", Upper = "uppercase", Lower = "lowercase", Capitalize = "capitalize" } }
keywords! {
    /// `white-space-collapse`.
    WhiteSpace {
        Collapse = "collapse",
        Preserve = "preserve",
        PreserveBreaks = "preserve-breaks",
        BreakSpaces = "break-spaces",
    }
}
keywords! { WrapMode { Wrap = "wrap", NoWrap = "nowrap" } }
keywords! {
    /// `dominant-baseline` and `alignment-baseline`.
    Baseline {
        Auto = "auto" | "baseline" | "use-script" | "no-change" | "reset-size",
        Alphabetic = "alphabetic",
        Middle = "middle",
        Central = "central",
        Mathematical = "mathematical",
        Hanging = "hanging",
        Top = "text-before-edge" | "before-edge",
        Bottom = "text-after-edge" | "after-edge" | "ideographic",
    }
}
keywords! { LineStyle { Solid = "solid", Double = "double", Dotted = "dotted", Dashed = "dashed", Wavy = "wavy" } }
keywords! { UnderlinePosition { Auto = "auto" | "from-font" | "left" | "right", Under = "under" } }
keywords! { SkipInk { Auto = "auto" | "all", None = "none" } }

impl WritingMode {
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::VerticalRightToLeft | Self::VerticalLeftToRight)
    }
}

/// `white-space`.
pub(crate) fn white_space<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    const OLD_WORDS: [[&str; 3]; 4] = [
        ["normal", "collapse", "wrap"],
        ["pre", "preserve", "nowrap"],
        ["pre-wrap", "preserve", "wrap"],
        ["pre-line", "preserve-breaks", "wrap"],
    ];
    let [collapse, wrap] = match input.one_of(&OLD_WORDS.map(|[word, ..]| word)) {
        Some(index) => [Some(OLD_WORDS[index][1]), Some(OLD_WORDS[index][2])],
        None => {
            let wrap_first = input.text_of::<WrapMode>();
            [input.text_of::<WhiteSpace>(), wrap_first.or_else(|| input.text_of::<WrapMode>())]
        }
    };
    let longhands = [("white-space-collapse", collapse), ("text-wrap-mode", wrap)];
    collapse.or(wrap)?;
    Some(longhands.into_iter().filter_map(|(name, value)| Some((name, value?.into()))).collect())
}

/// `text-wrap`. Lines are always filled greedily, whatever style it asks for.
pub(crate) fn text_wrap<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mode = input.text_of::<WrapMode>();
    let style = input.one_of(&["auto", "balance", "stable", "pretty"]);
    let mode = mode.or(style.map(|_| "wrap"))?;
    Some(vec![("text-wrap-mode", mode.into())])
}

/// `letter-spacing` and `word-spacing`. A percentage is of the font size.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Spacing(pub Length);

impl Value for Spacing {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if input.keyword("normal") { Some(Length::ZERO) } else { input.parse(context) }.map(Self)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum TabSize {
    Spaces(f64),
    Pixels(f64),
}

impl Value for TabSize {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        match input.parse::<f64>(context) {
            Some(spaces) => (spaces >= 0.).then_some(Self::Spaces(spaces)),
            None => input.parse::<Length>(context)?.as_px().filter(|&pixels| pixels >= 0.).map(Self::Pixels),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum BaselineShift {
    Sub,
    Super,
    /// Upwards, in pixels.
    By(f64),
}

impl Value for BaselineShift {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        match input.one_of(&["baseline", "sub", "super"]) {
            Some(index) => Some([Self::By(0.), Self::Sub, Self::Super][index]),
            None => Some(Self::By(input.parse::<Length>(context)?.resolve(context.font_size))),
        }
    }
}

keywords! { DecorationLine { Under = "underline", Over = "overline", Through = "line-through" } }

/// `text-decoration-line`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct DecorationLines([bool; 3]);

impl DecorationLines {
    pub fn has(self, line: DecorationLine) -> bool {
        self.0[line as usize]
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

impl Value for DecorationLines {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut lines = Self::default();
        if input.keyword("none") {
            return Some(lines);
        }
        let start = *input;
        loop {
            match input.parse::<DecorationLine>(context) {
                Some(line) => lines.0[line as usize] = true,
                None if input.keyword("blink") => {}
                None => return (!input.since(start).is_empty()).then_some(lines),
            }
        }
    }
}

/// `text-decoration-thickness`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Thickness {
    Auto,
    FromFont,
    /// That of the attribute `text-decoration`.
    OfAttribute,
    Length(Length),
}

impl Value for Thickness {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        match input.one_of(&["auto", "from-font", "-internal-attribute"]) {
            Some(0) => Some(Self::Auto),
            Some(1) => Some(Self::FromFont),
            Some(_) => Some(Self::OfAttribute),
            None => input.parse(context).map(Self::Length),
        }
    }
}

/// `text-decoration`.
pub(crate) fn decoration<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mut longhands = Longhands::new();
    while !input.is_empty() {
        let start = *input;
        let name = match () {
            () if input.text_of::<DecorationLines>().is_some() => "text-decoration-line",
            () if input.text_of::<LineStyle>().is_some() => "text-decoration-style",
            () if input.text_of::<Thickness>().is_some() => "text-decoration-thickness",
            () => input.text_of::<ColorValue>().map(|_| "text-decoration-color")?,
        };
        if longhands.iter().any(|(known, _)| *known == name) {
            return None;
        }
        longhands.push((name, input.since(start).into()));
    }
    (!longhands.is_empty()).then_some(longhands)
}

/// The attribute `text-decoration`. It is SVG 1.1's, whose lines are where the font puts them.
pub(crate) fn decoration_attribute<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mut longhands = decoration(input)?;
    longhands.insert(0, ("text-decoration-thickness", "-internal-attribute".into()));
    Some(longhands)
}

/// One shadow of `text-shadow`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shadow {
    pub offset: Vec2,
    /// The standard deviation, which is half the radius that CSS gives.
    pub blur: f64,
    /// With none, it is `color`.
    pub color: Option<ColorValue>,
}

impl Value for Shadow {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let color_first = input.parse(context);
        let mut pixels = || input.parse::<Length>(context)?.as_px();
        let offset = Vec2::new(pixels()?, pixels()?);
        let radius = pixels().unwrap_or(0.);
        let color = color_first.or_else(|| input.parse(context));
        (radius >= 0.).then_some(Self { offset, blur: radius / 2., color })
    }
}
