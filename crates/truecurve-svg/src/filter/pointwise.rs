//! Reads the primitives that treat each pixel alone.

use super::attributes::{float, floats, word};
use super::kernels::{Arithmetic, Blend, Curve, Transfer};
use super::matrices;
use super::primitive::Primitive;
use crate::Error;
use crate::style::values::common;
use crate::xml::Node;
use truecurve::effect::Value;
use truecurve::{BlendMode, Compose, Mix};

pub(super) fn blend(primitive: &mut Primitive<'_, '_>) -> Value {
    let Primitive { graph, element, style, space, inputs, .. } = primitive;
    let mode =
        style.attribute::<common::Blend>(*element, "mode").map_or(BlendMode::default(), common::Blend::mode);
    match mode.mix {
        Mix::Normal => graph.composite(inputs[0], inputs[1], Compose::SrcOver, *space),
        mix => graph.pointwise(Box::new(Blend(mix)), inputs, *space),
    }
}

pub(super) fn composite(primitive: &mut Primitive<'_, '_>) -> Value {
    let Primitive { graph, element, space, inputs, .. } = primitive;
    let operator = match word(*element, "operator") {
        "in" => Compose::SrcIn,
        "out" => Compose::SrcOut,
        "atop" => Compose::SrcAtop,
        "xor" => Compose::Xor,
        "lighter" => Compose::Plus,
        "arithmetic" => {
            let factors = ["k1", "k2", "k3", "k4"].map(|name| float(*element, name, 0.));
            return graph.pointwise(Box::new(Arithmetic(factors)), inputs, *space);
        }
        _ => Compose::SrcOver,
    };
    graph.composite(inputs[0], inputs[1], operator, *space)
}

pub(super) fn color_matrix(primitive: &mut Primitive<'_, '_>) -> Value {
    let values = floats(primitive.element, "values").unwrap_or_default();
    let matrix = match (word(primitive.element, "type"), &values[..]) {
        ("saturate", &[amount]) => matrices::saturate(amount),
        ("hueRotate", &[degrees]) => matrices::hue_rotate(degrees.to_radians()),
        ("luminanceToAlpha", _) => matrices::luminance_to_alpha(),
        ("saturate" | "hueRotate", _) => matrices::identity(),
        (_, values) => values.try_into().unwrap_or_else(|_| matrices::identity()),
    };
    primitive.graph.matrix(primitive.inputs[0], &matrix, primitive.space)
}

pub(super) fn component_transfer(primitive: &mut Primitive<'_, '_>) -> Result<Value, Error> {
    let mut curves = [const { Curve::IDENTITY }; 4];
    for function in primitive.element.child_elements() {
        let names = ["feFuncR", "feFuncG", "feFuncB", "feFuncA"];
        if let Some(channel) = names.iter().position(|&name| name == function.svg_name()) {
            primitive.host.resources().budget.markup_bytes.spend(function.attribute_bytes())?;
            curves[channel] = curve(function);
        }
    }
    let Primitive { graph, space, inputs, .. } = primitive;
    Ok(match curves.each_ref().map(Curve::as_line) {
        [Some(red), Some(green), Some(blue), Some(alpha)] => {
            let lines = [red, green, blue, alpha];
            let matrix = matrices::linear(lines.map(|line| line.slope), lines.map(|line| line.intercept));
            graph.matrix(inputs[0], &matrix, *space)
        }
        _ => graph.pointwise(Box::new(Transfer(curves)), inputs, *space),
    })
}

fn curve(function: Node<'_>) -> Curve {
    let values = floats(function, "tableValues").unwrap_or_default();
    match (word(function, "type"), &values[..]) {
        ("table" | "discrete", &[only]) => Curve::line(0., only),
        ("table", &[first, last]) => Curve::line(last - first, first),
        ("table", [_, ..]) => Curve::Table(values),
        ("discrete", [_, ..]) => Curve::Steps(values),
        ("linear", _) => Curve::line(float(function, "slope", 1.), float(function, "intercept", 0.)),
        ("gamma", _) => Curve::Gamma {
            amplitude: float(function, "amplitude", 1.),
            exponent: float(function, "exponent", 1.),
            offset: float(function, "offset", 0.),
        },
        _ => Curve::IDENTITY,
    }
}
