//! Decodes PNG, JPEG, GIF and WebP. Each is measured against the limit before any pixel is made.

use crate::Error;
use crate::limits::Meter;
use std::io::Cursor;
use truecurve::Pixmap;
use usvg::ImageKind;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// A passed limit, as an [`Error`], or whatever a decoder says.
type Problem = Box<dyn std::error::Error>;

/// The first frame of an image.
pub(super) fn decode(kind: &ImageKind, pixels: &mut Meter) -> Result<Pixmap, Problem> {
    match kind {
        ImageKind::PNG(data) => png(data, pixels),
        ImageKind::JPEG(data) => jpeg(data, pixels),
        ImageKind::GIF(data) => gif(data, pixels),
        ImageKind::WEBP(data) => webp(data, pixels),
        ImageKind::SVG(_) => Err("it is not a raster image".into()),
    }
}

/// Zeros for an image in RGBA.
fn allocate(width: u32, height: u32, pixels: &mut Meter) -> Result<Vec<u8>, Problem> {
    pixels.spend(u64::from(width) * u64::from(height))?;
    match Pixmap::new(width, height) {
        Err(error @ truecurve::Error::Io(_)) => Err(Error::from(error).into()),
        pixmap => Ok(pixmap?.into_data()),
    }
}

/// Makes a pixmap of pixels with fewer channels, which are at the start of `data`.
fn widen(mut data: Vec<u8>, channels: usize, width: u32, height: u32) -> Result<Pixmap, Problem> {
    // An animation's first frame can be smaller than the room that was made.
    data.truncate(4 * width as usize * height as usize);
    for index in (0..data.len() / 4).rev().filter(|_| channels < 4) {
        let pixel = match data[index * channels..][..channels] {
            [grey] => [grey, grey, grey, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            [red, green, blue, ..] => [red, green, blue, 255],
            [] => [0; 4],
        };
        data[index * 4..][..4].copy_from_slice(&pixel);
    }
    let is_opaque = channels % 2 == 1;
    Ok(if is_opaque { Pixmap::from_premultiplied } else { Pixmap::from_straight }(data, width, height)?)
}

fn png(data: &[u8], pixels: &mut Meter) -> Result<Pixmap, Problem> {
    let mut decoder = png::Decoder::new(Cursor::new(data));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info()?.size();
    let mut rgba = allocate(width, height, pixels)?;
    let frame = decoder.read_info()?.next_frame(&mut rgba)?;
    widen(rgba, frame.color_type.samples(), frame.width, frame.height)
}

fn jpeg(data: &[u8], pixels: &mut Meter) -> Result<Pixmap, Problem> {
    let longest = usize::from(u16::MAX);
    let options = DecoderOptions::default().set_max_width(longest).set_max_height(longest);
    let mut decoder = zune_jpeg::JpegDecoder::new_with_options(
        Cursor::new(data),
        options.jpeg_set_out_colorspace(ColorSpace::RGBA),
    );
    decoder.decode_headers()?;
    let info = decoder.info().ok_or("it has no header")?;
    let (width, height) = (info.width.into(), info.height.into());
    let mut rgba = allocate(width, height, pixels)?;
    decoder.decode_into(&mut rgba)?;
    Ok(Pixmap::from_premultiplied(rgba, width, height)?)
}

fn gif(data: &[u8], pixels: &mut Meter) -> Result<Pixmap, Problem> {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(data)?;
    let (width, height) = (decoder.width(), decoder.height());
    let frame = decoder.next_frame_info()?.ok_or("it has no frames")?;
    let [left, top, frame_width, frame_height] = [frame.left, frame.top, frame.width, frame.height];
    let mut part = allocate(frame_width.into(), frame_height.into(), pixels)?;
    decoder.read_into_buffer(&mut part)?;
    if [left, top, frame_width, frame_height] == [0, 0, width, height] {
        return widen(part, 4, width.into(), height.into());
    }
    // A frame can cover only some of the picture.
    let mut rgba = allocate(width.into(), height.into(), pixels)?;
    let rows = rgba.chunks_exact_mut(usize::from(width) * 4).skip(top.into());
    for (row, part) in rows.zip(part.chunks_exact(usize::from(frame_width) * 4)) {
        row.iter_mut().skip(usize::from(left) * 4).zip(part).for_each(|(to, from)| *to = *from);
    }
    widen(rgba, 4, width.into(), height.into())
}

fn webp(data: &[u8], pixels: &mut Meter) -> Result<Pixmap, Problem> {
    let mut decoder = image_webp::WebPDecoder::new(Cursor::new(data))?;
    let ((width, height), channels) = (decoder.dimensions(), if decoder.has_alpha() { 4 } else { 3 });
    let mut rgba = allocate(width, height, pixels)?;
    let length = rgba.len() / 4 * channels;
    decoder.read_image(&mut rgba[..length])?;
    widen(rgba, channels, width, height)
}
