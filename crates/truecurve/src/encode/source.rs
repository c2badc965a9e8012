//! Hands an encoder its picture in strips of rows, each on whichever thread is free.

use super::options::{BitDepth, FileOptions};
use crate::render::workers::{share, thread_count};
use crate::target::straighten;
use crate::{Error, Pixmap, RenderOptions, Renderer, Scene, SimdLevel, simd};
use fearless_simd::Level;
use std::borrow::Cow;

/// A pixmap is cut into strips of about this many bytes, which stay in the cache while they are encoded.
const STRIP_BYTES: usize = 1 << 19;
/// The height of a JPEG's tallest blocks.
const BLOCK_ROWS: usize = 16;

pub(super) enum Source<'a> {
    Drawing {
        renderer: &'a mut Renderer,
        scene: &'a Scene,
        width: u32,
        height: u32,
        options: &'a RenderOptions,
    },
    Drawn(Drawn<'a>),
}

/// Pixels of four bytes, in rows with no gap.
pub(super) struct Drawn<'a> {
    pub data: &'a [u8],
    pub width: u32,
    pub height: u32,
    pub is_premultiplied: bool,
    pub threads: usize,
}

impl<'a> From<&'a Pixmap> for Source<'a> {
    fn from(pixmap: &'a Pixmap) -> Self {
        let data = pixmap.data();
        let width = pixmap.width();
        let height = pixmap.height();
        Self::Drawn(Drawn { data, width, height, is_premultiplied: true, threads: 0 })
    }
}

impl Source<'_> {
    pub fn width(&self) -> u32 {
        match self {
            Self::Drawing { width, .. } => *width,
            Self::Drawn(drawn) => drawn.width,
        }
    }

    pub fn height(&self) -> u32 {
        match self {
            Self::Drawing { height, .. } => *height,
            Self::Drawn(drawn) => drawn.height,
        }
    }

    /// The vector instructions to encode with.
    pub fn level(&self) -> Level {
        simd::pick(match self {
            Self::Drawing { options, .. } => options.simd,
            Self::Drawn(_) => SimdLevel::Best,
        })
    }

    /// `encode` gets each strip as RGBA that is not premultiplied, and `emit` gets the results in order.
    /// All strips but the last have the same height, which is a multiple of 16 rows.
    pub fn for_each_strip<T: Send>(
        self,
        depth: BitDepth,
        file: &FileOptions<'_>,
        encode: impl Fn(&[u8]) -> T + Sync,
        mut emit: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let row_bytes = self.width() as usize * depth.format().bytes_per_pixel();
        let height = self.height();
        let mut rows_done = 0;
        let encode =
            |pixels: &[u8]| Encoded { rows: (pixels.len() / row_bytes) as u32, strip: encode(pixels) };
        let mut emit = |encoded: Encoded<T>| {
            emit(encoded.strip)?;
            rows_done += encoded.rows;
            // The last rows are done only when the encoder has finished.
            if rows_done < height {
                file.report(rows_done);
            }
            Ok(())
        };
        match self {
            Self::Drawing { renderer, scene, width, height, options } => {
                renderer.stream(scene, (width, height), depth.format(), options, encode, emit)
            }
            Self::Drawn(drawn) => encode_drawn(&drawn, depth, &encode)?.into_iter().try_for_each(&mut emit),
        }
    }
}

struct Encoded<T> {
    rows: u32,
    strip: T,
}

fn encode_drawn<T: Send>(
    drawn: &Drawn<'_>,
    depth: BitDepth,
    encode: &(dyn Fn(&[u8]) -> T + Sync),
) -> Result<Vec<T>, Error> {
    let block_bytes = 4 * drawn.width as usize * BLOCK_ROWS;
    let strips = drawn.data.chunks(STRIP_BYTES.next_multiple_of(block_bytes));
    let mut encoded: Vec<Option<T>> = strips.clone().map(|_| None).collect();
    let mut workers = vec![(); if strips.len() > 1 { thread_count(drawn.threads) } else { 1 }];
    share(&mut workers, strips.zip(&mut encoded), |(), (strip, encoded)| {
        let mut pixels = Cow::Borrowed(strip);
        if drawn.is_premultiplied {
            straighten(pixels.to_mut());
        }
        if depth == BitDepth::Sixteen {
            // A byte twice over is 257 times its value, which takes 255 to 65,535.
            pixels = pixels.iter().flat_map(|&level| [level; 2]).collect();
        }
        *encoded = Some(encode(&pixels));
        Ok(())
    })?;
    Ok(encoded.into_iter().flatten().collect())
}
