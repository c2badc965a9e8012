//! One opaque rectangle over the whole target, on one thread, beside writing that much memory.

use super::Bench;
use super::race::Race;
use crate::ours;
use crate::renderers::Column;
use crate::table::{Table, milliseconds};
use crate::workloads::random::whole_page;
use anyhow::Result;
use drawing::{Drawing, Paint, Shape, best_frame};
use std::hint::black_box;

pub fn table(bench: &Bench) -> Result<Table> {
    let columns = bench.chosen(Column::of(&[ours::NAME, ours::BLENDED, "blend2d", "vello", "tiny-skia"]));
    let mut table = Table::new(Column::headings("ms", &columns, &["memory alone"]));
    for side in [1024, 2048, 4096] {
        let name = format!("one colour on {side}");
        if !bench.wants(&name) {
            continue;
        }
        let drawing =
            Drawing::square(side, [Shape::fill(whole_page(side), Paint::Solid([40, 80, 120, 255]))]);
        let outcomes = Race::new(&name, &drawing).run(bench, &columns)?;
        let mut memory = vec![0_u8; 4 * usize::from(side).pow(2)];
        let seconds = best_frame(bench.options.seconds, || black_box(&mut memory).fill(1));
        table.row(&name, outcomes.iter().map(ToString::to_string).chain([milliseconds(seconds)]));
    }
    Ok(table)
}
