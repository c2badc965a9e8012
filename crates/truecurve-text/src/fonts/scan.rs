//! Finds the faces in a folder. Of each file it reads only the few tables that name and describe it.

use super::face::{Face, Label, Shelved};
use super::query::{Slant, Style, WIDTHS};
use crate::font::file::MAX_FACES;
use skrifa::raw::tables::cmap::Cmap;
use skrifa::raw::tables::head::{Head, MacStyle};
use skrifa::raw::tables::name::Name;
use skrifa::raw::tables::os2::{Os2, SelectionFlags};
use skrifa::raw::{FontData, FontRead};
use std::collections::HashSet;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The largest real table of names or characters is under 1 MiB.
const MAX_TABLE_BYTES: u32 = 4 << 20;

/// What is known of one folder, without those inside it.
#[derive(Default)]
pub(super) struct Listing {
    pub faces: Vec<Face>,
    pub folders: Vec<PathBuf>,
}

/// The faces under some folders, each of which is listed by `list`.
pub(super) fn walk(mut folders: Vec<PathBuf>, list: &mut dyn FnMut(&Path) -> Listing) -> Vec<Arc<Face>> {
    let mut faces = Vec::new();
    // Links can form a circle.
    let mut seen = HashSet::new();
    while let Some(folder) = folders.pop() {
        if folder.canonicalize().is_ok_and(|real| seen.insert(real)) {
            let listing = list(&folder);
            faces.extend(listing.faces.into_iter().map(Arc::new));
            folders.extend(listing.folders);
        }
    }
    Face::sort(&mut faces);
    faces
}

pub(super) fn list(folder: &Path) -> Listing {
    let mut listing = Listing::default();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        let kind = entry.file_type().and_then(|kind| match kind.is_symlink() {
            true => path.metadata().map(|target| target.file_type()),
            false => Ok(kind),
        });
        match kind {
            Ok(kind) if kind.is_dir() => listing.folders.push(path),
            Ok(kind) if kind.is_file() && is_font(&path) => listing.faces.extend(faces_in(&path)),
            _ => {}
        }
    }
    listing.folders.sort();
    listing
}

pub(super) fn is_font(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["ttf", "otf", "ttc", "otc"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

fn faces_in(path: &Path) -> Vec<Face> {
    let Some(file) = Source::open(path) else { return Vec::new() };
    let describe = |(start, index): (u32, u32)| {
        let tables = Tables::at(&file, start)?;
        let characters = Scanned { place: tables.place(b"cmap"), table: OnceLock::new() };
        Some(Face::shelved(tables.label()?, path.into(), index, Box::new(characters)))
    };
    face_starts(&file).unwrap_or_default().into_iter().zip(0..).filter_map(describe).collect()
}

fn face_starts(file: &Source) -> Option<Vec<u32>> {
    let header = file.read(Place { start: 0, length: 12 })?;
    if !header.starts_with(b"ttcf") {
        return Some(vec![0]);
    }
    let starts = file.read(Place { start: 12, length: 4 * number(&header[8..]).min(MAX_FACES) })?;
    Some(starts.chunks_exact(4).map(number).collect())
}

#[derive(Clone, Copy)]
struct Place {
    start: u32,
    length: u32,
}

/// A font file, with its first bytes at hand. The directory and the small tables are usually among them.
struct Source {
    file: File,
    start: Vec<u8>,
}

impl Source {
    fn open(path: &Path) -> Option<Self> {
        let mut file = File::open(path).ok()?;
        let mut start = vec![0; 1024];
        let length = file.read(&mut start).ok()?;
        start.truncate(length);
        Some(Self { file, start })
    }

    fn read(&self, place: Place) -> Option<Vec<u8>> {
        let length = place.length.min(MAX_TABLE_BYTES) as usize;
        if let Some(bytes) = self.start.get(place.start as usize..).and_then(|rest| rest.get(..length)) {
            return Some(bytes.to_vec());
        }
        let mut bytes = vec![0; length];
        let mut file = &self.file;
        file.seek(SeekFrom::Start(place.start.into())).ok()?;
        file.read_exact(&mut bytes).ok()?;
        Some(bytes)
    }
}

fn number(bytes: &[u8]) -> u32 {
    bytes.iter().take(4).fold(0, |number, &byte| number << 8 | u32::from(byte))
}

/// The table directory of one face.
struct Tables<'a> {
    file: &'a Source,
    records: Vec<u8>,
}

impl<'a> Tables<'a> {
    const RECORD_BYTES: u32 = 16;

    fn at(file: &'a Source, start: u32) -> Option<Self> {
        let header = file.read(Place { start, length: 12 })?;
        let length = Self::RECORD_BYTES * number(&header[4..6]);
        Some(Self { file, records: file.read(Place { start: start.checked_add(12)?, length })? })
    }

    fn place(&self, tag: &[u8; 4]) -> Option<Place> {
        let record = self.records.chunks_exact(Self::RECORD_BYTES as usize).find(|it| it.starts_with(tag))?;
        Some(Place { start: number(&record[8..]), length: number(&record[12..]) })
    }

    fn table(&self, tag: &[u8; 4]) -> Option<Vec<u8>> {
        self.file.read(self.place(tag)?)
    }

    fn label(&self) -> Option<Label> {
        let names = self.table(b"name")?;
        let mut label = Label::named(&Name::read(FontData::new(&names)).ok()?);
        let head = self.table(b"head")?;
        let head = Head::read(FontData::new(&head)).ok()?;
        let os2 = self.table(b"OS/2").unwrap_or_default();
        label.style = Os2::read(FontData::new(&os2)).map_or_else(|_| by_head(&head), |os2| by_os2(&os2));
        label.revision = head.font_revision().to_bits();
        label.has_color = [b"COLR", b"CBDT", b"sbix"].into_iter().any(|tag| self.place(tag).is_some());
        (!label.families.is_empty()).then_some(label)
    }
}

fn by_os2(os2: &Os2<'_>) -> Style {
    let slant = match os2.fs_selection() {
        flags if flags.contains(SelectionFlags::ITALIC) => Slant::Italic,
        flags if flags.contains(SelectionFlags::OBLIQUE) => Slant::Oblique,
        _ => Slant::Upright,
    };
    let width = WIDTHS.get(usize::from(os2.us_width_class()).wrapping_sub(1));
    Style { weight: os2.us_weight_class().into(), width: width.map_or(100., |class| class.0), slant }
}

fn by_head(head: &Head<'_>) -> Style {
    Style {
        weight: if head.mac_style().contains(MacStyle::BOLD) { 700. } else { 400. },
        slant: if head.mac_style().contains(MacStyle::ITALIC) { Slant::Italic } else { Slant::Upright },
        ..Style::default()
    }
}

/// The character map of a face, which is read when it is first asked about.
struct Scanned {
    place: Option<Place>,
    table: OnceLock<Option<Vec<u8>>>,
}

impl Shelved for Scanned {
    fn has(&self, path: &Path, character: char) -> bool {
        let table = self.table.get_or_init(|| Source::open(path)?.read(self.place?));
        let map = table.as_ref().and_then(|table| Cmap::read(FontData::new(table)).ok());
        map.and_then(|map| map.map_codepoint(character)).is_some_and(|glyph| glyph.to_u32() != 0)
    }
}
