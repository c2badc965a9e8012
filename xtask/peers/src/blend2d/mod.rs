//! Blend2D, which has no clip paths and no layers. Its sweep gradients have no end angle, and are left out.

mod ffi;

use drawing::{
    Cap, Drawing, Extend, Geometry, Glyph, Gradient, Item, Join, Paint, Painter, Rgba, Settings, Shape, Style,
};
use ffi::*;
use kurbo::{BezPath, PathEl, Point};

const ORIGIN: &[f64; 2] = &[0.; 2];

/// The fields are dropped in this order, and each refers to the next.
pub struct Blend2d<'a> {
    steps: Vec<Step<'a>>,
    context: Object,
    _image: Object,
    pixels: Vec<u8>,
}

enum Step<'a> {
    Shape(&'a Shape, Object),
    Glyphs { font: Object, ids: Vec<u32>, positions: Vec<[f64; 2]> },
}

impl<'a> Blend2d<'a> {
    pub fn new(drawing: &'a Drawing, settings: Settings) -> Option<Self> {
        if drawing.has_sweep() {
            return None;
        }
        let step = |item: &'a Item| match item {
            Item::Shape(shape) => Some(Step::Shape(shape, path(&shape.path, shape.style))),
            Item::Glyphs { size, glyphs } => Some(glyph_run(*size, glyphs)),
            Item::Group(_) => None,
        };
        let steps = drawing.items.iter().map(step).collect::<Option<_>>()?;

        let mut info = ContextCreateInfo { thread_count: settings.threads.into(), ..Default::default() };
        if settings.avx2_only {
            info.flags = ISOLATED_JIT_RUNTIME | OVERRIDE_CPU_FEATURES;
            info.cpu_features = FEATURES_UP_TO_AVX2;
        }
        let (width, height) = (i32::from(drawing.width), i32::from(drawing.height));
        let mut pixels = vec![0; 4 * width as usize * height as usize];
        let (mut image, mut context) = <(Object, Object)>::default();
        // SAFETY: the pixels have the size that is stated, and outlive the image.
        unsafe {
            let (data, stride) = (pixels.as_mut_ptr(), 4 * width as isize);
            let (format, access) = (FORMAT_PRGB32, ACCESS_READ_WRITE);
            check(blImageInitAsFromData(&mut image, width, height, format, data, stride, access, None, None));
            check(blContextInitAs(&mut context, &mut image, &info));
        }
        Some(Self { steps, context, _image: image, pixels })
    }
}

impl Painter for Blend2d<'_> {
    fn draw(&mut self) {
        let context = &mut self.context;
        // SAFETY: the objects are initialised, and the glyph runs' arrays outlive the flush.
        unsafe {
            check(blContextClearAll(context));
            for step in &self.steps {
                check(match step {
                    Step::Shape(shape, path) => draw_shape(context, shape, path),
                    Step::Glyphs { font, ids, positions } => {
                        let run = GlyphRun {
                            glyphs: ids.as_ptr(),
                            placements: positions.as_ptr(),
                            size: ids.len(),
                            reserved: 0,
                            placement_type: PLACEMENT_USER_UNITS,
                            glyph_stride: size_of::<u32>() as i8,
                            placement_stride: size_of::<[f64; 2]>() as i8,
                            flags: 0,
                        };
                        blContextFillGlyphRunDRgba32(context, ORIGIN, font, &run, argb([0, 0, 0, 255]))
                    }
                });
            }
            check(blContextFlush(context, FLUSH_SYNC));
        }
    }

    fn pixels(&mut self) -> Vec<u8> {
        crate::rgba_from_native_argb(&self.pixels)
    }
}

