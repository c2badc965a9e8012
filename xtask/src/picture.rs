//! What a renderer drew, and rough ways to tell that two drew the same thing.

use anyhow::{Context, Result};
use std::path::Path;
use truecurve::Pixmap;

/// Smoothing edges in another way makes a smaller mismatch than this, even on small text.
const ALIKE: f64 = 0.2;

pub struct Picture(pub Pixmap);

impl Picture {
    /// Reads a colour PNG with 8 bits a channel.
    pub fn open(file: &Path) -> Result<Self> {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(file)?));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info()?;
        let mut pixels = vec![0; reader.output_buffer_size().context("the picture is too large")?];
        let frame = reader.next_frame(&mut pixels)?;
        Ok(Self(Pixmap::from_straight(pixels, frame.width, frame.height)?))
    }

    /// The reference's pixels, rounded.
    pub fn of_truth(truth: &[reference::Pixel], width: usize) -> Result<Self> {
        let levels = truth.iter().flat_map(|pixel| pixel.levels.map(|level| level.round() as u8)).collect();
        Ok(Self(Pixmap::from_premultiplied(levels, width as u32, (truth.len() / width) as u32)?))
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.0.width() == other.0.width()
            && self.0.height() == other.0.height()
            && self.mismatch(other) < ALIKE
    }

    pub fn levels(&self) -> impl Iterator<Item = reference::Levels> {
        self.0.data().as_chunks().0.iter().map(|pixel| pixel.map(f64::from))
    }

    /// The sum of every channel of every pixel.
    pub fn ink(&self) -> f64 {
        self.0.data().iter().map(|&level| u64::from(level)).sum::<u64>() as f64
    }

    /// The sum of the differences as a share of the ink: 0 for equal pictures, and 1 if one is blank.
    fn mismatch(&self, other: &Self) -> f64 {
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
