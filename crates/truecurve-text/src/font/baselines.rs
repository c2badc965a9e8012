//! The lines that text can be aligned by, where a font says where they are.

use super::Font;
use skrifa::Tag;
use skrifa::raw::TableProvider;

impl Font {
    /// The share of the em that lies above the baseline, by the font's typographic ascender and descender.
    #[doc(hidden)]
    pub fn em_share_above_baseline(&self) -> Option<f64> {
        let table = self.reader().tables().os2().ok()?;
        let above = f64::from(table.s_typo_ascender());
        let below = -f64::from(table.s_typo_descender());
        (above > 0. && below >= 0.).then(|| above / (above + below))
    }

    /// How far a baseline of the `BASE` table, such as `hang`, is above the origin in the default script.
    #[doc(hidden)]
    pub fn baseline(&self, tag: [u8; 4], size: f64) -> Option<f64> {
        let axis = self.reader().tables().base().ok()?.horiz_axis()?.ok()?;
        let tags = axis.base_tag_list()?.ok()?;
        let index = tags.baseline_tags().iter().position(|it| it.get() == Tag::new(&tag))?;
        let scripts = axis.base_script_list().ok()?;
        let record =
            scripts.base_script_records().iter().find(|it| it.base_script_tag() == Tag::new(b"DFLT"))?;
        let values = record.base_script(scripts.offset_data()).ok()?.base_values()?.ok()?;
        Some(f64::from(values.base_coords().get(index).ok()?.coordinate()) * self.scale(size))
    }
}
