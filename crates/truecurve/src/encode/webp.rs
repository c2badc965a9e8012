//! Writes WebP, with the `image-webp` crate, which needs the whole picture at once.
//!
//! Its lossy encoder takes what lies beyond the picture to be dark green, which bleeds into the last rows
//! and columns. So it is given whole blocks, and the container is put together here, as in RFC 9649.

use super::options::{BitDepth, FileOptions};
use super::source::Source;
use crate::Error;
use crate::error::out_of_memory;
use image_webp::{ColorType, EncoderParams, WebPEncoder};
use std::io::{self, Write};

const LONGEST_SIDE: u32 = 16_383;
/// The side of a lossy picture's macroblocks.
const BLOCK: usize = 16;
/// A lossy frame gives the length of its first part in 19 bits, and each block takes up to a byte of it.
const MOST_LOSSY_BLOCKS: usize = 500_000;

pub(super) fn write(source: Source<'_>, file: &FileOptions<'_>, writer: &mut dyn Write) -> Result<(), Error> {
    if source.width().max(source.height()) > LONGEST_SIDE {
        return Err(Error::Misuse("a WebP can have at most 16,383 pixels on a side; PNG has room for more"));
    }
    let blocks = (source.width() as usize).div_ceil(BLOCK) * (source.height() as usize).div_ceil(BLOCK);
    if file.quality.is_some() && blocks > MOST_LOSSY_BLOCKS {
        return Err(Error::Misuse(
            "a lossy WebP can have at most 128 million pixels; a lossless one has room for more",
        ));
    }
    let picture = Picture::gather(source, file)?;
    let mut chunks = Vec::new();
    match file.quality {
        None => push_chunk(&mut chunks, b"VP8L", &picture.lossless()?),
        Some(quality) => {
            if !picture.is_opaque() {
                push_chunk(&mut chunks, b"VP8X", &picture.header_for_alpha());
                push_chunk(&mut chunks, b"ALPH", &picture.alpha()?);
            }
            push_chunk(&mut chunks, b"VP8 ", &picture.lossy(quality)?);
        }
    }
    let length = (b"WEBP".len() + chunks.len()) as u32;
    writer.write_all([*b"RIFF", length.to_le_bytes(), *b"WEBP"].as_flattened())?;
    Ok(writer.write_all(&chunks)?)
}

fn push_chunk(chunks: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    chunks.extend(kind);
    chunks.extend((data.len() as u32).to_le_bytes());
    chunks.extend_from_slice(data);
    chunks.resize(chunks.len().next_multiple_of(2), 0);
}

struct Picture {
    /// Not premultiplied.
    pixels: Vec<[u8; 4]>,
    width: usize,
    height: usize,
}

impl Picture {
    fn gather(source: Source<'_>, file: &FileOptions<'_>) -> Result<Self, Error> {
        let mut picture =
            Self { pixels: Vec::new(), width: source.width() as usize, height: source.height() as usize };
        // The encoder makes copies, and would abort if they did not fit.
        let count = picture.width * picture.height;
        picture.pixels.try_reserve_exact(3 * count).map_err(|_| out_of_memory("the WebP"))?;
        picture.pixels.shrink_to(count);
        source.for_each_strip(BitDepth::Eight, file, <[u8]>::to_vec, |strip| {
            picture.pixels.extend_from_slice(strip.as_chunks().0);
            Ok(())
        })?;
        Ok(picture)
    }

    fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] == u8::MAX)
    }

    fn lossless(&self) -> io::Result<Vec<u8>> {
        let plane = Plane { samples: self.pixels.as_flattened(), color: ColorType::Rgba8, width: self.width };
        plane.encode(self.height, EncoderParams::default())
    }

    fn header_for_alpha(&self) -> Vec<u8> {
        const HAS_ALPHA: u8 = 1 << 4;
        let mut header = vec![HAS_ALPHA, 0, 0, 0];
        for side in [self.width, self.height] {
            header.extend(&(side - 1).to_le_bytes()[..3]);
        }
        header
    }

    /// Alpha is a lossless grey picture without the header that gives its size.
    fn alpha(&self) -> io::Result<Vec<u8>> {
        const LOSSLESS_HEADER_BYTES: usize = 5;
        const COMPRESSED_AND_UNFILTERED: u8 = 1;
        let alphas: Vec<u8> = self.pixels.iter().map(|pixel| pixel[3]).collect();
        let plane = Plane { samples: &alphas, color: ColorType::L8, width: self.width };
        let mut stream = plane.encode(self.height, EncoderParams::default())?;
        stream.splice(..LOSSLESS_HEADER_BYTES, [COMPRESSED_AND_UNFILTERED]);
        Ok(stream)
    }

    fn lossy(self, quality: u8) -> io::Result<Vec<u8>> {
        /// After the frame's tag and its start code (RFC 6386, 9.1).
        const SIZE_AT: usize = 6;
        let mut params = EncoderParams::default();
        params.use_lossy = true;
        params.lossy_quality = encoder_quality(quality);
        let size = [self.width, self.height].map(|side| (side as u16).to_le_bytes());
        let padded = self.in_whole_blocks();
        let Self { width, height, .. } = padded;
        let colors = padded.into_colors();
        let plane = Plane { samples: colors.as_flattened(), color: ColorType::Rgb8, width };
        let mut frame = plane.encode(height, params)?;
        frame[SIZE_AT..][..4].copy_from_slice(size.as_flattened());
        Ok(frame)
    }

    /// The last row and column go on to the end of their blocks.
    fn in_whole_blocks(self) -> Self {
        let width = self.width.next_multiple_of(BLOCK);
        let height = self.height.next_multiple_of(BLOCK);
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            let row = &self.pixels[y.min(self.height - 1) * self.width..][..self.width];
            pixels.extend_from_slice(row);
            pixels.resize((y + 1) * width, row[self.width - 1]);
        }
        Self { pixels, width, height }
    }

    /// Drops alpha from a picture of whole blocks. A clear pixel is black, and lossy coding would smear that
    /// into what shows beside it. So it gets the mean colour of its block, or of the last block that shows.
    fn into_colors(mut self) -> Vec<[u8; 3]> {
        let mut filler = [0; 4];
        for band in self.pixels.chunks_mut(BLOCK * self.width) {
            for left in (0..self.width).step_by(BLOCK) {
                let block = band.chunks(self.width).flat_map(|row| &row[left..][..BLOCK]);
                filler = mean_color(block).unwrap_or(filler);
                let block = band.chunks_mut(self.width).flat_map(|row| &mut row[left..][..BLOCK]);
                block.filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = filler);
            }
        }
        self.pixels.into_iter().map(|[red, green, blue, _]| [red, green, blue]).collect()
    }
}

/// Of the pixels that are not clear, if there are any.
fn mean_color<'a>(pixels: impl Iterator<Item = &'a [u8; 4]>) -> Option<[u8; 4]> {
    let mut sums = [0_u32; 4];
    let mut count = 0;
    for pixel in pixels.filter(|pixel| pixel[3] > 0) {
        sums = std::array::from_fn(|channel| sums[channel] + u32::from(pixel[channel]));
        count += 1;
    }
    (count > 0).then(|| sums.map(|sum| (sum / count) as u8))
}

/// The encoder's quality is linear in its quantiser. This is the curve by which libwebp picks that, so that a
/// number means what it does in other programs.
fn encoder_quality(quality: u8) -> u8 {
    let quality = f64::from(quality) / 100.;
    let compression = if quality < 0.75 { quality * 2. / 3. } else { 2. * quality - 1. };
    (100. * compression.cbrt()).round() as u8
}

struct Plane<'a> {
    samples: &'a [u8],
    color: ColorType,
    width: usize,
}

impl Plane<'_> {
    /// The bitstream alone, out of the simple container that the encoder puts it in.
    fn encode(&self, height: usize, params: EncoderParams) -> io::Result<Vec<u8>> {
        /// The file's header, then the chunk's kind; its length follows.
        const LENGTH_AT: usize = 16;
        let mut file = Vec::new();
        let mut encoder = WebPEncoder::new(&mut file);
        encoder.set_params(params);
        encoder
            .encode(self.samples, self.width as u32, height as u32, self.color)
            .map_err(io::Error::other)?;
        let length = u32::from_le_bytes(std::array::from_fn(|index| file[LENGTH_AT + index]));
        file.drain(..LENGTH_AT + 4);
        file.truncate(length as usize);
        Ok(file)
    }
}
