//! The choices in writing a file.

use crate::{Error, Format};
use std::path::Path;

/// A kind of picture file. Colours are sRGB in all of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// Lossless, with alpha.
    Png,
    /// Lossy, and at most 65,500 pixels on a side. It has no alpha, so the picture is put on white. Writing
    /// it needs the feature `jpeg`.
    Jpeg,
    /// Lossless unless it is given a quality, with alpha, and at most 16,383 pixels on a side. Writing it
    /// needs the feature `webp`.
    WebP,
}

impl FileFormat {
    /// The format that a file's name ends in, in any letter case, if it is one of these.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "png" => Some(Self::Png),
            "jpg" | "jpeg" | "jpe" | "jfif" => Some(Self::Jpeg),
            "webp" => Some(Self::WebP),
            _ => None,
        }
    }

    /// The usual ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Png => "png",
            Self::Jpeg => "jpg",
            Self::WebP => "webp",
        }
    }
}

/// Settings for [`Renderer::save`](crate::Renderer::save) and the like. A format ignores those that it has
/// no use for.
///
/// ```
/// use truecurve::{FileFormat, FileOptions};
///
/// let small = FileOptions::new().format(FileFormat::WebP).quality(75);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct FileOptions<'a> {
    pub(super) format: Option<FileFormat>,
    pub(super) quality: Option<u8>,
    pub(super) dpi: Option<f64>,
    pub(super) compression: Compression,
    pub(super) depth: BitDepth,
    pub(super) progress: Option<&'a (dyn Fn(u32) + Sync)>,
}

impl<'a> FileOptions<'a> {
    /// The format that the file's name ends in, or else PNG.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the format, whatever the file is called.
    pub fn format(self, format: FileFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Trades size for faithfulness, from 0 to 100. Without it a JPEG gets 90, and a WebP is lossless.
    pub fn quality(self, quality: u8) -> Self {
        Self { quality: Some(quality), ..self }
    }

    /// Has a PNG or a JPEG say how many of its pixels make an inch, from 1 to 65,535.
    pub fn dpi(self, dpi: f64) -> Self {
        Self { dpi: Some(dpi), ..self }
    }

    /// Trades time for the size of a PNG.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression, ..self }
    }

    /// Sets the bits in each channel of a PNG.
    pub fn depth(self, depth: BitDepth) -> Self {
        Self { depth, ..self }
    }

    /// Calls `progress` with the number of rows done so far, each time that more are. It gets the height
    /// once the picture is encoded, just before that takes the place of an old file.
    pub fn progress(self, progress: &'a (dyn Fn(u32) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    pub(super) fn report(&self, rows_done: u32) {
        if let Some(progress) = self.progress {
            progress(rows_done);
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if self.quality.is_some_and(|quality| quality > 100) {
            return Err(Error::Misuse("the quality must be from 0 to 100"));
        }
        if self.dpi.is_some_and(|dpi| !(1.0..=65_535.).contains(&dpi)) {
            return Err(Error::Misuse("the resolution must be from 1 to 65,535 pixels to the inch"));
        }
        Ok(())
    }
}

impl std::fmt::Debug for FileOptions<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FileOptions")
            .field("format", &self.format)
            .field("quality", &self.quality)
            .field("dpi", &self.dpi)
            .field("compression", &self.compression)
            .field("depth", &self.depth)
            .finish_non_exhaustive()
    }
}

/// Settings for [`Renderer::write_png`](crate::Renderer::write_png). [`FileOptions`] has these and more.
///
/// ```
/// use truecurve::{Compression, PngOptions};
///
/// let report = |rows: u32| eprintln!("{rows} rows are written");
/// let png = PngOptions::new().compression(Compression::Best).progress(&report);
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct PngOptions<'a>(pub(super) FileOptions<'a>);

impl<'a> PngOptions<'a> {
    /// Fast compression, and 8 bits a channel.
    pub fn new() -> Self {
        Self(FileOptions::new().format(FileFormat::Png))
    }

    /// Trades time for size.
    pub fn compression(self, compression: Compression) -> Self {
        Self(self.0.compression(compression))
    }

    /// Sets the bits in each channel.
    pub fn depth(self, depth: BitDepth) -> Self {
        Self(self.0.depth(depth))
    }

    /// Calls `progress` with the number of rows done so far, each time that more are.
    pub fn progress(self, progress: &'a (dyn Fn(u32) + Sync)) -> Self {
        Self(self.0.progress(progress))
    }
}

impl Default for PngOptions<'_> {
    fn default() -> Self {
        Self::new()
    }
}

/// How hard a PNG is compressed. The pixels are the same in every case.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// The pixels are stored as they are.
    None,
    /// Made for drawings, with their wide areas of one colour.
    #[default]
    Fast,
    /// As most programs compress.
    Balanced,
    /// The smallest files, slowly.
    Best,
}

/// The bits in each channel of a PNG.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BitDepth {
    /// 256 levels.
    #[default]
    Eight,
    /// 65,536 levels, for gradients without bands.
    Sixteen,
}

impl BitDepth {
    pub(super) fn format(self) -> Format {
        match self {
            Self::Eight => Format::StraightRgba8,
            Self::Sixteen => Format::StraightRgba16,
        }
    }
}
