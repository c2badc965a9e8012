//! Draws a [`Drawing`] with truecurve.

use crate::workloads::text::font;
use drawing::{Blend, Clip, Drawing, Geometry, Group, Item, Job, Painter, Pen, Rgba, Shape, Style};
use truecurve::{
    BlendMode, Cap, Circle, Color, Compose, Edges, Extend, Fill, Gradient, Join, Layer, Mix, Paint, Pixmap,
    RenderOptions, Renderer, Scene, SimdLevel, Stroke,
};
use truecurve_text::{Glyph, GlyphRun};

pub const NAME: &str = "truecurve";
/// With each shape's coverage taken as an opacity, as the peers have it.
pub const BLENDED: &str = "truecurve-blended";
/// With conical gradients solved by the plain quadratic in place of Algorithm 1.
pub const PLAIN_QUADRATIC: &str = "truecurve-quadratic";

pub struct Ours<'a> {
    drawing: &'a Drawing,
    scene: Scene,
    renderer: Renderer,
    options: RenderOptions,
    is_plain_quadratic: bool,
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
                .edges(edges(job.renderer == BLENDED)),
            is_plain_quadratic: job.renderer == PLAIN_QUADRATIC,
            target: Pixmap::new(drawing.width.into(), drawing.height.into()).expect("a drawing has a size"),
        }
    }
}

impl Painter for Ours<'_> {
    fn draw(&mut self) {
        // The switch is the whole process's, and contestants take turns.
        self.options = std::mem::take(&mut self.options).plain_quadratic(self.is_plain_quadratic);
        record(&mut self.scene, self.drawing);
        self.renderer.draw(&self.scene, self.target.target(), &self.options).expect("truecurve draws");
    }

    fn pixels(&mut self) -> Vec<u8> {
        self.target.data().to_vec()
    }
}

pub fn edges(blended: bool) -> Edges {
    if blended { Edges::Blended } else { Edges::Exact }
}

pub fn record(scene: &mut Scene, drawing: &Drawing) {
    scene.clear();
    record_items(scene, &drawing.items);
}

fn record_items(scene: &mut Scene, items: &[Item]) {
    for item in items {
        match item {
            Item::Shape(shape) => record_shape(scene, shape),
            Item::Group(group) => record_group(scene, group),
            Item::Glyphs { size, glyphs } => {
                let glyphs = glyphs.iter().map(|glyph| Glyph::new(glyph.id, (glyph.x, glyph.y)));
                let run = GlyphRun::new(font(), (*size).into(), glyphs);
                run.fill(scene, Color::BLACK).expect("the font is sound");
            }
        }
    }
}

fn record_group(scene: &mut Scene, group: &Group) {
    if let Some(Clip(path)) = &group.clip {
        scene.push_clip(path, Fill::NonZero);
    }
    if let Some(layer) = group.layer {
        scene.push_layer(Layer::new().opacity(layer.opacity).blend(blend_mode(layer.blend)));
    }
    record_items(scene, &group.items);
    if group.layer.is_some() {
        scene.pop();
    }
    if group.clip.is_some() {
        scene.pop();
    }
}

fn blend_mode(blend: Blend) -> BlendMode {
    match blend {
        Blend::Normal => Mix::Normal.into(),
        Blend::Multiply => Mix::Multiply.into(),
        Blend::Overlay => Mix::Overlay.into(),
        Blend::Difference => Mix::Difference.into(),
        Blend::SrcIn => Compose::SrcIn.into(),
        Blend::Xor => Compose::Xor.into(),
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
        drawing::Paint::Gradient(source) => draw((&gradient(source)).into()),
    }
}

fn color([red, green, blue, alpha]: Rgba) -> Color {
    Color::from_rgba8(red, green, blue, alpha)
}

pub fn gradient(source: &drawing::Gradient) -> Gradient {
    let point = |[x, y]: [f64; 2]| (x, y);
    let circle = |[x, y, radius]: [f64; 3]| Circle::new((x, y), radius);
    let gradient = match source.geometry {
        Geometry::Linear { start, end } => Gradient::linear(point(start), point(end)),
        Geometry::Conical { start, end } => Gradient::conical(circle(start), circle(end)),
        Geometry::Sweep { center, start, end } => Gradient::sweep(point(center), start, end),
    };
    let extend = match source.extend {
        drawing::Extend::Pad => Extend::Pad,
        drawing::Extend::Repeat => Extend::Repeat,
        drawing::Extend::Reflect => Extend::Reflect,
    };
    gradient.stops(source.stops.iter().map(|&(at, rgba)| (at, color(rgba)))).extend(extend)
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
