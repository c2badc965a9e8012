//! Canvases as files.

use super::picture::without_panic;
use napi::bindgen_prelude::BufferSlice;
use napi::{Env, Result, ScopedTask};
use napi_derive::napi;
use truecurve::{Compression, FileFormat, FileOptions};
use truecurve_canvas::Snapshot;

/// How a canvas is encoded.
#[napi(object)]
pub struct CanvasFile {
    /// `png`, `jpeg` or `webp`.
    pub format: String,
    /// From 0 to 100.
    pub quality: Option<u8>,
    /// zlib's, from 0 to 9.
    pub compression_level: Option<u8>,
    /// Pixels in an inch.
    pub resolution: Option<f64>,
}

/// The work of encoding a canvas.
pub struct Encoding {
    snapshot: Option<Snapshot>,
    file: CanvasFile,
}

impl Encoding {
    pub(super) fn new(snapshot: Snapshot, file: CanvasFile) -> Self {
        Self { snapshot: Some(snapshot), file }
    }

    fn options(&self) -> FileOptions<'static> {
        let format = match &*self.file.format {
            "jpeg" => FileFormat::Jpeg,
            "webp" => FileFormat::WebP,
            _ => FileFormat::Png,
        };
        let compression = match self.file.compression_level {
            Some(0) => Compression::None,
            None | Some(1..=3) => Compression::Fast,
            Some(4..=7) => Compression::Balanced,
            Some(_) => Compression::Best,
        };
        let options = FileOptions::new().format(format).compression(compression);
        let options = self.file.quality.into_iter().fold(options, FileOptions::quality);
        self.file.resolution.into_iter().fold(options, FileOptions::dpi)
    }
}

impl<'env> ScopedTask<'env> for Encoding {
    type Output = Vec<u8>;
    type JsValue = BufferSlice<'env>;

    fn compute(&mut self) -> Result<Vec<u8>> {
        let snapshot = self.snapshot.take().ok_or_else(|| super::thrown("the canvas was encoded already"))?;
        without_panic(|| snapshot.encode(&self.options()))
    }

    /// V8 frees a buffer of its own without waiting for the event loop.
    fn resolve(&mut self, env: &'env Env, bytes: Vec<u8>) -> Result<Self::JsValue> {
        BufferSlice::copy_from(env, bytes)
    }
}
