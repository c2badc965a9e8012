//! Builds an effect as a list of simple steps, with every change of colour space spelt out.

use super::area::{EVERYWHERE, is_empty, meet};
use super::color::{Convert, Matrix};
use super::composite::{Composite, Flood};
use super::step::{Coloring, Content, Op, SceneOnTop, Step, Value};
use super::survey::{Colors, Survey};
use super::{ALPHA, Pointwise, Primitive, Space};
use crate::{Color, Scene};
use kurbo::{Affine, Rect, Vec2};
use peniko::Compose;
use std::sync::Arc;

const BLACK: Coloring = Coloring::Flat([0.; 3]);

/// The steps of an effect. Lengths are in user space, and no number may be NaN.
pub struct Graph {
    pub(super) steps: Vec<Step>,
    /// That of the steps being added.
    crop: Rect,
    /// For each step, the one that holds it in the other colour space.
    converted: Vec<Option<usize>>,
}

impl Coloring {
    fn of(colors: Colors) -> Self {
        match colors {
            Colors::None => BLACK,
            Colors::One(color) => Self::Flat(color),
            Colors::Many => Self::Varied(Space::Srgb),
        }
    }
}

impl Default for Graph {
    fn default() -> Self {
        Self { steps: Vec::new(), crop: EVERYWHERE, converted: Vec::new() }
    }
}

impl Graph {
    /// Cuts off the steps that follow at a box, which may be [`EVERYWHERE`].
    pub fn set_crop(&mut self, crop: Rect) {
        self.crop = meet(crop, EVERYWHERE);
    }

    /// A scene under a transform.
    pub fn scene(&mut self, scene: Arc<Scene>, transform: Affine) -> Value {
        let survey = Survey::of(&scene, transform);
        self.add(Op::Scene(Content { scene, transform, survey }), &[], Coloring::of(survey.colors))
    }

    /// One colour.
    pub fn flood(&mut self, color: Color) -> Value {
        let [red, green, blue, alpha] = color.components.map(|component| component.clamp(0., 1.));
        self.add(Op::Pointwise(Box::new(Flood(alpha))), &[], Coloring::Flat([red, green, blue]))
    }

    /// The input, cut off at the current crop.
    pub fn cropped(&mut self, input: Value) -> Value {
        if self.steps[input.step].crop == self.crop {
            return input;
        }
        self.add(Op::Offset(Vec2::ZERO), &[input.step], input.coloring)
    }

    /// The input in black, with its own crop.
    pub fn alpha(&mut self, input: Value) -> Value {
        let step = match input.coloring {
            Coloring::Flat(_) => input.step,
            Coloring::Varied(_) => self.derive(Op::Alpha, input.step),
        };
        Value { step, coloring: BLACK }
    }

    /// The input, moved.
    pub fn offset(&mut self, input: Value, by: Vec2) -> Value {
        let moved = &self.steps[input.step];
        match moved.op {
            _ if by == Vec2::ZERO => self.cropped(input),
            Op::Blur { deviation, offset: Vec2::ZERO } => {
                let blurred = self.push(Op::Blur { deviation, offset: by }, moved.inputs.clone(), moved.crop);
                self.add(Op::WholeOffset(by), &[blurred], input.coloring)
            }
            _ => self.add(Op::Offset(by), &[input.step], input.coloring),
        }
    }

    /// A Gaussian blur. Neither deviation may be negative.
    pub fn blur(&mut self, mut input: Value, deviation: Vec2, space: Space) -> Value {
        if deviation == Vec2::ZERO {
            return self.cropped(input);
        }
        let mut offset = Vec2::ZERO;
        let blurred = &self.steps[input.step];
        if let Op::Offset(by) = blurred.op {
            offset = by;
            input.step = self.push(Op::WholeOffset(by), blurred.inputs.clone(), blurred.crop);
        }
        let input = self.varied_in(input, space);
        self.add(Op::Blur { deviation, offset }, &[input.step], input.coloring)
    }

    /// A colour matrix, as [`Layer::color_matrix`](crate::Layer::color_matrix) takes it.
    pub fn matrix(&mut self, input: Value, values: &[f32; 20], space: Space) -> Value {
        let matrix =
            Matrix(std::array::from_fn(|row| std::array::from_fn(|column| values[5 * row + column])));
        let flat = match input.coloring {
            _ if matrix.alpha_reads_color() || matrix.color_reads(ALPHA..4) => None,
            _ if !matrix.color_reads(0..ALPHA) => Some([0.; 3]),
            // Where the input is transparent, its colour counts as black.
            Coloring::Flat(color) if !matrix.fills() => Some(space.encode(color)),
            _ => None,
        };
        let Some(color) = flat else { return self.pointwise(Box::new(matrix), &[input], space) };
        let coloring = Coloring::Flat(space.decode(matrix.apply(color)));
        let mask = self.alpha(input);
        if matrix.0[ALPHA] == [0., 0., 0., 1., 0.] {
            return Value { coloring, ..self.cropped(mask) };
        }
        self.add(Op::Pointwise(Box::new(matrix.only_alpha())), &[mask.step], coloring)
    }

