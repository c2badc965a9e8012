//! Counts the gradient stops in a glyph's paint graph before it is painted. The reader's walk cannot be
//! stopped, and it sorts a gradient's stops each time that it comes to them.

use skrifa::GlyphId;
use skrifa::raw::TableProvider;
use skrifa::raw::tables::colr::{Colr, Paint};
use skrifa::raw::types::Uint24;
use skrifa::raw::{FontData, FontRead};

/// The reader refuses a graph with more paints than this.
const MAX_PAINTS: usize = 16_384;

/// Nothing if the graph has too many paints, as one with a cycle has.
pub(super) fn count_stops(font: &skrifa::Font, glyph: GlyphId) -> Option<u64> {
    let Ok(colr) = font.tables().colr() else { return Some(0) };
    let mut paints: Vec<_> = colr.v1_base_glyph(glyph).into_iter().map(|(paint, _)| paint).collect();
    let mut next = 0;
    let mut stops = 0;
    while let Some(paint) = paints.get(next).cloned() {
        // Damage is left for the reader to report.
        stops += visit(&colr, &paint, &mut paints).unwrap_or(0);
        next += 1;
        if paints.len() > MAX_PAINTS {
            return None;
        }
    }
    Some(stops)
}

/// Adds the paints that one refers to, and returns its own number of stops.
fn visit<'a>(colr: &Colr<'a>, paint: &Paint<'a>, paints: &mut Vec<Paint<'a>>) -> Option<u64> {
    let target = |field: usize| -> Option<FontData<'a>> {
        let data = paint.offset_data();
        data.split_off(data.read_at::<Uint24>(field).ok()?.to_u32() as usize)
    };
    let child = |field| Paint::read(target(field)?).ok();
    match paint {
        Paint::Solid(_) | Paint::VarSolid(_) => {}
        Paint::LinearGradient(_)
        | Paint::VarLinearGradient(_)
        | Paint::RadialGradient(_)
        | Paint::VarRadialGradient(_)
        | Paint::SweepGradient(_)
        | Paint::VarSweepGradient(_) => return Some(target(1)?.read_at::<u16>(1).ok()?.into()),
        Paint::ColrLayers(layers) => {
            let indices = (layers.first_layer_index() as usize..).take(layers.num_layers().into());
            paints.extend(indices.filter_map(|index| colr.v1_layer(index)).map(|(paint, _)| paint));
        }
        Paint::ColrGlyph(other) => paints.push(colr.v1_base_glyph(other.glyph_id().into())?.0),
        Paint::Composite(_) => paints.extend([1, 5].into_iter().filter_map(child)),
        // Clips and transforms all start with the offset of their one paint.
        _ => paints.push(child(1)?),
    }
    Some(0)
}
