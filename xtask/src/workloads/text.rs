//! Pages of DejaVu Sans.

use super::random::PAGE;
use drawing::{Drawing, Glyph, Item, Paint, Shape};
use std::sync::LazyLock;
use truecurve::Affine;
use truecurve_text::{Font, TextStyle};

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

    /// Sets that many characters of the pangrams with no kerning, breaking lines anywhere.
    pub fn new(side: u16, size: f32, first_baseline: f32, characters: usize) -> Self {
        let style = TextStyle::new(font(), size.into());
        let width = |text: &str| style.shape(text).expect("the font is sound").width() as f32;
        let alphabet = PANGRAMS.chars().map(|character| {
            // A space is measured only between other things.
            let advance = width(&format!("|{character}|")) - width("||");
            (font().glyph_id(character).expect("the font has ASCII"), advance)
        });
        let (mut x, mut y) = (MARGIN, first_baseline);
        let place = |(id, advance)| {
            if x + advance > f32::from(side) - 2. * MARGIN {
                (x, y) = (MARGIN, y + LINE_HEIGHT * size);
            }
            let glyph = Glyph { id, x, y };
            x += advance;
            glyph
        };
        let alphabet: Vec<_> = alphabet.collect();
        Self { side, size, glyphs: alphabet.into_iter().cycle().take(characters).map(place).collect() }
    }

    /// Each glyph as a path of its own.
    pub fn outlines(&self) -> Drawing {
        let shape = |glyph: &Glyph| {
            let outline = font().outline(glyph.id, self.size.into()).expect("the font is sound");
            let path = Affine::translate((f64::from(glyph.x), f64::from(glyph.y))) * outline;
            (!path.is_empty()).then(|| Shape::fill(path, Paint::Solid([0, 0, 0, 255])))
        };
        Drawing::square(self.side, self.glyphs.iter().filter_map(shape))
    }

    /// A run of glyphs for each line.
    pub fn glyph_runs(&self) -> Drawing {
        let lines = self.glyphs.chunk_by(|a, b| a.y == b.y);
        Drawing::square(self.side, lines.map(|line| Item::Glyphs { size: self.size, glyphs: line.into() }))
    }
}

pub fn font() -> &'static Font {
    static FONT: LazyLock<Font> =
        LazyLock::new(|| Font::new(dejavu::sans::regular()).expect("the font is sound"));
    &FONT
}
