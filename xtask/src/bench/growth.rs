//! Time and peak memory at ten times the paths and at ten times the pixels. Each figure comes from a new
//! process, since memory that is freed is seldom given back.

use super::Bench;
use crate::docs::proc_field;
use crate::ours;
use crate::table::{Table, figure, milliseconds};
use crate::workloads::Workload;
use anyhow::{Context, Result, ensure};
use drawing::best_frame;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use truecurve::{Pixmap, PngOptions, RenderOptions, Renderer, Scene};

fn workloads(artwork: &Path, seed: u64) -> Vec<Workload> {
    let dots = [("10,000", 10_000), ("100,000", 100_000), ("1,000,000", 1_000_000)].map(|(name, count)| {
        Workload::seeded(&format!("{name} dots on 1024"), seed, move |random| random.discs(count, 4., 1024))
    });
    let tigers = [1024, 3238, 10_240].map(|size| Workload::svg("tiger", artwork.join("tiger.svg"), size));
    dots.into_iter().chain(tigers).collect()
}

pub(super) fn table(bench: &Bench) -> Result<Table> {
    let mut table = Table::new(["all threads", "to memory, ms", "peak MiB", "to PNG, ms", "peak MiB"]);
    let (artwork, seed) = (&bench.options.inputs.artwork, bench.options.inputs.seed);
    for (name, _) in bench.drawings(&workloads(artwork, seed)) {
        let mut cells = Vec::new();
        for flags in [&[][..], &["--png"]] {
            let mut probe = Command::new(std::env::current_exe()?);
            probe.args(["probe", name, &seed.to_string()]).arg(artwork).args(flags);
            let output = probe.stderr(Stdio::inherit()).output()?;
            ensure!(output.status.success(), "truecurve failed on {name}");
            cells.extend(String::from_utf8(output.stdout)?.split_whitespace().map(String::from));
        }
        table.row(name, cells);
    }
    Ok(table)
}

#[derive(clap::Args)]
pub struct Probe {
    row: String,
    seed: u64,
    artwork: PathBuf,
    #[arg(long)]
    png: bool,
}

impl Probe {
    /// Prints the time, and the most memory that the scene, the renderer and the target took together.
    pub fn run(&self) -> Result<()> {
        let workload =
            workloads(&self.artwork, self.seed).into_iter().find(|workload| workload.name == self.row);
        let drawing = workload.and_then(|workload| workload.drawing()).context("there is no such row")?;
        let (width, height) = (drawing.width.into(), drawing.height.into());
        let before = mebibytes("VmRSS");

        let (mut scene, mut renderer, options) = (Scene::new(), Renderer::new(), RenderOptions::new());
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
        let seconds = best_frame(1., frame);
        let peak =
            mebibytes("VmHWM").zip(before).map_or_else(|| "-".into(), |(peak, before)| figure(peak - before));
        println!("{} {peak}", milliseconds(seconds));
        Ok(())
    }
}

fn mebibytes(field: &str) -> Option<f64> {
    Some(proc_field("/proc/self/status", field)?.strip_suffix(" kB")?.parse::<f64>().ok()? / 1024.)
}
