//! PNG, with its chunks of colour taken in Chromium's order: cICP, iCCP, sRGB, and gAMA with cHRM.

use super::profile::{self, Chromaticities, Curve, SRGB_CHROMATICITIES};
use super::{Decoded, Fault, Orientation, PixelLimit, damaged};
use ::png::{CodingIndependentCodePoints, ColorType, Decoder, Info, Transformations};
use std::borrow::Cow;
use std::io::Cursor;

/// As in libpng, a gamma within this share of 2.2 stands for sRGB.
const GAMMA_TOLERANCE: f32 = 0.05;
const END_CHUNK: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";

pub(super) fn decode(file: &[u8], limit: PixelLimit) -> Result<Decoded, Fault> {
    // A browser shows a file that has all its pixels and lacks only its end.
    let file =
        if file.ends_with(END_CHUNK) { Cow::Borrowed(file) } else { [file, END_CHUNK].concat().into() };
    let mut decoder = Decoder::new(Cursor::new(&file[..]));
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let mut image = limit.allocate(width, height)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let mut frame = reader.next_frame(&mut image.rgba).map_err(damaged)?;
    // An animation can start with a picture that is only for programs which cannot show it.
    if reader.info().animation_control.is_some() && reader.info().frame_control.is_none() {
        frame = reader.next_frame(&mut image.rgba).map_err(damaged)?;
    }
    let mut image = if (frame.width, frame.height) == (width, height) {
        image.widen(frame.color_type.samples());
        image
    } else {
        image.rgba.truncate(4 * frame.width as usize * frame.height as usize);
        let mut part = Decoded { width: frame.width, height: frame.height, ..image };
        part.widen(frame.color_type.samples());
        let corner = reader.info().frame_control.map_or([0; 2], |own| [own.x_offset, own.y_offset]);
        part.placed_on(limit.allocate(width, height)?, corner)
    };
    convert_colors(reader.info(), image.pixels());
    image.orientation =
        reader.info().exif_metadata.as_deref().map(Orientation::from_exif).unwrap_or_default();
    Ok(image)
}

fn convert_colors(info: &Info<'_>, pixels: &mut [[u8; 4]]) {
    if let Some((curve, chromaticities)) = info.coding_independent_code_points.as_ref().and_then(coded_space)
    {
        return profile::apply_space(curve, chromaticities, pixels);
    }
    if let Some(icc) = &info.icc_profile {
        let is_grey = matches!(info.color_type, ColorType::Grayscale | ColorType::GrayscaleAlpha);
        return profile::apply_icc(icc, is_grey, pixels);
    }
    let gamma = info.gama_chunk.map(|inverse| 1. / inverse.into_value());
    let Some(gamma) = gamma.filter(|gamma| gamma.is_finite() && info.srgb.is_none()) else { return };
    let chromaticities = match info.chrm_chunk {
        Some(own) => [own.white, own.red, own.green, own.blue].map(|(x, y)| [x.into_value(), y.into_value()]),
        None if (2.2 / gamma - 1.).abs() < GAMMA_TOLERANCE => return,
        None => SRGB_CHROMATICITIES,
    };
    profile::apply_space(Curve::Gamma(gamma), chromaticities, pixels);
}

/// The curve and the primaries that ITU-T H.273 numbers, for an image of standard dynamic range.
fn coded_space(code: &CodingIndependentCodePoints) -> Option<(Curve, Chromaticities)> {
    let curve = match code.transfer_function {
        // The curves of video, as a reference display shows them.
        1 | 6 | 14 | 15 => Curve::Gamma(2.4),
        4 => Curve::Gamma(2.2),
        5 => Curve::Gamma(2.8),
        8 => Curve::Gamma(1.),
        13 => Curve::Srgb,
        _ => return None,
    };
    let white = SRGB_CHROMATICITIES[0];
    let chromaticities = match code.color_primaries {
        1 => SRGB_CHROMATICITIES,
        9 => [white, [0.708, 0.292], [0.17, 0.797], [0.131, 0.046]],
        12 => [white, [0.68, 0.32], [0.265, 0.69], [0.15, 0.06]],
        _ => return None,
    };
    code.is_video_full_range_image.then_some((curve, chromaticities))
}
