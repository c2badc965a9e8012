//! Turns the colours and gradients of a COLR table into a scene's paints.

use skrifa::font::glyph::color::{self as colr, Brush, ColorStop};
use std::f64::consts::TAU;
use truecurve::{Affine, Circle, Color, Extend, Gradient, Paint, Point};

/// The palette index that stands for the text's colour.
const FOREGROUND: u16 = 0xFFFF;

pub(super) enum Ink {
    Solid(Color),
    Gradient(Gradient),
}

impl<'a> From<&'a Ink> for Paint<'a> {
    fn from(ink: &'a Ink) -> Self {
        match ink {
            Ink::Solid(color) => color.into(),
            Ink::Gradient(gradient) => gradient.into(),
        }
    }
}

pub(super) struct Palette<'a> {
    pub colors: &'a [colr::Color],
    pub foreground: Color,
    pub foreground_used: bool,
}

impl Palette<'_> {
    /// Returns nothing if the brush names a colour that the palette lacks.
    pub fn ink(&mut self, brush: &Brush<'_>, transform: Affine) -> Option<Ink> {
        let point = |p: skrifa::raw::types::Point<f32>| Point::new(p.x.into(), p.y.into());
        let (gradient, local) = match *brush {
            Brush::Solid { palette_index, alpha } => return self.color(palette_index, alpha).map(Ink::Solid),
            Brush::LinearGradient { p0, p1, color_stops, extend } => {
                let line = self.line(color_stops, extend)?;
                (line.color(Gradient::linear(point(p0), point(p1))), Affine::IDENTITY)
            }
            Brush::RadialGradient { c0, r0, c1, r1, color_stops, extend } => {
                let start = Circle::new(point(c0), r0.into());
                let end = Circle::new(point(c1), r1.into());
                (conical(start, end, self.line(color_stops, extend)?), Affine::IDENTITY)
            }
            Brush::SweepGradient { c0, start_angle, end_angle, color_stops, extend } => {
                let [start, end] = [start_angle, end_angle].map(|degrees| f64::from(degrees).to_radians());
                // The reader's angles run clockwise.
                let clockwise = Affine::translate(point(c0).to_vec2()) * Affine::FLIP_Y;
                (sweep(start, end, self.line(color_stops, extend)?), clockwise)
            }
        };
        Some(Ink::Gradient(gradient.transform(transform * local)))
    }

    fn color(&mut self, index: u16, alpha: f32) -> Option<Color> {
        let color = if index == FOREGROUND {
            self.foreground_used = true;
            self.foreground
        } else {
            let entry = self.colors.get(usize::from(index))?;
            Color::from_rgba8(entry.red, entry.green, entry.blue, entry.alpha)
        };
        Some(color.multiply_alpha(alpha.clamp(0., 1.)))
    }

    fn line(&mut self, stops: &[ColorStop], extend: colr::Extend) -> Option<ColorLine> {
        let stops = stops.iter().map(|s| Some((s.offset.into(), self.color(s.palette_index, s.alpha)?)));
        let extend = match extend {
            colr::Extend::Repeat => Extend::Repeat,
            colr::Extend::Reflect => Extend::Reflect,
            _ => Extend::Pad,
        };
        Some(ColorLine { stops: stops.collect::<Option<_>>()?, extend })
    }
}

/// Stops in order, the first at 0 and the last at 1. They are mixed as in SVG, from which colour fonts are
/// made, and as browsers do: in sRGB, and not premultiplied.
struct ColorLine {
    stops: Vec<(f64, Color)>,
    extend: Extend,
}

impl ColorLine {
    fn color(self, gradient: Gradient) -> Gradient {
        gradient.stops(self.stops).extend(self.extend)
    }

    fn reverse(&mut self) {
        self.stops.reverse();
        self.stops.iter_mut().for_each(|(offset, _)| *offset = 1. - *offset);
    }

    /// Drops what comes before `start`, and stretches the rest over 0 to 1.
    fn cut(&mut self, start: f64) {
        let kept = self.stops.partition_point(|&(offset, _)| offset <= start).max(1);
        let (from, mut color) = self.stops[kept - 1];
        if let Some(&(to, next)) = self.stops.get(kept) {
            let share = ((start - from) / (to - from)) as f32;
            color = Color::new(std::array::from_fn(|i| {
                color.components[i] * (1. - share) + next.components[i] * share
            }));
        }
        self.stops.drain(..kept);
        self.stops.iter_mut().for_each(|(offset, _)| *offset = (*offset - start) / (1. - start));
        self.stops.insert(0, (0., color));
    }
}

/// Stops outside 0 to 1, and variations, can make a radius negative. The same cone is then described by two
/// of its circles that exist.
fn conical(start: Circle, end: Circle, mut line: ColorLine) -> Gradient {
    if start.radius >= 0. && end.radius >= 0. {
        return line.color(Gradient::conical(start, end));
    }
    if start.radius == end.radius {
        return Gradient::radial(Circle::default());
    }
    // With radii that grow, the circles that exist are those past the apex.
    let growing = start.radius < end.radius;
    let (small, large) = if growing { (start, end) } else { (end, start) };
    let apex = small.radius / (small.radius - large.radius);
    let (from, to) = match line.extend {
        Extend::Pad => (apex, if apex < 1. { 1. } else { apex + 1. }),
        Extend::Repeat => (apex.ceil(), apex.ceil() + 1.),
        Extend::Reflect => (2. * (apex / 2.).ceil(), 2. * (apex / 2.).ceil() + 1.),
    };
    if line.extend == Extend::Pad {
        if !growing {
            line.reverse();
        }
        line.cut(apex);
        if !growing {
            line.reverse();
        }
    }
    let circle = |t: f64| {
        let radius = small.radius + t * (large.radius - small.radius);
        Circle::new(small.center.lerp(large.center, t), radius.max(0.))
    };
    // The direction is kept, since it says which of two circles through a point is on top.
    let (start, end) = if growing { (from, to) } else { (to, from) };
    line.color(Gradient::conical(circle(start), circle(end)))
}

/// With equal angles, the first colour comes before the angle and the last after it.
fn sweep(start: f64, end: f64, mut line: ColorLine) -> Gradient {
    if start == end
        && let (Some(&(_, first)), Some(&(_, last))) = (line.stops.first(), line.stops.last())
    {
        let edge = start / TAU;
        line.stops = vec![(edge, first), (edge, last)];
        return line.color(Gradient::sweep(Point::ZERO, 0., TAU));
    }
    line.color(Gradient::sweep(Point::ZERO, start, end))
}
