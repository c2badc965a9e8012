//! Positioned glyphs, and how they are recorded in a scene.

use crate::color;
use crate::error::non_negative;
use crate::font::{GlyphData, Painted};
use crate::{Error, Font};
use std::ops::Range;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, BezPath, Color, Layer, Paint, Point, Rect, Scene, Shape, Stroke};

/// A glyph of a font, and where it goes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Glyph {
    id: u32,
    transform: Affine,
}

impl Glyph {
    /// A glyph with its origin, on the baseline, at `position`. Nothing is rounded.
    #[inline]
    pub fn new(id: u32, position: impl Into<Point>) -> Self {
        Self::transformed(id, Affine::translate(position.into().to_vec2()))
    }

    /// A glyph that is turned, slanted or stretched: `transform` takes it from the origin, at the run's size
    /// and with y down, to its place.
    #[inline]
    pub fn transformed(id: u32, transform: Affine) -> Self {
        Self { id, transform }
    }

    /// The glyph's number in its font.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Where the glyph's origin is.
    pub fn position(&self) -> Point {
        self.transform.translation().to_point()
    }

    /// What takes the glyph from the origin to its place.
    pub fn transform(&self) -> Affine {
        self.transform
    }

    pub(crate) fn moved(self, transform: Affine) -> Self {
        Self { transform: transform * self.transform, ..self }
    }
}

/// Positioned glyphs that are drawn as one shape: where they touch or overlap there is no seam and no
/// double blend.
///
/// ```
/// use truecurve::{Color, Scene};
/// use truecurve_text::{Font, Glyph, GlyphRun};
///
/// let font = Font::new(dejavu::sans::regular())?;
/// let h = font.glyph_id('H').unwrap();
/// let run = GlyphRun::new(&font, 14., [Glyph::new(h, (2.25, 16.)), Glyph::new(h, (12.8, 16.))]);
/// let mut scene = Scene::new();
/// run.fill(&mut scene, Color::BLACK)?;
/// # Ok::<(), truecurve_text::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GlyphRun {
    glyphs: Vec<Glyph>,
    parts: Vec<Part>,
    color_glyph_steps: u64,
}

#[derive(Debug, Clone)]
struct Part {
    font: Font,
    size: f64,
    glyphs: Range<usize>,
}

/// A glyph that has been read, with the transform from its font's units.
struct Placed<'a> {
    font: &'a Font,
    id: u32,
    data: &'a GlyphData,
    transform: Affine,
}

impl Default for GlyphRun {
    fn default() -> Self {
        Self { glyphs: Vec::new(), parts: Vec::new(), color_glyph_steps: Self::DEFAULT_COLOR_GLYPH_STEPS }
    }
}

impl GlyphRun {
    /// The default of [`color_glyph_steps`](Self::color_glyph_steps).
    pub const DEFAULT_COLOR_GLYPH_STEPS: u64 = 250_000;

    /// A run of glyphs in one font. `size` is the length of the em.
    pub fn new(font: &Font, size: f64, glyphs: impl IntoIterator<Item = Glyph>) -> Self {
        let mut run = Self::default();
        run.add(font, size, glyphs);
        run
    }

    /// Adds glyphs, which may be of another font or size.
    pub fn add(&mut self, font: &Font, size: f64, glyphs: impl IntoIterator<Item = Glyph>) {
        let start = self.glyphs.len();
        self.glyphs.extend(glyphs);
        let end = self.glyphs.len();
        match self.parts.last_mut() {
            Some(last) if last.font == *font && last.size == size => last.glyphs.end = end,
            _ => self.parts.push(Part { font: font.clone(), size, glyphs: start..end }),
        }
    }

    /// Limits the work of one colour glyph, whose paints can refer to each other many times over. Each
    /// outline segment and gradient stop is a step every time it is used, and a layer is 100.
    #[must_use]
    pub fn color_glyph_steps(self, color_glyph_steps: u64) -> Self {
        Self { color_glyph_steps, ..self }
    }

    /// The glyphs with their fonts, in the order they are drawn.
    pub fn glyphs(&self) -> impl Iterator<Item = (&Font, Glyph)> {
        self.parts.iter().flat_map(|part| self.glyphs[part.glyphs.clone()].iter().map(|&g| (&part.font, g)))
    }

    /// Keeps the glyphs for which `keep`, given the font, its size and the glyph, returns true.
    pub fn retain(&mut self, keep: &mut dyn FnMut(&Font, f64, Glyph) -> bool) {
        let mut kept = 0;
        for part in &mut self.parts {
            let start = kept;
            for index in part.glyphs.clone() {
                self.glyphs[kept] = self.glyphs[index];
                kept += usize::from(keep(&part.font, part.size, self.glyphs[index]));
            }
            part.glyphs = start..kept;
        }
        self.glyphs.truncate(kept);
    }

