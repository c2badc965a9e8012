//! Draws over a frame of the caller's, as a window would hand it over: BGRA, with padded rows.
//!
//! `cargo run -p truecurve --example bgra_buffer` prints the frame.

use truecurve::color::palette::css::RED;
use truecurve::{Circle, Format, RenderOptions, Renderer, Scene, Target};

const WIDTH: u32 = 30;
const HEIGHT: u32 = 16;
const STRIDE: usize = 128;

fn main() -> Result<(), truecurve::Error> {
    let mut frame = [0, 0, 0, 255].repeat(STRIDE / 4 * HEIGHT as usize);
    // Both keep their allocations from one frame to the next.
    let (mut renderer, mut scene) = (Renderer::new(), Scene::new());
    for x in [8., 21.] {
        scene.clear();
        scene.fill(&Circle::new((x, 8.), 7.), RED.with_alpha(0.8));
        let target = Target::with_stride(&mut frame, WIDTH, HEIGHT, STRIDE, Format::Bgra8)?.over();
        renderer.draw(&scene, target, &RenderOptions::new())?;
    }
    for row in frame.chunks(STRIDE) {
        let reds = row.chunks(4).take(WIDTH as usize).map(|pixel| pixel[2]);
        println!("{}", reds.map(|red| ["  ", "..", "++", "##"][usize::from(red / 64)]).collect::<String>());
    }
    Ok(())
}
