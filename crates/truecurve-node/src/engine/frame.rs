//! The size of a picture, and what part of the document is in it. Sizes round as those of resvg-js do.

use super::Failure;
use serde::Deserialize;
use truecurve::kurbo::Size;
use truecurve::{Affine, Rect};

#[derive(Deserialize, Default)]
#[serde(default)]
pub struct FitTo {
    mode: Mode,
    value: f32,
}

#[derive(Deserialize, Default)]
#[serde(rename_all = "lowercase")]
enum Mode {
    #[default]
    Original,
    Width,
    Height,
    Zoom,
}

/// In pixels of the fitted picture.
#[derive(Deserialize, Default)]
#[serde(default)]
pub struct Crop {
    left: f64,
    top: f64,
    right: Option<f64>,
    bottom: Option<f64>,
}

/// A picture's pixels, as a part of the plane that `transform` takes the page to.
pub struct Frame {
    pub transform: Affine,
    pub origin: (i32, i32),
    pub width: u32,
    pub height: u32,
}

impl Frame {
    pub fn new(page: Size, fit_to: &FitTo, crop: &Crop) -> Result<Self, Failure> {
        let [page_width, page_height] = [page.width as f32, page.height as f32];
        let scale = match fit_to.mode {
            Mode::Original => 1.,
            Mode::Width => fit_to.value / page_width,
            Mode::Height => fit_to.value / page_height,
            Mode::Zoom => fit_to.value,
        };
        let [width, height] = [page_width, page_height].map(|side| f64::from((side * scale).round()));
        if width < 1. || height < 1. {
            // These are the words of resvg-js, which callers test for.
            return Err(Failure::new(
                "Target size is zero (please do not set the width/height/zoom options to 0)",
            ));
        }
        if !(width <= i32::MAX.into() && height <= i32::MAX.into()) {
            return Err(Failure::new(format!("a picture of {width} x {height} pixels is too large")));
        }
        let whole = Rect::new(0., 0., width, height);
        let asked =
            Rect::new(crop.left, crop.top, crop.right.unwrap_or(width), crop.bottom.unwrap_or(height));
        // resvg-js passes over a crop that would leave nothing.
        let pixels =
            Some(asked.round().intersect(whole)).filter(|pixels| pixels.area() > 0.).unwrap_or(whole);
        Ok(Self {
            transform: Affine::scale_non_uniform(width / page.width, height / page.height),
            origin: (pixels.x0 as i32, pixels.y0 as i32),
            width: pixels.width() as u32,
            height: pixels.height() as u32,
        })
    }
}
