//! What can go wrong.

/// Why pixels, a picture or a font cannot be had.
#[derive(Debug, Clone, thiserror::Error)]
pub enum Error {
    /// From drawing, decoding or encoding.
    #[error(transparent)]
    Drawing(#[from] truecurve::Error),
    /// From a font.
    #[error(transparent)]
    Text(#[from] truecurve_text::Error),
    /// The file is in no format that is known, or is SVG that cannot be read.
    #[error("the image is not PNG, JPEG, GIF, WebP or BMP, and cannot be read as SVG: {0}")]
    UnreadableImage(String),
    /// The canvas has too many pixels to hold.
    #[error("a canvas of {width} x {height} is too large to draw on: it may have 2^30 pixels")]
    TooLarge {
        /// In pixels.
        width: u32,
        /// In pixels.
        height: u32,
    },
    /// Image data has lost its bytes.
    #[error("the image data has fewer bytes than its size needs")]
    ShortImageData,
    /// The tape was not written as [`Call`](crate::Call) says.
    #[error("the record of canvas calls is damaged")]
    DamagedTape,
}
