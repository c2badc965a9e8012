//! The glyphs of a face at one position of its axes, each read once. Nothing here depends on size or place.

use super::painted::{self, Painted};
use super::plans::Plans;
use super::{embolden, outline};
use skrifa::GlyphId;
use std::sync::{Mutex, OnceLock};
use truecurve::{BezPath, Outline, Rect, Shape};

const PAGE: usize = 128;

type Slot = OnceLock<Result<Box<GlyphData>, skrifa::font::Error>>;

pub(crate) struct GlyphData {
    pub path: BezPath,
    pub outline: Outline,
    /// Around the outline, if there is one.
    pub bounds: Option<Rect>,
    /// Whether it is painted from layers or a bitmap, and not filled.
    pub is_color: bool,
    /// The last painting of a colour glyph.
    pub painted: Mutex<Option<Painted>>,
}

/// A table that is read without locks, in pages so that a font of 65,000 glyphs costs little to open.
pub(super) struct Glyphs {
    pub font: skrifa::Font,
    /// How many font units each stem gains, to imitate a bold face.
    pub gain: u16,
    pub plans: Plans,
    count: u32,
    pages: Box<[OnceLock<Box<[Slot; PAGE]>>]>,
}

impl Glyphs {
    pub fn new(font: skrifa::Font, gain: u16) -> Self {
        let count = font.num_glyphs();
        let pages = (0..(count as usize).div_ceil(PAGE)).map(|_| OnceLock::new()).collect();
        Self { font, gain, plans: Plans::default(), count, pages }
    }

    #[inline]
    pub fn get(&self, id: u32) -> Option<&Result<Box<GlyphData>, skrifa::font::Error>> {
        let page = self.pages.get(id as usize / PAGE).filter(|_| id < self.count)?;
        let page = page.get_or_init(|| Box::new([const { OnceLock::new() }; PAGE]));
        Some(page[id as usize % PAGE].get_or_init(|| self.read(GlyphId::new(id))))
    }

    fn read(&self, id: GlyphId) -> Result<Box<GlyphData>, skrifa::font::Error> {
        let mut path = outline::read(&self.font, id)?;
        if self.gain > 0 {
            embolden::grow(&mut path, f64::from(self.gain) / 2.);
        }
        let outline = Outline::new(&path).map_err(|_| skrifa::font::Error::Malformed)?;
        let bounds = (!path.is_empty()).then(|| path.bounding_box());
        let is_color = painted::is_painted(&self.font, id);
        Ok(Box::new(GlyphData { path, outline, bounds, is_color, painted: Mutex::new(None) }))
    }
}
