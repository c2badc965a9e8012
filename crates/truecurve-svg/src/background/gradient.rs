//! From a gradient of CSS to one of a scene.

use crate::css::MixMethod;
use crate::style::values::gradient::{CssGradient, Extent, Geometry, RadialSize};
use std::f64::consts::{FRAC_PI_2, SQRT_2, TAU};
use truecurve::color::{ColorSpaceTag, DynamicColor, HueDirection, Srgb};
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Circle, Color, Extend, Gradient, Point, Rect};

/// A stretch that does not run straight through sRGB is followed in so many straight parts.
const PARTS: u32 = 64;
/// A radius or a span that would be zero is this many pixels, as CSS asks for "a very small number".
const VERY_SMALL: f64 = 1e-6;

/// A colour at a share of the gradient's line or ray.
#[derive(Clone, Copy)]
struct Stop {
    at: f64,
    color: Option<Color>,
}

pub(super) fn resolve(css: &CssGradient, tile: Rect, current: Color) -> Gradient {
    let frame = Frame::new(&css.geometry, tile);
    let stops = colored(&placed(css, frame.length, current), css.method);
    let first = stops.first().map_or(0., |stop| stop.0);
    let span = (stops.last().map_or(0., |stop| stop.0) - first).max(VERY_SMALL / frame.length);
    let is_radial = matches!(css.geometry, Geometry::Radial { .. });
    // No circle has a negative radius, so the stops move out by whole periods, or else are cut off at the centre.
    let (start, end, stops) = match is_radial && first < 0. {
        true if css.repeats => {
            (first.rem_euclid(span), first.rem_euclid(span) + span, from_unit(stops, first, span))
        }
        true => {
            let reach = (first + span).max(VERY_SMALL);
            (0., reach, from_unit(cut_at_zero(stops), 0., reach))
        }
        false => (first, first + span, from_unit(stops, first, span)),
    };
    let gradient = match css.geometry {
        Geometry::Linear { .. } | Geometry::LinearTo(_) => Gradient::linear((start, 0.), (end, 0.)),
        Geometry::Radial { .. } => {
            Gradient::conical(Circle::new(Point::ZERO, start), Circle::new(Point::ZERO, end))
        }
        Geometry::Conic { .. } => Gradient::sweep(Point::ZERO, start * TAU, end * TAU),
    };
    let extend = if css.repeats { Extend::Repeat } else { Extend::Pad };
    gradient.stops(stops).extend(extend).premultiplied(true).transform(frame.transform)
}

fn from_unit(stops: Vec<(f64, Color)>, first: f64, span: f64) -> Vec<(f64, Color)> {
    stops.into_iter().map(|(at, color)| ((at - first) / span, color)).collect()
}

fn cut_at_zero(mut stops: Vec<(f64, Color)>) -> Vec<(f64, Color)> {
    let last_before = stops.partition_point(|stop| stop.0 < 0.).saturating_sub(1);
    stops.drain(..last_before);
    if let [(from, color), (to, next), ..] = &mut stops[..] {
        *color = color.lerp_rect(*next, (-*from / (*to - *from)) as f32);
    }
    stops
}

/// The space in which a gradient runs from 0 to 1: along the x axis, out from the origin, or round it.
struct Frame {
    transform: Affine,
    /// What `100%` is in a stop's position.
    length: f64,
}

impl Frame {
    fn new(geometry: &Geometry, tile: Rect) -> Self {
        match geometry {
            Geometry::Linear { angle } => Self::linear(Vec2::new(angle.sin(), -angle.cos()), tile),
            // Towards a corner, the line is square to the diagonal between the two corners beside it.
            Geometry::LinearTo(to) => {
                Self::linear(Vec2::new(to.x * tile.height(), to.y * tile.width()).normalize(), tile)
            }
            Geometry::Radial { is_circle, size, center } => {
                let center = center.resolve(tile);
                let radii = radii(size, *is_circle, center, tile);
                let scale = Affine::scale_non_uniform(radii.x.max(VERY_SMALL), radii.y.max(VERY_SMALL));
                Self { transform: scale.then_translate(center.to_vec2()), length: radii.x.max(VERY_SMALL) }
            }
            Geometry::Conic { from, center } => Self {
                transform: Affine::rotate(from - FRAC_PI_2).then_translate(center.resolve(tile).to_vec2()),
                length: 1.,
            },
        }
    }

