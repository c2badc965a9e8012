//! A face of a collection. One that was found in a folder is not read until it is needed.

use super::{FontQuery, Slant};
use crate::error::Escaped;
use crate::font::{file, name_of};
use crate::{Error, Font};
use skrifa::font::name::NameId;
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};
use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// OpenType's width classes, as percentages.
const WIDTHS: [(f32, &str); 9] = [
    (50., "UltraCondensed"),
    (62.5, "ExtraCondensed"),
    (75., "Condensed"),
    (87.5, "SemiCondensed"),
    (100., "Normal"),
    (112.5, "SemiExpanded"),
    (125., "Expanded"),
    (150., "ExtraExpanded"),
    (200., "UltraExpanded"),
];

/// What a [`Fonts`](crate::Fonts) knows of a face without reading it. Its `Display` is one line for a list.
pub struct Face {
    /// Its family, in each language that the file gives, and its style.
    pub(super) names: FontQuery,
    /// Whether a document named it, so that it hides installed faces of the family.
    pub(super) declared: bool,
    post_script_name: String,
    path: Option<PathBuf>,
    index: u32,
    scanned: Option<(Arc<fontdb::Database>, fontdb::ID)>,
    font: OnceLock<Result<Font, Error>>,
    coverage: OnceLock<Coverage>,
}

/// What is needed to choose a fallback.
#[derive(Default)]
struct Coverage {
    characters: Vec<RangeInclusive<u32>>,
    has_color: bool,
}

impl Face {
    pub(super) fn loaded(font: Font, path: Option<&Path>) -> Self {
        let mut names = FontQuery::like(&font);
        for id in [NameId::TYPOGRAPHIC_FAMILY_NAME, NameId::FAMILY_NAME] {
            if let Some(translations) = font.reader().names().get(id) {
                names.families.extend(translations.iter().map(|name| name.name().to_string()));
                break;
            }
        }
        Self {
            names,
            declared: false,
            post_script_name: name_of(font.reader(), NameId::POSTSCRIPT_NAME).unwrap_or_default(),
            path: path.map(Path::to_owned),
            index: font.data().1,
            scanned: None,
            font: OnceLock::from(Ok(font)),
            coverage: OnceLock::new(),
        }
    }

    pub(super) fn scanned(database: fontdb::Database) -> Vec<Arc<Self>> {
        let database = Arc::new(database);
        let describe = |info: &fontdb::FaceInfo| {
            let fontdb::Source::File(path) = &info.source else { return None };
            let names = FontQuery::new(info.families.iter().map(|(name, _)| name))
                .weight(info.weight.0.into())
                .width(WIDTHS[usize::from(info.stretch.to_number()) - 1].0)
                .slant(match info.style {
                    fontdb::Style::Normal => Slant::Upright,
                    fontdb::Style::Italic => Slant::Italic,
                    fontdb::Style::Oblique => Slant::Oblique,
                });
            Some(Arc::new(Self {
                names,
                declared: false,
                post_script_name: info.post_script_name.clone(),
                path: Some(path.clone()),
                index: info.index,
                scanned: Some((database.clone(), info.id)),
                font: OnceLock::new(),
                coverage: OnceLock::new(),
            }))
        };
        let mut faces: Vec<_> = database.faces().filter_map(describe).collect();
        // Folders list their files in any order, and the picture must not depend on it.
        faces.sort_by(|a, b| (&a.path, a.index).cmp(&(&b.path, b.index)));
        faces
    }

    /// The name of its family. It comes from the file, and may hold any character.
    pub fn family(&self) -> &str {
        self.names.families.first().map_or("", String::as_str)
    }

    /// Its file, unless it was added from memory or is embedded.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Reads the face, the first time.
    pub fn font(&self) -> Result<Font, Error> {
        let read = || {
            let path = self.path().unwrap_or(Path::new(""));
            Font::from_file(file::read(path)?, self.index, &path.to_string_lossy())
        };
        self.font.get_or_init(read).clone()
    }

    pub(super) fn is_of(&self, family: &str) -> bool {
        self.names.families.iter().any(|name| name.eq_ignore_ascii_case(family))
    }

    pub(super) fn has_post_script_name(&self, name: &str) -> bool {
        !name.is_empty() && self.post_script_name == name
    }

    pub(super) fn has(&self, character: char) -> bool {
        if let Some(Ok(font)) = self.font.get() {
            return font.glyph_id(character).is_some();
        }
        let (ranges, code) = (&self.coverage().characters, u32::from(character));
        ranges.get(ranges.partition_point(|range| *range.end() < code)).is_some_and(|r| r.contains(&code))
    }

    pub(super) fn has_color(&self) -> bool {
        match self.font.get() {
            Some(Ok(font)) => font.has_color(),
            _ => self.coverage().has_color,
        }
    }

    /// Looks at the character map alone, since a search for a fallback passes every installed face.
    fn coverage(&self) -> &Coverage {
        self.coverage.get_or_init(|| {
            let scanned = self.scanned.as_ref();
            let read = scanned.and_then(|(database, id)| database.with_face_data(*id, Coverage::read));
            read.flatten().unwrap_or_default()
        })
    }
}

impl Coverage {
    fn read(file: &[u8], index: u32) -> Option<Self> {
        let font = FontRef::from_index(file, index).ok()?;
        let mut characters: Vec<RangeInclusive<u32>> = Vec::new();
        for (code, _) in font.charmap().mappings().filter(|(_, glyph)| glyph.to_u32() != 0) {
            match characters.last_mut() {
                Some(last) if last.end().checked_add(1) == Some(code) => *last = *last.start()..=code,
                _ => characters.push(code..=code),
            }
        }
        Some(Self {
            characters,
            has_color: font.colr().is_ok() || font.cbdt().is_ok() || font.sbix().is_ok(),
        })
    }
}

impl fmt::Display for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FontQuery { weight, width, slant, .. } = self.names;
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
