//! Values that all kinds of element use.

use crate::css::{Context, Input, Length, NonNegative, Percentage, Value, keywords};
use truecurve::{BlendMode, Compose, Mix, Point, Rect, Sampling, Smoothing};

/// From 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Opacity(pub f32);

impl Value for Opacity {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        Percentage::or_number(input, context).map(|number| Self(number.clamp(0., 1.) as f32))
    }
}

/// In pixels, and what it was worked out from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct FontSize(pub f64, pub SizeBasis);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SizeBasis {
    Length,
    /// A keyword, or a share of one.
    Medium,
    /// The same, and shrunk for `font-family: monospace`.
    MonospaceMedium,
    /// Only until the parent's size is known.
    Parent,
}

impl FontSize {
    /// In browsers `medium` is 16 px, but 13 px if the family is just `monospace`.
    pub fn for_family(self, is_only_monospace: bool, context: &Context) -> Self {
        const SHRUNK: f64 = 13. / 16.;
        match (self.1, is_only_monospace && context.medium_font_size == 16.) {
            (SizeBasis::Medium, true) => Self(self.0 * SHRUNK, SizeBasis::MonospaceMedium),
            (SizeBasis::MonospaceMedium, false) => Self(self.0 / SHRUNK, SizeBasis::Medium),
            _ => self,
        }
    }
}

impl Value for FontSize {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        /// Browsers' sizes where `medium` is 16 px.
        const SIZES: [f64; 8] = [9., 10., 13., 16., 18., 24., 32., 48.];
        const MEDIUM: usize = 3;
        const STEP: f64 = 1.2;
        let names = ["xx-small", "x-small", "small", "medium", "large", "x-large", "xx-large", "xxx-large"];
        if let Some(index) = input.one_of(&names) {
            // The table is tuned to that one size. Any other goes by the steps that CSS 2 suggests.
            let stepped = context.medium_font_size * STEP.powi(index as i32 - MEDIUM as i32);
            let size = if context.medium_font_size == SIZES[MEDIUM] { SIZES[index] } else { stepped };
            return Some(Self(size, SizeBasis::Medium));
        }
        let start = *input;
        let size = match input.one_of(&["smaller", "larger"]) {
            Some(0) => context.font_size / STEP,
            Some(_) => context.font_size * STEP,
            None => input.parse::<NonNegative>(context)?.resolve(context.font_size),
        };
        let written = input.since(start);
        let is_relative =
            ["%", "em", "ex", "er"].iter().any(|end| written.ends_with(end)) && !written.ends_with("rem");
        Some(Self(size.min(f32::MAX.into()), if is_relative { SizeBasis::Parent } else { SizeBasis::Length }))
    }

    fn relative_to(self, parent: &Self) -> Self {
        if self.1 == SizeBasis::Parent { Self(self.0, parent.1) } else { self }
    }
}

/// The schemes that `color-scheme` allows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ColorSchemes {
    Either,
    Light,
    Dark,
}

impl Value for ColorSchemes {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        let names: Vec<_> = std::iter::from_fn(|| input.ident()).collect();
        let has = |scheme| names.iter().any(|name| name.eq_ignore_ascii_case(scheme));
        (!names.is_empty()).then_some(match (has("light"), has("dark")) {
            (true, false) => Self::Light,
            (false, true) => Self::Dark,
            _ => Self::Either,
        })
    }
}

keywords! {
    Display {
        None = "none",
        Contents = "contents",
        Inline = "inline" | "ruby",
        Block = "block" | "-webkit-box",
        FlowRoot = "flow-root",
        InlineBlock = "inline-block",
        ListItem = "list-item",
        Flex = "flex" | "-webkit-flex",
        InlineFlex = "inline-flex",
        Grid = "grid",
        InlineGrid = "inline-grid",
        Table = "table",
        InlineTable = "inline-table",
        TableRowGroup = "table-row-group",
        TableHeader = "table-header-group",
        TableFooter = "table-footer-group",
        TableRow = "table-row",
        TableCell = "table-cell",
        TableColumn = "table-column" | "table-column-group",
        TableCaption = "table-caption",
    }
}

keywords! { Visibility { Visible = "visible", Hidden = "hidden" | "collapse" } }
keywords! { Overflow { Visible = "visible", Auto = "auto", Hidden = "hidden" | "scroll" | "clip" } }
keywords! { Isolation { Auto = "auto", Isolate = "isolate" } }
keywords! { MaskType { Luminance = "luminance", Alpha = "alpha" } }
keywords! { ColorSpace { Srgb = "sRGB" | "auto", LinearRgb = "linearRGB" } }
keywords! { ShapeRendering { Smooth = "auto" | "geometricPrecision", Crisp = "crispEdges" | "optimizeSpeed" } }
keywords! { TextRendering { Smooth = "auto" | "optimizeLegibility" | "geometricPrecision", Crisp = "optimizeSpeed" } }
keywords! {
    ImageRendering {
        Bicubic = "auto" | "optimizeQuality" | "high-quality" | "-webkit-optimize-contrast",
        Bilinear = "smooth",
        Nearest = "optimizeSpeed" | "crisp-edges" | "pixelated",
    }
}

