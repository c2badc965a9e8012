//! Draws the scenes that a filter reads.
//!
//! Two tiles can round the same pixel a level apart, and lighting or linear colour makes that ten. So a scene
//! is drawn in cells that are fixed to the picture, each of them whole, and every tile gets the same bytes.

use super::grid::meet;
use truecurve::{Error, Format, Pixmap, Rect, RenderOptions, Renderer, Scene, Target};

const CELL: (f64, f64) = (1024., 256.);

/// Fills `out`, which holds `area`. The cells divide up `support`, which is the same for every tile.
pub(super) fn draw_in_cells(
    scene: &Scene,
    options: &RenderOptions,
    support: Rect,
    area: Rect,
    out: &mut Pixmap,
) -> Result<(), Error> {
    let (mut renderer, stride) = (Renderer::new(), 4 * out.width() as usize);
    let starts = |first: f64, from: f64, to: f64, step: f64| {
        let start = from - (from - first).rem_euclid(step);
        (0..((to - start) / step).ceil() as u32).map(move |index| start + f64::from(index) * step)
    };
    for top in starts(support.y0, area.y0, area.y1, CELL.1) {
        for left in starts(support.x0, area.x0, area.x1, CELL.0) {
            let cell = meet(Rect::from_origin_size((left, top), CELL), support);
            let (part, options) = (meet(cell, area), options.clone().origin(left as i32, top as i32));
            let offset =
                |within: Rect| 4 * ((part.y0 - within.y0) * within.width() + (part.x0 - within.x0)) as usize;
            let (rows, width, height) =
                (&mut out.data_mut()[offset(area)..], cell.width() as u32, cell.height() as u32);
            if part == cell {
                renderer.draw(
                    scene,
                    Target::with_stride(rows, width, height, stride, Format::Rgba8)?,
                    &options,
                )?;
                continue;
            }
            let (whole, length) =
                (renderer.render(scene, width, height, &options)?, 4 * part.width() as usize);
            let drawn = whole.data()[offset(cell)..].chunks(4 * width as usize).take(part.height() as usize);
            rows.chunks_mut(stride)
                .zip(drawn)
                .for_each(|(row, drawn)| row[..length].copy_from_slice(&drawn[..length]));
        }
    }
    Ok(())
}
