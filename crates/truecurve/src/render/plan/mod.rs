//! Flattens a scene into the list of what can show in a slab, with the pixels that each item can touch.

mod groups;
mod hidden;
mod item;

pub(super) use item::{Item, Kind, Placed};

use crate::band::PixelBox;
use crate::error::finite;
use crate::outline::stroke::stretch;
use crate::scene::path::map_box;
use crate::scene::{Area, AreaKind, Op};
use crate::simd::ROWS;
use crate::{Deferred, Error, RenderOptions, Scene};
use groups::Group;
use kurbo::{Affine, Rect};

/// With blended edges, a shape is cut to the clips around it, and so is each clip. Deeper ones than this multiply
/// coverage instead. With exact edges a clip is one more shape in the pixels that it shares, and cuts only what
/// is sampled.
const DEEPEST_CUTTING_CLIP: u8 = 8;
/// Far beyond any real drawing, and well within the stack.
const DEEPEST_SCENE: usize = 1024;

/// Deferred content that has yet to be recorded.
pub(super) struct Request<'a> {
    pub content: &'a dyn Deferred,
    pub transform: Affine,
    pub bounds: PixelBox,
}

/// What deferred content recorded, and the same for whatever that deferred in turn.
#[derive(Default)]
pub(super) struct Recorded {
    pub scene: Scene,
    pub inner: Vec<Recorded>,
}

/// What the deferred content that is still to come has recorded, in order.
type Turns<'a> = std::slice::Iter<'a, Recorded>;

/// A clip that can be resolved together with what it clips.
pub(super) struct ExactClip<'a> {
    pub placed: Placed<'a>,
    /// The pixels that it can let through.
    pub bounds: PixelBox,
}

/// What holds inside the innermost group.
#[derive(Clone, Copy)]
struct Context {
    visible: PixelBox,
    /// Around what has been drawn so far.
    drawn: PixelBox,
    /// As in [`Placed`].
    clip: Option<u32>,
    cuts_left: u8,
}

pub(super) struct Plan<'a> {
    pub items: Vec<Item<'a>>,
    /// For each time that a scene is drawn, the transform from its space to the slab's pixels.
    pub frames: Vec<Affine>,
    pub clips: Vec<ExactClip<'a>>,
    pub requests: Vec<Request<'a>>,
    /// Of all the items.
    pub weight: u64,
    /// The most groups that are open at once.
    pub deepest: usize,
    /// Whether some layer does more than go over what is under it.
    pub has_blends: bool,
    groups: Vec<Group<'a>>,
    context: Context,
    /// Counted against the limit on them.
    segments: u64,
    /// From the picture's pixels to the slab's.
    to_slab: Affine,
    options: &'a RenderOptions,
}

impl<'a> Plan<'a> {
    /// Deferred content takes its turn from `recorded`, or else is added to the requests.
    pub fn new(
        scene: &'a Scene,
        to_picture: Affine,
        to_slab: Affine,
        visible: PixelBox,
        recorded: &'a [Recorded],
        options: &'a RenderOptions,
    ) -> Result<Self, Error> {
        let mut plan = Self {
            items: Vec::with_capacity(scene.ops.len()),
            frames: Vec::new(),
            clips: Vec::new(),
            requests: Vec::new(),
            weight: 0,
            deepest: 0,
            has_blends: false,
            groups: Vec::new(),
            context: Context { visible, drawn: PixelBox::NONE, clip: None, cuts_left: DEEPEST_CUTTING_CLIP },
            segments: 0,
            to_slab,
            options,
        };
        plan.add_scene(scene, to_picture, &mut recorded.iter(), 0)?;
        Ok(plan)
    }

    /// Whether its items are a small part of a large scene, and so lie far apart in memory.
    pub fn is_sparse(&self) -> bool {
        /// The paths of fewer would stay in the cache.
        const LEAST_SEGMENTS: u64 = 1 << 18;
        self.segments > LEAST_SEGMENTS.max(2 * self.weight)
    }

