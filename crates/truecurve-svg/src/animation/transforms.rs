//! Mixes lists of functions, as CSS Transforms and Filter Effects do.

use super::arithmetic;
use crate::css::{Context, Input};
use crate::style::values::transform::Transform;
use truecurve::Affine;
use truecurve::kurbo::{Size, Vec2};

pub(super) fn matrix_text(matrix: Affine) -> String {
    let [a, b, c, d, e, f] = matrix.as_coeffs();
    format!("matrix({a}, {b}, {c}, {d}, {e}, {f})")
}

struct Function {
    name: String,
    arguments: Vec<String>,
}

impl Function {
    /// A function along one axis is written as one along both, so that it can be mixed with those.
    fn new(name: String, arguments: Input<'_>) -> Self {
        let given: Vec<_> = arguments.split_commas().map(|argument| argument.rest().trim_ascii()).collect();
        let (name, arguments) = match (&*name, &given[..]) {
            ("translate" | "translatex", &[x]) => ("translate", vec![x, "0"]),
            ("translatey", &[y]) => ("translate", vec!["0", y]),
            ("scale", &[both]) => ("scale", vec![both, both]),
            ("scalex", &[x]) => ("scale", vec![x, "1"]),
            ("scaley", &[y]) => ("scale", vec!["1", y]),
            ("rotatez", _) => ("rotate", given),
            (name, _) => (name, given),
        };
        Self { name: name.into(), arguments: arguments.into_iter().map(String::from).collect() }
    }

    /// The same function with arguments that change nothing.
    fn idle(&self) -> Self {
        let is_factor =
            ["scale", "scale3d", "brightness", "contrast", "opacity", "saturate"].contains(&&*self.name);
        let idle = |argument: &String| match is_factor {
            true => if argument.ends_with('%') { "100%" } else { "1" }.into(),
            false => arithmetic::scale(argument, 0., &Context::default()).unwrap_or_default(),
        };
        Self { name: self.name.clone(), arguments: self.arguments.iter().map(idle).collect() }
    }

    fn mix(&self, other: &Self, share: f64, context: &Context) -> Option<String> {
        if self.name != other.name
            || self.arguments.len() != other.arguments.len()
            || self.name.starts_with("matrix")
        {
            return None;
        }
        let pairs = self.arguments.iter().zip(&other.arguments);
        let mixed: Option<Vec<_>> =
            pairs.map(|(from, to)| arithmetic::mix(from, to, share, context)).collect();
        Some(format!("{}({})", self.name, mixed?.join(", ")))
    }
}

fn functions(text: &str) -> Option<Vec<Function>> {
    let mut input = Input::new(text);
    input.keyword("none");
    let list = std::iter::from_fn(|| input.function())
        .map(|(name, arguments)| Function::new(name, arguments))
        .collect();
    input.is_empty().then_some(list)
}

/// Mixes function by function, where the shorter list is continued with functions that change nothing.
pub(super) fn mix_functions(from: &str, to: &str, share: f64, context: &Context) -> Option<String> {
    let mut from = functions(from)?;
    let mut to = functions(to)?;
    from.extend(to.iter().skip(from.len()).map(Function::idle));
    to.extend(from.iter().skip(to.len()).map(Function::idle));
    let mixed: Option<Vec<_>> = from.iter().zip(&to).map(|(from, to)| from.mix(to, share, context)).collect();
    Some(mixed?.join(" ")).filter(|list| !list.is_empty())
}

/// A matrix as a scale, then a shear along x, then a turn, and then a move.
struct Parts {
    scale: Vec2,
    shear: f64,
    angle: f64,
    shift: Vec2,
}

impl Parts {
    fn of(text: &str, context: &Context) -> Option<Self> {
        let matrix = Input::new(text).parse_all::<Transform>(context)?.resolve(Size::ZERO);
        let [a, b, c, d, ..] = matrix.as_coeffs();
        let determinant = Some(matrix.determinant()).filter(|determinant| determinant.is_normal())?;
        // A mirror image flips the axis that is nearer to being flipped.
        let scale_x = if determinant < 0. && a < d { -a.hypot(b) } else { a.hypot(b) };
        let across = Vec2::new(a, b) / scale_x;
        let scale = Vec2::new(scale_x, determinant / scale_x);
        Some(Self {
            scale,
            shear: across.dot(Vec2::new(c, d)) / scale.y,
            angle: across.atan2(),
            shift: matrix.translation(),
        })
    }
}

/// Mixes two transforms whose functions do not match.
pub(super) fn mix_matrices(from: &str, to: &str, share: f64, context: &Context) -> Option<String> {
    use std::f64::consts::{PI, TAU};
    let from = Parts::of(from, context)?;
    let to = Parts::of(to, context)?;
    let scale = from.scale.lerp(to.scale, share);
    let shortest_turn = (to.angle - from.angle + PI).rem_euclid(TAU) - PI;
    let matrix = Affine::translate(from.shift.lerp(to.shift, share))
        * Affine::rotate(from.angle + shortest_turn * share)
        * Affine::skew(from.shear + (to.shear - from.shear) * share, 0.)
        * Affine::scale_non_uniform(scale.x, scale.y);
    Some(matrix_text(matrix))
}
