//! The standard's drawing model: a shape goes through the filter, casts a shadow, and is composited.

use crate::Error;
use crate::ink::{Ink, Pattern};
use crate::path::FARTHEST;
use crate::picture::Content;
use crate::state::{Antialias, Operator, State};
use crate::surface::{Cost, Surface};
use crate::text::Line;
use crate::transform::is_usable;
use truecurve::kurbo::{PathEl, Vec2};
use truecurve::{Affine, Circle, Color, Compose, Fill, Layer, Paint, Rect, Scene, Smoothing, Stroke};

/// A blur shows to about this many standard deviations.
const BLUR_REACH: f64 = 4.;
/// A shadow that is blurred more than this shows nothing new.
const MOST_DEVIATION: f64 = 1e6;

#[derive(Clone, Copy)]
pub(crate) enum Figure<'a> {
    Rect(Rect),
    Disc(Circle),
    Ring(Circle, &'a Stroke),
    Area(&'a [PathEl], Fill),
    Stroke(&'a [PathEl], &'a Stroke),
    Text(&'a Line),
}

/// One call's mark. Its ink is under the state's transform.
pub(crate) struct Drawing<'a> {
    pub figure: Figure<'a>,
    /// From the figure's space to pixels.
    pub transform: Affine,
    /// Around the figure, in pixels.
    pub bounds: Rect,
    pub ink: &'a Ink,
    pub state: &'a State,
}

impl Figure<'_> {
    #[inline]
    fn paint(self, scene: &mut Scene, paint: Paint<'_>) -> Result<(), Error> {
        match self {
            Self::Rect(rect) => scene.fill(&rect, paint),
            Self::Disc(circle) => scene.fill(&circle, paint),
            Self::Ring(circle, stroke) => scene.stroke(&circle, stroke, paint),
            Self::Area(elements, rule) => scene.fill_with(&elements, rule, paint),
            Self::Stroke(elements, stroke) => scene.stroke(&elements, stroke, paint),
            Self::Text(line) => line.glyphs.fill(scene, paint)?,
        }
        Ok(())
    }

    fn segments(self) -> usize {
        match self {
            Self::Rect(_) | Self::Disc(_) | Self::Ring(..) => 4,
            Self::Area(elements, _) | Self::Stroke(elements, _) => elements.len(),
            Self::Text(line) => 4 * line.glyph_count,
        }
    }
}

