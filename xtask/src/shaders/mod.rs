//! `cargo xtask shaders`: runs every variant of the conical shaders, and holds each to the canvas definition.

mod browser;

use crate::accuracy::gradients::{GEOMETRIES, SIDE};
use crate::ours;
use crate::table::Table;
use anyhow::{Result, ensure};
use drawing::{Geometry, Gradient};
use reference::{conical_t, pixel_center};
use serde_json::json;
use std::collections::HashSet;
use std::f64::consts::FRAC_PI_4;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, Point, ShaderLanguage};

const SPACING: usize = 4;
const GRID: usize = SIDE as usize / SPACING;
const LANGUAGES: [ShaderLanguage; 2] = [ShaderLanguage::Wgsl, ShaderLanguage::GlslEs300];
/// Nothing, a strip, and two concentric; then the focus inside, on or outside the rim, each growing or
/// shrinking, and each nearly degenerate or not.
const VARIANTS: usize = 4 + 3 * 2 * 2;

const MORE_GEOMETRIES: [(&str, [f64; 3], [f64; 3]); 2] = [
    ("equal circles", [128., 128., 50.], [128., 128., 50.]),
    ("on the rim, far from the focus", [-9000., 128., 9050.], [-8900., 128., 9150.]),
];

pub fn run() -> Result<()> {
    let transform = Affine::rotate_about(0.4, (128., 128.)) * Affine::new([1.1, 0., 0.2, 0.9, -30., 10.]);
    let both_ways =
        |&(name, a, b): &(&str, _, _)| [(name.to_owned(), a, b), (format!("{name}, reversed"), b, a)];
    let geometries: Vec<_> = GEOMETRIES.iter().chain(&MORE_GEOMETRIES).flat_map(both_ways).collect();

    let (mut cases, mut variants) = (Vec::new(), HashSet::new());
    for &(_, start, end) in &geometries {
        let gradient =
            ours::gradient(&Gradient::padded(Geometry::Conical { start, end }, [])).transform(transform);
        let mut pair = Vec::new();
        for language in LANGUAGES {
            let shader = gradient.shader(language)?;
            variants.insert(shader.case);
            pair.push(
                json!({ "source": shader.source, "matrix": shader.matrix, "uniforms": shader.uniforms }),
            );
        }
        cases.push(pair);
    }
    ensure!(variants.len() == VARIANTS, "the geometries reach only these variants: {variants:#?}");

    let constants = format!("const CASES = {}, GRID = {GRID}, SPACING = {SPACING};\n", json!(cases));
    let results =
        browser::logged_values(&(constants + include_str!("run.js")), LANGUAGES.len() * cases.len())?;
    let (mut table, mut failures) = (Table::new(["worst error, levels", "WGSL", "GLSL ES"]), 0);
    for ((name, start, end), results) in geometries.iter().zip(results.as_chunks::<2>().0) {
        let definition = |point| conical_t(*start, *end, transform.inverse() * point);
        let errors = results.each_ref().map(|values| worst_error(values, definition));
        failures += errors.iter().filter(|&&error| error > 0.5).count();
        table.row(name, errors.map(|error| format!("{error:.3}")));
    }
    table.note(&format!("shaders: {} passed, {failures} failed", results.len() - failures));
    ensure!(failures == 0, "some shaders are over half a level off");
    Ok(())
}

/// In levels of a ramp from black to white, and relative to t where that is past 1. `values` has t and
/// whether it is painted, for each point of the grid.
fn worst_error(values: &[f64], definition: impl Fn(Point) -> Option<f64>) -> f64 {
    let error = |index: usize| {
        let point = Affine::scale(SPACING as f64) * pixel_center(index, GRID);
        let mut neighbours = (0..8).map(|way| point + Vec2::from_angle(f64::from(way) * FRAC_PI_4));
        let away_from_edge = neighbours.all(|near| definition(near).is_some() == definition(point).is_some());
        match (definition(point), values.as_chunks().0[index]) {
            _ if !away_from_edge => 0.,
            (None, [0., 0.]) => 0.,
            (Some(truth), [t, 1.]) if t.is_finite() => 255. * (t - truth).abs() / truth.abs().max(1.),
            _ => f64::INFINITY,
        }
    };
    (0..GRID * GRID).map(error).fold(0., f64::max)
}
