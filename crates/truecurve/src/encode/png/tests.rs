//! Everything written is read back with the `png` crate.
//!
//! A test that could reach the renderer belongs in `tests/drawing`: here it would have all the kernels compiled again.

#[path = "../../../tests/drawing/png_files/reader.rs"]
mod reader;

use super::*;
use crate::{BitDepth, Compression};
use fearless_simd::Level;
use reader::decode;

const COMPRESSIONS: [Compression; 4] =
    [Compression::None, Compression::Fast, Compression::Balanced, Compression::Best];

fn encode(pixels: &[u8], width: u32, strip_rows: usize, options: &FileOptions<'_>) -> Vec<u8> {
    let height = pixels.len() / options.depth.format().bytes_per_pixel() / width as usize;
    let layout = Layout::new(width, height as u32, options, Level::new()).unwrap();
    let mut bytes = Vec::new();
    let mut writer = PngWriter::new(&mut bytes, layout, None);
    for strip in pixels.chunks(strip_rows * layout.row_bytes()) {
        writer.write(&layout.encode(strip)).unwrap();
    }
    writer.finish().unwrap();
    bytes
}

/// Runs, noise, ramps, and copies from near and far, of every length.
fn patchwork(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let longest = 1 << random.u32(1..13);
        let count = random.usize(1..longest);
        let word = random.u32(..);
        match random.u32(..5) {
            0 => bytes.extend((0..count).map(|_| 0)),
            1 => bytes.extend((0..count).flat_map(|_| word.to_le_bytes())),
            2 => bytes.extend((0..count).map(|_| random.u8(..))),
            3 => bytes.extend((0..count as u32).flat_map(|i| word.wrapping_add(i / 3).to_le_bytes())),
            _ => {
                let from = random.usize(..=bytes.len());
                bytes.extend_from_within(from..bytes.len().min(from + count));
            }
        }
    }
    bytes.truncate(length);
    bytes
}

#[test]
fn any_pixels_survive_every_compression_and_depth() {
    let mut random = fastrand::Rng::with_seed(1);
    for width in [1, 2, 3, 64, 65, 129, 1000, 8191, 8192, 8193, 70_000] {
        for (depth, bits) in [(BitDepth::Eight, 8), (BitDepth::Sixteen, 16)] {
            let height = random.u32(2..3 + 30_000 / width);
            let pixels = patchwork(&mut random, (width * height * bits / 2) as usize);
            for compression in COMPRESSIONS {
                let options = FileOptions::new().depth(depth).compression(compression);
                let (info, decoded) =
                    decode(&encode(&pixels, width, random.usize(1..=height as usize), &options));
                assert_eq!((info.width, info.height, info.bit_depth as u32), (width, height, bits));
                assert!(decoded == pixels, "{width} x {height} with {options:?}");
            }
        }
    }
}

#[test]
fn every_filter_is_undone_by_a_decoder() {
    use filter::Filter;
    let layout = Layout::new(50, 40, &FileOptions::new(), Level::new()).unwrap();
    let pixels = patchwork(&mut fastrand::Rng::with_seed(2), 40 * layout.row_bytes());
    for filter in Filter::ALL {
        let lines = layout.filter(&pixels, filter);
        let deflated = deflate::quickly(&lines);
        let adler = lines.adler();
        let mut bytes = Vec::new();
        let mut writer = PngWriter::new(&mut bytes, layout, None);
        writer.write(&strip::EncodedStrip { deflated, inflated_bytes: lines.bytes.len(), adler }).unwrap();
        writer.finish().unwrap();
        assert!(decode(&bytes).1 == pixels, "filter {}", filter as u8);
    }
}

#[test]
fn rows_that_repeat_survive_and_have_the_right_checksum() {
    let mut random = fastrand::Rng::with_seed(4);
    for width in [1, 2, 65, 4096, 4097, 16_381, 70_000] {
        let rows = [1, 3, 1, 2].map(|times| patchwork(&mut random, 4 * width as usize).repeat(times));
        let pixels = rows.concat();
        let layout = Layout::new(width, 7, &FileOptions::new(), Level::new()).unwrap();
        let lines = layout.filter(&pixels, filter::Filter::NoneOrUp);
        assert!(lines.blank[2] && lines.blank[3] && lines.blank[6]);
        assert_eq!(lines.adler(), zlib_rs::adler32::adler32(1, &lines.bytes), "{width}");
        assert!(decode(&encode(&pixels, width, 7, &FileOptions::new())).1 == pixels, "{width}");
    }
}

#[test]
fn runs_of_every_length_survive() {
    for width in 1..=400 {
        for colour in [[0; 4], [1, 2, 3, 0], [1, 2, 3, 4]] {
            let pixels = colour.repeat(2 * width as usize);
            assert!(
                decode(&encode(&pixels, width, 2, &FileOptions::new())).1 == pixels,
                "{width} of {colour:?}"
            );
        }
    }
}

#[test]
fn very_uneven_counts_survive() {
    // Counts that double would give an unbounded Huffman code words of 18 bits.
    let mut random = fastrand::Rng::with_seed(3);
    let mut pixels: Vec<u8> = (0..1 << 21).map(|_| 1 + 7 * random.u32(..).trailing_zeros() as u8).collect();
    for i in 4..pixels.len() {
        pixels[i] = pixels[i].wrapping_add(pixels[i - 4]);
    }
    assert!(decode(&encode(&pixels, 1 << 19, 1, &FileOptions::new())).1 == pixels);
}

#[test]
fn harder_compression_makes_a_drawing_smaller() {
    let ring = |i: i32| {
        let level =
            (40. * (f64::from(i % 512 - 256).hypot(f64::from(i / 512 - 256)) / 9.).sin()).clamp(0., 1.);
        [(200. * level) as u8, 90, (70. * level) as u8, 255]
    };
    let pixels: Vec<u8> = (0..512 * 512).flat_map(ring).collect();
    let [stored, fast, balanced, best] = COMPRESSIONS
        .map(|compression| encode(&pixels, 512, 128, &FileOptions::new().compression(compression)).len());
    assert!(stored > pixels.len() && fast < stored / 10, "{stored} and {fast}");
    assert!(balanced < fast && best <= balanced, "{fast}, {balanced} and {best}");
}
