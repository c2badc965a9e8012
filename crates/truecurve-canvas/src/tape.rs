//! The record that JavaScript makes of calls, so that many cross into Rust at once.
//!
//! A call is its place in [`Call::ALL`] and then its arguments, all as numbers. A keyword is its place in its
//! list, and a flag is 0 or 1. Text is its length, and is taken in turn from one string. A picture is its place
//! in a list.

use crate::keywords::keywords;
use crate::{Error, Picture};
use truecurve::kurbo::PathEl;
use truecurve::{Affine, Fill, Point, Rect};

keywords! {
    /// A call on a tape. Those that the standard names take its arguments, with none left out.
    #[allow(missing_docs)]
    pub Call {
        Save = "save", Restore = "restore", Reset = "reset",
        /// An [`Attribute`](crate::Attribute), and a number.
        SetNumber = "setNumber",
        /// An attribute, and text.
        SetText = "setText",
        /// The number of lengths, and the lengths.
        SetLineDash = "setLineDash",
        /// Each of these three takes an attribute, the number of stops, an offset and a colour for each, and the
        /// arguments that the gradient was created with.
        SetLinearGradient = "setLinearGradient", SetRadialGradient = "setRadialGradient",
        SetConicGradient = "setConicGradient",
        /// An attribute, a picture, the repetition as text, and a matrix.
        SetPattern = "setPattern",
        Translate = "translate", Scale = "scale", Rotate = "rotate", Transform = "transform",
        SetTransform = "setTransform",
        BeginPath = "beginPath", ClosePath = "closePath", MoveTo = "moveTo", LineTo = "lineTo",
        QuadraticCurveTo = "quadraticCurveTo", BezierCurveTo = "bezierCurveTo", ArcTo = "arcTo", Arc = "arc",
        Ellipse = "ellipse", Rect = "rect",
        /// A rectangle, and two radii for each corner.
        RoundRect = "roundRect",
        /// A matrix. Up to its `LeavePath`, calls build and use a `Path2D` under that matrix. Inside another, they
        /// add to that one.
        EnterPath = "enterPath", LeavePath = "leavePath",
        /// These two take a flag for the even-odd rule.
        Fill = "fill", Clip = "clip",
        Stroke = "stroke", FillRect = "fillRect", StrokeRect = "strokeRect", ClearRect = "clearRect",
        /// With no greatest width, these two take infinity.
        FillText = "fillText", StrokeText = "strokeText",
        DrawImage = "drawImage",
    }
}

/// Calls that have not been played yet.
pub struct Tape<'a> {
    /// The calls and their arguments.
    pub numbers: &'a [f64],
    /// All their text, as UTF-16.
    pub text: &'a [u16],
    /// The pictures that they name. Each is an error if it is a canvas that could not be drawn.
    pub pictures: &'a [Result<Picture, Error>],
}

impl<'a> Tape<'a> {
    #[inline]
    pub(crate) fn take<const N: usize>(&mut self) -> Result<[f64; N], Error> {
        let (taken, rest) = self.numbers.split_first_chunk().ok_or(Error::DamagedTape)?;
        self.numbers = rest;
        Ok(*taken)
    }

    #[inline]
    pub(crate) fn count(&mut self) -> Result<usize, Error> {
        Ok(self.take::<1>()?[0] as usize)
    }

    #[inline]
    pub(crate) fn one_of<'b, T>(&mut self, all: &'b [T]) -> Result<&'b T, Error> {
        all.get(self.count()?).ok_or(Error::DamagedTape)
    }

    pub(crate) fn rule(&mut self) -> Result<Fill, Error> {
        self.one_of(&[Fill::NonZero, Fill::EvenOdd]).copied()
    }

    pub(crate) fn list(&mut self) -> Result<&'a [f64], Error> {
        let count = self.count()?;
        self.numbers.split_off(..count).ok_or(Error::DamagedTape)
    }

    /// Reads text into `buffer`.
    pub(crate) fn text<'b>(&mut self, buffer: &'b mut String) -> Result<&'b str, Error> {
        let length = self.count()?;
        let units = self.text.split_off(..length).ok_or(Error::DamagedTape)?;
        buffer.clear();
        if units.iter().all(|&unit| unit < 128) {
            buffer.extend(units.iter().map(|&unit| char::from(unit as u8 & 127)));
        } else {
            buffer.push_str(&String::from_utf16_lossy(units));
        }
        Ok(buffer)
    }

    /// `None` if any of the numbers is infinite or NaN, for which the standard has the call do nothing.
    #[inline]
    pub(crate) fn finite<const N: usize>(&mut self) -> Result<Option<[f64; N]>, Error> {
        Ok(Some(self.take::<N>()?).filter(|numbers| numbers.iter().all(|number| number.is_finite())))
    }

    pub(crate) fn matrix(&mut self) -> Result<Option<Affine>, Error> {
        Ok(self.finite()?.map(Affine::new))
    }

    #[inline]
    pub(crate) fn rect(&mut self) -> Result<Option<Rect>, Error> {
        Ok(self.finite()?.map(|[x, y, width, height]| Rect::new(x, y, x + width, y + height)))
    }
}

/// The calls that build the path which SVG's path data describes.
pub fn path_calls(data: &str) -> Vec<f64> {
    let mut numbers = Vec::new();
    let mut write = |call: Call, points: &[Point]| {
        numbers.push(f64::from(call as u8));
        numbers.extend(points.iter().flat_map(|point| [point.x, point.y]));
    };
    for element in truecurve_svg::values::path(data) {
        match element {
            PathEl::MoveTo(end) => write(Call::MoveTo, &[end]),
            PathEl::LineTo(end) => write(Call::LineTo, &[end]),
            PathEl::QuadTo(control, end) => write(Call::QuadraticCurveTo, &[control, end]),
            PathEl::CurveTo(first, second, end) => write(Call::BezierCurveTo, &[first, second, end]),
            PathEl::ClosePath => write(Call::ClosePath, &[]),
        }
    }
    numbers
}
