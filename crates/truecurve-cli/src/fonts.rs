//! Which fonts there are to draw with.

use crate::console::{self, Failure};
use clap::{Args, ValueHint};
use std::path::PathBuf;
use truecurve_text::{Fonts, Generic};

#[derive(Debug, Args)]
pub struct FontArgs {
    /// Add a font file; can be repeated
    #[arg(long, value_name = "PATH")]
    pub use_font_file: Vec<PathBuf>,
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
        let mut fonts = if self.skip_system_fonts { Fonts::new() } else { Fonts::system() };
        self.use_font_file.iter().try_for_each(|path| fonts.add_file(path))?;
        self.use_fonts_dir.iter().try_for_each(|path| fonts.add_dir(path))?;
        let generics = [
            (Generic::Serif, &self.serif_family),
            (Generic::SansSerif, &self.sans_serif_family),
            (Generic::Cursive, &self.cursive_family),
            (Generic::Fantasy, &self.fantasy_family),
            (Generic::Monospace, &self.monospace_family),
        ];
        for (generic, family) in generics {
            family.iter().for_each(|family| fonts.set_generic(generic, family));
        }
        Ok(fonts)
    }

    pub fn list(&self) -> Result<(), Failure> {
        self.load()?.faces().try_for_each(|face| console::print(&format!("{face}\n")))
    }
}
