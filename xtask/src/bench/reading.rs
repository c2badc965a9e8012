//! The command's processor time and peak memory on large documents that are made from a seed.

use super::Bench;
use super::conversion::{BLENDED, Conversion, in_turns, our_command};
use super::targets::{self, Targets, marked};
use crate::meter::Usage;
use crate::peers;
use crate::table::{Table, figure, milliseconds};
use crate::workloads::documents;
use crate::workloads::random::Random;
use anyhow::{Result, ensure};
use std::fs;

const TURNS: usize = 3;
const CIRCLES: usize = 200_000;
/// Ten times as many circles pass the command's default limits.
const RAISED_LIMITS: [&str; 4] = ["--max-nodes", "20000000", "--max-path-segments", "100000000"];

type Document = fn(&mut Random) -> String;

pub fn circles(bench: &Bench, targets: &mut Targets) -> Result<Table> {
    let mut table =
        Table::new(["processor time", "ms", "peak MiB", "blended, ms", "peak MiB", "resvg, ms", "peak MiB"]);
    let cells = |usage: &Usage| [milliseconds(usage.processor_seconds), figure(usage.peak_mebibytes)];
    let scratch = tempfile::tempdir()?;
    let input = scratch.path().join("circles.svg");
    let write =
        |count| fs::write(&input, documents::circles(&mut Random::new(bench.options.inputs.seed), count));
    let ours = Conversion::new(&our_command(bench)?, &[], &input, scratch.path().join("ours.png"));
    let blended = ours.clone().with_flags(&BLENDED);
    let theirs = Conversion::new(&peers::resvg()?, &[], &input, scratch.path().join("theirs.png"));

    write(CIRCLES)?;
    let usages @ [default, _, resvg] = in_turns([&ours, &blended, &theirs], bench.turns(TURNS))?;
    ensure!(ours.is_like(&theirs)?, "resvg draws the circles otherwise");
    table.row("200,000 circles", usages.iter().flat_map(cells));
    let time = default.processor_seconds / resvg.processor_seconds;
    let memory = default.peak_mebibytes / resvg.peak_mebibytes;
    targets.at_most("200,000 circles: time over resvg's", Some(time), targets::TIME_ON_CIRCLES);
    targets.at_most("200,000 circles: memory over resvg's", Some(memory), targets::MEMORY_ON_CIRCLES);

    // resvg turns down a document of over a million elements.
    write(10 * CIRCLES)?;
    let [ours, blended] = [ours, blended].map(|conversion| conversion.with_flags(&RAISED_LIMITS));
    let usages @ [tenfold, _] = in_turns([&ours, &blended], bench.turns(TURNS))?;
    table.row("2,000,000 circles", usages.iter().flat_map(cells).chain(["-", "-"].map(String::from)));
    let time = tenfold.processor_seconds / default.processor_seconds;
    let memory = tenfold.peak_mebibytes / default.peak_mebibytes;
    targets.at_most("2,000,000 circles: time over a tenth's", Some(time), targets::TENFOLD);
    targets.at_most("2,000,000 circles: memory over a tenth's", Some(memory), targets::TENFOLD);
    Ok(table)
}

pub fn against_released(bench: &Bench, targets: &mut Targets) -> Result<Table> {
    let ratio = format!("ratio ≤ {}", targets::TIME_OVER_RELEASED);
    let mut table = Table::new(["processor time, ms", "truecurve", "blended", "released", &ratio]);
    let Some(released) = &bench.options.released else {
        eprintln!("missing: the released table: give --released");
        return Ok(table);
    };
    let scratch = tempfile::tempdir()?;
    let input = scratch.path().join("document.svg");
    let ours = Conversion::new(&our_command(bench)?, &[], &input, scratch.path().join("ours.png"));
    let blended = ours.clone().with_flags(&BLENDED);
    let theirs = Conversion::new(released, &[], &input, scratch.path().join("theirs.png"));
    let rows: [(&str, Document); 3] = [
        ("blurs and drop shadows", documents::shadows),
        ("colour filters", documents::color_filters),
        ("smooth gradients", documents::gradients),
    ];
    for (name, document) in rows.into_iter().filter(|(name, _)| bench.wants(name)) {
        fs::write(&input, document(&mut Random::new(bench.options.inputs.seed)))?;
        let usages = in_turns([&ours, &blended, &theirs], bench.turns(2 * TURNS))?;
        ensure!(ours.is_like(&theirs)?, "the released command draws the {name} otherwise");
        let seconds @ [default, _, released] = usages.map(|usage| usage.processor_seconds);
        let time = Some(default / released);
        table.row(
            name,
            seconds.map(milliseconds).into_iter().chain([marked(time, targets::TIME_OVER_RELEASED)]),
        );
        targets.at_most(
            &format!("{name}: time over the released command's"),
            time,
            targets::TIME_OVER_RELEASED,
        );
    }
    Ok(table)
}
