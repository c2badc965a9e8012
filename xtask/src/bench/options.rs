//! The benchmark's command line.

use super::sets::Set;
use crate::workloads::Inputs;
use clap::ValueEnum;
use clap::builder::PossibleValue;
use std::path::PathBuf;

pub const USUAL_SECONDS: f64 = 0.3;

#[derive(clap::Args)]
pub struct Options {
    /// Only the rows whose name holds one of these, as in `tiger 1024` or `conical`. End with `$` for a whole name
    pub rows: Vec<String>,
    /// The tables to make, in place of artwork, workloads, shapes and apart
    #[arg(long, value_delimiter = ',')]
    pub tables: Vec<Part>,
    /// Make every table
    #[arg(long, conflicts_with = "tables")]
    all: bool,
    /// Make every table, or those given, and put them into docs/performance.md
    #[arg(long, conflicts_with_all = ["rows", "peers", "svg", "avx2", "one_thread", "alone", "processor_time"])]
    pub write_docs: bool,
    #[command(flatten)]
    pub inputs: Inputs,
    /// Time the fills and strokes of this file at 2,048 px, in place of the clip art
    #[arg(long, value_name = "FILE")]
    pub svg: Vec<PathBuf>,
    /// The library that the clip art is taken from, if it is there
    #[arg(long, value_name = "FOLDER", default_value = "/usr/share/openclipart/svg")]
    pub clip_art: PathBuf,
    /// The SVG files of the documents table
    #[arg(long, value_name = "FOLDER", default_value = "../shared/data/documents")]
    pub documents: PathBuf,
    /// The truecurve command to time, in place of building one
    #[arg(long, value_name = "FILE")]
    pub command: Option<PathBuf>,
    /// An earlier truecurve command, for the released table
    #[arg(long, value_name = "FILE")]
    pub released: Option<PathBuf>,
    /// Time commands by the processor time that they use, which a busy machine disturbs less
    #[arg(long)]
    pub processor_time: bool,
    /// Use nothing past AVX2, in truecurve and in the peers
    #[arg(long)]
    pub avx2: bool,
    /// Leave out the threaded modes
    #[arg(long)]
    pub one_thread: bool,
    /// How long each renderer draws each row. Less gives commands fewer turns, and with 0 everything is tried once
    #[arg(long, default_value_t = USUAL_SECONDS)]
    pub seconds: f64,
    /// Run truecurve alone, in one mode and in this process, for a profiler
    #[arg(long)]
    pub alone: bool,
    /// The mode that runs alone is the blended one
    #[arg(long, requires = "alone")]
    pub blended: bool,
    /// Save every renderer's picture of every row
    #[arg(long, value_name = "FOLDER")]
    pub save: Option<PathBuf>,
}

impl Options {
    pub fn parts(&self) -> Vec<Part> {
        if !self.tables.is_empty() {
            self.tables.clone()
        } else if self.all || self.write_docs {
            Part::value_variants().into()
        } else if !self.svg.is_empty() {
            vec![Part::Set(Set::ClipArt)]
        } else if !self.rows.is_empty() {
            Set::value_variants().iter().copied().map(Part::Set).collect()
        } else {
            [Set::Artwork, Set::Workloads, Set::Shapes, Set::Apart].map(Part::Set).into()
        }
    }
}

#[derive(Clone, Copy)]
pub enum Part {
    Set(Set),
    Conical,
    Quadratic,
    Floor,
    Growth,
    Command,
    Documents,
    Circles,
    Released,
    Avx2,
}

impl ValueEnum for Part {
    fn value_variants<'a>() -> &'a [Self] {
        &[
            Self::Set(Set::Artwork),
            Self::Set(Set::ClipArt),
            Self::Set(Set::Workloads),
            Self::Set(Set::Shapes),
            Self::Set(Set::Apart),
            Self::Set(Set::Dense),
            Self::Set(Set::Groups),
            Self::Set(Set::Glyphs),
            Self::Set(Set::Icon),
            Self::Conical,
            Self::Quadratic,
            Self::Floor,
            Self::Growth,
            Self::Command,
            Self::Documents,
            Self::Circles,
            Self::Released,
            Self::Avx2,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let value = |name, help| Some(PossibleValue::new(name).help(help));
        match self {
            Self::Set(set) => set.to_possible_value(),
            Self::Conical => {
                value("conical", "Conical gradients against Skia, Cairo and vello_cpu in floats")
            }
            Self::Quadratic => value("quadratic", "Algorithm 1 against the plain quadratic"),
            Self::Floor => value("floor", "Filling the target with one colour"),
            Self::Growth => value("growth", "Time and memory at ten times the work"),
            Self::Command => value("command", "The whole command against resvg, on artwork"),
            Self::Documents => value("documents", "The whole command against resvg, on documents"),
            Self::Circles => value("circles", "The command's time and memory on a huge scatter plot"),
            Self::Released => value("released", "Filters and gradients against an earlier command"),
            Self::Avx2 => value("avx2", "The rows that have targets, with nothing past AVX2"),
        }
    }
}
