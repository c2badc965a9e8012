//! A face of a collection. One that was found in a folder is not read until it is needed.

use super::query::{Descriptors, FontQuery, Slant, Style, WIDTHS};
use crate::error::Escaped;
use crate::font::file::{self, Bytes};
use crate::{Error, Font};
use skrifa::font::name::NameId;
use skrifa::raw::TableProvider;
use skrifa::raw::tables::name::Name;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// What a [`Fonts`](crate::Fonts) knows of a face without reading it. Its `Display` is one line for a list.
pub struct Face {
    pub(super) label: Label,
    /// How a document described it. Such a face hides the installed ones of its family.
    pub(super) declared: Option<Descriptors>,
    path: Option<PathBuf>,
    index: u32,
    shelved: Option<Box<dyn Shelved>>,
    font: OnceLock<Result<Font, Error>>,
}

/// What a face is chosen by.
#[derive(Default)]
pub(super) struct Label {
    /// The usual name comes first. Then come translations, and older names such as "DejaVu Sans Condensed".
    pub families: Vec<String>,
    /// Its PostScript name and its full names.
    pub own_names: Vec<String>,
    pub style: Style,
    pub has_color: bool,
    /// The font's version, by which fontconfig ranks faces that are otherwise equal.
    pub revision: i32,
}

/// A face that is in a file. A search for a fallback passes many, so it must not have to read them.
pub(super) trait Shelved: Send + Sync + std::panic::RefUnwindSafe + std::panic::UnwindSafe {
    fn has(&self, path: &Path, character: char) -> bool;

    fn read(&self, path: &Path) -> Result<Bytes, Error> {
        file::read(path)
    }
}

impl Label {
    /// A label with the names in a font's `name` table.
    pub fn named(table: &Name<'_>) -> Self {
        const AMERICAN_ENGLISH: u16 = 0x409;
        let names = |ids: &[NameId]| {
            let mut names: Vec<String> = Vec::new();
            for &id in ids {
                let mut records: Vec<_> =
                    table.name_record().iter().filter(|it| it.name_id() == id).collect();
                records.sort_by_key(|record| record.language_id() != AMERICAN_ENGLISH);
                let strings = records.iter().filter_map(|record| record.string(table.string_data()).ok());
                names.extend(strings.map(|name| name.to_string()).filter(|name| !name.is_empty()));
            }
            names.dedup();
            names
        };
        Self {
            families: names(&[NameId::TYPOGRAPHIC_FAMILY_NAME, NameId::FAMILY_NAME, NameId::WWS_FAMILY_NAME]),
            own_names: names(&[NameId::POSTSCRIPT_NAME, NameId::FULL_NAME]),
            ..Self::default()
        }
    }
}

impl Face {
    pub(super) fn loaded(font: Font, path: Option<&Path>) -> Self {
        let mut label = font.reader().tables().name().map(|table| Label::named(&table)).unwrap_or_default();
        label.families.insert(0, font.family().into());
        label.style = Style::of(&font);
        label.has_color = font.has_color();
        let path = path.map(Path::to_owned);
        Self { label, declared: None, path, index: font.data().1, shelved: None, font: Ok(font).into() }
    }

    pub(super) fn shelved(label: Label, path: PathBuf, index: u32, shelved: Box<dyn Shelved>) -> Self {
        Self { label, declared: None, path: Some(path), index, shelved: Some(shelved), font: OnceLock::new() }
    }

    /// The name of its family. It comes from the file, and may hold any character.
    pub fn family(&self) -> &str {
        self.label.families.first().map_or("", String::as_str)
    }

    /// Its weight, its width and its slant.
    #[doc(hidden)]
    pub fn style(&self) -> (f32, f32, Slant) {
        (self.label.style.weight, self.label.style.width, self.label.style.slant)
    }

    /// Its file, unless it was added from memory or is embedded.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Reads the face, the first time.
    pub fn font(&self) -> Result<Font, Error> {
        let read = || {
            let path = self.path().unwrap_or(Path::new(""));
            let file =
                self.shelved.as_ref().map_or_else(|| file::read(path), |shelved| shelved.read(path))?;
            Font::from_file(file, self.index, &path.to_string_lossy())
        };
        self.font.get_or_init(read).clone()
    }

    /// Folders list their files in any order, and the picture must not depend on it.
    pub(super) fn sort(faces: &mut Vec<Arc<Self>>) {
        fn place(face: &Face) -> (Option<&std::ffi::OsStr>, u32) {
            (face.path().map(Path::as_os_str), face.index)
        }
        faces.sort_by(|a, b| place(a).cmp(&place(b)));
        faces.dedup_by(|a, b| place(a) == place(b));
    }

    pub(super) fn is_of(&self, family: &str) -> bool {
        self.label.families.iter().any(|name| name.eq_ignore_ascii_case(family))
    }

    /// Of the styles that the face can take, the nearest to the query's.
    pub(super) fn style_for(&self, query: &FontQuery) -> Style {
        self.declared.as_ref().map_or(self.label.style, |declared| declared.nearest(query.style))
    }

    /// The font, with its axes as near to the query's style as its declaration allows.
    pub(super) fn instance(&self, query: &FontQuery) -> Result<Font, Error> {
        let font = self.font()?;
        let style = self.declared.as_ref().map_or(query.style, |declared| declared.limit(query.style));
        Ok(font.with_variations(style.variations(&font)))
    }

    pub(super) fn distance(&self, query: &FontQuery) -> [u32; 3] {
        query.style.distance(self.style_for(query))
    }

    pub(super) fn has(&self, character: char) -> bool {
        match (self.font.get(), &self.shelved, self.path()) {
            (Some(Ok(font)), ..) => self.is_for(character) && font.glyph_id(character).is_some(),
            (None, Some(shelved), Some(path)) => shelved.has(path, character),
            _ => false,
        }
    }

    /// Whether its declaration, if it has one, lets it draw a character.
    pub(super) fn is_for(&self, character: char) -> bool {
        self.declared.as_ref().is_none_or(|declared| declared.covers(character))
    }
}

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Style { weight, width, slant } = self.label.style;
        let place = self.path().map_or("(in memory)".into(), Path::to_string_lossy);
        let slant = match slant {
            Slant::Upright => "Normal",
            Slant::Italic => "Italic",
            Slant::Oblique => "Oblique",
        };
        let width = WIDTHS.iter().rfind(|(least, _)| *least <= width).unwrap_or(&WIDTHS[0]).1;
        write!(
            f,
            "{}: '{}', {}, {slant}, {weight}, {width}",
            Escaped(&place),
            Escaped(self.family()),
            self.index
        )
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Face({self})")
    }
}
