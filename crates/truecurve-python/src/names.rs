//! The names that Python gives to the values of enums.

use crate::errors::invalid;
use pyo3::PyResult;
use truecurve::{Cap, Compression, Edges, Extend, FileFormat, Fill, Interpolation, Join, Mix, Sampling};
use truecurve_svg::{ColorScheme, ImageRendering, ShapeRendering, TextRendering};
use truecurve_text::{Align, Generic};

/// An enum that Python chooses a value of with a string.
pub trait Named: Copy + 'static {
    const NAMES: &[(&str, Self)];

    /// `argument` is what the error calls it.
    fn named(argument: &str, name: &str) -> PyResult<Self> {
        let known = Self::NAMES.iter().find(|(known, _)| *known == name);
        known.map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<_> = Self::NAMES.iter().map(|(name, _)| *name).collect();
            invalid(format!("{argument} must be one of {}, not {name:?}", names.join(", ")))
        })
    }
}

macro_rules! names {
    ($($enum:ident { $($name:literal: $variant:ident),+ })+) => {
        $(impl Named for $enum {
            const NAMES: &[(&str, Self)] = &[$(($name, Self::$variant)),+];
        })+
    };
}

names! {
    Align { "start": Start, "left": Left, "center": Center, "right": Right }
    Cap { "butt": Butt, "round": Round, "square": Square }
    ColorScheme { "light": Light, "dark": Dark }
    Compression { "none": None, "fast": Fast, "balanced": Balanced, "best": Best }
    Edges { "exact": Exact, "blended": Blended }
    Extend { "pad": Pad, "repeat": Repeat, "reflect": Reflect }
    FileFormat { "png": Png, "jpeg": Jpeg, "jpg": Jpeg, "webp": WebP }
    Fill { "nonzero": NonZero, "evenodd": EvenOdd }
    Generic {
        "serif": Serif, "sans-serif": SansSerif, "cursive": Cursive, "fantasy": Fantasy, "monospace": Monospace
    }
    ImageRendering { "bicubic": Bicubic, "bilinear": Bilinear, "nearest": Nearest }
    Interpolation { "srgb": Srgb, "linear": LinearSrgb, "oklab": Oklab }
    Join { "miter": Miter, "miter-clip": MiterClip, "round": Round, "bevel": Bevel }
    Mix {
        "normal": Normal, "multiply": Multiply, "screen": Screen, "overlay": Overlay, "darken": Darken,
        "lighten": Lighten, "color-dodge": ColorDodge, "color-burn": ColorBurn, "hard-light": HardLight,
        "soft-light": SoftLight, "difference": Difference, "exclusion": Exclusion, "hue": Hue,
        "saturation": Saturation, "color": Color, "luminosity": Luminosity
    }
    Sampling { "bicubic": Bicubic, "bilinear": Bilinear, "nearest": Nearest }
    ShapeRendering { "smooth": Smooth, "crisp": Crisp }
    TextRendering { "smooth": Smooth, "crisp": Crisp }
}
