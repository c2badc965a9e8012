//! A `text` element's outlines as markup. Each has its paint written on it, since the rules that styled the text
//! do not match the paths.

use crate::css::ColorValue;
use crate::style::Style;
use crate::style::values::common::TextRendering;
use crate::style::values::paint::{LineCap, LineJoin, Paint, Part};
use crate::text::Outlined;
use std::borrow::Cow;
use std::fmt::Write;
use truecurve::kurbo::PathEl;
use truecurve::{Affine, BezPath};

/// What stands for a `text` element.
#[derive(PartialEq)]
pub(crate) struct Lettering {
    /// Declarations for the group that takes its place.
    pub group_style: String,
    /// The group's own transform, if CSS gave it.
    pub transform: Option<Affine>,
    pub paths: String,
}

impl Lettering {
    /// `diagonal` is what a percentage in a stroke's lengths refers to.
    pub fn new(pieces: &[Outlined], style: &Style, transform: Affine, diagonal: f64) -> Self {
        let is_crisp = *style.text_rendering() == TextRendering::Crisp;
        let mut paths = String::new();
        for piece in pieces {
            let mut declarations = paint_declarations(piece, diagonal);
            declarations.push_str(if is_crisp {
                ";shape-rendering:crispEdges"
            } else {
                ";shape-rendering:auto"
            });
            _ = write!(paths, r#"<path style="{}" d="{}"/>"#, escaped(&declarations), path_data(&piece.path));
        }
        let transform = style.has_transform().then_some(transform);
        let mut group_style = format!("opacity:{}", style.opacity().0);
        if transform.is_some() {
            group_style.push_str(";transform:none;translate:none;rotate:none;scale:none");
        }
        Self { group_style, transform, paths }
    }
}

fn paint_declarations(piece: &Outlined, diagonal: f64) -> String {
    let style = &piece.style;
    let fill = piece.fill.map_or_else(|| style.fill().clone(), Paint::Color);
    let mut text = format!(
        "fill:{};fill-opacity:{};fill-rule:nonzero;opacity:{};marker:none;visibility:visible;stroke:{}",
        paint(&fill, style),
        style.fill_opacity().0,
        piece.opacity,
        paint(style.stroke(), style),
    );
    if *style.stroke() == Paint::None {
        return text;
    }
    let cap = match style.stroke_linecap() {
        LineCap::Butt => "butt",
        LineCap::Round => "round",
        LineCap::Square => "square",
    };
    let join = match style.stroke_linejoin() {
        LineJoin::Miter => "miter",
        LineJoin::MiterClip => "miter-clip",
        LineJoin::Round => "round",
        LineJoin::Bevel => "bevel",
    };
    let dashes = style.stroke_dasharray().0.as_ref().map_or("none".into(), |dashes| {
        dashes.0.iter().map(|length| length.resolve(diagonal).to_string()).collect::<Vec<_>>().join(" ")
    });
    let is_stroke_under =
        style.paint_order().0.into_iter().find(|&part| part != Part::Markers) == Some(Part::Stroke);
    _ = write!(
        text,
        ";stroke-opacity:{};stroke-width:{};stroke-linecap:{cap};stroke-linejoin:{join};stroke-miterlimit:{}\
         ;stroke-dasharray:{dashes};stroke-dashoffset:{};paint-order:{}",
        style.stroke_opacity().0,
        style.stroke_width().0.resolve(diagonal),
        style.stroke_miterlimit().0,
        style.stroke_dashoffset().resolve(diagonal),
        if is_stroke_under { "stroke" } else { "normal" },
    );
    text
}

fn paint(paint: &Paint, style: &Style) -> String {
    let color = |color: ColorValue| format!("{:x}", style.resolve(color).to_rgba8());
    match paint {
        Paint::None => "none".into(),
        Paint::Color(own) => color(*own),
        Paint::Server(link, None) => format!("url({})", link.0),
        Paint::Server(link, Some(fallback)) => format!("url({}) {}", link.0, color(*fallback)),
        Paint::ContextFill => "context-fill".into(),
        Paint::ContextStroke => "context-stroke".into(),
    }
}

/// In single precision, which is all that a font's outline has.
fn path_data(path: &BezPath) -> String {
    let mut data = String::new();
    for &element in path.elements() {
        let (letter, points): (_, &[_]) = match element {
            PathEl::MoveTo(to) => ('M', &[to]),
            PathEl::LineTo(to) => ('L', &[to]),
            PathEl::QuadTo(control, to) => ('Q', &[control, to]),
            PathEl::CurveTo(first, second, to) => ('C', &[first, second, to]),
            PathEl::ClosePath => ('Z', &[]),
        };
        data.push(letter);
        for point in points {
            _ = write!(data, " {} {}", point.x as f32, point.y as f32);
        }
    }
    data
}

/// Text as XML may hold it, between tags or in double quotes.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(['&', '<', '>', '"']) {
        return text.into();
    }
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;").into()
}
