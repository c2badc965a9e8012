//! Puts an effect into a scene, to be worked out when the zoom and the visible area are known.

use super::area::{EVERYWHERE, is_empty, meet};
use super::output::Output;
use super::plan::Plan;
use super::run::Run;
use super::step::{Coloring, Content, Op, Step, can_turn};
use super::{Graph, Grid, Space, Value};
use crate::render::workers::thread_count;
use crate::{Deferred, Error, Fill, Layer, RenderOptions, Scene, View};
use kurbo::{Affine, Rect};
use std::sync::Arc;

/// A large effect is cut into bands for threads to share. A band is worth it if it takes this many nanoseconds, and this many times what its margins do.
const LEAST_BAND_COST: f64 = 5e5;
const BAND_TO_MARGINS: f64 = 12.;
const SHORTEST_BAND: f64 = 256.;

struct Effect {
    /// The last is the result.
    steps: Vec<Step>,
    coloring: Coloring,
    /// A scene that goes over the result as shapes, which is quicker than as pixels, and its crop.
    on_top: Option<(Content, Rect)>,
}

impl Graph {
    /// Draws one of the graph's values, under the scene's transform.
    pub fn draw(mut self, mut result: Value, scene: &mut Scene) {
        let crop = self.steps[result.step].crop;
        // A crop is rounded out to pixels, so it can let through more than the extent.
        let bounds = if crop == EVERYWHERE { self.steps[result.step].extent } else { crop };
        let mut on_top = None;
        if let Some(over) = self.steps[result.step].scene_on_top
            && let Step { op: Op::Scene(content), crop: own_crop, .. } = &self.steps[over.scene]
        {
            on_top = Some((content.clone(), meet(*own_crop, crop)));
            self.set_crop(crop);
            result = self.cropped(over.under);
        }
        let result = self.varied_in(result, Space::Srgb);
        self.steps.truncate(result.step + 1);
        if !is_empty(bounds) {
            scene.defer(
                bounds,
                Whole(Arc::new(Effect { steps: self.steps, coloring: result.coloring, on_top })),
            );
        }
    }
}

/// An effect on the pixels of one picture.
#[derive(Clone)]
struct Placed {
    effect: Arc<Effect>,
    grid: Grid,
    /// From the grid to the picture.
    turn: Affine,
    fit: Fit,
}

#[derive(Clone, Copy, PartialEq)]
enum Fit {
    /// User space lies along the picture's axes. At most, it is flipped or turned by quarters.
    Upright,
    /// The steps work on the picture's own pixels, though user space is turned.
    Turned,
    /// The steps work upright, and the result is resampled.
    Resampled,
}

struct Whole(Arc<Effect>);

impl Deferred for Whole {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        let Some(placed) = Placed::new(&self.0, view.transform()) else { return Ok(()) };
        let options = view.options();
        let mut plan = placed.plan(&options)?;
        let parts = placed.parts(view.visible(), &mut plan, &options)?;
        match parts[..] {
            [only] => placed.draw(only, plan, &options, scene)?,
            _ => parts.into_iter().for_each(|part| scene.defer(part, placed.clone())),
        }
        if let Some((content, crop)) = &self.0.on_top {
            placed.clip_to(*crop, scene);
            scene.set_transform(view.transform() * content.transform);
            if content.survey.has_blends {
                scene.push_layer(Layer::new());
            }
            scene.append(content.scene.clone());
        }
        Ok(())
    }
}

/// One part of an effect.
impl Deferred for Placed {
    fn record(&self, view: &View<'_>, scene: &mut Scene) -> Result<(), Error> {
        let options = view.options();
        self.draw(view.visible(), self.plan(&options)?, &options, scene)
    }
}

impl Placed {
    fn new(effect: &Arc<Effect>, transform: Affine) -> Option<Self> {
        let effect = effect.clone();
        let (grid, turn) = Grid::upright(transform)?;
        let direct = Grid { to_pixels: transform };
        let is_whole = turn.as_coeffs().iter().all(|value| value.fract() == 0.);
        Some(if is_whole && turn.determinant().abs() == 1. {
            Self { effect, grid, turn, fit: Fit::Upright }
        } else if can_turn(&effect.steps, direct) {
            Self { effect, grid: direct, turn: Affine::IDENTITY, fit: Fit::Turned }
        } else {
            Self { effect, grid, turn, fit: Fit::Resampled }
        })
    }

    fn plan<'a>(&'a self, options: &'a RenderOptions) -> Result<Plan<'a>, Error> {
        let clips_scenes = self.fit == Fit::Turned && self.effect.steps.iter().any(Step::moves_pixels);
        Plan::new(&self.effect.steps, self.grid, clips_scenes, options)
    }

