//! The sweep that resolves overlaps has a budget. Ordinary drawings must stay inside it, and the error of
//! those that do not is measured.

use super::{Measured, Options};
use crate::ours;
use crate::peers::Peers;
use crate::picture::Picture;
use crate::renderers::Column;
use crate::table::Table;
use crate::workloads::{self, random::polyline};
use anyhow::{Result, ensure};
use drawing::{Drawing, Shape};
use truecurve::kurbo::Vec2;
use truecurve::{Pixmap, RenderOptions, Renderer, Scene};

/// The columns of a dense chart that are measured: a slope, a crest and a slope.
const LEFT: usize = 16;
const WIDTH: usize = 256;

pub fn check_ordinary_drawings(options: &Options) -> Result<String> {
    let mut names = Vec::new();
    for workload in workloads::headline(&options.inputs.artwork, options.inputs.seed)
        .into_iter()
        .chain(workloads::glyph_runs())
    {
        let Some(drawing) = workload.drawing() else { continue };
        ensure!(stays_in_budget(&drawing)?, "{} passes the sweep's budget", workload.name);
        names.push(workload.name);
    }
    let sentence = format!("These stay inside the budget: {}.", names.join("; "));
    println!("{sentence}");
    Ok(sentence)
}

pub fn dense_charts(options: &Options, peers: &Peers, columns: &[Column]) -> Result<Table> {
    let mut table = Table::new(Column::headings("worst (mean)", columns, &["in budget"]));
    for workload in workloads::dense_charts(options.inputs.seed) {
        let Some(drawing) = workload.drawing() else { continue };
        let shapes: Vec<_> = drawing.only_shapes().into_iter().flatten().map(in_window).collect();
        let truth = reference::picture(&shapes, (WIDTH, drawing.height.into()));
        let mut cells = Vec::new();
        for column in columns {
            let picture =
                peers.draw(column.renderer, &drawing)?.map(|picture| window(&picture)).transpose()?;
            cells.push(
                picture.map_or_else(|| "-".into(), |picture| Measured::new(picture, &truth).to_string()),
            );
        }
        cells.push(if stays_in_budget(&drawing)? { "yes" } else { "no" }.into());
        table.row(&workload.name, cells);
    }
    Ok(table)
}

fn stays_in_budget(drawing: &Drawing) -> Result<bool> {
    let (mut scene, mut renderer) = (Scene::new(), Renderer::new());
    ours::record(&mut scene, drawing);
    renderer.render(&scene, drawing.width.into(), drawing.height.into(), &RenderOptions::new())?;
    Ok(renderer.is_exact())
}

/// The part of a chart's line that can reach the measured columns, moved to x = 0.
fn in_window(line: &Shape) -> Shape {
    const MARGIN: f64 = 3.;
    let points =
        line.path.iter().filter_map(|element| Some(element.end_point()? - Vec2::new(LEFT as f64, 0.)));
    let path = polyline(points.filter(|point| (-MARGIN..WIDTH as f64 + MARGIN).contains(&point.x)));
    Shape { path, style: line.style, paint: line.paint.clone() }
}

fn window(Picture(whole): &Picture) -> Result<Picture> {
    let rows = whole.data().chunks(4 * whole.width() as usize);
    let pixels = rows.flat_map(|row| &row[4 * LEFT..][..4 * WIDTH]).copied().collect();
    Ok(Picture(Pixmap::from_premultiplied(pixels, WIDTH as u32, whole.height())?))
}
