//! The fills and strokes of an SVG file. Other paints than colours become grey, and the rest is left out.

use anyhow::{Context, Result};
use drawing::{Cap, Drawing, Item, Join, Paint, Pen, Shape, Style};
use std::path::Path;
use truecurve::{Affine, BezPath, Point};
use usvg::tiny_skia_path::{self, PathSegment};

/// Scales the picture so that its longer side is `size` pixels.
pub fn load(file: &Path, size: u16) -> Result<Drawing> {
    let read = || parse(&std::fs::read(file)?, size);
    read().with_context(|| file.display().to_string())
}

pub fn parse(svg: &[u8], size: u16) -> Result<Drawing> {
    let tree = usvg::Tree::from_data(svg, &Default::default(), &Default::default())?;
    let (width, height) = (f64::from(tree.size().width()), f64::from(tree.size().height()));
    let longer = width.max(height);
    let pixels = |length: f64| (length / longer * f64::from(size)).ceil() as u16;
    let mut items = Vec::new();
    collect(tree.root(), Affine::scale(f64::from(size) / longer), &mut items);
    Ok(Drawing { width: pixels(width), height: pixels(height), items })
}

fn collect(group: &usvg::Group, zoom: Affine, items: &mut Vec<Item>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(group) => collect(group, zoom, items),
            usvg::Node::Path(path) => items.extend(shapes(path, zoom).map(Item::Shape)),
            _ => {}
        }
    }
}

fn shapes(source: &usvg::Path, zoom: Affine) -> impl Iterator<Item = Shape> {
    let t = source.abs_transform();
    let transform = zoom * Affine::new([t.sx, t.ky, t.kx, t.sy, t.tx, t.ty].map(f64::from));
    let path = transform * outline(source.data());
    let fill = source.fill().map(|fill| Shape {
        path: path.clone(),
        style: if fill.rule() == usvg::FillRule::EvenOdd { Style::EvenOdd } else { Style::NonZero },
        paint: paint(fill.paint(), fill.opacity()),
    });
    let stroke = source.stroke().map(|stroke| {
        let pen = pen(stroke, transform.determinant().abs().sqrt());
        Shape::stroke(path, pen, paint(stroke.paint(), stroke.opacity()))
    });
    fill.into_iter().chain(stroke)
}

fn outline(data: &tiny_skia_path::Path) -> BezPath {
    let point = |p: tiny_skia_path::Point| Point::from((p.x, p.y));
    let mut path = BezPath::new();
    for segment in data.segments() {
        match segment {
            PathSegment::MoveTo(p) => path.move_to(point(p)),
            PathSegment::LineTo(p) => path.line_to(point(p)),
            PathSegment::QuadTo(a, p) => path.quad_to(point(a), point(p)),
            PathSegment::CubicTo(a, b, p) => path.curve_to(point(a), point(b), point(p)),
            PathSegment::Close => path.close_path(),
        }
    }
    path
}

fn paint(paint: &usvg::Paint, opacity: usvg::Opacity) -> Paint {
    let color =
        if let usvg::Paint::Color(color) = paint { *color } else { usvg::Color::new_rgb(128, 128, 128) };
    Paint::Solid([color.red, color.green, color.blue, opacity.to_u8()])
}

fn pen(stroke: &usvg::Stroke, scale: f64) -> Pen {
    Pen {
        width: f64::from(stroke.width().get()) * scale,
        join: match stroke.linejoin() {
            usvg::LineJoin::Miter | usvg::LineJoin::MiterClip => Join::Miter,
            usvg::LineJoin::Round => Join::Round,
            usvg::LineJoin::Bevel => Join::Bevel,
        },
        cap: match stroke.linecap() {
            usvg::LineCap::Butt => Cap::Butt,
            usvg::LineCap::Round => Cap::Round,
            usvg::LineCap::Square => Cap::Square,
        },
        miter_limit: stroke.miterlimit().get().into(),
    }
}
