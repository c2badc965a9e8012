//! The headers of a BMP file, from those of OS/2 to version 5.

use crate::decode::{Fault, damaged};

/// The file's own header comes before the bitmap's.
const FILE_HEADER: usize = 14;
/// The lengths of the bitmap's header.
const CORE: usize = 12;
const INFO: usize = 40;
const WITH_ALPHA_MASK: usize = 56;
const OS2: usize = 64;
const VERSION_5: usize = 124;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Storage {
    /// Indices into the palette.
    Indices,
    /// Runs of indices.
    Runs,
    /// The bits of red, green, blue and alpha.
    Masks([u32; 4]),
}

pub(super) struct Header<'a> {
    pub width: u32,
    pub height: u32,
    pub is_top_down: bool,
    pub bits: usize,
    pub storage: Storage,
    pub palette: Vec<[u8; 4]>,
    pub pixels: &'a [u8],
    pub icc_profile: Option<&'a [u8]>,
}

pub(super) fn cut_short() -> Fault {
    damaged("it is cut short")
}

pub(super) fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

/// The bitmap's header, and all that follows it.
struct Fields<'a> {
    bytes: &'a [u8],
    length: usize,
}

impl Fields<'_> {
    /// A field that a short header lacks is zero.
    fn get(&self, at: usize, size: usize) -> u32 {
        self.bytes[..self.length].get(at..at + size).map_or(0, little_endian)
    }

    /// Masks stand after an info header's fields, whether the header counts them as its own or not.
    fn masks(&self, count: usize) -> Result<[u32; 4], Fault> {
        let mut masks = [0; 4];
        for (index, mask) in masks.iter_mut().enumerate().take(count) {
            *mask =
                little_endian(self.bytes.get(INFO + 4 * index..INFO + 4 * index + 4).ok_or_else(cut_short)?);
        }
        Ok(masks)
    }

    fn storage(&self, bits: usize) -> Result<Storage, Fault> {
        let has_alpha_mask = self.length >= WITH_ALPHA_MASK && self.length != OS2;
        let alpha_mask = if has_alpha_mask { self.get(52, 4) } else { 0 };
        Ok(match (self.get(16, 4), bits) {
            (0, 1 | 2 | 4 | 8) => Storage::Indices,
            (0, 16) => Storage::Masks([0x7c00, 0x3e0, 0x1f, 0]),
            (0, 24) => Storage::Masks([0xff_0000, 0xff00, 0xff, 0]),
            (0, 32) => Storage::Masks([0xff_0000, 0xff00, 0xff, alpha_mask]),
            (1, 8) | (2, 4) => Storage::Runs,
            (3, 16 | 32) => Storage::Masks(self.masks(if has_alpha_mask { 4 } else { 3 })?),
            (6, 16 | 32) => Storage::Masks(self.masks(4)?),
            (method, _) => {
                return Err(damaged(format!("compression {method} with {bits} bits is not supported")));
            }
        })
    }

    fn palette(&self, bits: usize) -> impl ExactSizeIterator<Item = [u8; 4]> {
        let count = match self.get(32, 4) as usize {
            _ if bits > 8 => 0,
            0 => 1 << bits,
            count => count.min(1 << bits),
        };
        let entries = self.bytes[self.length..].chunks_exact(if self.length == CORE { 3 } else { 4 });
        entries.take(count).map(|entry| [entry[2], entry[1], entry[0], 255])
    }
}

impl<'a> Header<'a> {
    pub fn read(file: &'a [u8]) -> Result<Self, Fault> {
        let bytes = file.get(FILE_HEADER..).ok_or_else(cut_short)?;
        let length = little_endian(bytes.get(..4).ok_or_else(cut_short)?) as usize;
        if !(CORE..=VERSION_5).contains(&length) {
            return Err(damaged("its header is of no known kind"));
        }
        if length > bytes.len() {
            return Err(cut_short());
        }
        let fields = Fields { bytes, length };
        let [width, height, bits] = match length {
            CORE => [fields.get(4, 2), fields.get(6, 2), fields.get(10, 2)],
            _ => [fields.get(4, 4), fields.get(8, 4), fields.get(14, 2)],
        };
        if width.cast_signed() < 0 {
            return Err(damaged("its width is negative"));
        }
        let is_profile_embedded = fields.get(56, 4) == u32::from_be_bytes(*b"MBED");
        let profile = bytes.get(fields.get(112, 4) as usize..).filter(|_| is_profile_embedded);
        Ok(Self {
            width,
            height: height.cast_signed().unsigned_abs(),
            is_top_down: height.cast_signed() < 0,
            bits: bits as usize,
            storage: fields.storage(bits as usize)?,
            palette: fields.palette(bits as usize).collect(),
            pixels: file.get(little_endian(&file[10..FILE_HEADER]) as usize..).ok_or_else(cut_short)?,
            icc_profile: profile.and_then(|profile| profile.get(..fields.get(116, 4) as usize)),
        })
    }

    /// An index past the palette is black.
    pub fn color(&self, index: u8) -> [u8; 4] {
        self.palette.get(usize::from(index)).copied().unwrap_or([0, 0, 0, 255])
    }

    /// The index at a position in a run of packed indices.
    pub fn index(&self, packed: &[u8], position: usize) -> u8 {
        let bit = position * self.bits;
        (packed[bit / 8] << (bit % 8)) >> (8 - self.bits)
    }
}
