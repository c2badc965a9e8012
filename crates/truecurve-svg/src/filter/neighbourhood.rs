//! Reads the primitives in which a pixel depends on others.

use super::attributes::{float, floats, number, pair, word};
use super::kernels::{Convolution, Displacement, Edges, Light, Lighting, Morphology, Reflection, Tile};
use super::primitive::Primitive;
use crate::Error;
use crate::geometry::diagonal;
use crate::limits::Meter;
use crate::xml::Node;
use truecurve::Point;
use truecurve::effect::Value;
use truecurve::kurbo::Vec2;

pub(super) fn morphology(primitive: &mut Primitive<'_, '_>) -> Value {
    let given = pair(primitive.element, "radius").unwrap_or_default();
    let radius = primitive.scaled(Vec2::new(given.x.max(0.), given.y.max(0.)));
    let is_dilation = word(primitive.element, "operator") == "dilate";
    let input = primitive.graph.varied_in(primitive.inputs[0], primitive.space);
    primitive.graph.rearrange(Box::new(Morphology { radius, is_dilation }), input, None)
}

pub(super) fn tile(primitive: &mut Primitive<'_, '_>) -> Value {
    primitive.graph.rearrange(Box::new(Tile(primitive.input_subregion)), primitive.inputs[0], None)
}

pub(super) fn displacement_map(primitive: &mut Primitive<'_, '_>) -> Value {
    let element = primitive.element;
    let channel =
        |name| ["R", "G", "B"].iter().position(|&letter| letter == word(element, name)).unwrap_or(3);
    let displacement = Displacement {
        scale: primitive.scaled(Vec2::splat(number(element, "scale").unwrap_or(0.))),
        channels: [channel("xChannelSelector"), channel("yChannelSelector")],
    };
    let map = (primitive.inputs[1], primitive.space);
    primitive.graph.rearrange(Box::new(displacement), primitive.inputs[0], Some(map))
}

pub(super) fn convolve_matrix(primitive: &mut Primitive<'_, '_>) -> Result<Value, Error> {
    let element = primitive.element;
    let weights = floats(element, "kernelMatrix").unwrap_or_default();
    let limits = &primitive.host.resources().options.limits;
    Meter::new("kernel_weights", limits.kernel_weights).check(weights.len() as u64)?;
    let order = pair(element, "order")
        .filter(|order| order.x >= 1. && order.y >= 1.)
        .unwrap_or(Vec2::splat(3.))
        .trunc();
    let target = |name, order: f64| number(element, name).unwrap_or(order / 2.).trunc();
    let target = Vec2::new(target("targetX", order.x), target("targetY", order.y));
    let is_inside = (0.0..order.x).contains(&target.x) && (0.0..order.y).contains(&target.y);
    if order.x * order.y != weights.len() as f64 || !is_inside {
        return Ok(primitive.nothing());
    }
    let divisors = [float(element, "divisor", 0.), weights.iter().sum()];
    // Weights that cancel can leave a rounding error.
    let least = 1e-6 * weights.iter().fold(0., |most, weight| weight.abs().max(most));
    let divisor = divisors.into_iter().find(|divisor| divisor.abs() > least).unwrap_or(1.);
    let convolution = Convolution {
        weights: weights.iter().rev().map(|weight| weight / divisor).collect(),
        columns: order.x as usize,
        target: [target.x as i32, target.y as i32],
        bias: float(element, "bias", 0.),
        keeps_alpha: word(element, "preserveAlpha") == "true",
        edges: match word(element, "edgeMode") {
            "none" => Edges::Transparent,
            "wrap" => Edges::Wrap,
            _ => Edges::Duplicate,
        },
    };
    Ok(primitive.graph.primitive(Box::new(convolution), &primitive.inputs, primitive.space))
}

pub(super) fn lighting(primitive: &mut Primitive<'_, '_>) -> Value {
    let element = primitive.element;
    let Some(light) = element.child_elements().find_map(|child| light(child, primitive)) else {
        return primitive.nothing();
    };
    let is_diffuse = element.svg_name() == "feDiffuseLighting";
    let color = primitive.style.resolve(*primitive.style.lighting_color()).discard_alpha();
    let lighting = Lighting {
        light,
        color: primitive.space.encode(color.components.map(|component| component.clamp(0., 1.))),
        surface_scale: float(element, "surfaceScale", 1.),
        constant: float(element, if is_diffuse { "diffuseConstant" } else { "specularConstant" }, 1.).max(0.),
        reflection: match is_diffuse {
            true => Reflection::Diffuse,
            false => {
                Reflection::Specular { exponent: float(element, "specularExponent", 1.).clamp(1., 128.) }
            }
        },
    };
    let surface = primitive.graph.alpha(primitive.inputs[0]);
    primitive.graph.primitive(Box::new(lighting), &[surface], primitive.space)
}

fn light(element: Node<'_>, primitive: &Primitive<'_, '_>) -> Option<Light> {
    let value = |name| number(element, name).unwrap_or(0.);
    let place = |[x, y, z]: [&'static str; 3]| {
        let ground = primitive.units * Point::new(value(x), value(y));
        [ground.x, ground.y, value(z) * diagonal(primitive.scaled(Vec2::splat(1.)).to_size())]
    };
    Some(match element.svg_name() {
        "feDistantLight" => {
            let across = Vec2::from_angle(value("azimuth").to_radians());
            let up = Vec2::from_angle(value("elevation").to_radians());
            Light::Distant([across.x * up.x, across.y * up.x, up.y])
        }
        "fePointLight" => Light::Point(place(["x", "y", "z"])),
        "feSpotLight" => Light::Spot {
            place: place(["x", "y", "z"]),
            target: place(["pointsAtX", "pointsAtY", "pointsAtZ"]),
            exponent: Some(float(element, "specularExponent", 1.)).filter(|&given| given >= 0.).unwrap_or(1.),
            cone: number(element, "limitingConeAngle").map(f64::to_radians),
        },
        _ => return None,
    })
}
