//! Image files to pixels, as a browser shows them: upright, in sRGB, and the first frame of an animation.

mod bmp;
mod gif;
mod jpeg;
mod orientation;
mod png;
mod profile;
mod webp;

use crate::{Error, Image, Pixmap};
use orientation::Orientation;

/// The most pixels that [`Image::decode`] makes.
const MOST_PIXELS: u64 = 1 << 27;

impl Image {
    /// Decodes a PNG, JPEG, GIF, WebP or BMP file, known by its content, of up to 2^27 pixels.
    ///
    /// The image is turned as its EXIF orientation says, and its colours are converted to sRGB. An animation
    /// gives its first frame. This needs the feature `decode`.
    ///
    /// ```no_run
    /// let mut scene = truecurve::Scene::new();
    /// scene.draw_image(&truecurve::Image::decode(&std::fs::read("photo.jpg")?)?);
    /// # Ok::<(), truecurve::Error>(())
    /// ```
    pub fn decode(file: &[u8]) -> Result<Self, Error> {
        Pixmap::decode(file, MOST_PIXELS).map(Self::new)
    }
}

impl Pixmap {
    /// Decodes a file as [`Image::decode`] does, with a limit of your own. A larger image is refused before
    /// any of its pixels are made, with an [`Error::Limit`] named `image_pixels`.
    pub fn decode(file: &[u8], most_pixels: u64) -> Result<Self, Error> {
        let (format, decode): (_, Decoder) = match file {
            [0x89, b'P', b'N', b'G', ..] => ("PNG", png::decode),
            [0xff, 0xd8, 0xff, ..] => ("JPEG", jpeg::decode),
            [b'G', b'I', b'F', b'8', ..] => ("GIF", gif::decode),
            [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => ("WebP", webp::decode),
            [b'B', b'M', ..] => ("BMP", bmp::decode),
            _ => return Err(Error::UnknownImageFormat),
        };
        match decode(file, PixelLimit(most_pixels)) {
            Ok(decoded) => decoded.into_pixmap(),
            Err(Fault::Refused(error)) => Err(error),
            Err(Fault::Damaged(reason)) => Err(Error::DamagedImage { format, reason: reason.trim().into() }),
        }
    }
}

type Decoder = fn(&[u8], PixelLimit) -> Result<Decoded, Fault>;

enum Fault {
    /// The image is past the limit, or too large for memory.
    Refused(Error),
    Damaged(String),
}

fn damaged(reason: impl ToString) -> Fault {
    Fault::Damaged(reason.to_string())
}

/// The most pixels that an image may have.
#[derive(Clone, Copy)]
struct PixelLimit(u64);

impl PixelLimit {
    fn check(self, width: u32, height: u32) -> Result<(), Fault> {
        match u64::from(width) * u64::from(height) {
            0 => Err(damaged("it has no pixels")),
            pixels if pixels > self.0 => Err(Fault::Refused(Error::limit("image_pixels", self.0))),
            _ => Ok(()),
        }
    }

    /// A transparent image.
    fn allocate(self, width: u32, height: u32) -> Result<Decoded, Fault> {
        self.check(width, height)?;
        let rgba = Pixmap::new(width, height).map_err(Fault::Refused)?.into_data();
        Ok(Decoded { rgba, width, height, is_opaque: false, orientation: Orientation::default() })
    }
}

struct Decoded {
    /// Not premultiplied.
    rgba: Vec<u8>,
    width: u32,
    height: u32,
    is_opaque: bool,
    orientation: Orientation,
}

impl Decoded {
    fn pixels(&mut self) -> &mut [[u8; 4]] {
        self.rgba.as_chunks_mut().0
    }

    /// Spreads pixels with fewer channels, which are at the start of the buffer, over all of it.
    fn widen(&mut self, channels: usize) {
        self.is_opaque = channels % 2 == 1;
        if channels == 4 {
            return;
        }
        for index in (0..self.rgba.len() / 4).rev() {
            self.pixels()[index] = match self.rgba[index * channels..][..channels] {
                [grey] => [grey, grey, grey, 255],
                [grey, alpha] => [grey, grey, grey, alpha],
                [red, green, blue, ..] => [red, green, blue, 255],
                [] => [0; 4],
            };
        }
    }

    /// A frame of an animation, on the transparent picture that it covers a part of.
    fn placed_on(mut self, mut whole: Self, [left, top]: [u32; 2]) -> Self {
        let [own_width, width] = [self.width as usize, whole.width as usize];
        let rows = whole.pixels().chunks_exact_mut(width).skip(top as usize);
        for (row, own) in rows.zip(self.pixels().chunks_exact(own_width.max(1))) {
            row.iter_mut().skip(left as usize).zip(own).for_each(|(pixel, own)| *pixel = *own);
        }
        whole
    }

    fn into_pixmap(self) -> Result<Pixmap, Error> {
        let make = if self.is_opaque { Pixmap::from_premultiplied } else { Pixmap::from_straight };
        self.orientation.apply(make(self.rgba, self.width, self.height)?)
    }
}
