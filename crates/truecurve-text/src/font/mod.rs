//! One face of a font file, at one position of its axes.

mod baselines;
pub(crate) mod cluster;
mod embolden;
pub(crate) mod file;
mod glyphs;
mod metrics;
mod outline;
mod painted;
mod plans;

pub(crate) use glyphs::GlyphData;
pub use metrics::FontMetrics;
pub(crate) use painted::{Painted, largest_bitmap};

use crate::Error;
use file::Bytes;
use glyphs::Glyphs;
use harfrust::{Buffer, Feature, ShapeOptions, ShaperFont};
use skrifa::font::NormalizedCoord;
use skrifa::font::name::NameId;
use skrifa::raw::TableProvider;
use skrifa::{GlyphId, Tag};
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use truecurve::{Affine, BezPath};

/// How many positions of its axes a face keeps the glyphs of. An animation passes through any number.
const KEPT_INSTANCES: usize = 32;

/// A face of a TrueType, OpenType, WOFF or WOFF2 file.
///
/// A font keeps the glyphs that it has read, and its clones share them, so make it once. Two fonts are equal
/// if one was cloned or derived from the other, and they have the same axis positions and palette.
///
/// ```
/// use truecurve_text::Font;
///
/// let font = Font::new(dejavu::sans::regular())?;
/// assert_eq!(font.family(), "DejaVu Sans");
/// assert!(font.glyph_id('é').is_some());
/// # Ok::<(), truecurve_text::Error>(())
/// ```
#[derive(Clone)]
pub struct Font {
    face: Arc<FaceData>,
    glyphs: Arc<Glyphs>,
    pub(crate) palette: u32,
    /// The positions that were given to its axes.
    positions: Vec<([u8; 4], f32)>,
}

struct FaceData {
    file: Bytes,
    index: u32,
    family: String,
    has_svg: bool,
    /// The most recently used comes last.
    instances: Mutex<Vec<Arc<Glyphs>>>,
}

/// An axis of a variable font.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Axis {
    /// Its name, such as `*b"wght"`.
    pub tag: [u8; 4],
    /// Its least position.
    pub min: f32,
    /// Its position when none is given.
    pub default: f32,
    /// Its greatest position.
    pub max: f32,
}

impl Font {
    /// Reads the first face in the contents of a font file.
    pub fn new(data: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Error> {
        Self::from_collection(data, 0)
    }

    /// Reads one face of a collection (`.ttc`), counting from 0.
    pub fn from_collection(
        data: impl AsRef<[u8]> + Send + Sync + 'static,
        index: u32,
    ) -> Result<Self, Error> {
        Self::from_file(Arc::new(data), index, "")
    }

    /// Reads the first face of a font file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_file(file::read(path.as_ref())?, 0, &path.as_ref().to_string_lossy())
    }

    pub(crate) fn from_file(file: Bytes, index: u32, name: &str) -> Result<Self, Error> {
        let refuse = |reason: String| Error::bad_font(name, reason);
        let (file, _) = file::unpack(file).map_err(refuse)?;
        file::check((*file).as_ref(), index).map_err(refuse)?;
        let font = skrifa::Font::new(file.clone(), index).ok_or_else(|| refuse("it is damaged".into()))?;
        let family = name_of(&font, NameId::TYPOGRAPHIC_FAMILY_NAME);
        let family = family.or_else(|| name_of(&font, NameId::FAMILY_NAME)).unwrap_or_else(|| name.into());
        let has_svg = font.tables().svg().is_ok();
        let glyphs = Arc::new(Glyphs::new(font, 0));
        let instances = Mutex::new(vec![glyphs.clone()]);
        Ok(Self {
            face: Arc::new(FaceData { file, index, family, has_svg, instances }),
            glyphs,
            palette: 0,
            positions: Vec::new(),
        })
    }

    /// The name of the font's family. It comes from the file, and may hold any character.
    pub fn family(&self) -> &str {
        &self.face.family
    }

