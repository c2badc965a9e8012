//! The option `font`. A server gives the same fonts for each picture, so the last few sets are kept.

use super::recent::Recent;
use super::{Caller, Failure, Reply};
use serde::Deserialize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;
use truecurve_text::{FontQuery, Fonts, Generic};

static RECENT: Recent<FontSet> = Recent::new(16);

#[derive(Deserialize)]
pub struct FontSpec {
    /// That of a `Fonts` object, whose files and buffers are taken never to change.
    id: Option<u64>,
    /// Indices of inputs.
    buffers: Vec<usize>,
    choice: Choice,
}

#[derive(Deserialize, Clone, PartialEq, Default)]
#[serde(rename_all = "camelCase", default)]
struct Choice {
    load_system_fonts: Option<bool>,
    font_files: Vec<PathBuf>,
    font_dirs: Vec<PathBuf>,
    default_font_size: Option<f32>,
    default_font_family: String,
    serif_family: Option<String>,
    sans_serif_family: Option<String>,
    cursive_family: Option<String>,
    fantasy_family: Option<String>,
    monospace_family: Option<String>,
}

pub struct FontSet {
    origin: Origin,
    fonts: Fonts,
    default_family: Option<String>,
    pub warnings: Vec<String>,
}

/// What a set was made from.
struct Origin {
    id: Option<u64>,
    choice: Choice,
    stamps: Vec<Option<Stamp>>,
    buffers: Vec<Arc<[u8]>>,
}

/// It differs once a file has been replaced.
#[derive(PartialEq)]
struct Stamp {
    length: u64,
    modified: SystemTime,
}

pub fn load(spec: &FontSpec, caller: &dyn Caller) -> Result<Arc<FontSet>, Failure> {
    if let Some(known) = spec.id.and_then(|id| RECENT.find(|set| set.origin.id == Some(id))) {
        return Ok(known);
    }
    let stamps: Vec<_> = spec.choice.font_files.iter().chain(&spec.choice.font_dirs).map(stamp).collect();
    let buffers: Vec<_> = spec.buffers.iter().map(|&index| caller.input(index)).collect();
    let is_same = |origin: &Origin| {
        (origin.id, &origin.choice, &origin.stamps) == (spec.id, &spec.choice, &stamps)
            && origin.buffers.len() == buffers.len()
            && origin.buffers.iter().zip(&buffers).all(|(known, given)| are_equal(known, given))
    };
    if let Some(known) = RECENT.find(|set| is_same(&set.origin)) {
        return Ok(known);
    }
    let buffers = buffers.into_iter().map(Arc::from).collect();
    let set = Arc::new(FontSet::new(Origin { id: spec.id, choice: spec.choice.clone(), stamps, buffers })?);
    RECENT.add(set.clone());
    Ok(set)
}

/// As `==`, which in WebAssembly goes a byte at a time.
fn are_equal(one: &[u8], other: &[u8]) -> bool {
    let ((words, rest), (other_words, other_rest)) = (one.as_chunks(), other.as_chunks());
    let bits = |(a, b): (&[u8; 8], &[u8; 8])| u64::from_ne_bytes(*a) ^ u64::from_ne_bytes(*b);
    one.len() == other.len()
        && rest == other_rest
        && words.iter().zip(other_words).fold(0, |differing, pair| differing | bits(pair)) == 0
}

fn stamp(path: &PathBuf) -> Option<Stamp> {
    let metadata = std::fs::metadata(path).ok()?;
    Some(Stamp { length: metadata.len(), modified: metadata.modified().ok()? })
}

impl FontSet {
    fn new(origin: Origin) -> Result<Self, Failure> {
        let choice = &origin.choice;
        let mut warnings = Vec::new();
        let mut fonts = if choice.load_system_fonts == Some(false) { Fonts::new() } else { system_fonts() };
        for (index, buffer) in origin.buffers.iter().enumerate() {
            let failure = |error| Failure::new(format!("fontBuffers[{index}]: {error}"));
            fonts.add_data(buffer.clone()).map_err(failure)?;
        }
        if cfg!(target_family = "wasm") {
            let has_paths = !origin.stamps.is_empty();
            warnings.extend(has_paths.then(|| "WebAssembly reads no font files: give `fontBuffers`".into()));
        } else {
            choice.font_files.iter().try_for_each(|path| fonts.add_file(path))?;
            // Programs list the folders of several systems, so one that is missing is no error.
            warnings.extend(
                choice.font_dirs.iter().filter_map(|path| Some(fonts.add_dir(path).err()?.to_string())),
            );
        }

        // As in resvg-js, the default family stands for every generic one, so the caller's font is what shows.
        let named = choice.default_font_family.trim();
        let is_found = !named.is_empty() && matches!(fonts.select(&FontQuery::new([named])), Ok((_, None)));
        let has_own = !origin.buffers.is_empty() || !origin.stamps.is_empty();
        let first_own = || has_own.then(|| Some(fonts.faces().next()?.family().to_owned())).flatten();
        let named = (!named.is_empty()).then(|| named.to_owned());
        let default_family = if is_found { named } else { first_own().or(named) };
        for (generic, family) in [
            (Generic::Serif, &choice.serif_family),
            (Generic::SansSerif, &choice.sans_serif_family),
            (Generic::Cursive, &choice.cursive_family),
            (Generic::Fantasy, &choice.fantasy_family),
            (Generic::Monospace, &choice.monospace_family),
        ] {
            if let Some(family) = family.as_ref().or(default_family.as_ref()) {
                fonts.set_generic(generic, family);
            }
        }
        Ok(Self { origin, fonts, default_family, warnings })
    }

    pub fn apply_to(&self, options: truecurve_svg::Options) -> truecurve_svg::Options {
        let options = self.default_family.iter().fold(options, truecurve_svg::Options::font_family);
        let options =
            self.origin.choice.default_font_size.into_iter().fold(options, truecurve_svg::Options::font_size);
        options.fonts(self.fonts.clone())
    }

    pub fn describe(&self) -> Reply {
        let mut families: Vec<String> = Vec::new();
        for face in self.fonts.faces() {
            if !families.iter().any(|known| known == face.family()) {
                families.push(face.family().into());
            }
        }
        Reply::Fonts { families }
    }
}

/// They are scanned once in a process, when text first needs them.
#[cfg(feature = "addon")]
fn system_fonts() -> Fonts {
    static SYSTEM: std::sync::LazyLock<Fonts> = std::sync::LazyLock::new(Fonts::system);
    SYSTEM.clone()
}

#[cfg(not(feature = "addon"))]
fn system_fonts() -> Fonts {
    Fonts::new()
}
