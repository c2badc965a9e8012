//! Dense charts, whose lines cross themselves billions of times. Each is drawn whole, and measured in some of its columns.

use super::case::PROMISE;
use super::measured::Expected;
use super::{PAGE, Survey, budget, cache};
use crate::docs;
use crate::picture::Picture;
use crate::renderers::Column;
use crate::table::Table;
use crate::workloads::random::polyline;
use crate::workloads::{self, DEFAULT_SEED};
use anyhow::{Context, Result};
use drawing::{Drawing, Item, Paint, Shape, Style};
use reference::{Coverage, Pixel, premultiplied, scaled};
use std::ops::Range;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Pixmap};

/// For each chart. They end at the first crest, and are fewer where the reference has more to do in each.
const MEASURED_COLUMNS: [Range<usize>; 3] = [16..144, 80..144, 128..144];
/// A stated error is rounded to a tenth of a level, and differs a little between processors.
const SLACK: f64 = 0.1;

impl Survey<'_> {
    pub(super) fn dense_charts(&mut self) -> Result<Table> {
        let mut table = Table::new(Column::headings("worst (mean)", self.columns, &["in budget"]));
        for (workload, columns) in
            workloads::dense_charts(self.options.inputs.seed).iter().zip(MEASURED_COLUMNS)
        {
            if !self.options.wants(&workload.name) {
                continue;
            }
            let drawing = workload.make()?;
            let truth = cache::truth(&part_of_chart(&drawing, &columns), stroke_alone)?;
            let allowances = vec![self.allowance(&workload.name)?; truth.len()];
            let expected = Expected { truth: &truth, levels: |pixel| pixel.levels, allowances: &allowances };
            let mut cells = Vec::new();
            for column in self.columns {
                let Some(picture) = self.peers.draw(column.renderer, &drawing)? else {
                    cells.push("-".into());
                    continue;
                };
                let measured = expected.measure(part_of_picture(&picture, &columns)?);
                if column.is_ours() {
                    let name = format!("{}, from x = {}, by {}", workload.name, columns.start, column.title);
                    self.hold(&name, &expected, &measured);
                }
                cells.push(measured.score.to_string());
            }
            cells.push(if budget::stays_in_budget(&drawing)? { "yes" } else { "no" }.into());
            table.row(&workload.name, cells);
        }
        Ok(table)
    }

    /// The error that the docs state for this very chart. Stating it anew can never take it past the promise.
    fn allowance(&self, chart: &str) -> Result<f64> {
        if self.options.write_docs || self.options.inputs.seed != DEFAULT_SEED {
            return Ok(PROMISE);
        }
        let stated =
            docs::first_figure(PAGE, chart).with_context(|| format!("the stated error of the {chart}"))?;
        Ok(PROMISE.min(stated + SLACK))
    }
}

/// The part of a chart's line that can reach these columns, moved so that they start at x = 0.
fn part_of_chart(chart: &Drawing, columns: &Range<usize>) -> Drawing {
    const MARGIN: f64 = 2.;
    let line = only_shape(chart);
    let shift = Vec2::new(columns.start as f64, 0.);
    let points = line.path.iter().filter_map(|element| Some(element.end_point()? - shift));
    let path = polyline(points.filter(|point| (-MARGIN..columns.len() as f64 + MARGIN).contains(&point.x)));
    let part = Shape { path, style: line.style, paint: line.paint.clone() };
    Drawing { width: columns.len() as u16, height: chart.height, items: vec![part.into()] }
}

fn part_of_picture(Picture(whole): &Picture, columns: &Range<usize>) -> Result<Picture> {
    let rows = whole.data().chunks(4 * whole.width() as usize);
    let pixels = rows.flat_map(|row| &row[4 * columns.start..4 * columns.end]).copied().collect();
    Ok(Picture(Pixmap::from_premultiplied(pixels, columns.len() as u32, whole.height())?))
}

/// The true picture of a chart, whose crossings are too many to cut its pixels at.
fn stroke_alone(chart: &Drawing) -> Vec<Pixel> {
    let Shape { path, style: Style::Stroke(pen), paint: Paint::Solid(rgba) } = only_shape(chart) else {
        panic!("a chart is a stroke of one colour");
    };
    let coverage =
        Coverage::of_stroke(path, *pen, Affine::IDENTITY, (chart.width.into(), chart.height.into()));
    let pixel = |&area: &f64| {
        let levels = scaled(premultiplied(rgba.map(f64::from)), area);
        Pixel { levels, blended: levels, shapes: usize::from((1e-6..1. - 1e-6).contains(&area)) }
    };
    coverage.areas().iter().map(pixel).collect()
}

fn only_shape(chart: &Drawing) -> &Shape {
    let [Item::Shape(line)] = &chart.items[..] else { panic!("a chart is one shape") };
    line
}
