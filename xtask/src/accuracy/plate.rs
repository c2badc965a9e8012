//! A picture for the docs: for each renderer a magnified crop, and under it a map of its errors.

use super::measured::Measured;
use crate::docs::{INK, label, save_picture};
use crate::picture::Picture;
use anyhow::Result;
use reference::Pixel;
use truecurve::{Affine, Color, Image, Pixmap, Rect, Sampling, Scene, Stroke};

const CROP: usize = 16;
const PANEL: f64 = 256.;
const GAP: f64 = 12.;
const CAPTION: f64 = 28.;
const PANELS_ACROSS: usize = 4;
/// The error, in levels, that is drawn in full red.
const FULL_SCALE: f64 = 32.;

pub fn save(name: &str, side: usize, truth: &[Pixel], renderers: &[(&str, Measured)]) -> Result<()> {
    let crop = worst_crop(side, renderers);
    let alphas = |alpha: &dyn Fn(usize) -> f64| {
        let pixels = crop.iter().flat_map(|&index| [0, 0, 0, alpha(index).round() as u8]).collect();
        Pixmap::from_premultiplied(pixels, CROP as u32, CROP as u32)
    };
    let Picture(whole) = Picture::of_truth(truth, side)?;
    let mut columns = vec![("reference".to_owned(), alphas(&|index| truth[index].levels[3])?, whole)];
    for (title, measured) in renderers {
        let drawn = alphas(&|index| measured.picture.0.data()[4 * index + 3].into())?;
        columns.push((format!("{title}: worst {:.1}", measured.score.worst), drawn, error_map(measured)?));
    }

    let (across, down) = (PANEL + GAP, CAPTION + 2. * (PANEL + GAP));
    let size = (GAP + across * PANELS_ACROSS as f64, down * columns.len().div_ceil(PANELS_ACROSS) as f64);
    let crop_corner = ((crop[0] % side) as f64, (crop[0] / side) as f64);
    let crop_frame = Rect::from_origin_size(crop_corner, (CROP as f64, CROP as f64))
        .scale_from_origin(PANEL / side as f64);
    let (mut scene, hairline) = (Scene::new(), Stroke::new(1.));
    for (index, (caption, magnified, map)) in columns.into_iter().enumerate() {
        let (x, y) =
            (GAP + across * (index % PANELS_ACROSS) as f64, down * (index / PANELS_ACROSS) as f64 + CAPTION);
        for (pixmap, top) in [(magnified, y), (map, y + PANEL + GAP)] {
            scene.set_transform(Affine::translate((x, top)));
            let zoom = Affine::scale(PANEL / f64::from(pixmap.width()));
            scene.draw_image(&Image::new(pixmap).sampling(Sampling::Nearest).transform(zoom));
            scene.stroke(&Rect::new(-0.5, -0.5, PANEL + 0.5, PANEL + 0.5), &hairline, INK.with_alpha(0.3));
        }
        scene.stroke(&crop_frame.inflate(0.5, 0.5), &hairline, Color::from_rgb8(0, 110, 255));
        scene.set_transform(Affine::IDENTITY);
        label(&mut scene, &caption, (x, y - CAPTION / 2.), 0.)?;
    }
    save_picture(name, &scene, size)
}

/// The pixels of the square in which the renderers' errors add up to most.
fn worst_crop(side: usize, renderers: &[(&str, Measured)]) -> Vec<usize> {
    let corners =
        (0..=side - CROP).step_by(4).flat_map(|y| (0..=side - CROP).step_by(4).map(move |x| y * side + x));
    let crops = corners
        .map(|corner| (0..CROP * CROP).map(|i| corner + i / CROP * side + i % CROP).collect::<Vec<_>>());
    let error = |index: &usize| renderers.iter().map(|(_, measured)| measured.errors[*index]).sum::<f64>();
    crops.max_by_key(|crop| crop.iter().map(error).sum::<f64>() as u64).unwrap_or_default()
}

pub fn error_map(measured: &Measured) -> Result<Pixmap> {
    let Picture(drawn) = &measured.picture;
    let red = |&error: &f64| {
        let strength = if error > 1. { (error / FULL_SCALE).sqrt().min(1.) } else { 0. };
        [210, 0, 20, (255. * strength) as u8]
    };
    Ok(Pixmap::from_straight(measured.errors.iter().flat_map(red).collect(), drawn.width(), drawn.height())?)
}
