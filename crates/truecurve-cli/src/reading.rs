//! Flags for how a document is read.

use crate::console::Failure;
use crate::values::one_of;
use clap::{Args, ValueHint, value_parser};
use std::path::{Path, PathBuf};
use truecurve_svg::{ColorScheme, ImageRendering, Options, ShapeRendering, TextRendering};

const SCHEMES: &[(&str, ColorScheme)] = &[("light", ColorScheme::Light), ("dark", ColorScheme::Dark)];
const SHAPE_HINTS: &[(&str, ShapeRendering)] = &[
    ("optimizeSpeed", ShapeRendering::Crisp),
    ("crispEdges", ShapeRendering::Crisp),
    ("geometricPrecision", ShapeRendering::Smooth),
];
const TEXT_HINTS: &[(&str, TextRendering)] = &[
    ("optimizeSpeed", TextRendering::Crisp),
    ("optimizeLegibility", TextRendering::Smooth),
    ("geometricPrecision", TextRendering::Smooth),
];
const IMAGE_HINTS: &[(&str, ImageRendering)] = &[
    ("optimizeQuality", ImageRendering::Bicubic),
    ("optimizeSpeed", ImageRendering::Nearest),
    ("smooth", ImageRendering::Bilinear),
    ("high-quality", ImageRendering::Bicubic),
    ("crisp-edges", ImageRendering::Nearest),
    ("pixelated", ImageRendering::Nearest),
];

#[derive(Debug, Args)]
pub struct ReadingArgs {
    /// Pixels in an inch, for units such as mm and pt (10 to 4000); the file then records it [default: 96]
    #[arg(long, value_parser = value_parser!(u16).range(10..=4000))]
    pub dpi: Option<u16>,
    /// A CSS file that comes before the document's own styles
    #[arg(long, value_name = "PATH")]
    stylesheet: Option<PathBuf>,
    /// The side of light-dark() and prefers-color-scheme
    #[arg(long, value_name = "SCHEME", default_value = "light", value_parser = one_of(SCHEMES))]
    color_scheme: ColorScheme,
    /// Languages for systemLanguage, such as 'en-US, ru'
    #[arg(long, value_name = "LANG", default_value = "en")]
    languages: String,
    /// shape-rendering where the document sets none
    #[arg(long, value_name = "HINT", default_value = "geometricPrecision", value_parser = one_of(SHAPE_HINTS))]
    shape_rendering: ShapeRendering,
    /// text-rendering where the document sets none
    #[arg(long, value_name = "HINT", default_value = "optimizeLegibility", value_parser = one_of(TEXT_HINTS))]
    text_rendering: TextRendering,
    /// image-rendering where the document sets none
    #[arg(long, value_name = "HINT", default_value = "optimizeQuality", value_parser = one_of(IMAGE_HINTS))]
    image_rendering: ImageRendering,
    /// font-family where the document sets none
    #[arg(long, value_name = "FAMILY", default_value = "serif")]
    font_family: String,
    /// font-size where the document sets none (1 to 192)
    #[arg(long, value_name = "SIZE", default_value_t = 12, value_parser = value_parser!(u8).range(1..=192))]
    font_size: u8,
    /// The folder that relative paths start from, and that a document may read under [default: its own]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    resources_dir: Option<PathBuf>,
    /// Another folder that a document may read under
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    resources_root: Option<PathBuf>,
}

impl ReadingArgs {
    /// The options that all documents share.
    pub fn options(&self) -> Result<Options, Failure> {
        let mut options = Options::new()
            .dpi(self.dpi.unwrap_or(96).into())
            .color_scheme(self.color_scheme)
            .languages(self.languages.split(',').map(str::trim))
            .shape_rendering(self.shape_rendering)
            .text_rendering(self.text_rendering)
            .image_rendering(self.image_rendering)
            .font_family(&self.font_family)
            .font_size(self.font_size.into());
        if let Some(path) = &self.stylesheet {
            options = options.stylesheet(
                std::fs::read_to_string(path).map_err(|error| Failure::of(path.display(), error))?,
            );
        }
        if let Some(folder) =
            [&self.resources_dir, &self.resources_root].into_iter().flatten().find(|path| !path.is_dir())
        {
            return Err(Failure::of(folder.display(), "there is no such folder of resources"));
        }
        Ok(self.resources_root.iter().fold(options, Options::resources_root))
    }

    /// Lets a document read under its own folder, or under the one given instead.
    pub fn allow_folder(&self, options: Options, document: Option<&Path>) -> Options {
        // A stream has no folder of its own, even where it has a name.
        let real =
            || document.filter(|path| !path.starts_with("/dev/stdin") && path.is_file())?.canonicalize().ok();
        let folder = self.resources_dir.clone().or_else(|| Some(real()?.parent()?.into()));
        folder.into_iter().fold(options, Options::resources_dir)
    }
}