    /// How many segments [`to_path`](Self::to_path) and [`stroke`](Self::stroke) would copy.
    pub fn segment_count(&self) -> Result<usize, Error> {
        self.glyphs().map(|(font, glyph)| Ok(font.glyph(glyph.id)?.path.elements().len())).sum()
    }

    /// Fills the glyphs under the scene's transform. Colour glyphs keep their own colours; a solid `paint`
    /// gives them its alpha, and is their foreground colour. On an error the scene is left as it was.
    pub fn fill<'a>(&self, scene: &mut Scene, paint: impl Into<Paint<'a>>) -> Result<(), Error> {
        self.fill_at(scene, Vec2::ZERO, paint.into())
    }

    /// Strokes the glyphs' outlines as one path. Colour glyphs have none. Where a font's contours overlap,
    /// the overlaps are stroked too.
    pub fn stroke<'a>(
        &self,
        scene: &mut Scene,
        stroke: &Stroke,
        paint: impl Into<Paint<'a>>,
    ) -> Result<(), Error> {
        scene.stroke(&self.to_path()?, stroke, paint);
        Ok(())
    }

    /// Keeps what follows in `scene` inside the glyphs, until [`Scene::pop`]. Colour glyphs let nothing
    /// through. On an error the scene is left as it was.
    pub fn push_clip(&self, scene: &mut Scene) -> Result<(), Error> {
        let placed = self.place(Vec2::ZERO)?;
        let plain = placed.iter().filter(|glyph| !glyph.data.is_color);
        scene.push_clip_union(plain.map(|glyph| (&glyph.data.outline, glyph.transform)));
        Ok(())
    }

    /// The outlines of all but the colour glyphs.
    pub fn to_path(&self) -> Result<BezPath, Error> {
        let mut path = BezPath::new();
        for glyph in self.place(Vec2::ZERO)?.iter().filter(|glyph| !glyph.data.is_color) {
            path.extend(glyph.data.path.iter().map(|element| glyph.transform * element));
        }
        Ok(path)
    }

    /// The box around all that [`fill`](Self::fill) paints, if it paints anything.
    pub fn ink_bounds(&self) -> Result<Option<Rect>, Error> {
        let mut ink = None;
        for glyph in self.place(Vec2::ZERO)? {
            let [_, shear_y, shear_x, ..] = glyph.transform.as_coeffs();
            let moved = |bounds| glyph.transform.transform_rect_bbox(bounds);
            let bounds = if glyph.data.is_color {
                self.paint(&glyph, Color::BLACK)?.bounds.map(moved)
            } else if shear_x == 0. && shear_y == 0. {
                glyph.data.bounds.map(moved)
            } else {
                Some((glyph.transform * &glyph.data.path).bounding_box())
            };
            ink = color::union(ink, bounds);
        }
        Ok(ink)
    }

    pub(crate) fn fill_at(&self, scene: &mut Scene, offset: Vec2, paint: Paint<'_>) -> Result<(), Error> {
        let placed = self.place(offset)?;
        let color = paint.as_color().unwrap_or(Color::BLACK);
        let colored = placed.iter().filter(|glyph| glyph.data.is_color);
        let paintings = colored.map(|glyph| self.paint(glyph, color.with_alpha(1.)));
        let mut paintings = paintings.collect::<Result<Vec<_>, _>>()?.into_iter();
        for stretch in placed.chunk_by(|a, b| a.data.is_color == b.data.is_color) {
            if !stretch[0].data.is_color {
                scene.fill_union(stretch.iter().map(|glyph| (&glyph.data.outline, glyph.transform)), paint);
                continue;
            }
            let outer = scene.transform();
            let alpha = color.components[3];
            if alpha < 1. {
                scene.push_layer(Layer::new().opacity(alpha));
            }
            for (glyph, painted) in stretch.iter().zip(&mut paintings) {
                scene.set_transform(outer * glyph.transform);
                scene.append(painted.scene);
            }
            scene.set_transform(outer);
            if alpha < 1. {
                scene.pop();
            }
        }
        Ok(())
    }

    /// Reads the glyphs, and leaves out the blank ones.
    fn place(&self, offset: Vec2) -> Result<Vec<Placed<'_>>, Error> {
        let mut placed = Vec::with_capacity(self.glyphs.len());
        for Part { font, size, glyphs } in &self.parts {
            non_negative("a font size", *size)?;
            let scale = font.scale(*size);
            for &Glyph { id, transform } in &self.glyphs[glyphs.clone()] {
                let data = font.glyph(id)?;
                if data.bounds.is_some() || data.is_color {
                    let [a, b, c, d, x, y] = transform.as_coeffs();
                    let coeffs = [a * scale, b * scale, -c * scale, -d * scale, x + offset.x, y + offset.y];
                    placed.push(Placed { font, id, data, transform: Affine::new(coeffs) });
                }
            }
        }
        Ok(placed)
    }

    fn paint(&self, glyph: &Placed<'_>, foreground: Color) -> Result<Painted, Error> {
        color::paint(glyph.font, glyph.id, foreground, self.color_glyph_steps)
    }
}
