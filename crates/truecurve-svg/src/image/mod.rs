//! Raster images.

use crate::Error;
use crate::limits::Meter;
use truecurve::Pixmap;

pub(crate) enum Decoded {
    Pixmap(Pixmap),
    /// What to say after "the image is skipped: ".
    Problem(String),
    /// It is in no format that has a signature, so it may be SVG.
    Unknown,
}

/// Goes by the content, since names and media types are often wrong. Only a passed limit is an error.
pub(crate) fn decode(data: &[u8], _pixels: &Meter) -> Result<Decoded, Error> {
    Ok(match crate::xml::decode::other_format(data) {
        Some(format) => Decoded::Problem(format!("it is {format}, which cannot be drawn")),
        None => Decoded::Unknown,
    })
}
