//! A clip, blend modes and a mask: `cargo run -p truecurve --example layers` writes layers.png.

use truecurve::color::palette::css::{AQUA, BLACK, FUCHSIA, WHITE, YELLOW};
use truecurve::kurbo::RoundedRect;
use truecurve::{Affine, Circle, Fill, Gradient, Layer, Mix, Rect, Scene};

fn main() -> Result<(), truecurve::Error> {
    let mut inks = Scene::new();
    for (centre, ink) in [((100., 70.), AQUA), ((70., 122.), FUCHSIA), ((130., 122.), YELLOW)] {
        inks.push_layer(Layer::new().blend(Mix::Multiply));
        inks.fill(&Circle::new(centre, 55.), ink);
        inks.pop();
    }
    let mut fade = Scene::new();
    fade.fill(&Rect::new(0., 0., 200., 200.), &Gradient::linear((0., 40.), (0., 180.)).stops([WHITE, BLACK]));

    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 600., 200.), WHITE);
    scene.append(inks.clone());

    scene.set_transform(Affine::translate((200., 0.)));
    scene.push_clip(&RoundedRect::new(45., 45., 155., 155., 24.), Fill::NonZero);
    scene.append(inks.clone());
    scene.pop();

    scene.set_transform(Affine::translate((400., 0.)));
    scene.push_layer(Layer::new().opacity(0.9).luminance_mask(fade));
    scene.append(inks);
    scene.pop();
    scene.render(600, 200)?.save_png("layers.png")
}
