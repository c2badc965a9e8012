//! The whole `truecurve` process against resvg's.

use super::Bench;
use crate::peers::{self, cargo, reported, run};
use crate::picture::Picture;
use crate::table::{Table, figure, geometric_mean, milliseconds, ratio};
use crate::target_folder;
use crate::workloads::random::Random;
use crate::workloads::{ARTWORK, documents};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const TURNS: usize = 7;
const ICONS: usize = 1000;

/// Processes that are timed together, and the files that they write.
struct Work {
    commands: Vec<Command>,
    outputs: Vec<PathBuf>,
}

impl Work {
    fn convert(program: &Path, flags: &[&str], input: &Path, output: PathBuf) -> Self {
        let mut command = Command::new(program);
        command.args(flags).arg(input).arg(&output);
        Self { commands: vec![command], outputs: vec![output] }
    }

    fn seconds(&mut self) -> Result<f64> {
        self.outputs.iter().for_each(|output| _ = fs::remove_file(output));
        let start = Instant::now();
        self.commands.iter_mut().try_for_each(run)?;
        Ok(start.elapsed().as_secs_f64())
    }

    fn kibibytes(&self) -> Result<f64> {
        self.outputs.iter().map(|output| Ok(fs::metadata(output)?.len() as f64 / 1024.)).sum()
    }
}

pub fn table(bench: &Bench) -> Result<Table> {
    run(cargo().args(["build", "--quiet", "--release", "--package", "truecurve-cli"]))?;
    let ours = target_folder().join("release/truecurve");
    let resvg = reported("resvg", peers::resvg());
    let mut table = Table::new([
        "whole process",
        "truecurve, ms",
        "resvg, ms",
        "times as fast",
        "KiB",
        "size over resvg's",
    ]);
    let Some(resvg) = resvg else { return Ok(table) };
    let scratch = tempfile::tempdir()?;
    let folder = scratch.path();
    let both = |input: &Path, flags: &[&str], our_flags: &[&str]| {
        let our_work = Work::convert(&ours, &[flags, our_flags].concat(), input, folder.join("ours.png"));
        [our_work, Work::convert(&resvg, flags, input, folder.join("theirs.png"))]
    };
    let mut row = |name: &str, work| bench.wants(name).then(|| compare(&mut table, name, work)).transpose();
    let artwork = |file: &str| {
        let file = bench.options.inputs.artwork.join(file);
        reported(&file.display().to_string(), fs::canonicalize(&file).map_err(Into::into))
    };

    let mut speedups = Vec::new();
    for (name, file, size) in ARTWORK {
        let Some(file) = artwork(file) else { continue };
        speedups.extend(row(&format!("{name} {size}"), both(&file, &["-w", &size.to_string()], &[]))?);
    }
    if let Some(tiger) = artwork("tiger.svg") {
        for level in ["none", "balanced", "best"] {
            row(
                &format!("tiger 4096, compression {level}"),
                both(&tiger, &["-w", "4096"], &["--compression", level]),
            )?;
        }
    }
    let (mut random, shadows) = (Random::new(bench.options.inputs.seed), folder.join("shadows.svg"));
    fs::write(&shadows, documents::shadows(&mut random))?;
    row("blurs and drop shadows", both(&shadows, &[], &[]))?;
    row("1,000 icons", icons(&mut random, folder, &ours, &resvg)?)?;

    let mean = ratio(geometric_mean(&speedups));
    table.note(&format!("Geometric mean over the artwork with default settings: {mean} times as fast."));
    Ok(table)
}

/// One call of ours, and one of resvg for each icon.
fn icons(random: &mut Random, folder: &Path, ours: &Path, resvg: &Path) -> Result<[Work; 2]> {
    let mut our_call = Command::new(ours);
    our_call.arg("--out-dir").arg(folder.join("png"));
    let (mut outputs, mut theirs) = (Vec::new(), Work { commands: Vec::new(), outputs: Vec::new() });
    for icon in 0..ICONS {
        let input = folder.join(format!("{icon}.svg"));
        fs::write(&input, documents::icon(random))?;
        our_call.arg(&input);
        outputs.push(folder.join(format!("png/{icon}.png")));
        let one = Work::convert(resvg, &[], &input, input.with_extension("png"));
        theirs.commands.extend(one.commands);
        theirs.outputs.extend(one.outputs);
    }
    Ok([Work { commands: vec![our_call], outputs }, theirs])
}

/// Adds a row, and returns how many times as fast we are.
fn compare(table: &mut Table, name: &str, [mut ours, mut theirs]: [Work; 2]) -> Result<f64> {
    let (mut our_time, mut their_time) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..TURNS {
        our_time = our_time.min(ours.seconds().with_context(|| name.to_owned())?);
        their_time = their_time.min(theirs.seconds().with_context(|| name.to_owned())?);
    }
    for (our_file, their_file) in ours.outputs.iter().zip(&theirs.outputs) {
        ensure!(
            Picture::open(our_file)?.is_like(&Picture::open(their_file)?),
            "resvg draws {name} otherwise"
        );
    }
    let (speedup, size) = (their_time / our_time, ours.kibibytes()?);
    let times = [milliseconds(our_time), milliseconds(their_time), ratio(Some(speedup))];
    table.row(name, times.into_iter().chain([figure(size), ratio(Some(size / theirs.kibibytes()?))]));
    Ok(speedup)
}
