//! Where a picture goes, and how it is encoded.

use crate::args::parse_color;
use crate::console::Failure;
use crate::limits;
use crate::reading::one_of;
use clap::Args;
use std::fmt;
use std::path::{Path, PathBuf};
use truecurve::{BitDepth, Color, Compression, Error, PngOptions, RenderOptions, Renderer, Scene};

const DEPTHS: &[(&str, BitDepth)] = &[("8", BitDepth::Eight), ("16", BitDepth::Sixteen)];
const COMPRESSIONS: &[(&str, Compression)] = &[
    ("none", Compression::None),
    ("fast", Compression::Fast),
    ("balanced", Compression::Balanced),
    ("best", Compression::Best),
];

#[derive(Debug, Args)]
pub struct PictureArgs {
    /// A colour under the picture, such as white, #fff or #ff000080 [default: transparent]
    #[arg(long, value_name = "COLOR", value_parser = parse_color)]
    background: Option<Color>,
    /// Hide banding in gradients with a fine pattern
    #[arg(long)]
    dither: bool,
    /// Bits for each channel
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = one_of(DEPTHS))]
    depth: BitDepth,
    /// Trade time for a smaller file; the pixels are the same
    #[arg(long, value_name = "LEVEL", default_value = "fast", value_parser = one_of(COMPRESSIONS))]
    compression: Compression,
    /// The most threads to use; 0 is one for each core. The file is the same for any number
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
}

impl PictureArgs {
    pub fn render_options(&self) -> RenderOptions {
        let options = RenderOptions::new().dither(self.dither).threads(self.threads);
        self.background.into_iter().fold(options, RenderOptions::background)
    }

    pub fn png_options<'a>(&self) -> PngOptions<'a> {
        PngOptions::new().depth(self.depth).compression(self.compression)
    }
}

#[derive(Debug)]
pub enum Output {
    Stdout,
    File(PathBuf),
}

impl Output {
    /// `-` is standard output.
    pub fn new(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdout } else { Self::File(path.into()) }
    }

    /// Draws a scene and writes it. A file that is there is replaced only by a whole picture.
    pub fn write(
        &self,
        renderer: &mut Renderer,
        scene: &Scene,
        (width, height): (u32, u32),
        options: &RenderOptions,
        png: &PngOptions<'_>,
    ) -> Result<(), Error> {
        match self {
            Self::Stdout => renderer.write_png(scene, width, height, options, png, std::io::stdout()),
            Self::File(path) => renderer.save_png(scene, width, height, options, png, path),
        }
    }

    /// Words an error from [`write`](Self::write). `subject` is what was being drawn.
    pub fn failure(&self, subject: impl fmt::Display, error: Error) -> Failure {
        match error {
            Error::Io(error) if error.kind() != std::io::ErrorKind::OutOfMemory => {
                Failure::writing(self, &error)
            }
            Error::Limit { name, max, .. } => Failure::of(subject, limits::refusal(name, max)),
            error => Failure::of(subject, error),
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}