    fn output(&self) -> Output {
        Output { coloring: self.effect.coloring, is_resampled: self.fit == Fit::Resampled }
    }

    /// The pixels of the grid that a part of the picture needs.
    fn wanted(&self, part: Rect) -> Rect {
        let wanted = self.turn.inverse().transform_rect_bbox(part);
        if self.fit == Fit::Resampled { wanted.inflate(3., 3.).expand() } else { wanted }
    }

    /// Cuts up what is visible, once the work on all of it is known to be within the limits.
    fn parts(&self, visible: Rect, plan: &mut Plan<'_>, options: &RenderOptions) -> Result<Vec<Rect>, Error> {
        let parts = if self.fit == Fit::Resampled { squarish_parts(visible) } else { vec![visible] };
        let mut cost = 0.;
        for &part in &parts {
            let area = plan.aim(self.wanted(part));
            self.spare_bytes(plan, area, options)?;
            cost += plan.cost();
        }
        options.spend_painting(cost as u64)?;
        let most_bands = (visible.height() / SHORTEST_BAND).min(cost / LEAST_BAND_COST);
        let has_effects = |step: &Step| matches!(&step.op, Op::Scene(content) if content.survey.has_effects);
        if parts.len() > 1 || most_bands < 2. || self.effect.steps.iter().any(has_effects) {
            return Ok(parts);
        }
        let most_bands = most_bands.min(thread_count(options.threads) as f64);
        let middle = visible.center().y.floor();
        plan.aim(self.wanted(Rect { y0: middle, y1: middle + 1., ..visible }));
        let bands = most_bands.min(cost / (BAND_TO_MARGINS * plan.cost())).floor().max(1.);
        let edge = |band: u32| visible.y0 + (visible.height() * f64::from(band) / bands).round();
        Ok((0..bands as u32).map(|band| Rect { y0: edge(band), y1: edge(band + 1), ..visible }).collect())
    }

    fn draw(
        &self,
        part: Rect,
        mut plan: Plan<'_>,
        options: &RenderOptions,
        scene: &mut Scene,
    ) -> Result<(), Error> {
        let area = plan.aim(self.wanted(part));
        if is_empty(area) {
            return Ok(());
        }
        let spare = self.spare_bytes(&plan, area, options)?;
        plan.nodes.iter_mut().for_each(|node| node.kernel.limit_bytes(spare));
        let image = self.output().image(Run::new(plan.nodes, spare, options), area);
        // A scene that is drawn on the way has only what is left of the limit, and would name that.
        let image = image.map_err(|error| match error {
            Error::Limit { name: "layer_bytes", .. } => {
                Error::limit("layer_bytes", options.limits.layer_bytes)
            }
            error => error,
        })?;
        self.clip_to(self.effect.steps.last().map_or(EVERYWHERE, |last| last.crop), scene);
        scene.set_transform(self.turn);
        scene.fill(&area, &image);
        scene.pop();
        scene.set_transform(Affine::IDENTITY);
        Ok(())
    }

    /// The bytes that the windows may take. It fails if they are sure to need more.
    fn spare_bytes(&self, plan: &Plan<'_>, area: Rect, options: &RenderOptions) -> Result<u64, Error> {
        let most = options.limits.layer_bytes;
        let spare = most as f64 - plan.fixed_bytes() - area.area() * self.output().bytes_per_pixel();
        if plan.least_window_bytes() <= spare {
            Ok(spare as u64)
        } else {
            Err(Error::limit("layer_bytes", most))
        }
    }

    /// Opens a clip to a crop: to its pixels if it is upright, and else to its true shape.
    fn clip_to(&self, crop: Rect, scene: &mut Scene) {
        if self.fit == Fit::Upright || crop == EVERYWHERE {
            scene.set_transform(if self.fit == Fit::Upright { self.turn } else { Affine::IDENTITY });
            scene.push_clip(&self.grid.covered(crop), Fill::NonZero);
        } else {
            scene.set_transform(self.turn * self.grid.to_pixels);
            scene.push_clip(&crop, Fill::NonZero);
        }
    }
}

/// Cuts up a wide strip, since the box around it would be far larger than itself once it is turned.
fn squarish_parts(strip: Rect) -> Vec<Rect> {
    let width = (2. * strip.height()).max(1024.);
    let part = |index: u32| {
        let x0 = strip.x0 + f64::from(index) * width;
        Rect { x0, x1: strip.x1.min(x0 + width), ..strip }
    };
    (0..(strip.width() / width).ceil() as u32).map(part).collect()
}