    fn add_scene(
        &mut self,
        scene: &'a Scene,
        to_picture: Affine,
        recorded: &mut Turns<'a>,
        depth: usize,
    ) -> Result<(), Error> {
        scene.check()?;
        if depth > DEEPEST_SCENE {
            return Err(Error::Misuse("scenes are nested more than 1,024 deep"));
        }
        self.count_segments(scene.paths.verbs.len() + scene.outlines.len() + 1)?;
        let frame = self.frames.len() as u32;
        self.frames.push(self.to_slab * to_picture);
        let outer_groups = self.groups.len();
        // Most shapes have the transform of the one before.
        let mut last_transform = None;
        let mut to_pixels = Affine::IDENTITY;
        for op in &scene.ops {
            match op {
                Op::Draw(area, paint) => {
                    let placed = self.place(scene, area, frame);
                    if last_transform.replace(area.transform) != Some(area.transform) {
                        to_pixels = placed.transform(&self.frames);
                    }
                    if let Some(reach) = self.reach(&placed, to_pixels)? {
                        let may_leave = !self.context.visible.rect().contains_rect(reach);
                        let kind = Kind::Draw { placed: Placed { may_leave, ..placed }, paint, opacity: 1. };
                        self.push(kind, self.context.visible.meet(reach), placed.weight());
                    }
                }
                Op::PushClip(area) => self.open_clip(self.place(scene, area, frame))?,
                Op::PushLayer(layer, own) => self.open_layer(layer, to_picture * scene.transforms[*own]),
                Op::Pop => self.close(recorded, depth)?,
                _ if self.context.visible.is_empty() => {}
                Op::Append(inner, own) => {
                    self.add_scene(inner, to_picture * scene.transforms[*own], recorded, depth + 1)?;
                }
                Op::Defer(content, bounds, own) => {
                    if let Some(request) =
                        self.request(&**content, *bounds, to_picture * scene.transforms[*own])
                    {
                        self.add_deferred(request, recorded, depth)?;
                    }
                }
            }
        }
        while self.groups.len() > outer_groups {
            self.close(recorded, depth)?;
        }
        Ok(())
    }

    fn count_segments(&mut self, segments: usize) -> Result<(), Error> {
        self.segments += segments as u64;
        if self.segments > self.options.limits.path_segments {
            return Err(Error::limit("path_segments", self.options.limits.path_segments));
        }
        if self.frames.len().is_multiple_of(1024) { self.options.keep_going() } else { Ok(()) }
    }

    #[inline(always)]
    fn place(&self, scene: &'a Scene, area: &'a Area, frame: u32) -> Placed<'a> {
        let Context { clip, cuts_left, .. } = self.context;
        Placed { scene, area, frame, clip, cuts_left, may_leave: true }
    }

    /// `None` if nothing of the content can show.
    fn request(
        &self,
        content: &'a dyn Deferred,
        bounds: Option<Rect>,
        transform: Affine,
    ) -> Option<Request<'a>> {
        let visible = self.context.visible;
        let bounds = bounds
            .map_or(visible, |bounds| visible.meet((self.to_slab * transform).transform_rect_bbox(bounds)));
        (!bounds.is_empty() && transform.determinant().is_normal()).then_some(Request {
            content,
            transform,
            bounds,
        })
    }

    fn add_deferred(
        &mut self,
        request: Request<'a>,
        recorded: &mut Turns<'a>,
        depth: usize,
    ) -> Result<(), Error> {
        // In both passes, so that they find the same masks worth drawing and take the same turns.
        self.context.drawn = self.context.drawn.join(request.bounds);
        let Some(Recorded { scene, inner }) = recorded.next() else {
            self.requests.push(request);
            return Ok(());
        };
        let visible = std::mem::replace(&mut self.context.visible, request.bounds);
        self.add_scene(scene, Affine::IDENTITY, &mut inner.iter(), depth + 1)?;
        self.context.visible = visible;
        Ok(())
    }

    /// A box in pixels around all that an area covers. `None` if that is nothing, or is in no visible row.
    #[inline(always)]
    fn reach(&self, placed: &Placed<'_>, to_pixels: Affine) -> Result<Option<Rect>, Error> {
        if to_pixels.determinant() == 0. || placed.area.bounds.x0 > placed.area.bounds.x1 {
            return Ok(None);
        }
        let mut bounds = map_box(to_pixels, placed.area.bounds);
        if let AreaKind::Stroke(_, stroke) = placed.area.kind {
            let stroke = &placed.scene.strokes[stroke as usize];
            let reach = stroke.reach() * if stroke.in_device_pixels { 1. } else { stretch(to_pixels) };
            // A huge miter limit is a way of asking for none, and is no overflow.
            let reach = reach.min(1e300) + 0.01;
            bounds = bounds.inflate(reach, reach);
        }
        if !bounds.is_finite() {
            finite("a coordinate after its transform", [bounds.x0, bounds.y0, bounds.x1, bounds.y1])?;
        }
        // Most of a crowd is in other slabs.
        let PixelBox { top, bottom, .. } = self.context.visible;
        Ok(((bounds.y1 > top.into()) & (bounds.y0 < bottom.into())).then_some(bounds))
    }

    #[inline]
    fn push(&mut self, kind: Kind<'a>, bounds: PixelBox, weight: u32) {
        if !bounds.is_empty() {
            // Each band that it reaches is about as much work as a segment.
            let weight = weight.saturating_add((bounds.bottom - bounds.top) as u32 / ROWS as u32);
            self.context.drawn = self.context.drawn.join(bounds);
            self.weight += u64::from(weight);
            self.items.push(Item { kind, bounds, weight });
        }
    }
}
