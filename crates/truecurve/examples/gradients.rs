//! Each case of the conical gradient, and the other gradients, as docs/gradients.md shows them.
//!
//! `cargo run -p truecurve --example gradients -- FOLDER` writes them there.

use std::f64::consts::TAU;
use truecurve::{Circle, Color, Extend, Gradient, Interpolation, Rect, Scene, Stroke};

const PAGE: Rect = Rect::new(0., 0., 160., 160.);
const STOPS: [Color; 3] =
    [Color::from_rgb8(255, 214, 102), Color::from_rgb8(232, 84, 96), Color::from_rgb8(40, 52, 130)];

fn main() -> Result<(), truecurve::Error> {
    let folder = std::path::PathBuf::from(std::env::args_os().nth(1).unwrap_or(".".into()));
    let draw = |name: &str, gradient: Gradient, circles: &[Circle]| {
        let mut scene = Scene::new();
        scene.fill(&PAGE, Color::from_rgb8(238, 238, 238));
        scene.fill(&PAGE, &gradient);
        for circle in circles {
            scene.stroke(circle, &Stroke::new(1.).dashes([3., 3.], 0.), Color::WHITE);
        }
        scene.render(160, 160)?.save_png(folder.join(format!("gradient-{name}.png")))
    };
    let circle = |x, y, radius| Circle::new((x, y), radius);
    for (name, start, end) in [
        ("concentric", circle(80., 80., 14.), circle(80., 80., 66.)),
        ("inside", circle(58., 58., 10.), circle(80., 80., 66.)),
        ("rim", circle(48., 56., 15.), circle(80., 80., 55.)),
        ("outside", circle(42., 50., 12.), circle(100., 96., 42.)),
        ("shrinking", circle(100., 96., 42.), circle(42., 50., 12.)),
        ("strip", circle(46., 56., 30.), circle(114., 104., 30.)),
    ] {
        draw(name, Gradient::conical(start, end).stops(STOPS), &[start, end])?;
    }
    let stripes = Gradient::linear((0., 0.), (40., 24.)).stops(STOPS);
    draw("repeat", stripes.clone().extend(Extend::Repeat), &[])?;
    draw("reflect", stripes.extend(Extend::Reflect), &[])?;
    draw("sweep", Gradient::sweep((80., 80.), 0., TAU).stops(STOPS), &[])?;
    let ramp = Gradient::linear((0., 0.), (160., 0.))
        .stops([Color::from_rgb8(0, 0, 255), Color::from_rgb8(255, 255, 0)]);
    for (name, space) in [
        ("srgb", Interpolation::Srgb),
        ("linear-srgb", Interpolation::LinearSrgb),
        ("oklab", Interpolation::Oklab),
    ] {
        draw(name, ramp.clone().interpolation(space), &[])?;
    }
    Ok(())
}
