//! Draws a picture in strips of a few bands, and has each encoded while it is still in the cache.

use super::picture::Picture;
use super::{Renderer, workers};
use crate::band::{Painter, Slab};
use crate::simd::ROWS;
use crate::{Error, Format, RenderOptions, Scene};
use std::ops::Range;

/// A strip of this size is still in the cache when it is encoded.
const STRIP_BYTES: usize = 1 << 19;
/// A narrow picture would otherwise be too few strips for the threads.
const MOST_BANDS: usize = 16;
/// This many bytes of pixels are encoded before any is emitted.
const WAVE_BYTES: usize = 1 << 26;

/// One thread's painter, and the pixels of its strip.
struct StripPainter<'a> {
    painter: &'a mut Painter,
    pixels: &'a mut Vec<u8>,
}

impl Renderer {
    /// Draws a picture in strips without holding it whole. `encode` gets each strip on the thread that drew
    /// it, and `emit` gets the results in order. Where strips are cut depends on the size alone.
    pub(crate) fn stream<T: Send>(
        &mut self,
        scene: &Scene,
        (width, height): (u32, u32),
        format: Format,
        options: &RenderOptions,
        encode: impl Fn(&[u8]) -> T + Sync,
        mut emit: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let picture = Picture::new(scene, (width, height), format, options)?;
        let stride = width as usize * format.bytes_per_pixel();
        let strip_rows = (STRIP_BYTES / stride / ROWS).clamp(1, MOST_BANDS) * ROWS;
        let picture = Picture { rows_together: strip_rows, is_streamed: true, ..picture };
        let mut buffers = Vec::new();
        self.for_each_slab(&picture, &mut |slab, rows, painters| {
            let buffers = workers::first(&mut buffers, painters.len());
            let mut painters: Vec<_> = painters
                .iter_mut()
                .zip(buffers)
                .map(|(painter, pixels)| StripPainter { painter, pixels })
                .collect();
            let strip_at = |top: usize| top..rows.len().min(top + strip_rows);
            let strips: Vec<_> = (0..rows.len()).step_by(strip_rows).map(strip_at).collect();
            for wave in strips.chunks((WAVE_BYTES / (stride * strip_rows)).max(painters.len())) {
                let mut encoded: Vec<Option<T>> = wave.iter().map(|_| None).collect();
                workers::share(&mut painters, wave.iter().zip(&mut encoded), |painter, (strip, encoded)| {
                    *encoded = Some(encode(painter.draw(&picture, slab, strip, stride)?));
                    Ok(())
                })?;
                encoded.into_iter().flatten().try_for_each(&mut emit)?;
            }
            Ok(())
        })
    }
}

impl StripPainter<'_> {
    /// The pixels of some rows of a slab.
    fn draw(
        &mut self,
        picture: &Picture<'_>,
        slab: &Slab<'_>,
        rows: &Range<usize>,
        stride: usize,
    ) -> Result<&[u8], Error> {
        self.pixels.resize(rows.len() * stride, 0);
        for (band, data) in self.pixels.chunks_mut(stride * ROWS).enumerate() {
            self.painter.draw_band(slab, rows.start / ROWS + band, &mut picture.band(data, stride))?;
        }
        Ok(self.pixels)
    }
}
