//! More on the conical workloads. Their own times are in the table of workloads, so these give only ratios.

use super::Bench;
use super::race::Race;
use crate::renderers::Column;
use crate::table::{Table, ratio};
use crate::{ours, workloads};
use anyhow::Result;

pub fn against_other_peers(bench: &Bench) -> Result<Table> {
    let columns = bench.chosen(Column::of(&[ours::NAME, "vello-f32", "skia", "cairo"]));
    let mut table = Table::new(Column::headings("truecurve's time over that of", &columns[1..], &[]));
    for (name, drawing) in bench.drawings(&workloads::conical(bench.options.inputs.seed)) {
        let outcomes = Race::new(name, &drawing).run(bench, &columns)?;
        table.row(name, outcomes[1..].iter().map(|peer| ratio(outcomes[0].over(peer))));
    }
    Ok(table)
}

pub fn against_plain_quadratic(bench: &Bench) -> Result<Table> {
    let columns =
        [Column::single("Algorithm 1", ours::NAME), Column::single("quadratic", ours::PLAIN_QUADRATIC)];
    let mut table = Table::new(["Algorithm 1", "time saved"]);
    for (name, drawing) in bench.drawings(&workloads::conical(bench.options.inputs.seed)) {
        let outcomes = Race::new(name, &drawing).run(bench, &columns)?;
        table.row(name, outcomes[0].over(&outcomes[1]).map(|ratio| format!("{:.0} %", 100. * (1. - ratio))));
    }
    Ok(table)
}
