//! The options of `new Resvg`, but for the fonts. JavaScript has checked their types and ranges.

use super::failure::Failure;
use super::frame::{Crop, FitTo};
use serde::Deserialize;
use std::collections::HashMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use truecurve::RenderOptions;
use truecurve_svg::{ColorScheme, ImageRendering, Limits, ShapeRendering, TextRendering};

/// A picture is held whole, and this many pixels take 1 GiB.
const DEFAULT_OUTPUT_PIXELS: u64 = 1 << 28;

#[derive(Deserialize, Default)]
#[serde(rename_all = "camelCase", default)]
pub struct Options {
    dpi: Option<f32>,
    languages: Option<Vec<String>>,
    shape_rendering: Option<u8>,
    text_rendering: Option<u8>,
    image_rendering: Option<u8>,
    pub fit_to: FitTo,
    background: Option<String>,
    pub crop: Crop,
    color_scheme: Option<String>,
    stylesheet: Option<String>,
    resources_dir: Option<PathBuf>,
    limits: HashMap<String, f64>,
    /// In milliseconds.
    timeout: Option<f64>,
    threads: usize,
}

impl Options {
    pub fn reading(&self) -> Result<truecurve_svg::Options, Failure> {
        use truecurve_svg::Options as Reading;
        let mut reading = Reading::new().limits(self.limits()?);
        reading = self.dpi.into_iter().fold(reading, Reading::dpi);
        reading = self.languages.iter().fold(reading, Reading::languages);
        reading = self.stylesheet.iter().fold(reading, Reading::stylesheet);
        // resvg-js numbers the keywords of these three properties.
        if matches!(self.shape_rendering, Some(0 | 1)) {
            reading = reading.shape_rendering(ShapeRendering::Crisp);
        }
        if self.text_rendering == Some(0) {
            reading = reading.text_rendering(TextRendering::Crisp);
        }
        if self.image_rendering == Some(1) {
            reading = reading.image_rendering(ImageRendering::Nearest);
        }
        if self.color_scheme.as_deref() == Some("dark") {
            reading = reading.color_scheme(ColorScheme::Dark);
        }
        if let Some(folder) = self.resources_dir.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Failure::new(format!(
                "the option `resourcesDir` is {folder:?}, which is not a folder"
            )));
        }
        Ok(self.resources_dir.iter().fold(reading, Reading::resources_dir))
    }

    /// The time that is allowed starts now.
    pub fn drawing(&self) -> Result<RenderOptions, Failure> {
        let mut drawing = RenderOptions::new().limits(self.limits()?.drawing).threads(self.threads);
        if let Some(text) = &self.background {
            let failure =
                || Failure::new(format!("the option `background` is {text:?}, which is not a CSS colour"));
            let color = truecurve_svg::values::color(text).ok_or_else(failure)?;
            drawing = drawing.background(color.to_alpha_color());
        }
        let timeout =
            self.timeout.and_then(|milliseconds| Duration::try_from_secs_f64(milliseconds / 1e3).ok());
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Ok(deadline.into_iter().fold(drawing, RenderOptions::deadline))
    }

    pub fn limits(&self) -> Result<Limits, Failure> {
        let mut limits = Limits::default();
        limits.drawing.output_pixels = DEFAULT_OUTPUT_PIXELS;
        for (name, &value) in &self.limits {
            let limit = match name.as_str() {
                "inputBytes" => &mut limits.input_bytes,
                "entityBytes" => &mut limits.entity_bytes,
                "nesting" => &mut limits.nesting,
                "nodes" => &mut limits.nodes,
                "imagePixels" => &mut limits.image_pixels,
                "kernelWeights" => &mut limits.kernel_weights,
                "colorGlyphSteps" => &mut limits.color_glyph_steps,
                "outputPixels" => &mut limits.drawing.output_pixels,
                "pathSegments" => &mut limits.drawing.path_segments,
                "dashes" => &mut limits.drawing.dashes,
                "geometrySteps" => &mut limits.drawing.geometry_steps,
                "paintingSteps" => &mut limits.drawing.painting_steps,
                "layerBytes" => &mut limits.drawing.layer_bytes,
                _ => return Err(Failure::new(format!("there is no limit `{name}`"))),
            };
            *limit = value as u64;
        }
        Ok(limits)
    }
}
