//! Draws a [`Drawing`] with truecurve.

use crate::workloads::text::font;
use drawing::{Conical, Drawing, Item, Job, Painter, Pen, Rgba, Shape, Style};
use truecurve::{
    Cap, Circle, Color, Fill, Gradient, Join, Layer, Paint, Pixmap, RenderOptions, Renderer, Scene,
    SimdLevel, Stroke,
};

use truecurve_text::{Glyph, GlyphRun};

pub const NAME: &str = "truecurve";
/// With conical gradients solved by the plain quadratic in place of Algorithm 1.
pub const PLAIN_QUADRATIC: &str = "truecurve-quadratic";

pub struct Ours<'a> {
    drawing: &'a Drawing,
    scene: Scene,
    renderer: Renderer,
    options: RenderOptions,
    target: Pixmap,
}

impl<'a> Ours<'a> {
    pub fn new(job: &Job, drawing: &'a Drawing) -> Self {
        let simd = if job.settings.avx2_only { SimdLevel::Avx2 } else { SimdLevel::Best };
        Self {
            drawing,
            scene: Scene::new(),
            renderer: Renderer::new(),
            options: RenderOptions::new()
                .threads(job.settings.threads.into())
                .simd(simd)
                .plain_quadratic(job.renderer == PLAIN_QUADRATIC),
            target: Pixmap::new(drawing.width.into(), drawing.height.into()).expect("a drawing has a size"),
        }
    }
}

impl Painter for Ours<'_> {
    fn draw(&mut self) {
        record(&mut self.scene, self.drawing);
        self.renderer.draw(&self.scene, self.target.target(), &self.options).expect("truecurve draws");
    }

    fn pixels(&mut self) -> Vec<u8> {
        self.target.data().to_vec()
    }
}

pub fn record(scene: &mut Scene, drawing: &Drawing) {
    scene.clear();
    for item in &drawing.items {
        match item {
            Item::Shape(shape) => record_shape(scene, shape),
            Item::Group { clip, opacity, shapes } => {
                scene.push_clip(clip, Fill::NonZero);
                scene.push_layer(Layer::new().opacity(*opacity));
                shapes.iter().for_each(|shape| record_shape(scene, shape));
                scene.pop();
                scene.pop();
            }
            Item::Glyphs { size, glyphs } => {
                let glyphs = glyphs.iter().map(|glyph| Glyph::new(glyph.id, (glyph.x, glyph.y)));
                let run = GlyphRun::new(font(), (*size).into(), glyphs);
                run.fill(scene, Color::BLACK).expect("the font is sound");
            }
        }
    }
}

fn record_shape(scene: &mut Scene, shape: &Shape) {
    let mut draw = |paint: Paint<'_>| match shape.style {
        Style::NonZero => scene.fill(&shape.path, paint),
        Style::EvenOdd => scene.fill_with(&shape.path, Fill::EvenOdd, paint),
        Style::Stroke(pen) => scene.stroke(&shape.path, &stroke(pen), paint),
    };
    match &shape.paint {
        drawing::Paint::Solid(rgba) => draw(color(*rgba).into()),
        drawing::Paint::Conical(conical) => draw((&gradient(conical)).into()),
    }
}

fn color([red, green, blue, alpha]: Rgba) -> Color {
    Color::from_rgba8(red, green, blue, alpha)
}

pub fn gradient(conical: &Conical) -> Gradient {
    let [start, end] = [conical.start, conical.end].map(|[x, y, radius]| Circle::new((x, y), radius));
    Gradient::conical(start, end).stops(conical.stops.iter().map(|&(at, rgba)| (at, color(rgba))))
}

fn stroke(pen: Pen) -> Stroke {
    let join = match pen.join {
        drawing::Join::Miter => Join::Miter,
        drawing::Join::Round => Join::Round,
        drawing::Join::Bevel => Join::Bevel,
    };
    let cap = match pen.cap {
        drawing::Cap::Butt => Cap::Butt,
        drawing::Cap::Round => Cap::Round,
        drawing::Cap::Square => Cap::Square,
    };
    Stroke::new(pen.width).join(join).cap(cap).miter_limit(pen.miter_limit)
}
