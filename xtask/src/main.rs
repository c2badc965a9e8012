//! `cargo xtask`: measures truecurve beside other renderers, and writes the figures into the docs.

mod accuracy;
mod bench;
mod contestant;
mod docs;
mod meter;
mod ours;
mod peers;
mod picture;
mod renderers;
mod seams_picture;
mod shaders;
mod table;
mod workloads;

use clap::Parser;
use std::path::{Path, PathBuf};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time truecurve beside its peers
    Bench(bench::Options),
    /// Measure the errors of truecurve and its peers
    Accuracy(accuracy::Options),
    /// Run the conical shaders in Chromium, against their definition
    Shaders,
    /// Draw docs/pictures/seams.png: a sample by truecurve, beside the same by a peer
    Seams,
    /// Draw with truecurve for another run of xtask
    #[command(hide = true)]
    Serve,
    /// Measure one row of the growth table for another run of xtask
    #[command(hide = true)]
    Probe(bench::growth::Probe),
    /// Measure a process for another run of xtask
    #[command(hide = true)]
    Meter(meter::Meter),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Accuracy(options) => accuracy::run(&options),
        Task::Shaders => shaders::run(),
        Task::Seams => seams_picture::save(),
        Task::Meter(meter) => meter.run(),
        Task::Probe(probe) => probe.run(),
        Task::Serve => Ok(drawing::serve(|job, drawing| Some(Box::new(ours::Ours::new(job, drawing))))?),
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the repository")
}

fn target_folder() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| repository().join("target"), PathBuf::from)
}

fn cores() -> u16 {
    std::thread::available_parallelism().map_or(1, |cores| cores.get() as u16)
}
