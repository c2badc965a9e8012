//! The sweep that resolves overlaps has a budget. Ordinary drawings must stay inside it.

use crate::ours;
use crate::workloads::{self, Inputs};
use anyhow::{Result, ensure};
use drawing::Drawing;
use truecurve::{Pixmap, RenderOptions, Renderer, Scene};

pub fn check_ordinary_drawings(inputs: &Inputs) -> Result<String> {
    let mut names = Vec::new();
    let artwork = workloads::artwork_rows(&inputs.artwork).into_iter();
    for workload in artwork.chain(workloads::synthetic(inputs.seed)).chain(workloads::glyph_runs()) {
        ensure!(stays_in_budget(&workload.make()?)?, "{} passes the sweep's budget", workload.name);
        names.push(workload.name);
    }
    let sentence = format!("These stay inside the budget: {}.", names.join("; "));
    println!("{sentence}");
    Ok(sentence)
}

/// Each shape is drawn alone, as then the budget is all that can make its picture inexact.
pub fn stays_in_budget(drawing: &Drawing) -> Result<bool> {
    let mut pixmap = Pixmap::new(drawing.width.into(), drawing.height.into())?;
    let mut renderer = Renderer::new();
    for item in &drawing.items {
        let mut scene = Scene::new();
        ours::record(&mut scene, &Drawing { items: vec![item.clone()], ..*drawing });
        renderer.draw(&scene, pixmap.target().over(), &RenderOptions::new().threads(1))?;
        if !renderer.is_exact() {
            return Ok(false);
        }
    }
    Ok(true)
}
