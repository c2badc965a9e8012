//! Reads fontconfig's caches, each of which describes the fonts of one folder.
//!
//! A cache is an image of fontconfig's C structures, with offsets for pointers. This reads versions 7 to 9
//! for 64-bit little-endian machines, whose layout is the same; the numbers are from `fcint.h` and `fcobjs.h`.
//! Every read is checked, and a cache that is stale, damaged or of another kind is not used.

use crate::Error;
use crate::font::file::Bytes;
use crate::fonts::face::{Face, Label, Shelved};
use crate::fonts::query::{Slant, Style};
use crate::fonts::scan::{self, Listing};
use memmap2::Mmap;
use std::cell::OnceCell;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

const MAGIC: u32 = 0xFC02_FC04;
const ENDINGS: [&str; 3] = ["-le64.cache-9", "-le64.cache-8", "-le64.cache-7"];

/// Where the fields of `FcCache` are.
mod header {
    pub const SIZE: usize = 8;
    pub const FOLDER: usize = 16;
    pub const SUBFOLDERS: usize = 24;
    pub const SUBFOLDER_COUNT: usize = 32;
    pub const FONTS: usize = 40;
    pub const MODIFIED_SECONDS: usize = 48;
    pub const MODIFIED_NANOSECONDS: usize = 56;
}

/// The numbers of a pattern's properties.
mod property {
    pub const FAMILY: u32 = 1;
    pub const FULL_NAME: u32 = 5;
    pub const SLANT: u32 = 7;
    pub const WEIGHT: u32 = 8;
    pub const WIDTH: u32 = 9;
    pub const FILE: u32 = 21;
    pub const INDEX: u32 = 22;
    pub const CHARACTERS: u32 = 33;
    pub const VERSION: u32 = 35;
    pub const POSTSCRIPT_NAME: u32 = 46;
    pub const COLOR: u32 = 47;
    pub const VARIABLE: u32 = 50;
}

/// One for each version. A machine can have caches of several, and older ones are opened only if they are needed.
pub(super) struct Caches([Version; ENDINGS.len()]);

struct Version {
    paths: Vec<PathBuf>,
    maps: OnceCell<Vec<Arc<Mmap>>>,
}

impl Version {
    fn maps(&self) -> &[Arc<Mmap>] {
        self.maps.get_or_init(|| self.paths.iter().flat_map(|path| map(path)).map(Arc::new).collect())
    }
}

impl Caches {
    pub fn open(folders: &[PathBuf]) -> Self {
        let entries = folders.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
        Self(ENDINGS.map(|ending| {
            let is_own =
                |path: &mut PathBuf| path.as_os_str().as_encoded_bytes().ends_with(ending.as_bytes());
            Version { paths: paths.extract_if(.., is_own).collect(), maps: OnceCell::new() }
        }))
    }

    pub fn list(&self, folder: &Path) -> Option<Listing> {
        let mut caches = self.0.iter().flat_map(Version::maps);
        let cache = caches.find(|cache| is_fresh(At { bytes: cache, offset: 0 }, folder) == Some(true))?;
        let start = At { bytes: cache, offset: 0 };
        let mut listing = Listing::default();
        let subfolders = start.follow(header::SUBFOLDERS)?;
        for index in 0..start.u32(header::SUBFOLDER_COUNT)? as usize {
            listing.folders.push(folder.join(subfolders.follow(8 * index)?.string()?));
        }
        let set = start.follow(header::FONTS)?;
        for index in 0..set.u32(0)? as usize {
            let entry = Entry::read(set.follow(set.follow(8)?.offset.checked_sub(set.offset)? + 8 * index)?)?;
            listing.faces.extend(entry.into_face(folder, cache));
        }
        Some(listing)
    }
}

/// Reading the 19 MB of Noto Sans CJK takes longer than all else in drawing a label; mapping it does not.
#[allow(unsafe_code)]
fn map(path: &Path) -> std::io::Result<Mmap> {
    let file = File::open(path)?;
    // SAFETY: the file must not change while it is mapped. These are caches and installed fonts, which are
    // replaced by renaming for that very reason: every program that uses fontconfig maps them.
    unsafe { Mmap::map(&file) }
}

fn is_fresh(cache: At<'_>, folder: &Path) -> Option<bool> {
    let is_whole = cache.u32(0)? == MAGIC && cache.i64(header::SIZE)? == cache.bytes.len() as i64;
    if !is_whole || folder.as_os_str() != cache.follow(header::FOLDER)?.string()? {
        return Some(false);
    }
    let modified = folder.metadata().ok()?.modified().ok()?.duration_since(UNIX_EPOCH).ok()?;
    // The layers of a container keep only whole seconds.
    let nanoseconds = [0, cache.i64(header::MODIFIED_NANOSECONDS)?];
    let is_same_second = u64::from(cache.u32(header::MODIFIED_SECONDS)?) == modified.as_secs();
    Some(is_same_second && nanoseconds.contains(&modified.subsec_nanos().into()))
}

