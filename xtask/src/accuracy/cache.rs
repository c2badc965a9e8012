//! Keeps the reference's pictures in the target folder, each under a hash of the drawing and of the reference's code.

use crate::target_folder;
use anyhow::Result;
use drawing::Drawing;
use reference::Pixel;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;

/// Two colours and a count.
const FLOATS_A_PIXEL: usize = 9;

/// What `work_out` gives for this drawing, now or in an earlier run.
pub fn truth(drawing: &Drawing, work_out: fn(&Drawing) -> Vec<Pixel>) -> Result<Vec<Pixel>> {
    let mut hasher = DefaultHasher::new();
    (reference::SOURCES, serde_json::to_vec(drawing)?).hash(&mut hasher);
    let folder = target_folder().join("reference");
    let file = folder.join(format!("{:016x}", hasher.finish()));
    let length = 4 * FLOATS_A_PIXEL * usize::from(drawing.width) * usize::from(drawing.height);
    if let Some(bytes) = fs::read(&file).ok().filter(|bytes| bytes.len() == length) {
        return Ok(decode(&bytes));
    }
    let bytes = encode(&work_out(drawing));
    fs::create_dir_all(&folder)?;
    let mut draft = tempfile::NamedTempFile::new_in(&folder)?;
    draft.write_all(&bytes)?;
    draft.persist(file)?;
    Ok(decode(&bytes))
}

fn encode(pixels: &[Pixel]) -> Vec<u8> {
    let floats = |pixel: &Pixel| pixel.levels.into_iter().chain(pixel.blended).chain([pixel.shapes as f64]);
    pixels.iter().flat_map(floats).flat_map(|float| (float as f32).to_le_bytes()).collect()
}

fn decode(bytes: &[u8]) -> Vec<Pixel> {
    let pixel = |floats: &[[u8; 4]; FLOATS_A_PIXEL]| {
        let [levels @ .., red, green, blue, alpha, shapes] =
            floats.map(|bytes| f64::from(f32::from_le_bytes(bytes)));
        Pixel { levels, blended: [red, green, blue, alpha], shapes: shapes as usize }
    };
    bytes.as_chunks().0.as_chunks().0.iter().map(pixel).collect()
}
