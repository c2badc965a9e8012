//! What can go wrong with text. Names in messages come from fonts and documents, so they are escaped.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Why a font could not be read, or text could not be shaped or drawn.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read.
    #[error("cannot read {}: {cause}", Quoted(&.path.to_string_lossy()))]
    #[non_exhaustive]
    Read {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: Arc<std::io::Error>,
    },
    /// The data is damaged, is not a font, or needs a feature that is off.
    #[error("cannot use {}: {reason}", font_named(.font))]
    #[non_exhaustive]
    BadFont {
        /// The font's file or family; empty if neither is known.
        font: String,
        /// What is wrong with it.
        reason: String,
    },
    /// A glyph or a palette was asked for that the font does not have.
    #[error("{} has no {what} {index}", font_named(.font))]
    #[non_exhaustive]
    NotInFont {
        /// The font's family.
        font: String,
        /// "glyph" or "palette".
        what: &'static str,
        /// The number asked for.
        index: u32,
    },
    /// A collection has no font at all.
    #[error("there is no font to draw text with")]
    NoFonts,
    /// A size, length or axis position is out of range.
    #[error("{what} cannot be {value}")]
    #[non_exhaustive]
    BadNumber {
        /// Which number, such as "a font size".
        what: &'static str,
        /// The number.
        value: f64,
    },
    /// A colour glyph takes more than [`GlyphRun::color_glyph_steps`](crate::GlyphRun::color_glyph_steps).
    #[error("glyph {glyph} of {} exceeds the limit `color_glyph_steps` of {max}; raise it to draw this glyph", font_named(.font))]
    #[non_exhaustive]
    Limit {
        /// The font's family.
        font: String,
        /// The glyph's number.
        glyph: u32,
        /// The limit's value.
        max: u64,
    },
}

impl Error {
    pub(crate) fn read(path: &Path, cause: std::io::Error) -> Self {
        Self::Read { path: path.into(), cause: Arc::new(cause) }
    }

    pub(crate) fn bad_font(font: &str, reason: impl Into<String>) -> Self {
        Self::BadFont { font: font.into(), reason: reason.into() }
    }
}

pub(crate) fn non_negative(what: &'static str, value: f64) -> Result<(), Error> {
    if value.is_finite() && value >= 0. { Ok(()) } else { Err(Error::BadNumber { what, value }) }
}

pub(crate) fn finite(what: &'static str, value: f64) -> Result<(), Error> {
    if value.is_finite() { Ok(()) } else { Err(Error::BadNumber { what, value }) }
}

/// Something that was asked for and is drawn with something else.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// The families that were asked for first are not in the collection.
    #[non_exhaustive]
    MissingFamily {
        /// Those families.
        families: Vec<String>,
        /// The family used instead.
        used: String,
    },
    /// A font has no glyphs for some characters.
    #[non_exhaustive]
    MissingGlyphs {
        /// Those characters, each once.
        characters: Vec<char>,
        /// The font's family.
        family: String,
        /// The family used instead. With none, they are drawn as the font's missing-glyph box.
        used: Option<String>,
    },
}

impl Warning {
    /// Notes that `family` lacks `character`. A list keeps one warning for each pair of families.
    /// It is shared with `truecurve-svg`, and is no part of the public API.
    #[doc(hidden)]
    pub fn note_missing(warnings: &mut Vec<Self>, character: char, family: &str, used: Option<&str>) {
        for warning in warnings.iter_mut() {
            if let Self::MissingGlyphs { characters, family: lacking, used: other } = warning
                && (lacking.as_str(), other.as_deref()) == (family, used)
            {
                if let Err(at) = characters.binary_search(&character) {
                    characters.insert(at, character);
                }
                return;
            }
        }
        let family = family.into();
        let used = used.map(String::from);
        warnings.push(Self::MissingGlyphs { characters: vec![character], family, used });
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingFamily { families, used } => {
                let families = some_of(families, |family| Quoted(family).to_string());
                write!(f, "no font was found for the family {families}; used {} instead", Quoted(used))
            }
            Self::MissingGlyphs { characters, family, used } => {
                let describe = |&c: &char| format!("{} (U+{:04X})", Quoted(&c.to_string()), u32::from(c));
                write!(f, "{} has no glyph for {}; ", font_named(family), some_of(characters, describe))?;
                match used {
                    Some(used) => write!(f, "used {} instead", Quoted(used)),
                    None => f.write_str("used its missing-glyph box instead"),
                }
            }
        }
    }
}

fn some_of<T>(items: &[T], describe: impl Fn(&T) -> String) -> String {
    const SHOWN: usize = 6;
    let shown = items.iter().take(SHOWN).map(describe).collect::<Vec<_>>().join(", ");
    match items.len().saturating_sub(SHOWN) {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

fn font_named(name: &str) -> String {
    if name.is_empty() { "the font".into() } else { format!("the font {}", Quoted(name)) }
}

/// Escaped text in quotes, of bounded length.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(300) {
            Some((end, _)) => write!(f, "\"{}…\"", Escaped(&self.0[..end])),
            None => write!(f, "\"{}\"", Escaped(self.0)),
        }
    }
}

/// Text with nothing in it that a terminal would act on.
pub(crate) struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '\\' | '\'' => f.write_char(c),
            _ => write!(f, "{}", c.escape_debug()),
        })
    }
}
