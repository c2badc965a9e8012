//! Converts `peniko`'s gradients.
//!
//! They can pass through any colour space of CSS. Where ours cannot do the same, the way between two stops is
//! halved until straight steps in sRGB are within an eighth of a level of it.

use super::{Gradient, Interpolation};
use kurbo::Circle;
use peniko::color::{ColorSpaceTag, Srgb};
use peniko::{Color, ColorStop, GradientKind, InterpolationAlphaSpace};

const TOLERANCE: f32 = 0.125 / 255.;
/// A hue can bend both ways and be straight at its middle, so every way is halved this often.
const FEWEST_HALVINGS: u32 = 3;
/// A step is then shorter than a pixel of any ordinary gradient.
const MOST_HALVINGS: u32 = 14;

impl From<&peniko::Gradient> for Gradient {
    fn from(theirs: &peniko::Gradient) -> Self {
        let gradient = match theirs.kind {
            GradientKind::Linear(line) => Self::linear(line.start, line.end),
            GradientKind::Radial(cone) => Self::conical(
                Circle::new(cone.start_center, cone.start_radius.into()),
                Circle::new(cone.end_center, cone.end_radius.into()),
            ),
            GradientKind::Sweep(fan) => Self::sweep(fan.center, fan.start_angle.into(), fan.end_angle.into()),
        };
        let gradient = gradient.extend(theirs.extend).premultiplied(is_premultiplied(theirs));
        match same_interpolation(theirs) {
            Some(interpolation) => {
                gradient.interpolation(interpolation).stops(theirs.stops.iter().map(in_srgb))
            }
            None => gradient.stops(steps_in_srgb(theirs)),
        }
    }
}

impl From<peniko::Gradient> for Gradient {
    fn from(theirs: peniko::Gradient) -> Self {
        Self::from(&theirs)
    }
}

fn is_premultiplied(gradient: &peniko::Gradient) -> bool {
    gradient.interpolation_alpha_space == InterpolationAlphaSpace::Premultiplied
}

fn in_srgb(stop: &ColorStop) -> (f64, Color) {
    (stop.offset.into(), stop.color.to_alpha_color::<Srgb>())
}

/// Ours clamps a stop to sRGB before it interpolates, and knows nothing of missing components.
fn same_interpolation(gradient: &peniko::Gradient) -> Option<Interpolation> {
    let is_plain = |stop: &ColorStop| {
        let is_in_gamut = in_srgb(stop).1.components.iter().all(|channel| (0.0..=1.).contains(channel));
        is_in_gamut && stop.color.flags.missing().is_empty()
    };
    match gradient.interpolation_cs {
        _ if gradient.stops.len() < 2 => Some(Interpolation::Srgb),
        _ if !gradient.stops.iter().all(is_plain) => None,
        ColorSpaceTag::Srgb => Some(Interpolation::Srgb),
        ColorSpaceTag::LinearSrgb => Some(Interpolation::LinearSrgb),
        ColorSpaceTag::Oklab => Some(Interpolation::Oklab),
        _ => None,
    }
}

fn steps_in_srgb(gradient: &peniko::Gradient) -> Vec<(f64, Color)> {
    let space = gradient.interpolation_cs;
    let mut stops = Vec::new();
    for pair in gradient.stops.windows(2) {
        let [from, to] = [pair[0], pair[1]];
        let premultiplied = from.color.interpolate(to.color, space, gradient.hue_direction);
        let straight = from.color.interpolate_unpremultiplied(to.color, space, gradient.hue_direction);
        let color_at = |t: f32| {
            let color = if is_premultiplied(gradient) { premultiplied.eval(t) } else { straight.eval(t) };
            Color::new(color.to_alpha_color::<Srgb>().components.map(|channel| channel.clamp(0., 1.)))
        };
        let mut way =
            Way { color_at: &color_at, is_premultiplied: is_premultiplied(gradient), steps: vec![0.] };
        way.add_steps(0., 1., 0);
        let offset_at = |t: f32| f64::from(from.offset) + f64::from(t) * f64::from(to.offset - from.offset);
        stops.extend(way.steps.iter().map(|&t| (offset_at(t), color_at(t))));
    }
    stops
}

/// The colours between two stops, for `t` from 0 to 1.
struct Way<'a> {
    color_at: &'a dyn Fn(f32) -> Color,
    is_premultiplied: bool,
    /// The values of `t` that get a stop.
    steps: Vec<f32>,
}

impl Way<'_> {
    fn add_steps(&mut self, from: f32, to: f32, halvings: u32) {
        if halvings < FEWEST_HALVINGS || (halvings < MOST_HALVINGS && self.strays(from, to)) {
            let middle = from.midpoint(to);
            self.add_steps(from, middle, halvings + 1);
            self.add_steps(middle, to, halvings + 1);
        } else {
            self.steps.push(to);
        }
    }

    /// Whether a straight step would be too far off.
    fn strays(&self, from: f32, to: f32) -> bool {
        let channels = |t: f32| {
            let color = (self.color_at)(t);
            if self.is_premultiplied { color.premultiply().components } else { color.components }
        };
        let [first, last] = [from, to].map(channels);
        [0.25, 0.5, 0.75].into_iter().any(|share| {
            let truth = channels(from + share * (to - from));
            (0..4).any(|i| (first[i] + share * (last[i] - first[i]) - truth[i]).abs() > TOLERANCE)
        })
    }
}
