//! tiny-skia, which has no layers and no text.

use drawing::{Cap, Drawing, Extend, Geometry, Join, Paint, Painter, Pen, Rgba, Shape, Style};
use kurbo::{BezPath, PathEl};
use tiny_skia::{
    Color, FillRule, GradientStop, LineCap, LineJoin, LinearGradient, Path, PathBuilder, Pixmap, Point,
    RadialGradient, Shader, SpreadMode, Stroke, SweepGradient, Transform,
};

pub struct TinySkia<'a> {
    shapes: Vec<(&'a Shape, Path)>,
    target: Pixmap,
}

impl<'a> TinySkia<'a> {
    pub fn new(drawing: &'a Drawing) -> Option<Self> {
        let shapes = drawing.only_shapes()?.into_iter().filter_map(|shape| Some((shape, path(&shape.path)?)));
        Some(Self {
            shapes: shapes.collect(),
            target: Pixmap::new(drawing.width.into(), drawing.height.into())?,
        })
    }
}

impl Painter for TinySkia<'_> {
    fn draw(&mut self) {
        let (target, identity) = (&mut self.target, Transform::identity());
        target.fill(Color::TRANSPARENT);
        for (shape, path) in &self.shapes {
            let Some(shader) = shader(&shape.paint) else { continue };
            let paint = tiny_skia::Paint { shader, ..Default::default() };
            match shape.style {
                Style::NonZero => target.fill_path(path, &paint, FillRule::Winding, identity, None),
                Style::EvenOdd => target.fill_path(path, &paint, FillRule::EvenOdd, identity, None),
                Style::Stroke(pen) => target.stroke_path(path, &paint, &stroke(pen), identity, None),
            }
        }
    }

    fn pixels(&mut self) -> Vec<u8> {
        self.target.data().to_vec()
    }
}

fn path(source: &BezPath) -> Option<Path> {
    let mut path = PathBuilder::new();
    for element in source {
        match element {
            PathEl::MoveTo(p) => path.move_to(p.x as f32, p.y as f32),
            PathEl::LineTo(p) => path.line_to(p.x as f32, p.y as f32),
            PathEl::QuadTo(a, p) => path.quad_to(a.x as f32, a.y as f32, p.x as f32, p.y as f32),
            PathEl::CurveTo(a, b, p) => {
                path.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, p.x as f32, p.y as f32);
            }
            PathEl::ClosePath => path.close(),
        }
    }
    path.finish()
}

fn shader(paint: &Paint) -> Option<Shader<'static>> {
    let color = |[red, green, blue, alpha]: Rgba| Color::from_rgba8(red, green, blue, alpha);
    match paint {
        Paint::Solid(rgba) => Some(Shader::SolidColor(color(*rgba))),
        Paint::Gradient(gradient) => {
            let stops =
                gradient.stops.iter().map(|&(at, rgba)| GradientStop::new(at as f32, color(rgba))).collect();
            let spread = match gradient.extend {
                Extend::Pad => SpreadMode::Pad,
                Extend::Repeat => SpreadMode::Repeat,
                Extend::Reflect => SpreadMode::Reflect,
            };
            let point = |[x, y]: [f64; 2]| Point::from_xy(x as f32, y as f32);
            let unmoved = Transform::identity();
            match gradient.geometry {
                Geometry::Linear { start, end } => {
                    LinearGradient::new(point(start), point(end), stops, spread, unmoved)
                }
                Geometry::Conical { start: [x0, y0, r0], end: [x1, y1, r1] } => RadialGradient::new(
                    point([x0, y0]),
                    r0 as f32,
                    point([x1, y1]),
                    r1 as f32,
                    stops,
                    spread,
                    unmoved,
                ),
                Geometry::Sweep { center, start, end } => {
                    let [start, end] = [start, end].map(|angle| angle.to_degrees() as f32);
                    SweepGradient::new(point(center), start, end, stops, spread, unmoved)
                }
            }
        }
    }
}

fn stroke(pen: Pen) -> Stroke {
    Stroke {
        width: pen.width as f32,
        miter_limit: pen.miter_limit as f32,
        line_join: match pen.join {
            Join::Miter => LineJoin::Miter,
            Join::Round => LineJoin::Round,
            Join::Bevel => LineJoin::Bevel,
        },
        line_cap: match pen.cap {
            Cap::Butt => LineCap::Butt,
            Cap::Round => LineCap::Round,
            Cap::Square => LineCap::Square,
        },
        dash: None,
    }
}
