//! Cairo's image backend, which has no sweep gradients.

use cairo::{
    Context, Error, FillRule, Format, ImageSurface, LineCap, LineJoin, LinearGradient, Operator,
    RadialGradient,
};
use drawing::{
    Blend, Cap, Clip, Drawing, Extend, Geometry, Gradient, Group, Item, Join, Paint, Painter, Rgba, Shape,
    Style,
};
use kurbo::{BezPath, PathEl, QuadBez};

pub struct Cairo<'a> {
    drawing: &'a Drawing,
    target: ImageSurface,
}

impl<'a> Cairo<'a> {
    pub fn new(drawing: &'a Drawing) -> Option<Self> {
        let target =
            ImageSurface::create(Format::ARgb32, drawing.width.into(), drawing.height.into()).ok()?;
        let has_text = drawing.has(|item| matches!(item, Item::Glyphs { .. }));
        (!has_text && !drawing.has_sweep()).then_some(Self { drawing, target })
    }

    fn try_draw(&self) -> Result<(), Error> {
        let context = Context::new(&self.target)?;
        context.set_operator(Operator::Clear);
        context.paint()?;
        context.set_operator(Operator::Over);
        draw_items(&context, &self.drawing.items)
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

fn draw_items(context: &Context, items: &[Item]) -> Result<(), Error> {
    items.iter().try_for_each(|item| match item {
        Item::Shape(shape) => draw_shape(context, shape),
        Item::Group(group) => draw_group(context, group),
        Item::Glyphs { .. } => unreachable!("drawings with text are turned down"),
    })
}

fn draw_group(context: &Context, group: &Group) -> Result<(), Error> {
    context.save()?;
    if let Some(Clip(path)) = &group.clip {
        trace(context, path)?;
        context.set_fill_rule(FillRule::Winding);
        context.clip();
    }
    if let Some(layer) = group.layer {
        context.push_group();
        draw_items(context, &group.items)?;
        context.pop_group_to_source()?;
        context.set_operator(match layer.blend {
            Blend::Normal => Operator::Over,
            Blend::Multiply => Operator::Multiply,
            Blend::Overlay => Operator::Overlay,
            Blend::Difference => Operator::Difference,
            Blend::SrcIn => Operator::In,
            Blend::Xor => Operator::Xor,
        });
        context.paint_with_alpha(layer.opacity.into())?;
    } else {
        draw_items(context, &group.items)?;
    }
    context.restore()
}

fn unit(rgba: Rgba) -> [f64; 4] {
    rgba.map(|level| f64::from(level) / 255.)
}

fn set_gradient(context: &Context, source: &Gradient) -> Result<(), Error> {
    let set = |gradient: &cairo::Gradient| {
        for &(at, rgba) in &source.stops {
            let [red, green, blue, alpha] = unit(rgba);
            gradient.add_color_stop_rgba(at, red, green, blue, alpha);
        }
        gradient.set_extend(match source.extend {
            Extend::Pad => cairo::Extend::Pad,
            Extend::Repeat => cairo::Extend::Repeat,
            Extend::Reflect => cairo::Extend::Reflect,
        });
        context.set_source(gradient)
    };
    match source.geometry {
        Geometry::Linear { start: [x0, y0], end: [x1, y1] } => set(&LinearGradient::new(x0, y0, x1, y1)),
        Geometry::Conical { start: [x0, y0, r0], end: [x1, y1, r1] } => {
            set(&RadialGradient::new(x0, y0, r0, x1, y1, r1))
        }
        Geometry::Sweep { .. } => unreachable!("drawings with sweeps are turned down"),
    }
}

fn draw_shape(context: &Context, shape: &Shape) -> Result<(), Error> {
    trace(context, &shape.path)?;
    match &shape.paint {
        Paint::Solid(rgba) => {
            let [red, green, blue, alpha] = unit(*rgba);
            context.set_source_rgba(red, green, blue, alpha);
        }
        Paint::Gradient(gradient) => set_gradient(context, gradient)?,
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
