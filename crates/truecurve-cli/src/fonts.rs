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
        for (generic, _, family, _) in self.generics() {
            family.iter().for_each(|family| fonts.set_generic(generic, family));
        }
        Ok(fonts)
    }

    pub fn list(&self) -> Result<(), Failure> {
        let fonts = self.load()?;
        for (_, name, family, default) in self.generics() {
            console::print(&format!("{name}: {}\n", family.as_deref().unwrap_or(default)))?;
        }
        fonts.faces().try_for_each(|face| console::print(&format!("{face}\n")))
    }

    /// Each generic family with its name, its flag, and the family that is tried first without the flag.
    fn generics(&self) -> [(Generic, &str, &Option<String>, &str); 5] {
        [
            (Generic::Serif, "serif", &self.serif_family, "Times New Roman"),
            (Generic::SansSerif, "sans-serif", &self.sans_serif_family, "Arial"),
            (Generic::Cursive, "cursive", &self.cursive_family, "Comic Sans MS"),
            (Generic::Fantasy, "fantasy", &self.fantasy_family, "Impact"),
            (Generic::Monospace, "monospace", &self.monospace_family, "Courier New"),
        ]
    }
}
