//! Images and a pattern: `cargo run -p truecurve --example images` writes images.png.

use truecurve::color::palette::css::{GOLD, TOMATO};
use truecurve::{Affine, Circle, Extend, Image, Pattern, Pixmap, Rect, Sampling, Scene};

fn main() -> Result<(), truecurve::Error> {
    let (dark, light) = ([20, 40, 90, 255], [240, 240, 230, 255]);
    let checks = Pixmap::from_straight([dark, light, light, dark].concat(), 2, 2)?;
    let checks = Image::new(checks).extend(Extend::Repeat, Extend::Repeat);
    let mut dots = Scene::new();
    dots.fill(&Rect::new(0., 0., 14.5, 14.5), GOLD);
    dots.fill(&Circle::new((7.25, 7.25), 5.), TOMATO);

    let mut scene = Scene::new();
    let panels = [
        (Sampling::Nearest, 20.),
        (Sampling::Bilinear, 20.),
        (Sampling::Bicubic, 20.),
        (Sampling::Bilinear, 0.37),
    ];
    for (sampling, scale) in panels {
        let image = checks.clone().sampling(sampling).transform(Affine::rotate(0.3) * Affine::scale(scale));
        scene.fill(&Circle::new((60., 60.), 56.), &image);
        scene.set_transform(scene.transform().then_translate((120., 0.).into()));
    }
    scene.fill(&Circle::new((60., 60.), 56.), &Pattern::new(dots, Rect::new(0., 0., 14.5, 14.5)));
    scene.render(600, 120)?.save_png("images.png")
}
