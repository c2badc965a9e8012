//! The choices in writing a PNG.

use crate::Format;

/// Settings for [`Renderer::write_png`](crate::Renderer::write_png).
///
/// ```
/// use truecurve::{Compression, PngOptions};
///
/// let report = |rows: u32| eprintln!("{rows} rows are written");
/// let png = PngOptions::new().compression(Compression::Best).progress(&report);
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct PngOptions<'a> {
    pub(super) compression: Compression,
    pub(super) depth: BitDepth,
    progress: Option<&'a (dyn Fn(u32) + Sync)>,
}

impl<'a> PngOptions<'a> {
    /// Fast compression, and 8 bits a channel.
    pub fn new() -> Self {
        Self::default()
    }

    /// Trades time for size.
    pub fn compression(self, compression: Compression) -> Self {
        Self { compression, ..self }
    }

    /// Sets the bits in each channel.
    pub fn depth(self, depth: BitDepth) -> Self {
        Self { depth, ..self }
    }

    /// Calls `progress` with the number of rows done so far, each time that more are.
    pub fn progress(self, progress: &'a (dyn Fn(u32) + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    pub(super) fn report(&self, rows_done: u32) {
        if let Some(progress) = self.progress {
            progress(rows_done);
        }
    }
}

impl std::fmt::Debug for PngOptions<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { compression, depth, .. } = self;
        f.debug_struct("PngOptions")
            .field("compression", compression)
            .field("depth", depth)
            .finish_non_exhaustive()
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
