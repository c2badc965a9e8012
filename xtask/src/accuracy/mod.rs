//! `cargo xtask accuracy`.

mod budget;
mod cache;
mod case;
mod dense;
pub mod gradients;
mod groups;
mod measured;
mod plate;
mod seams;
mod shapes;
mod survey;

use crate::docs;
use crate::peers::Peers;
use crate::renderers::Column;
use crate::workloads::{ARTWORK_FILES, Inputs, Workload};
use anyhow::{Result, ensure};
use case::Case;
use clap::ValueEnum;
use std::path::PathBuf;
use survey::Survey;

const PAGE: &str = "accuracy.md";

#[derive(clap::Args)]
pub struct Options {
    /// Only the drawings whose name holds one of these, as in `kitty` or `pie in a clip`. End with `$` for a whole name
    names: Vec<String>,
    #[command(flatten)]
    inputs: Inputs,
    /// Only these tables
    #[arg(long, value_delimiter = ',')]
    tables: Vec<Part>,
    /// The longer side of the artwork, in pixels
    #[arg(long, value_delimiter = ',', default_value = "400,1024")]
    sizes: Vec<u16>,
    /// How many pixels to list for each drawing that is too far off
    #[arg(long, value_name = "COUNT", default_value_t = 3)]
    worst: usize,
    /// Save the true picture of each drawing, and each renderer's picture and errors
    #[arg(long, value_name = "FOLDER")]
    save: Option<PathBuf>,
    /// Put the tables into docs/accuracy.md, and draw its pictures
    #[arg(long, conflicts_with_all = ["peers", "names"])]
    write_docs: bool,
}

impl Options {
    fn wants(&self, name: &str) -> bool {
        crate::workloads::is_named(name, &self.names)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Fills and strokes that lie apart
    Shapes,
    /// Shapes whose edges share pixels
    Seams,
    /// The same, inside clips and layers
    Groups,
    /// The five files of artwork
    Artwork,
    /// Smooth gradients
    Gradients,
    /// Hard stops and fine repeats
    Stops,
    /// The drawings that must stay inside the sweep's budget
    Budget,
    /// Charts of 10,000 to 1,000,000 points
    Dense,
}

/// Fails if truecurve breaks its promise, but only after the tables are made.
pub fn run(options: &Options) -> Result<()> {
    let peers = &Peers::default();
    let columns = &peers.chosen(&options.inputs.peers, Column::everyone());
    let mut survey = Survey { options, peers, columns, held: 0, faults: Vec::new() };
    let seed = options.inputs.seed;
    for part in if options.tables.is_empty() { Part::value_variants() } else { &options.tables } {
        let markdown = match part {
            Part::Shapes => survey.table(shapes::cases(seed))?.into_markdown(),
            Part::Seams => survey.table(seams::cases(seed))?.into_markdown(),
            Part::Groups => survey.table(groups::cases(seed))?.into_markdown(),
            Part::Artwork => survey.table(artwork(options))?.into_markdown(),
            Part::Gradients => survey.table(gradients::smooth())?.into_markdown(),
            Part::Stops => survey.table(gradients::abrupt())?.into_markdown(),
            Part::Budget if options.names.is_empty() => budget::check_ordinary_drawings(&options.inputs)?,
            Part::Budget => continue,
            Part::Dense => survey.dense_charts()?.into_markdown(),
        };
        if options.write_docs {
            docs::replace(PAGE, &docs::name_of(part), &markdown)?;
        }
    }
    survey.faults.iter().for_each(|fault| println!("\n{fault}"));
    ensure!(survey.held > 0 || options.names.is_empty(), "no drawing has such a name");
    ensure!(survey.faults.is_empty(), "{} of {} pictures are too far off", survey.faults.len(), survey.held);
    Ok(())
}

fn artwork(options: &Options) -> Vec<Case> {
    let case = |name: &str, size| {
        Case::new(Workload::svg(name, options.inputs.artwork.join(name).with_extension("svg"), size))
    };
    options.sizes.iter().flat_map(|&size| ARTWORK_FILES.map(|name| case(name, size))).collect()
}
