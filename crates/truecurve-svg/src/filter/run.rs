//! Works out a planned filter.

use super::Source;
use super::graph::{Graph, Op, Step};
use super::grid::{Grid, grow, is_empty, whole};
use super::input::draw_in_cells;
use super::plan::{Planned, blur_reads, peak_bytes, plan};
use super::raster::Raster;
use filtra::types::{self as svg, Primitive};
use filtra_kernels as kernels;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Error, Rect, Renderer, Scene, View};

const LIMIT: &str = "layer_bytes";

pub(super) struct Run<'a> {
    pub graph: &'a Graph,
    pub source: &'a Source,
    pub view: &'a View<'a>,
}

impl Run<'_> {
    /// The pixels of step `output` that are in `wanted`.
    pub fn evaluate(&self, output: usize, wanted: Rect, grid: Grid) -> Result<Raster, Error> {
        self.evaluate_within(self.view.limits().layer_bytes, output, wanted, grid)
    }

    fn evaluate_within(&self, bytes: u64, output: usize, wanted: Rect, grid: Grid) -> Result<Raster, Error> {
        let plan = plan(self.graph, self.source, output, wanted, grid);
        let spare = bytes.checked_sub(peak_bytes(self.graph, &plan) as u64).ok_or_else(|| self.refusal())?;
        let mut rasters: Vec<Raster> = Vec::with_capacity(plan.len());
        for (index, (step, planned)) in self.graph.steps.iter().zip(&plan).enumerate() {
            self.view.keep_going()?;
            let mut raster = Raster::new(planned.buffer)?;
            if !is_empty(planned.area) {
                self.step(step, planned, &rasters, &mut raster, grid, spare)?;
            }
            rasters.push(raster.cropped(planned.area));
            for &input in step.inputs.iter().filter(|&&input| plan[input].last_use == index) {
                rasters[input] = Raster::default();
            }
        }
        Ok(rasters.pop().unwrap_or_default())
    }

    fn refusal(&self) -> Error {
        Error::limit(LIMIT, self.view.limits().layer_bytes)
    }

    fn step(
        &self,
        step: &Step,
        planned: &Planned,
        done: &[Raster],
        out: &mut Raster,
        grid: Grid,
        spare: u64,
    ) -> Result<(), Error> {
        let inputs: Vec<_> = step.inputs.iter().map(|&input| done[input].source()).collect();
        match (&step.op, planned.coarse) {
            (Op::Source, _) => self.draw(&self.source.scene, grid.affine(), planned, out, spare)?,
            (Op::Image(scene), _) => {
                let transform = grid.affine() * Affine::translate(step.subregion.origin().to_vec2());
                self.draw(scene, transform, planned, out, spare)?;
            }
            (Op::Blur(deviation), Some(coarse)) => {
                let to_coarse = coarse.affine() * grid.affine().inverse();
                let area = grow(to_coarse.transform_rect_bbox(planned.area).expand(), Vec2::splat(1.));
                let deviation = coarse.lengths(*deviation);
                let input =
                    self.evaluate_within(spare, step.inputs[0], blur_reads(deviation, area), coarse)?;
                let mut blurred = Raster::new(area)?;
                kernels::gaussian_blur(input.source(), blurred.target(), floats(deviation));
                out.enlarge(&blurred, to_coarse);
            }
            (Op::Blur(deviation), _) => {
                kernels::gaussian_blur(inputs[0], out.target(), floats(grid.lengths(*deviation)))
            }
            (Op::Flood(rgba), _) => kernels::flood(out.target(), *rgba),
            (Op::Turbulence(noise), _) => {
                kernels::turbulence(out.target(), &turbulence(noise, step.subregion, grid))
            }
            (Op::Alpha, _) => kernels::alpha(inputs[0], out.target()),
            (Op::Convert { from, to }, _) => kernels::convert(inputs[0], out.target(), *from, *to),
            (Op::Matrix(matrix), _) => kernels::color_matrix(inputs[0], out.target(), matrix),
            (Op::Offset(by), _) => {
                let by = grid.lengths(*by).round();
                kernels::offset(inputs[0], out.target(), [by.x as i64, by.y as i64]);
            }
            (Op::Morphology(operator, radius), _) => {
                let radius = grid.lengths(*radius).round();
                kernels::morphology(inputs[0], out.target(), *operator, [radius.x as u32, radius.y as u32]);
            }
            (Op::Tile, _) => {
                let cell = grid.covered(self.graph.steps[step.inputs[0]].subregion);
                kernels::tile(inputs[0], out.target(), whole(cell));
            }
            (Op::Displace { scale, channels }, _) => {
                let scale = floats(grid.lengths(Vec2::splat(*scale)));
                kernels::displacement_map(inputs[0], inputs[1], out.target(), scale, *channels);
            }
            (Op::Merge, _) => kernels::merge(&inputs, out.target()),
            (Op::Composite(operator), _) => kernels::composite(inputs[0], inputs[1], out.target(), *operator),
            (Op::Blend(blend), _) => {
                kernels::blend(inputs[0], inputs[1], out.target(), blend.mode, !blend.no_composite)
            }
            (Op::Whole(primitive), _) => {
                kernels::offset(inputs[0], out.target(), [0, 0]);
                apply_in_place(primitive, out, planned.buffer, grid);
            }
        }
        Ok(())
    }

    fn draw(
        &self,
        scene: &Scene,
        transform: Affine,
        &Planned { area, support, .. }: &Planned,
        out: &mut Raster,
        spare: u64,
    ) -> Result<(), Error> {
        let Some(pixmap) = out.pixmap() else { return Ok(()) };
        let mut limits = self.view.limits();
        (limits.layer_bytes, limits.output_pixels) = (spare, u64::MAX);
        let options = self.view.options().limits(limits).transform(transform);
        // Each cell would read several of an inner filter's, and so on down.
        let drawn = if self.source.has_filters {
            Renderer::new().draw(scene, pixmap.target(), &options.origin(area.x0 as i32, area.y0 as i32))
        } else {
            draw_in_cells(scene, &options, support, area, pixmap)
        };
        drawn.map_err(|error| match error {
            Error::Limit { name: LIMIT, .. } => self.refusal(),
            error => error,
        })
    }
}

