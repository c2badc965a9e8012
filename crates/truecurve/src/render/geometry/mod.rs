//! Takes each item of a plan through outline, winding and binning.

mod outlines;

use super::clips::ClipOutline;
use super::parts::Resolved;
use super::plan::{Item, Kind, Placed, Plan};
use crate::band::PixelBox;
use crate::band::bins::{Action, Bins, Step};
use crate::error::reserve;
use crate::outline::stroke::Stroker;
use crate::outline::{Contours, Region};
use crate::paint::{Setting, ShrunkImages, Wall, premultiply};
use crate::scene::AreaKind;
use crate::scene::paint::PaintId;
use crate::scene::path::map_box;
use crate::winding::pairs::PairFinder;
use crate::winding::sampled::Sampler;
use crate::winding::{Resolver, Stop};
use crate::work::Meter;
use crate::{Edges, Error, RenderOptions, Smoothing};
use fearless_simd::{Level, dispatch};
use kurbo::{Affine, Point, Rect};
use peniko::Fill;

/// What an item, and a piece of an outline, count as in the limit on geometry.
const ITEM_STEPS: usize = 16;
const PIECE_STEPS: usize = 12;
const SHAPE: Region = Region { rule: Fill::NonZero, is_clip: false };

/// What all the items of a slab share.
pub(super) struct Shared<'a> {
    pub plan: &'a Plan<'a>,
    pub clips: &'a [ClipOutline],
    pub shrunk: &'a ShrunkImages,
    pub level: Level,
    /// The error allowed in a paint's channels.
    pub tolerance: f32,
    pub options: &'a RenderOptions,
}

/// One thread's buffers for geometry.
#[derive(Default)]
pub(super) struct Geometer {
    area: Contours,
    snapped: Contours,
    stroker: Stroker,
    resolver: Resolver,
    sampler: Sampler,
    walls: Vec<Wall>,
    finder: PairFinder,
    /// For a union: each outline's box, and whether it stands apart from the others.
    boxes: Vec<Rect>,
    apart: Vec<bool>,
    pub meter: Meter,
}

impl Geometer {
    pub fn add_item(&mut self, item: &Item<'_>, shared: &Shared<'_>, bins: &mut Bins) -> Result<(), Error> {
        self.walls.clear();
        let (action, placed) = match &item.kind {
            Kind::Nothing => return Ok(()),
            Kind::Draw(placed, paint, opacity) => {
                match self.action(placed, paint, *opacity, item.bounds, shared, bins)? {
                    Some(action) => (action, Some(placed)),
                    None => return Ok(()),
                }
            }
            Kind::BeginClip => (Action::BeginClip, None),
            Kind::EndClip(placed) => (Action::EndClip(placed.is_exact_clip()), Some(placed)),
            Kind::BeginLayer => (Action::BeginLayer, None),
            Kind::EndLayer(merge) => (Action::EndLayer(*merge), None),
        };
        bins.begin_step(item.bounds);
        let is_relative = match placed {
            Some(placed) => {
                self.add_area(placed, item.bounds, matches!(action, Action::EndClip(_)), shared, bins)?
            }
            None => false,
        };
        bins.end_step(Step { action, bounds: item.bounds, is_relative });
        self.meter.add_geometry(ITEM_STEPS + (item.weight as usize), shared.options)
    }

    /// The outline of a clip, as far as it matters inside `bounds`.
    pub fn clip_outline(
        &mut self,
        placed: &Placed<'_>,
        bounds: PixelBox,
        shared: &Shared<'_>,
    ) -> Result<ClipOutline, Error> {
        self.area.reset(bounds.rect().inflate(2., 2.), false);
        self.apart.clear();
        self.outline(placed, shared)?;
        self.meter.add_geometry(ITEM_STEPS + PIECE_STEPS * self.area.pieces.len(), shared.options)?;
        Ok(ClipOutline::new(&self.area, placed.clip))
    }

