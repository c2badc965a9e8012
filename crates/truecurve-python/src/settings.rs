//! Reads `Limits`, `Fonts` and `Options`.

use crate::errors::from_text;
use crate::names::Named;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::LazyLock;
use truecurve_svg::Options;

/// Each limit, by its name in Python.
fn fields(limits: &mut truecurve_svg::Limits) -> [(&'static str, &mut u64); 13] {
    [
        ("input_bytes", &mut limits.input_bytes),
        ("entity_bytes", &mut limits.entity_bytes),
        ("nesting", &mut limits.nesting),
        ("nodes", &mut limits.nodes),
        ("image_pixels", &mut limits.image_pixels),
        ("kernel_weights", &mut limits.kernel_weights),
        ("color_glyph_steps", &mut limits.color_glyph_steps),
        ("output_pixels", &mut limits.drawing.output_pixels),
        ("path_segments", &mut limits.drawing.path_segments),
        ("dashes", &mut limits.drawing.dashes),
        ("geometry_steps", &mut limits.drawing.geometry_steps),
        ("painting_steps", &mut limits.drawing.painting_steps),
        ("layer_bytes", &mut limits.drawing.layer_bytes),
    ]
}

#[pyfunction]
pub fn default_limits() -> Vec<(&'static str, u64)> {
    fields(&mut Default::default()).map(|(name, value)| (name, *value)).into()
}

pub fn limits(object: &Bound<'_, PyAny>) -> PyResult<truecurve_svg::Limits> {
    let mut limits = Default::default();
    for (name, value) in fields(&mut limits) {
        *value = object.getattr(name)?.extract()?;
    }
    Ok(limits)
}

#[pyclass(frozen, module = "truecurve._native")]
pub struct Fonts(pub truecurve_text::Fonts);

#[pymethods]
impl Fonts {
    #[new]
    fn new(
        system: bool,
        files: Vec<PathBuf>,
        folders: Vec<PathBuf>,
        generics: Vec<(String, String)>,
    ) -> PyResult<Self> {
        // Its clones share one scan of the system's folders.
        static SYSTEM: LazyLock<truecurve_text::Fonts> = LazyLock::new(truecurve_text::Fonts::system);
        let mut fonts = if system { SYSTEM.clone() } else { truecurve_text::Fonts::new() };
        files.iter().try_for_each(|file| fonts.add_file(file)).map_err(from_text)?;
        folders.iter().try_for_each(|folder| fonts.add_dir(folder)).map_err(from_text)?;
        for (generic, family) in generics {
            fonts.set_generic(Named::named("a generic family", &generic)?, family);
        }
        Ok(Self(fonts))
    }
}

/// `truecurve.Options`, less its fonts.
#[derive(FromPyObject)]
pub struct Reading {
    dpi: f32,
    viewport: Option<[f32; 2]>,
    languages: Vec<String>,
    stylesheet: Option<String>,
    color_scheme: String,
    shape_rendering: String,
    text_rendering: String,
    image_rendering: String,
    invert_images: bool,
    font_family: String,
    font_size: f32,
    resources_dir: Option<PathBuf>,
    resources_root: Option<PathBuf>,
    #[pyo3(from_py_with = limits)]
    limits: truecurve_svg::Limits,
}

impl Reading {
    pub fn into_options(self, fonts: &Fonts) -> PyResult<Options> {
        let [width, height] = self.viewport.unwrap_or_default();
        let options = Options::new()
            .dpi(self.dpi)
            .viewport(width, height)
            .languages(self.languages)
            .color_scheme(Named::named("color_scheme", &self.color_scheme)?)
            .shape_rendering(Named::named("shape_rendering", &self.shape_rendering)?)
            .text_rendering(Named::named("text_rendering", &self.text_rendering)?)
            .image_rendering(Named::named("image_rendering", &self.image_rendering)?)
            .invert_images(self.invert_images)
            .font_family(self.font_family)
            .font_size(self.font_size)
            .fonts(fonts.0.clone())
            .limits(self.limits);
        let options = self.stylesheet.into_iter().fold(options, Options::stylesheet);
        let options = self.resources_dir.into_iter().fold(options, Options::resources_dir);
        Ok(self.resources_root.into_iter().fold(options, Options::resources_root))
    }
}
