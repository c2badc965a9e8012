//! Time and peak memory at ten times the paths, the points and the pixels. Each figure comes from a new
//! process, since memory that is freed is seldom given back.

use super::Bench;
use super::targets::{self, Targets};
use crate::docs::proc_field;
use crate::ours;
use crate::peers::output_of;
use crate::table::{Table, figure, milliseconds};
use crate::workloads::{Workload, simple};
use anyhow::{Context, Result};
use drawing::best_frame;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use truecurve::{Pixmap, PngOptions, RenderOptions, Renderer, Scene};

const TURNS: usize = 2;
/// The flags of a probe, for each pair of columns.
const WAYS: [&[&str]; 3] = [&[], &["--blended"], &["--png"]];
/// Each row that has targets, after the one with a tenth of its work.
const MILLIONS: [[&str; 2]; 2] =
    [["100,000 dots", "1,000,000 dots"], ["a line of 100,000 points", "a line of 1,000,000 points"]];

pub(super) fn workloads(artwork: &Path, seed: u64) -> Vec<Workload> {
    let dots = |name, count| Workload::seeded(name, seed, move |random| random.discs(count, 4., 1024));
    let line = |name, points| Workload::seeded(name, seed, move |random| simple::signal(random, points));
    let tiger = |size| Workload::svg("tiger", artwork.join("tiger.svg"), size);
    let [[fewer_dots, more_dots], [fewer_points, more_points]] = MILLIONS;
    vec![
        dots(fewer_dots, 100_000),
        dots(more_dots, 1_000_000),
        line(fewer_points, 100_000),
        line(more_points, 1_000_000),
        tiger(3238),
        tiger(10_240),
    ]
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Cost {
    seconds: f64,
    /// Of the scene, the renderer and the target together, where the system tells it.
    peak_mebibytes: Option<f64>,
}

pub(super) fn table(bench: &Bench, targets: &mut Targets) -> Result<Table> {
    let mut table =
        Table::new(["all threads", "ms", "peak MiB", "blended, ms", "peak MiB", "to PNG, ms", "peak MiB"]);
    let mut by_default = HashMap::new();
    let workloads = workloads(&bench.options.inputs.artwork, bench.options.inputs.seed);
    for (name, _) in bench.drawings(&workloads) {
        let costs = costs(bench, name).with_context(|| format!("truecurve failed on {name}"))?;
        let cells =
            |cost: &Cost| [milliseconds(cost.seconds), cost.peak_mebibytes.map_or("-".into(), figure)];
        table.row(name, costs.iter().flat_map(cells));
        by_default.insert(name, costs[0]);
    }
    for [tenth, whole] in MILLIONS {
        let Some(cost) = by_default.get(whole) else { continue };
        let growth = by_default.get(tenth).map(|tenth| cost.seconds / tenth.seconds);
        targets.at_most(&format!("{whole}: time over a tenth's"), growth, targets::TENFOLD);
        targets.at_most(&format!("{whole}: peak MiB"), cost.peak_mebibytes, targets::PEAK_MEBIBYTES);
    }
    Ok(table)
}

/// The quickest turn of each of the [`WAYS`].
fn costs(bench: &Bench, row: &str) -> Result<[Cost; 3]> {
    let options = bench.options;
    let mut best = [Cost { seconds: f64::INFINITY, peak_mebibytes: None }; 3];
    for _ in 0..bench.turns(TURNS) {
        for (best, flags) in best.iter_mut().zip(WAYS) {
            let mut probe = Command::new(std::env::current_exe()?);
            probe.args(["probe", row, &options.inputs.seed.to_string(), &options.seconds.to_string()]);
            let cost: Cost =
                serde_json::from_slice(&output_of(probe.arg(&options.inputs.artwork).args(flags))?)?;
            if cost.seconds < best.seconds {
                *best = cost;
            }
        }
    }
    Ok(best)
}

#[derive(clap::Args)]
pub struct Probe {
    row: String,
    seed: u64,
    seconds: f64,
    artwork: PathBuf,
    #[arg(long)]
    blended: bool,
    #[arg(long)]
    png: bool,
}

impl Probe {
    /// Prints the row's [`Cost`].
    pub fn run(&self) -> Result<()> {
        let workload =
            workloads(&self.artwork, self.seed).into_iter().find(|workload| workload.name == self.row);
        let drawing = workload.context("there is no such row")?.make()?;
        let (width, height) = (drawing.width.into(), drawing.height.into());
        let before = mebibytes("VmRSS");

        let mut scene = Scene::new();
        let mut renderer = Renderer::new();
        let options = RenderOptions::new().edges(ours::edges(self.blended));
        let mut target = (!self.png).then(|| Pixmap::new(width, height)).transpose()?;
        let mut frame = || {
            ours::record(&mut scene, &drawing);
            let drawn = match &mut target {
                Some(pixmap) => renderer.draw(&scene, pixmap.target(), &options),
                None => {
                    renderer.write_png(&scene, width, height, &options, &PngOptions::new(), std::io::sink())
                }
            };
            drawn.expect("truecurve draws");
        };
        frame();
        let seconds = best_frame(self.seconds, frame);
        let peak_mebibytes = mebibytes("VmHWM").zip(before).map(|(peak, before)| peak - before);
        println!("{}", serde_json::to_string(&Cost { seconds, peak_mebibytes })?);
        Ok(())
    }
}

fn mebibytes(field: &str) -> Option<f64> {
    Some(proc_field("/proc/self/status", field)?.strip_suffix(" kB")?.parse::<f64>().ok()? / 1024.)
}
