//! The fonts that a document brings with `@font-face`.

use super::sheet::{Sheet, link_from};
use super::syntax;
use crate::Error;
use crate::load::resources::Resources;
use crate::report::Report;

/// A font file, with the descriptors of its rule as they were written.
pub(crate) struct FontFace {
    pub family: String,
    pub weight: Option<String>,
    pub style: Option<String>,
    pub stretch: Option<String>,
    pub unicode_range: Option<String>,
    pub data: Vec<u8>,
}

impl Sheet {
    /// Reads the first source of each `@font-face` that can be read.
    pub fn font_faces(&self, resources: &Resources<'_>, report: &Report) -> Result<Vec<FontFace>, Error> {
        let mut faces = Vec::new();
        for (block, folder) in &self.faces {
            let declarations: Vec<_> = syntax::declarations(block).collect();
            let descriptor = |name: &str| {
                declarations
                    .iter()
                    .rfind(|found| found.name.eq_ignore_ascii_case(name))
                    .map(|found| found.value)
            };
            let (Some(family), Some(sources)) = (descriptor("font-family"), descriptor("src")) else {
                report.warn("an @font-face with no font-family or no src is skipped");
                continue;
            };
            let links = syntax::split(sources, b',')
                .filter_map(syntax::url)
                .filter(|&(link, rest)| is_readable(link, rest));
            let links: Vec<_> = links.map(|(link, _)| link_from(folder, link)).collect();
            let links: Vec<_> = links.iter().map(String::as_str).collect();
            if let Some(data) = resources.read("font", &links)? {
                let [weight, style, stretch, unicode_range] =
                    ["font-weight", "font-style", "font-stretch", "unicode-range"]
                        .map(|name| descriptor(name).map(String::from));
                faces.push(FontFace {
                    family: syntax::unquote(family).into(),
                    weight,
                    style,
                    stretch,
                    unicode_range,
                    data,
                });
            }
        }
        Ok(faces)
    }
}

/// Passes over the formats that sheets list for old browsers.
fn is_readable(link: &str, format: &str) -> bool {
    !["embedded-opentype", "svg"].iter().any(|old| format.contains(old)) && !link.ends_with(".eot")
}
