//! Takes each item of a plan through outline, winding and binning.

mod outlines;
mod paints;

use super::clips::ClipOutline;
use super::parts::Resolved;
use super::plan::{ExactClip, Item, Kind, Placed};
use crate::band::PixelBox;
use crate::band::bins::{Action, Bins, Step};
use crate::error::reserve;
use crate::outline::stroke::Stroker;
use crate::outline::{Contours, Region};
use crate::paint::{ShrunkImages, Wall};
use crate::scene::AreaKind;
use crate::winding::pairs::PairFinder;
use crate::winding::sampled::Sampler;
use crate::winding::{Resolver, Stop};
use crate::work::Meter;
use crate::{Edges, Error, RenderOptions, Smoothing};
use fearless_simd::{Level, dispatch};
use kurbo::{Affine, Point, Rect};
use paints::painted_polygon;
use peniko::Fill;

/// What an item, and a piece of an outline, count as in the limit on geometry.
const ITEM_STEPS: usize = 16;
const PIECE_STEPS: usize = 12;
const SHAPE: Region = Region { rule: Fill::NonZero, is_clip: false };

/// What all the items of a slab share.
pub(super) struct Shared<'a> {
    /// Those of the plan.
    pub frames: &'a [Affine],
    pub clips: &'a [ClipOutline],
    pub shrunk: &'a ShrunkImages,
    pub level: Level,
    /// The error allowed in a paint's channels.
    pub tolerance: f32,
    pub options: &'a RenderOptions,
}

/// The area of one item.
struct Job<'a> {
    placed: &'a Placed<'a>,
    to_pixels: Affine,
    bounds: PixelBox,
    /// Whether it is that of a clip, and not painted.
    is_clip: bool,
}

/// One thread's buffers for geometry.
#[derive(Default)]
pub(super) struct GeometryWorker {
    area: Contours,
    snapped: Contours,
    stroker: Stroker,
    resolver: Resolver,
    sampler: Sampler,
    /// The item in hand is painted only inside these.
    walls: Vec<Wall>,
    finder: PairFinder,
    /// For a union: each outline's box, and whether it stands apart from the others.
    boxes: Vec<Rect>,
    apart: Vec<bool>,
    pub meter: Meter,
}

impl GeometryWorker {
    #[inline]
    pub fn add_item(&mut self, item: &Item<'_>, shared: &Shared<'_>, bins: &mut Bins) -> Result<(), Error> {
        let bounds = item.bounds;
        self.walls.clear();
        let action = match &item.kind {
            Kind::Nothing => None,
            Kind::Draw { placed, paint, opacity } => {
                self.action(placed, paint, *opacity, bounds, shared, bins)?
            }
            Kind::BeginClip => Some(Action::BeginClip),
            Kind::EndClip(placed) => Some(Action::EndClip(placed.is_exact_clip())),
            Kind::BeginLayer => Some(Action::BeginLayer),
            Kind::EndLayer(merge) => Some(Action::EndLayer(*merge)),
        };
        let Some(action) = action else { return Ok(()) };
        let step = Step { action, bounds };
        if let Kind::Draw { placed, .. } | Kind::EndClip(placed) = &item.kind {
            let is_clip = matches!(item.kind, Kind::EndClip(_));
            let job = Job { placed, to_pixels: placed.transform(shared.frames), bounds, is_clip };
            self.add_step(step, &job, shared, bins)?;
        } else {
            bins.end_step(step, false);
        }
        self.meter.add_geometry(ITEM_STEPS + (item.weight as usize), shared.options)
    }

    /// The outline of a clip, as far as it can matter.
    pub fn clip_outline(&mut self, clip: &ExactClip<'_>, shared: &Shared<'_>) -> Result<ClipOutline, Error> {
        self.area.reset(clip.bounds.rect().inflate(2., 2.), false);
        self.apart.clear();
        self.outline(&clip.placed, clip.placed.transform(shared.frames), shared)?;
        self.meter.add_geometry(ITEM_STEPS + PIECE_STEPS * self.area.pieces.len(), shared.options)?;
        Ok(ClipOutline::new(&self.area, clip.placed.clip))
    }

    #[inline(always)]
    fn add_step(
        &mut self,
        step: Step,
        job: &Job<'_>,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<(), Error> {
        let Job { placed, to_pixels, .. } = *job;
        let painted = painted_polygon(&self.walls, job.bounds.rect());
        self.apart.clear();
        bins.begin_step(job.bounds);

        // An area that nothing cuts may have a boundary that is known already.
        let is_exact = placed.area.smoothing == Smoothing::Exact;
        if is_exact && painted.is_none() && job.cutting_clips(shared).next().is_none() {
            if let Some(rect) = placed.as_rect(to_pixels) {
                bins.add_box(step, rect);
                return Ok(());
            }
            if let AreaKind::Union(range) = &placed.area.kind {
                let outlines = &placed.scene.outlines[range.clone()];
                self.add_outlines_apart(outlines, to_pixels, job.bounds.rect(), shared, bins)?;
            }
        }
        let is_relative = self.add_area(job, painted, shared, bins)?;
        bins.end_step(step, is_relative);
        Ok(())
    }

