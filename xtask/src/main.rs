//! `cargo xtask`: measures truecurve beside other renderers, and writes the figures into the docs.

mod bench;
mod ours;
mod peers;
mod picture;
mod session;
mod table;
mod workloads;

use clap::Parser;
use std::path::{Path, PathBuf};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Time truecurve beside its peers
    Bench(bench::Options),
    /// Draw with truecurve for another run of xtask
    #[command(hide = true)]
    Serve,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(options) => bench::run(&options),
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
