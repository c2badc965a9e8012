//! What can go wrong, and the checks on numbers that every input passes.

use peniko::Color;
use std::sync::Arc;

/// Why a picture could not be drawn or saved.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is NaN or infinite.
    #[error("{what} is {}{}", if .value.is_nan() { "NaN" } else { "infinite" }, place(.drawing))]
    #[non_exhaustive]
    NotFinite {
        /// Which number, such as "a path coordinate".
        what: &'static str,
        /// The number.
        value: f64,
        /// Which of a scene's drawings had it, if it has several. See [`Scene::check`](crate::Scene::check).
        drawing: Option<usize>,
    },
    /// A radius, width or dash length is below zero.
    #[error("{what} is negative ({value}){}", place(.drawing))]
    #[non_exhaustive]
    Negative {
        /// Which number, such as "a gradient's radius".
        what: &'static str,
        /// The number.
        value: f64,
        /// Which of a scene's drawings had it, if it has several. See [`Scene::check`](crate::Scene::check).
        drawing: Option<usize>,
    },
    /// A picture has no pixels.
    #[error("the size is zero ({width} x {height} pixels)")]
    #[non_exhaustive]
    ZeroSize {
        /// The width asked for.
        width: u32,
        /// The height asked for.
        height: u32,
    },
    /// A buffer cannot hold the pixels that it is said to.
    #[error("the buffer is too short: its length is {actual}, and {needed} is needed")]
    #[non_exhaustive]
    ShortBuffer {
        /// The least length that would do.
        needed: usize,
        /// The length given.
        actual: usize,
    },
    /// A buffer's rows would overlap.
    #[error("the stride is too short: it is {actual}, and a row takes {needed}")]
    #[non_exhaustive]
    ShortStride {
        /// The length of a row.
        needed: usize,
        /// The stride given.
        actual: usize,
    },
    /// A call does not apply to what it was given, such as [`Scene::pop`](crate::Scene::pop) with nothing
    /// to close.
    #[error("{0}")]
    Misuse(&'static str),
    /// A file is not an image of any format that can be decoded.
    #[error("the file is not a PNG, JPEG, GIF, WebP or BMP image")]
    UnknownImageFormat,
    /// An image file cannot be decoded.
    #[error("the {format} image is damaged or of an unusual kind: {reason}")]
    #[non_exhaustive]
    DamagedImage {
        /// Its format, such as "PNG".
        format: &'static str,
        /// What is wrong with it.
        reason: String,
    },
    /// The work would pass one of the [`Limits`](crate::Limits).
    #[error("the limit `{name}` of {max} is exceeded; raise it to draw this picture")]
    #[non_exhaustive]
    Limit {
        /// The limit's field name.
        name: &'static str,
        /// Its value.
        max: u64,
    },
    /// The flag given to [`RenderOptions::cancel`](crate::RenderOptions::cancel) was set.
    #[error("drawing was cancelled")]
    Cancelled,
    /// The time given to [`RenderOptions::deadline`](crate::RenderOptions::deadline) came.
    #[error("drawing passed its deadline")]
    DeadlinePassed,
    /// Writing the picture failed, or memory ran out.
    #[error(transparent)]
    Io(Arc<std::io::Error>),
}

impl Error {
    /// The error for passing a limit, for [`Deferred`](crate::Deferred) content to return.
    pub fn limit(name: &'static str, max: u64) -> Self {
        Self::Limit { name, max }
    }

    /// Says which drawing had a bad number. Other errors stay as they are.
    pub(crate) fn in_drawing(mut self, index: Option<usize>) -> Self {
        if let Self::NotFinite { drawing, .. } | Self::Negative { drawing, .. } = &mut self {
            *drawing = index;
        }
        self
    }
}

fn place(drawing: &Option<usize>) -> String {
    drawing.map(|index| format!(" in drawing {index} of the scene, counting from 0")).unwrap_or_default()
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io(Arc::new(error))
    }
}

/// Makes room in a list that can be huge, so that running out of memory is an error and not an abort.
#[inline]
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<(), Error> {
    if list.capacity() - list.len() < more { grow(list, more) } else { Ok(()) }
}

/// A large list grows by half, and only if that leaves room for the many small ones.
#[cold]
fn grow<T>(list: &mut Vec<T>, more: usize) -> Result<(), Error> {
    const LARGE_BYTES: usize = 1 << 24;
    const SPARE_BYTES: usize = 1 << 27;
    let grown = if list.len().saturating_add(more).saturating_mul(size_of::<T>()) < LARGE_BYTES {
        list.try_reserve(more)
    } else {
        let mut spare = Vec::<u8>::new();
        let grown = list
            .try_reserve_exact(more.max(list.capacity() / 2 * 3 - list.len()))
            .and_then(|()| spare.try_reserve_exact(SPARE_BYTES));
        // Or the compiler would leave the trial out.
        std::hint::black_box(spare);
        grown
    };
    grown.map_err(|_| out_of_memory("a path"))
}

#[cold]
pub(crate) fn out_of_memory(what: &str) -> Error {
    std::io::Error::new(std::io::ErrorKind::OutOfMemory, format!("{what} does not fit in memory")).into()
}

#[inline]
pub(crate) fn finite(what: &'static str, values: impl IntoIterator<Item = f64>) -> Result<(), Error> {
    match values.into_iter().find(|value| !value.is_finite()) {
        Some(value) => Err(Error::NotFinite { what, value, drawing: None }),
        None => Ok(()),
    }
}

#[inline]
pub(crate) fn check_color(color: Color) -> Result<(), Error> {
    finite("a colour component", color.components.map(f64::from))
}

pub(crate) fn non_negative(what: &'static str, value: f64) -> Result<(), Error> {
    finite(what, [value])?;
    if value < 0. { Err(Error::Negative { what, value, drawing: None }) } else { Ok(()) }
}
