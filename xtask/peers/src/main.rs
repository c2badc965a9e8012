//! Draws with one of the peers at xtask's request.

#[cfg(feature = "blend2d")]
mod blend2d;
#[cfg(feature = "cairo")]
mod cairo;
mod tiny;
mod vello;

use drawing::{Drawing, Job, Painter};

fn main() -> std::io::Result<()> {
    drawing::serve(painter)
}

fn painter<'a>(job: &Job, drawing: &'a Drawing) -> Option<Box<dyn Painter + 'a>> {
    Some(match job.renderer.as_str() {
        #[cfg(feature = "blend2d")]
        "blend2d" => Box::new(blend2d::Blend2d::new(drawing, job.settings)?),
        #[cfg(feature = "cairo")]
        "cairo" => Box::new(cairo::Cairo::new(drawing)?),
        "tiny-skia" => Box::new(tiny::TinySkia::new(drawing)?),
        "vello" => Box::new(vello::Vello::new(drawing, job.settings)),
        "vello-f32" => Box::new(vello::Vello::new(drawing, job.settings).in_floats()),
        "vello-atlas" => Box::new(vello::Vello::new(drawing, job.settings).with_glyph_atlas()),
        other => panic!("this build has no renderer called {other}"),
    })
}

#[cfg(any(feature = "blend2d", feature = "cairo"))]
fn rgba_from_native_argb(bytes: &[u8]) -> Vec<u8> {
    bytes
        .as_chunks()
        .0
        .iter()
        .flat_map(|&pixel| u32::from_ne_bytes(pixel).rotate_left(8).to_be_bytes())
        .collect()
}
