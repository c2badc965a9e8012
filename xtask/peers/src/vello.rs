//! vello_cpu.

use drawing::{
    Blend, Cap, Clip, Drawing, Geometry, Group, Item, Join, Paint, Painter, Rgba, Settings, Shape, Style,
};
use std::sync::Arc;
use vello_cpu::peniko::{BlendMode, Blob, Color, ColorStop, Compose, Extend, Fill, FontData, Gradient, Mix};
use vello_cpu::{
    Glyph, Level, Pixmap, RasterizerSettings, RenderContext, RenderMode, RenderSettings, Resources,
};

pub struct Vello<'a> {
    drawing: &'a Drawing,
    context: RenderContext,
    resources: Resources,
    target: Pixmap,
    font: FontData,
    render_mode: RenderMode,
    glyph_atlas: bool,
}

impl<'a> Vello<'a> {
    pub fn new(drawing: &'a Drawing, settings: Settings) -> Self {
        let settings = RenderSettings { level: level(settings.avx2_only), num_threads: settings.threads };
        Self {
            drawing,
            context: RenderContext::new_with(drawing.width, drawing.height, settings),
            resources: Resources::new(),
            target: Pixmap::new(drawing.width, drawing.height),
            font: FontData::new(Blob::new(Arc::new(dejavu::sans::regular())), 0),
            render_mode: RenderMode::OptimizeSpeed,
            glyph_atlas: false,
        }
    }

    pub fn in_floats(self) -> Self {
        Self { render_mode: RenderMode::OptimizeQuality, ..self }
    }

    pub fn with_glyph_atlas(self) -> Self {
        Self { glyph_atlas: true, ..self }
    }

    fn items(&mut self, items: &[Item]) {
        for item in items {
            match item {
                Item::Shape(shape) => self.shape(shape),
                Item::Group(group) => self.group(group),
                Item::Glyphs { size, glyphs } => {
                    self.context.set_paint(Color::BLACK);
                    let run = self.context.glyph_run(&mut self.resources, &self.font);
                    run.font_size(*size)
                        .hint(false)
                        .atlas_cache(self.glyph_atlas)
                        .fill_glyphs(glyphs.iter().map(|glyph| Glyph {
                            id: glyph.id,
                            x: glyph.x,
                            y: glyph.y,
                        }))
                        .expect("the font is sound");
                }
            }
        }
    }

    fn group(&mut self, group: &Group) {
        let clip = group.clip.as_ref().map(|Clip(path)| path);
        self.context.set_fill_rule(Fill::NonZero);
        match (clip, group.layer) {
            (Some(clip), None) => {
                self.context.push_clip_path(clip);
                self.items(&group.items);
                self.context.pop_clip();
            }
            (_, layer) => {
                let blend = layer.and_then(|layer| blend_mode(layer.blend));
                self.context.push_layer(clip, blend, layer.map(|layer| layer.opacity), None, None);
                self.items(&group.items);
                self.context.pop_layer();
            }
        }
    }

    fn shape(&mut self, shape: &Shape) {
        let context = &mut self.context;
        match &shape.paint {
            Paint::Solid(rgba) => context.set_paint(color(*rgba)),
            Paint::Gradient(source) => context.set_paint(gradient(source)),
        }
        let rule = match shape.style {
            Style::NonZero => Fill::NonZero,
            Style::EvenOdd => Fill::EvenOdd,
            Style::Stroke(pen) => {
                let join = match pen.join {
                    Join::Miter => kurbo::Join::Miter,
                    Join::Round => kurbo::Join::Round,
                    Join::Bevel => kurbo::Join::Bevel,
                };
                let cap = match pen.cap {
                    Cap::Butt => kurbo::Cap::Butt,
                    Cap::Round => kurbo::Cap::Round,
                    Cap::Square => kurbo::Cap::Square,
                };
                let stroke = kurbo::Stroke::new(pen.width).with_miter_limit(pen.miter_limit);
                context.set_stroke(stroke.with_join(join).with_caps(cap));
                return context.stroke_path(&shape.path);
            }
        };
        context.set_fill_rule(rule);
        context.fill_path(&shape.path);
    }
}

impl Painter for Vello<'_> {
    fn draw(&mut self) {
        self.context.reset();
        self.items(&self.drawing.items);
        self.context.flush();
        let settings = RasterizerSettings { render_mode: self.render_mode, ..Default::default() };
        self.context.render_with(&mut self.target, &mut self.resources, settings);
    }

    fn pixels(&mut self) -> Vec<u8> {
        self.target.data_as_u8_slice().to_vec()
    }
}

fn blend_mode(blend: Blend) -> Option<BlendMode> {
    Some(match blend {
        Blend::Normal => return None,
        Blend::Multiply => Mix::Multiply.into(),
        Blend::Overlay => Mix::Overlay.into(),
        Blend::Difference => Mix::Difference.into(),
        Blend::SrcIn => Compose::SrcIn.into(),
        Blend::Xor => Compose::Xor.into(),
    })
}

fn gradient(source: &drawing::Gradient) -> Gradient {
    let mut gradient = match source.geometry {
        Geometry::Linear { start: [x0, y0], end: [x1, y1] } => Gradient::new_linear((x0, y0), (x1, y1)),
        Geometry::Conical { start: [x0, y0, r0], end: [x1, y1, r1] } => {
            Gradient::new_two_point_radial((x0, y0), r0 as f32, (x1, y1), r1 as f32)
        }
        Geometry::Sweep { center: [x, y], start, end } => {
            Gradient::new_sweep((x, y), start as f32, end as f32)
        }
    };
    gradient.stops.extend(source.stops.iter().map(|&(at, rgba)| ColorStop::from((at as f32, color(rgba)))));
    gradient.with_extend(match source.extend {
        drawing::Extend::Pad => Extend::Pad,
        drawing::Extend::Repeat => Extend::Repeat,
        drawing::Extend::Reflect => Extend::Reflect,
    })
}

fn color([red, green, blue, alpha]: Rgba) -> Color {
    Color::from_rgba8(red, green, blue, alpha)
}

fn level(avx2_only: bool) -> Level {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = best.as_avx2().filter(|_| avx2_only) {
        return Level::Avx2(avx2);
    }
    best
}
