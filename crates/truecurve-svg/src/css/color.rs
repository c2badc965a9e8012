//! Colours, by CSS Color 4, with `color-mix()`, `light-dark()` and relative colours from level 5.
//!
//! The `color` crate reads the plain notations and converts between spaces. A colour that is outside sRGB is
//! clipped to it, as browsers do.

use super::{Angle, Context, Input, Percentage, Token, Value};
use cssparser::color::{parse_hash_color, parse_named_color};
use std::fmt::Write;
use truecurve::Color;
use truecurve::color::{ColorSpaceTag, DynamicColor, HueDirection, Srgb, parse_color};

/// A colour as a property holds it. `currentColor` is inherited as such, and not as the colour that it was.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum ColorValue {
    Current,
    Fixed(Color),
}

impl ColorValue {
    pub const BLACK: Self = Self::Fixed(Color::BLACK);
    pub const TRANSPARENT: Self = Self::Fixed(Color::TRANSPARENT);

    /// `current` is the element's `color`.
    pub fn resolve(self, current: Color) -> Color {
        if let Self::Fixed(color) = self { color } else { current }
    }
}

impl Value for ColorValue {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        // Most colours are written so, and need no tokens.
        if let Some(Ok((red, green, blue, alpha))) =
            input.rest().strip_prefix('#').map(|digits| parse_hash_color(digits.as_bytes()))
        {
            *input = input.skipping(input.rest().len());
            return Some(Self::Fixed(Color::from_rgb8(red, green, blue).with_alpha(alpha)));
        }
        if input.keyword("currentcolor") {
            Some(Self::Current)
        } else {
            input.parse(context).map(Self::Fixed)
        }
    }
}

/// A colour in which `currentColor` is the context's.
impl Value for Color {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let channels = DynamicColor::parse(input, context)?.to_alpha_color::<Srgb>().components;
        Some(Self::new(channels.map(|channel| if channel.is_nan() { 0. } else { channel.clamp(0., 1.) })))
    }
}

/// A colour in the space that it is written in.
impl Value for DynamicColor {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let start = *input;
        match input.next()? {
            Token::Hash(digits, _) => from_digits(&digits),
            Token::Ident(name) => named(&name.to_ascii_lowercase(), context),
            Token::Function(name, arguments) => match &*name.to_ascii_lowercase() {
                "color-mix" => mix(arguments, context),
                "light-dark" => {
                    let sides = arguments.parse_all::<super::CommaList<Self>>(context)?.0;
                    (sides.len() == 2).then(|| sides[usize::from(context.is_dark)])
                }
                name => plain(name, input.since(start)).or_else(|| calculated(name, arguments, context)),
            },
            _ => None,
        }
    }
}

/// The system colours are those that Chromium uses.
fn named(name: &str, context: &Context) -> Option<DynamicColor> {
    let either = |light, dark| if context.is_dark { dark } else { light };
    let notation = match name {
        "currentcolor" => return Some(DynamicColor::from_alpha_color(context.color)),
        "canvas" | "window" | "background" | "appworkspace" | "menu" | "scrollbar" | "infobackground"
        | "activecaption" | "inactivecaption" => either("#fff", "#121212"),
        "canvastext" | "fieldtext" | "buttontext" | "windowtext" | "menutext" | "infotext"
        | "captiontext" | "buttonborder" | "activeborder" | "inactiveborder" | "windowframe"
        | "threeddarkshadow" | "threedhighlight" | "threedlightshadow" | "threedshadow" => {
            either("#000", "#fff")
        }
        "field" => either("#fff", "#3b3b3b"),
        "buttonface" | "threedface" | "buttonhighlight" | "buttonshadow" => either("#efefef", "#6b6b6b"),
        "linktext" => either("#00e", "#9e9eff"),
        "visitedtext" => either("#551a8b", "#d0adf0"),
        "transparent" => "#0000",
        "activetext" => "#f00",
        "graytext" | "inactivecaptiontext" => "#808080",
        "highlight" | "selecteditem" | "accentcolor" => "#0075ff",
        "highlighttext" | "selecteditemtext" | "accentcolortext" => "#fff",
        "mark" => "#ff0",
        "marktext" => "#000",
        name => name,
    };
    match notation.strip_prefix('#') {
        Some(digits) => from_digits(digits),
        None => parse_named_color(notation).ok().map(|(red, green, blue)| from_bytes(red, green, blue, 1.)),
    }
}

fn from_digits(digits: &str) -> Option<DynamicColor> {
    parse_hash_color(digits.as_bytes())
        .ok()
        .map(|(red, green, blue, alpha)| from_bytes(red, green, blue, alpha))
}

fn from_bytes(red: u8, green: u8, blue: u8, alpha: f32) -> DynamicColor {
    DynamicColor::from_alpha_color(Color::from_rgb8(red, green, blue).with_alpha(alpha))
}

/// A function whose arguments are plain. The older notation, with commas, has rules of its own.
fn plain(name: &str, text: &str) -> Option<DynamicColor> {
    // The `color` crate takes no space between a hue and its comma.
    let without_spaces = || parse_color(&text.split(',').map(str::trim_ascii).collect::<Vec<_>>().join(","));
    let mut color = parse_color(text).or_else(|_| without_spaces()).ok()?;
    if text.contains(',') {
        let percentages = text.split(',').take(3).filter(|argument| argument.contains('%')).count();
        if name.starts_with("hsl") {
            color.components[1] = color.components[1].min(100.);
            return (percentages == 2).then_some(color);
        }
        return matches!(percentages, 0 | 3).then_some(color);
    }
    Some(color)
}

