//! Turns steps into kernels, and finds the pixels of each that can show and are not known to be empty.

use super::area::{ALL_PIXELS, EVERYWHERE, grow, is_empty, join, meet};
use super::composite::Flood;
use super::kernel::EachPixel;
use super::place::{InputGrid, Placed, WIDEST_BLUR, place};
use super::resample::{Enlarge, Shift};
use super::source::Source;
use super::step::{Content, Op, Step};
use super::survey::Colors;
use super::{Grid, Kernel, Placement, blur};
use crate::{Error, Fill, RenderOptions, Scene};
use kurbo::{Rect, Vec2};
use std::sync::Arc;

pub(super) struct Node<'a> {
    pub kernel: Box<dyn Kernel + 'a>,
    /// Earlier nodes.
    pub inputs: Vec<usize>,
    /// Outside this it is transparent.
    pub support: Rect,
    pub has_color: bool,
    /// What its readers read.
    pub read: Rect,
    /// The part of that which is worked out.
    pub area: Rect,
}

impl Node<'_> {
    fn planes(&self) -> f64 {
        if self.has_color { 4. } else { 1. }
    }

    /// About the nanoseconds that one of its rows takes.
    pub fn row_cost(&self) -> f64 {
        const OVERHEAD: f64 = 50.;
        self.area.width() * self.planes() * self.kernel.cost() + OVERHEAD
    }
}

/// The last node is the result.
pub(super) struct Plan<'a> {
    pub nodes: Vec<Node<'a>>,
    options: &'a RenderOptions,
    /// Whether scenes are clipped to their crops as shapes, since those do not lie along the pixels.
    clips_scenes: bool,
}

impl<'a> Plan<'a> {
    pub fn new(
        steps: &'a [Step],
        grid: Grid,
        clips_scenes: bool,
        options: &'a RenderOptions,
    ) -> Result<Self, Error> {
        let mut plan = Self { nodes: Vec::new(), options, clips_scenes };
        let mut made: Vec<Vec<(Grid, usize)>> = Vec::with_capacity(steps.len());
        for (step, placements) in steps.iter().zip(place(steps, grid)) {
            let mut own = Vec::with_capacity(placements.len());
            for placed in placements {
                let on_grid = |&input: &usize| made[input].iter().find(|made| made.0 == placed.input_grid());
                let inputs = step.inputs.iter().filter_map(on_grid).map(|made| made.1).collect();
                let input_crop = step.inputs.first().map_or(step.crop, |&input| steps[input].crop);
                own.push((placed.grid, plan.add_step(step, placed, inputs, input_crop)?));
            }
            made.push(own);
        }
        Ok(plan)
    }

    fn add_step(
        &mut self,
        step: &'a Step,
        placed: Placed,
        inputs: Vec<usize>,
        input_crop: Rect,
    ) -> Result<usize, Error> {
        let grid = placed.grid;
        let crop = grid.covered(step.crop);
        let shift = |by: Vec2| Box::new(Shift { by, keeps_color: true });
        let kernel: Box<dyn Kernel> = match &step.op {
            _ if placed.inputs == InputGrid::Unread => {
                return Ok(self.add(Box::new(EachPixel(&Flood(0.))), Vec::new(), crop));
            }
            Op::Scene(content) => Box::new(self.source(content, step.crop, grid)),
            Op::Alpha => Box::new(Shift { by: Vec2::ZERO, keeps_color: false }),
            Op::Offset(_) if placed.inputs != InputGrid::Same => shift(Vec2::ZERO),
            Op::Offset(by) => {
                let by = grid.shift(*by);
                let mut input = inputs[0];
                if by != by.round() {
                    input = self.add_blur(input, Vec2::ZERO, by - by.round(), ALL_PIXELS)?;
                }
                return Ok(self.add(shift(by.round()), vec![input], crop));
            }
            Op::WholeOffset(by) => shift(grid.shift(*by).round()),
            Op::Blur { deviation, offset } => {
                let fraction = grid.shift(*offset) - grid.shift(*offset).round();
                let InputGrid::Mapped(to_coarse) = placed.inputs else {
                    return self.add_blur(inputs[0], grid.lengths(*deviation), fraction, crop);
                };
                let [scale_x, _, _, scale_y, ..] = to_coarse.as_coeffs();
                let fraction = Vec2::new(fraction.x * scale_x, fraction.y * scale_y);
                let deviation = placed.input_grid().lengths(*deviation);
                let blurred = self.add_blur(inputs[0], deviation, fraction, ALL_PIXELS)?;
                return Ok(self.add(Box::new(Enlarge::new(to_coarse)), vec![blurred], crop));
            }
            Op::Pointwise(pointwise) => Box::new(EachPixel(&**pointwise)),
            Op::Primitive(primitive) => {
                primitive.place(Placement { grid, crop, input_crop: grid.covered(input_crop) })
            }
        };
        Ok(self.add(kernel, inputs, crop))
    }

