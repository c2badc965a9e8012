//! Conical gradients against the peers that draw them correctly, and Algorithm 1 against the plain quadratic.

use super::Bench;
use super::race::{Race, against_fastest};
use crate::accuracy::gradients::{CORRECT, GradientTruth};
use crate::renderers::Column;
use crate::table::{Table, ratio};
use crate::{ours, workloads};
use anyhow::{Result, ensure};
use drawing::Paint;

pub fn against_correct_peers(bench: &Bench) -> Result<Table> {
    let columns = bench.chosen(Column::everyone());
    let mut table = Table::new(Column::headings("ms (worst error)", &columns, &["ratio"]));
    for (name, drawing) in bench.drawings(&workloads::conical(bench.options.inputs.seed)) {
        let shapes = drawing.only_shapes().unwrap_or_default();
        let Some(Paint::Conical(conical)) = shapes.first().map(|shape| &shape.paint) else { continue };
        let errors = GradientTruth::new(conical, drawing.width).worst_errors(bench.peers, &columns)?;
        ensure!(errors[0].is_some_and(|error| error <= CORRECT), "truecurve draws {name} wrongly");

        let outcomes = Race::new(name, &drawing).run(bench, &columns)?;
        let results = || outcomes.iter().zip(&errors);
        let correct = results().skip(1).filter(|(_, error)| error.is_some_and(|error| error <= CORRECT));
        let against_correct = against_fastest(&outcomes[0], correct.map(|(outcome, _)| outcome));
        let cells = results().map(|(outcome, error)| match error {
            Some(error) => format!("{outcome} ({error:.1})"),
            None => outcome.to_string(),
        });
        table.row(name, cells.chain([ratio(against_correct)]));
    }
    Ok(table)
}

pub fn against_plain_quadratic(bench: &Bench) -> Result<Table> {
    let columns =
        [Column::single("Algorithm 1", ours::NAME), Column::single("quadratic", ours::PLAIN_QUADRATIC)];
    let mut table = Table::new(Column::headings("ms", &columns, &["time saved"]));
    for (name, drawing) in bench.drawings(&workloads::conical(bench.options.inputs.seed)) {
        let outcomes = Race::new(name, &drawing).run(bench, &columns)?;
        let saved = against_fastest(&outcomes[0], &outcomes[1..])
            .map(|ratio| format!("{:.0} %", 100. * (1. - ratio)));
        table.row(name, outcomes.iter().map(ToString::to_string).chain(saved));
    }
    Ok(table)
}
