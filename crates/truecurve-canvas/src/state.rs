//! What `save` keeps.

use crate::clip::Clips;
use crate::color::CssColor;
use crate::ink::Ink;
use crate::keywords::keywords;
use crate::text::TextState;
use std::rc::Rc;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, BlendMode, Cap, Color, Compose, Join, Mix, Sampling, Stroke};
use truecurve_svg::values::FilterList;

#[derive(Clone)]
pub(crate) struct State {
    pub transform: Affine,
    pub clips: Clips,
    pub fill: Ink,
    pub stroke: Ink,
    pub pen: Pen,
    pub alpha: f64,
    pub operator: Operator,
    pub shadow: Shadow,
    pub filter: Option<Rc<Filter>>,
    pub smooths_images: bool,
    pub image_quality: Quality,
    pub antialias: Antialias,
    pub text: TextState,
}

#[derive(Clone)]
pub(crate) struct Pen {
    pub width: f64,
    pub cap: LineCap,
    pub join: LineJoin,
    pub miter_limit: f64,
    pub dashes: Rc<[f64]>,
    pub dash_offset: f64,
}

#[derive(Clone)]
pub(crate) struct Shadow {
    pub color: CssColor,
    pub offset: Vec2,
    pub blur: f64,
}

pub(crate) struct Filter {
    pub text: String,
    pub functions: FilterList,
}

keywords! { pub(crate) LineCap { Butt = "butt", Round = "round", Square = "square" } }
keywords! { pub(crate) LineJoin { Miter = "miter", Round = "round", Bevel = "bevel" } }
keywords! { pub(crate) Quality { Low = "low", Medium = "medium", High = "high" } }
keywords! {
    /// From node-canvas. Only `none` changes the picture.
    pub(crate) Antialias { Default = "default", None = "none", Gray = "gray", Subpixel = "subpixel" }
}

macro_rules! operators {
    ($($variant:ident = $word:literal => $mode:expr),+ $(,)?) => {
        keywords! { pub(crate) Operator { $($variant = $word),+ } }

        impl Operator {
            pub fn blend_mode(self) -> BlendMode {
                match self {
                    $(Self::$variant => $mode.into()),+
                }
            }
        }
    };
}

operators! {
    SourceOver = "source-over" => Compose::SrcOver,
    SourceIn = "source-in" => Compose::SrcIn,
    SourceOut = "source-out" => Compose::SrcOut,
    SourceAtop = "source-atop" => Compose::SrcAtop,
    DestinationOver = "destination-over" => Compose::DestOver,
    DestinationIn = "destination-in" => Compose::DestIn,
    DestinationOut = "destination-out" => Compose::DestOut,
    DestinationAtop = "destination-atop" => Compose::DestAtop,
    Clear = "clear" => Compose::Clear,
    Copy = "copy" => Compose::Copy,
    Xor = "xor" => Compose::Xor,
    Lighter = "lighter" => Compose::Plus,
    PlusLighter = "plus-lighter" => Compose::PlusLighter,
    Normal = "normal" => Mix::Normal,
    Multiply = "multiply" => Mix::Multiply,
    Screen = "screen" => Mix::Screen,
    Overlay = "overlay" => Mix::Overlay,
    Darken = "darken" => Mix::Darken,
    Lighten = "lighten" => Mix::Lighten,
    ColorDodge = "color-dodge" => Mix::ColorDodge,
    ColorBurn = "color-burn" => Mix::ColorBurn,
    HardLight = "hard-light" => Mix::HardLight,
    SoftLight = "soft-light" => Mix::SoftLight,
    Difference = "difference" => Mix::Difference,
    Exclusion = "exclusion" => Mix::Exclusion,
    Hue = "hue" => Mix::Hue,
    Saturation = "saturation" => Mix::Saturation,
    Color = "color" => Mix::Color,
    Luminosity = "luminosity" => Mix::Luminosity,
}

impl Operator {
    /// Whether it changes the canvas beyond the shape, too.
    pub fn acts_everywhere(self) -> bool {
        use Operator::{Clear, Copy, DestinationAtop, DestinationIn, SourceIn, SourceOut};
        matches!(self, SourceIn | SourceOut | DestinationIn | DestinationAtop | Clear | Copy)
    }
}

impl Default for State {
    fn default() -> Self {
        let black = Ink::Color(CssColor::plain(Color::BLACK));
        Self {
            transform: Affine::IDENTITY,
            clips: Clips::default(),
            fill: black.clone(),
            stroke: black,
            pen: Pen {
                width: 1.,
                cap: LineCap::Butt,
                join: LineJoin::Miter,
                miter_limit: 10.,
                dashes: Rc::default(),
                dash_offset: 0.,
            },
            alpha: 1.,
            operator: Operator::SourceOver,
            shadow: Shadow { color: CssColor::plain(Color::TRANSPARENT), offset: Vec2::ZERO, blur: 0. },
            filter: None,
            smooths_images: true,
            image_quality: Quality::Low,
            antialias: Antialias::Default,
            text: TextState::default(),
        }
    }
}

impl State {
    pub fn sampling(&self) -> Sampling {
        match self.image_quality {
            _ if !self.smooths_images => Sampling::Nearest,
            Quality::Low | Quality::Medium => Sampling::Bilinear,
            Quality::High => Sampling::Bicubic,
        }
    }
}

impl Shadow {
    pub fn is_drawn(&self) -> bool {
        self.color.value.components[3] > 0. && (self.blur > 0. || self.offset != Vec2::ZERO)
    }
}

impl Pen {
    /// The pen with its lengths times `scale`, for a space that is stretched by `to_pixels` at most.
    pub fn stroke(&self, scale: f64, to_pixels: f64) -> Stroke {
        /// The core refuses much more than this, in pixels. It covers any canvas.
        const WIDEST: f64 = 1e11;
        let length = |length: f64| (length * scale).clamp(-1e100, 1e100);
        let cap = [Cap::Butt, Cap::Round, Cap::Square][self.cap as usize];
        let join = [Join::Miter, Join::Round, Join::Bevel][self.join as usize];
        let solid = Stroke::new(length(self.width).min(WIDEST / to_pixels)).cap(cap).join(join);
        solid
            .miter_limit(self.miter_limit)
            .dashes(self.dashes.iter().copied().map(length), length(self.dash_offset))
    }

    pub fn has_square_caps(&self) -> bool {
        self.cap == LineCap::Square
    }

    /// How far its mark can be from a path.
    pub fn reach(&self) -> f64 {
        let corner = if self.join == LineJoin::Miter { self.miter_limit } else { 1. };
        0.5 * self.width * corner.max(std::f64::consts::SQRT_2)
    }
}
