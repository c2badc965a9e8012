//! WebP. Its EXIF orientation is not applied, since Chromium does not apply it.

use super::{Decoded, Fault, PixelLimit, damaged, profile};
use image_webp::WebPDecoder;
use std::io::Cursor;

pub(super) fn decode(file: &[u8], limit: PixelLimit) -> Result<Decoded, Fault> {
    let mut decoder = WebPDecoder::new(Cursor::new(file)).map_err(damaged)?;
    // This bounds the chunks that are copied out, whose lengths could be false.
    decoder.set_memory_limit(file.len());
    let (width, height) = decoder.dimensions();
    let channels = if decoder.has_alpha() { 4 } else { 3 };
    let mut image = limit.allocate(width, height)?;
    let length = image.rgba.len() / 4 * channels;
    decoder.read_image(&mut image.rgba[..length]).map_err(damaged)?;
    image.widen(channels);
    if let Ok(Some(icc)) = decoder.icc_profile() {
        profile::apply_icc(&icc, false, image.pixels());
    }
    Ok(image)
}
