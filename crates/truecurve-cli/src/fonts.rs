//! Which fonts there are to draw with.

use crate::console::Failure;
use clap::{Args, ValueHint};
use std::path::PathBuf;
use truecurve_svg::Fonts;

#[derive(Debug, Args)]
pub struct FontArgs {
    /// Add a font file; can be repeated
    #[arg(long, value_name = "PATH")]
    use_font_file: Vec<PathBuf>,
    /// Add the fonts in a folder; can be repeated
    #[arg(long, value_name = "PATH", value_hint = ValueHint::DirPath)]
    use_fonts_dir: Vec<PathBuf>,
    /// Leave out the system's fonts
    #[arg(long)]
    skip_system_fonts: bool,
    /// The family for `serif` [default: Times New Roman]
    #[arg(long, value_name = "FAMILY")]
    serif_family: Option<String>,
    /// The family for `sans-serif` [default: Arial]
    #[arg(long, value_name = "FAMILY")]
    sans_serif_family: Option<String>,
    /// The family for `cursive` [default: Comic Sans MS]
    #[arg(long, value_name = "FAMILY")]
    cursive_family: Option<String>,
    /// The family for `fantasy` [default: Impact]
    #[arg(long, value_name = "FAMILY")]
    fantasy_family: Option<String>,
    /// The family for `monospace` [default: Courier New]
    #[arg(long, value_name = "FAMILY")]
    monospace_family: Option<String>,
    /// Print the fonts that were found, and draw nothing
    #[arg(long)]
    pub list_fonts: bool,
}

impl FontArgs {
    pub fn load(&self) -> Result<Fonts, Failure> {
        Ok(Fonts::default())
    }

    pub fn list(&self) -> Result<(), Failure> {
        Err(Failure::Input("fonts cannot be listed yet".into()))
    }
}
