//! The orientation that a camera notes in EXIF data.

use crate::{Error, Pixmap};

const ORIENTATION_TAG: u32 = 0x112;
const SHORT: u32 = 3;
const ENTRY_BYTES: usize = 12;

/// The way from a pixel of the upright picture to the stored one: swap the axes, and then mirror them.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Orientation {
    swaps_axes: bool,
    mirrors_x: bool,
    mirrors_y: bool,
}

impl Orientation {
    /// Data that is damaged, or says nothing, leaves the image as it is stored.
    pub fn from_exif(exif: &[u8]) -> Self {
        let value = find_value(exif.strip_prefix(b"Exif\0\0").unwrap_or(exif)).unwrap_or(1);
        Self {
            swaps_axes: matches!(value, 5..=8),
            mirrors_x: matches!(value, 2 | 3 | 7 | 8),
            mirrors_y: matches!(value, 3 | 4 | 6 | 7),
        }
    }

    pub fn apply(self, stored: Pixmap) -> Result<Pixmap, Error> {
        if self == Self::default() {
            return Ok(stored);
        }
        let mut upright = if self.swaps_axes {
            Pixmap::new(stored.height(), stored.width())?
        } else {
            Pixmap::new(stored.width(), stored.height())?
        };
        let mirror = |at: usize, mirrors: bool, side: u32| if mirrors { side as usize - 1 - at } else { at };
        let pixels = stored.data().as_chunks::<4>().0;
        let width = upright.width() as usize;
        for (y, row) in upright.data_mut().as_chunks_mut::<4>().0.chunks_exact_mut(width).enumerate() {
            for (x, pixel) in row.iter_mut().enumerate() {
                let column = mirror(if self.swaps_axes { y } else { x }, self.mirrors_x, stored.width());
                let row = mirror(if self.swaps_axes { x } else { y }, self.mirrors_y, stored.height());
                *pixel = pixels[row * stored.width() as usize + column];
            }
        }
        Ok(upright)
    }
}

/// Looks through the first directory of a TIFF structure.
fn find_value(tiff: &[u8]) -> Option<u32> {
    let is_big_endian = match tiff.get(..4)? {
        b"MM\0*" => true,
        b"II*\0" => false,
        _ => return None,
    };
    let number = |at: usize, length: usize| {
        let bytes = tiff.get(at..)?.get(..length)?.iter();
        let push = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
        Some(if is_big_endian { bytes.fold(0, push) } else { bytes.rev().fold(0, push) })
    };
    let directory = number(4, 4)? as usize;
    let mut entries = (0..number(directory, 2)? as usize).map(|index| directory + 2 + index * ENTRY_BYTES);
    let entry = entries.find(|&entry| number(entry, 2) == Some(ORIENTATION_TAG))?;
    (number(entry + 2, 2)? == SHORT && number(entry + 4, 4)? == 1).then(|| number(entry + 8, 2))?
}
