//! PNG's row filters.

/// Subtracts the row above, or in a strip's first row the pixel to the left.
pub(super) fn filter(pixels: &[u8], row_bytes: usize, pixel_bytes: usize) -> Vec<u8> {
    let mut out = Vec::with_capacity(pixels.len() + pixels.len() / row_bytes);
    let difference = |(a, b): (&u8, &u8)| a.wrapping_sub(*b);
    out.push(1);
    out.extend_from_slice(&pixels[..pixel_bytes]);
    out.extend(pixels[pixel_bytes..row_bytes].iter().zip(pixels).map(difference));
    for (row, above) in pixels.chunks(row_bytes).skip(1).zip(pixels.chunks(row_bytes)) {
        out.push(2);
        out.extend(row.iter().zip(above).map(difference));
    }
    out
}
