//! Reads what a JPEG file says about itself, and makes a copy with only what decoding needs.

use crate::decode::{Fault, damaged};

const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: u8 = 0xd9;
const HUFFMAN_TABLES: u8 = 0xc4;
const COMMENT: u8 = 0xfe;
/// The segment by which a frame of video says that it has the standard Huffman tables.
const STANDARD_TABLES: &[u8] = b"\xff\xe0\x00\x08AVI1\0\0";

/// What the components stand for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Coding {
    Grey,
    YCbCr,
    Rgb,
    Cmyk,
    Ycck,
}

#[derive(Default)]
pub(super) struct Segments<'a> {
    /// The file without its fill bytes, stray bytes and metadata.
    pub plain: Vec<u8>,
    pub exif: Option<&'a [u8]>,
    /// Each with its number.
    icc_chunks: Vec<(u8, &'a [u8])>,
    is_jfif: bool,
    adobe_transform: Option<u8>,
    component_ids: Vec<u8>,
    has_tables: bool,
}

impl<'a> Segments<'a> {
    pub fn read(file: &'a [u8]) -> Result<Self, Fault> {
        let mut segments = Self { plain: Vec::with_capacity(file.len()), ..Self::default() };
        segments.plain.extend_from_slice(&file[..2]);
        let mut rest = &file[2..];
        let mut has_scan = false;
        let mut is_in_scan = false;
        loop {
            let (data, marked) =
                rest.split_at(rest.iter().position(|&byte| byte == 0xff).unwrap_or(rest.len()));
            if is_in_scan {
                segments.plain.extend_from_slice(data);
            }
            let fill = marked.iter().take_while(|&&byte| byte == 0xff).count();
            let Some((&marker, after)) = marked[fill..].split_first() else { break };
            rest = after;
            match marker {
                END_OF_IMAGE => break,
                // A data byte of 0xff, and the restart markers.
                0 | 0xd0..=0xd7 if is_in_scan => segments.plain.extend([0xff, marker]),
                0 | 1 | 0xd0..=0xd8 => {}
                _ => {
                    let length =
                        rest.first_chunk().map_or(0, |&length| usize::from(u16::from_be_bytes(length)));
                    let Some(segment) = rest.get(..length).filter(|_| length >= 2) else { break };
                    segments.add(marker, segment)?;
                    rest = &rest[length..];
                    is_in_scan = marker == START_OF_SCAN;
                    has_scan |= is_in_scan;
                }
            }
        }
        segments.plain.extend([0xff, END_OF_IMAGE]);
        if !segments.has_tables {
            segments.plain.splice(2..2, STANDARD_TABLES.iter().copied());
        }
        if has_scan { Ok(segments) } else { Err(damaged("it ends before its pixels")) }
    }

    /// `segment` starts with its length.
    fn add(&mut self, marker: u8, segment: &'a [u8]) -> Result<(), Fault> {
        let body = &segment[2..];
        match marker {
            0xe0..=0xef | COMMENT => {
                self.add_metadata(marker, body);
                return Ok(());
            }
            0xc0..=0xc2 => self.component_ids = body.iter().skip(6).step_by(3).copied().collect(),
            0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf => {
                return Err(damaged(
                    "its coding is lossless, hierarchical or arithmetic, which browsers refuse too",
                ));
            }
            HUFFMAN_TABLES => self.has_tables = true,
            _ => {}
        }
        self.plain.extend([0xff, marker]);
        self.plain.extend_from_slice(segment);
        Ok(())
    }

    fn add_metadata(&mut self, marker: u8, body: &'a [u8]) {
        match marker {
            0xe0 => self.is_jfif |= body.starts_with(b"JFIF\0"),
            0xe1 => self.exif = self.exif.or(body.strip_prefix(b"Exif\0\0")),
            0xe2 => {
                if let Some([number, _count, chunk @ ..]) = body.strip_prefix(b"ICC_PROFILE\0") {
                    self.icc_chunks.push((*number, chunk));
                }
            }
            0xee if body.starts_with(b"Adobe") => self.adobe_transform = body.get(11).copied(),
            _ => {}
        }
    }

    /// The file does not have to say, so this guesses as libjpeg does.
    pub fn coding(&self) -> Result<Coding, Fault> {
        Ok(match (self.component_ids.len(), self.adobe_transform) {
            (1, _) => Coding::Grey,
            (3, _) if self.is_jfif => Coding::YCbCr,
            (3, Some(0)) => Coding::Rgb,
            (3, None) if self.component_ids == b"RGB" => Coding::Rgb,
            (3, _) => Coding::YCbCr,
            (4, Some(0) | None) => Coding::Cmyk,
            (4, _) => Coding::Ycck,
            (count, _) => return Err(damaged(format!("it has {count} components of colour"))),
        })
    }

    /// Empty if there is none.
    pub fn icc_profile(&self) -> Vec<u8> {
        let mut profile = Vec::new();
        for wanted in 1..=self.icc_chunks.len().min(255) {
            let chunk = self.icc_chunks.iter().find(|(number, _)| usize::from(*number) == wanted);
            profile.extend_from_slice(chunk.map_or(&[][..], |(_, chunk)| chunk));
        }
        profile
    }
}
