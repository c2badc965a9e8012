//! A glyph's outline as the font defines it, in font units with y up.
//!
//! The reader's own drawing rounds as FreeType does: variation deltas and fractional charstring coordinates
//! go to whole units, which is several levels of coverage at common sizes. So its parts are driven from here.

use skrifa::font::Error;
use skrifa::font::glyph::outline::cff::CffGlyph;
use skrifa::font::glyph::outline::glyf::GlyfGlyph;
use skrifa::font::glyph::outline::{DrawOptions, OutlineGlyph, PathContourStart};
use skrifa::raw::ps::charstring::NopFilterSink;
use skrifa::raw::tables::glyf::Glyph;
use skrifa::raw::tables::glyf::outline::{Buffers, ScaleF32};
use skrifa::{DrawMemory, GlyphId, PathSink, Tag};
use truecurve::{Affine, BezPath};

/// A font that has only bitmaps gives empty outlines.
pub(super) fn read(font: &skrifa::Font, glyph: GlyphId) -> Result<BezPath, Error> {
    let outlines = font.outline_glyphs();
    let mut pen = Pen(BezPath::new());
    match outlines.get(glyph) {
        Some(OutlineGlyph::Glyf(glyph)) => truetype(&glyph, &mut pen)?,
        Some(OutlineGlyph::Cff(glyph)) => charstring(&glyph, &mut pen)?,
        Some(composite) => {
            // These can only be drawn rounded to 1/64 of a pixel, so make the pixels small.
            const ZOOM: f32 = 8.;
            let options = DrawOptions::new().with_ppem(Some(ZOOM * f32::from(font.units_per_em())));
            composite.draw(&options, DrawMemory::Scratch, &mut pen)?;
            pen.0.apply_affine(Affine::scale(f64::from(ZOOM).recip()));
        }
        None if claims_outlines(font) => return Err(Error::Malformed),
        None => {}
    }
    Ok(pen.0)
}

fn claims_outlines(font: &skrifa::Font) -> bool {
    use skrifa::raw::TableProvider;
    let table = |tag| font.tables().data_for_tag(Tag::new(tag));
    [b"glyf", b"CFF ", b"CFF2"].into_iter().filter_map(table).any(|table| !table.is_empty())
}

fn truetype(glyph: &GlyfGlyph<'_>, pen: &mut Pen) -> Result<(), Error> {
    let font = glyph.font();
    let plan = glyph.plan();
    // The reader takes a glyph that is cut short for a blank one.
    let is_whole = plan.glyph_data.as_ref().is_none_or(|data| match data {
        Glyph::Simple(simple) => simple.end_pts_of_contours().len() == simple.number_of_contours() as usize,
        Glyph::Composite(composite) => composite.components().next().is_some(),
    });
    if !is_whole {
        return Err(Error::Malformed);
    }
    let mut memory = vec![0; glyph.required_memory_size()];
    let buffers = Buffers::from_bytes(&mut memory, &plan.buffer_lengths::<ScaleF32>())?;
    let outline = plan.load(&font, &ScaleF32::new(None, font.units_per_em()), buffers, None)?;
    if outline.to_path(PathContourStart::default(), pen) { Ok(()) } else { Err(Error::Malformed) }
}

fn charstring(glyph: &CffGlyph<'_>, pen: &mut Pen) -> Result<(), Error> {
    let cff = glyph.cff_font();
    let subfont = glyph.subfont();
    let mut sink = NopFilterSink::new(pen);
    cff.evaluate_charstring(subfont, glyph.glyph(), glyph.normalized_coords(), &mut sink)?;
    let transform = cff.transform(subfont, None);
    let m = transform.matrix;
    let matrix = Affine::new([m.xx, m.yx, m.xy, m.yy, m.dx, m.dy].map(|value| value.to_f64()));
    // The scale is to 64ths.
    pen.0.apply_affine(matrix.then_scale(transform.scale.map_or(1., |scale| scale.to_f64() / 64.)));
    Ok(())
}

struct Pen(BezPath);

impl Pen {
    /// A damaged charstring can draw before it moves, which a path does not allow.
    fn started(&mut self) -> &mut BezPath {
        if self.0.elements().is_empty() {
            self.0.move_to((0., 0.));
        }
        &mut self.0
    }
}

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.started().line_to((x, y));
    }

    fn quad_to(&mut self, cx: f32, cy: f32, x: f32, y: f32) {
        self.started().quad_to((cx, cy), (x, y));
    }

    fn curve_to(&mut self, cx0: f32, cy0: f32, cx1: f32, cy1: f32, x: f32, y: f32) {
        self.started().curve_to((cx0, cy0), (cx1, cy1), (x, y));
    }

    fn close(&mut self) {
        self.started().close_path();
    }
}
