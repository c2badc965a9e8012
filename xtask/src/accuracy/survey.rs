//! Draws cases with every renderer, and holds truecurve's pictures to the truth.

use super::case::{Case, PROMISE};
use super::measured::{Expected, Measured, Score};
use super::{Options, cache, plate};
use crate::ours;
use crate::peers::Peers;
use crate::picture::Picture;
use crate::renderers::Column;
use crate::table::Table;
use anyhow::Result;
use drawing::{Drawing, Item, Paint, Shape};
use reference::{Pixel, pixel_center};

pub struct Survey<'a> {
    pub options: &'a Options,
    pub peers: &'a Peers,
    pub columns: &'a [Column],
    /// How many of truecurve's pictures have been held to the truth.
    pub held: usize,
    /// One for each that is too far off.
    pub faults: Vec<String>,
}

impl Survey<'_> {
    pub fn table(&mut self, mut cases: Vec<Case>) -> Result<Table> {
        let mut table = Table::new(Column::headings("worst (mean)", self.columns, &[]));
        if !self.options.names.is_empty() {
            cases.retain(|case| self.options.wants(&case.workload.name));
            cases.iter_mut().for_each(|case| case.row.clone_from(&case.workload.name));
        }
        for row in cases.chunk_by(|a, b| a.row == b.row) {
            let mut scores = vec![Some(Score::default()); self.columns.len()];
            for case in row {
                for (so_far, score) in scores.iter_mut().zip(self.scores(case)?) {
                    *so_far = so_far.zip(score).map(|(so_far, score)| so_far.with(score));
                }
            }
            table.row(
                &row[0].row,
                scores.iter().map(|score| score.map_or("-".into(), |score| score.to_string())),
            );
        }
        Ok(table)
    }

    /// One for each column, if its renderer can draw the case.
    fn scores(&mut self, case: &Case) -> Result<Vec<Option<Score>>> {
        let name = &case.workload.name;
        let drawing = case.workload.make()?;
        let width = drawing.width.into();
        let truth = cache::truth(&drawing, reference::picture)?;
        let allowance = |(index, pixel)| case.allowance.at(pixel_center(index, width), pixel);
        let allowances: Vec<_> = truth.iter().enumerate().map(allowance).collect();
        let expected = Expected { truth: &truth, levels: |pixel| pixel.levels, allowances: &allowances };

        let mut scores = Vec::new();
        let mut drawn = Vec::new();
        for column in self.columns {
            let measured =
                self.peers.draw(column.renderer, &drawing)?.map(|picture| expected.measure(picture));
            scores.push(measured.as_ref().map(|measured| measured.score));
            let Some(measured) = measured else { continue };
            match column.renderer {
                ours::NAME => self.hold(name, &expected, &measured),
                ours::BLENDED if has_only_plain_shapes(&drawing) => {
                    self.hold_blended(name, &truth, &measured.picture)
                }
                _ => {}
            }
            drawn.push((column.title, measured));
        }
        if let Some(folder) = &self.options.save {
            Picture::of_truth(&truth, width)?.save(folder, &format!("{name} reference"))?;
            for (title, measured) in &drawn {
                measured.picture.save(folder, &format!("{name} {title}"))?;
                Picture(plate::error_map(measured)?).save(folder, &format!("{name} {title} errors"))?;
            }
        }
        if let Some(file) = case.plate.filter(|_| self.options.write_docs) {
            // Where shapes are apart, the two modes draw the same.
            drawn.retain(|(title, _)| *title != Column::blended().title);
            plate::save(file, width, &truth, &drawn)?;
        }
        Ok(scores)
    }

    pub fn hold(&mut self, name: &str, expected: &Expected, measured: &Measured) {
        self.held += 1;
        if let Some(faults) = expected.faults(measured, self.options.worst) {
            self.faults.push(format!("{name}: {faults}"));
        }
    }

    /// The blended mode has a truth of its own, in which each shape's coverage is an opacity.
    fn hold_blended(&mut self, name: &str, truth: &[Pixel], Picture(pixmap): &Picture) {
        let expected =
            Expected { truth, levels: |pixel| pixel.blended, allowances: &vec![PROMISE; truth.len()] };
        let measured = expected.measure(Picture(pixmap.clone()));
        self.hold(&format!("{name}, blended, against true coverages"), &expected, &measured);
    }
}

fn has_only_plain_shapes(drawing: &Drawing) -> bool {
    !drawing.has(|item| !matches!(item, Item::Shape(Shape { paint: Paint::Solid(_), .. })))
}
