//! The drawings that are timed.

pub mod artwork;
pub mod documents;
pub mod random;
pub mod text;

use anyhow::Result;
use drawing::Drawing;
use random::Random;
use std::path::{Path, PathBuf};

/// The options that the tasks share.
#[derive(clap::Args)]
pub struct Inputs {
    /// Only these peers
    #[arg(long, value_delimiter = ',', value_parser = ["blend2d", "vello", "tiny-skia", "cairo", "skia", "none"])]
    pub peers: Vec<String>,
    /// The folder that holds tiger.svg, boston.svg and hawaii.svg
    #[arg(long, value_name = "FOLDER", default_value = "../shared/data/artwork")]
    pub artwork: PathBuf,
    /// The seed of the random drawings
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
}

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

pub fn dense_charts(seed: u64) -> [Workload; 3] {
    [("10,000", 10_000), ("100,000", 100_000), ("1,000,000", 1_000_000)].map(|(count, points)| {
        Workload::seeded(&format!("chart of {count} points"), seed, move |random| random.dense_chart(points))
    })
}

pub fn clipped_groups(seed: u64) -> [Workload; 1] {
    [Workload::seeded("1,000 clipped groups on 4096", seed, |random| random.clipped_groups(1000, 4096))]
}

pub fn glyph_runs() -> [Workload; 1] {
    [Workload::seeded("text 14 px, glyph runs", 0, |_| text::Page::small_print().glyph_runs())]
}

pub fn icon(seed: u64) -> [Workload; 1] {
    let icon = |random: &mut Random| {
        artwork::parse(documents::icon(random).as_bytes(), 24).expect("the icon is SVG")
    };
    [Workload::seeded("24 px icon, drawn once", seed, icon)]
}

/// The 14 workloads, then every other that is raced.
pub fn all(artwork: &Path, seed: u64) -> Vec<Workload> {
    let extras =
        dense_charts(seed).into_iter().chain(clipped_groups(seed)).chain(glyph_runs()).chain(icon(seed));
    headline(artwork, seed).into_iter().chain(extras).collect()
}
