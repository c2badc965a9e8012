//! Turns some rows of pixels into deflate blocks that need nothing from the rows around them.

use super::fast;
use super::filter::Filter;
use crate::Error;
use crate::encode::options::{Compression, FileOptions};
use crate::target::check_size;
use zlib_rs::adler32::adler32;
use zlib_rs::{Deflate, DeflateFlush};

/// What all the strips of a picture have in common.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub width: u32,
    pub height: u32,
    pub pixel_bytes: usize,
    compression: Compression,
}

pub(super) struct EncodedStrip {
    /// Blocks that end on a byte boundary. None is marked as the last.
    pub deflated: Vec<u8>,
    pub inflated_bytes: usize,
    /// The checksum of the inflated bytes.
    pub adler: u32,
}

impl Layout {
    pub fn new(width: u32, height: u32, options: &FileOptions<'_>) -> Result<Self, Error> {
        check_size(width, height)?;
        if i32::try_from(width.max(height)).is_err() {
            return Err(Error::Misuse("a PNG can have at most 2,147,483,647 pixels on a side"));
        }
        let pixel_bytes = options.depth.format().bytes_per_pixel();
        Ok(Self { width, height, pixel_bytes, compression: options.compression })
    }

    pub fn row_bytes(self) -> usize {
        self.width as usize * self.pixel_bytes
    }

    /// Takes whole rows that are not premultiplied.
    pub fn encode(self, pixels: &[u8]) -> EncodedStrip {
        let rows = pixels.len() / self.row_bytes();
        let (filter, zlib_level) = match self.compression {
            Compression::None => (Filter::None, Some(0)),
            Compression::Fast => (Filter::Up, None),
            Compression::Balanced => (self.best_filter(self.middle_rows(pixels, rows.div_ceil(4))), Some(6)),
            Compression::Best => (self.best_filter(pixels), Some(9)),
        };
        let filtered = filter.apply(pixels, self.row_bytes(), self.pixel_bytes);
        let deflated = match zlib_level {
            Some(level) => deflate(&filtered, level),
            None => fast::deflate(&filtered, 1 + self.row_bytes()),
        };
        EncodedStrip { deflated, inflated_bytes: filtered.len(), adler: adler32(1, &filtered) }
    }

    fn middle_rows(self, pixels: &[u8], count: usize) -> &[u8] {
        let first = (pixels.len() / self.row_bytes() - count) / 2;
        &pixels[first * self.row_bytes()..][..count * self.row_bytes()]
    }

    /// Found by trial, since the usual estimate misses that flat colours do best with no filter.
    fn best_filter(self, pixels: &[u8]) -> Filter {
        const TRIAL_LEVEL: i32 = 3;
        let size = |filter: &Filter| {
            deflate(&filter.apply(pixels, self.row_bytes(), self.pixel_bytes), TRIAL_LEVEL).len()
        };
        [Filter::None, Filter::Sub, Filter::Up, Filter::Paeth]
            .into_iter()
            .min_by_key(size)
            .unwrap_or(Filter::Up)
    }
}

fn deflate(bytes: &[u8], level: i32) -> Vec<u8> {
    const WINDOW_BITS: u8 = 15;
    let mut stream = Deflate::new(level, false, WINDOW_BITS);
    // One call takes under 4 GiB, and the flush must find room for all that is pending.
    let mut deflated = vec![0; zlib_rs::compress_bound(bytes.len()) + 64];
    let mut pieces = bytes.chunks(1 << 30).peekable();
    while let Some(piece) = pieces.next() {
        let flush = if pieces.peek().is_some() { DeflateFlush::NoFlush } else { DeflateFlush::SyncFlush };
        let written = stream.total_out() as usize;
        stream.compress(piece, &mut deflated[written..], flush).expect("deflate takes any bytes");
    }
    deflated.truncate(stream.total_out() as usize);
    deflated.shrink_to_fit();
    deflated
}
