//! From bytes, however they were saved, to text.

use crate::Error;
use crate::limits::Meter;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;
use std::io::{ErrorKind, Read};

const GZIP: &[u8] = b"\x1f\x8b";
pub(crate) const PNG: &str = "a PNG image";
pub(crate) const JPEG: &str = "a JPEG image";
pub(crate) const GIF: &str = "a GIF image";
pub(crate) const WEBP: &str = "a WebP image";

/// Inflates and decodes a document.
pub(crate) fn text(mut data: Cow<'_, [u8]>, input: &Meter) -> Result<String, Error> {
    input.check(data.len() as u64)?;
    // A server that compresses what is already compressed leaves two layers.
    for _ in 0..2 {
        if data.starts_with(GZIP) {
            data = inflate(&data, input)?.into();
        }
    }
    input.spend(data.len() as u64)?;
    if let Some(found) = other_format(&data) {
        return Err(Error::NotSvg { found: found.into() });
    }
    match decode(&data)? {
        // Plain UTF-8, which needs no copy.
        Cow::Borrowed(text) if text.len() == data.len() => {
            String::from_utf8(data.into_owned()).map_err(|error| Error::Invalid(error.to_string()))
        }
        text => Ok(text.into_owned()),
    }
}

fn inflate(data: &[u8], input: &Meter) -> Result<Vec<u8>, Error> {
    let mut inflated = Vec::new();
    let mut members = data;
    while members.starts_with(GZIP) {
        let room = input.left().saturating_add(1) - inflated.len() as u64;
        let read = flate2::bufread::GzDecoder::new(&mut members).take(room).read_to_end(&mut inflated);
        read.map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => Error::Invalid("the gzip data is cut short".into()),
            ErrorKind::OutOfMemory => error.into(),
            _ => Error::Invalid(format!("the gzip data is damaged: {error}")),
        })?;
        input.check(inflated.len() as u64)?;
    }
    Ok(inflated)
}

/// Names a file that is often mistaken for SVG.
pub(crate) fn other_format(data: &[u8]) -> Option<&'static str> {
    let signatures: [(usize, &[u8], &str); 13] = [
        (0, b"\x89PNG", PNG),
        (0, b"\xff\xd8\xff", JPEG),
        (0, b"GIF8", GIF),
        (8, b"WEBP", WEBP),
        (4, b"ftyp", "an AVIF or HEIF image, or a video"),
        (0, b"II*\0", "a TIFF image"),
        (0, b"MM\0*", "a TIFF image"),
        (0, b"BM", "a BMP image"),
        (0, b"%PDF", "a PDF document"),
        (0, b"%!PS", "PostScript"),
        (0, b"PK\x03\x04", "a ZIP archive"),
        (0, b"{\\rtf", "rich text (RTF)"),
        (0, b"version https://git-lfs", "a Git LFS pointer"),
    ];
    let is_markup = data.starts_with(b"<");
    let found =
        signatures.iter().find(|(at, magic, _)| data.get(*at..).is_some_and(|d| d.starts_with(magic)));
    found.filter(|_| !is_markup).map(|&(_, _, name)| name)
}

fn decode(data: &[u8]) -> Result<Cow<'_, str>, Error> {
    if cfg!(feature = "utf8-only") {
        return utf8(data).map(Cow::Borrowed);
    }
    match data {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf32(rest, u32::from_be_bytes),
        _ => {}
    }
    let (encoding, data) = match (Encoding::for_bom(data), data) {
        (Some((encoding, mark)), _) => (Some(encoding), &data[mark..]),
        (None, [1..0x80, 0, 1..0x80, 0, ..]) => (Some(UTF_16LE), data),
        (None, [0, 1..0x80, 0, 1..0x80, ..]) => (Some(UTF_16BE), data),
        (None, _) => (declared_encoding(data)?, data),
    };
    let used = encoding.unwrap_or(UTF_8);
    used.decode_without_bom_handling_and_without_replacement(data).ok_or_else(|| undecodable(data, encoding))
}

fn utf8(data: &[u8]) -> Result<&str, Error> {
    std::str::from_utf8(data).map_err(|error| {
        let before = String::from_utf8_lossy(&data[..error.valid_up_to()]);
        match before.trim_start_matches('\u{feff}').trim_start().starts_with('<') {
            true => Error::syntax(&before, "the text is not UTF-8; save it again as UTF-8"),
            false => Error::NotSvg { found: "data of an unknown kind".into() },
        }
    })
}

/// A style sheet is UTF-8, unless it has the mark of UTF-16.
pub(crate) fn style_sheet(data: &[u8]) -> Cow<'_, str> {
    match cfg!(feature = "utf8-only") {
        true => String::from_utf8_lossy(data.strip_prefix("\u{feff}".as_bytes()).unwrap_or(data)),
        false => UTF_8.decode(data).0,
    }
}

fn utf32(data: &[u8], number: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, Error> {
    let text: Option<String> = data.as_chunks().0.iter().map(|&unit| char::from_u32(number(unit))).collect();
    text.map(Cow::Owned).ok_or_else(|| Error::Invalid("the text is not valid UTF-32".into()))
}

fn declared_encoding(data: &[u8]) -> Result<Option<&'static Encoding>, Error> {
    let label = || {
        let rest = data.trim_ascii_start().strip_prefix(b"<?xml")?;
        let declaration = std::str::from_utf8(&rest[..memchr::memchr(b'>', rest)?]).ok()?;
        declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
    };
    let Some(label) = label() else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // The declaration could be read a byte at a time, so an editor has saved the file again as UTF-8.
        Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => Ok(Some(UTF_8)),
        None if !data.is_ascii() => Err(Error::syntax("", &format!("the encoding {label:?} is not known"))),
        encoding => Ok(encoding),
    }
}

fn undecodable(data: &[u8], declared: Option<&'static Encoding>) -> Error {
    let mut decoder = declared.unwrap_or(UTF_8).new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(data.len()).unwrap_or_default();
    let mut before = String::with_capacity(room);
    let (result, _) = decoder.decode_to_string_without_replacement(data, &mut before, false);
    if !before.trim_start().starts_with('<') {
        return Error::NotSvg { found: "data of an unknown kind".into() };
    }
    let message = match (result, declared) {
        (DecoderResult::InputEmpty, _) => "the file is cut short inside a character".into(),
        (_, Some(encoding)) => {
            format!("the text is not {}, as the file says it is; save it again as UTF-8", encoding.name())
        }
        (_, None) => "the text is not UTF-8, and the file declares no other encoding; save it as UTF-8, or \
                      start it with a line like <?xml version=\"1.0\" encoding=\"windows-1252\"?>"
            .into(),
    };
    Error::syntax(&before, &message)
}
