//! Where a picture goes, and how it is encoded.

use crate::console::{self, Failure};
use crate::limits;
use crate::values::{one_of, parse_color};
use clap::{Args, value_parser};
use std::fmt;
use std::path::{Path, PathBuf};
use truecurve::{
    BitDepth, Color, Compression, Edges, Error, FileFormat, FileOptions, RenderOptions, Renderer, Scene,
};

const FORMATS: &[(&str, FileFormat)] = &[
    ("png", FileFormat::Png),
    ("jpeg", FileFormat::Jpeg),
    ("jpg", FileFormat::Jpeg),
    ("webp", FileFormat::WebP),
];
const EDGES: &[(&str, Edges)] = &[("exact", Edges::Exact), ("blended", Edges::Blended)];
const DEPTHS: &[(&str, BitDepth)] = &[("8", BitDepth::Eight), ("16", BitDepth::Sixteen)];
const COMPRESSIONS: &[(&str, Compression)] = &[
    ("none", Compression::None),
    ("fast", Compression::Fast),
    ("balanced", Compression::Balanced),
    ("best", Compression::Best),
];

#[derive(Debug, Args)]
pub struct PictureArgs {
    /// A colour under the picture, such as white, #fff or #ff000080 [default: transparent; white for JPEG]
    #[arg(long, value_name = "COLOR", value_parser = parse_color)]
    background: Option<Color>,
    /// Pixels that shapes share: their true colour, or blended shape by shape as other renderers do
    #[arg(long, value_name = "MODE", default_value = "exact", value_parser = one_of(EDGES))]
    edges: Edges,
    /// Hide banding in gradients with a fine pattern
    #[arg(long)]
    dither: bool,
    /// The kind of file [default: as the output's name ends, or else png]
    #[arg(long, ignore_case = true, value_parser = one_of(FORMATS))]
    format: Option<FileFormat>,
    /// From 0 to 100, for JPEG and WebP [default: 90 for JPEG; lossless for WebP]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(0..=100))]
    quality: Option<u8>,
    /// Bits for each channel of a PNG
    #[arg(long, value_name = "BITS", default_value = "8", value_parser = one_of(DEPTHS))]
    depth: BitDepth,
    /// Trade time for a smaller PNG; the pixels are the same
    #[arg(long, value_name = "LEVEL", default_value = "fast", value_parser = one_of(COMPRESSIONS))]
    compression: Compression,
    /// The most threads to use; 0 is one for each core. The file is the same for any number
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,
}

impl PictureArgs {
    pub fn render_options(&self) -> RenderOptions {
        let options = RenderOptions::new().edges(self.edges).dither(self.dither).threads(self.threads);
        self.background.into_iter().fold(options, RenderOptions::background)
    }

    /// The format for an output, or for one that is yet to be named.
    pub fn format(&self, output: Option<&Output>) -> FileFormat {
        let by_name = || output?.path().and_then(FileFormat::from_path);
        self.format.or_else(by_name).unwrap_or(FileFormat::Png)
    }

    pub fn file_options<'a>(&self, output: &Output) -> FileOptions<'a> {
        let file = FileOptions::new().format(self.format(Some(output)));
        self.quality
            .into_iter()
            .fold(file, FileOptions::quality)
            .depth(self.depth)
            .compression(self.compression)
    }

    pub fn warn_of_idle_flags(&self, format: FileFormat) {
        let is_png = format == FileFormat::Png;
        if is_png && self.quality.is_some() {
            console::warn(
                "--quality does nothing for PNG, which is lossless; see --compression and --format",
            );
        }
        if !is_png && self.depth != BitDepth::default() {
            console::warn("--depth is for PNG alone; this file gets 8 bits");
        }
        if !is_png && self.compression != Compression::default() {
            console::warn("--compression is for PNG alone; see --quality");
        }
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

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdout => None,
            Self::File(path) => Some(path),
        }
    }

    /// Draws a scene and writes it. A file that is there is overwritten only by a whole picture.
    pub fn write(
        &self,
        renderer: &mut Renderer,
        scene: &Scene,
        (width, height): (u32, u32),
        options: &RenderOptions,
        file: &FileOptions<'_>,
    ) -> Result<(), Error> {
        match self {
            Self::Stdout => renderer.write(scene, width, height, options, file, std::io::stdout()),
            Self::File(path) => renderer.save(scene, width, height, options, file, path),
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
