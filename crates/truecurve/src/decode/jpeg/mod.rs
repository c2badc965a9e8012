//! JPEG, in every coding of colour that a browser shows.

mod segments;

use super::{Decoded, Fault, Orientation, PixelLimit, damaged, profile};
use segments::{Coding, Segments};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

pub(super) fn decode(file: &[u8], limit: PixelLimit) -> Result<Decoded, Fault> {
    let segments = Segments::read(file)?;
    let coding = segments.coding()?;
    let longest = usize::from(u16::MAX);
    let options = DecoderOptions::default().set_max_width(longest).set_max_height(longest);
    let options = options.jpeg_set_out_colorspace(ColorSpace::RGBA);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&segments.plain[..]), options);
    decoder.decode_headers().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no header"))?;
    let mut image = limit.allocate(info.width.into(), info.height.into())?;

    // The decoder converts the usual codings. For any other, it is asked for the samples as they are.
    let guess = decoder.input_colorspace().unwrap_or(ColorSpace::YCbCr);
    let is_usual = matches!((coding, guess), (Coding::Grey, _) | (Coding::YCbCr, ColorSpace::YCbCr));
    if !is_usual {
        decoder.set_options(options.jpeg_set_out_colorspace(guess));
    }
    decoder.decode_into(&mut image.rgba).map_err(damaged)?;
    if !is_usual {
        image.widen(guess.num_components());
        image.pixels().iter_mut().for_each(|pixel| *pixel = to_rgba(*pixel, coding));
    }
    image.is_opaque = true;

    let icc = segments.icc_profile();
    match coding {
        _ if icc.is_empty() => {}
        Coding::Cmyk | Coding::Ycck => profile::apply_icc_of_inks(&icc, image.pixels()),
        _ => profile::apply_icc(&icc, coding == Coding::Grey, image.pixels()),
    }
    image.orientation = segments.exif.map(Orientation::from_exif).unwrap_or_default();
    Ok(image)
}

/// Inks are stored inverted, as Adobe's programs write them and as browsers take all of them to be.
fn to_rgba(samples: [u8; 4], coding: Coding) -> [u8; 4] {
    let [first, second, third, black] = samples;
    let color = match coding {
        Coding::Grey | Coding::Rgb | Coding::Cmyk => [first, second, third],
        Coding::YCbCr => from_ycbcr(first, second, third),
        Coding::Ycck => from_ycbcr(first, second, third).map(|ink| 255 - ink),
    };
    let [red, green, blue] = color.map(|level| ((u16::from(level) * u16::from(black) + 127) / 255) as u8);
    [red, green, blue, 255]
}

/// The formula of JFIF.
fn from_ycbcr(luma: u8, blue: u8, red: u8) -> [u8; 3] {
    let luma = f32::from(luma) + 0.5;
    let blue = f32::from(blue) - 128.;
    let red = f32::from(red) - 128.;
    [luma + 1.402 * red, luma - 0.344_136 * blue - 0.714_136 * red, luma + 1.772 * blue]
        .map(|level| level as u8)
}