/// `in oklch longer hue`: where colours are mixed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct MixMethod {
    pub space: ColorSpaceTag,
    pub hue: HueDirection,
}

impl Value for MixMethod {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        use HueDirection::{Decreasing, Increasing, Longer, Shorter};
        input.keyword("in").then_some(())?;
        let space = space_named(&input.ident()?.to_ascii_lowercase())?;
        let hue = match input.one_of(&["shorter", "longer", "increasing", "decreasing"]) {
            Some(index) => {
                input.keyword("hue").then_some([Shorter, Longer, Increasing, Decreasing][index])?
            }
            None => Shorter,
        };
        Some(Self { space, hue })
    }
}

fn space_named(name: &str) -> Option<ColorSpaceTag> {
    match name {
        "rgb" | "rgba" => Some(ColorSpaceTag::Srgb),
        "hsl" | "hsla" => Some(ColorSpaceTag::Hsl),
        "hwb" => Some(ColorSpaceTag::Hwb),
        name => name.parse().ok(),
    }
}

fn mix(mut input: Input<'_>, context: &Context) -> Option<DynamicColor> {
    let method = match input.parse::<MixMethod>(context) {
        Some(method) => input.delim(',').then_some(method)?,
        None => MixMethod { space: ColorSpaceTag::Oklab, hue: HueDirection::Shorter },
    };
    let (first, first_share) = color_and_share(input.until(','), context)?;
    let (second, second_share) = color_and_share(input, context)?;
    let first_share = first_share.unwrap_or(1. - second_share.unwrap_or(0.5));
    let second_share = second_share.unwrap_or(1. - first_share);
    let total = first_share + second_share;
    let along = if total > 0. { second_share / total } else { 0.5 };
    let mixed = first.interpolate(second, method.space, method.hue).eval(along as f32);
    Some(mixed.multiply_alpha(total.min(1.) as f32))
}

fn color_and_share(mut input: Input<'_>, context: &Context) -> Option<(DynamicColor, Option<f64>)> {
    let before = input.parse::<Percentage>(context);
    let color = input.parse(context)?;
    let share = before.or_else(|| input.parse(context)).map(|share| share.0);
    (input.is_empty() && share.is_none_or(|share| (0.0..=1.).contains(&share))).then_some((color, share))
}

/// A colour function with calculations in it, or with `from`. Its arguments are written out as plain numbers.
fn calculated(name: &str, mut input: Input<'_>, context: &Context) -> Option<DynamicColor> {
    let origin = if input.keyword("from") { Some(input.parse::<DynamicColor>(context)?) } else { None };
    let space = if name == "color" { input.ident()?.to_ascii_lowercase() } else { String::new() };
    let channels = match origin {
        Some(origin) => channels(origin, if space.is_empty() { name } else { &space })?,
        None => Vec::new(),
    };
    let mut arguments = String::new();
    put_in_channels(input, &channels, &mut arguments);
    if let Some(origin) = origin.filter(|_| Input::new(&arguments).until('/').rest() == arguments.trim_end())
    {
        write!(arguments, "/ {}", origin.components[3]).ok()?;
    }
    let mut text = format!("{name}({space}");
    let mut input = Input::new(&arguments);
    while !input.is_empty() {
        let start = input;
        if let Some(number) = input.parse::<f64>(context) {
            write!(text, " {number}")
        } else if let Some(Percentage(fraction)) = input.parse(context) {
            write!(text, " {}%", 100. * fraction)
        } else if let Some(Angle(radians)) = input.parse(context) {
            write!(text, " {radians}rad")
        } else {
            input.next();
            write!(text, " {}", input.since(start))
        }
        .ok()?;
    }
    plain(name, &(text + ")"))
}

/// The names and values of a colour's channels in a notation.
fn channels(color: DynamicColor, notation: &str) -> Option<Vec<(&'static str, f32)>> {
    use ColorSpaceTag::{Hsl, Hwb, Lab, Lch, Oklab, Oklch, XyzD50, XyzD65};
    let space = space_named(notation)?;
    let names = match space {
        Hsl => ["h", "s", "l"],
        Hwb => ["h", "w", "b"],
        Lab | Oklab => ["l", "a", "b"],
        Lch | Oklch => ["l", "c", "h"],
        XyzD50 | XyzD65 => ["x", "y", "z"],
        _ => ["r", "g", "b"],
    };
    let scale = if notation.starts_with("rgb") { 255. } else { 1. };
    let values = color.convert(space).components;
    Some(names.into_iter().zip(values.map(|value| value * scale)).chain([("alpha", values[3])]).collect())
}

fn put_in_channels(mut input: Input<'_>, channels: &[(&str, f32)], output: &mut String) {
    loop {
        let start = input;
        match input.next() {
            None => return,
            Some(Token::Ident(name)) => match channels.iter().find(|(x, _)| name.eq_ignore_ascii_case(x)) {
                Some((_, value)) => output.push_str(&value.to_string()),
                None => output.push_str(&name),
            },
            Some(Token::Function(_, inside) | Token::Parentheses(inside)) => {
                output.extend(input.since(start).split_inclusive('(').next());
                put_in_channels(inside, channels, output);
                output.push(')');
            }
            Some(_) => output.push_str(input.since(start)),
        }
        output.push(' ');
    }
}
