//! Writes baseline JPEG, with the `jpeg-encoder` crate.
//!
//! Each strip of rows is encoded as a JPEG of its own, by the thread that drew it. They all have the same
//! tables, and a restart marker makes a decoder begin afresh as it does at the top of a file. So the first
//! strip's header, and then each strip's data with a restart marker between, is one JPEG (ITU-T T.81, B.2.1).

use super::options::{BitDepth, FileOptions};
use super::source::Source;
use crate::Error;
use crate::simd::F32_ROUNDER;
use jpeg_encoder::{
    ChromaSubsamplingMethod, Encoder, ImageBuffer, JpegColorType, PixelDensity, SamplingFactor,
};
use std::io::{self, Write};

/// The format has room for 65,535, but libjpeg, and so nearly every program, reads no more than this.
const LONGEST_SIDE: u32 = 65_500;
const DEFAULT_QUALITY: u8 = 90;
/// From this quality up, colour keeps its full resolution, which the sharp edges of a drawing need.
const FULL_COLOUR_QUALITY: u8 = 90;

const MARKER: u8 = 0xff;
const START_OF_FRAME: u8 = 0xc0;
const START_OF_SCAN: u8 = 0xda;
/// The first of eight, which are used in turn.
const RESTART: u8 = 0xd0;
const END_OF_IMAGE: [u8; 2] = [MARKER, 0xd9];

pub(super) fn write(source: Source<'_>, file: &FileOptions<'_>, writer: &mut dyn Write) -> Result<(), Error> {
    if source.width().max(source.height()) > LONGEST_SIDE {
        return Err(Error::Misuse("a JPEG can have at most 65,500 pixels on a side; PNG has room for more"));
    }
    let width = source.width() as u16;
    let mut joiner = Joiner { writer, height: source.height() as u16, strips: 0 };
    source.for_each_strip(
        BitDepth::Eight,
        file,
        |pixels| encode(OnWhite { pixels, width }, file),
        |strip| Ok(joiner.add(strip?)?),
    )?;
    Ok(writer.write_all(&END_OF_IMAGE)?)
}

fn encode(strip: OnWhite<'_>, file: &FileOptions<'_>) -> io::Result<Vec<u8>> {
    let quality = file.quality.unwrap_or(DEFAULT_QUALITY);
    let has_full_colour = quality >= FULL_COLOUR_QUALITY;
    let block_side = if has_full_colour { 8 } else { 16 };
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, quality.max(1));
    encoder.set_sampling_factor(if has_full_colour { SamplingFactor::F_1_1 } else { SamplingFactor::F_2_2 });
    encoder.set_chroma_subsampling_method(ChromaSubsamplingMethod::Average);
    // A strip has 16 rows or about 2^17 pixels, so this fits.
    encoder.set_restart_interval(strip.width.div_ceil(block_side) * strip.height().div_ceil(block_side));
    if let Some(dpi) = file.dpi {
        encoder.set_density(PixelDensity::dpi(dpi.round() as u16));
    }
    encoder.encode_image(strip).map_err(io::Error::other)?;
    Ok(bytes)
}

/// Makes one JPEG of those of the strips.
struct Joiner<'a> {
    writer: &'a mut dyn Write,
    height: u16,
    strips: usize,
}

impl Joiner<'_> {
    fn add(&mut self, mut strip: Vec<u8>) -> io::Result<()> {
        strip.truncate(strip.len() - END_OF_IMAGE.len());
        let start = if self.strips == 0 {
            // After the marker, the segment's length and the bits in a sample.
            let height_at = segment(&strip, START_OF_FRAME).start + 5;
            strip[height_at..][..2].copy_from_slice(&self.height.to_be_bytes());
            0
        } else {
            // The marker takes the place of the header's last two bytes.
            let marker_at = segment(&strip, START_OF_SCAN).end - 2;
            strip[marker_at..][..2].copy_from_slice(&[MARKER, RESTART + ((self.strips - 1) % 8) as u8]);
            marker_at
        };
        self.strips += 1;
        self.writer.write_all(&strip[start..])
    }
}

/// Where a segment of the header is, with its marker.
fn segment(jpeg: &[u8], kind: u8) -> std::ops::Range<usize> {
    // The start of the image is a marker with no length.
    let mut start = 2;
    loop {
        let end = start + 2 + usize::from(u16::from_be_bytes([jpeg[start + 2], jpeg[start + 3]]));
        if jpeg[start + 1] == kind {
            return start..end;
        }
        start = end;
    }
}

/// Rows of RGBA that is not premultiplied, as they look on white.
struct OnWhite<'a> {
    pixels: &'a [u8],
    width: u16,
}

impl ImageBuffer for OnWhite<'_> {
    fn get_jpeg_color_type(&self) -> JpegColorType {
        JpegColorType::Ycbcr
    }

    fn width(&self) -> u16 {
        self.width
    }

    fn height(&self) -> u16 {
        (self.pixels.len() / 4 / usize::from(self.width)) as u16
    }

    fn fill_buffers(&self, y: u16, channels: &mut [Vec<u8>; 4]) {
        let width = usize::from(self.width);
        let row = &self.pixels.as_chunks::<4>().0[usize::from(y) * width..][..width];
        for (channel, formula) in channels.iter_mut().zip(&YCBCR) {
            channel.extend(row.iter().map(|&pixel| formula.on_white(pixel)));
        }
    }
}

/// One channel of YCbCr.
struct Formula {
    /// Of red, green and blue.
    weights: [f32; 3],
    white: f32,
}

/// From section 7 of JFIF (ITU-T T.871).
const YCBCR: [Formula; 3] = [
    Formula { weights: [0.299, 0.587, 0.114], white: 255. },
    Formula { weights: [-0.168_736, -0.331_264, 0.5], white: 128. },
    Formula { weights: [0.5, -0.418_688, -0.081_312], white: 128. },
];

impl Formula {
    #[inline]
    fn on_white(&self, pixel: [u8; 4]) -> u8 {
        let packed = u32::from_le_bytes(pixel);
        let level = |channel: usize| (packed >> (8 * channel) & 255) as i32 as f32;
        let below_white = |channel: usize| self.weights[channel] * (255. - level(channel));
        let darkening = (below_white(0) + below_white(1) + below_white(2)) * level(3) * (1. / 255.);
        ((self.white - darkening).min(255.) + F32_ROUNDER).to_bits() as u8
    }
}
