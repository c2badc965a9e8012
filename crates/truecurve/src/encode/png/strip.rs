//! Turns some rows of pixels into deflate blocks that need nothing from the rows around them.

use super::deflate;
use super::filter::Filter;
use super::lines::Lines;
use crate::Error;
use crate::encode::options::{Compression, FileOptions};
use crate::target::check_size;
use fearless_simd::Level;
use zlib_rs::{Deflate, DeflateFlush};

/// Levels of zlib.
const STORED: i32 = 0;
const QUICK_TRIAL: i32 = 3;
const CAREFUL_TRIAL: i32 = 5;
const USUAL: i32 = 6;

/// What all the strips of a picture have in common.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub width: u32,
    pub height: u32,
    pub pixel_bytes: usize,
    compression: Compression,
    level: Level,
}

pub(super) struct EncodedStrip {
    /// Blocks that end on a byte boundary. None is marked as the last.
    pub deflated: Vec<u8>,
    pub inflated_bytes: usize,
    /// The checksum of the inflated bytes.
    pub adler: u32,
}

impl Layout {
    pub fn new(width: u32, height: u32, options: &FileOptions<'_>, level: Level) -> Result<Self, Error> {
        check_size(width, height)?;
        if i32::try_from(width.max(height)).is_err() {
            return Err(Error::Misuse("a PNG can have at most 2,147,483,647 pixels on a side"));
        }
        let pixel_bytes = options.depth.format().bytes_per_pixel();
        Ok(Self { width, height, pixel_bytes, compression: options.compression, level })
    }

    pub fn row_bytes(self) -> usize {
        self.width as usize * self.pixel_bytes
    }

    /// Takes whole rows that are not premultiplied.
    pub fn encode(self, pixels: &[u8]) -> EncodedStrip {
        let encode_with = |filter: Filter, compress: &dyn Fn(&Lines) -> Vec<u8>| {
            let lines = self.filter(pixels, filter);
            EncodedStrip {
                deflated: compress(&lines),
                inflated_bytes: lines.bytes.len(),
                adler: lines.adler(),
            }
        };
        let fast = || encode_with(Filter::NoneOrUp, &deflate::quickly);
        match self.compression {
            Compression::None => encode_with(Filter::None, &|lines| zlib(lines, STORED)),
            Compression::Fast => fast(),
            Compression::Balanced => {
                let [best, ..] = self.rank_filters(self.middle_quarter(pixels), QUICK_TRIAL);
                smaller(encode_with(best, &|lines| zlib(lines, USUAL)), fast())
            }
            Compression::Best => {
                let [best, second, ..] = self.rank_filters(pixels, CAREFUL_TRIAL);
                let thorough = |filter| encode_with(filter, &deflate::thoroughly);
                // On the plainest strips, the simple ways can win by a few bytes.
                let simple = smaller(encode_with(best, &|lines| zlib(lines, USUAL)), fast());
                smaller(smaller(thorough(best), thorough(second)), simple)
            }
        }
    }

    pub fn filter(self, pixels: &[u8], filter: Filter) -> Lines {
        filter.apply(pixels, self.row_bytes(), self.pixel_bytes, self.level)
    }

    fn middle_quarter(self, pixels: &[u8]) -> &[u8] {
        let rows = pixels.len() / self.row_bytes();
        let count = rows.div_ceil(4);
        &pixels[(rows - count) / 2 * self.row_bytes()..][..count * self.row_bytes()]
    }

    /// By trial at a level of zlib, since the usual estimate misses that flat colours do best with no filter.
    fn rank_filters(self, pixels: &[u8], level: i32) -> [Filter; 5] {
        let size = |filter: Filter| zlib(&self.filter(pixels, filter), level).len();
        let mut ranked = Filter::ALL.map(|filter| (size(filter), filter));
        ranked.sort_by_key(|&(size, _)| size);
        ranked.map(|(_, filter)| filter)
    }
}

fn smaller(a: EncodedStrip, b: EncodedStrip) -> EncodedStrip {
    std::cmp::min_by_key(a, b, |strip| strip.deflated.len())
}

fn zlib(Lines { bytes, .. }: &Lines, level: i32) -> Vec<u8> {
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
