//! Reads documents, and answers questions about them.

use super::caller::output_copy;
use super::fonts::{self, FontSpec};
use super::options::Options;
use super::recent::Recent;
use super::reply::BBox;
use super::{Caller, Failure, Reply};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use std::collections::HashMap;
use std::sync::Arc;
use truecurve::kurbo::Size;
use truecurve::{Pixmap, Rect};
use truecurve_svg::Warning;
use truecurve_svg::resvg_js::{Document, View};

/// Enough for a few workers that each construct and then draw. One that is gone is read again.
static RECENT: Recent<Opened> = Recent::new(8);

/// The document itself is the first input.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentSpec {
    /// It is new whenever the images are. A document that has none is used once.
    id: Option<u64>,
    pub options: Options,
    fonts: FontSpec,
    /// For each link that has been resolved, the index of an input.
    images: HashMap<String, usize>,
    /// What `cropByBBox` was given.
    view_box: Option<BBox>,
}

pub struct Opened {
    id: Option<u64>,
    pub document: Document,
    font_warnings: Vec<String>,
}

impl DocumentSpec {
    pub fn open(&self, caller: &dyn Caller) -> Result<Arc<Opened>, Failure> {
        if let Some(known) = RECENT.find(|known| known.id == self.id) {
            return Ok(known);
        }
        let fonts = fonts::load(&self.fonts, caller)?;
        let images =
            self.images.iter().map(|(link, &index)| (link.clone(), caller.input(index).into_owned()));
        let document =
            Document::parse(caller.input(0), images.collect(), &fonts.apply_to(self.options.reading()?))?;
        let opened = Arc::new(Opened { id: self.id, document, font_warnings: fonts.warnings.clone() });
        if self.id.is_some() {
            RECENT.add(opened.clone());
        }
        Ok(opened)
    }

    pub fn view(&self, document: &Document) -> View {
        self.view_box.map_or(document.whole(), |bbox| View::of(bbox.into()))
    }
}

impl Opened {
    pub fn describe(&self, size: Size) -> Reply {
        let warnings = self.document.warnings();
        Reply::Document {
            width: size.width,
            height: size.height,
            warnings: self.font_warnings.iter().cloned().chain(warnings.iter().map(wording)).collect(),
            notes: self.document.notes().iter().map(wording).collect(),
            remote_images: self.document.remote_images().map(String::from).collect(),
            blocked: warnings.iter().filter(|warning| warning.allowed_by().is_some()).map(wording).collect(),
        }
    }
}

fn wording(warning: &Warning) -> String {
    let place = warning.line().map(|line| format!("line {line}: ")).unwrap_or_default();
    let remedy = match warning.allowed_by() {
        Some(_) if cfg!(target_family = "wasm") => "; `resolveImage` can supply it",
        Some(_) => "; the option `resourcesDir` can allow it",
        None => "",
    };
    format!("{place}{}{remedy}", warning.message())
}

pub fn describe(spec: &DocumentSpec, caller: &dyn Caller) -> Result<Reply, Failure> {
    let opened = spec.open(caller)?;
    let size = spec.view(&opened.document).size;
    let [width, height] = [size.width, size.height].map(|side| f64::from((side as f32).round()));
    Ok(opened.describe(Size::new(width, height)))
}

pub fn close(id: u64) -> Reply {
    RECENT.remove(|known| known.id == Some(id));
    Reply::Done {}
}

pub fn boxes(spec: &DocumentSpec, caller: &dyn Caller) -> Result<Reply, Failure> {
    let document = &spec.open(caller)?.document;
    let boxes = document.boxes(spec.view(document))?;
    // Single precision first, so that an edge a hair past a whole number does not move by one.
    let whole = |rect: Rect| {
        let [x0, y0, x1, y1] = [rect.x0, rect.y0, rect.x1, rect.y1].map(|edge| f64::from(edge as f32));
        Rect::new(x0.floor(), y0.floor(), x1.ceil(), y1.ceil()).into()
    };
    Ok(Reply::Boxes { outer: boxes.outer.map(BBox::from), inner: boxes.inner.map(whole) })
}

pub fn markup(spec: &DocumentSpec, caller: &mut dyn Caller) -> Result<Reply, Failure> {
    let document = &spec.open(caller)?.document;
    let embed = |file: &[u8]| format!("data:{};base64,{}", media_type(file), BASE64_STANDARD.encode(file));
    output_copy(caller, document.markup(spec.view(document), &embed)?.as_bytes())
}

/// Refuses what is plainly no image, such as a server's page of error. Damage comes out later, as a warning.
pub fn check_image(file: &[u8]) -> Result<Reply, Failure> {
    let is_raster = !matches!(Pixmap::decode(file, 0), Err(truecurve::Error::UnknownImageFormat));
    let mut limits = truecurve_svg::Limits::default();
    // A document that gets as far as this limit has an `svg` element.
    limits.nesting = 1;
    let is_svg = || {
        let parsed = truecurve_svg::Document::parse(file, &truecurve_svg::Options::new().limits(limits));
        matches!(parsed, Ok(_) | Err(truecurve_svg::Error::Limit { .. }))
    };
    match is_raster || is_svg() {
        true => Ok(Reply::Done {}),
        false => Err(Failure::new("the image is not PNG, JPEG, GIF, WebP, BMP or SVG")),
    }
}

fn media_type(file: &[u8]) -> &'static str {
    match file {
        [0x89, b'P', b'N', b'G', ..] => "image/png",
        [0xFF, 0xD8, ..] => "image/jpeg",
        [b'G', b'I', b'F', ..] => "image/gif",
        [b'R', b'I', b'F', b'F', ..] => "image/webp",
        [b'B', b'M', ..] => "image/bmp",
        _ => "image/svg+xml",
    }
}
