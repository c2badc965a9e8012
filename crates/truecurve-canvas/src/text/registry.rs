//! The fonts of all canvases in the process: the system's, and those that the program registers.

use super::stretch::Stretch;
use crate::Error;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use truecurve_text::{Font, FontQuery, Fonts, Slant};

/// What a font is to be known as. What is not given is taken from its file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Alias {
    /// The font is found under its own family, too.
    pub family: Option<String>,
    /// 400 is regular.
    pub weight: Option<f32>,
    /// Whether letters lean.
    pub is_italic: Option<bool>,
}

/// One face that can be asked for.
#[derive(Debug, Clone)]
pub struct Listing {
    /// The name to ask by.
    pub family: String,
    /// 400 is regular.
    pub weight: f32,
    /// A keyword of `font-stretch`.
    pub width: &'static str,
    /// A keyword of `font-style`.
    pub style: &'static str,
}

struct Registered {
    key: u64,
    file: Arc<[u8]>,
    alias: Alias,
}

struct Registry {
    /// Kept apart, so that the system is scanned only once.
    system: Fonts,
    registered: Vec<Registered>,
    all: Fonts,
}

static EDITION: AtomicU64 = AtomicU64::new(0);

fn registry() -> MutexGuard<'static, Registry> {
    static REGISTRY: LazyLock<Mutex<Registry>> = LazyLock::new(|| {
        let system = Fonts::system();
        Mutex::new(Registry { all: system.clone(), system, registered: Vec::new() })
    });
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// It changes whenever the fonts do.
pub(crate) fn edition() -> u64 {
    EDITION.load(Ordering::Acquire)
}

pub(crate) fn fonts() -> Fonts {
    registry().all.clone()
}

/// Adds the faces of a font file, and returns the key that removes them.
pub fn register(file: &[u8], alias: Alias) -> Result<u64, Error> {
    let mut registry = registry();
    // Servers register their fonts again for each request.
    if let Some(known) = registry.registered.iter().find(|known| known.alias == alias && *known.file == *file)
    {
        return Ok(known.key);
    }
    let registered = Registered { key: edition(), file: file.into(), alias };
    registered.add_to(&mut registry.all)?;
    registry.registered.push(registered);
    Ok(EDITION.fetch_add(1, Ordering::AcqRel))
}

/// Removes the fonts with this key, or all that were registered. Returns how many files that was.
pub fn remove(key: Option<u64>) -> Result<usize, Error> {
    let mut registry = registry();
    let before = registry.registered.len();
    registry.registered.retain(|registered| key.is_some_and(|key| key != registered.key));
    let mut all = registry.system.clone();
    registry.registered.iter().try_for_each(|registered| registered.add_to(&mut all))?;
    registry.all = all;
    EDITION.fetch_add(1, Ordering::AcqRel);
    Ok(before - registry.registered.len())
}

/// All the faces, the registered ones first.
pub fn list() -> Vec<Listing> {
    let describe = |face: &truecurve_text::Face| {
        let (weight, width, slant) = face.style();
        let style = match slant {
            Slant::Italic => "italic",
            Slant::Oblique => "oblique",
            _ => "normal",
        };
        Listing { family: face.family().into(), weight, width: Stretch::of(width).name(), style }
    };
    fonts().faces().map(describe).collect()
}

impl Registered {
    fn add_to(&self, fonts: &mut Fonts) -> Result<(), Error> {
        fonts.add_data(self.file.clone())?;
        let Some(family) = &self.alias.family else { return Ok(()) };
        let font = Font::new(self.file.clone())?;
        let mut names = FontQuery::like(&font).in_family(family);
        if let Some(weight) = self.alias.weight {
            names = names.weight(weight);
        }
        if let Some(is_italic) = self.alias.is_italic {
            names = names.slant(if is_italic { Slant::Italic } else { Slant::Upright });
        }
        fonts.add_as(font, names);
        Ok(())
    }
}
