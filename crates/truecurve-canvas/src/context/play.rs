//! Plays the calls on a tape.

use super::draw::Mark;
use super::{Attribute, Context};
use crate::color::CssColor;
use crate::ink::{Ink, Pattern, Ramp, Repetition};
use crate::path::Ellipse;
use crate::state::State;
use crate::{Call, Error, Tape};
use std::rc::Rc;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Circle, Gradient, Point};

impl Context {
    /// Plays a tape. A drawing that fails is not an error here, but of whatever next needs the pixels.
    pub fn play(&mut self, mut tape: Tape<'_>) -> Result<(), Error> {
        let mut text = String::new();
        while !tape.numbers.is_empty() {
            let call = *tape.one_of(Call::ALL)?;
            self.play_call(call, &mut tape, &mut text)?;
        }
        Ok(())
    }

    /// `text` is a buffer for the call's own.
    #[inline]
    fn play_call(&mut self, call: Call, tape: &mut Tape<'_>, text: &mut String) -> Result<(), Error> {
        match call {
            Call::Save => self.saved.push(self.state.clone()),
            Call::Restore => {
                if let Some(state) = self.saved.pop() {
                    self.path.transform = state.transform;
                    self.state = state;
                }
            }
            Call::Reset => self.reset(),
            Call::SetNumber => self.set_number(*tape.one_of(Attribute::ALL)?, tape.take::<1>()?[0]),
            Call::SetText => _ = self.set_text(*tape.one_of(Attribute::ALL)?, tape.text(text)?),
            Call::SetLineDash => self.set_line_dash(tape.list()?),
            Call::SetLinearGradient | Call::SetRadialGradient | Call::SetConicGradient => {
                self.set_ink(
                    *tape.one_of(Attribute::ALL)?,
                    Ink::Gradient(Rc::new(gradient(call, tape, text)?)),
                );
            }
            Call::SetPattern => self.set_pattern(tape, text)?,
            Call::Translate => self.multiply(tape.finite()?.map(|[x, y]| Affine::translate((x, y)))),
            Call::Scale => self.multiply(tape.finite()?.map(|[x, y]| Affine::scale_non_uniform(x, y))),
            Call::Rotate => self.multiply(tape.finite()?.map(|[angle]| rotation(angle))),
            Call::Transform => self.multiply(tape.matrix()?),
            Call::SetTransform => tape.matrix()?.into_iter().for_each(|matrix| self.set_transform(matrix)),
            Call::BeginPath => self.path.clear(),
            Call::EnterPath => self.enter_path(Affine::new(tape.take()?)),
            Call::LeavePath => self.leave_path(),
            Call::Fill => self.fill(tape.rule()?),
            Call::Clip => self.state.clips.add(&self.path, tape.rule()?),
            Call::Stroke => self.stroke(),
            Call::FillRect => tape.rect()?.into_iter().for_each(|rect| self.fill_rect(rect)),
            Call::StrokeRect => tape.rect()?.into_iter().for_each(|rect| self.stroke_rect(rect)),
            Call::ClearRect => tape.rect()?.into_iter().for_each(|rect| self.clear_rect(rect)),
            Call::FillText => self.play_text(Mark::Fill, tape, text)?,
            Call::StrokeText => self.play_text(Mark::Stroke, tape, text)?,
            Call::DrawImage => match (tape.one_of(tape.pictures)?, tape.rect()?, tape.rect()?) {
                (Ok(picture), Some(source), Some(destination)) => {
                    self.draw_image(picture, source, destination)
                }
                (Err(error), ..) => self.surface.fail(error.clone()),
                _ => {}
            },
            _ => _ = self.build_path(call, tape)?,
        }
        Ok(())
    }

