//! Shapes a string.

use crate::errors::from_text;
use crate::interrupt::interruptible;
use crate::names::Named;
use crate::settings::Fonts;
use pyo3::prelude::*;
use truecurve_text::{FontQuery, Slant, TextStyle};

/// The fields of `truecurve.Text`.
#[derive(FromPyObject)]
struct Request {
    text: String,
    font: Vec<String>,
    size: f64,
    weight: f32,
    italic: bool,
    align: String,
    max_width: Option<f64>,
    line_height: Option<f64>,
    letter_spacing: f64,
}

/// The text, and what it lacks.
#[pyclass(frozen, module = "truecurve._native")]
pub struct Text(pub truecurve_text::Text, Vec<String>);

#[pymethods]
impl Text {
    #[new]
    fn new(py: Python<'_>, request: Request, fonts: &Fonts) -> PyResult<Self> {
        let fonts = fonts.0.clone();
        interruptible(py, move |_| {
            let slant = if request.italic { Slant::Italic } else { Slant::Upright };
            let query = FontQuery::new(request.font).weight(request.weight).slant(slant);
            let (font, missing_family) = fonts.select(&query).map_err(from_text)?;
            let style = TextStyle::new(&font, request.size)
                .fallback(&fonts)
                .align(Named::named("align", &request.align)?)
                .letter_spacing(request.letter_spacing);
            let style = request.max_width.into_iter().fold(style, TextStyle::max_width);
            let style = request.line_height.into_iter().fold(style, TextStyle::line_height);
            let text = style.shape(&request.text).map_err(from_text)?;
            let warnings = missing_family.iter().chain(text.warnings()).map(ToString::to_string).collect();
            Ok(Self(text, warnings))
        })
    }

    /// The width, the height and the first baseline.
    fn metrics(&self) -> (f64, f64, f64) {
        (self.0.width(), self.0.height(), self.0.baselines().first().copied().unwrap_or_default())
    }

    fn warnings(&self) -> Vec<String> {
        self.1.clone()
    }
}