    /// The OpenType file, unpacked, and this face's index in it, to hand to a layout engine.
    pub fn data(&self) -> (Arc<dyn AsRef<[u8]> + Send + Sync>, u32) {
        (self.face.file.clone(), self.face.index)
    }

    /// The axes of a variable font.
    pub fn axes(&self) -> impl Iterator<Item = Axis> {
        self.reader().axes().iter().map(|axis| Axis {
            tag: axis.tag().to_be_bytes(),
            min: axis.min_value(),
            default: axis.default_value(),
            max: axis.max_value(),
        })
    }

    /// This face with the given axes, such as `(*b"wght", 650.)`, and the others at their defaults.
    /// Positions are clamped to their axes, the last for an axis wins, and axes that it lacks are ignored.
    #[must_use]
    pub fn with_variations(&self, positions: impl IntoIterator<Item = ([u8; 4], f32)>) -> Self {
        let positions = positions.into_iter().map(|(tag, value)| (Tag::new(&tag), value));
        let positions: Vec<_> = self.reader().axes().filter(positions).collect();
        let instance = self.reader().instance_builder().variations(positions.iter().copied()).build();
        let positions = positions.iter().map(|axis| (axis.tag.to_be_bytes(), axis.value)).collect();
        Self { positions, ..self.at(instance, 0) }
    }

    /// This face at normalised 2.14 coordinates, one for each axis, as layout engines give them.
    #[must_use]
    pub fn with_normalized_coords(&self, coords: &[i16]) -> Self {
        let coords = coords.iter().map(|&bits| NormalizedCoord::from_bits(bits));
        self.at(self.reader().instance_builder().normalized_coords(coords).build(), 0)
    }

    /// This font with another of its colour palettes. The default is 0.
    pub fn with_palette(&self, palette: u32) -> Result<Self, Error> {
        if palette >= self.reader().palettes().len().max(1) {
            return Err(self.lacks("palette", palette));
        }
        Ok(Self { palette, ..self.clone() })
    }

    /// The glyph that stands for a character before shaping, if the font has one.
    pub fn glyph_id(&self, character: char) -> Option<u32> {
        self.reader().charmap().map_unicode(character).map(GlyphId::to_u32).filter(|&id| id != 0)
    }

    /// Whether a glyph is painted from colour layers or a bitmap, in place of its outline.
    pub fn is_color_glyph(&self, id: u32) -> bool {
        self.glyph(id).is_ok_and(|glyph| glyph.is_color)
    }

    /// The SVG document, perhaps gzipped, that the font's `SVG ` table has for a glyph. This crate draws the
    /// glyph's outline instead.
    pub fn svg_glyph(&self, id: u32) -> Option<&[u8]> {
        self.face.has_svg.then(|| self.reader().tables().svg().ok()?.glyph_data(id.into()))?
    }

    /// The length of the em, in the units that the font is drawn in.
    pub fn units_per_em(&self) -> u16 {
        self.reader().units_per_em()
    }

    /// A glyph's outline at a font size, with its origin at (0, 0) and y down.
    pub fn outline(&self, id: u32, size: f64) -> Result<BezPath, Error> {
        let scale = self.scale(size);
        Ok(Affine::scale_non_uniform(scale, -scale) * &self.glyph(id)?.path)
    }

    pub(crate) fn reader(&self) -> &skrifa::Font {
        &self.glyphs.font
    }

    /// Moves some axes, and leaves the others where they are.
    pub(crate) fn with_more_variations(&self, more: impl Iterator<Item = ([u8; 4], f32)>) -> Self {
        let mut more = more.filter(|(tag, _)| self.axes().any(|axis| axis.tag == *tag)).peekable();
        match more.peek() {
            Some(_) => self.with_variations(self.positions.iter().copied().chain(more)),
            None => self.clone(),
        }
    }

    /// The position that was given to an axis.
    pub(crate) fn position(&self, axis: [u8; 4]) -> Option<f32> {
        self.positions.iter().find(|(tag, _)| *tag == axis).map(|(_, value)| *value)
    }

