//! Joins, caps and dashes: `cargo run -p truecurve --example strokes` writes strokes.png.

use truecurve::color::palette::css::{CRIMSON, NAVY, WHITE};
use truecurve::{Affine, BezPath, Cap, Circle, Join, Rect, Scene, Stroke};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = BezPath::from_svg("M30 130 L70 40 L100 120 C190 130 60 10 170 40")?;
    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 600., 320.), WHITE);
    let pens = [(Join::Miter, Cap::Butt), (Join::Round, Cap::Round), (Join::Bevel, Cap::Square)];
    for (left, (join, cap)) in [0., 200., 400.].into_iter().zip(pens) {
        scene.set_transform(Affine::translate((left, 0.)));
        // Where a translucent stroke overlaps itself, it is still painted once.
        scene.stroke(&path, &Stroke::new(26.).join(join).cap(cap), NAVY.with_alpha(0.5));
        scene.stroke(&path, &Stroke::new(0.5), NAVY);
        let dashes = Stroke::new(8.).cap(cap).dashes([0., 16., 24., 16.], 0.);
        scene.stroke(&Circle::new((100., 235.), 62.4), &dashes, CRIMSON);
    }
    Ok(scene.render(600, 320)?.save_png("strokes.png")?)
}