impl Drawing<'_> {
    pub fn record(&self, surface: &mut Surface) {
        let state = self.state;
        if !is_usable(state.transform) || !is_usable(self.transform) || self.bounds.is_nan() {
            return;
        }
        let mut bounds = self.bounds;
        if let Some(filter) = &state.filter {
            // Each function's reach leaves out a faint rim.
            let reach = filter.functions.reach;
            bounds = bounds.inflate(1.5 * (reach.x1 - reach.x0), 1.5 * (reach.y1 - reach.y0));
        }
        if state.shadow.is_drawn() {
            let reach = BLUR_REACH * self.shadow_deviation();
            let bounds = (bounds + state.shadow.offset).inflate(reach, reach);
            self.composite(surface, bounds, true, |scene| self.cast_shadow(scene));
        }
        self.composite(surface, bounds, state.filter.is_some(), |scene| self.filtered(scene, Vec2::ZERO));
    }

    /// Takes the figure out of the canvas, whatever the state's alpha, operator, shadow and filter.
    pub fn erase(&self, surface: &mut Surface) {
        // An opaque canvas is cleared to black.
        let mode = if surface.is_opaque() { Compose::SrcOver } else { Compose::DestOut };
        surface.record(&self.state.clips, self.bounds, Cost::of_segments(self.figure.segments()), |scene| {
            scene.set_transform(self.transform);
            self.figure.paint(scene, Paint::from(Color::BLACK).blend(mode))
        });
    }

    /// Puts what `content` draws on the canvas, by the state's operator and inside its clips.
    #[inline]
    fn composite(
        &self,
        surface: &mut Surface,
        bounds: Rect,
        has_effects: bool,
        content: impl FnOnce(&mut Scene) -> Result<(), Error>,
    ) {
        let State { operator, clips, antialias, .. } = self.state;
        let canvas = surface.bounds();
        let is_opaque = surface.is_opaque();
        let stops = if let Ink::Gradient(ramp) = self.ink { ramp.stop_count } else { 0 };
        let cost =
            Cost { segments: self.figure.segments() + stops, has_effects, picture: self.ink.picture() };
        surface.record(clips, if operator.acts_everywhere() { canvas } else { bounds }, cost, |scene| {
            scene.set_smoothing(if *antialias == Antialias::None {
                Smoothing::None
            } else {
                Smoothing::Exact
            });
            if *operator == Operator::SourceOver {
                return content(scene);
            }
            scene.push_layer(Layer::new().blend(operator.blend_mode()));
            content(scene)?;
            scene.pop();
            if is_opaque {
                scene.set_transform(Affine::IDENTITY);
                scene.fill(&canvas, Paint::from(Color::BLACK).blend(Compose::DestOver));
            }
            Ok(())
        });
    }

    fn shadow_deviation(&self) -> f64 {
        (0.5 * self.state.shadow.blur).min(MOST_DEVIATION)
    }

    /// The figure is drawn again where its shadow falls, so an offset of a fraction of a pixel is exact.
    fn cast_shadow(&self, scene: &mut Scene) -> Result<(), Error> {
        let shadow = &self.state.shadow;
        let offset = shadow.offset;
        if offset.x.abs().max(offset.y.abs()) > FARTHEST {
            return Ok(());
        }
        let has_own_colors = matches!(self.figure, Figure::Text(line) if line.has_color);
        let plain_alpha = match self.ink {
            Ink::Color(color) if self.state.filter.is_none() && !has_own_colors => {
                Some(color.value.components[3] * self.state.alpha as f32)
            }
            _ => None,
        };
        let mut layer = None;
        if plain_alpha.is_none() {
            let mut tint = [0.; 20];
            [tint[4], tint[9], tint[14], tint[18]] = shadow.color.value.components;
            layer = Some(Layer::new().color_matrix(tint));
        }
        if shadow.blur > 0. {
            layer = Some(layer.unwrap_or_default().blur(self.shadow_deviation()));
        }
        in_layer(scene, layer, |scene| match plain_alpha {
            Some(alpha) => {
                scene.set_transform(self.transform.then_translate(offset));
                self.figure.paint(scene, shadow.color.value.multiply_alpha(alpha).into())
            }
            None => self.filtered(scene, offset),
        })
    }

    /// The figure in its ink, moved by `offset`, through the filter, and then faded by the global alpha.
    #[inline]
    fn filtered(&self, scene: &mut Scene, offset: Vec2) -> Result<(), Error> {
        let alpha = self.state.alpha as f32;
        let (layer, own_alpha) = match (&self.state.filter, self.ink) {
            (Some(filter), _) => (Some(filter.functions.layer.clone().opacity(alpha)), 1.),
            (None, Ink::Color(_)) => (None, alpha),
            (None, _) => ((alpha < 1.).then(|| Layer::new().opacity(alpha)), 1.),
        };
        in_layer(scene, layer, |scene| {
            scene.set_transform(self.transform.then_translate(offset));
            match self.ink {
                Ink::Color(color) => self.figure.paint(scene, color.value.multiply_alpha(own_alpha).into()),
                Ink::Gradient(ramp) => match ramp.under(self.ink_to_figure()) {
                    Some(gradient) => self.figure.paint(scene, (&gradient).into()),
                    None => Ok(()),
                },
                Ink::Pattern(pattern) => self.paint_pattern(scene, pattern),
            }
        })
    }

    fn ink_to_figure(&self) -> Affine {
        self.transform.inverse() * self.state.transform
    }

    fn paint_pattern(&self, scene: &mut Scene, pattern: &Pattern) -> Result<(), Error> {
        let to_figure = self.ink_to_figure() * pattern.transform;
        let figure_space = scene.transform();
        let to_pixels = figure_space * to_figure;
        if !is_usable(to_pixels) {
            return Ok(());
        }
        if let (Content::Document(document), None) = (&pattern.picture.content, pattern.repetition) {
            match self.figure {
                Figure::Rect(rect) => scene.push_clip(&rect, Fill::NonZero),
                Figure::Area(elements, rule) => scene.push_clip(&elements, rule),
                _ => unreachable!("an image is drawn in a rectangle"),
            }
            scene.set_transform(to_pixels);
            scene.append(document.clone());
            scene.pop();
            return Ok(());
        }
        let reachable = self.bounds.intersect(Rect::new(-FARTHEST, -FARTHEST, FARTHEST, FARTHEST));
        let wanted = (self.transform * to_figure).inverse().transform_rect_bbox(reachable.inflate(1., 1.));
        let extent = pattern.extent(wanted);
        if let Some(extent) = extent {
            scene.set_transform(to_pixels);
            scene.push_clip(&extent, Fill::NonZero);
            scene.set_transform(figure_space);
        }
        self.figure.paint(scene, (&pattern.brush(to_figure, self.state.sampling())).into())?;
        if extent.is_some() {
            scene.pop();
        }
        Ok(())
    }
}

/// The lengths of a layer's effects are in pixels, whatever the canvas's transform.
#[inline]
fn in_layer(
    scene: &mut Scene,
    layer: Option<Layer>,
    content: impl FnOnce(&mut Scene) -> Result<(), Error>,
) -> Result<(), Error> {
    let Some(layer) = layer else { return content(scene) };
    scene.set_transform(Affine::IDENTITY);
    scene.push_layer(layer);
    content(scene)?;
    scene.pop();
    Ok(())
}
