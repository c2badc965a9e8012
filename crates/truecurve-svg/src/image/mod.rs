//! Raster images.

use crate::Error;
use crate::limits::Meter;
use truecurve::Pixmap;

pub(crate) enum Decoded {
    #[cfg_attr(not(feature = "images"), expect(dead_code))]
    Pixmap(Pixmap),
    /// What to say after "the image is skipped: ".
    Problem(String),
    /// It is in no format that has a signature, so it may be SVG.
    Unknown,
}

/// Goes by the content, since names and media types are often wrong. Only a passed limit is an error.
#[cfg(feature = "images")]
pub(crate) fn decode(data: &[u8], pixels: &Meter) -> Result<Decoded, Error> {
    match Pixmap::decode(data, pixels.left()) {
        Ok(pixmap) => {
            pixels.spend(u64::from(pixmap.width()) * u64::from(pixmap.height()))?;
            Ok(Decoded::Pixmap(pixmap))
        }
        Err(truecurve::Error::UnknownImageFormat) => Ok(undecodable(data, "which cannot be drawn")),
        Err(damage @ truecurve::Error::DamagedImage { .. }) => Ok(Decoded::Problem(damage.to_string())),
        Err(truecurve::Error::Limit { .. }) => Err(pixels.refusal()),
        Err(error) => Err(error.into()),
    }
}

#[cfg(not(feature = "images"))]
pub(crate) fn decode(data: &[u8], _: &Meter) -> Result<Decoded, Error> {
    Ok(undecodable(data, "and this build lacks the feature `images`"))
}

fn undecodable(data: &[u8], reason: &str) -> Decoded {
    match crate::xml::decode::other_format(data) {
        Some(format) => Decoded::Problem(format!("it is {format}, {reason}")),
        None => Decoded::Unknown,
    }
}

/// Turns an image into its negative.
pub(crate) fn invert(pixmap: &mut Pixmap) {
    for [red, green, blue, alpha] in pixmap.data_mut().as_chunks_mut().0 {
        for channel in [red, green, blue] {
            // Premultiplied, a channel is at its fullest when it equals alpha.
            *channel = alpha.saturating_sub(*channel);
        }
    }
}
