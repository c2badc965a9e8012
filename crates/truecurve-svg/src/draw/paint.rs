//! Colours, gradients, patterns and pens.

use super::{Painter, affine};
use crate::Error;
use crate::css::NON_SCALING_MARK;
use truecurve::{
    Affine, Cap, Circle, Color, Extend, Gradient, Interpolation, Join, Paint, Pattern, Point, Rect, Stroke,
};

/// A paint that owns its parts.
pub(crate) enum Brush {
    Solid(Color),
    Gradient(Gradient),
    Pattern(Pattern),
}

impl Brush {
    pub fn paint(&self) -> Paint<'_> {
        match self {
            Self::Solid(color) => color.into(),
            Self::Gradient(gradient) => gradient.into(),
            Self::Pattern(pattern) => pattern.into(),
        }
    }
}

impl Painter<'_> {
    /// A paint, in the user space of the shape that it is on.
    pub fn brush(&mut self, paint: &usvg::Paint, opacity: f32) -> Result<Brush, Error> {
        let point = |x: f32, y: f32| Point::new(x.into(), y.into());
        Ok(match paint {
            usvg::Paint::Color(rgb) => Brush::Solid(color(*rgb, opacity)),
            usvg::Paint::LinearGradient(linear) => {
                let (start, end) = (point(linear.x1(), linear.y1()), point(linear.x2(), linear.y2()));
                match linear.stops().last() {
                    // In SVG, a gradient of no length is its last colour.
                    Some(last) if start == end => {
                        Brush::Solid(color(last.color(), opacity * last.opacity().get()))
                    }
                    _ => gradient(Gradient::linear(start, end), linear, opacity),
                }
            }
            usvg::Paint::RadialGradient(radial) => {
                let focus = Circle::new(point(radial.fx(), radial.fy()), radial.fr().get().into());
                let rim = Circle::new(point(radial.cx(), radial.cy()), radial.r().get().into());
                gradient(Gradient::conical(focus, rim), radial, opacity)
            }
            usvg::Paint::Pattern(pattern) => {
                let place = pattern.rect();
                let tile = Rect::new(0., 0., place.width().into(), place.height().into());
                let transform =
                    affine(pattern.transform()) * Affine::translate(point(place.x(), place.y()).to_vec2());
                Brush::Pattern(
                    Pattern::new(self.shared(pattern.root())?, tile).transform(transform).opacity(opacity),
                )
            }
        })
    }

    pub fn pen(&self, stroke: &usvg::Stroke) -> Stroke {
        let join = match stroke.linejoin() {
            usvg::LineJoin::Miter => Join::Miter,
            usvg::LineJoin::MiterClip => Join::MiterClip,
            usvg::LineJoin::Round => Join::Round,
            usvg::LineJoin::Bevel => Join::Bevel,
        };
        let cap = match stroke.linecap() {
            usvg::LineCap::Butt => Cap::Butt,
            usvg::LineCap::Round => Cap::Round,
            usvg::LineCap::Square => Cap::Square,
        };
        let dashes = stroke.dasharray().unwrap_or_default().iter().map(|&length| length.into());
        let pen = Stroke::new(stroke.width().get().into())
            .join(join)
            .cap(cap)
            .dashes(dashes, stroke.dashoffset().into());
        let miter_limit = stroke.miterlimit().get();
        match is_non_scaling(stroke) {
            true => pen.miter_limit((miter_limit / NON_SCALING_MARK).into()).in_device_pixels(),
            false => pen.miter_limit(miter_limit.into()),
        }
    }
}

pub(super) fn is_non_scaling(stroke: &usvg::Stroke) -> bool {
    stroke.miterlimit().get() >= NON_SCALING_MARK
}

fn gradient(geometry: Gradient, base: &usvg::BaseGradient, opacity: f32) -> Brush {
    let stop = |stop: &usvg::Stop| {
        (f64::from(stop.offset().get()), color(stop.color(), opacity * stop.opacity().get()))
    };
    let extend = match base.spread_method() {
        usvg::SpreadMethod::Pad => Extend::Pad,
        usvg::SpreadMethod::Reflect => Extend::Reflect,
        usvg::SpreadMethod::Repeat => Extend::Repeat,
    };
    let interpolation = match base.color_interpolation() {
        usvg::ColorInterpolation::SRGB => Interpolation::Srgb,
        usvg::ColorInterpolation::LinearRGB => Interpolation::LinearSrgb,
    };
    let gradient = geometry.stops(base.stops().iter().map(stop)).extend(extend).interpolation(interpolation);
    Brush::Gradient(gradient.transform(affine(base.transform())))
}

fn color(rgb: usvg::Color, opacity: f32) -> Color {
    Color::from_rgb8(rgb.red, rgb.green, rgb.blue).with_alpha(opacity)
}
