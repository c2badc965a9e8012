//! Fonts for the parser, and drawing the text that it lays out.

use crate::css::FontFace;
use crate::draw::Painter;
use crate::report::Report;
use crate::{Error, Options};
use std::sync::atomic::{AtomicBool, Ordering};
use truecurve::{Affine, Scene};

/// The fonts that text is drawn with.
#[derive(Debug, Clone, Default)]
pub struct Fonts {}

#[derive(Default)]
pub(crate) struct Typesetter {
    asked: AtomicBool,
}

impl Typesetter {
    pub fn new(options: &Options) -> Self {
        let (Fonts {}, _) = (&options.fonts, options.limits.color_glyph_steps);
        Self::default()
    }

    pub fn add_face(&self, face: FontFace) {
        drop((face.family, face.weight, face.style, face.stretch, face.unicode_range, face.data));
    }

    pub fn finish(&self, report: &Report) -> Result<(), Error> {
        if self.asked.load(Ordering::Relaxed) {
            report.warn("text cannot be drawn yet");
        }
        Ok(())
    }
}

impl usvg::FontResolver for Typesetter {
    fn select_font(&self, _: &usvg::Font) -> Option<usvg::FontKey> {
        self.asked.store(true, Ordering::Relaxed);
        None
    }

    fn select_fallback(&self, _: char, _: &usvg::Font, _: &[usvg::FontKey]) -> Option<usvg::FontKey> {
        None
    }

    fn load(&self, _: usvg::FontKey) -> Option<usvg::FontData> {
        None
    }
}

pub(crate) fn draw(
    painter: &mut Painter<'_>,
    scene: &mut Scene,
    text: &usvg::Text,
    transform: Affine,
) -> Result<(), Error> {
    let _ = painter.typesetter();
    for node in text.flattened().children() {
        match node {
            usvg::Node::Path(path) => painter.path(scene, path, transform)?,
            node => painter.node(scene, node, transform, 1.)?,
        }
    }
    Ok(())
}
