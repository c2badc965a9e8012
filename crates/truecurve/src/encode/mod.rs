//! Writes pictures as files: PNG, JPEG or WebP, from a scene as it is drawn or from a pixmap.

mod file;
#[cfg(feature = "jpeg")]
mod jpeg;
mod options;
mod png;
mod source;
#[cfg(feature = "webp")]
mod webp;

pub use options::{BitDepth, Compression, FileFormat, FileOptions, PngOptions};

use crate::{Error, Pixmap, RenderOptions, Renderer, Scene};
use source::{Drawn, Source};
use std::io::Write;
use std::path::Path;

impl Renderer {
    /// Draws a scene straight into the bytes of a file. Faint colours keep their hue, which they cannot in a
    /// premultiplied [`Pixmap`]. A PNG or a JPEG is never held whole, so it may be larger than memory. The
    /// bytes do not depend on the number of threads.
    pub fn write(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
        file: &FileOptions<'_>,
        mut writer: impl Write,
    ) -> Result<(), Error> {
        write(Source::Drawing { renderer: self, scene, width, height, options }, file, &mut writer)
    }

    /// As [`write`](Self::write), into a file. Unless `file` sets a format, the path's ending chooses it.
    ///
    /// Nothing at the path changes until the picture is whole, so after a failure what was there is as it
    /// was. A file that is there is then overwritten in place: it keeps its owner, its permissions and its
    /// links, and whoever has it open sees the picture. Devices and pipes are written to directly.
    ///
    /// ```no_run
    /// use truecurve::{FileOptions, RenderOptions, Renderer, Scene};
    ///
    /// let file = FileOptions::new().quality(80).dpi(300.);
    /// Renderer::new().save(&Scene::new(), 640, 480, &RenderOptions::new(), &file, "page.jpg")?;
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    pub fn save(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
        file: &FileOptions<'_>,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        save(Source::Drawing { renderer: self, scene, width, height, options }, file, path.as_ref())
    }

    /// As [`write`](Self::write), always as a PNG.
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
        self.write(scene, width, height, options, &png.0, writer)
    }

    /// As [`save`](Self::save), always as a PNG.
    pub fn save_png(
        &mut self,
        scene: &Scene,
        width: u32,
        height: u32,
        options: &RenderOptions,
        png: &PngOptions<'_>,
        path: impl AsRef<Path>,
    ) -> Result<(), Error> {
        self.save(scene, width, height, options, &png.0, path)
    }
}

impl Pixmap {
    /// The picture as the bytes of a file.
    pub fn encode(&self, file: &FileOptions<'_>) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        write(self.into(), file, &mut bytes)?;
        Ok(bytes)
    }

    /// As [`encode`](Self::encode), for bytes that were drawn in [`Format::StraightRgba8`](crate::Format).
    #[doc(hidden)]
    pub fn encode_straight(&self, file: &FileOptions<'_>) -> Result<Vec<u8>, Error> {
        file.encode_straight(self.data(), self.width(), self.height(), 0)
    }

    /// Saves the picture, in the way of [`Renderer::save`].
    pub fn save(&self, file: &FileOptions<'_>, path: impl AsRef<Path>) -> Result<(), Error> {
        save(self.into(), file, path.as_ref())
    }

    /// The picture as the bytes of a PNG file.
    pub fn encode_png(&self) -> Result<Vec<u8>, Error> {
        self.encode(&PngOptions::new().0)
    }

    /// Saves the picture as a PNG file. After a failure, what was there is as it was.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.save(&PngOptions::new().0, path)
    }
}

impl FileOptions<'_> {
    /// The bytes of a file of pixels that were drawn in [`Format::StraightRgba8`](crate::Format), made on at most
    /// so many threads (0 for no limit).
    #[doc(hidden)]
    pub fn encode_straight(
        &self,
        data: &[u8],
        width: u32,
        height: u32,
        threads: usize,
    ) -> Result<Vec<u8>, Error> {
        if data.is_empty() || data.len() as u128 != 4 * u128::from(width) * u128::from(height) {
            return Err(Error::Misuse("the pixels do not make a picture of that size"));
        }
        let mut bytes = Vec::new();
        write(
            Source::Drawn(Drawn { data, width, height, is_premultiplied: false, threads }),
            self,
            &mut bytes,
        )?;
        Ok(bytes)
    }
}

fn save(source: Source<'_>, file: &FileOptions<'_>, path: &Path) -> Result<(), Error> {
    let file = FileOptions { format: file.format.or_else(|| FileFormat::from_path(path)), ..file.clone() };
    file::replace(path, |writer| write(source, &file, writer))
}

fn write(source: Source<'_>, file: &FileOptions<'_>, writer: &mut dyn Write) -> Result<(), Error> {
    file.check()?;
    let height = source.height();
    match file.format.unwrap_or(FileFormat::Png) {
        FileFormat::Png => png::write(source, file, writer),
        #[cfg(feature = "jpeg")]
        FileFormat::Jpeg => jpeg::write(source, file, writer),
        #[cfg(not(feature = "jpeg"))]
        FileFormat::Jpeg => Err(Error::Misuse("writing JPEG needs the feature `jpeg` of truecurve")),
        #[cfg(feature = "webp")]
        FileFormat::WebP => webp::write(source, file, writer),
        #[cfg(not(feature = "webp"))]
        FileFormat::WebP => Err(Error::Misuse("writing WebP needs the feature `webp` of truecurve")),
    }?;
    writer.flush()?;
    file.report(height);
    Ok(())
}
