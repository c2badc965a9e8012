//! Puts measured tables into the pages under docs/, between `<!-- begin NAME -->` and `<!-- end -->`.

use crate::{cores, repository};
use anyhow::{Context, Result};
use std::fs;
use truecurve::kurbo::Point;
use truecurve::{Color, Compression, PngOptions, RenderOptions, Renderer, Scene};
use truecurve_text::TextStyle;

pub const INK: Color = Color::from_rgb8(30, 35, 45);

pub fn replace(page: &str, name: &str, markdown: &str) -> Result<()> {
    let (file, begin) = (repository().join("docs").join(page), format!("<!-- begin {name} -->\n"));
    let text = fs::read_to_string(&file).with_context(|| file.display().to_string())?;
    let parts = text
        .split_once(&begin)
        .and_then(|(before, rest)| Some((before, &rest[rest.find("<!-- end -->")?..])));
    let (before, after) = parts.with_context(|| format!("{page} has no place for the table `{name}`"))?;
    Ok(fs::write(&file, format!("{before}{begin}{}\n{after}", markdown.trim_end()))?)
}

/// The number that opens the second cell of the first row of this name in a page.
pub fn first_figure(page: &str, row: &str) -> Result<f64> {
    let text = fs::read_to_string(repository().join("docs").join(page))?;
    let figure = text.lines().find_map(|line| {
        let mut cells = line.strip_prefix('|')?.split('|');
        cells.next().filter(|name| name.trim() == row)?;
        cells.next()?.split_whitespace().next()?.parse().ok()
    });
    figure.with_context(|| format!("{page} has no such figure"))
}

/// A table has one name, on the command line and in its page.
pub fn name_of(table: &impl clap::ValueEnum) -> String {
    table.to_possible_value().expect("no table is hidden").get_name().into()
}

/// Draws a scene on white, into docs/pictures.
pub fn save_picture(name: &str, scene: &Scene, (width, height): (f64, f64)) -> Result<()> {
    let folder = repository().join("docs/pictures");
    fs::create_dir_all(&folder)?;
    let options = RenderOptions::new().background(Color::WHITE);
    let png = PngOptions::new().compression(Compression::Best);
    Ok(Renderer::new().save_png(scene, width as u32, height as u32, &options, &png, folder.join(name))?)
}

/// Centres a line of text on `at` in y. In x, `align` is 0 to start there, and 1 to end there.
pub fn label(scene: &mut Scene, text: &str, at: impl Into<Point>, align: f64) -> Result<()> {
    let (text, at) = (TextStyle::new(crate::workloads::text::font(), 14.).shape(text)?, at.into());
    Ok(text.fill(scene, (at.x - align * text.width(), at.y - text.height() / 2.), INK)?)
}

/// A sentence on the processor, the system and the compiler.
pub fn machine() -> String {
    let processor =
        proc_field("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.into());
    let flags = proc_field("/proc/cpuinfo", "flags").unwrap_or_default();
    let known = [("avx512f", ", with AVX-512"), ("avx2", ", with AVX2")];
    let vectors = known.iter().find(|(flag, _)| flags.contains(flag)).map_or("", |(_, words)| words);
    let rustc = std::process::Command::new("rustc").arg("--version").output().map(|output| output.stdout);
    let rustc = String::from_utf8(rustc.unwrap_or_default()).unwrap_or_default();
    let version = rustc.split(' ').nth(1).unwrap_or_default();
    format!(
        "Measured on {} cores of {processor}{vectors}, under {}, with Rust {version}.",
        cores(),
        std::env::consts::OS
    )
}

/// The value of a `key: value` line in one of Linux's status files.
pub fn proc_field(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(file).ok()?;
    text.lines()
        .filter_map(|line| line.split_once(':'))
        .find(|(name, _)| name.trim() == key)
        .map(|(_, value)| value.trim().into())
}
