//! Records the paint graph of a COLR glyph in a scene.

use super::brush::{Ink, Palette};
use super::{survey, union};
use crate::font::{GlyphData, Painted};
use crate::{Error, Font};
use skrifa::GlyphId;
use skrifa::font::glyph::color::{Brush, ColorGlyph, CompositeMode, PaintSink};
use skrifa::raw::types::{BoundingBox, Matrix};
use truecurve::{Affine, BlendMode, Color, Compose, Fill, Layer, Mix, Rect, Scene, Shape};

/// A layer costs a pass over all the glyph's pixels.
const LAYER_STEPS: usize = 100;

const TOO_INTRICATE: &str = "has paints that form a cycle, nest more than 64 deep or number more than 16,384";

pub(super) fn paint(
    font: &Font,
    glyph: &ColorGlyph<'_>,
    foreground: Color,
    max_steps: u64,
) -> Result<Painted, Error> {
    let id = glyph.glyph().to_u32();
    let stops =
        survey::count_stops(font.reader(), glyph.glyph()).ok_or_else(|| font.bad_glyph(id, TOO_INTRICATE))?;
    let colors = font.reader().palettes().get(font.palette).map_or(&[][..], |palette| palette.colors());
    let mut painter = Painter {
        font,
        id,
        palette: Palette { colors, foreground, foreground_used: false },
        scene: Scene::new(),
        transforms: Vec::new(),
        clips: Vec::new(),
        bounds: None,
        steps: stops,
        max_steps,
        error: None,
    };
    let walked = painter.spend(0).map_or(Ok(()), |()| glyph.paint(&mut painter));
    let Painter { scene, bounds, steps, palette, error, .. } = painter;
    error.map_or(Ok(()), Err)?;
    walked.map_err(|error| match error {
        skrifa::font::Error::LimitExceeded => font.bad_glyph(id, TOO_INTRICATE),
        _ => font.bad_glyph(id, "has damaged paints"),
    })?;
    let foreground = palette.foreground_used.then_some(foreground);
    Ok(Painted { scene: scene.into(), bounds, steps, palette: font.palette, foreground })
}

struct Painter<'a> {
    font: &'a Font,
    id: u32,
    palette: Palette<'a>,
    scene: Scene,
    /// Those to go back to.
    transforms: Vec<Affine>,
    /// For each open clip, the box around what it and those outside it leave, in the glyph's space.
    clips: Vec<Rect>,
    bounds: Option<Rect>,
    steps: u64,
    max_steps: u64,
    /// The walk cannot be stopped, so after the first error nothing more is recorded.
    error: Option<Error>,
}

impl<'a> Painter<'a> {
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps += steps as u64;
        if self.steps > self.max_steps && self.error.is_none() {
            let font = self.font.family().into();
            self.error = Some(Error::Limit { font, glyph: self.id, max: self.max_steps });
        }
        self.error.is_none().then_some(())
    }

    fn fail(&mut self, fault: &str) {
        self.error.get_or_insert_with(|| self.font.bad_glyph(self.id, fault));
    }

    fn shape(&mut self, glyph: GlyphId) -> Option<&'a GlyphData> {
        self.spend(1)?;
        let Ok(shape) = self.font.glyph(glyph.to_u32()) else {
            self.fail("has a layer whose outline is missing or damaged");
            return None;
        };
        self.spend(shape.path.elements().len()).map(|()| shape)
    }

    fn ink(&mut self, brush: &Brush<'_>, transform: Affine) -> Option<Ink> {
        self.spend(1)?;
        let ink = self.palette.ink(brush, transform);
        if ink.is_none() {
            self.fail("uses a colour that its palette lacks");
        }
        ink
    }

    /// What the open clips leave of a box in the current space.
    fn visible(&self, bounds: Rect) -> Rect {
        let bounds = self.scene.transform().transform_rect_bbox(bounds);
        self.clips.last().map_or(bounds, |clip| clip.intersect(bounds))
    }

    fn note_painted(&mut self, bounds: Rect) {
        self.bounds = union(self.bounds, Some(bounds).filter(|bounds| !bounds.is_zero_area()));
    }

    fn clip(&mut self, shape: &impl Shape, bounds: Rect) {
        self.clips.push(self.visible(bounds));
        self.scene.push_clip(shape, Fill::NonZero);
    }
}

