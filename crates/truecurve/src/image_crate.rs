//! Conversions with the `image` crate, whose pixels are not premultiplied.

use crate::{Error, Format, Pixmap, Target};
use image::{DynamicImage, RgbaImage};

impl From<Pixmap> for RgbaImage {
    fn from(pixmap: Pixmap) -> Self {
        Self::from_raw(pixmap.width(), pixmap.height(), pixmap.into_straight())
            .expect("a pixmap has four bytes for each pixel")
    }
}

impl From<Pixmap> for DynamicImage {
    fn from(pixmap: Pixmap) -> Self {
        Self::ImageRgba8(pixmap.into())
    }
}

/// An image with no pixels is an error.
impl TryFrom<RgbaImage> for Pixmap {
    type Error = Error;

    fn try_from(image: RgbaImage) -> Result<Self, Error> {
        let (width, height) = image.dimensions();
        let mut data = image.into_raw();
        // An image's buffer may be longer than its pixels.
        data.truncate(4 * width as usize * height as usize);
        Self::from_straight(data, width, height)
    }
}

/// An image with no pixels is an error.
impl TryFrom<DynamicImage> for Pixmap {
    type Error = Error;

    fn try_from(image: DynamicImage) -> Result<Self, Error> {
        image.into_rgba8().try_into()
    }
}

/// Draws straight into an image, so that faint colours keep their hue.
impl<'a> TryFrom<&'a mut RgbaImage> for Target<'a> {
    type Error = Error;

    fn try_from(image: &'a mut RgbaImage) -> Result<Self, Error> {
        let (width, height) = image.dimensions();
        Self::new(image, width, height, Format::StraightRgba8)
    }
}
