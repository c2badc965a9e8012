//! The drawings that are timed.

pub mod artwork;
pub mod documents;
pub mod random;
pub mod simple;
pub mod text;

use anyhow::Result;
use drawing::{Drawing, Geometry, Join};
use random::Random;
use std::path::{Path, PathBuf};

pub const DEFAULT_SEED: u64 = 1;
/// Each is the stem of an SVG file.
pub const ARTWORK_FILES: [&str; 5] = ["tiger", "boston", "hawaii", "kitty", "hokusai"];
/// How many files of clip art are timed, and at what size in pixels.
const CLIP_ART_FILES: usize = 16;
const CLIP_ART_SIZE: u16 = 1024;

/// The options that the tasks share.
#[derive(clap::Args)]
pub struct Inputs {
    /// Only these peers
    #[arg(long, value_delimiter = ',', value_parser = ["blend2d", "vello", "tiny-skia", "cairo", "skia", "none"])]
    pub peers: Vec<String>,
    /// The folder that holds tiger.svg, boston.svg, hawaii.svg, kitty.svg and hokusai.svg
    #[arg(long, value_name = "FOLDER", default_value = "../shared/data/artwork")]
    pub artwork: PathBuf,
    /// The seed of the random drawings
    #[arg(long, default_value_t = DEFAULT_SEED)]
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

    /// Named after the file.
    pub fn file(file: &Path, size: u16) -> Self {
        Self::svg(&file.file_stem().unwrap_or_default().to_string_lossy(), file.into(), size)
    }

    pub fn make(&self) -> Result<Drawing> {
        (self.make)()
    }

    /// `None`, and a report, if its artwork is missing.
    pub fn drawing(&self) -> Option<Drawing> {
        crate::peers::reported(&self.name, self.make())
    }
}

/// Whether a name holds one of `parts`, or there are none. A part that ends in `$` must be the whole name.
pub fn is_named(name: &str, parts: &[String]) -> bool {
    let matches =
        |part: &String| part.strip_suffix('$').map_or_else(|| name.contains(part), |whole| name == whole);
    parts.is_empty() || parts.iter().any(matches)
}

/// The name, file and size in pixels of each row of artwork. The first four are among the 14 workloads.
pub const ARTWORK: [(&str, &str, u16); 6] = [
    ("tiger", "tiger.svg", 1024),
    ("tiger", "tiger.svg", 4096),
    ("map (boston)", "boston.svg", 2048),
    ("map (hawaii)", "hawaii.svg", 2048),
    ("kitty", "kitty.svg", 1024),
    ("hokusai", "hokusai.svg", 2048),
];

pub fn artwork_rows(folder: &Path) -> Vec<Workload> {
    ARTWORK.map(|(name, file, size)| Workload::svg(name, folder.join(file), size)).into()
}

/// Files at even steps through a library, in the order of their paths. None, if there is no such folder.
pub fn clip_art(library: &Path) -> Vec<Workload> {
    let files = svg_files(library);
    let drawable =
        |file: &&PathBuf| artwork::load(file, CLIP_ART_SIZE).is_ok_and(|drawing| !drawing.items.is_empty());
    let stretches = files.chunks(files.len().div_ceil(CLIP_ART_FILES).max(1));
    stretches
        .filter_map(|files| files.iter().find(drawable))
        .map(|file| Workload::file(file, CLIP_ART_SIZE))
        .collect()
}

/// Those in a folder and the folders below it, in order. Links are passed over.
pub fn svg_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        match entry.file_type() {
            Ok(kind) if kind.is_dir() => files.extend(svg_files(&path)),
            Ok(kind) if kind.is_file() && path.extension().is_some_and(|end| end == "svg") => {
                files.push(path)
            }
            _ => {}
        }
    }
    files.sort();
    files
}

/// The ten of the 14 workloads that are not artwork.
pub fn synthetic(seed: u64) -> Vec<Workload> {
    let solids = [
        Workload::seeded("text 14 px, outlines", seed, |_| text::Page::small_print().outlines()),
        Workload::seeded("text 96 px, outlines", seed, |_| text::Page::headlines().outlines()),
        Workload::seeded("10,000 dots r 4", seed, |random| random.discs(10_000, 4., 1024)),
        Workload::seeded("500 discs r 128", seed, |random| random.discs(500, 128., 1024)),
        Workload::seeded("200 self-crossing cubics", seed, |random| random.scribbles(200)),
        Workload::seeded("20 chart lines, stroked", seed, |random| random.charts(20)),
    ];
    solids.into_iter().chain(conical(seed)).collect()
}

/// Three pages, whose names start with `conical`, and many small shapes.
pub fn conical(seed: u64) -> [Workload; 4] {
    let page = |name, start, end| gradient_page(name, seed, Geometry::Conical { start, end });
    [
        page("conical, focus inside", [400., 440., 40.], [512., 512., 720.]),
        page("conical, focus on the rim", [12., 512., 0.], [712., 512., 700.]),
        page("conical, cone", [200., 300., 40.], [800., 700., 260.]),
        Workload::seeded("2,000 shaded orbs r 24", seed, |random| random.orbs(2000)),
    ]
}

/// Drawings in which no pixel has edges of two shapes.
pub fn apart(seed: u64) -> [Workload; 5] {
    let sweep = Geometry::Sweep { center: [500., 520.], start: 0., end: std::f64::consts::TAU };
    [
        Workload::seeded("dots r 4, apart", seed, |random| simple::discs_apart(random, 4., None)),
        Workload::seeded("discs r 60, apart", seed, |random| simple::discs_apart(random, 60., None)),
        Workload::seeded("rings r 12, apart", seed, |random| simple::discs_apart(random, 12., Some(2.))),
        gradient_page("linear page", seed, Geometry::Linear { start: [40., 100.], end: [980., 900.] }),
        gradient_page("sweep page", seed, sweep),
    ]
}

fn gradient_page(name: &str, seed: u64, geometry: Geometry) -> Workload {
    Workload::seeded(name, seed, move |random| random.gradient_page(geometry))
}

pub fn dense_charts(seed: u64) -> [Workload; 3] {
    [("10,000", 10_000), ("100,000", 100_000), ("1,000,000", 1_000_000)].map(|(count, points)| {
        Workload::seeded(&format!("chart of {count} points"), seed, move |random| {
            random.dense_chart(points, Join::Round)
        })
    })
}

/// Round joins have a shortcut of their own, which these do not.
pub fn mitred_charts(seed: u64) -> [Workload; 2] {
    [("10,000", 10_000), ("100,000", 100_000)].map(|(count, points)| {
        Workload::seeded(&format!("{count} points, mitred"), seed, move |random| {
            random.dense_chart(points, Join::Miter)
        })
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
