//! Whole processes that turn SVG files into PNG files, measured in turns.

use super::Bench;
use crate::meter::Usage;
use crate::peers::{cargo, run};
use crate::picture::Picture;
use crate::target_folder;
use anyhow::Result;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

pub const BLENDED: [&str; 2] = ["--edges", "blended"];

/// Processes that are measured together, and the files that they write.
#[derive(Clone, Default)]
pub struct Conversion {
    /// Each is a program and its arguments.
    calls: Vec<Vec<OsString>>,
    outputs: Vec<PathBuf>,
    one_core: bool,
}

impl Conversion {
    pub fn new(program: &Path, flags: &[&str], input: &Path, output: PathBuf) -> Self {
        let call = vec![program.into(), input.into(), output.clone().into()];
        Self { calls: vec![call], outputs: vec![output], one_core: false }.with_flags(flags)
    }

    /// One call of truecurve for many files.
    pub fn batch(program: &Path, inputs: &[PathBuf], folder: &Path) -> Self {
        let mut call: Vec<OsString> = vec![program.into(), "--out-dir".into(), folder.into()];
        call.extend(inputs.iter().map(Into::into));
        let output =
            |input: &PathBuf| folder.join(input.file_name().unwrap_or_default()).with_extension("png");
        Self { calls: vec![call], outputs: inputs.iter().map(output).collect(), one_core: false }
    }

    pub fn then(mut self, next: Self) -> Self {
        self.calls.extend(next.calls);
        self.outputs.extend(next.outputs);
        self
    }

    pub fn with_flags(mut self, flags: &[&str]) -> Self {
        for call in &mut self.calls {
            call.splice(1..1, flags.iter().map(Into::into));
        }
        self
    }

    pub fn on_one_core(self) -> Self {
        Self { one_core: true, ..self }
    }

    pub fn measure(&self) -> Result<Usage> {
        self.outputs.iter().for_each(|output| _ = fs::remove_file(output));
        self.calls
            .iter()
            .try_fold(Usage::default(), |sum, call| Ok(sum.then(Usage::of(call, self.one_core)?)))
    }

    pub fn kibibytes(&self) -> Result<f64> {
        self.outputs.iter().map(|output| Ok(fs::metadata(output)?.len() as f64 / 1024.)).sum()
    }

    /// Whether the last runs of the two drew much the same pictures.
    pub fn is_like(&self, other: &Self) -> Result<bool> {
        for (one, other) in self.outputs.iter().zip(&other.outputs) {
            if !Picture::open(one)?.is_like(&Picture::open(other)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The least that each costs, when they take turns in this order.
pub fn in_turns<const N: usize>(conversions: [&Conversion; N], turns: usize) -> Result<[Usage; N]> {
    let mut best: [Option<Usage>; N] = [None; N];
    for _ in 0..turns {
        for (best, conversion) in best.iter_mut().zip(conversions) {
            let usage = conversion.measure()?;
            *best = Some(best.map_or(usage, |best| best.least(usage)));
        }
    }
    Ok(best.map(Option::unwrap_or_default))
}

/// The command that was named, or else a fresh build.
pub fn our_command(bench: &Bench) -> Result<PathBuf> {
    if let Some(command) = &bench.options.command {
        return Ok(command.clone());
    }
    run(cargo().args(["build", "--quiet", "--release", "--package", "truecurve-cli"]))?;
    Ok(target_folder().join("release/truecurve"))
}
