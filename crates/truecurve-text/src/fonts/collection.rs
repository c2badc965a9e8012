//! A collection of fonts: what is in it, and when it is read.

use super::face::Face;
use super::generic::Generic;
use super::query::{Descriptors, FontQuery};
use super::scan;
use super::system::System;
use crate::font::file::{self, Bytes};
use crate::{Error, Font};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// Fonts to choose from by family, and to fall back on.
///
/// Of equally good faces, those that were added come first, then the system's, and then the DejaVu Sans that
/// the `embedded-font` feature puts in every collection. Folders are not scanned until a font is looked for.
/// Clones share what has been scanned and read, so a clone for each document is cheap.
///
/// ```
/// use truecurve_text::{FontQuery, Fonts};
///
/// let mut fonts = Fonts::new();
/// fonts.add_data(dejavu::serif::regular())?;
/// let (font, warning) = fonts.select(&FontQuery::new(["Garamond", "serif"]))?;
/// assert_eq!(font.family(), "DejaVu Serif");
/// assert!(warning.unwrap().to_string().contains("Garamond"));
/// # Ok::<(), truecurve_text::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Fonts {
    added: Vec<Arc<Face>>,
    folders: Vec<Arc<Folder>>,
    system: Option<Arc<System>>,
    pub(super) generics: HashMap<Generic, String>,
}

#[derive(Debug)]
struct Folder {
    path: PathBuf,
    faces: OnceLock<Vec<Arc<Face>>>,
}

impl Fonts {
    /// A collection without the system's fonts, which gives the same picture on every machine.
    pub fn new() -> Self {
        Self::default()
    }

    /// A collection with the fonts that are installed.
    #[cfg(feature = "system-fonts")]
    pub fn system() -> Self {
        Self { system: Some(Arc::default()), ..Self::default() }
    }

    /// Adds every face in the contents of a font file.
    pub fn add_data(&mut self, data: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<(), Error> {
        self.add_faces(Arc::new(data), None)
    }

    /// Adds every face of a font file.
    pub fn add_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.add_faces(file::read(path.as_ref())?, Some(path.as_ref()))
    }

    /// Adds the `.ttf`, `.otf`, `.ttc` and `.otc` files under a folder. Those that give no family are skipped.
    pub fn add_dir(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        std::fs::read_dir(path).map_err(|cause| Error::read(path, cause))?;
        self.folders.push(Arc::new(Folder { path: path.into(), faces: OnceLock::new() }));
        Ok(())
    }

    /// Adds a font under the families and the style of `names`, as CSS's `@font-face` does. It hides the
    /// faces of those families that were not added this way.
    pub fn add_as(&mut self, font: Font, names: FontQuery) {
        self.declare(font, Descriptors::new(names));
    }

    /// As [`add_as`](Self::add_as), for a face that stands for a range of styles, or for only some characters.
    pub fn declare(&mut self, font: Font, descriptors: Descriptors) {
        let mut face = Face::loaded(font, None);
        face.label.families.clone_from(&descriptors.names.families);
        face.label.style = descriptors.names.style;
        face.declared = Some(descriptors);
        self.added.push(Arc::new(face));
    }

    /// Whether the fonts that are installed are in the collection.
    pub fn has_system_fonts(&self) -> bool {
        self.system.is_some()
    }

    /// Sets the family that a generic one stands for. The default is the first found of a few usual ones.
    pub fn set_generic(&mut self, generic: Generic, family: impl Into<String>) {
        self.generics.insert(generic, family.into());
    }

    /// All the faces, in order of preference.
    pub fn faces(&self) -> impl Iterator<Item = &Face> {
        self.installed().chain(embedded()).map(Arc::as_ref)
    }

    pub(super) fn added(&self) -> impl DoubleEndedIterator<Item = &Arc<Face>> {
        self.added.iter()
    }

    /// The faces that the caller chose. Each folder is scanned when it is reached.
    pub(super) fn own(&self) -> impl Iterator<Item = &Arc<Face>> {
        self.added().chain(self.folders.iter().flat_map(|folder| folder.faces()))
    }

    pub(super) fn system_faces(&self) -> impl Iterator<Item = &Arc<Face>> {
        self.system.iter().flat_map(|system| system.faces())
    }

    /// For each of the system's faces, its place in the order that the system falls back in.
    pub(super) fn system_ranks(&self) -> &[usize] {
        self.system.as_ref().map_or(&[], |system| system.ranks())
    }

    pub(super) fn installed(&self) -> impl Iterator<Item = &Arc<Face>> {
        self.own().chain(self.system_faces())
    }

    /// The families that the system's settings put in place of `family`, the best first.
    pub(super) fn substitutes<'a>(&'a self, family: &'a str, language: &str) -> Vec<&'a str> {
        self.system.as_ref().map(|system| system.substitutes(family, language)).unwrap_or_default()
    }

    fn add_faces(&mut self, file: Bytes, path: Option<&Path>) -> Result<(), Error> {
        let name = path.map(Path::to_string_lossy).unwrap_or_default();
        let (file, count) = file::unpack(file).map_err(|reason| Error::bad_font(&name, reason))?;
        let read = |index| Ok(Arc::new(Face::loaded(Font::from_file(file.clone(), index, &name)?, path)));
        self.added.extend((0..count).map(read).collect::<Result<Vec<_>, Error>>()?);
        Ok(())
    }
}

impl Folder {
    fn faces(&self) -> &[Arc<Face>] {
        self.faces.get_or_init(|| scan::walk(vec![self.path.clone()], &mut scan::list))
    }
}

pub(super) fn embedded<'a>() -> impl Iterator<Item = &'a Arc<Face>> {
    static FACES: OnceLock<Vec<Arc<Face>>> = OnceLock::new();
    #[cfg(feature = "embedded-font")]
    let files = [dejavu::sans::regular(), dejavu::sans::bold()];
    #[cfg(not(feature = "embedded-font"))]
    let files: [&[u8]; 0] = [];
    let read =
        || files.into_iter().flat_map(Font::new).map(|font| Arc::new(Face::loaded(font, None))).collect();
    let faces: &'a Vec<Arc<Face>> = FACES.get_or_init(read);
    faces.iter()
}
