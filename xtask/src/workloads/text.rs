//! Pages of DejaVu Sans.

use super::random::PAGE;
use drawing::{Drawing, Glyph, Paint, Shape};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use truecurve::{Affine, BezPath};

const PANGRAMS: &str =
    "Sphinx of black quartz, judge my vow. Pack my box with five dozen liquor jugs; 0123456789. ";
const MARGIN: f32 = 2.;
const LINE_HEIGHT: f32 = 1.25;

pub struct Page {
    side: u16,
    size: f32,
    glyphs: Vec<Glyph>,
}

impl Page {
    pub fn small_print() -> Self {
        Self::new(PAGE, 14., 14., 80 * PANGRAMS.len())
    }

    pub fn headlines() -> Self {
        Self::new(PAGE, 96., 90., 150)
    }

    /// Sets that many characters of the pangrams, breaking lines anywhere.
    pub fn new(side: u16, size: f32, first_baseline: f32, characters: usize) -> Self {
        let font = font();
        let (charmap, metrics) =
            (font.charmap(), font.glyph_metrics(Size::new(size), LocationRef::default()));
        let (mut x, mut y) = (MARGIN, first_baseline);
        let place = |character| {
            let id = charmap.map(character).expect("the font has ASCII");
            let advance = metrics.advance_width(id).unwrap_or_default();
            if x + advance > f32::from(side) - 2. * MARGIN {
                (x, y) = (MARGIN, y + LINE_HEIGHT * size);
            }
            let glyph = Glyph { id: id.to_u32(), x, y };
            x += advance;
            glyph
        };
        Self { side, size, glyphs: PANGRAMS.chars().cycle().take(characters).map(place).collect() }
    }

    /// Each glyph as a path of its own.
    pub fn outlines(&self) -> Drawing {
        let font = font();
        let outlines = font.outline_glyphs();
        let units_per_em = font.metrics(Size::unscaled(), LocationRef::default()).units_per_em;
        let scale = f64::from(self.size) / f64::from(units_per_em);
        let shape = |glyph: &Glyph| {
            let mut pen = PathPen::default();
            outlines.get(glyph.id.into())?.draw(Size::unscaled(), &mut pen).ok()?;
            let path = Affine::new([scale, 0., 0., -scale, glyph.x.into(), glyph.y.into()]) * pen.0;
            (!path.is_empty()).then(|| Shape::fill(path, Paint::Solid([0, 0, 0, 255])))
        };
        Drawing::square(self.side, self.glyphs.iter().filter_map(shape))
    }
}

fn font() -> FontRef<'static> {
    FontRef::new(dejavu::sans::regular()).expect("the font is sound")
}

#[derive(Default)]
struct PathPen(BezPath);

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, ax: f32, ay: f32, x: f32, y: f32) {
        self.0.quad_to((ax, ay), (x, y));
    }

    fn curve_to(&mut self, ax: f32, ay: f32, bx: f32, by: f32, x: f32, y: f32) {
        self.0.curve_to((ax, ay), (bx, by), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
