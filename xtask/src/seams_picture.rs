//! `cargo xtask seams`: the README's picture of one drawing by truecurve and by a peer.

use crate::docs::{INK, label, save_picture};
use crate::peers::Peers;
use crate::picture::Picture;
use crate::workloads::artwork;
use crate::{ours, repository};
use anyhow::{Context, Result};
use truecurve::{Affine, Color, Fill, Image, Rect, Sampling, Scene, Stroke};

const SAMPLE: &str = "samples/lake.svg";
const RENDERERS: [(&str, &str); 2] = [("truecurve", ours::NAME), ("Skia", "skia")];
/// Of each picture, in pixels.
const WIDTH: u16 = 420;
/// The pixels that are magnified to that width.
const CROP: Rect = Rect::new(92., 22., 162., 52.);
const GAP: f64 = 12.;
const CAPTION: f64 = 30.;

pub fn save() -> Result<()> {
    let drawing = artwork::load(&repository().join(SAMPLE), WIDTH)?;
    let width = f64::from(WIDTH);
    let zoom = width / CROP.width();
    let crop_top = CAPTION + f64::from(drawing.height) + GAP;
    let peers = Peers::default();

    let mut scene = Scene::new();
    for ((title, renderer), left) in RENDERERS.into_iter().zip([GAP, 2. * GAP + width]) {
        let Picture(pixmap) =
            peers.draw(renderer, &drawing)?.with_context(|| format!("{title} drew nothing"))?;
        let image = Image::new(pixmap).sampling(Sampling::Nearest);
        scene.set_transform(Affine::translate((left, CAPTION)));
        scene.draw_image(&image);
        label(&mut scene, title, (0., -CAPTION / 2.), 0.)?;
        scene.stroke(&CROP.inflate(0.5, 0.5), &Stroke::new(1.), Color::WHITE);
        scene.stroke(&CROP.inflate(1.5, 1.5), &Stroke::new(1.), INK);

        let magnify = Affine::scale(zoom) * Affine::translate(-CROP.origin().to_vec2());
        scene.set_transform(magnify.then_translate((left, crop_top).into()));
        scene.push_clip(&CROP, Fill::NonZero);
        scene.draw_image(&image);
        scene.pop();
    }
    save_picture("seams.png", &scene, (3. * GAP + 2. * width, crop_top + zoom * CROP.height() + GAP))
}
