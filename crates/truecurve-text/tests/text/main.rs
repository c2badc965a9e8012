//! Tests of the public API, in one binary so that it is linked once.

mod build;
mod color;
mod coverage;
mod files;
mod fonts;
mod shaping;

use truecurve::{Paint, Pixmap, Scene};
use truecurve_text::{Font, GlyphRun};

fn sans() -> Font {
    Font::new(dejavu::sans::regular()).unwrap()
}

fn picture<'a>(run: &GlyphRun, paint: impl Into<Paint<'a>>, width: u32, height: u32) -> Pixmap {
    let mut scene = Scene::new();
    run.fill(&mut scene, paint).unwrap();
    scene.render(width, height).unwrap()
}