    #[inline]
    fn action(
        &mut self,
        placed: &Placed<'_>,
        paint: &PaintId,
        opacity: f32,
        bounds: PixelBox,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<Option<Action>, Error> {
        let setting = || Setting {
            transform: shared.transform(placed),
            bounds: bounds.rect(),
            opacity,
            tolerance: shared.tolerance,
            takes_means: shared.options.edges == Edges::Exact,
        };
        let shade = match *paint {
            PaintId::Solid(color) => {
                let color = premultiply(color.components.map(|channel| channel.clamp(0., 1.)))
                    .map(|channel| channel * opacity);
                return Ok((color[3] > 0.).then_some(Action::Fill(color)));
            }
            PaintId::Gradient(index) => {
                let (style, stops) = placed.scene.paints.gradient(index);
                bins.palette.add_gradient(style, stops, &setting(), &mut self.walls)
            }
            PaintId::Triangle(index) => {
                bins.palette.add_triangle(&placed.scene.paints.triangles[index], &setting())
            }
            PaintId::Image(index) => {
                bins.palette.add_image(&placed.scene.paints.images[index], &setting(), shared.shrunk)?
            }
        };
        if shared.options.edges != Edges::Exact
            && shade.is_some_and(|shade| !shade.is_smooth || shade.can_spoil_an_edge())
        {
            shared.options.note_inexact();
        }
        Ok(shade.map(Action::Shade))
    }

    /// Returns whether the area was cut to the clips around it.
    fn add_area(
        &mut self,
        placed: &Placed<'_>,
        bounds: PixelBox,
        is_clip: bool,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<bool, Error> {
        let (view, smoothing) = (bounds.rect(), placed.area.smoothing);
        let is_exact = smoothing == Smoothing::Exact;
        let clip = |index: Option<u32>| index.map(|index| &shared.clips[index as usize]);
        let innermost = clip(placed.clip.filter(|_| is_exact && (!is_clip || placed.is_exact_clip())));
        let is_blended = shared.options.edges != Edges::Exact;
        let clips = std::iter::successors(innermost.filter(|_| is_blended), |inner| clip(inner.outer));
        let mut crossing = clips.filter(|clip| clip.crosses(view)).peekable();
        let painted = painted_polygon(&self.walls, view);
        self.apart.clear();
        if let AreaKind::Union(range) = &placed.area.kind
            && is_exact
            && painted.is_none()
            && crossing.peek().is_none()
        {
            self.add_outlines_apart(
                &placed.scene.outlines[range.clone()],
                shared.transform(placed),
                view,
                shared,
                bins,
            )?;
        }
        self.area.reset(view, is_exact);
        self.outline(placed, shared)?;
        if let Some(corners) = painted {
            self.area.begin_region(Region { is_clip: true, ..SHAPE }, true);
            self.area.add_polygon(&corners);
        }
        // A shape with no edge in view is all or nothing, and needs no cutting. A clip always does, since
        // what is inside it will be relative to it.
        let has_edge =
            |area: &Contours| area.pieces.iter().any(|piece| piece.bounds().overlaps(view.inset(-0.001)));
        let is_relative = crossing.peek().is_some() && (is_clip || has_edge(&self.area));
        crossing.take_while(|_| is_relative).for_each(|clip| clip.add_to(&mut self.area));
        if self.area.contours.is_empty() || self.bin_exactly(smoothing, shared, bins)? {
            return Ok(is_relative);
        }
        // A sampled area leaves no edges to set against its clip's, so it is cut to the clip in either mode.
        let cut_to = innermost.filter(|clip| !is_blended && !is_clip && clip.crosses(view));
        if let Some(clip) = cut_to {
            clip.add_to(&mut self.area);
        }
        let add_row = |row, left, changes: &[(u32, f64)]| bins.add_row(row, left, changes);
        self.sampler.sample(
            &self.area,
            smoothing,
            bounds.top..bounds.bottom,
            &mut self.meter,
            shared.options,
            add_row,
        )?;
        Ok(is_relative || cut_to.is_some())
    }

    /// Hands the contours in `self.area` to the exact filler. Returns false if they need the span filler.
    #[inline]
    fn bin_exactly(
        &mut self,
        smoothing: Smoothing,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<bool, Error> {
        let Self { area, snapped, resolver, meter, .. } = self;
        let options = shared.options;
        meter.add_geometry(PIECE_STEPS * area.pieces.len(), options)?;
        let exact = match smoothing {
            Smoothing::Exact => Some(&*area),
            Smoothing::None => snapped.snap_from(area).then_some(&*snapped),
            Smoothing::Samples(_) => None,
        };
        if let Some(exact) = exact {
            match resolver.resolve(shared.level, exact, meter, options) {
                Ok(()) if resolver.boundaries.is_empty() => return Ok(true),
                Ok(()) => {
                    let parts = Resolved { boundaries: &resolver.boundaries, pieces: &exact.pieces };
                    dispatch!(shared.level, simd => bins.add_shape(simd, resolver.bounds, &parts));
                    return Ok(true);
                }
                Err(Stop::Tangled) if smoothing == Smoothing::Exact => options.note_inexact(),
                Err(Stop::Tangled) => {}
                Err(Stop::Failed(error)) => return Err(error),
            }
        }
        Ok(false)
    }

    #[inline]
    fn outline(&mut self, placed: &Placed<'_>, shared: &Shared<'_>) -> Result<(), Error> {
        let (scene, transform) = (placed.scene, shared.transform(placed));
        match &placed.area.kind {
            AreaKind::Fill(path, rule) => {
                self.area.begin_region(Region { rule: *rule, ..SHAPE }, placed.may_leave);
                let path = scene.paths.get(path);
                reserve(&mut self.area.pieces, path.points.len())?;
                self.area.add_path(path, transform);
            }
            AreaKind::Stroke(path, stroke) if scene.strokes[*stroke as usize].width > 0. => {
                self.area.begin_region(SHAPE, placed.may_leave);
                let (path, stroke) = (scene.paths.get(path), &scene.strokes[*stroke as usize]);
                self.stroker.stroke(shared.level, path, stroke, transform, shared.options, &mut self.area)?;
            }
            AreaKind::Stroke(..) => {}
            AreaKind::Union(range) => {
                for (index, (outline, place)) in scene.outlines[range.clone()].iter().enumerate() {
                    let transform = transform * *place;
                    let bounds = map_box(transform, outline.0.bounds);
                    if self.apart.get(index) != Some(&true)
                        && self.area.sides_beyond(bounds) == 0
                        && transform.determinant() != 0.
                    {
                        self.area.begin_region(SHAPE, !self.area.view.contains_rect(bounds));
                        self.area.add_path(outline.0.paths.all(), transform);
                    }
                }
            }
        }
        Ok(())
    }
}

impl Shared<'_> {
    #[inline]
    fn transform(&self, placed: &Placed<'_>) -> Affine {
        self.plan.frames[placed.frame as usize] * placed.scene.transforms[placed.area.transform]
    }
}

/// The part of `view`, and of a pixel around it, that is inside all the walls. `None` if that is all of it.
#[inline]
fn painted_polygon(walls: &[Wall], view: Rect) -> Option<Vec<Point>> {
    if walls.is_empty() {
        return None;
    }
    let Rect { x0, y0, x1, y1 } = view.inflate(1., 1.);
    let whole = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
    if walls.iter().all(|wall| whole.iter().all(|&corner| wall.beyond(corner) <= 0.)) {
        return None;
    }
    Some(walls.iter().fold(whole.to_vec(), |corners, wall| {
        let mut kept = Vec::new();
        for (index, &from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % corners.len()];
            let (here, there) = (wall.beyond(from), wall.beyond(to));
            kept.extend((here <= 0.).then_some(from));
            kept.extend(((here <= 0.) != (there <= 0.)).then(|| from.lerp(to, here / (here - there))));
        }
        kept
    }))
}
