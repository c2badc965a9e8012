//! Rows outside the headline figure, on one thread unless they say otherwise.

use super::Bench;
use super::race::{Race, against_fastest};
use crate::ours;
use crate::renderers::Column;
use crate::table::{Table, milliseconds, ratio};
use crate::workloads::random::whole_page;
use crate::workloads::{self, Workload};
use anyhow::Result;
use drawing::{Drawing, Paint, Shape, best_frame};
use std::hint::black_box;

pub fn dense(bench: &Bench) -> Result<Table> {
    let columns = Column::of(&[ours::NAME, "blend2d", "vello", "tiny-skia"]);
    table(bench, columns, &workloads::dense_charts(bench.options.inputs.seed), false)
}

pub fn groups(bench: &Bench) -> Result<Table> {
    table(
        bench,
        Column::of(&[ours::NAME, "vello", "skia", "cairo"]),
        &workloads::clipped_groups(bench.options.inputs.seed),
        false,
    )
}

pub fn glyphs(bench: &Bench) -> Result<Table> {
    table(
        bench,
        Column::of(&[ours::NAME, "blend2d", "vello", "vello-atlas"]),
        &workloads::glyph_runs(),
        false,
    )
}

pub fn icon(bench: &Bench) -> Result<Table> {
    let mut columns = Column::of(&[ours::NAME, "blend2d", "vello", "tiny-skia", "cairo"]);
    // With the default options, as a first user has them.
    columns[0] = Column::threaded("truecurve", ours::NAME);
    table(bench, columns, &workloads::icon(bench.options.inputs.seed), true)
}

fn table(bench: &Bench, columns: Vec<Column>, workloads: &[Workload], from_scratch: bool) -> Result<Table> {
    let columns = bench.chosen(columns);
    let mut table = Table::new(Column::headings("ms", &columns, &["ratio"]));
    for (name, drawing) in bench.drawings(workloads) {
        let outcomes = Race { name, drawing: &drawing, from_scratch }.run(bench, &columns)?;
        let against_peers = ratio(against_fastest(&outcomes[0], &outcomes[1..]));
        table.row(name, outcomes.iter().map(ToString::to_string).chain([against_peers]));
    }
    Ok(table)
}

/// One opaque rectangle over the whole target, beside writing that much memory.
pub fn floor(bench: &Bench) -> Result<Table> {
    let columns = bench.chosen(Column::of(&[ours::NAME, "blend2d", "vello", "tiny-skia"]));
    let mut table = Table::new(Column::headings("ms", &columns, &["memory alone"]));
    for side in [1024, 2048, 4096] {
        let name = format!("one colour on {side}");
        let drawing =
            Drawing::square(side, [Shape::fill(whole_page(side), Paint::Solid([40, 80, 120, 255]))]);
        let outcomes = Race::new(&name, &drawing).run(bench, &columns)?;
        let mut memory = vec![0_u8; 4 * usize::from(side).pow(2)];
        let seconds = best_frame(bench.options.seconds, || black_box(&mut memory).fill(1));
        table.row(&name, outcomes.iter().map(ToString::to_string).chain([milliseconds(seconds)]));
    }
    Ok(table)
}
