//! Reads colours, gradients, images and pens.

use crate::arrays::color;
use crate::errors::{from_drawing, invalid};
use crate::interrupt::interruptible;
use crate::names::Named;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyTuple;
use std::sync::Arc;
use truecurve::color::Srgb;
use truecurve::{Affine, Circle, Extend, Pixmap, Stroke};

/// A CSS colour, as red, green, blue and alpha.
#[pyfunction]
pub fn parse_color(text: &str) -> PyResult<[f32; 4]> {
    let parsed = truecurve_svg::values::color(text);
    let parsed = parsed.ok_or_else(|| invalid(format!("{text:?} is not a CSS colour")))?;
    Ok(parsed.to_alpha_color::<Srgb>().components.map(|channel| channel.clamp(0., 1.)))
}

#[pyclass(frozen, module = "truecurve._native")]
pub struct Image(Arc<Pixmap>);

#[pymethods]
impl Image {
    #[new]
    fn new(rgba: &[u8], width: u32, height: u32) -> PyResult<Self> {
        Ok(Self(Pixmap::from_straight(rgba.into(), width, height).map_err(from_drawing)?.into()))
    }

    #[staticmethod]
    fn decode(py: Python<'_>, file: PyBackedBytes, most_pixels: u64) -> PyResult<Self> {
        interruptible(py, move |_| Ok(Self(Pixmap::decode(&file, most_pixels).map_err(from_drawing)?.into())))
    }

    fn size(&self) -> (u32, u32) {
        (self.0.width(), self.0.height())
    }
}

/// `truecurve.Gradient`.
#[derive(FromPyObject)]
struct Gradient {
    kind: String,
    geometry: Vec<f64>,
    stops: Vec<(f64, [f64; 4])>,
    extend: String,
    interpolation: String,
}

impl Gradient {
    fn build(self) -> PyResult<truecurve::Gradient> {
        let gradient = match (self.kind.as_str(), self.geometry.as_slice()) {
            ("linear", &[x0, y0, x1, y1]) => truecurve::Gradient::linear((x0, y0), (x1, y1)),
            ("radial", &[x, y, radius]) => truecurve::Gradient::radial(Circle::new((x, y), radius)),
            ("conical", &[x0, y0, r0, x1, y1, r1]) => {
                truecurve::Gradient::conical(Circle::new((x0, y0), r0), Circle::new((x1, y1), r1))
            }
            ("sweep", &[x, y, start, end]) => truecurve::Gradient::sweep((x, y), start, end),
            _ => return Err(invalid("make a gradient with Gradient.linear, radial, conical or sweep")),
        };
        Ok(gradient
            .stops(self.stops.into_iter().map(|(offset, rgba)| (offset, color(rgba))))
            .extend(Named::named("extend", &self.extend)?)
            .interpolation(Named::named("interpolation", &self.interpolation)?))
    }
}

/// `truecurve._paint.PlacedImage`.
#[derive(FromPyObject)]
struct PlacedImage<'py> {
    native: PyRef<'py, Image>,
    transform: [f64; 6],
    sampling: String,
    extend: String,
    opacity: f32,
}

impl PlacedImage<'_> {
    fn build(self) -> PyResult<truecurve::Image> {
        let extend = Extend::named("extend", &self.extend)?;
        Ok(truecurve::Image::new(self.native.0.clone())
            .transform(Affine::new(self.transform))
            .sampling(Named::named("sampling", &self.sampling)?)
            .extend(extend, extend)
            .opacity(self.opacity))
    }
}

/// A colour's tuple, a gradient or a placed image.
pub struct Brush(pub truecurve::Brush);

impl FromPyObject<'_, '_> for Brush {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(if object.is_instance_of::<PyTuple>() {
            color(object.extract()?).into()
        } else if object.hasattr("stops")? {
            object.extract::<Gradient>()?.build()?.into()
        } else {
            object.extract::<PlacedImage<'_>>()?.build()?.into()
        }))
    }
}

/// `truecurve._paint.Pen`.
#[derive(FromPyObject)]
pub struct Pen {
    width: f64,
    cap: String,
    join: String,
    miter_limit: f64,
    dashes: Vec<f64>,
    dash_offset: f64,
}

impl Pen {
    pub fn stroke(self) -> PyResult<Stroke> {
        Ok(Stroke::new(self.width)
            .cap(Named::named("cap", &self.cap)?)
            .join(Named::named("join", &self.join)?)
            .miter_limit(self.miter_limit)
            .dashes(self.dashes, self.dash_offset))
    }
}
