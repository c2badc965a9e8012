//! `cargo xtask bench`.

mod alone;
mod chart;
mod command;
mod conical;
mod conversion;
mod floor;
pub mod growth;
mod options;
mod race;
mod reading;
mod rows;
mod sets;
mod summary;
mod targets;

pub use options::Options;

use crate::docs;
use crate::peers::Peers;
use crate::renderers::Column;
use crate::table::Table;
use crate::workloads::{self, Workload};
use anyhow::Result;
use drawing::Drawing;
use options::Part;
use rows::Row;
use sets::Set;
use targets::Targets;

const PAGE: &str = "performance.md";

#[derive(Clone, Copy)]
struct Bench<'a> {
    options: &'a Options,
    peers: &'a Peers,
    avx2_only: bool,
    one_thread: bool,
}

pub fn run(options: &Options) -> Result<()> {
    let bench =
        &Bench { options, peers: &Peers::default(), avx2_only: options.avx2, one_thread: options.one_thread };
    if options.alone {
        return alone::run(bench);
    }
    let mut rows = Vec::new();
    let mut targets = Targets::default();
    for part in options.parts() {
        let table = match part {
            Part::Set(set) => rows::table(bench, set, &mut rows)?,
            Part::Conical => conical::against_other_peers(bench)?,
            Part::Quadratic => conical::against_plain_quadratic(bench)?,
            Part::Floor => floor::table(bench)?,
            Part::Growth => growth::table(bench, &mut targets)?,
            Part::Command => command::artwork(bench, &mut targets)?,
            Part::Documents => command::documents(bench, &mut targets)?,
            Part::Circles => reading::circles(bench, &mut targets)?,
            Part::Released => reading::against_released(bench, &mut targets)?,
            Part::Avx2 => {
                bench.with_avx2_alone(&mut targets)?;
                continue;
            }
        };
        bench.write(&docs::name_of(&part), table)?;
    }
    let summary = summary::targets(&rows, bench.avx2_only).and(targets).table();
    // Some of the tables would give only some of the summary and of the chart.
    if options.write_docs && options.tables.is_empty() {
        bench.write("summary", summary)?;
        let charted = |row: &&Row| matches!(row.set, Set::Artwork | Set::Workloads);
        chart::save(&rows.iter().filter(charted).collect::<Vec<_>>())?;
    }
    Ok(())
}

impl Bench<'_> {
    /// Its rows are printed, but only their summary goes into the docs. They are timed on one thread.
    fn with_avx2_alone(&self, targets: &mut Targets) -> Result<()> {
        println!("\nWith nothing past AVX2:");
        let mut rows = Vec::new();
        for set in [Set::Artwork, Set::ClipArt, Set::Workloads, Set::Shapes, Set::Dense, Set::Icon] {
            rows::table(&Bench { avx2_only: true, one_thread: true, ..*self }, set, &mut rows)?;
        }
        *targets = std::mem::take(targets).and(summary::against_peers(&rows, true));
        Ok(())
    }

    /// A table whose inputs are missing leaves the page as it is.
    fn write(&self, name: &str, table: Table) -> Result<()> {
        let markdown = table.into_markdown();
        if self.options.write_docs && !markdown.is_empty() {
            docs::replace(PAGE, name, &markdown)?;
            docs::replace(PAGE, "machine", &docs::machine())?;
        }
        Ok(())
    }

    /// For whole processes. With fewer seconds to spend than usual, they get fewer turns, down to one.
    fn turns(&self, usual: usize) -> usize {
        ((usual as f64 * self.options.seconds / options::USUAL_SECONDS).round() as usize).clamp(1, usual)
    }

    fn wants(&self, row: &str) -> bool {
        workloads::is_named(row, &self.options.rows)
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