    /// This font with the thicker stems that imitate a bold face at `size`. Advances stay as they are.
    pub(crate) fn emboldened(&self, size: f64) -> Self {
        if self.has_color() {
            return self.clone();
        }
        let gain = embolden::gain_at(size) * f64::from(self.reader().units_per_em());
        Self { positions: self.positions.clone(), ..self.at(self.reader().clone(), gain.round() as u16) }
    }

    pub(crate) fn has_positioning(&self, tag: [u8; 4]) -> bool {
        let features = self.reader().tables().gpos().and_then(|gpos| gpos.feature_list());
        features.is_ok_and(|list| list.feature_records().iter().any(|it| it.feature_tag() == Tag::new(&tag)))
    }

    pub(crate) fn has_substitution(&self, tag: [u8; 4]) -> bool {
        let features = self.reader().tables().gsub().and_then(|gsub| gsub.feature_list());
        features.is_ok_and(|list| list.feature_records().iter().any(|it| it.feature_tag() == Tag::new(&tag)))
    }

    /// Shapes a buffer whose direction is set. Its positions come in `subunits` to a font unit.
    pub(crate) fn shape(
        &self,
        buffer: &mut Buffer,
        features: &[Feature],
        subunits: i32,
    ) -> Result<(), Error> {
        let plan = self.glyphs.plans.get(self.reader(), buffer, features);
        let font =
            ShaperFont::new(self.reader()).with_scale(i32::from(self.reader().units_per_em()) * subunits);
        harfrust::shape(&font, buffer, ShapeOptions::new().features(features).plan(Some(&plan)))
            .map_err(|error| Error::bad_font(self.family(), format!("shaping failed: {error}")))
    }

    /// The size of a font unit.
    pub(crate) fn scale(&self, size: f64) -> f64 {
        size / f64::from(self.reader().units_per_em())
    }

    pub(crate) fn has_color(&self) -> bool {
        let bitmaps = self.reader().bitmap_strikes_with(skrifa::GlyphSourceOrder::COLOR_BITMAPS);
        !self.reader().color_glyphs().is_empty() || !bitmaps.is_empty()
    }

    #[inline]
    pub(crate) fn glyph(&self, id: u32) -> Result<&GlyphData, Error> {
        match self.glyphs.get(id) {
            Some(Ok(glyph)) => Ok(glyph),
            Some(Err(_)) => Err(self.bad_glyph(id, "has a damaged outline")),
            None => Err(self.lacks("glyph", id)),
        }
    }

    #[cold]
    pub(crate) fn bad_glyph(&self, id: u32, fault: &str) -> Error {
        Error::bad_font(self.family(), format!("glyph {id} {fault}"))
    }

    #[cold]
    fn lacks(&self, what: &'static str, index: u32) -> Error {
        Error::NotInFont { font: self.family().into(), what, index }
    }

    fn at(&self, instance: skrifa::Font, gain: u16) -> Self {
        let mut kept = self.face.instances.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|kept| {
            kept.gain == gain && kept.font.normalized_coords() == instance.normalized_coords()
        });
        let glyphs = known.map_or_else(|| Arc::new(Glyphs::new(instance, gain)), |index| kept.remove(index));
        if kept.len() == KEPT_INSTANCES {
            kept.remove(0);
        }
        kept.push(glyphs.clone());
        Self { glyphs, positions: Vec::new(), ..self.clone() }
    }
}

fn name_of(font: &skrifa::Font, id: NameId) -> Option<String> {
    Some(font.names().get(id)?.english_or_first()?.name().to_string()).filter(|name| !name.is_empty())
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.face, &other.face)
            && self.glyphs.gain == other.glyphs.gain
            && self.palette == other.palette
            && self.reader().normalized_coords() == other.reader().normalized_coords()
    }
}

impl Eq for Font {}

impl fmt::Debug for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Font").field("family", &self.family()).finish_non_exhaustive()
    }
}
