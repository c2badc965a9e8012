//! The whole `truecurve` process against resvg's, each kept to one core.

use super::Bench;
use super::conversion::{BLENDED, Conversion, in_turns, our_command};
use super::targets::{self, Targets, marked};
use crate::peers::{self, reported};
use crate::table::{Table, figure, geometric_mean, milliseconds, ratio};
use crate::workloads::random::Random;
use crate::workloads::{self, ARTWORK, documents};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use tempfile::TempDir;

const TURNS: usize = 7;
const ICONS: usize = 1000;
/// resvg leaves out the text unless it is told of families that the machine has.
const DOCUMENT_FLAGS: [[&str; 2]; 5] = [
    ["-w", "1200"],
    ["--font-family", "Liberation Serif"],
    ["--serif-family", "Liberation Serif"],
    ["--sans-serif-family", "Liberation Sans"],
    ["--monospace-family", "Liberation Mono"],
];

/// truecurve's figures against resvg's.
struct Comparison {
    speedup: f64,
    size: f64,
    is_like: bool,
}

struct Contest<'a> {
    bench: &'a Bench<'a>,
    ours: PathBuf,
    resvg: PathBuf,
    scratch: TempDir,
    table: Table,
}

pub fn artwork(bench: &Bench, targets: &mut Targets) -> Result<Table> {
    let mut contest = Contest::new(bench)?;
    let artwork = |file: &str| {
        let file = bench.options.inputs.artwork.join(file);
        reported(&file.display().to_string(), fs::canonicalize(&file).map_err(Into::into))
    };
    let mut rows = Vec::new();
    for (name, file, size) in ARTWORK {
        let Some(file) = artwork(file) else { continue };
        rows.extend(contest.file(&format!("{name} {size}"), &file, &["-w", &size.to_string()], &[])?);
    }
    add_targets(targets, "artwork", &rows, targets::SPEEDUP_ON_ARTWORK);

    if let Some(tiger) = artwork("tiger.svg") {
        let mut compressed = |level| {
            let name = format!("tiger 4096, compression {level}");
            contest.file(&name, &tiger, &["-w", "4096"], &["--compression", level])
        };
        rows.extend(compressed("none")?);
        rows.extend(compressed("balanced")?);
        let best = compressed("best")?;
        let size = best.as_ref().map(|row| row.size);
        targets.at_most("the command: the best PNG over resvg's", size, targets::BEST_PNG_SIZE);
        rows.extend(best);
    }
    let mut random = Random::new(bench.options.inputs.seed);
    let shadows = contest.scratch.path().join("shadows.svg");
    fs::write(&shadows, documents::shadows(&mut random))?;
    rows.extend(contest.file("blurs and drop shadows", &shadows, &[], &[])?);
    rows.extend(contest.icons(&mut random)?);
    ensure!(rows.iter().all(|row| row.is_like), "resvg draws the rows marked † otherwise");
    Ok(contest.table)
}

/// resvg leaves out parts of some documents, so a row may be unlike ours.
pub fn documents(bench: &Bench, targets: &mut Targets) -> Result<Table> {
    let mut contest = Contest::new(bench)?;
    let files = workloads::svg_files(&bench.options.documents);
    if files.is_empty() {
        eprintln!("missing: documents: {} has none", bench.options.documents.display());
    }
    let mut rows = Vec::new();
    for file in files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let (_, theirs) = contest.both(&file, DOCUMENT_FLAGS.as_flattened());
        if contest.bench.wants(&name) && reported(&name, theirs.measure()).is_some() {
            rows.extend(contest.file(&name, &file, DOCUMENT_FLAGS.as_flattened(), &[])?);
        }
    }
    add_targets(targets, "documents", &rows, targets::SPEEDUP_ON_DOCUMENTS);
    Ok(contest.table)
}

fn add_targets(targets: &mut Targets, files: &str, rows: &[Comparison], speedup: f64) {
    let mean = |figure: fn(&Comparison) -> f64| geometric_mean(&rows.iter().map(figure).collect::<Vec<_>>());
    targets.at_least(&format!("the command on {files}: times as fast"), mean(|row| row.speedup), speedup);
    targets.at_most(
        &format!("the command on {files}: PNG over resvg's"),
        mean(|row| row.size),
        targets::PNG_SIZE,
    );
}

impl<'a> Contest<'a> {
    fn new(bench: &'a Bench) -> Result<Self> {
        let size = format!("size ≤ {}", targets::PNG_SIZE);
        let headings =
            ["ms on one core", "truecurve", "blended", "resvg", "times as fast", "all cores", "KiB", &size];
        Ok(Self {
            bench,
            ours: our_command(bench)?,
            resvg: peers::resvg()?,
            scratch: tempfile::tempdir()?,
            table: Table::new(headings),
        })
    }

    /// Ours, and resvg's.
    fn both(&self, input: &Path, flags: &[&str]) -> (Conversion, Conversion) {
        let by = |program, output| Conversion::new(program, flags, input, self.scratch.path().join(output));
        (by(&self.ours, "ours.png"), by(&self.resvg, "theirs.png"))
    }

    fn file(
        &mut self,
        name: &str,
        input: &Path,
        flags: &[&str],
        our_flags: &[&str],
    ) -> Result<Option<Comparison>> {
        let (ours, theirs) = self.both(input, flags);
        self.row(name, ours.with_flags(our_flags), theirs)
    }

    /// One call of ours, and one of resvg for each icon.
    fn icons(&mut self, random: &mut Random) -> Result<Option<Comparison>> {
        let folder = self.scratch.path();
        let inputs: Vec<_> = (0..ICONS).map(|icon| folder.join(format!("{icon}.svg"))).collect();
        inputs.iter().try_for_each(|input| fs::write(input, documents::icon(random)))?;
        let theirs =
            inputs.iter().map(|input| Conversion::new(&self.resvg, &[], input, input.with_extension("png")));
        let theirs = theirs.fold(Conversion::default(), Conversion::then);
        self.row("1,000 icons", Conversion::batch(&self.ours, &inputs, &folder.join("png")), theirs)
    }

    /// `None` if the row is not wanted.
    fn row(&mut self, name: &str, ours: Conversion, theirs: Conversion) -> Result<Option<Comparison>> {
        if !self.bench.wants(name) {
            return Ok(None);
        }
        let default = ours.clone().on_one_core();
        let blended = default.clone().with_flags(&BLENDED);
        let theirs = theirs.on_one_core();
        // The default mode comes after the blended, so that its files are the ones that are left.
        let usages = in_turns([&blended, &default, &ours, &theirs], self.bench.turns(TURNS));
        let [blended, default, all_cores, resvg] = usages.with_context(|| name.to_owned())?.map(|usage| {
            if self.bench.options.processor_time { usage.processor_seconds } else { usage.seconds }
        });
        let kibibytes = ours.kibibytes()?;
        let comparison = Comparison {
            speedup: resvg / default,
            size: kibibytes / theirs.kibibytes()?,
            is_like: ours.is_like(&theirs)?,
        };
        let mark = if comparison.is_like { "" } else { "†" };
        let cells = [
            milliseconds(default),
            milliseconds(blended),
            format!("{mark}{}", milliseconds(resvg)),
            ratio(Some(comparison.speedup)),
            milliseconds(all_cores),
            figure(kibibytes),
            marked(Some(comparison.size), targets::PNG_SIZE),
        ];
        self.table.row(name, cells);
        Ok(Some(comparison))
    }
}