    fn source(&self, content: &Content, crop: Rect, grid: Grid) -> Source {
        // An edge that is not smoothed can move by up to a pixel.
        let slack = if content.survey.depends_on_pixels { 1. } else { 0. };
        let support = meet(grow(grid.covered(content.survey.extent), Vec2::splat(slack)), grid.covered(crop));
        let has_color = content.survey.colors == Colors::Many;
        let mut options = self.options.clone().transform(grid.to_pixels * content.transform);
        let mut scene = content.scene.clone();
        if self.clips_scenes && crop != EVERYWHERE {
            let mut clipped = Scene::new();
            clipped.push_clip(&crop, Fill::NonZero);
            clipped.set_transform(content.transform);
            clipped.append(scene);
            scene = Arc::new(clipped);
            options = options.transform(grid.to_pixels);
        }
        Source::new(scene, &content.survey, support, has_color, options)
    }

    fn add_blur(
        &mut self,
        input: usize,
        deviation: Vec2,
        fraction: Vec2,
        crop: Rect,
    ) -> Result<usize, Error> {
        if !(deviation.x <= 2. * WIDEST_BLUR && deviation.y <= 2. * WIDEST_BLUR) {
            return Err(Error::limit("layer_bytes", self.options.limits.layer_bytes));
        }
        let reach = (deviation * blur::REACH + Vec2::new(fraction.x.abs(), fraction.y.abs())).ceil();
        let crop = meet(crop, grow(self.nodes[input].support, reach));
        let mut last = input;
        for kernel in blur::kernels(deviation, fraction) {
            last = self.add(kernel, vec![last], ALL_PIXELS);
        }
        self.nodes[last].support = meet(self.nodes[last].support, crop);
        Ok(last)
    }

    fn add(&mut self, kernel: Box<dyn Kernel + 'a>, inputs: Vec<usize>, crop: Rect) -> usize {
        let supports: Vec<Rect> = inputs.iter().map(|&input| self.nodes[input].support).collect();
        let support = meet(kernel.support(&supports), crop);
        let has_color = kernel.has_color(inputs.iter().any(|&input| self.nodes[input].has_color));
        self.nodes.push(Node { kernel, inputs, support, has_color, read: Rect::ZERO, area: Rect::ZERO });
        self.nodes.len() - 1
    }

    /// Finds each node's area, and returns the part of `wanted` in which the result is not empty.
    pub fn aim(&mut self, wanted: Rect) -> Rect {
        for node in &mut self.nodes {
            node.read = Rect::ZERO;
            node.area = Rect::ZERO;
        }
        let Some(result) = self.nodes.last_mut() else { return Rect::ZERO };
        let area = meet(wanted, result.support);
        result.area = area;
        result.read = area;
        for index in (0..self.nodes.len()).rev() {
            let (earlier, rest) = self.nodes.split_at_mut(index);
            let node = &rest[0];
            for (position, &input) in node.inputs.iter().enumerate().filter(|_| !is_empty(node.area)) {
                let read = node.kernel.reads(position, node.area);
                let input = &mut earlier[input];
                input.read = join(input.read, read);
                input.area = join(input.area, meet(read, input.support));
            }
        }
        area
    }

    /// About the nanoseconds that the kernels will take.
    pub fn cost(&self) -> f64 {
        self.nodes.iter().map(|node| node.area.height() * node.row_cost()).sum()
    }

    /// The bytes that are held apart from the rows of the windows.
    pub fn fixed_bytes(&self) -> f64 {
        let scratch =
            |node: &Node<'_>| if is_empty(node.area) { 0. } else { node.kernel.scratch_bytes(node.area) };
        self.nodes.iter().map(|node| scratch(node) + 4. * node.read.width()).sum()
    }

    /// The bytes that the windows are sure to need: each holds what one reader takes for one row.
    pub fn least_window_bytes(&self) -> f64 {
        let mut rows = vec![0_f64; self.nodes.len()];
        for node in self.nodes.iter().filter(|node| !is_empty(node.area)) {
            let first_row = Rect { y1: node.area.y0 + 1., ..node.area };
            let at_once = if node.kernel.reads_in_order() { first_row } else { node.area };
            for (position, &input) in node.inputs.iter().enumerate() {
                let read = meet(node.kernel.reads(position, at_once), self.nodes[input].area);
                rows[input] = rows[input].max(read.height());
            }
        }
        self.nodes.iter().zip(rows).map(|(node, rows)| 4. * node.planes() * node.read.width() * rows).sum()
    }
}
