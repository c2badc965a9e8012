//! Lays out rich text with cosmic-text, and draws its glyphs through `GlyphRun` into `cosmic_text.png`.

use cosmic_text::{Attrs, Buffer, Family, FontSystem, LayoutGlyph, Metrics, Shaping, Weight, fontdb};
use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;
use truecurve::color::palette::css::{CRIMSON, NAVY, WHITE};
use truecurve::{Gradient, Rect, Scene};
use truecurve_text::{Font, Glyph, GlyphRun};

fn main() -> Result<(), Box<dyn Error>> {
    // Both libraries get the same files. A `Font` keeps its outlines, so each is made once.
    let (mut database, mut fonts) = (fontdb::Database::new(), HashMap::new());
    for file in [dejavu::sans::regular(), dejavu::sans::bold()] {
        let ids = database.load_font_source(fontdb::Source::Binary(Arc::new(file)));
        fonts.insert(ids[0], Font::new(file)?);
    }
    let mut system = FontSystem::new_with_locale_and_db("en".into(), database);

    let plain = Attrs::new().family(Family::Name("DejaVu Sans"));
    let spans = [
        ("Another engine chooses ", plain.clone()),
        ("where each glyph goes", plain.clone().weight(Weight::BOLD)),
        (", in any script: مرحبا بالعالم", plain.clone()),
    ];
    let mut buffer = Buffer::new(&mut system, Metrics::new(28., 38.));
    buffer.set_size(Some(460.), None);
    buffer.set_rich_text(spans, &plain, Shaping::Advanced, None);
    buffer.shape_until_scroll(&mut system, false);

    let mut run = GlyphRun::default();
    for line in buffer.layout_runs() {
        // `LayoutGlyph::physical` would round the positions, so they are worked out here.
        for &LayoutGlyph { font_id, font_size, glyph_id, x, y, x_offset, y_offset, .. } in line.glyphs {
            let position = (20. + x + x_offset * font_size, 10. + line.line_y + y - y_offset * font_size);
            run.add(&fonts[&font_id], font_size.into(), [Glyph::new(glyph_id.into(), position)]);
        }
    }

    let mut scene = Scene::new();
    scene.fill(&Rect::new(0., 0., 500., 136.), WHITE);
    run.fill(&mut scene, &Gradient::linear((0., 0.), (500., 0.)).stops([NAVY, CRIMSON]))?;
    Ok(scene.render(500, 136)?.save_png("cosmic_text.png")?)
}
