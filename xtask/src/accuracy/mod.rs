//! `cargo xtask accuracy`.

mod budget;
mod drawings;
pub mod gradients;
mod plate;

use crate::docs;
use crate::peers::Peers;
use crate::picture::Picture;
use crate::renderers::Column;
use crate::table::Table;
use crate::workloads::Inputs;
use anyhow::{Result, ensure};
use clap::ValueEnum;
use gradients::{GEOMETRIES, GradientTruth};
use reference::{Levels, difference};
use std::fmt;

const PAGE: &str = "accuracy.md";
/// In 8-bit levels.
const PROMISE: f64 = 1.;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    inputs: Inputs,
    /// Only these tables
    #[arg(long, value_delimiter = ',', conflicts_with = "write_docs")]
    tables: Vec<Part>,
    /// Put the tables into docs/accuracy.md, and draw its pictures
    #[arg(long, conflicts_with = "peers")]
    write_docs: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    Shapes,
    Gradients,
    Budget,
    Dense,
}

/// A picture, and the error of each of its pixels.
struct Measured {
    picture: Picture,
    errors: Vec<f64>,
    /// The pixels that have ink, in the picture or in truth, and are not opaque in both.
    soft_pixels: usize,
}

impl Measured {
    fn new(picture: Picture, truth: &[Levels]) -> Self {
        let errors: Vec<_> =
            picture.levels().zip(truth).map(|(drawn, truth)| difference(drawn, *truth)).collect();
        let soft =
            |(pixel, error): &(&Levels, &f64)| **error > 1e-6 || (1e-6..255. - 1e-6).contains(&pixel[3]);
        Self { picture, soft_pixels: truth.iter().zip(&errors).filter(soft).count(), errors }
    }

    fn worst(&self) -> f64 {
        self.errors.iter().copied().fold(0., f64::max)
    }
}

impl fmt::Display for Measured {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} ({:.2})", self.worst(), self.errors.iter().sum::<f64>() / self.soft_pixels as f64)
    }
}

struct Survey<'a> {
    options: &'a Options,
    peers: &'a Peers,
    /// truecurve is the first.
    columns: &'a [Column],
    broken_promises: Vec<String>,
}

/// Fails if truecurve breaks its promise, but only after the tables are made.
pub fn run(options: &Options) -> Result<()> {
    let peers = &Peers::default();
    let columns = &peers.chosen(&options.inputs.peers, Column::everyone());
    let mut survey = Survey { options, peers, columns, broken_promises: Vec::new() };
    for part in if options.tables.is_empty() { Part::value_variants() } else { &options.tables } {
        let markdown = match part {
            Part::Shapes => survey.shapes()?.into_markdown(),
            Part::Gradients => survey.gradients()?.into_markdown(),
            Part::Budget => budget::check_ordinary_drawings(options)?,
            Part::Dense => budget::dense_charts(options, peers, columns)?.into_markdown(),
        };
        println!();
        if options.write_docs {
            docs::replace(PAGE, &docs::name_of(part), &markdown)?;
        }
    }
    ensure!(
        survey.broken_promises.is_empty(),
        "truecurve is over a level off on: {}",
        survey.broken_promises.join("; ")
    );
    Ok(())
}

impl Survey<'_> {
    fn shapes(&mut self) -> Result<Table> {
        let mut table = Table::new(Column::headings("worst (mean)", self.columns, &[]));
        for (workload, plate_name) in drawings::all(&self.options.inputs.artwork, self.options.inputs.seed) {
            let Some(drawing) = workload.drawing() else { continue };
            let size = (drawing.width.into(), drawing.height.into());
            let truth = reference::picture(drawing.only_shapes().unwrap_or_default(), size);
            let (mut cells, mut drawn) = (Vec::new(), Vec::new());
            for column in self.columns {
                let measured =
                    self.peers.draw(column.renderer, &drawing)?.map(|picture| Measured::new(picture, &truth));
                cells.push(measured.as_ref().map_or_else(|| "-".into(), ToString::to_string));
                drawn.extend(measured.map(|measured| (column.title, measured)));
            }
            table.row(&workload.name, cells);
            self.hold_to_promise(&workload.name, drawn[0].1.worst());
            if let Some(name) = plate_name.filter(|_| self.options.write_docs) {
                plate::save(name, size.0, &truth, &drawn)?;
            }
        }
        Ok(table)
    }

    fn gradients(&mut self) -> Result<Table> {
        let mut table = Table::new(Column::headings("worst", self.columns, &[]));
        for (name, start, end) in GEOMETRIES {
            let errors = GradientTruth::of_geometry(start, end).worst_errors(self.peers, self.columns)?;
            table.row(
                name,
                errors.iter().map(|error| error.map_or_else(|| "-".into(), |error| format!("{error:.1}"))),
            );
            self.hold_to_promise(name, errors[0].unwrap_or(f64::INFINITY));
        }
        Ok(table)
    }

    fn hold_to_promise(&mut self, name: &str, worst: f64) {
        if worst > PROMISE {
            self.broken_promises.push(name.into());
        }
    }
}