impl PaintSink for Painter<'_> {
    fn push_transform(&mut self, transform: Matrix<f32>) {
        self.transforms.push(self.scene.transform());
        self.scene.set_transform(self.scene.transform() * affine(transform));
    }

    fn pop_transform(&mut self) {
        self.scene.set_transform(self.transforms.pop().unwrap_or_default());
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        if let Some(shape) = self.shape(glyph) {
            self.clip(&shape.path, shape.bounds.unwrap_or_default());
        }
    }

    fn push_clip_box(&mut self, clip: BoundingBox<f32>) {
        let rect = Rect::new(clip.x_min.into(), clip.y_min.into(), clip.x_max.into(), clip.y_max.into());
        self.clip(&rect, rect);
    }

    fn pop_clip(&mut self) {
        self.clips.pop();
        self.scene.pop();
    }

    fn fill(&mut self, brush: Brush<'_>) {
        let transform = self.scene.transform();
        // A fill that nothing bounds must not be drawn, says the specification.
        let (Some(ink), Some(&clip)) = (self.ink(&brush, transform), self.clips.last()) else { return };
        self.note_painted(clip);
        self.scene.set_transform(Affine::IDENTITY);
        // Far wider than the clip, so that an edge pixel is not covered in part twice over.
        let margin = f64::from(self.font.reader().units_per_em());
        self.scene.fill(&clip.inflate(margin, margin), &ink);
        self.scene.set_transform(transform);
    }

    fn fill_glyph(&mut self, glyph: GlyphId, brush_transform: Option<Matrix<f32>>, brush: Brush<'_>) {
        let ink = self.ink(&brush, brush_transform.map_or(Affine::IDENTITY, affine));
        if let (Some(ink), Some(shape)) = (ink, self.shape(glyph)) {
            self.note_painted(self.visible(shape.bounds.unwrap_or_default()));
            self.scene.fill_union([(&shape.outline, Affine::IDENTITY)], &ink);
        }
    }

    fn push_layer(&mut self, mode: CompositeMode) {
        if self.spend(LAYER_STEPS).is_some() {
            self.scene.push_layer(Layer::new().blend(blend_mode(mode)));
        }
    }

    fn pop_layer(&mut self) {
        self.scene.pop();
    }
}

fn affine(m: Matrix<f32>) -> Affine {
    Affine::new([m.xx, m.yx, m.xy, m.yy, m.dx, m.dy].map(f64::from))
}

fn blend_mode(mode: CompositeMode) -> BlendMode {
    use CompositeMode as Mode;
    match mode {
        Mode::Src => Compose::Copy.into(),
        Mode::Dest => Compose::Dest.into(),
        Mode::SrcOver => Compose::SrcOver.into(),
        Mode::DestOver => Compose::DestOver.into(),
        Mode::SrcIn => Compose::SrcIn.into(),
        Mode::DestIn => Compose::DestIn.into(),
        Mode::SrcOut => Compose::SrcOut.into(),
        Mode::DestOut => Compose::DestOut.into(),
        Mode::SrcAtop => Compose::SrcAtop.into(),
        Mode::DestAtop => Compose::DestAtop.into(),
        Mode::Xor => Compose::Xor.into(),
        Mode::Plus => Compose::Plus.into(),
        Mode::Screen => Mix::Screen.into(),
        Mode::Overlay => Mix::Overlay.into(),
        Mode::Darken => Mix::Darken.into(),
        Mode::Lighten => Mix::Lighten.into(),
        Mode::ColorDodge => Mix::ColorDodge.into(),
        Mode::ColorBurn => Mix::ColorBurn.into(),
        Mode::HardLight => Mix::HardLight.into(),
        Mode::SoftLight => Mix::SoftLight.into(),
        Mode::Difference => Mix::Difference.into(),
        Mode::Exclusion => Mix::Exclusion.into(),
        Mode::Multiply => Mix::Multiply.into(),
        Mode::HslHue => Mix::Hue.into(),
        Mode::HslSaturation => Mix::Saturation.into(),
        Mode::HslColor => Mix::Color.into(),
        Mode::HslLuminosity => Mix::Luminosity.into(),
        // The specification treats an unknown mode as Clear.
        Mode::Clear | Mode::Unknown => Compose::Clear.into(),
    }
}
