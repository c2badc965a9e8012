//! Flattens a scene into the list of what can show in a slab, with the pixels that each item can touch.

use crate::band::PixelBox;
use crate::blend::Merge;
use crate::error::finite;
use crate::outline::stroke::stretch;
use crate::scene::paint::PaintId;
use crate::scene::path::map_box;
use crate::scene::{Area, AreaKind, Op};
use crate::{Deferred, Edges, Error, Layer, RenderOptions, Scene, Smoothing};
use kurbo::{Affine, Rect};

/// With blended edges, a shape is cut to the clips around it, and so is each clip. Deeper ones than this multiply
/// coverage instead. With exact edges a clip is one more shape in the pixels that it shares, and cuts only what
/// is sampled.
const DEEPEST_CUTTING_CLIP: u8 = 8;

/// An area of some scene, placed in the slab.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub scene: &'a Scene,
    pub area: &'a Area,
    /// From the scene's space to pixels, as an index into the plan's frames.
    pub frame: u32,
    /// The innermost exact clip around it, as an index into the plan's clips.
    pub clip: Option<u32>,
    /// How many more clips may cut what is inside them.
    pub cuts_left: u8,
    /// Whether it may reach outside the bounds of its item.
    pub may_leave: bool,
}

impl Placed<'_> {
    /// Whether, as a clip, it can be resolved together with what it clips.
    pub fn is_exact_clip(&self) -> bool {
        self.cuts_left > 0
            && self.area.smoothing == Smoothing::Exact
            && !matches!(self.area.kind, AreaKind::Union(_))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    /// With an opacity.
    Draw(Placed<'a>, &'a PaintId, f32),
    BeginClip,
    EndClip(Placed<'a>),
    BeginLayer,
    EndLayer(Merge),
    /// The start of a group that turned out not to be needed.
    Nothing,
}

#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub kind: Kind<'a>,
    pub bounds: PixelBox,
    /// Roughly the work on its geometry, in segments.
    pub weight: u32,
}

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

enum Opened<'a> {
    /// A clip to whole pixels, which the bounds of what is inside it already express.
    Scissor,
    /// With the rectangle that it is, if it is one.
    Clip(Placed<'a>, Option<Rect>),
    Layer(Merge, &'a [(crate::scene::layer::MaskKind, std::sync::Arc<Scene>)], Affine),
}

struct Group<'a> {
    opened: Opened<'a>,
    first_item: usize,
    outer: Context,
}

#[derive(Clone, Copy)]
struct Context {
    visible: PixelBox,
    /// Around what has been drawn so far in the innermost group.
    drawn: PixelBox,
    clip: Option<u32>,
    cuts_left: u8,
}