    /// `None` if the call was ignored.
    #[inline]
    fn build_path(&mut self, call: Call, tape: &mut Tape<'_>) -> Result<Option<()>, Error> {
        let path = &mut self.path;
        let point = Point::new;
        Ok(match call {
            Call::MoveTo => tape.finite()?.map(|[x, y]| path.move_to(point(x, y))),
            Call::LineTo => tape.finite()?.map(|[x, y]| path.line_to(point(x, y))),
            Call::QuadraticCurveTo => {
                tape.finite()?.map(|[x1, y1, x, y]| path.quad_to(point(x1, y1), point(x, y)))
            }
            Call::BezierCurveTo => tape
                .finite()?
                .map(|[x1, y1, x2, y2, x, y]| path.curve_to(point(x1, y1), point(x2, y2), point(x, y))),
            Call::ArcTo => tape
                .finite()?
                .map(|[x1, y1, x2, y2, radius]| path.arc_to(point(x1, y1), point(x2, y2), radius)),
            Call::Arc => tape.finite()?.map(|[x, y, radius, start, end, is_anticlockwise]| {
                let circle = Ellipse { center: point(x, y), radii: Vec2::splat(radius), rotation: 0. };
                path.arc(circle, start, end, is_anticlockwise != 0.);
            }),
            Call::Ellipse => {
                tape.finite()?.map(|[x, y, across, down, rotation, start, end, is_anticlockwise]| {
                    let ellipse = Ellipse { center: point(x, y), radii: Vec2::new(across, down), rotation };
                    path.arc(ellipse, start, end, is_anticlockwise != 0.);
                })
            }
            Call::Rect => tape.rect()?.map(|rect| path.rect(rect)),
            Call::RoundRect => tape.rect()?.zip(tape.finite::<8>()?).map(|(rect, radii)| {
                path.round_rect(
                    rect,
                    std::array::from_fn(|corner| (radii[2 * corner], radii[2 * corner + 1]).into()),
                );
            }),
            Call::ClosePath => {
                path.close();
                Some(())
            }
            _ => return Err(Error::DamagedTape),
        })
    }

    fn play_text(&mut self, mark: Mark, tape: &mut Tape<'_>, text: &mut String) -> Result<(), Error> {
        if let (text, Some([x, y]), [most_width]) = (tape.text(text)?, tape.finite()?, tape.take()?)
            && most_width > 0.
            && let Err(error) = self.draw_text(mark, text, Point::new(x, y), most_width)
        {
            self.surface.fail(error);
        }
        Ok(())
    }

    fn set_pattern(&mut self, tape: &mut Tape<'_>, text: &mut String) -> Result<(), Error> {
        let attribute = *tape.one_of(Attribute::ALL)?;
        let picture = tape.one_of(tape.pictures)?.clone()?;
        let repetition = Repetition::named(tape.text(text)?);
        let pattern = Pattern { picture, repetition, transform: Affine::new(tape.take()?) };
        self.set_ink(attribute, Ink::Pattern(Rc::new(pattern)));
        Ok(())
    }

    fn reset(&mut self) {
        self.surface.clear();
        self.saved.clear();
        self.state = State::default();
        self.path.clear();
        self.path.transform = Affine::IDENTITY;
    }

    fn multiply(&mut self, matrix: Option<Affine>) {
        if let Some(matrix) = matrix {
            self.set_transform(self.state.transform * matrix);
        }
    }

    fn set_transform(&mut self, transform: Affine) {
        self.state.transform = transform;
        self.path.transform = transform;
    }

    pub(super) fn enter_path(&mut self, matrix: Affine) {
        let outer = self.path.transform;
        if self.outer_transforms.is_empty() {
            std::mem::swap(&mut self.path, &mut self.other_path);
            self.path.clear();
        }
        self.outer_transforms.push(outer);
        self.path.transform = outer * matrix;
        self.path.end_subpath();
    }

    pub(super) fn leave_path(&mut self) {
        let Some(outer) = self.outer_transforms.pop() else { return };
        if self.outer_transforms.is_empty() {
            std::mem::swap(&mut self.path, &mut self.other_path);
        }
        self.path.transform = outer;
    }
}

/// Quarter turns are made exact, so that what is turned by them stays on the pixel grid.
fn rotation(angle: f64) -> Affine {
    let snap = |value: f64| if value.abs() < 1e-15 { 0. } else { value };
    Affine::new(Affine::rotate(angle).as_coeffs().map(snap))
}

fn gradient(call: Call, tape: &mut Tape<'_>, text: &mut String) -> Result<Ramp, Error> {
    let mut stops = Vec::new();
    for _ in 0..tape.count()? {
        let [offset] = tape.take()?;
        stops.push((offset, CssColor::parse(tape.text(text)?).ok_or(Error::DamagedTape)?.value));
    }
    Ok(match call {
        Call::SetLinearGradient => {
            let [x0, y0, x1, y1] = tape.take()?;
            Ramp::new(Gradient::linear((x0, y0), (x1, y1)), stops)
        }
        Call::SetRadialGradient => {
            let [x0, y0, r0, x1, y1, r1] = tape.take()?;
            Ramp::new(Gradient::conical(Circle::new((x0, y0), r0), Circle::new((x1, y1), r1)), stops)
        }
        _ => {
            let [start_angle, x, y] = tape.take()?;
            Ramp::conic(Point::new(x, y), start_angle, stops)
        }
    })
}
