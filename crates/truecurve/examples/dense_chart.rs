//! A line of 100,000 points: `cargo run --release -p truecurve --example dense_chart` writes chart.png.

use truecurve::color::palette::css::{TEAL, WHITE};
use truecurve::{Affine, BezPath, Join, RenderOptions, Renderer, Scene, Stroke};

fn main() -> Result<(), truecurve::Error> {
    let mut rng = fastrand::Rng::with_seed(1);
    let readings =
        (0..100_000).map(|i| f64::from(i) / 1e5).map(|time| (time, (time * 19.).sin() + 0.2 * rng.f64()));
    let mut line = BezPath::new();
    line.move_to((0., 0.));
    readings.for_each(|reading| line.line_to(reading));

    // The line is in the data's own units, and its width in pixels.
    let mut scene = Scene::new();
    scene.set_transform(Affine::new([1024., 0., 0., -120., 0., 170.]));
    scene.stroke(&line, &Stroke::new(1.).join(Join::Round).in_device_pixels(), TEAL);

    let mut renderer = Renderer::new();
    let picture = renderer.render(&scene, 1024, 320, &RenderOptions::new().background(WHITE))?;
    println!("{}", if renderer.is_exact() { "exact" } else { "too tangled to resolve, so sampled in y" });
    picture.save_png("chart.png")
}