    /// One input on another, by a Porter-Duff operator.
    pub fn composite(&mut self, top: Value, bottom: Value, operator: Compose, space: Space) -> Value {
        let op = Box::new(Composite(operator));
        let adds_up = matches!(operator, Compose::Plus | Compose::PlusLighter);
        let result = match operator {
            Compose::SrcOver if is_empty(self.steps[bottom.step].extent) => return self.cropped(top),
            Compose::SrcOver if is_empty(self.steps[top.step].extent) => return self.cropped(bottom),
            // These scale the top, which is the same in both spaces.
            Compose::SrcIn | Compose::SrcOut => {
                let mask = self.alpha(bottom);
                self.add(Op::Pointwise(op), &[top.step, mask.step], top.coloring)
            }
            _ if matches!(top.coloring, Coloring::Flat(_)) && top.coloring == bottom.coloring && !adds_up => {
                self.add(Op::Pointwise(op), &[top.step, bottom.step], top.coloring)
            }
            _ => self.pointwise(op, &[top, bottom], space),
        };
        let is_as_in_srgb = space == Space::Srgb || matches!(result.coloring, Coloring::Flat(_));
        if operator == Compose::SrcOver && is_as_in_srgb && self.is_plain_scene(top) {
            self.steps[result.step].scene_on_top = Some(SceneOnTop { scene: top.step, under: bottom });
        }
        result
    }

    /// Whether a value is a scene in its own colours that is cheap to draw once more.
    fn is_plain_scene(&self, value: Value) -> bool {
        let Op::Scene(content) = &self.steps[value.step].op else { return false };
        !content.survey.has_effects && value.coloring == Coloring::of(content.survey.colors)
    }

    /// The input over its own alpha, blurred, moved and coloured.
    pub fn drop_shadow(
        &mut self,
        input: Value,
        by: Vec2,
        deviation: Vec2,
        color: Color,
        space: Space,
    ) -> Value {
        let crop = std::mem::replace(&mut self.crop, EVERYWHERE);
        let mask = self.alpha(input);
        let blurred = self.blur(mask, deviation, space);
        self.crop = crop;
        let moved = self.offset(blurred, by);
        let mut tint = [0.; 20];
        [tint[4], tint[9], tint[14], tint[18]] = color.components.map(|component| component.clamp(0., 1.));
        let shadow = self.matrix(moved, &tint, Space::Srgb);
        self.composite(input, shadow, Compose::SrcOver, space)
    }

    /// A step of the caller's, on one or two inputs in `space`.
    pub fn pointwise(&mut self, op: Box<dyn Pointwise>, inputs: &[Value], space: Space) -> Value {
        let is_black = !op.makes_color() && inputs.iter().all(|input| input.coloring == BLACK);
        let inputs: Vec<usize> = inputs.iter().map(|&input| self.in_space(input, space)).collect();
        self.add(Op::Pointwise(op), &inputs, if is_black { BLACK } else { Coloring::Varied(space) })
    }

    /// A step of the caller's, on up to two inputs in `space`.
    pub fn primitive(&mut self, op: Box<dyn Primitive>, inputs: &[Value], space: Space) -> Value {
        let inputs: Vec<usize> = inputs.iter().map(|&input| self.in_space(input, space)).collect();
        self.add(Op::Primitive(op), &inputs, Coloring::Varied(space))
    }

    /// A step of the caller's that only picks among the pixels of `input`, whatever their colour. It may
    /// be guided by a second input, in a space.
    pub fn rearrange(
        &mut self,
        op: Box<dyn Primitive>,
        input: Value,
        guide: Option<(Value, Space)>,
    ) -> Value {
        let mut inputs = vec![input.step];
        inputs.extend(guide.map(|(guide, space)| self.in_space(guide, space)));
        self.add(Op::Primitive(op), &inputs, input.coloring)
    }

    /// The input's values in linear light, passed off as sRGB.
    pub fn as_linear(&mut self, input: Value) -> Value {
        let coloring = match input.coloring {
            Coloring::Flat(color) => Coloring::Flat(Space::Linear.encode(color)),
            Coloring::Varied(_) => Coloring::Varied(Space::Srgb),
        };
        Value { coloring, ..self.varied_in(input, Space::Linear) }
    }

    /// The value in a space, or as it is if it is flat.
    pub fn varied_in(&mut self, value: Value, space: Space) -> Value {
        match value.coloring {
            Coloring::Flat(_) => value,
            Coloring::Varied(_) => {
                Value { step: self.in_space(value, space), coloring: Coloring::Varied(space) }
            }
        }
    }

    /// The step that holds all four planes of a value, in a space.
    fn in_space(&mut self, value: Value, space: Space) -> usize {
        match value.coloring {
            BLACK => value.step,
            Coloring::Flat(color) => {
                self.derive(Op::Pointwise(Box::new(Matrix::tint(space.encode(color)))), value.step)
            }
            Coloring::Varied(own) if own == space => value.step,
            Coloring::Varied(_) => self.converted[value.step].unwrap_or_else(|| {
                let converted = self.derive(Op::Pointwise(Box::new(Convert(space))), value.step);
                self.converted[value.step] = Some(converted);
                converted
            }),
        }
    }

    /// Adds a step with the crop of its one input.
    fn derive(&mut self, op: Op, input: usize) -> usize {
        self.push(op, vec![input], self.steps[input].crop)
    }

    fn add(&mut self, op: Op, inputs: &[usize], coloring: Coloring) -> Value {
        Value { step: self.push(op, inputs.to_vec(), self.crop), coloring }
    }

    fn push(&mut self, op: Op, inputs: Vec<usize>, crop: Rect) -> usize {
        self.steps.push(Step::new(op, inputs, crop, &self.steps));
        self.converted.push(None);
        self.steps.len() - 1
    }
}
