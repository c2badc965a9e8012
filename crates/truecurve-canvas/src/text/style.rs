//! The attributes that style text.

use super::font::Font;
use super::stretch::Stretch;
use crate::keywords::keywords;
use std::rc::Rc;

keywords! { pub(crate) Align { Start = "start", End = "end", Left = "left", Right = "right", Center = "center" } }
keywords! { pub(crate) Direction { Inherit = "inherit", LeftToRight = "ltr", RightToLeft = "rtl" } }
keywords! { pub(crate) Kerning { Auto = "auto", Normal = "normal", None = "none" } }
keywords! {
    pub(crate) Baseline {
        Alphabetic = "alphabetic", Top = "top", Hanging = "hanging", Middle = "middle",
        Ideographic = "ideographic", Bottom = "bottom",
    }
}
keywords! {
    pub(crate) Rendering {
        Auto = "auto", Speed = "optimizeSpeed", Legibility = "optimizeLegibility",
        Precision = "geometricPrecision",
    }
}
keywords! {
    pub(crate) VariantCaps {
        Normal = "normal", Small = "small-caps", AllSmall = "all-small-caps", Petite = "petite-caps",
        AllPetite = "all-petite-caps", Unicase = "unicase", Titling = "titling-caps",
    }
}

/// All that the glyphs of a line depend on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct TextStyle {
    pub font: Rc<Font>,
    pub stretch: Stretch,
    pub caps: VariantCaps,
    pub kerning: Kerning,
    pub rendering: Rendering,
    pub direction: Direction,
    /// These are lengths of CSS, which may be relative to the font. `None` is the default.
    pub letter_spacing: Option<Rc<str>>,
    pub word_spacing: Option<Rc<str>>,
    pub language: Option<Rc<str>>,
}
