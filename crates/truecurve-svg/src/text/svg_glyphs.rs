//! Glyphs that a font keeps as SVG documents, in its `SVG ` table. Each is drawn as an SVG image is.

use super::typesetter::Typesetter;
use crate::Error;
use crate::geometry::{AspectRatio, union};
use crate::host::{Host, Placement};
use crate::xml::Node;
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use std::io::Read;
use truecurve::{Affine, Rect, Sampling, Scene};
use truecurve_text::GlyphRun;

/// What a glyph may paint, in ems from its origin.
const PAGE: Rect = Rect::new(-1., -2., 3., 1.);

/// Takes the SVG glyphs out of a run and draws them. Returns the box that they are within.
///
/// Browsers draw none, so those of a font that the document brings are left to its outlines.
pub(super) fn take_and_draw<'a>(
    run: &mut GlyphRun,
    typesetter: &Typesetter,
    host: &mut dyn Host<'a>,
    scene: &mut Scene,
    element: Node<'a>,
    transform: Affine,
) -> Result<Option<Rect>, Error> {
    let resources = host.resources();
    let mut taken = Vec::new();
    run.retain(&mut |font, size, glyph| {
        let Some(data) = font.svg_glyph(glyph.id()).filter(|_| !font.is_color_glyph(glyph.id())) else {
            return true;
        };
        if typesetter.is_from_document(font) {
            let family = font.family();
            resources.report.warn(
                element,
                format!("the SVG glyphs of the font {family:?} are skipped; its others are used"),
            );
            return true;
        }
        let budget = &resources.budget.markup_bytes;
        let Some(markup) = markup(data, glyph.id(), font.units_per_em().into(), budget.left()) else {
            return true;
        };
        taken.push(budget.spend(markup.len() as u64).map(|()| (markup, glyph.transform().pre_scale(size))));
        false
    });
    let mut ink = None;
    for glyph in taken {
        let (markup, place) = glyph?;
        let link = format!("data:image/svg+xml,{}", percent_encode(markup.as_bytes(), NON_ALPHANUMERIC));
        let Some(picture) = host.picture(&link, element)? else { continue };
        let transform = transform * place;
        picture.draw(
            scene,
            Placement {
                rect: PAGE,
                aspect_ratio: AspectRatio::Stretch,
                transform,
                sampling: Sampling::Bicubic,
                opacity: 1.,
            },
        );
        ink = union(ink, Some(place.transform_rect_bbox(PAGE)));
    }
    Ok(ink)
}

/// A document that shows just this glyph on [`PAGE`]. One of the font's may hold many, each under an id.
fn markup(data: &[u8], id: u32, units_per_em: f64, max_bytes: u64) -> Option<String> {
    let mut document = String::new();
    match data {
        [0x1F, 0x8B, ..] => {
            flate2::read::GzDecoder::new(data).take(max_bytes).read_to_string(&mut document).ok()?
        }
        mut plain => plain.read_to_string(&mut document).ok()?,
    };
    let root = &document[document.find("<svg")?..];
    let is_named = [format!("\"glyph{id}\""), format!("'glyph{id}'")].iter().any(|name| root.contains(name));
    let content = if is_named { format!("<defs>{root}</defs><use href='#glyph{id}'/>") } else { root.into() };
    let page = PAGE.scale_from_origin(units_per_em);
    Some(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='{} {} {} {}'><style>svg{{overflow:visible}}</style>{content}</svg>",
        page.x0,
        page.y0,
        page.width(),
        page.height()
    ))
}
