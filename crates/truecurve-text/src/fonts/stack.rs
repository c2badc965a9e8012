//! The fonts for one query, and which of them draws each cluster.

use super::{FontQuery, Fonts, Slant};
use crate::font::cluster;
use crate::{Error, Font, Warning};
use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The fonts for one [`FontQuery`]: the first choice, and those that stand in for the letters that it lacks.
///
/// It remembers what it has looked up, and its clones share that, so make it once for each query.
#[derive(Clone)]
pub struct FontStack(Arc<Shared>);

struct Shared {
    first: Arc<Choice>,
    query: FontQuery,
    fallback: Option<Fonts>,
    warning: Option<Warning>,
    ascii: [OnceLock<Arc<Choice>>; 128],
    /// By language and cluster.
    others: Mutex<HashMap<(String, String), Arc<Choice>>>,
}

/// The font for a cluster.
#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub font: Font,
    pub lacks_bold: bool,
    pub lacks_italic: bool,
    /// The characters to tell the caller about: the fonts that were asked for do not have them.
    pub(super) lacking: Vec<char>,
}

impl Choice {
    pub(super) fn exact(font: Font) -> Self {
        Self { font, lacks_bold: false, lacks_italic: false, lacking: Vec::new() }
    }

    pub fn draws_like(&self, other: &Self) -> bool {
        self.font == other.font
            && self.lacks_bold == other.lacks_bold
            && self.lacks_italic == other.lacks_italic
    }
}

impl Fonts {
    /// The font that [`select`](Self::select) gives, with the rest of the collection to fall back on.
    pub fn stack(&self, query: &FontQuery) -> Result<FontStack, Error> {
        let (font, warning) = self.select(query)?;
        Ok(FontStack::with(styled(font, query), query.clone(), Some(self.clone()), warning))
    }
}

fn styled(font: Font, query: &FontQuery) -> Choice {
    let own = FontQuery::like(&font);
    Choice {
        lacks_bold: query.weight >= 600. && own.weight < 600.,
        lacks_italic: query.slant != Slant::Upright && own.slant == Slant::Upright,
        ..Choice::exact(font)
    }
}

impl FontStack {
    /// One font, and optionally a collection from which to take what it lacks.
    pub fn new(font: &Font, fallback: Option<&Fonts>) -> Self {
        Self::with(Choice::exact(font.clone()), FontQuery::like(font), fallback.cloned(), None)
    }

    /// The first choice.
    pub fn font(&self) -> &Font {
        &self.0.first.font
    }

    /// Says so if the first choice is not of the first family that was asked for.
    pub fn warning(&self) -> Option<&Warning> {
        self.0.warning.as_ref()
    }

    fn with(first: Choice, query: FontQuery, fallback: Option<Fonts>, warning: Option<Warning>) -> Self {
        let ascii = [const { OnceLock::new() }; 128];
        Self(Arc::new(Shared {
            first: Arc::new(first),
            query,
            fallback,
            warning,
            ascii,
            others: Mutex::default(),
        }))
    }

    pub(crate) fn first(&self) -> &Choice {
        &self.0.first
    }

    pub(crate) fn choose(&self, cluster: &str, language: Option<&str>) -> Arc<Choice> {
        let find = |language| {
            let drawn: String = cluster.chars().map(cluster::as_drawn).collect();
            self.better_than_first(&drawn, language).map_or_else(|| self.0.first.clone(), Arc::new)
        };
        if let &[byte] = cluster.as_bytes() {
            return self.0.ascii[usize::from(byte)].get_or_init(|| find(None)).clone();
        }
        let mut others = self.0.others.lock().unwrap_or_else(PoisonError::into_inner);
        others
            .entry((language.unwrap_or_default().into(), cluster.into()))
            .or_insert_with(|| find(language))
            .clone()
    }

    pub(crate) fn note_lacking(&self, choice: &Choice, warnings: &mut Vec<Warning>) {
        for &character in &choice.lacking {
            let is_shown = choice.font.glyph_id(character).is_some()
                || cluster::flaws(&choice.font, &character.to_string()).is_some();
            let used = is_shown.then(|| choice.font.family());
            Warning::note_missing(warnings, character, self.font().family(), used);
        }
    }

    fn better_than_first(&self, cluster: &str, _language: Option<&str>) -> Option<Choice> {
        let own = self.font();
        let flaws = cluster::flaws(own, cluster);
        if flaws == Some(0) || (flaws.is_some() && cluster.chars().count() == 1) {
            return None;
        }
        let find = |cluster: &str| self.0.fallback.as_ref()?.fallback(cluster, &self.0.query);
        let whole = find(cluster);
        if flaws.is_some() {
            return whole.filter(|other| cluster::flaws(other, cluster) < flaws).map(Choice::exact);
        }
        let lacking = cluster.chars().filter(|c| cluster::flaws(own, &c.to_string()).is_none()).collect();
        let base = cluster.chars().next()?;
        let other = whole.or_else(|| own.glyph_id(base).is_none().then(|| find(&base.to_string()))?);
        Some(Choice {
            lacking,
            ..other.map_or_else(|| self.first().clone(), |font| styled(font, &self.0.query))
        })
    }
}

impl fmt::Debug for FontStack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FontStack").field(self.font()).finish()
    }
}