/// # Safety
/// `context` and `path` are initialised as such.
unsafe fn draw_shape(context: &mut Object, shape: &Shape, path: &Object) -> u32 {
    // SAFETY: see above.
    unsafe {
        let stroked = if let Style::Stroke(pen) = shape.style {
            let join = match pen.join {
                Join::Miter => JOIN_MITER_BEVEL,
                Join::Round => JOIN_ROUND,
                Join::Bevel => JOIN_BEVEL,
            };
            let cap = match pen.cap {
                Cap::Butt => CAP_BUTT,
                Cap::Round => CAP_ROUND,
                Cap::Square => CAP_SQUARE,
            };
            blContextSetStrokeWidth(context, pen.width);
            blContextSetStrokeMiterLimit(context, pen.miter_limit);
            blContextSetStrokeJoin(context, join);
            blContextSetStrokeCaps(context, cap);
            true
        } else {
            blContextSetFillRule(context, matches!(shape.style, Style::EvenOdd).into());
            false
        };
        match &shape.paint {
            Paint::Solid(rgba) => {
                let draw = if stroked { blContextStrokePathDRgba32 } else { blContextFillPathDRgba32 };
                draw(context, ORIGIN, path, argb(*rgba))
            }
            Paint::Gradient(source) => {
                let gradient = gradient(source);
                let draw = if stroked { blContextStrokePathDExt } else { blContextFillPathDExt };
                draw(context, ORIGIN, path, &gradient)
            }
        }
    }
}

fn gradient(source: &Gradient) -> Object {
    let (kind, values) = match source.geometry {
        Geometry::Linear { start: [x0, y0], end: [x1, y1] } => (GRADIENT_LINEAR, [x0, y0, x1, y1, 0., 0.]),
        // The end circle comes first.
        Geometry::Conical { start: [x0, y0, r0], end: [x1, y1, r1] } => {
            (GRADIENT_RADIAL, [x1, y1, x0, y0, r1, r0])
        }
        Geometry::Sweep { .. } => unreachable!("drawings with sweeps are turned down"),
    };
    let extend = match source.extend {
        Extend::Pad => EXTEND_PAD,
        Extend::Repeat => EXTEND_REPEAT,
        Extend::Reflect => EXTEND_REFLECT,
    };
    let mut gradient = Object::default();
    // SAFETY: the gradient is initialised first.
    unsafe {
        blGradientInitAs(&mut gradient, kind, &values, extend, None, 0, None);
        for &(at, rgba) in &source.stops {
            blGradientAddStopRgba32(&mut gradient, at, argb(rgba));
        }
    }
    gradient
}

fn path(source: &BezPath, style: Style) -> Object {
    // The stroker can loop for ever on a cubic with a control point on an end, so such points are nudged.
    let nudge = |handle: Point, end: Point, towards: Point| match style {
        Style::Stroke(_) if handle.distance(end) < 0.01 => end.lerp(towards, 0.01),
        _ => handle,
    };
    let (mut path, mut from) = (Object::default(), Point::ZERO);
    // SAFETY: the path is initialised first.
    unsafe {
        blPathInit(&mut path);
        for element in source {
            check(match element {
                PathEl::MoveTo(p) => blPathMoveTo(&mut path, p.x, p.y),
                PathEl::LineTo(p) => blPathLineTo(&mut path, p.x, p.y),
                PathEl::QuadTo(a, p) => blPathQuadTo(&mut path, a.x, a.y, p.x, p.y),
                PathEl::CurveTo(a, b, p) => {
                    let (a, b) = (nudge(a, from, b), nudge(b, p, a));
                    blPathCubicTo(&mut path, a.x, a.y, b.x, b.y, p.x, p.y)
                }
                PathEl::ClosePath => blPathClose(&mut path),
            });
            from = element.end_point().unwrap_or(from);
        }
    }
    path
}

fn glyph_run<'a>(size: f32, glyphs: &[Glyph]) -> Step<'a> {
    let bytes: &'static [u8] = dejavu::sans::regular();
    let (mut data, mut face, mut font) = <(Object, Object, Object)>::default();
    // SAFETY: each object is initialised first, and the bytes last for ever.
    unsafe {
        blFontDataInit(&mut data);
        blFontFaceInit(&mut face);
        blFontInit(&mut font);
        check(blFontDataCreateFromData(&mut data, bytes.as_ptr(), bytes.len(), None, None));
        check(blFontFaceCreateFromData(&mut face, &data, 0));
        check(blFontCreateFromFace(&mut font, &face, size));
    }
    let (ids, positions) = glyphs.iter().map(|glyph| (glyph.id, [glyph.x, glyph.y].map(f64::from))).unzip();
    Step::Glyphs { font, ids, positions }
}

fn argb(rgba: Rgba) -> u32 {
    u32::from_be_bytes(rgba).rotate_right(8)
}

#[track_caller]
fn check(result: u32) {
    assert_eq!(result, 0, "Blend2D failed");
}
