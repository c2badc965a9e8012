//! Turns some rows of pixels into deflate blocks that need nothing from the rows around them.

use super::filter::filter;
use super::{Compression, PngOptions};
use crate::Error;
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
    pub rows: u32,
    /// Blocks that end on a byte boundary. None is marked as the last.
    pub deflated: Vec<u8>,
    pub inflated_bytes: usize,
    /// The checksum of the inflated bytes.
    pub adler: u32,
}

impl Layout {
    pub fn new(width: u32, height: u32, options: &PngOptions<'_>) -> Result<Self, Error> {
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
        let filtered = filter(pixels, self.row_bytes(), self.pixel_bytes);
        let level = match self.compression {
            Compression::None => 0,
            Compression::Fast => 2,
            Compression::Balanced => 6,
            Compression::Best => 9,
        };
        EncodedStrip {
            rows: (pixels.len() / self.row_bytes()) as u32,
            deflated: deflate(&filtered, level),
            inflated_bytes: filtered.len(),
            adler: adler32(1, &filtered),
        }
    }
}

fn deflate(bytes: &[u8], level: i32) -> Vec<u8> {
    const WINDOW_BITS: u8 = 15;
    let mut stream = Deflate::new(level, false, WINDOW_BITS);
    let mut deflated = Vec::new();
    // The flush is complete once the output has room to spare.
    while stream.total_out() as usize == deflated.len() {
        let (read, written) = (stream.total_in() as usize, deflated.len());
        deflated.resize(2 * written + bytes.len() / 8 + 64, 0);
        stream
            .compress(&bytes[read..], &mut deflated[written..], DeflateFlush::SyncFlush)
            .expect("deflate takes any bytes");
    }
    deflated.truncate(stream.total_out() as usize);
    deflated
}
