//! What shapes are filled and stroked with.

use crate::color::CssColor;
use crate::keywords::keywords;
use crate::picture::{Content, Picture};
use std::f64::consts::TAU;
use std::rc::Rc;
use truecurve::{Affine, Brush, Color, Extend, Gradient, Image, Point, Rect, Sampling};

#[derive(Debug, Clone)]
pub(crate) enum Ink {
    Color(CssColor),
    Gradient(Rc<Ramp>),
    Pattern(Rc<Pattern>),
}

/// A gradient, in the space of whatever it paints.
#[derive(Debug)]
pub(crate) struct Ramp {
    gradient: Gradient,
    transform: Affine,
    pub stop_count: usize,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub picture: Picture,
    /// `None` for `drawImage`, whose shape lies within the picture.
    pub repetition: Option<Repetition>,
    pub transform: Affine,
}

keywords! {
    pub(crate) Repetition { Both = "repeat", Across = "repeat-x", Down = "repeat-y", Once = "no-repeat" }
}

impl Ink {
    pub fn picture(&self) -> Option<&Picture> {
        if let Self::Pattern(pattern) = self { Some(&pattern.picture) } else { None }
    }
}

impl Ramp {
    /// Stops are in the order that they were added.
    pub fn new(gradient: Gradient, mut stops: Vec<(f64, Color)>) -> Self {
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { stop_count: stops.len(), gradient: gradient.stops(stops), transform: Affine::IDENTITY }
    }

    pub fn conic(center: Point, start_angle: f64, stops: Vec<(f64, Color)>) -> Self {
        let transform = Affine::rotate(start_angle).with_translation(center.to_vec2());
        Self { transform, ..Self::new(Gradient::sweep(Point::ZERO, 0., TAU), stops) }
    }

    /// The gradient under a transform, unless that overflows.
    pub fn under(&self, transform: Affine) -> Option<Gradient> {
        let transform = transform * self.transform;
        transform.is_finite().then(|| self.gradient.clone().transform(transform))
    }
}

impl Pattern {
    /// Whether it repeats along x, and along y.
    fn repeats(&self) -> [bool; 2] {
        let is_either = |other| self.repetition == Some(Repetition::Both) || self.repetition == Some(other);
        [is_either(Repetition::Across), is_either(Repetition::Down)]
    }

    /// A paint that is right wherever [`extent`](Self::extent) says. `transform` is from the picture's space.
    pub fn brush(&self, transform: Affine, sampling: Sampling) -> Brush {
        match &self.picture.content {
            Content::Bitmap(pixmap) => {
                let [x, y] = self.repeats().map(|repeats| if repeats { Extend::Repeat } else { Extend::Pad });
                Image::new(pixmap.clone()).sampling(sampling).extend(x, y).transform(transform).into()
            }
            Content::Document(scene) => truecurve::Pattern::new(scene.clone(), self.picture.size().to_rect())
                .transform(transform)
                .into(),
        }
    }

    /// The part of `wanted` that it paints, in the picture's space. `None` if that is all of it.
    pub fn extent(&self, wanted: Rect) -> Option<Rect> {
        let tile = self.picture.size().to_rect();
        match self.repetition? {
            Repetition::Both => None,
            Repetition::Across => Some(Rect { x0: wanted.x0, x1: wanted.x1, ..tile }),
            Repetition::Down => Some(Rect { y0: wanted.y0, y1: wanted.y1, ..tile }),
            Repetition::Once => Some(tile),
        }
    }
}
