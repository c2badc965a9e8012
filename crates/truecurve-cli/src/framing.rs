//! The size of the picture, and what part of the document is in it.

use crate::console;
use crate::values::parse_positive;
use clap::{Args, value_parser};
use truecurve::{Affine, Rect};
use truecurve_svg::{Document, Options};

/// The longest side that a PNG can have.
const LONGEST_SIDE: f64 = i32::MAX as f64;

#[derive(Debug, Args)]
pub struct FramingArgs {
    /// The width in pixels
    #[arg(short, long, value_name = "LENGTH", value_parser = value_parser!(u32).range(1..))]
    width: Option<u32>,
    /// The height in pixels; with a width too, the picture fits inside both
    #[arg(short, long, value_name = "LENGTH", value_parser = value_parser!(u32).range(1..))]
    height: Option<u32>,
    /// Scale by this factor, if there is no width or height
    #[arg(short, long, value_name = "FACTOR", value_parser = parse_positive, allow_negative_numbers = true)]
    zoom: Option<f64>,
    /// Draw only this tile of the picture, in its pixels
    #[arg(long, value_name = "X,Y,W,H", value_parser = parse_region)]
    region: Option<Rect>,
    /// Draw only the element with this id, in a picture of its size
    #[arg(long, value_name = "ID")]
    pub export_id: Option<String>,
    /// With --export-id, keep the size of the page and the element's place on it
    #[arg(long)]
    export_area_page: bool,
    /// Crop the page to what is drawn; not with --export-id
    #[arg(long)]
    export_area_drawing: bool,
}

/// A picture's pixels, as a part of the plane that `transform` takes the page to.
pub struct Frame {
    pub transform: Affine,
    pub origin: (i32, i32),
    pub size: (u32, u32),
}

impl FramingArgs {
    pub fn warn_of_idle_flags(&self) {
        match self.export_id {
            None if self.export_area_page => {
                console::warn("--export-area-page does nothing without --export-id")
            }
            Some(_) if self.export_area_drawing => {
                console::warn("--export-area-drawing does nothing with --export-id")
            }
            _ => {}
        }
    }

    /// A banner, which has one side in percent, takes that from the size asked for.
    pub fn set_viewport(&self, options: Options) -> Options {
        options.scaled_to(self.width.unwrap_or(0) as f32, self.height.unwrap_or(0) as f32)
    }

    /// `element` is the box of the one element to draw, if there is one.
    pub fn frame(&self, document: &Document, element: Option<Rect>) -> Result<Frame, String> {
        let subject = element.filter(|_| !self.export_area_page).unwrap_or(document.size().to_rect());
        let (scale, [width, height]) = self.fit(subject);
        let mut pixels = Rect::new(0., 0., width.ceil().into(), height.ceil().into());
        if pixels.width() > LONGEST_SIDE || pixels.height() > LONGEST_SIDE || pixels.area() == 0. {
            return Err(format!(
                "a picture of {width} x {height} pixels cannot be made; set its size with -w or -z"
            ));
        }
        if self.export_area_drawing && element.is_none() {
            let drawn = document.bounds().map(|bounds| in_pixels(bounds, scale).intersect(pixels));
            pixels = drawn.filter(|drawn| drawn.area() > 0.).unwrap_or(pixels);
        }
        if let Some(region) = self.region {
            let width = pixels.width();
            let height = pixels.height();
            pixels = (region + pixels.origin().to_vec2()).intersect(pixels);
            if pixels.area() == 0. {
                return Err(format!("--region is outside the picture, which is {width} x {height} pixels"));
            }
        }
        Ok(Frame {
            transform: Affine::scale(scale) * Affine::translate(-subject.origin().to_vec2()),
            origin: (pixels.x0 as i32, pixels.y0 as i32),
            size: (pixels.width() as u32, pixels.height() as u32),
        })
    }

    /// The scale, and the size that it gives. Sizes are worked out in `f32`, so that they round as resvg's do.
    fn fit(&self, subject: Rect) -> (f64, [f32; 2]) {
        let [_, _, width, height] = corner_and_size(subject);
        let to_width = |to: u32| (f64::from(to) / f64::from(width), [to as f32, to as f32 * height / width]);
        let to_height =
            |to: u32| (f64::from(to) / f64::from(height), [to as f32 * width / height, to as f32]);
        match (self.width, self.height, self.zoom.unwrap_or(1.)) {
            (Some(w), Some(h), _) if to_height(h).1[0] < w as f32 => to_height(h),
            (Some(w), _, _) => to_width(w),
            (None, Some(h), _) => to_height(h),
            (None, None, zoom) => (zoom, [width * zoom as f32, height * zoom as f32]),
        }
    }
}

/// x, y, width and height, as the parser has them.
pub fn corner_and_size(rect: Rect) -> [f32; 4] {
    let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|value| value as f32);
    [x0, y0, x1 - x0, y1 - y0]
}

fn in_pixels(bounds: Rect, scale: f64) -> Rect {
    let [x, y, width, height] = corner_and_size(bounds.scale_from_origin(scale)).map(f64::from);
    Rect::from_origin_size((x.floor(), y.floor()), (width.ceil().max(1.), height.ceil().max(1.)))
}

fn parse_region(text: &str) -> Result<Rect, String> {
    let numbers: Result<Vec<u32>, _> = text.split(',').map(|number| number.trim().parse()).collect();
    match numbers.as_deref() {
        Ok(&[x, y, width, height]) if width > 0 && height > 0 => {
            Ok(Rect::from_origin_size((f64::from(x), f64::from(y)), (f64::from(width), f64::from(height))))
        }
        _ => Err("expected four whole numbers, such as 512,0,256,256, with a size above 0".into()),
    }
}
