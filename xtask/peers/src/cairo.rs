//! Cairo's image backend.

use cairo::{Context, Error, FillRule, Format, ImageSurface, LineCap, LineJoin, Operator, RadialGradient};
use drawing::{Cap, Drawing, Item, Join, Paint, Painter, Rgba, Shape, Style};
use kurbo::{BezPath, PathEl, QuadBez};

pub struct Cairo<'a> {
    drawing: &'a Drawing,
    target: ImageSurface,
}

impl<'a> Cairo<'a> {
    pub fn new(drawing: &'a Drawing) -> Option<Self> {
        let target =
            ImageSurface::create(Format::ARgb32, drawing.width.into(), drawing.height.into()).ok()?;
        let has_text = drawing.items.iter().any(|item| matches!(item, Item::Glyphs { .. }));
        (!has_text).then_some(Self { drawing, target })
    }

    fn try_draw(&self) -> Result<(), Error> {
        let context = Context::new(&self.target)?;
        context.set_operator(Operator::Clear);
        context.paint()?;
        context.set_operator(Operator::Over);
        for item in &self.drawing.items {
            match item {
                Item::Shape(shape) => draw_shape(&context, shape)?,
                Item::Group { clip, opacity, shapes } => {
                    trace(&context, clip)?;
                    context.clip();
                    context.push_group();
                    shapes.iter().try_for_each(|shape| draw_shape(&context, shape))?;
                    context.pop_group_to_source()?;
                    context.paint_with_alpha((*opacity).into())?;
                    context.reset_clip();
                }
                Item::Glyphs { .. } => unreachable!("drawings with text are turned down"),
            }
        }
        Ok(())
    }
}

impl Painter for Cairo<'_> {
    fn draw(&mut self) {
        self.try_draw().expect("Cairo draws");
    }

    fn pixels(&mut self) -> Vec<u8> {
        crate::rgba_from_native_argb(&self.target.data().expect("no context is left"))
    }
}

fn draw_shape(context: &Context, shape: &Shape) -> Result<(), Error> {
    let unit = |rgba: Rgba| rgba.map(|level| f64::from(level) / 255.);
    trace(context, &shape.path)?;
    match &shape.paint {
        Paint::Solid(rgba) => {
            let [red, green, blue, alpha] = unit(*rgba);
            context.set_source_rgba(red, green, blue, alpha);
        }
        Paint::Conical(conical) => {
            let ([x0, y0, r0], [x1, y1, r1]) = (conical.start, conical.end);
            let gradient = RadialGradient::new(x0, y0, r0, x1, y1, r1);
            for &(at, rgba) in &conical.stops {
                let [red, green, blue, alpha] = unit(rgba);
                gradient.add_color_stop_rgba(at, red, green, blue, alpha);
            }
            context.set_source(gradient)?;
        }
    }
    context.set_fill_rule(match shape.style {
        Style::NonZero => FillRule::Winding,
        Style::EvenOdd => FillRule::EvenOdd,
        Style::Stroke(pen) => {
            context.set_line_width(pen.width);
            context.set_miter_limit(pen.miter_limit);
            context.set_line_join(match pen.join {
                Join::Miter => LineJoin::Miter,
                Join::Round => LineJoin::Round,
                Join::Bevel => LineJoin::Bevel,
            });
            context.set_line_cap(match pen.cap {
                Cap::Butt => LineCap::Butt,
                Cap::Round => LineCap::Round,
                Cap::Square => LineCap::Square,
            });
            return context.stroke();
        }
    });
    context.fill()
}

fn trace(context: &Context, path: &BezPath) -> Result<(), Error> {
    for element in path {
        match element {
            PathEl::MoveTo(p) => context.move_to(p.x, p.y),
            PathEl::LineTo(p) => context.line_to(p.x, p.y),
            PathEl::QuadTo(a, p) => {
                let cubic = QuadBez::new(context.current_point()?.into(), a, p).raise();
                context.curve_to(cubic.p1.x, cubic.p1.y, cubic.p2.x, cubic.p2.y, p.x, p.y);
            }
            PathEl::CurveTo(a, b, p) => context.curve_to(a.x, a.y, b.x, b.y, p.x, p.y),
            PathEl::ClosePath => context.close_path(),
        }
    }
    Ok(())
}
