//! The drawings that are timed.

pub mod artwork;
pub mod random;
pub mod text;

use anyhow::Result;
use drawing::Drawing;
use random::Random;
use std::path::{Path, PathBuf};

pub struct Workload {
    pub name: String,
    make: Box<dyn Fn() -> Result<Drawing>>,
}

impl Workload {
    pub fn seeded(name: &str, seed: u64, make: impl Fn(&mut Random) -> Drawing + 'static) -> Self {
        Self { name: name.into(), make: Box::new(move || Ok(make(&mut Random::new(seed)))) }
    }

    pub fn svg(name: &str, file: PathBuf, size: u16) -> Self {
        Self { name: format!("{name} {size}"), make: Box::new(move || artwork::load(&file, size)) }
    }

    /// `None`, and a report, if its artwork is missing.
    pub fn drawing(&self) -> Option<Drawing> {
        crate::peers::reported(&self.name, (self.make)())
    }
}

/// The name, file and size in pixels of each row of artwork.
pub const ARTWORK: [(&str, &str, u16); 4] = [
    ("tiger", "tiger.svg", 1024),
    ("tiger", "tiger.svg", 4096),
    ("map (boston)", "boston.svg", 2048),
    ("map (hawaii)", "hawaii.svg", 2048),
];

/// The 14 workloads behind the headline figure.
pub fn headline(artwork: &Path, seed: u64) -> Vec<Workload> {
    let artwork = ARTWORK.map(|(name, file, size)| Workload::svg(name, artwork.join(file), size));
    let solids = [
        Workload::seeded("text 14 px, outlines", seed, |_| text::Page::small_print().outlines()),
        Workload::seeded("text 96 px, outlines", seed, |_| text::Page::headlines().outlines()),
        Workload::seeded("10,000 dots r 4", seed, |random| random.discs(10_000, 4., 1024)),
        Workload::seeded("500 discs r 128", seed, |random| random.discs(500, 128., 1024)),
        Workload::seeded("200 self-crossing cubics", seed, |random| random.scribbles(200)),
        Workload::seeded("20 chart lines, stroked", seed, |random| random.charts(20)),
    ];
    artwork.into_iter().chain(solids).chain(conical(seed)).collect()
}

pub fn conical(seed: u64) -> [Workload; 4] {
    let page = |name, start, end| Workload::seeded(name, seed, move |random| random.conical_page(start, end));
    [
        page("conical, focus inside", [400., 440., 40.], [512., 512., 720.]),
        page("conical, focus on the rim", [12., 512., 0.], [712., 512., 700.]),
        page("conical, cone", [200., 300., 40.], [800., 700., 260.]),
        Workload::seeded("2,000 shaded orbs r 24", seed, |random| random.orbs(2000)),
    ]
}
