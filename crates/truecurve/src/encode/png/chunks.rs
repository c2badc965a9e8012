//! PNG's container, and the zlib wrapper around the deflated strips.

use super::strip::{EncodedStrip, Layout};
use std::io::{self, Write};
use zlib_rs::adler32::adler32_combine;
use zlib_rs::crc32::crc32;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const TRUECOLOUR_WITH_ALPHA: u8 = 6;
const PERCEPTUAL_INTENT: u8 = 0;
const UNIT_IS_METRE: u8 = 1;
const METRES_PER_INCH: f64 = 0.0254;
/// Deflate with a 32 KiB window.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// An empty block that is marked as the last.
const LAST_BLOCK: [u8; 2] = [0x03, 0x00];
/// The compressed bytes in a chunk, and so in one write.
const CHUNK_BYTES: usize = 1 << 17;

/// Takes strips from the top down. Nothing is written before there is a chunk's worth, or the end.
pub(super) struct PngWriter<'a> {
    writer: &'a mut dyn Write,
    /// Whole chunks that wait for the next write.
    framed: Vec<u8>,
    /// The part of the zlib stream that is in no chunk yet.
    stream: Vec<u8>,
    adler: u32,
}

impl<'a> PngWriter<'a> {
    pub fn new(writer: &'a mut dyn Write, layout: Layout, dpi: Option<f64>) -> Self {
        let bits = 2 * layout.pixel_bytes as u8;
        let size = [layout.width, layout.height].map(u32::to_be_bytes);
        let header = [size.as_flattened(), &[bits, TRUECOLOUR_WITH_ALPHA, 0, 0, 0]].concat();
        let mut framed = SIGNATURE.to_vec();
        push_chunk(&mut framed, b"IHDR", &header);
        push_chunk(&mut framed, b"sRGB", &[PERCEPTUAL_INTENT]);
        if let Some(dpi) = dpi {
            let per_metre = ((dpi / METRES_PER_INCH).round() as u32).to_be_bytes();
            push_chunk(&mut framed, b"pHYs", &[&per_metre[..], &per_metre, &[UNIT_IS_METRE]].concat());
        }
        Self { writer, framed, stream: ZLIB_HEADER.to_vec(), adler: 1 }
    }

    pub fn write(&mut self, strip: &EncodedStrip) -> io::Result<()> {
        self.adler = adler32_combine(self.adler, strip.adler, strip.inflated_bytes as u64);
        for piece in strip.deflated.chunks(CHUNK_BYTES) {
            self.stream.extend_from_slice(piece);
            if self.stream.len() >= CHUNK_BYTES {
                push_chunk(&mut self.framed, b"IDAT", &self.stream);
                self.writer.write_all(&self.framed)?;
                self.framed.clear();
                self.stream.clear();
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.stream.extend(LAST_BLOCK);
        self.stream.extend(self.adler.to_be_bytes());
        push_chunk(&mut self.framed, b"IDAT", &self.stream);
        push_chunk(&mut self.framed, b"IEND", &[]);
        self.writer.write_all(&self.framed)
    }
}

fn push_chunk(framed: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    framed.extend((data.len() as u32).to_be_bytes());
    framed.extend(kind);
    framed.extend_from_slice(data);
    framed.extend(crc32(crc32(0, kind), data).to_be_bytes());
}
