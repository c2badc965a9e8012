//! The pixels of one step, at their place on the grid.

use super::grid::{is_empty, meet, whole};
use filtra_kernels::{Source, Target};
use truecurve::{Affine, Error, Pixmap, Rect};

/// The default is transparent everywhere.
#[derive(Default)]
pub(super) struct Raster {
    pixmap: Option<Pixmap>,
    /// Where the pixmap is, and the part of it that counts.
    place: Rect,
    area: Rect,
}

impl Raster {
    pub fn new(place: Rect) -> Result<Self, Error> {
        if is_empty(place) {
            return Ok(Self::default());
        }
        Ok(Self {
            pixmap: Some(Pixmap::new(place.width() as u32, place.height() as u32)?),
            place,
            area: place,
        })
    }

    pub fn cropped(self, area: Rect) -> Self {
        Self { area: meet(self.area, area), ..self }
    }

    pub fn pixmap(&mut self) -> Option<&mut Pixmap> {
        self.pixmap.as_mut()
    }

    pub fn into_parts(self) -> Option<(Pixmap, Rect, Rect)> {
        Some((self.pixmap?, self.place, self.area))
    }

    pub fn source(&self) -> Source<'_> {
        let (data, place) = (self.pixmap.as_ref().map_or(&[][..], Pixmap::data), whole(self.place));
        Source::new(data, place.width(), place.height(), place.x0, place.y0).clip(whole(self.area))
    }

    pub fn target(&mut self) -> Target<'_> {
        let (data, place) = (self.pixmap.as_mut().map_or(&mut [][..], Pixmap::data_mut), whole(self.place));
        Target::new(data, place.width(), place.height(), place.x0, place.y0)
    }

    /// Fills this by bilinear interpolation of a coarser raster, which must reach a pixel past it.
    /// The weights depend on a pixel's place alone, so that all tiles round alike.
    pub fn enlarge(&mut self, coarse: &Self, to_coarse: Affine) {
        let (Some(out), Some(input)) = (&mut self.pixmap, &coarse.pixmap) else { return };
        let [scale_x, _, _, scale_y, shift_x, shift_y] = to_coarse.as_coeffs();
        let tap = |pixel: f64, scale: f64, shift: f64, start: f64, count: u32| {
            let at = (pixel + 0.5) * scale + shift - 0.5;
            (
                (at.floor() - start).clamp(0., f64::from(count) - 2.) as usize,
                ((at - at.floor()) * 256.) as u16,
            )
        };
        let column = |x| tap(self.place.x0 + f64::from(x), scale_x, shift_x, coarse.place.x0, input.width());
        let columns: Vec<_> = (0..out.width()).map(column).collect();
        let stretch = |row: usize| -> Vec<u8> {
            let pixels = &input.data().as_chunks::<4>().0[row * input.width() as usize..];
            let pixel = |&(x, weight): &(usize, u16)| {
                [0, 1, 2, 3].map(|c| mix(pixels[x][c], pixels[x + 1][c], weight))
            };
            columns.iter().map(pixel).collect::<Vec<_>>().into_flattened()
        };
        let (mut held, mut above, mut below) = (None, Vec::new(), Vec::new());
        for (y, row) in out.data_mut().chunks_exact_mut(4 * columns.len()).enumerate() {
            let (top, weight) =
                tap(self.place.y0 + y as f64, scale_y, shift_y, coarse.place.y0, input.height());
            match held.replace(top) {
                Some(before) if before == top => {}
                Some(before) if before + 1 == top => above = std::mem::replace(&mut below, stretch(top + 1)),
                _ => (above, below) = (stretch(top), stretch(top + 1)),
            }
            for (out, (&above, &below)) in row.iter_mut().zip(above.iter().zip(&below)) {
                *out = mix(above, below, weight);
            }
        }
    }
}

/// `weight` is in 256ths.
fn mix(a: u8, b: u8, weight: u16) -> u8 {
    ((u16::from(a) * (256 - weight) + u16::from(b) * weight + 128) >> 8) as u8
}
