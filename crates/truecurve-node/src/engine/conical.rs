//! A conical gradient with its case and its shaders, for the page that lets a visitor drag one.

use super::picture::{Pixels, output_drawing};
use super::{Caller, Failure, Reply};
use serde::Deserialize;
use truecurve::{Circle, Extend, Gradient, Rect, RenderOptions, Scene, ShaderLanguage};

#[derive(Deserialize)]
pub struct Conical {
    pixels: Pixels,
    start: Disc,
    end: Disc,
    /// CSS colours, evenly spaced.
    colors: Vec<String>,
    extend: String,
}

#[derive(Deserialize)]
struct Disc {
    x: f64,
    y: f64,
    radius: f64,
}

pub fn draw(conical: &Conical, caller: &mut dyn Caller) -> Result<Reply, Failure> {
    let color = |text: &String| {
        let color = truecurve_svg::values::color(text).map(|color| color.to_alpha_color());
        color.ok_or_else(|| Failure::new(format!("{text:?} is not a CSS colour")))
    };
    let colors: Vec<truecurve::Color> = conical.colors.iter().map(color).collect::<Result<_, _>>()?;
    let extend = match conical.extend.as_str() {
        "repeat" => Extend::Repeat,
        "reflect" => Extend::Reflect,
        _ => Extend::Pad,
    };
    let [start, end] = [&conical.start, &conical.end].map(|disc| Circle::new((disc.x, disc.y), disc.radius));
    let gradient = Gradient::conical(start, end).stops(colors).extend(extend);
    let wgsl = gradient.shader(ShaderLanguage::Wgsl)?;
    let glsl = gradient.shader(ShaderLanguage::GlslEs300)?;

    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., conical.pixels.width.into(), conical.pixels.height.into()), &gradient);
    output_drawing(caller, &scene, conical.pixels, &RenderOptions::new())?;
    Ok(Reply::Conical {
        kind: format!("{:?}", wgsl.case.kind),
        shrinking: wgsl.case.shrinking,
        nearly_degenerate: wgsl.case.nearly_degenerate,
        matrix: wgsl.matrix,
        uniforms: wgsl.uniforms,
        wgsl: wgsl.source,
        glsl: glsl.source,
    })
}
