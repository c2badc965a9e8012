//! `cargo xtask bench`.

mod headline;
mod race;

use crate::ours::{self, Ours};
use crate::peers::Peers;
use crate::table::milliseconds;
use crate::workloads::{self, Workload};
use anyhow::{Result, ensure};
use drawing::{Drawing, Job, Painter, Settings, best_frame};
use race::Column;
use std::path::PathBuf;
use std::process::Command;

#[derive(clap::Args)]
pub struct Options {
    /// Only the rows whose name holds one of these, as in `tiger 1024` or `conical`
    rows: Vec<String>,
    /// Only these peers
    #[arg(long, value_delimiter = ',', value_parser = ["blend2d", "vello", "tiny-skia", "cairo", "skia", "none"])]
    peers: Vec<String>,
    /// The folder that holds tiger.svg, boston.svg and hawaii.svg
    #[arg(long, value_name = "FOLDER", default_value = "../shared/data/artwork")]
    artwork: PathBuf,
    /// Time the fills and strokes of this file at 2,048 px, in place of the 14 workloads
    #[arg(long, value_name = "FILE")]
    svg: Vec<PathBuf>,
    /// The seed of the random workloads
    #[arg(long, default_value_t = 1)]
    seed: u64,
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

struct Bench<'a> {
    options: &'a Options,
    peers: &'a Peers,
    avx2_only: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let bench = Bench { options, peers: &Peers::default(), avx2_only: options.avx2 };
    let workloads = if options.svg.is_empty() {
        workloads::headline(&options.artwork, options.seed)
    } else {
        let workload = |file: &PathBuf| {
            Workload::svg(&file.file_stem().unwrap_or_default().to_string_lossy(), file.clone(), 2048)
        };
        options.svg.iter().map(workload).collect()
    };
    ensure!(workloads.iter().any(|workload| bench.wants(&workload.name)), "no row has such a name");
    if options.alone {
        alone(&bench, &workloads);
        return Ok(());
    }
    let (mut table, ratios) = headline::table(&bench, &workloads)?;
    table.note(&headline::summary(&ratios));
    _ = (table.into_markdown(), &ratios.first().map(|row| &row.name));
    Ok(())
}

fn alone(bench: &Bench, workloads: &[Workload]) {
    let settings = Settings { threads: bench.options.one_thread.into(), avx2_only: bench.avx2_only };
    let job = Job { renderer: ours::NAME.into(), settings, from_scratch: false };
    for (name, drawing) in bench.drawings(workloads) {
        let mut painter = Ours::new(&job, &drawing);
        println!("{name:30} {:>8} ms", milliseconds(best_frame(bench.options.seconds, || painter.draw())));
    }
}

impl Bench<'_> {
    fn wants(&self, row: &str) -> bool {
        self.options.rows.is_empty() || self.options.rows.iter().any(|part| row.contains(part))
    }

    /// The workloads that are wanted and can be had.
    fn drawings<'w>(&self, workloads: &'w [Workload]) -> impl Iterator<Item = (&'w str, Drawing)> {
        let wanted = workloads.iter().filter(|workload| self.wants(&workload.name));
        wanted.filter_map(|workload| Some((workload.name.as_str(), workload.drawing()?)))
    }

    /// The columns that are wanted. Their renderers are set up now, so that no report splits a table.
    fn chosen(&self, columns: impl IntoIterator<Item = Column>) -> Vec<Column> {
        let peers = &self.options.peers;
        let wanted = |column: &Column| {
            column.is_ours() || peers.is_empty() || peers.iter().any(|peer| column.renderer.starts_with(peer))
        };
        columns.into_iter().filter(wanted).inspect(|column| _ = self.command(column)).collect()
    }

    fn command(&self, column: &Column) -> Option<Command> {
        self.peers.command(column.renderer)
    }
}
