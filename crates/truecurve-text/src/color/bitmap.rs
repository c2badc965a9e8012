//! Glyphs stored as pictures: CBDT and sbix, and EBDT in a font that has no outlines.

use crate::font::{Painted, largest_bitmap};
use crate::{Error, Font};
use skrifa::font::glyph::bitmap::{BitmapGlyph, Origin, Pixels};
use truecurve::{Affine, Color, Image, Pixmap, Rect, Scene};

/// The largest in use have 320 pixels a side.
const MAX_SIDE: u32 = 2048;

pub(super) fn paint(font: &Font, id: u32, foreground: Color) -> Result<Painted, Error> {
    let bitmap = largest_bitmap(font.reader(), id.into()).ok_or_else(|| font.bad_glyph(id, DAMAGED))?;
    let pixmap = decode(&bitmap, foreground).map_err(|fault| font.bad_glyph(id, fault))?;
    let width = f64::from(pixmap.width());
    let height = f64::from(pixmap.height());
    let top =
        f64::from(bitmap.inner_y_bearing()) + if bitmap.origin() == Origin::TopLeft { 0. } else { height };
    let em = f64::from(font.reader().units_per_em());
    let to_units = Affine::translate((f64::from(bitmap.x_bearing()), f64::from(bitmap.y_bearing())))
        * Affine::scale_non_uniform(em / f64::from(bitmap.ppem_x()), em / f64::from(bitmap.ppem_y()))
        * Affine::new([1., 0., 0., -1., bitmap.inner_x_bearing().into(), top]);
    let mut scene = Scene::new();
    scene.draw_image(&Image::new(pixmap).transform(to_units));
    Ok(Painted {
        scene: scene.into(),
        bounds: Some(to_units.transform_rect_bbox(Rect::new(0., 0., width, height))),
        steps: 0,
        palette: font.palette,
        foreground: matches!(bitmap.pixels(), Pixels::Mask(_)).then_some(foreground),
    })
}

const DAMAGED: &str = "has a damaged bitmap";

fn decode(bitmap: &BitmapGlyph<'_>, foreground: Color) -> Result<Pixmap, &'static str> {
    let width = bitmap.width();
    let height = bitmap.height();
    check_size(width, height)?;
    let count = width as usize * height as usize;
    match bitmap.pixels() {
        Pixels::Png(file) => return decode_png(file),
        Pixels::Bgra(pixels) => {
            let rgba = pixels.data().chunks_exact(4).take(count).flat_map(|p| [p[2], p[1], p[0], p[3]]);
            Pixmap::from_premultiplied(rgba.collect(), width, height)
        }
        Pixels::Mask(mask) => {
            let [r, g, b, _] = foreground.to_rgba8().to_u8_array();
            Pixmap::from_straight(
                mask.pixels().take(count).flat_map(|alpha| [r, g, b, alpha]).collect(),
                width,
                height,
            )
        }
    }
    .map_err(|_| DAMAGED)
}

fn check_size(width: u32, height: u32) -> Result<(), &'static str> {
    if width.max(height) > MAX_SIDE { Err("has a bitmap of more than 2,048 pixels a side") } else { Ok(()) }
}

#[cfg(feature = "png-glyphs")]
fn decode_png(file: &[u8]) -> Result<Pixmap, &'static str> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::normalize_to_color8() | png::Transformations::ALPHA);
    let mut reader = decoder.read_info().map_err(|_| DAMAGED)?;
    let (width, height) = reader.info().size();
    check_size(width, height)?;
    let mut pixels = vec![0; reader.output_buffer_size().ok_or(DAMAGED)?];
    if reader.next_frame(&mut pixels).map_err(|_| DAMAGED)?.color_type == png::ColorType::GrayscaleAlpha {
        pixels = pixels.chunks_exact(2).flat_map(|p| [p[0], p[0], p[0], p[1]]).collect();
    }
    Pixmap::from_straight(pixels, width, height).map_err(|_| DAMAGED)
}

#[cfg(not(feature = "png-glyphs"))]
fn decode_png(_file: &[u8]) -> Result<Pixmap, &'static str> {
    Err("is a PNG picture, which needs the `png-glyphs` feature")
}
