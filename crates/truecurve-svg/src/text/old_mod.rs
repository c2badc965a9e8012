//! `<text>`. usvg lays it out, with fonts that the [`Typesetter`] chooses, and its glyphs are then drawn
//! straight from those fonts.

mod draw;
mod font_face;
mod layout_copy;
mod repair;
mod typesetter;

pub(crate) use draw::draw;
pub use truecurve_text::Fonts;
pub(crate) use typesetter::Typesetter;

use crate::Error;
use std::sync::LazyLock;

pub(crate) fn default_fonts() -> Fonts {
    #[cfg(feature = "system-fonts")]
    static FONTS: LazyLock<Fonts> = LazyLock::new(Fonts::system);
    #[cfg(not(feature = "system-fonts"))]
    static FONTS: LazyLock<Fonts> = LazyLock::new(Fonts::new);
    FONTS.clone()
}

impl From<truecurve_text::Error> for Error {
    fn from(error: truecurve_text::Error) -> Self {
        match error {
            truecurve_text::Error::Limit { max, .. } => Self::Limit { name: "color_glyph_steps", max },
            error => Self::Font(error.to_string()),
        }
    }
}
