//! Thousands of markers, which are drawn into an image of their own.
//!
//! Each marker has its true coverage, but is blended over the others by that coverage, as in Agg. Markers do not
//! abut, so that leaves no seam, and finding the true colour of pixels with dozens of edges takes several times as long.

use super::sheet::{Sheet, options};
use crate::errors::from_drawing;
use crate::interrupt::interruptible;
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};
use truecurve::{Edges, Error, Pixmap, Point, Rect, Renderer, Scene, Target};

/// Fewer markers than this are quick enough as shapes of the figure.
pub const SMALLEST_CROWD: usize = 5000;
/// A larger marker is quicker as a shape, which is skipped where it is hidden.
pub const LARGEST_STAMP_PIXELS: f64 = 128. * 128.;
/// So many rows of floats stay in the cache while they are stamped.
const BAND_ROWS: usize = 32;
const CHANNELS: usize = 4;

/// Draws a scene of markers.
pub fn draw_blended(py: Python<'_>, sheet: &mut Sheet, scene: Scene) -> PyResult<()> {
    sheet.draw_apart(py, |mut pixmap, corner| {
        interruptible(py, move |cancel| {
            let options =
                options().edges(Edges::Blended).origin(corner.x as i32, corner.y as i32).cancel(cancel);
            Renderer::new().draw(&scene, pixmap.target(), &options).map_err(from_drawing)?;
            Ok(pixmap)
        })
    })
}

/// A marker that is drawn once, to be copied.
pub struct Stamp {
    /// Premultiplied, row by row.
    colors: Vec<f32>,
    /// For each channel of each pixel, the share of what is under it that shows.
    keeps: Vec<f32>,
    width: usize,
    height: usize,
    /// Its top left corner, from the marker's place.
    corner: Point,
}

impl Stamp {
    /// `bounds` are around all that `marker` draws.
    pub fn new(marker: &Scene, bounds: Rect) -> Result<Self, Error> {
        let bounds = bounds.expand();
        let (width, height) = ((bounds.width() as usize).max(1), (bounds.height() as usize).max(1));
        let mut colors = vec![0.; width * height * CHANNELS];
        let target = Target::float(&mut colors, width as u32, height as u32)?;
        Renderer::new().draw(marker, target, &options().origin(bounds.x0 as i32, bounds.y0 as i32))?;
        let keeps = colors.as_chunks().0.iter().flat_map(|[_, _, _, alpha]| [1. - alpha; CHANNELS]).collect();
        Ok(Self { colors, keeps, width, height, corner: bounds.origin() })
    }

    /// Draws it at places that are on whole pixels.
    pub fn draw(self, py: Python<'_>, sheet: &mut Sheet, places: Vec<Point>) -> PyResult<()> {
        sheet.draw_apart(py, |mut pixmap, corner| {
            interruptible(py, move |cancel| {
                let shift = self.corner - corner;
                self.repeat(&mut places.iter().map(|&place| place + shift), &mut pixmap, &cancel);
                Ok(pixmap)
            })
        })
    }

    fn repeat(&self, corners: &mut dyn Iterator<Item = Point>, pixmap: &mut Pixmap, cancel: &AtomicBool) {
        let mut bands = vec![Vec::new(); (pixmap.height() as usize).div_ceil(BAND_ROWS)];
        for corner in corners {
            // A cast takes what is above the image to row 0.
            let (top, bottom) = (corner.y as usize, (corner.y + self.height as f64) as usize);
            for index in top / BAND_ROWS..bottom.div_ceil(BAND_ROWS).min(bands.len()) {
                bands[index].push([corner.x as i32, corner.y as i32 - (index * BAND_ROWS) as i32]);
            }
        }
        let width = pixmap.width() as usize;
        let mut floats = vec![0.; width * BAND_ROWS * CHANNELS];
        for (bytes, corners) in pixmap.data_mut().chunks_mut(floats.len()).zip(&bands) {
            if corners.is_empty() || cancel.load(Ordering::Relaxed) {
                continue;
            }
            corners.iter().for_each(|&corner| self.press(&mut floats, width, corner));
            for (byte, float) in bytes.iter_mut().zip(&mut floats) {
                *byte = (std::mem::take(float) * 255. + 0.5) as u8;
            }
        }
    }

    /// Puts one copy over a band.
    fn press(&self, band: &mut [f32], band_width: usize, [left, top]: [i32; 2]) {
        let (columns, rows) =
            (Overlap::new(left, self.width, band_width), Overlap::new(top, self.height, BAND_ROWS));
        if columns.length == 0 {
            return;
        }
        for row in 0..rows.length {
            let from = ((rows.in_stamp + row) * self.width + columns.in_stamp) * CHANNELS;
            let to = ((rows.in_band + row) * band_width + columns.in_band) * CHANNELS;
            let under = &mut band[to..to + columns.length * CHANNELS];
            for ((under, color), keep) in under.iter_mut().zip(&self.colors[from..]).zip(&self.keeps[from..])
            {
                *under = color + *under * keep;
            }
        }
    }
}

/// What a stamp and a band share along one axis, and where that starts in each.
struct Overlap {
    in_stamp: usize,
    in_band: usize,
    length: usize,
}

impl Overlap {
    fn new(stamp_start: i32, stamp_length: usize, band_length: usize) -> Self {
        let (in_stamp, in_band) = (stamp_start.min(0).unsigned_abs() as usize, stamp_start.max(0) as usize);
        let length = stamp_length.saturating_sub(in_stamp).min(band_length.saturating_sub(in_band));
        Self { in_stamp, in_band, length }
    }
}
