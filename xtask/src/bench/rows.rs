//! Races a set of drawings in both modes, on one thread and on all.

use super::Bench;
use super::race::{Outcome, Race};
use super::sets::Set;
use super::targets::{self, Goal, marked};
use crate::ours;
use crate::renderers::Column;
use crate::table::Table;
use anyhow::Result;

pub struct Row {
    pub set: Set,
    pub name: String,
    pub one_thread: Ratios,
    pub all_threads: Ratios,
}

#[derive(Clone, Copy, Default)]
pub struct Ratios {
    /// The default mode's time over the blended mode's.
    pub cost: Option<f64>,
    /// The default mode's time over the fastest peer's.
    pub default: Option<f64>,
    /// The blended mode's time over the fastest peer's.
    pub blended: Option<f64>,
}

impl Ratios {
    fn new(default: &Outcome, blended: &Outcome, peer: &Outcome) -> Self {
        Self { cost: default.over(blended), default: default.over(peer), blended: blended.over(peer) }
    }
}

/// The most that each of a row's ratios should be.
struct Limits {
    cost: f64,
    against_peers: Goal,
}

impl Limits {
    fn headings(&self) -> [String; 3] {
        let Goal { default, blended } = self.against_peers;
        [format!("cost ≤ {}", self.cost), format!("ratio ≤ {default:.2}"), format!("blended ≤ {blended:.2}")]
    }

    fn cells(&self, ratios: Ratios) -> [String; 3] {
        let Goal { default, blended } = self.against_peers;
        [marked(ratios.cost, self.cost), marked(ratios.default, default), marked(ratios.blended, blended)]
    }
}

/// Adds the ratios of each row to `rows`.
pub fn table(bench: &Bench, set: Set, rows: &mut Vec<Row>) -> Result<Table> {
    let workloads = set.workloads(bench.options);
    if !workloads.iter().any(|workload| bench.wants(&workload.name)) {
        return Ok(Table::new(["ms"]));
    }
    let single = bench.chosen(Column::of(&[&[ours::NAME, ours::BLENDED], set.peers()].concat()));
    let threaded = threaded_columns(bench, set);
    let limits = Limits {
        cost: if set == Set::Apart { targets::COST_APART } else { targets::COST_OF_ANY_ROW },
        against_peers: targets::ANY_ROW.with_avx2_alone(bench.avx2_only),
    };
    let mut headings: Vec<_> = Column::headings("ms", &single, &[]).into_iter().map(String::from).collect();
    headings.extend(limits.headings());
    if !threaded.is_empty() {
        headings.extend(
            ["truecurve, all", "blended, all", "best peer, all", "cost", "ratio", "blended"]
                .map(String::from),
        );
    }
    let mut table = Table::new(headings);

    let columns = [&single[..], &threaded].concat();
    for (name, drawing) in bench.drawings(&workloads) {
        let outcomes =
            Race { name, drawing: &drawing, from_scratch: set == Set::Icon }.run(bench, &columns)?;
        let (one, all) = outcomes.split_at(single.len());
        let one_thread = Ratios::new(&one[0], &one[1], Outcome::fastest(&one[2..]));
        let mut cells: Vec<_> = one.iter().map(ToString::to_string).chain(limits.cells(one_thread)).collect();
        let mut all_threads = Ratios::default();
        if let [default, blended, peers @ ..] = all {
            // A peer that is quicker without its threads is taken without them.
            let peer = Outcome::fastest(peers.iter().chain(&one[2..]));
            all_threads = Ratios::new(default, blended, peer);
            cells.extend([default, blended, peer].map(ToString::to_string));
            cells.extend(limits.cells(all_threads));
        }
        table.row(name, cells);
        rows.push(Row { set, name: name.into(), one_thread, all_threads });
    }
    Ok(table)
}

fn threaded_columns(bench: &Bench, set: Set) -> Vec<Column> {
    if bench.one_thread {
        return Vec::new();
    }
    let columns = [
        Column::threaded("truecurve, all", ours::NAME),
        Column::threaded("blended, all", ours::BLENDED),
        Column::threaded("Blend2D, all", "blend2d"),
        Column::threaded("vello_cpu, all", "vello"),
    ];
    bench.chosen(
        columns.into_iter().filter(|column| column.is_ours() || set.peers().contains(&column.renderer)),
    )
}
