//! Why a document is refused.

/// Why a document could not be read or drawn. Its text never holds control characters.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is no content.
    #[error("the file is empty")]
    Empty,
    /// The content is something else.
    #[error("this is {found}, not SVG")]
    #[non_exhaustive]
    NotSvg {
        /// What it is, such as "a PNG image".
        found: String,
    },
    /// The text cannot be decoded, is not well-formed XML, or is cut short.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// The line, from 1.
        line: u32,
        /// The character in the line, from 1.
        column: u32,
        /// What is wrong there.
        message: String,
    },
    /// The document cannot be used, for a reason that has no one place in its text.
    #[error("{0}")]
    Invalid(String),
    /// The work would pass one of the [`Limits`](crate::Limits).
    #[error("the limit `{name}` of {max} is exceeded; raise it in `Limits` to draw this document")]
    #[non_exhaustive]
    Limit {
        /// The limit's field name.
        name: &'static str,
        /// Its value.
        max: u64,
    },
    /// A font is damaged.
    #[error("{0}")]
    Font(String),
    /// Reading the document failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// Drawing failed.
    #[error(transparent)]
    Draw(truecurve::Error),
}

impl Error {
    /// A syntax error just after `before`, which is the text up to that place.
    pub(crate) fn syntax(before: &str, message: &str) -> Self {
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        let from_one = |count: usize| u32::try_from(count + 1).unwrap_or(u32::MAX);
        Self::Syntax {
            line: from_one(memchr::memchr_iter(b'\n', before.as_bytes()).count()),
            column: from_one(last_line.chars().count()),
            message: crate::report::printable(message),
        }
    }
}

impl From<truecurve::Error> for Error {
    fn from(error: truecurve::Error) -> Self {
        match error {
            truecurve::Error::Limit { name, max, .. } => Self::Limit { name, max },
            error => Self::Draw(error),
        }
    }
}

impl From<truecurve_text::Error> for Error {
    fn from(error: truecurve_text::Error) -> Self {
        match error {
            truecurve_text::Error::Limit { max, .. } => Self::Limit { name: "color_glyph_steps", max },
            error => Self::Font(error.to_string()),
        }
    }
}