pub(super) struct Plan<'a> {
    pub items: Vec<Item<'a>>,
    pub frames: Vec<Affine>,
    /// The exact clips, each with the pixels that it can let through.
    pub clips: Vec<(Placed<'a>, PixelBox)>,
    pub requests: Vec<Request<'a>>,
    pub weight: u64,
    pub deepest: usize,
    /// Whether some layer does more than go over what is under it.
    pub has_blends: bool,
    groups: Vec<Group<'a>>,
    context: Context,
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

    fn add_scene(
        &mut self,
        scene: &'a Scene,
        to_picture: Affine,
        recorded: &mut Turns<'a>,
        depth: usize,
    ) -> Result<(), Error> {
        /// Far beyond any real drawing, and well within the stack.
        const DEEPEST_SCENE: usize = 1024;
        scene.check()?;
        if depth > DEEPEST_SCENE {
            return Err(Error::Misuse("scenes are nested more than 1,024 deep"));
        }
        self.count_segments(scene.paths.verbs.len() + scene.outlines.len() + 1)?;
        let (frame, open) = (self.frames.len() as u32, self.groups.len());
        self.frames.push(self.to_slab * to_picture);
        for op in &scene.ops {
            let placed = |area: &'a Area| Placed {
                scene,
                area,
                frame,
                clip: self.context.clip,
                cuts_left: self.context.cuts_left,
                may_leave: true,
            };
            match op {
                Op::Draw(area, paint) => {
                    let (bounds, may_leave) = self.bounds(&placed(area))?;
                    let placed = Placed { may_leave, ..placed(area) };
                    self.push(Kind::Draw(placed, paint, 1.), bounds, weight(&placed));
                }
                Op::PushClip(area) => self.open_clip(placed(area))?,
                Op::PushLayer(Layer { opacity, blend, masks, .. }, transform) => {
                    self.open(Opened::Layer(
                        Merge::Blend(*blend, opacity.clamp(0., 1.)),
                        masks,
                        to_picture * scene.transforms[*transform],
                    ));
                }
                Op::Pop => self.close(recorded, depth)?,
                _ if self.context.visible.is_empty() => {}
                Op::Append(inner, transform) => {
                    self.add_scene(inner, to_picture * scene.transforms[*transform], recorded, depth + 1)?
                }
                Op::Defer(content, bounds, transform) => {
                    let (transform, visible) =
                        (to_picture * scene.transforms[*transform], self.context.visible);
                    let bounds = bounds.map_or(visible, |bounds| {
                        visible.meet((self.to_slab * transform).transform_rect_bbox(bounds))
                    });
                    if !bounds.is_empty() && transform.determinant().is_normal() {
                        self.add_deferred(
                            Request { content: &**content, transform, bounds },
                            recorded,
                            depth,
                        )?;
                    }
                }
            }
        }
        while self.groups.len() > open {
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

    /// The visible pixels that an area can touch, and whether it reaches any others.
    #[inline(always)]
    fn bounds(&self, placed: &Placed<'_>) -> Result<(PixelBox, bool), Error> {
        let transform = self.frames[placed.frame as usize] * placed.scene.transforms[placed.area.transform];
        if transform.determinant() == 0. || placed.area.bounds.x0 > placed.area.bounds.x1 {
            return Ok((PixelBox::NONE, true));
        }
        let bounds = reach(placed, transform);
        if !bounds.is_finite() {
            finite("a coordinate after its transform", [bounds.x0, bounds.y0, bounds.x1, bounds.y1])?;
        }
        Ok((self.context.visible.meet(bounds), !self.context.visible.rect().contains_rect(bounds)))
    }

    #[inline]
    fn push(&mut self, kind: Kind<'a>, bounds: PixelBox, weight: u32) {
        if !bounds.is_empty() {
            let weight = weight.saturating_add((bounds.bottom - bounds.top) as u32 / 16);
            self.context.drawn = self.context.drawn.join(bounds);
            self.weight += u64::from(weight);
            self.items.push(Item { kind, bounds, weight });
        }
    }

    fn open(&mut self, opened: Opened<'a>) {
        self.groups.push(Group { opened, first_item: self.items.len(), outer: self.context });
        self.items.push(Item { kind: Kind::Nothing, bounds: PixelBox::NONE, weight: 0 });
        self.context.drawn = PixelBox::NONE;
        self.deepest = self.deepest.max(self.groups.len());
    }

    fn open_clip(&mut self, placed: Placed<'a>) -> Result<(), Error> {
        let (bounds, area) = (self.bounds(&placed)?.0, placed.area);
        let rect = match &area.kind {
            AreaKind::Fill(path, _) => placed
                .scene
                .paths
                .get(path)
                .as_rect(self.frames[placed.frame as usize] * placed.scene.transforms[area.transform]),
            _ => None,
        };
        let within = self.context.visible.rect();
        let snapped = rect.map(|rect| rect.intersect(within)).filter(|rect| {
            let whole = rect.round();
            [rect.x0 - whole.x0, rect.y0 - whole.y0, rect.x1 - whole.x1, rect.y1 - whole.y1]
                .iter()
                .all(|off| off.abs() < 1e-4)
        });
        if bounds.is_empty() || snapped.is_some() {
            self.open(Opened::Scissor);
            self.context.visible = snapped.map_or(bounds, |rect| bounds.meet(rect.round()));
            return Ok(());
        }
        self.open(Opened::Clip(placed, rect));
        self.context.visible = bounds;
        if placed.is_exact_clip() {
            self.context.clip = Some(self.clips.len() as u32);
            self.context.cuts_left -= u8::from(self.options.edges != Edges::Exact);
            self.clips.push((placed, bounds));
        }
        Ok(())
    }

    fn close(&mut self, recorded: &mut Turns<'a>, depth: usize) -> Result<(), Error> {
        if let Some(&Group { opened: Opened::Layer(_, masks, to_picture), .. }) = self.groups.last() {
            self.context.visible = self.context.drawn;
            for (kind, mask) in if self.context.drawn.is_empty() { &[] } else { masks } {
                self.open(Opened::Layer(Merge::Mask(*kind), &[], to_picture));
                self.add_scene(mask, to_picture, recorded, depth + 1)?;
                self.close(recorded, depth)?;
            }
        }
        let Some(Group { opened, first_item, outer }) = self.groups.pop() else { return Ok(()) };
        let mut drawn = std::mem::replace(&mut self.context, outer).drawn;
        let ends = match opened {
            Opened::Scissor => None,
            Opened::Clip(_, Some(rect)) if rect.contains_rect(drawn.rect()) => None,
            Opened::Clip(placed, _) => Some((Kind::BeginClip, Kind::EndClip(placed), weight(&placed))),
            Opened::Layer(merge, ..) => match (merge, &mut self.items[first_item + 1..]) {
                // One shape cannot overlap itself, so it can take the layer's opacity.
                (Merge::Blend(_, opacity), [Item { kind: Kind::Draw(_, _, own), .. }])
                    if merge.is_source_over() =>
                {
                    *own *= opacity;
                    None
                }
                _ => {
                    self.has_blends |= !merge.is_source_over();
                    drawn = if merge.acts_everywhere() { outer.visible } else { drawn };
                    Some((Kind::BeginLayer, Kind::EndLayer(merge), 1))
                }
            },
        };
        if drawn.is_empty() {
            self.items.truncate(first_item);
        } else if let Some((begin, end, weight)) = ends {
            self.items[first_item] = Item { kind: begin, bounds: drawn, weight: 1 };
            self.push(end, drawn, weight);
        } else {
            self.context.drawn = self.context.drawn.join(drawn);
        }
        Ok(())
    }
}

type Turns<'a> = std::slice::Iter<'a, Recorded>;

/// A box around all that an area covers, in pixels.
#[inline(always)]
fn reach(placed: &Placed<'_>, transform: Affine) -> Rect {
    let bounds = map_box(transform, placed.area.bounds);
    let AreaKind::Stroke(_, stroke) = placed.area.kind else { return bounds };
    let stroke = &placed.scene.strokes[stroke as usize];
    let reach = stroke.reach() * if stroke.in_device_pixels { 1. } else { stretch(transform) };
    // A huge miter limit is a way of asking for none, and is no overflow.
    let reach = reach.min(1e300) + 0.01;
    bounds.inflate(reach, reach)
}

fn weight(placed: &Placed<'_>) -> u32 {
    let segments = match &placed.area.kind {
        AreaKind::Fill(path, _) => placed.scene.paths.get(path).verbs.len(),
        AreaKind::Stroke(path, _) => 5 * placed.scene.paths.get(path).verbs.len(),
        AreaKind::Union(outlines) => 8 * outlines.len(),
    };
    segments.min(1 << 30) as u32 + 2
}
