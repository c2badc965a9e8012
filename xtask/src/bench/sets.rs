//! The sets of drawings that are raced, each of which has a table.

use super::Options;
use crate::workloads::{self, Workload, simple};

/// In pixels, for the files that `--svg` names.
const SVG_SIZE: u16 = 2048;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Set {
    /// The five files of artwork
    Artwork,
    /// A sample of the Open Clip Art Library
    ClipArt,
    /// The ten of the 14 workloads that are not artwork
    Workloads,
    /// The simple shapes of apps and charts
    Shapes,
    /// Shapes that share no pixel, and smooth gradients
    Apart,
    /// Stroked charts of 10,000 to 1,000,000 points
    Dense,
    /// Clipped translucent groups
    Groups,
    /// A page of text through the glyph APIs
    Glyphs,
    /// A 24 px icon, with the renderer made anew
    Icon,
}

impl Set {
    pub fn workloads(self, options: &Options) -> Vec<Workload> {
        let seed = options.inputs.seed;
        match self {
            Self::Artwork => workloads::artwork_rows(&options.inputs.artwork),
            Self::ClipArt if options.svg.is_empty() => workloads::clip_art(&options.clip_art),
            Self::ClipArt => options.svg.iter().map(|file| Workload::file(file, SVG_SIZE)).collect(),
            Self::Workloads => workloads::synthetic(seed),
            Self::Shapes => simple::rows(seed),
            Self::Apart => workloads::apart(seed).into(),
            Self::Dense => {
                workloads::dense_charts(seed).into_iter().chain(workloads::mitred_charts(seed)).collect()
            }
            Self::Groups => workloads::clipped_groups(seed).into(),
            Self::Glyphs => workloads::glyph_runs().into(),
            Self::Icon => workloads::icon(seed).into(),
        }
    }

    /// The renderers that can draw it and stand a chance.
    pub fn peers(self) -> &'static [&'static str] {
        match self {
            Self::Dense => &["blend2d", "vello"],
            Self::Groups => &["vello", "skia", "cairo"],
            Self::Glyphs => &["blend2d", "vello", "vello-atlas"],
            Self::Icon => &["blend2d", "vello", "tiny-skia", "cairo"],
            _ => &["blend2d", "vello", "tiny-skia"],
        }
    }
}
