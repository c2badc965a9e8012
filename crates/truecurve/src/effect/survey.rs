//! What an effect needs to know of a scene before it draws it.

use super::area::{EVERYWHERE, is_empty, join, meet};
use crate::outline::stroke::stretch;
use crate::scene::paint::PaintId;
use crate::scene::{Area, AreaKind, Op};
use crate::{BlendMode, Scene, Smoothing};
use kurbo::{Affine, Rect};

/// Scenes that are appended to each other can multiply. Past either of these, the worst is assumed.
const MOST_OPS: usize = 1 << 22;
const DEEPEST: usize = 128;

#[derive(Debug, Clone, Copy)]
pub(super) struct Survey {
    /// A box around all that is drawn.
    pub extent: Rect,
    pub colors: Colors,
    /// Roughly the work of going through the scene once.
    pub segments: usize,
    pub has_effects: bool,
    /// Whether some layer does more than go over what is under it.
    pub has_blends: bool,
    /// Whether drawing it on a coarser grid gives other than the mean of its pixels.
    pub depends_on_pixels: bool,
    ops: usize,
}

/// The colours of a scene, leaving alpha aside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Colors {
    None,
    One([f32; 3]),
    Many,
}

impl Survey {
    pub fn of(scene: &Scene, transform: Affine) -> Self {
        let mut survey = Self {
            extent: Rect::ZERO,
            colors: Colors::None,
            segments: 0,
            has_effects: false,
            has_blends: false,
            depends_on_pixels: false,
            ops: 0,
        };
        survey.add_scene(scene, transform, EVERYWHERE, 0);
        survey
    }

    fn add_scene(&mut self, scene: &Scene, transform: Affine, mut clip: Rect, depth: usize) {
        self.ops += scene.ops.len() + 1;
        self.segments += scene.paths.verbs.len() + 16 * scene.outlines.len();
        if self.ops > MOST_OPS || depth > DEEPEST {
            self.has_effects = true;
            return self.add_unknown(clip);
        }
        let mut outer_clips = Vec::new();
        for op in &scene.ops {
            match op {
                Op::Draw(area, paint) => {
                    let bounds = self.bounds(scene, area, transform);
                    self.extent = join(self.extent, meet(bounds, clip));
                    self.add_paint(paint);
                }
                Op::PushClip(area) => {
                    outer_clips.push(clip);
                    clip = meet(clip, self.bounds(scene, area, transform));
                }
                Op::PushLayer(layer, _) => {
                    outer_clips.push(clip);
                    if layer.blend != BlendMode::default() {
                        self.colors = Colors::Many;
                        self.has_blends = true;
                    }
                    for (_, mask) in &layer.masks {
                        self.add_mask(mask, depth);
                    }
                }
                Op::Pop => clip = outer_clips.pop().unwrap_or(clip),
                Op::Append(inner, own) => {
                    self.add_scene(inner, transform * scene.transforms[*own], clip, depth + 1)
                }
                Op::Defer(_, Some(bounds), own) => {
                    self.has_effects = true;
                    self.add_unknown(meet(clip, finite_box(transform * scene.transforms[*own], *bounds)));
                }
                // A pattern.
                Op::Defer(_, None, _) => self.add_unknown(clip),
            }
        }
    }

    /// A mask adds work, but no colour and no extent.
    fn add_mask(&mut self, mask: &Scene, depth: usize) {
        let colors = self.colors;
        self.add_scene(mask, Affine::IDENTITY, Rect::ZERO, depth + 1);
        self.colors = colors;
    }

    fn add_unknown(&mut self, bounds: Rect) {
        self.extent = join(self.extent, bounds);
        self.colors = Colors::Many;
        self.depends_on_pixels = true;
    }

    fn add_paint(&mut self, paint: &PaintId) {
        let own = match paint {
            PaintId::Solid(color) => Colors::One(color.discard_alpha().components.map(|c| c.clamp(0., 1.))),
            _ => Colors::Many,
        };
        // An image that is not smoothed aliases when it is shrunk.
        self.depends_on_pixels |= matches!(paint, PaintId::Image(_));
        self.colors = if self.colors == Colors::None || self.colors == own { own } else { Colors::Many };
    }

    fn bounds(&mut self, scene: &Scene, area: &Area, transform: Affine) -> Rect {
        self.depends_on_pixels |= area.smoothing != Smoothing::Exact;
        if area.bounds.x0 > area.bounds.x1 {
            return Rect::ZERO;
        }
        let transform = transform * scene.transforms[area.transform];
        let bounds = finite_box(transform, area.bounds);
        let AreaKind::Stroke(_, stroke) = area.kind else { return bounds };
        let stroke = &scene.strokes[stroke as usize];
        self.depends_on_pixels |= stroke.in_device_pixels;
        let reach = stroke.reach() * stretch(transform);
        if stroke.in_device_pixels || !reach.is_finite() { EVERYWHERE } else { bounds.inflate(reach, reach) }
    }
}

/// A box that overflows is taken to be everywhere, so that drawing it reports the overflow.
fn finite_box(transform: Affine, bounds: Rect) -> Rect {
    let mapped = transform.transform_rect_bbox(bounds);
    if mapped.is_finite() || is_empty(bounds) { mapped } else { EVERYWHERE }
}
