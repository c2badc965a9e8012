//! The widths that a font can be asked for by.

use crate::keywords::keywords;

keywords! {
    pub(crate) Stretch {
        Normal = "normal", UltraCondensed = "ultra-condensed", ExtraCondensed = "extra-condensed",
        Condensed = "condensed", SemiCondensed = "semi-condensed", SemiExpanded = "semi-expanded",
        Expanded = "expanded", ExtraExpanded = "extra-expanded", UltraExpanded = "ultra-expanded",
    }
}

impl Stretch {
    pub fn percentage(self) -> f32 {
        [100., 50., 62.5, 75., 87.5, 112.5, 125., 150., 200.][self as usize]
    }

    pub fn of(percentage: f32) -> Self {
        Self::ALL.iter().copied().find(|stretch| stretch.percentage() == percentage).unwrap_or_default()
    }
}
