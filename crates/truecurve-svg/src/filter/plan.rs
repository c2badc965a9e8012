//! Which pixels of each step are needed: those that can show, and are not known to be empty.

use super::Source;
use super::graph::{Graph, Op, Step};
use super::grid::{Grid, WORLD, grow, is_empty, join, meet, whole};
use filtra::types::{CompositeOperator, EdgeMode, MorphologyOperator, Primitive, TransferFunction};
use filtra_core::blur::{Blur, Op as Pass};
use truecurve::Rect;
use truecurve::kurbo::Vec2;

/// Past this many deviations, a blur leaves under a tenth of a level.
const BLUR_REACH: f64 = 3.5;
/// The deviation, in coarse pixels, that a wide blur is brought down to, so that its margins stay small.
/// Averaging first changes nothing in an input that is linear in its source, and a little in any other.
const COARSE_DEVIATION: f64 = 16.;
const COARSE_DEVIATION_OF_ANY_INPUT: f64 = 64.;

/// What is known of one step, in pixels.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Planned {
    /// Its subregion within the filter's region.
    pub bounds: Rect,
    /// Outside this it is transparent.
    pub support: Rect,
    /// What is worked out.
    pub area: Rect,
    /// What is held for that.
    pub buffer: Rect,
    /// The last step that reads it.
    pub last_use: usize,
    is_linear: bool,
    /// For a wide blur, the grid that it and its input are worked out on instead.
    pub coarse: Option<Grid>,
}

/// Plans the steps up to `output`, of which `wanted` is wanted.
pub(super) fn plan(graph: &Graph, source: &Source, output: usize, wanted: Rect, grid: Grid) -> Vec<Planned> {
    let region = grid.covered(graph.region);
    let mut plan: Vec<Planned> = Vec::with_capacity(output + 1);
    for step in &graph.steps[..=output] {
        let bounds = meet(grid.covered(step.subregion), region);
        let inputs: Vec<_> = step.inputs.iter().map(|&input| plan[input]).collect();
        let has_linear_inputs = inputs.iter().all(|input| input.is_linear);
        let coarse = match step.op {
            Op::Blur(deviation) if !grid.is_coarse && !is_empty(region) => {
                let target = if has_linear_inputs { COARSE_DEVIATION } else { COARSE_DEVIATION_OF_ANY_INPUT };
                let cell = grid.lengths(deviation) / target;
                (cell.x.max(cell.y) >= 2.).then(|| grid.coarser(region, cell))
            }
            _ => None,
        };
        let is_linear = has_linear_inputs && bounds == region && is_linear(&step.op, source);
        let support = meet(support(&step.op, &inputs, source, grid), bounds);
        plan.push(Planned { bounds, support, is_linear, coarse, ..Planned::default() });
    }
    plan[output].area = meet(wanted, plan[output].support);
    for (index, step) in graph.steps[..=output].iter().enumerate().rev() {
        let Planned { area, bounds, coarse, .. } = plan[index];
        plan[index].buffer = area;
        if is_empty(area) || coarse.is_some() {
            continue;
        }
        for (position, &input) in step.inputs.iter().enumerate() {
            let read = reads(step, position, area, bounds, grid.covered(graph.steps[input].subregion), grid);
            if matches!(step.op, Op::Whole(_)) {
                plan[index].buffer = read;
            }
            let input = &mut plan[input];
            input.area = join(input.area, meet(read, input.support));
            input.last_use = input.last_use.max(index);
        }
    }
    plan
}

/// The most bytes that are held at once.
pub(super) fn peak_bytes(graph: &Graph, plan: &[Planned]) -> f64 {
    let (mut freed, mut held, mut peak) = (vec![0.; plan.len()], 0., 0_f64);
    for (index, (step, planned)) in graph.steps.iter().zip(plan).enumerate() {
        let own = 4. * planned.buffer.area();
        let read: f64 = step.inputs.iter().map(|&input| 4. * plan[input].buffer.area()).sum();
        let scratch = match step.op {
            _ if own == 0. || planned.coarse.is_some() => 0.,
            Op::Blur(_) | Op::Morphology(..) | Op::Whole(_) => own.max(read),
            _ => 0.,
        };
        peak = peak.max(held + own + scratch);
        freed[planned.last_use] += own;
        held += own - freed[index];
    }
    peak
}

fn is_linear(op: &Op, source: &Source) -> bool {
    match op {
        Op::Source => source.extent.is_some(),
        Op::Alpha | Op::Flood(_) | Op::Offset(_) | Op::Blur(_) => true,
        _ => false,
    }
}