    /// Adds the part of an area that is inside the `painted` polygon. Returns whether it was cut to the clips around
    /// it.
    #[inline(always)]
    fn add_area(
        &mut self,
        job: &Job<'_>,
        painted: Option<Vec<Point>>,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<bool, Error> {
        let Job { placed, to_pixels, .. } = *job;
        let view = job.bounds.rect();
        let is_exact = placed.area.smoothing == Smoothing::Exact;
        let mut cutting_clips = job.cutting_clips(shared).peekable();
        self.area.reset(view, is_exact);
        self.outline(placed, to_pixels, shared)?;
        if let Some(corners) = painted {
            self.area.begin_region(Region { is_clip: true, ..SHAPE }, true);
            self.area.add_polygon(&corners);
        }
        // A shape with no edge in view is all or nothing, and needs no cutting. A clip always does, since
        // what is inside it will be relative to it.
        let is_cut = cutting_clips.peek().is_some() && (job.is_clip || self.has_edge_in(view));
        if is_cut {
            cutting_clips.for_each(|clip| clip.add_to(&mut self.area));
        }
        if self.area.contours.is_empty() || self.bin_exactly(placed.area.smoothing, shared, bins)? {
            return Ok(is_cut);
        }
        Ok(self.bin_samples(job, shared, bins)? || is_cut)
    }

    fn has_edge_in(&self, view: Rect) -> bool {
        let inside = view.inset(-0.001);
        self.area.pieces.iter().any(|piece| piece.bounds().overlaps(inside))
    }

    /// Hands the contours in `self.area` to the exact filler. Returns false if they have to be sampled.
    #[inline]
    fn bin_exactly(
        &mut self,
        smoothing: Smoothing,
        shared: &Shared<'_>,
        bins: &mut Bins,
    ) -> Result<bool, Error> {
        let Self { area, snapped, resolver, meter, .. } = self;
        meter.add_geometry(PIECE_STEPS * area.pieces.len(), shared.options)?;
        let exact = match smoothing {
            Smoothing::Exact => &*area,
            Smoothing::None if snapped.snap_from(area) => &*snapped,
            _ => return Ok(false),
        };
        match resolver.resolve(shared.level, exact, meter, shared.options) {
            Ok(()) if resolver.boundaries.is_empty() => Ok(true),
            Ok(()) => {
                let parts = Resolved { boundaries: &resolver.boundaries, pieces: &exact.pieces };
                dispatch!(shared.level, simd => bins.add_shape(simd, resolver.bounds, &parts));
                Ok(true)
            }
            Err(Stop::Tangled) => {
                if smoothing == Smoothing::Exact {
                    shared.options.note_inexact();
                }
                Ok(false)
            }
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    /// Hands the contours in `self.area` to the span filler. Returns whether it cut them to a clip.
    #[inline(never)]
    fn bin_samples(&mut self, job: &Job<'_>, shared: &Shared<'_>, bins: &mut Bins) -> Result<bool, Error> {
        // A sampled area leaves no edges to set against its clip's, so it is cut to the clip with exact edges too.
        let needs_cut = shared.options.edges == Edges::Exact && !job.is_clip;
        let clip = job.innermost_clip(shared).filter(|clip| needs_cut && clip.crosses(job.bounds.rect()));
        if let Some(clip) = clip {
            clip.add_to(&mut self.area);
        }
        self.sampler.sample(
            &self.area,
            job.placed.area.smoothing,
            job.bounds.top..job.bounds.bottom,
            &mut self.meter,
            shared.options,
            |row, left, changes| bins.add_row(row, left, changes),
        )?;
        Ok(clip.is_some())
    }

    /// Adds the contours of an area to `self.area`.
    #[inline]
    fn outline(&mut self, placed: &Placed<'_>, to_pixels: Affine, shared: &Shared<'_>) -> Result<(), Error> {
        let scene = placed.scene;
        match &placed.area.kind {
            AreaKind::Fill(path, rule) => {
                self.area.begin_region(Region { rule: *rule, ..SHAPE }, placed.may_leave);
                let path = scene.paths.get(path);
                reserve(&mut self.area.pieces, path.points.len())?;
                self.area.add_path(path, to_pixels);
            }
            AreaKind::Stroke(path, stroke) => {
                let path = scene.paths.get(path);
                let stroke = &scene.strokes[*stroke as usize];
                if stroke.width > 0. {
                    self.area.begin_region(SHAPE, placed.may_leave);
                    self.stroker.stroke(
                        shared.level,
                        path,
                        stroke,
                        to_pixels,
                        shared.options,
                        &mut self.area,
                    )?;
                }
            }
            AreaKind::Union(range) => self.outline_union(&scene.outlines[range.clone()], to_pixels),
        }
        Ok(())
    }
}

impl Job<'_> {
    /// The innermost clip that it can be resolved together with.
    #[inline]
    fn innermost_clip<'a>(&self, shared: &Shared<'a>) -> Option<&'a ClipOutline> {
        let placed = self.placed;
        let can_be_cut =
            if self.is_clip { placed.is_exact_clip() } else { placed.area.smoothing == Smoothing::Exact };
        placed.clip.filter(|_| can_be_cut).map(|index| &shared.clips[index as usize])
    }

    /// The clips that it is cut to: with blended edges, those whose own edges pass through its bounds.
    #[inline]
    fn cutting_clips<'a>(&self, shared: &Shared<'a>) -> impl Iterator<Item = &'a ClipOutline> {
        let clips = shared.clips;
        let view = self.bounds.rect();
        let innermost = self.innermost_clip(shared).filter(|_| shared.options.edges != Edges::Exact);
        std::iter::successors(innermost, |inner| inner.outer.map(|index| &clips[index as usize]))
            .filter(move |clip| clip.crosses(view))
    }
}
