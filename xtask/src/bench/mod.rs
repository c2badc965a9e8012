//! `cargo xtask bench`.

mod chart;
mod command;
mod conical;
mod extras;
pub mod growth;
mod headline;
mod race;

use crate::docs;
use crate::ours::{self, Ours};
use crate::peers::Peers;
use crate::renderers::Column;
use crate::table::{Table, milliseconds};
use crate::workloads::{self, Inputs, Workload};
use anyhow::Result;
use clap::ValueEnum;
use drawing::{Drawing, Job, Painter, Settings, best_frame};
use std::path::{Path, PathBuf};

const PAGE: &str = "performance.md";

#[derive(clap::Args)]
pub struct Options {
    /// Only the rows whose name holds one of these, as in `tiger 1024` or `conical`
    rows: Vec<String>,
    /// The tables to make, in place of the headline one
    #[arg(long, value_delimiter = ',')]
    tables: Vec<Part>,
    /// Make every table
    #[arg(long, conflicts_with = "tables")]
    all: bool,
    /// Make every table, or those given, put them into docs/performance.md, and draw its chart
    #[arg(long, conflicts_with_all = ["rows", "peers", "svg", "avx2", "one_thread", "alone"])]
    write_docs: bool,
    #[command(flatten)]
    inputs: Inputs,
    /// Time the fills and strokes of this file at 2,048 px, in place of the 14 workloads
    #[arg(long, value_name = "FILE")]
    svg: Vec<PathBuf>,
    /// Use nothing past AVX2, in truecurve and in the peers
    #[arg(long)]
    avx2: bool,
    /// Leave out the threaded modes
    #[arg(long)]
    one_thread: bool,
    /// How long each renderer draws each row
    #[arg(long, default_value_t = 0.3)]
    seconds: f64,
    /// Run truecurve alone and in this process, for a profiler
    #[arg(long)]
    alone: bool,
    /// Save every renderer's picture of every row
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
}

/// The headline table is the last, so that its summary ends the output.
#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Conical gradients against the peers that draw them correctly
    Conical,
    /// Algorithm 1 against the plain quadratic
    Quadratic,
    /// Stroked charts of 10,000 to 1,000,000 points
    Dense,
    /// Clipped translucent groups
    Groups,
    /// A page of text through the glyph APIs
    Glyphs,
    /// A 24 px icon, with the renderer made anew
    Icon,
    /// Filling the target with one colour
    Floor,
    /// Time and memory at ten times the work
    Growth,
    /// The whole command against resvg
    Command,
    /// The 14 workloads with nothing past AVX2
    Avx2,
    /// The 14 workloads
    Headline,
}

struct Bench<'a> {
    options: &'a Options,
    peers: &'a Peers,
    avx2_only: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let bench = &Bench { options, peers: &Peers::default(), avx2_only: options.avx2 };
    if options.alone {
        bench.alone();
        return Ok(());
    }
    let parts = match &options.tables[..] {
        [] if options.all || options.write_docs => Part::value_variants(),
        [] => &[Part::Headline],
        named => named,
    };
    for part in parts {
        println!(
            "\n{}\n",
            part.to_possible_value().and_then(|value| value.get_help().cloned()).unwrap_or_default()
        );
        let table = match part {
            Part::Conical => conical::against_correct_peers(bench),
            Part::Quadratic => conical::against_plain_quadratic(bench),
            Part::Dense => extras::dense(bench),
            Part::Groups => extras::groups(bench),
            Part::Glyphs => extras::glyphs(bench),
            Part::Icon => extras::icon(bench),
            Part::Floor => extras::floor(bench),
            Part::Growth => growth::table(bench),
            Part::Command => command::table(bench),
            Part::Avx2 => Bench { avx2_only: true, ..*bench }.headline(),
            Part::Headline => bench.headline(),
        }?;
        if options.write_docs {
            docs::replace(PAGE, &docs::name_of(part), &table.into_markdown())?;
            docs::replace(PAGE, "machine", &docs::machine())?;
        }
    }
    Ok(())
}

impl Bench<'_> {
    fn headline(&self) -> Result<Table> {
        let (mut table, ratios) = headline::table(self, &self.svg_files_or(workloads::headline))?;
        if self.options.write_docs && !self.avx2_only {
            chart::save(&ratios)?;
        }
        table.note(&headline::summary(&ratios));
        Ok(table)
    }

    fn alone(&self) {
        let settings = Settings { threads: self.options.one_thread.into(), avx2_only: self.avx2_only };
        let job = Job { renderer: ours::NAME.into(), settings, from_scratch: false };
        let workloads = if self.options.rows.is_empty() { workloads::headline } else { workloads::all };
        for (name, drawing) in self.drawings(&self.svg_files_or(workloads)) {
            let in_order = drawing.clone();
            let mut painter = Ours::new(&job, &in_order);
            println!("{name:30} {:>8} ms", milliseconds(best_frame(self.options.seconds, || painter.draw())));
        }
    }

    fn svg_files_or(&self, usual: fn(&Path, u64) -> Vec<Workload>) -> Vec<Workload> {
        let Options { svg, inputs, .. } = self.options;
        let workload = |file: &PathBuf| {
            Workload::svg(&file.file_stem().unwrap_or_default().to_string_lossy(), file.clone(), 2048)
        };
        if svg.is_empty() { usual(&inputs.artwork, inputs.seed) } else { svg.iter().map(workload).collect() }
    }

    fn wants(&self, row: &str) -> bool {
        self.options.rows.is_empty() || self.options.rows.iter().any(|part| row.contains(part))
    }

    /// The workloads that are wanted and can be had.
    fn drawings<'w>(&self, workloads: &'w [Workload]) -> impl Iterator<Item = (&'w str, Drawing)> {
        let wanted = workloads.iter().filter(|workload| self.wants(&workload.name));
        wanted.filter_map(|workload| Some((workload.name.as_str(), workload.drawing()?)))
    }

    fn chosen(&self, columns: impl IntoIterator<Item = Column>) -> Vec<Column> {
        self.peers.chosen(&self.options.inputs.peers, columns)
    }
}
