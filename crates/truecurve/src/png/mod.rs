//! Writes PNG. Each strip of rows is filtered and deflated on its own, by the thread that drew it, and ends
//! on a byte boundary, so the strips laid end to end are one zlib stream.

mod chunks;
mod fast;
mod file;
mod filter;
mod options;
mod strip;
#[cfg(test)]
mod tests;

pub use options::{BitDepth, Compression, PngOptions};

use crate::{Error, Pixmap, RenderOptions, Renderer, Scene};
use chunks::PngWriter;
#[cfg(feature = "threads")]
use rayon::prelude::*;
use std::io::Write;
use std::path::Path;
use strip::Layout;

/// A pixmap is cut into strips of about this many bytes, which stay in the cache while they are encoded.
const STRIP_BYTES: usize = 1 << 19;

impl Renderer {
    /// Draws a scene straight into a PNG. The picture is never held whole, so it may be larger than memory,
    /// and faint colours keep their hue, which they cannot in a premultiplied [`Pixmap`]. The bytes do not
    /// depend on the number of threads.
    ///
    /// ```
    /// use truecurve::{BitDepth, Circle, Color, PngOptions, RenderOptions, Renderer, Scene};
    ///
    /// let mut scene = Scene::new();
    /// scene.fill(&Circle::new((32., 32.), 30.), Color::BLACK);
    /// let png = PngOptions::new().depth(BitDepth::Sixteen);
    /// let mut bytes = Vec::new();
    /// Renderer::new().write_png(&scene, 64, 64, &RenderOptions::new(), &png, &mut bytes)?;
    /// assert!(bytes.starts_with(b"\x89PNG"));
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    pub fn write_png(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
        png: &PngOptions<'_>,
        writer: impl Write,
    ) -> Result<(), Error> {
        let layout = Layout::new(width, height, png)?;
        let mut writer = PngWriter::new(writer, layout);
        self.stream(
            scene,
            (width, height),
            png.depth.format(),
            options,
            |strip| layout.encode(strip),
            |strip| {
                let rows_done = writer.write(&strip)?;
                png.report(rows_done);
                Ok(())
            },
        )?;
        Ok(writer.finish()?)
    }

    /// As [`write_png`](Self::write_png), into a file. The file appears only when it is whole: after a
    /// failure, what was there is as it was. Symbolic links are followed, and devices and pipes are written
    /// to directly.
    pub fn save_png(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
        png: &PngOptions<'_>,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        file::replace(path.as_ref(), |file| self.write_png(scene, width, height, options, png, file))
    }
}

impl Pixmap {
    /// The picture as the bytes of a PNG file. [`Renderer::write_png`] offers more.
    pub fn encode_png(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.write_png(&mut bytes)?;
        Ok(bytes)
    }

    /// Saves the picture as a PNG file. After a failure, what was there is as it was.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        file::replace(path.as_ref(), |file| self.write_png(file))
    }

    fn write_png(&self, writer: impl Write) -> Result<(), Error> {
        let layout = Layout::new(self.width(), self.height(), &PngOptions::new())?;
        let strip_bytes = STRIP_BYTES.next_multiple_of(layout.row_bytes());
        #[cfg(feature = "threads")]
        let strips = self.data().par_chunks(strip_bytes);
        #[cfg(not(feature = "threads"))]
        let strips = self.data().chunks(strip_bytes);
        let encoded: Vec<_> = strips.map(|strip| layout.encode(&straighten(strip))).collect();

        let mut writer = PngWriter::new(writer, layout);
        for strip in &encoded {
            writer.write(strip)?;
        }
        Ok(writer.finish()?)
    }
}

fn straighten(premultiplied: &[u8]) -> Vec<u8> {
    let mut straight = premultiplied.to_vec();
    for [red, green, blue, alpha] in straight.as_chunks_mut().0 {
        if let alpha @ 1..=254 = u32::from(*alpha) {
            for channel in [red, green, blue] {
                *channel = ((u32::from(*channel) * 255 + alpha / 2) / alpha).min(255) as u8;
            }
        }
    }
    straight
}
