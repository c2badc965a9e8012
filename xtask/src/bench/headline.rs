//! The 14 workloads, on one thread and on all.

use super::Bench;
use super::race::{Race, against_fastest};
use crate::ours;
use crate::renderers::Column;
use crate::table::{Table, geometric_mean, ratio};
use crate::workloads::Workload;
use anyhow::Result;

/// Our time over the fastest peer's.
pub struct Ratios {
    pub name: String,
    pub one_thread: Option<f64>,
    pub all_threads: Option<f64>,
}

pub fn table(bench: &Bench, workloads: &[Workload]) -> Result<(Table, Vec<Ratios>)> {
    let single = bench.chosen([
        Column::single("truecurve", ours::NAME),
        Column::single("Blend2D", "blend2d").with_threads(0),
        Column::single("Blend2D queued", "blend2d").with_threads(1),
        Column::single("vello_cpu", "vello"),
        Column::single("tiny-skia", "tiny-skia"),
    ]);
    let mut threaded = bench.chosen([
        Column::threaded("truecurve, all", ours::NAME),
        Column::threaded("Blend2D, all", "blend2d"),
        Column::threaded("vello_cpu, all", "vello"),
    ]);
    if bench.options.one_thread {
        threaded.clear();
    }
    let mut headings = Column::headings("ms", &single, &["ratio"]);
    headings.extend(threaded.iter().map(|column| column.title).chain(threaded.first().map(|_| "ratio, all")));
    let mut table = Table::new(headings);

    let (columns, mut rows) = ([&single[..], &threaded].concat(), Vec::new());
    for (name, drawing) in bench.drawings(workloads) {
        let outcomes = Race::new(name, &drawing).run(bench, &columns)?;
        let (one, all) = outcomes.split_at(single.len());
        let one_thread = against_fastest(&one[0], &one[1..]);
        // A peer that is quicker without its threads is taken without them.
        let all_threads =
            all.split_first().and_then(|(ours, peers)| against_fastest(ours, one[1..].iter().chain(peers)));
        let one = one.iter().map(ToString::to_string).chain([ratio(one_thread)]);
        table.row(name, one.chain(all.iter().map(ToString::to_string)).chain([ratio(all_threads)]));
        rows.push(Ratios { name: name.into(), one_thread, all_threads });
    }
    Ok((table, rows))
}

pub fn summary(rows: &[Ratios]) -> String {
    let one: Vec<_> = rows.iter().filter_map(|row| row.one_thread).collect();
    let all: Vec<_> = rows.iter().filter_map(|row| row.all_threads).collect();
    let worst = one.iter().chain(&all).copied().reduce(f64::max);
    let [one, all, worst] = [geometric_mean(&one), geometric_mean(&all), worst].map(ratio);
    format!("geomean vs fastest peer: 1 thread {one}, all threads {all}, worst {worst}")
}
