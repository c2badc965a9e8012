//! A filter as a list of simple steps, with every change of colour space spelt out.

use crate::limits::Meter;
use crate::{Error, Limits};
use filtra::types::{
    self as svg, Blend, ColorChannel, ColorInterpolation, ColorMatrix, CompositeOperator, Input,
    MorphologyOperator, Primitive, Turbulence,
};
use filtra_kernels::ColorSpace;
use std::collections::HashMap;
use std::sync::Arc;
use truecurve::color::LinearSrgb;
use truecurve::kurbo::Vec2;
use truecurve::{Color, Rect, Scene};

/// Lengths are in user space.
pub(super) enum Op {
    Source,
    Image(Arc<Scene>),
    Flood([u8; 4]),
    Turbulence(Turbulence),
    Alpha,
    Convert {
        from: ColorSpace,
        to: ColorSpace,
    },
    Matrix([f32; 20]),
    Offset(Vec2),
    Blur(Vec2),
    Morphology(MorphologyOperator, Vec2),
    Tile,
    Displace {
        scale: f64,
        channels: [ColorChannel; 2],
    },
    Merge,
    Composite(CompositeOperator),
    Blend(Blend),
    /// A primitive of one input that filtra plans itself, as a filter of one node.
    Whole(Primitive<()>),
}

pub(super) struct Step {
    pub op: Op,
    /// Earlier steps.
    pub inputs: Vec<usize>,
    pub subregion: Rect,
}

/// The last step is the result.
pub(crate) struct Graph {
    pub(super) region: Rect,
    pub(super) steps: Vec<Step>,
}

/// A step's result. Black has no colour space, so a shadow's mask is never converted.
#[derive(Clone, Copy)]
struct Value {
    step: usize,
    space: Option<ColorSpace>,
}

const SOURCE: Value = Value { step: 0, space: Some(ColorSpace::Srgb) };
const SOURCE_ALPHA: Value = Value { step: 1, space: None };

impl Graph {
    pub fn new(filter: &svg::Filter<Arc<Scene>>, limits: &Limits) -> Result<Self, Error> {
        let mut builder = Builder::new(rect(filter.region));
        let mut results: Vec<Value> = Vec::new();
        for (node, subregion) in filter.nodes().iter().zip(filter.subregions()) {
            if let Primitive::ConvolveMatrix(convolution) = &node.primitive {
                Meter::new("kernel_weights", limits.kernel_weights).check(convolution.kernel.len() as u64)?;
            }
            let value = |input: &Input| match *input {
                Input::SourceGraphic => SOURCE,
                Input::SourceAlpha => SOURCE_ALPHA,
                Input::Result(index) => results[index],
            };
            let inputs: Vec<_> = node.inputs.iter().map(value).collect();
            builder.subregion = rect(subregion);
            results.push(builder.primitive(node, &inputs));
        }
        let last = results.last().copied().unwrap_or_else(|| builder.nothing());
        Ok(builder.finish(last, ColorSpace::Srgb))
    }

    /// Leaves the source in linear light, for a mask to take its luminance.
    pub fn to_linear(region: Rect) -> Self {
        Builder::new(region).finish(SOURCE, ColorSpace::LinearRgb)
    }
}

struct Builder {
    graph: Graph,
    /// Of the steps being added.
    subregion: Rect,
    /// For a step, the one that holds it in the other colour space.
    converted: HashMap<usize, usize>,
}

impl Builder {
    fn new(region: Rect) -> Self {
        let mut builder =
            Self { graph: Graph { region, steps: Vec::new() }, subregion: region, converted: HashMap::new() };
        builder.add(Op::Source, [], SOURCE.space);
        builder.add(Op::Alpha, [SOURCE.step], None);
        builder
    }

    fn finish(mut self, result: Value, space: ColorSpace) -> Graph {
        let last = self.in_space(result, space);
        self.graph.steps.truncate(last + 1);
        self.graph
    }

    fn add(&mut self, op: Op, inputs: impl Into<Vec<usize>>, space: Option<ColorSpace>) -> Value {
        self.graph.steps.push(Step { op, inputs: inputs.into(), subregion: self.subregion });
        Value { step: self.graph.steps.len() - 1, space }
    }

    fn nothing(&mut self) -> Value {
        self.add(Op::Flood([0; 4]), [], None)
    }

    fn in_space(&mut self, value: Value, to: ColorSpace) -> usize {
        let Some(from) = value.space.filter(|&from| from != to) else { return value.step };
        let steps = &mut self.graph.steps;
        *self.converted.entry(value.step).or_insert_with(|| {
            let subregion = steps[value.step].subregion;
            steps.push(Step { op: Op::Convert { from, to }, inputs: vec![value.step], subregion });
            steps.len() - 1
        })
    }

    /// A step that can make any colour.
    fn colored(&mut self, op: Op, inputs: &[Value], space: ColorSpace) -> Value {
        let inputs: Vec<_> = inputs.iter().map(|&input| self.in_space(input, space)).collect();
        self.add(op, inputs, Some(space))
    }

    /// A step that makes only black from black.
    fn mixed(&mut self, op: Op, inputs: &[Value], space: ColorSpace) -> Value {
        let space_if_any = inputs.iter().any(|input| input.space.is_some()).then_some(space);
        Value { space: space_if_any, ..self.colored(op, inputs, space) }
    }

    /// A step that moves pixels and leaves their values alone.
    fn moved(&mut self, op: Op, input: Value) -> Value {
        self.add(op, [input.step], input.space)
    }

