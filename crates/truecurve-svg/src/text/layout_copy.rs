//! The font file that usvg is given to lay text out with.
//!
//! usvg turns each colour glyph into SVG nodes, with no bound on their number, and drops a whole `<text>` if
//! that leaves nothing to see. Only the bounds of those nodes are used, so it gets a box for each glyph. It
//! also lets a glyph that is an SVG document read any file, so a stranger's font has those hidden.

use skrifa::raw::types::BoundingBox;
use skrifa::raw::{FontRef, TableProvider};
use skrifa::{GlyphId, Tag};
use std::sync::Arc;
use truecurve_text::Font;

const COLR: Tag = Tag::new(b"COLR");
const SVG: Tag = Tag::new(b"SVG ");

pub(super) struct LayoutCopy {
    pub data: usvg::FontData,
    pub units_per_em: f64,
    /// Whether it has SVG glyphs, and no COLR table to draw in their place.
    pub has_svg_glyphs: bool,
}

impl LayoutCopy {
    pub fn new(font: &Font, is_trusted: bool) -> Option<Self> {
        let (original, index) = font.data();
        let file = (*original).as_ref();
        let face = FontRef::from_index(file, index).ok()?;
        let (has_colr, has_svg) = (face.table_data(COLR).is_some(), face.table_data(SVG).is_some());
        let mut data = original.clone();
        if has_colr || (has_svg && !is_trusted) {
            let boxes = boxes_as_colr(&skrifa::Font::new(original.clone(), index)?)?;
            let mut copy = [file, &boxes].concat();
            let directory = face.table_directory();
            let start = directory.offset_data().as_bytes().as_ptr().addr() - file.as_ptr().addr();
            let records = copy[start + 12..].chunks_exact_mut(16);
            for (record, table) in records.zip(directory.table_records()) {
                if table.tag() == COLR {
                    let place = [file.len(), boxes.len()].map(|number| (number as u32).to_be_bytes());
                    record[8..].copy_from_slice(place.as_flattened());
                } else if table.tag() == SVG {
                    record[3] = b'!';
                }
            }
            data = Arc::new(copy);
        }
        let units_per_em = face.head().ok()?.units_per_em().into();
        Some(Self {
            data: usvg::FontData { data, index },
            units_per_em,
            has_svg_glyphs: has_svg && !has_colr,
        })
    }
}

/// A COLRv1 table in which each of the font's colour glyphs fills its clip box, or else the font's bounds.
fn boxes_as_colr(font: &skrifa::Font) -> Option<Vec<u8>> {
    const HEADER: u32 = 34;
    const SOLID_PAINT: [u8; 5] = [2, 0xFF, 0xFF, 0x40, 0];
    let head = font.tables().head().ok()?;
    let em = head.units_per_em() as i16;
    let anywhere = [head.x_min().min(0), head.y_min().min(0), head.x_max().max(em), head.y_max().max(em / 2)];
    let corners = |b: BoundingBox<f32>| [b.x_min, b.y_min, b.x_max, b.y_max].map(|units| units as i16);
    let has_area = |[left, bottom, right, top]: &[i16; 4]| left < right && bottom < top;
    let bounds = |id: u16| {
        let clip = font.color_glyphs().get(GlyphId::from(id))?.clip_box();
        Some((id.to_be_bytes(), clip.map(corners).filter(has_area).unwrap_or(anywhere)))
    };
    let glyphs: Vec<_> = (0..font.num_glyphs() as u16).filter_map(bounds).collect();
    let count = glyphs.len() as u32;
    let paint = 4 + 6 * count;

    let mut table = [&[0, 1][..], &[0; 12]].concat();
    let clips = HEADER + paint + SOLID_PAINT.len() as u32;
    table.extend([HEADER, 0, clips, 0, 0, count].map(u32::to_be_bytes).as_flattened());
    for (id, _) in &glyphs {
        table.extend(id.iter().chain(&paint.to_be_bytes()));
    }
    table.extend(SOLID_PAINT.into_iter().chain([1]).chain(count.to_be_bytes()));
    for ((id, _), index) in glyphs.iter().zip(0..) {
        let clip_box: u32 = 5 + 7 * count + 9 * index;
        table.extend(id.iter().chain(id).chain(&clip_box.to_be_bytes()[1..]));
    }
    for (_, corners) in &glyphs {
        table.extend([1].iter().chain(corners.map(i16::to_be_bytes).as_flattened()));
    }
    Some(table)
}