fn support(op: &Op, inputs: &[Planned], source: &Source, grid: Grid) -> Rect {
    let first = inputs.first().map_or(Rect::ZERO, |input| input.support);
    let all = || inputs.iter().fold(Rect::ZERO, |all, input| join(all, input.support));
    match op {
        // Curves are made true, and nested filters rounded out, by less than this.
        Op::Source => source.extent.map_or(WORLD, |extent| {
            let slack = 2. + 1e-3 * grid.lengths(extent.size().to_vec2()).hypot();
            grow(grid.covered(extent), Vec2::splat(slack))
        }),
        Op::Flood([.., 0]) => Rect::ZERO,
        Op::Tile if is_empty(first) => Rect::ZERO,
        Op::Image(_) | Op::Flood(_) | Op::Turbulence(_) | Op::Tile => WORLD,
        Op::Matrix(matrix) if matrix[19] > 0. => WORLD,
        Op::Alpha | Op::Convert { .. } | Op::Matrix(_) | Op::Morphology(MorphologyOperator::Erode, _) => {
            first
        }
        Op::Offset(by) => first + grid.lengths(*by).round(),
        Op::Blur(deviation) => grow(first, BLUR_REACH * grid.lengths(*deviation) + Vec2::splat(1.)),
        Op::Morphology(_, radius) => grow(first, grid.lengths(*radius)),
        Op::Displace { scale, .. } => grow(first, displacement(*scale, grid)),
        Op::Composite(CompositeOperator::In) => meet(first, inputs[1].support),
        Op::Composite(CompositeOperator::Out) => first,
        Op::Composite(CompositeOperator::Arithmetic { k4, .. }) if *k4 > 0. => WORLD,
        Op::Merge | Op::Composite(_) | Op::Blend(_) => all(),
        Op::Whole(Primitive::ColorMatrix(_)) => first,
        Op::Whole(Primitive::ComponentTransfer(transfer)) => match &transfer.alpha {
            TransferFunction::Identity | TransferFunction::Linear { intercept: ..=0., .. } => first,
            TransferFunction::Table(values) | TransferFunction::Discrete(values)
                if values.first().is_none_or(|&v| v <= 0.) =>
            {
                first
            }
            _ => WORLD,
        },
        Op::Whole(_) => WORLD,
    }
}

/// What a step reads of its input at `position`, whose subregion is `cell`, to make `area`.
fn reads(step: &Step, position: usize, area: Rect, bounds: Rect, cell: Rect, grid: Grid) -> Rect {
    match &step.op {
        Op::Offset(by) => area - grid.lengths(*by).round(),
        Op::Blur(deviation) => blur_reads(grid.lengths(*deviation), area),
        Op::Morphology(_, radius) => grow(area, grid.lengths(*radius)),
        Op::Displace { scale, .. } if position == 0 => grow(area, displacement(*scale, grid)),
        Op::Tile => wrapped(area, cell),
        Op::Whole(Primitive::ConvolveMatrix(kernel)) => {
            // A kernel whose order does not match its weights is not used.
            let order = |order: u32| f64::from(order).clamp(3., kernel.kernel.len().max(3) as f64);
            let around = grow(area, Vec2::new(order(kernel.order_x), order(kernel.order_y)));
            if kernel.edge_mode == EdgeMode::Wrap { wrapped(around, bounds) } else { meet(around, bounds) }
        }
        Op::Whole(Primitive::DiffuseLighting(_) | Primitive::SpecularLighting(_)) => {
            meet(grow(area, Vec2::splat(1.)), bounds)
        }
        _ => area,
    }
}

/// Exactly what filtra's blur reads. Less would round differently in different tiles.
pub(super) fn blur_reads(deviation: Vec2, area: Rect) -> Rect {
    let Blur::Decimated { passes, weights } =
        Blur::new([deviation.x as f32, deviation.y as f32], whole(WORLD), whole(area))
    else {
        return area;
    };
    let [x, y] = [0, 1].map(|axis| match (passes[0].ops[axis], passes[0].spans[axis]) {
        (Pass::Halve, span) => span.doubled(),
        (Pass::Gauss, span) => span.grow(weights[axis].len() as i64),
        (_, span) => span,
    });
    meet(Rect::new(x.0 as f64, y.0 as f64, x.1 as f64, y.1 as f64), WORLD)
}

fn displacement(scale: f64, grid: Grid) -> Vec2 {
    grid.lengths(Vec2::splat(0.5 * scale.abs())) + Vec2::splat(1.)
}

/// What of a repeating `cell` shows in `area`: along an axis where the area leaves the cell, all of it.
fn wrapped(area: Rect, cell: Rect) -> Rect {
    let (x0, x1) =
        if cell.x0 <= area.x0 && area.x1 <= cell.x1 { (area.x0, area.x1) } else { (cell.x0, cell.x1) };
    let (y0, y1) =
        if cell.y0 <= area.y0 && area.y1 <= cell.y1 { (area.y0, area.y1) } else { (cell.y0, cell.y1) };
    Rect::new(x0, y0, x1, y1)
}
