//! Means and worst cases over the rows that were raced, beside their targets.

use super::rows::{Ratios, Row};
use super::sets::Set;
use super::targets::{self, Goal, Targets};
use crate::table::geometric_mean;

/// Some rows, and how their ratios come down to one.
struct Figure {
    name: &'static str,
    takes: fn(&Row) -> bool,
    combine: fn(&[f64]) -> Option<f64>,
}

impl Figure {
    fn mean(name: &'static str, takes: fn(&Row) -> bool) -> Self {
        Self { name, takes, combine: geometric_mean }
    }

    fn worst(name: &'static str, takes: fn(&Row) -> bool) -> Self {
        Self { name, takes, combine: |values| values.iter().copied().reduce(f64::max) }
    }

    fn of(&self, rows: &[Row], ratio: impl Fn(&Row) -> Option<f64>) -> Option<f64> {
        (self.combine)(&rows.iter().filter(|row| (self.takes)(row)).filter_map(ratio).collect::<Vec<_>>())
    }
}

type Threads = (&'static str, fn(&Row) -> Ratios);

const THREADS: [Threads; 2] = [("one thread", |row| row.one_thread), ("all threads", |row| row.all_threads)];

pub fn targets(rows: &[Row], avx2_only: bool) -> Targets {
    against_peers(rows, avx2_only).and(costs(rows))
}

pub fn against_peers(rows: &[Row], avx2_only: bool) -> Targets {
    let figures: [(Figure, Goal); 6] = [
        (Figure::mean("the five files", is_one_of_five_files), targets::ARTWORK),
        (Figure::mean("clip art", |row| row.set == Set::ClipArt), targets::ARTWORK),
        (Figure::mean("the 14 workloads", is_one_of_14_workloads), targets::WORKLOADS),
        (Figure::mean("simple shapes", |row| row.set == Set::Shapes), targets::SIMPLE_SHAPES),
        (Figure::worst("the worst row", |_| true), targets::ANY_ROW),
        (Figure::worst("the worst conical page", is_conical_page), targets::CONICAL_PAGE),
    ];
    let heading = if avx2_only { "ratio with AVX2" } else { "ratio" };
    let mut targets = Targets::default();
    for (figure, goal) in figures {
        let goal = goal.with_avx2_alone(avx2_only);
        for (threads, ratios) in THREADS {
            let name = format!("{heading}: {}, {threads}", figure.name);
            targets.at_most(&name, figure.of(rows, |row| ratios(row).default), goal.default);
            targets.at_most(&(name + ", blended"), figure.of(rows, |row| ratios(row).blended), goal.blended);
        }
    }
    targets
}

fn costs(rows: &[Row]) -> Targets {
    let figures = [
        (Figure::mean("the five files", is_one_of_five_files), targets::COST_ON_ARTWORK),
        (Figure::worst("the worst row", |_| true), targets::COST_OF_ANY_ROW),
        (
            Figure::mean("no pixel shared", |row| row.set == Set::Apart || is_conical_page(row)),
            targets::COST_APART,
        ),
    ];
    let mut targets = Targets::default();
    for (figure, most) in figures {
        for (threads, ratios) in THREADS {
            let name = format!("cost: {}, {threads}", figure.name);
            targets.at_most(&name, figure.of(rows, |row| ratios(row).cost), most);
        }
    }
    targets
}

/// The tiger counts once.
fn is_one_of_five_files(row: &Row) -> bool {
    row.set == Set::Artwork && row.name != "tiger 4096"
}

fn is_one_of_14_workloads(row: &Row) -> bool {
    let is_tiger_or_map = row.name.starts_with("tiger") || row.name.starts_with("map");
    row.set == Set::Workloads || row.set == Set::Artwork && is_tiger_or_map
}

fn is_conical_page(row: &Row) -> bool {
    row.set == Set::Workloads && row.name.starts_with("conical")
}