fn apply_in_place(primitive: &Primitive<()>, raster: &mut Raster, place: Rect, grid: Grid) {
    let Some(pixmap) = raster.pixmap() else { return };
    // filtra cuts the region down to the pixmap, so it only has to be plainly larger.
    let region = grid.affine().inverse().transform_rect_bbox(place.inflate(1e5, 1e5));
    let mut filter = svg::Filter::new(svg::Rect::from_ltrb(
        region.x0 as f32,
        region.y0 as f32,
        region.x1 as f32,
        region.y1 as f32,
    ));
    let node = svg::Node::new(primitive.clone(), [svg::Input::SourceGraphic]);
    // The graph has converted the input already, and this keeps filtra from doing so again.
    filter.push(svg::Node { color_interpolation: svg::ColorInterpolation::Srgb, ..node });
    let ([sx, sy], [tx, ty]) = (floats(grid.scale), floats(grid.shift - place.origin().to_vec2()));
    let (width, height) = (pixmap.width(), pixmap.height());
    let target = filtra::cpu::PixmapMut::from_data(pixmap.data_mut(), width, height);
    let pool = &mut filtra::cpu::BufferPool::new(0);
    filtra::apply(&filter, target, pool, filtra::Transform::new(sx, sy, tx, ty), |_, _, _, _| {});
}

fn turbulence(noise: &svg::Turbulence, subregion: Rect, grid: Grid) -> kernels::Turbulence {
    let (frequency, scale) = ([noise.base_frequency_x, noise.base_frequency_y], floats(grid.scale));
    let is_valid = frequency.iter().all(|&frequency| frequency >= 0.);
    kernels::Turbulence {
        base_frequency: [0, 1].map(|axis| if is_valid { frequency[axis] / scale[axis] } else { 0. }),
        octaves: noise.num_octaves.try_into().unwrap_or(1),
        seed: noise.seed as i64,
        stitch_tile: noise.stitch_tiles.then(|| whole(grid.covered(subregion))),
        fractal_noise: noise.kind == svg::TurbulenceType::FractalNoise,
        origin: floats(grid.shift),
    }
}

fn floats(vector: Vec2) -> [f32; 2] {
    [vector.x as f32, vector.y as f32]
}
