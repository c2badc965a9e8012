//! What a renderer drew, and rough ways to tell that two drew the same thing.

use anyhow::{Context, Result};
use std::path::Path;
use truecurve::Pixmap;

pub struct Picture(pub Pixmap);

impl Picture {
    /// The sum of every channel of every pixel.
    pub fn ink(&self) -> f64 {
        self.0.data().iter().map(|&level| u64::from(level)).sum::<u64>() as f64
    }

    /// The sum of the differences as a share of the ink: 0 for equal pictures, and 1 if one is blank.
    pub fn mismatch(&self, other: &Self) -> f64 {
        let levels = self.0.data().iter().zip(other.0.data());
        let difference: u64 = levels.map(|(a, b)| u64::from(a.abs_diff(*b))).sum();
        difference as f64 / self.ink().max(other.ink()).max(1.)
    }

    /// Saves the picture in `folder`, under a name made from `title`.
    pub fn save(&self, folder: &Path, title: &str) -> Result<()> {
        let words: Vec<_> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let file = folder.join(words.join("-").to_lowercase() + ".png");
        std::fs::create_dir_all(folder)?;
        self.0.save_png(&file).with_context(|| file.display().to_string())
    }
}