    fn primitive(&mut self, node: &svg::Node<Arc<Scene>>, inputs: &[Value]) -> Value {
        let space = match node.color_interpolation {
            ColorInterpolation::LinearRgb => ColorSpace::LinearRgb,
            ColorInterpolation::Srgb | ColorInterpolation::Auto => ColorSpace::Srgb,
        };
        match (&node.primitive, inputs) {
            (Primitive::Image(scene), []) => self.add(Op::Image(scene.clone()), [], SOURCE.space),
            (Primitive::Flood(flood), []) => {
                let svg::Color { r, g, b, a } = flood.color.with_opacity(flood.opacity);
                let rgba = Color::new([r, g, b, a]).premultiply().to_rgba8().to_u8_array();
                self.add(Op::Flood(rgba), [], SOURCE.space.filter(|_| rgba[..3] != [0; 3]))
            }
            (Primitive::Turbulence(noise), []) => self.add(Op::Turbulence(*noise), [], Some(space)),
            (Primitive::Offset(offset), &[input]) => {
                self.moved(Op::Offset(pair(offset.dx, offset.dy)), input)
            }
            (Primitive::Tile(_), &[input]) => self.moved(Op::Tile, input),
            (Primitive::DisplacementMap(displace), &[input, map]) => {
                let op = Op::Displace {
                    scale: displace.scale.into(),
                    channels: [displace.x_channel, displace.y_channel],
                };
                let map = self.in_space(map, space);
                self.add(op, [input.step, map], input.space)
            }
            (Primitive::GaussianBlur(blur), &[input]) => {
                self.blur(blur.std_dev_x, blur.std_dev_y, input, space)
            }
            (Primitive::Morphology(shape), &[_]) if shape.radius_x > 0. && shape.radius_y > 0. => self.mixed(
                Op::Morphology(shape.operator, pair(shape.radius_x, shape.radius_y)),
                inputs,
                space,
            ),
            (Primitive::Morphology(_), &[input]) => self.moved(Op::Offset(Vec2::ZERO), input),
            (Primitive::Merge(_), _) => self.mixed(Op::Merge, inputs, space),
            (Primitive::Composite(composite), [_, _]) => {
                self.colored(Op::Composite(composite.operator), inputs, space)
            }
            (Primitive::Blend(blend), [_, _]) => self.colored(Op::Blend(*blend), inputs, space),
            (Primitive::ColorMatrix(ColorMatrix::Matrix(matrix)), [_]) => {
                self.colored(Op::Matrix(*matrix), inputs, space)
            }
            (Primitive::DropShadow(shadow), &[input]) => self.drop_shadow(shadow, input, space),
            (primitive, &[input]) => self.whole(primitive, input, space),
            _ => self.nothing(),
        }
    }

    fn blur(&mut self, x: f32, y: f32, input: Value, space: ColorSpace) -> Value {
        match pair(x.max(0.), y.max(0.)) {
            Vec2::ZERO => self.moved(Op::Offset(Vec2::ZERO), input),
            deviation => self.mixed(Op::Blur(deviation), &[input], space),
        }
    }

    fn drop_shadow(&mut self, shadow: &svg::DropShadow, input: Value, space: ColorSpace) -> Value {
        let svg::Color { r, g, b, a } = color_in(shadow.color.with_opacity(shadow.opacity), space);
        let mut tint = [0.; 20];
        [tint[4], tint[9], tint[14], tint[18]] = [r, g, b, a];
        let subregion = std::mem::replace(&mut self.subregion, self.graph.region);
        let mask = self.add(Op::Alpha, [input.step], None);
        let mask = self.blur(shadow.std_dev_x, shadow.std_dev_y, mask, space);
        let mask = self.moved(Op::Offset(pair(shadow.dx, shadow.dy)), mask);
        let shade = self.colored(Op::Matrix(tint), &[mask], space);
        self.subregion = subregion;
        self.colored(Op::Merge, &[shade, input], space)
    }

    fn whole(&mut self, primitive: &Primitive<Arc<Scene>>, input: Value, space: ColorSpace) -> Value {
        let Ok(mut primitive) = primitive.as_ref().try_map_image(|_| Err::<(), _>(())) else {
            return self.nothing();
        };
        let light = match &mut primitive {
            Primitive::DiffuseLighting(lighting) => &mut lighting.lighting_color,
            Primitive::SpecularLighting(lighting) => &mut lighting.lighting_color,
            _ => return self.colored(Op::Whole(primitive), &[input], space),
        };
        *light = color_in(*light, space);
        // Lighting reads only alpha, which is the same in both spaces.
        self.add(Op::Whole(primitive), [input.step], Some(space))
    }
}

fn color_in(color: svg::Color, space: ColorSpace) -> svg::Color {
    let [r, g, b, a] = Color::new([color.r, color.g, color.b, color.a]).convert::<LinearSrgb>().components;
    if space == ColorSpace::LinearRgb { svg::Color { r, g, b, a } } else { color }
}

fn pair(x: f32, y: f32) -> Vec2 {
    Vec2::new(x.into(), y.into())
}

fn rect(rect: svg::Rect) -> Rect {
    let (corner, size) = (pair(rect.x, rect.y), pair(rect.width, rect.height));
    let rect = Rect::new(corner.x, corner.y, corner.x + size.x, corner.y + size.y);
    if rect.is_finite() { rect } else { Rect::ZERO }
}
