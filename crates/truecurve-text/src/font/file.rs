//! Unpacks font files, and refuses damaged ones. The reader treats a broken table as an absent one, which
//! would make text vanish.

use crate::Error;
use skrifa::Tag;
use skrifa::raw::{FileRef, FontRef, ReadError, TableProvider};
use std::path::Path;
use std::sync::Arc;

pub(crate) type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

pub(crate) fn read(path: &Path) -> Result<Bytes, Error> {
    Ok(Arc::new(std::fs::read(path).map_err(|cause| Error::read(path, cause))?))
}

/// Returns the plain OpenType data in a file, and its number of faces.
pub(crate) fn unpack(file: Bytes) -> Result<(Bytes, u32), String> {
    let file = match (*file).as_ref() {
        [] => return Err("it is empty".into()),
        packed @ [b'w', b'O', b'F', b'F' | b'2', ..] => Arc::new(decompress(packed)?),
        [0, 1, 0, 0, ..] | [b'O', b'T', b'T', b'O', ..] | [b't', b'r', b'u', b'e', ..] => file,
        [b't', b't', b'c', b'f', ..] => file,
        _ => return Err("it is not a TrueType, OpenType, WOFF or WOFF2 file".into()),
    };
    let faces = match FileRef::new((*file).as_ref()).map_err(|_| CUT_SHORT)? {
        FileRef::Font(_) => 1,
        FileRef::Collection(collection) => collection.len(),
    };
    if (1..=MAX_FACES).contains(&faces) { Ok((file, faces)) } else { Err(format!("it claims {faces} faces")) }
}

const CUT_SHORT: &str = "it is cut short";
pub(crate) const MAX_FACES: u32 = 1024;

#[cfg(feature = "woff")]
fn decompress(packed: &[u8]) -> Result<Vec<u8>, String> {
    const MAX_BYTES: u64 = 256 << 20;
    let number = |at: usize, bytes: usize| {
        packed.iter().skip(at).take(bytes).fold(0, |number, &byte| number << 8 | u64::from(byte))
    };
    let unpacked = if packed[3] == b'2' {
        wuff::decompress_woff2(packed)
    } else {
        // The decoder allocates whatever the table directory claims.
        let claimed = (0..number(12, 2) as usize).map(|table| number(44 + 20 * table + 12, 4));
        if claimed.sum::<u64>() > MAX_BYTES {
            return Err(format!("it would unpack to more than {} MiB", MAX_BYTES >> 20));
        }
        wuff::decompress_woff1(packed)
    };
    unpacked.map_err(|_| "its compressed data is damaged".into())
}

#[cfg(not(feature = "woff"))]
fn decompress(_packed: &[u8]) -> Result<Vec<u8>, String> {
    Err("reading WOFF needs the `woff` feature".into())
}

/// The reader takes a glyph that lies outside its table for a blank one.
fn locates_every_glyph(font: &FontRef<'_>, glyphs: usize) -> bool {
    let size = font.table_data(Tag::new(b"glyf")).map_or(0, |glyf| glyf.len());
    font.loca(None).is_ok_and(|loca| {
        let is_inside = |glyph| loca.get_raw(glyph).is_some_and(|start| start as usize <= size);
        loca.len() >= glyphs
            && (0..glyphs).all(is_inside)
            && (0..=glyphs).map(|i| loca.get_raw(i)).is_sorted()
    })
}

/// Checks that a face's tables are all there and can be opened. Each glyph is checked when it is first used.
pub(crate) fn check(file: &[u8], index: u32) -> Result<(), String> {
    let font = FontRef::from_index(file, index).map_err(|error| match error {
        ReadError::InvalidCollectionIndex(_) => format!("it has no face {index}"),
        _ => CUT_SHORT.into(),
    })?;
    let records = font.table_directory().table_records();
    if records.iter().any(|table| u64::from(table.offset()) + u64::from(table.length()) > file.len() as u64) {
        return Err(CUT_SHORT.into());
    }
    let has = |tag: &[u8; 4]| font.table_data(Tag::new(tag)).is_some_and(|table| !table.is_empty());
    let units_per_em = font.head().map_or(0, |head| head.units_per_em());
    let glyphs = font.maxp().map_or(0, |maxp| maxp.num_glyphs());
    let required = [
        (b"head", (16..=16384).contains(&units_per_em)),
        (b"maxp", glyphs > 0),
        (b"hhea", font.hhea().is_ok()),
        (b"hmtx", font.hmtx().is_ok_and(|hmtx| !hmtx.h_metrics().is_empty())),
        (b"loca", !has(b"glyf") || locates_every_glyph(&font, glyphs.into())),
    ];
    let optional = [
        (b"cmap", font.cmap().is_ok_and(|cmap| (0..cmap.num_tables()).any(|i| cmap.subtable(i).is_ok()))),
        (b"CFF ", font.cff().is_ok()),
        (b"CFF2", font.cff2().is_ok()),
        (b"fvar", font.fvar().is_ok_and(|fvar| fvar.axes().is_ok())),
        (b"gvar", font.gvar().is_ok()),
        (b"COLR", font.colr().is_ok_and(|colr| colr.version() <= 1)),
        (b"CPAL", font.cpal().is_ok()),
        (b"CBDT", font.cbdt().is_ok() && font.cblc().is_ok()),
        (b"sbix", font.sbix().is_ok()),
    ];
    let mut tables = required.into_iter().chain(optional.into_iter().filter(|(tag, _)| has(tag)));
    if let Some((tag, _)) = tables.find(|(_, sound)| !sound) {
        let state = if has(tag) { "damaged" } else { "missing" };
        return Err(format!("its {} table is {state}", tag.trim_ascii().escape_ascii()));
    }
    let glyph_tables = [b"glyf", b"CFF ", b"CFF2", b"CBDT", b"EBDT", b"sbix", b"SVG "];
    if glyph_tables.into_iter().any(has) { Ok(()) } else { Err("it has no table of glyphs".into()) }
}