impl ShapeRendering {
    pub fn smoothing(self) -> Smoothing {
        if self == Self::Smooth { Smoothing::Exact } else { Smoothing::None }
    }
}

impl ImageRendering {
    pub fn sampling(self) -> Sampling {
        match self {
            Self::Bicubic => Sampling::Mitchell,
            Self::Bilinear => Sampling::Bilinear,
            Self::Nearest => Sampling::Nearest,
        }
    }
}

keywords! {
    Blend {
        Normal = "normal",
        Multiply = "multiply",
        Screen = "screen",
        Overlay = "overlay",
        Darken = "darken",
        Lighten = "lighten",
        ColorDodge = "color-dodge",
        ColorBurn = "color-burn",
        HardLight = "hard-light",
        SoftLight = "soft-light",
        Difference = "difference",
        Exclusion = "exclusion",
        Hue = "hue",
        Saturation = "saturation",
        Color = "color",
        Luminosity = "luminosity",
        PlusLighter = "plus-lighter",
    }
}

impl Blend {
    pub fn mode(self) -> BlendMode {
        BlendMode::from(match self {
            Self::PlusLighter => return Compose::PlusLighter.into(),
            Self::Normal => Mix::Normal,
            Self::Multiply => Mix::Multiply,
            Self::Screen => Mix::Screen,
            Self::Overlay => Mix::Overlay,
            Self::Darken => Mix::Darken,
            Self::Lighten => Mix::Lighten,
            Self::ColorDodge => Mix::ColorDodge,
            Self::ColorBurn => Mix::ColorBurn,
            Self::HardLight => Mix::HardLight,
            Self::SoftLight => Mix::SoftLight,
            Self::Difference => Mix::Difference,
            Self::Exclusion => Mix::Exclusion,
            Self::Hue => Mix::Hue,
            Self::Saturation => Mix::Saturation,
            Self::Color => Mix::Color,
            Self::Luminosity => Mix::Luminosity,
        })
    }
}

/// A point in a box, measured from its top left corner.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Position {
    pub x: Length,
    pub y: Length,
}

keywords! { Side { Left = "left", Right = "right", Top = "top", Bottom = "bottom", Center = "center" } }

/// One coordinate of a position: a side, a length, or a length from a side.
struct Coordinate {
    side: Option<Side>,
    offset: Option<Length>,
}

impl Coordinate {
    const CENTER: Self = Self { side: Some(Side::Center), offset: None };

    fn is_horizontal(&self) -> bool {
        matches!(self.side, Some(Side::Left | Side::Right))
    }

    fn is_vertical(&self) -> bool {
        matches!(self.side, Some(Side::Top | Side::Bottom))
    }

    fn length(self) -> Length {
        let offset = self.offset.unwrap_or(Length::ZERO);
        match self.side {
            Some(Side::Center) => Length::fraction(0.5),
            Some(Side::Right | Side::Bottom) => offset.mirrored(),
            _ => offset,
        }
    }
}

impl Position {
    pub const TOP_LEFT: Self = Self { x: Length::ZERO, y: Length::ZERO };
    pub const CENTER: Self = Self { x: Length::fraction(0.5), y: Length::fraction(0.5) };

    pub fn resolve(&self, within: Rect) -> Point {
        Point::new(within.x0 + self.x.resolve(within.width()), within.y0 + self.y.resolve(within.height()))
    }

    /// The forms of one or two parts, such as `left` or `10px top`.
    pub(super) fn parse_short(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut part = || match input.parse::<Side>(context) {
            Some(side) => Some(Coordinate { side: Some(side), offset: None }),
            None => input.parse(context).map(|length| Coordinate { side: None, offset: Some(length) }),
        };
        Self::from_pair(part()?, part().unwrap_or(Coordinate::CENTER))
    }

    /// The forms that measure from a side, such as `right 10px top`.
    fn parse_long(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let mut part =
            || Some(Coordinate { side: Some(input.parse(context)?), offset: input.parse(context) });
        Self::from_pair(part()?, part()?)
    }

    fn from_pair(mut x: Coordinate, mut y: Coordinate) -> Option<Self> {
        if x.side.is_some() && y.side.is_some() && (x.is_vertical() || y.is_horizontal()) {
            std::mem::swap(&mut x, &mut y);
        }
        (!x.is_vertical() && !y.is_horizontal()).then(|| Self { x: x.length(), y: y.length() })
    }
}

impl Value for Position {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        input.attempt(|input| Self::parse_long(input, context)).or_else(|| Self::parse_short(input, context))
    }
}
