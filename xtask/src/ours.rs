//! Draws a [`Drawing`] with truecurve.

use drawing::{Conical, Drawing, Item, Job, Painter, Pen, Rgba, Shape, Style};
use truecurve::{
    Cap, Circle, Color, Fill, Gradient, Join, Layer, Paint, Pixmap, RenderOptions, Renderer, Scene,
    SimdLevel, Stroke,
};

pub const NAME: &str = "truecurve";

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
            options: RenderOptions::new().threads(job.settings.threads.into()).simd(simd),
            target: Pixmap::new(drawing.width.into(), drawing.height.into()).expect("a drawing has a size"),
        }
    }
}

impl Painter for Ours<'_> {
    fn draw(&mut self) {
        self.scene.clear();
        for item in &self.drawing.items {
            match item {
                Item::Shape(shape) => record(&mut self.scene, shape),
                Item::Group { clip, opacity, shapes } => {
                    self.scene.push_clip(clip, Fill::NonZero);
                    self.scene.push_layer(Layer::new().opacity(*opacity));
                    shapes.iter().for_each(|shape| record(&mut self.scene, shape));
                    self.scene.pop();
                    self.scene.pop();
                }
                Item::Glyphs { .. } => unreachable!("no workload has glyph runs"),
            }
        }
        self.renderer.draw(&self.scene, self.target.target(), &self.options).expect("truecurve draws");
    }

    fn pixels(&mut self) -> Vec<u8> {
        self.target.data().to_vec()
    }
}

fn record(scene: &mut Scene, shape: &Shape) {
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

fn gradient(conical: &Conical) -> Gradient {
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