/// A structure in a cache.
#[derive(Clone, Copy)]
struct At<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> At<'a> {
    fn field<const N: usize>(self, field: usize) -> Option<[u8; N]> {
        self.bytes.get(self.offset.checked_add(field)?..)?.first_chunk().copied()
    }

    fn u32(self, field: usize) -> Option<u32> {
        self.field(field).map(u32::from_le_bytes)
    }

    fn i64(self, field: usize) -> Option<i64> {
        self.field(field).map(i64::from_le_bytes)
    }

    fn plus(self, bytes: usize) -> Self {
        Self { offset: self.offset.saturating_add(bytes), ..self }
    }

    /// What a field points to. It counts from the structure's start, and its lowest bit may be set as a mark.
    fn follow(self, field: usize) -> Option<Self> {
        let distance = isize::try_from(self.i64(field)? & !1).ok().filter(|&distance| distance != 0)?;
        Some(Self { offset: self.offset.checked_add_signed(distance)?, ..self })
    }

    fn string(self) -> Option<&'a str> {
        std::ffi::CStr::from_bytes_until_nul(self.bytes.get(self.offset..)?).ok()?.to_str().ok()
    }

    /// An `FcValue` that is an integer, a real number or a truth value.
    fn number(self) -> Option<f64> {
        match self.u32(0)? {
            1 | 4 => Some(f64::from(self.u32(8)? as i32)),
            2 => self.field(8).map(f64::from_le_bytes),
            _ => None,
        }
    }

    /// The `FcValue`s of an `FcPatternElt`.
    fn values(self) -> impl Iterator<Item = Self> {
        /// A damaged list could be a circle.
        const MAX_VALUES: usize = 64;
        std::iter::successors(self.follow(8), |link| link.follow(0)).take(MAX_VALUES).map(|link| link.plus(8))
    }

    fn strings(self) -> impl Iterator<Item = &'a str> {
        self.values().filter_map(|value| value.follow(8)?.string())
    }
}

/// What is needed of an `FcPattern`.
#[derive(Default)]
struct Entry<'a> {
    label: Label,
    file: &'a str,
    index: u32,
    characters: usize,
    is_variable: bool,
}

impl<'a> Entry<'a> {
    fn read(pattern: At<'a>) -> Option<Self> {
        let mut entry = Self::default();
        let elements = pattern.follow(8)?;
        for index in 0..pattern.u32(0)? as usize {
            let element = elements.plus(16 * index);
            let number = |usual: f64| element.values().next().and_then(At::number).unwrap_or(usual);
            let label = &mut entry.label;
            match element.u32(0)? {
                property::FAMILY => label.families.extend(element.strings().map(String::from)),
                property::FULL_NAME => label.own_names.extend(element.strings().map(String::from)),
                property::POSTSCRIPT_NAME => label.own_names.insert(0, element.strings().collect()),
                property::SLANT => label.style.slant = slant(number(0.)),
                property::WEIGHT => label.style.weight = weight(number(80.)),
                property::WIDTH => label.style = Style { width: width(number(100.)), ..label.style },
                property::VERSION => label.revision = number(0.) as i32,
                property::COLOR => label.has_color = number(0.) != 0.,
                property::FILE => entry.file = element.strings().next()?,
                property::INDEX => entry.index = number(0.) as u32,
                property::CHARACTERS => entry.characters = element.values().next()?.follow(8)?.offset,
                property::VARIABLE => entry.is_variable = number(0.) != 0.,
                _ => {}
            }
        }
        Some(entry)
    }

    /// A variable font is listed once as it stands, once with its ranges, and once for each named instance.
    fn into_face(self, folder: &Path, cache: &Arc<Mmap>) -> Option<Face> {
        let is_instance = self.index >> 16 != 0;
        let path = folder.join(self.file);
        let is_wanted = !self.is_variable && !is_instance && !self.label.families.is_empty();
        let cached = Cached { cache: cache.clone(), characters: self.characters };
        (is_wanted && scan::is_font(&path))
            .then(|| Face::shelved(self.label, path, self.index, Box::new(cached)))
    }
}

fn slant(slant: f64) -> Slant {
    match slant {
        ..100. => Slant::Upright,
        ..110. => Slant::Italic,
        _ => Slant::Oblique,
    }
}

/// fontconfig rounds the widths 62.5, 87.5 and 112.5 to whole numbers.
fn width(width: f64) -> f32 {
    ((width / 12.5).round() * 12.5) as f32
}

/// Undoes `FcWeightFromOpenType`, which is linear between these pairs.
fn weight(weight: f64) -> f32 {
    const FONTCONFIG: [f64; 12] = [0., 40., 50., 55., 75., 80., 100., 180., 200., 205., 210., 215.];
    const OPENTYPE: [f64; 12] = [100., 200., 300., 350., 380., 400., 500., 600., 700., 800., 900., 1000.];
    let upper = FONTCONFIG.partition_point(|&step| step < weight).clamp(1, FONTCONFIG.len() - 1);
    let along = (weight - FONTCONFIG[upper - 1]) / (FONTCONFIG[upper] - FONTCONFIG[upper - 1]);
    (OPENTYPE[upper - 1] + along * (OPENTYPE[upper] - OPENTYPE[upper - 1])).round() as f32
}

struct Cached {
    cache: Arc<Mmap>,
    /// Where its `FcCharSet` is.
    characters: usize,
}

impl Cached {
    /// The set has a sorted list of pages of 256 characters, and for each a bitmap.
    fn look_up(&self, code: u32) -> Option<bool> {
        let set = At { bytes: &self.cache, offset: self.characters };
        let pages =
            self.cache.get(set.follow(16)?.offset..)?.as_chunks::<2>().0.get(..set.u32(4)? as usize)?;
        let page = pages.binary_search_by_key(&(code >> 8), |page| u16::from_le_bytes(*page).into()).ok()?;
        let [bits] = set.follow(8)?.follow(8 * page)?.field(code as usize % 256 / 8)?;
        Some(bits >> (code % 8) & 1 == 1)
    }
}

impl Shelved for Cached {
    fn has(&self, _: &Path, character: char) -> bool {
        self.look_up(character.into()) == Some(true)
    }

    fn read(&self, path: &Path) -> Result<Bytes, Error> {
        Ok(Arc::new(map(path).map_err(|cause| Error::read(path, cause))?))
    }
}