    /// The line goes through the middle, and is just long enough for the corners to have its end colours.
    fn linear(direction: Vec2, tile: Rect) -> Self {
        let length = (tile.width() * direction.x).abs() + (tile.height() * direction.y).abs();
        let line = direction * length;
        let start = tile.center() - 0.5 * line;
        Self { transform: Affine::new([line.x, line.y, -line.y, line.x, start.x, start.y]), length }
    }
}

fn radii(size: &RadialSize, is_circle: bool, center: Point, tile: Rect) -> Vec2 {
    let extent = match size {
        RadialSize::Radii([x, y]) => return Vec2::new(x.resolve(tile.width()), y.resolve(tile.height())),
        RadialSize::To(extent) => extent,
    };
    let pick =
        if matches!(extent, Extent::ClosestSide | Extent::ClosestCorner) { f64::min } else { f64::max };
    let x = pick((center.x - tile.x0).abs(), (center.x - tile.x1).abs());
    let y = pick((center.y - tile.y0).abs(), (center.y - tile.y1).abs());
    match (extent, is_circle) {
        (Extent::ClosestSide | Extent::FarthestSide, true) => Vec2::splat(pick(x, y)),
        (Extent::ClosestSide | Extent::FarthestSide, false) => Vec2::new(x, y),
        (_, true) => Vec2::splat(x.hypot(y)),
        (_, false) => SQRT_2 * Vec2::new(x, y),
    }
}

/// Gives each stop a position that is no less than the one before, and spaces evenly those that have none.
fn placed(css: &CssGradient, length: f64, current: Color) -> Vec<Stop> {
    let mut stops: Vec<Stop> = Vec::with_capacity(css.stops.len());
    let mut last_placed = 0;
    for (index, written) in css.stops.iter().enumerate() {
        let default = if index == 0 { Some(0.) } else { (index + 1 == css.stops.len()).then_some(1.) };
        let position =
            written.position.as_ref().map(|position| position.resolve(length) / length).or(default);
        let floor = stops.get(last_placed).map_or(f64::MIN, |stop| stop.at);
        let at = position.unwrap_or(floor).max(floor);
        stops.push(Stop { at, color: written.color.map(|color| color.resolve(current)) });
        if position.is_some() {
            for (steps, stop) in stops[last_placed..index].iter_mut().enumerate() {
                stop.at = floor + (at - floor) * steps as f64 / (index - last_placed) as f64;
            }
            last_placed = index;
        }
    }
    stops
}

/// Turns hints, and mixing in another space, into plain stops.
fn colored(stops: &[Stop], method: Option<MixMethod>) -> Vec<(f64, Color)> {
    let mut plain: Vec<(f64, Color)> = Vec::new();
    let mut hint = None;
    let MixMethod { space, hue } =
        method.unwrap_or(MixMethod { space: ColorSpaceTag::Srgb, hue: HueDirection::Shorter });
    for &Stop { at, color } in stops {
        let Some(color) = color else {
            hint = Some(at);
            continue;
        };
        let hint = hint.take();
        let is_curved = hint.is_some() || space != ColorSpaceTag::Srgb;
        if let Some(&(from, before)) = plain.last().filter(|last| is_curved && last.0 < at) {
            let mix = DynamicColor::from_alpha_color(before).interpolate(
                DynamicColor::from_alpha_color(color),
                space,
                hue,
            );
            let exponent = hint
                .map_or(1., |hint| 0.5_f64.ln() / ((hint - from) / (at - from)).min(1. - VERY_SMALL).ln());
            plain.extend((1..PARTS).map(|part| f64::from(part) / f64::from(PARTS)).map(|share| {
                let mixed = mix.eval(share.powf(exponent) as f32).to_alpha_color::<Srgb>();
                (
                    from + share * (at - from),
                    Color::new(mixed.components.map(|channel| channel.clamp(0., 1.))),
                )
            }));
        }
        plain.push((at, color));
    }
    plain
}
