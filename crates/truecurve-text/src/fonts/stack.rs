//! The fonts for one query, and which of them draws each cluster.

use super::collection::Fonts;
use super::face::Face;
use super::fallback::{self, Kind};
use super::query::{Descriptors, FontQuery, Slant, Style};
use crate::font::cluster;
use crate::{Error, Font, Warning};
use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The least weight that CSS counts as bold.
const BOLD: f32 = 600.;

/// The fonts for one [`FontQuery`]: the first choice, and those that stand in for the letters that it lacks.
///
/// It remembers what it has looked up, and its clones share that, so make it once for each query.
#[derive(Clone)]
pub struct FontStack(Arc<Shared>);

struct Shared {
    first: Arc<Choice>,
    source: Source,
    listed: OnceLock<Vec<Arc<Face>>>,
    unlisted: [OnceLock<Vec<Arc<Face>>>; Kind::COUNT],
    ascii: [OnceLock<Arc<Choice>>; 128],
    others: Mutex<HashMap<String, Arc<Choice>>>,
}

/// Where a stack's fonts come from.
struct Source {
    fonts: Option<Fonts>,
    query: FontQuery,
    /// Browsers take the regular face of a system font that they fall back on, and imitate the style.
    system_query: FontQuery,
    /// Those of the first choice, if it was declared.
    descriptors: Option<Descriptors>,
    /// Whether the first choice is one of several faces that are declared for the same style.
    has_parts: bool,
    warning: Option<Warning>,
    is_listed: bool,
}

/// The font for a cluster.
#[derive(Debug, Clone)]
pub(crate) struct Choice {
    pub font: Font,
    pub lacks_bold: bool,
    pub lacks_italic: bool,
    /// The characters to tell the caller about: the fonts that were asked for do not have them.
    lacking: Vec<char>,
}

impl Choice {
    fn of(face: &Face, query: &FontQuery) -> Result<Self, Error> {
        let font = face.instance(query)?;
        let own = Style::of(&font);
        let claimed = face.style_for(query);
        let leans =
            own.slant != Slant::Upright || font.position(*b"slnt").or(font.position(*b"ital")).is_some();
        Ok(Self {
            lacks_bold: query.style.weight >= BOLD && own.weight < BOLD && claimed.weight < BOLD,
            lacks_italic: query.style.slant != Slant::Upright && !leans && claimed.slant == Slant::Upright,
            font,
            lacking: Vec::new(),
        })
    }

    pub fn draws_like(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self.font == other.font
                && self.lacks_bold == other.lacks_bold
                && self.lacks_italic == other.lacks_italic
    }
}

impl Fonts {
    /// The font that [`select`](Self::select) gives, with the rest of the collection to fall back on.
    pub fn stack(&self, query: &FontQuery) -> Result<FontStack, Error> {
        let selection = self.selection(query)?;
        let source = Source {
            fonts: Some(self.clone()),
            query: query.clone(),
            system_query: FontQuery { style: Style::default(), ..query.clone() },
            descriptors: selection.face.declared.clone(),
            has_parts: self.declared(selection.face.family(), query).len() > 1,
            warning: selection.warning(),
            is_listed: selection.is_listed,
        };
        Ok(FontStack::with(Choice::of(selection.face, query)?, source))
    }
}

impl FontStack {
    /// One font, and optionally a collection from which to take what it lacks.
    pub fn new(font: &Font, fallback: Option<&Fonts>) -> Self {
        let source = Source {
            fonts: fallback.cloned(),
            query: FontQuery::like(font),
            system_query: FontQuery::like(font),
            descriptors: None,
            has_parts: false,
            warning: None,
            is_listed: true,
        };
        Self::with(
            Choice { font: font.clone(), lacks_bold: false, lacks_italic: false, lacking: Vec::new() },
            source,
        )
    }

    /// The first choice.
    pub fn font(&self) -> &Font {
        &self.0.first.font
    }

    /// Says so if the first choice is not of the first family that was asked for.
    pub fn warning(&self) -> Option<&Warning> {
        self.0.source.warning.as_ref()
    }

    /// Whether the first choice is of any family that was asked for, or has the metrics of one.
    pub fn is_as_asked(&self) -> bool {
        self.0.source.is_listed
    }

    fn with(first: Choice, source: Source) -> Self {
        let ascii = [const { OnceLock::new() }; 128];
        Self(Arc::new(Shared {
            first: Arc::new(first),
            source,
            listed: OnceLock::new(),
            unlisted: Default::default(),
            ascii,
            others: Mutex::default(),
        }))
    }

    pub(crate) fn first(&self) -> &Choice {
        &self.0.first
    }

    pub(crate) fn choose(&self, cluster: &str) -> Arc<Choice> {
        let find = || {
            let drawn: String = cluster.chars().map(cluster::as_drawn).collect();
            self.better_than_first(&drawn).map_or_else(|| self.0.first.clone(), Arc::new)
        };
        if let &[byte] = cluster.as_bytes() {
            return self.0.ascii[usize::from(byte)].get_or_init(find).clone();
        }
        let mut others = self.0.others.lock().unwrap_or_else(PoisonError::into_inner);
        match others.get(cluster) {
            Some(choice) => choice.clone(),
            None => others.entry(cluster.into()).or_insert_with(find).clone(),
        }
    }

    pub(crate) fn note_lacking(&self, choice: &Choice, warnings: &mut Vec<Warning>) {
        for &character in &choice.lacking {
            let used = shows(&choice.font, character).then(|| choice.font.family());
            Warning::note_missing(warnings, character, self.font().family(), used);
        }
    }

    fn better_than_first(&self, cluster: &str) -> Option<Choice> {
        let base = cluster.chars().next()?;
        // The first choice is the face for a space. Another part of its family may come before it.
        if self.0.source.has_parts
            && let Some(choice) = self.listed(cluster)
        {
            return Some(choice);
        }
        let is_meant = self.0.source.descriptors.as_ref().is_none_or(|declared| declared.covers(base));
        let flaws = cluster::flaws(self.font(), cluster).filter(|_| is_meant);
        // A lone character comes from the font that was asked for, in colour or not.
        if flaws == Some(0) || (flaws.is_some() && cluster.len() == base.len_utf8()) {
            return None;
        }
        let whole = self.search(cluster, flaws);
        if whole.is_some() || flaws.is_some() {
            return whole;
        }
        // With no font for all of it, the base at least is shown.
        let for_base = (!shows(self.font(), base)).then(|| self.search(&base.to_string(), None)).flatten();
        Some(Choice { lacking: self.lacking(cluster), ..for_base.unwrap_or_else(|| self.first().clone()) })
    }

    /// A font with fewer flaws than `to_beat`, if that is given.
    fn search(&self, cluster: &str, to_beat: Option<u8>) -> Option<Choice> {
        if let Some(choice) = self.listed(cluster) {
            return Some(choice);
        }
        let Source { fonts, query, system_query, .. } = &self.0.source;
        let fonts = fonts.as_ref()?;
        let kind = Kind::of(cluster, self.font().reader().style_metrics().is_fixed_pitch == Some(true));
        let find = || fonts.unlisted(kind, query, system_query).into_iter().cloned().collect();
        let unlisted = self.0.unlisted[kind as usize].get_or_init(find);
        let found = fallback::best(self.listed_faces().iter().chain(unlisted), cluster)?;
        let choice =
            Choice::of(found.face, query).ok().filter(|_| to_beat.is_none_or(|own| found.flaws < own))?;
        Some(Choice { lacking: self.lacking(cluster), ..choice })
    }

    /// A font of the query's own families that shows the cluster well enough.
    fn listed(&self, cluster: &str) -> Option<Choice> {
        let mut faces = self.listed_faces().iter();
        let mut characters = cluster.chars();
        let face: &Face = match (characters.next()?, characters.next()) {
            (lone, None) => faces.find(|face| face.has(lone))?,
            _ => fallback::best(faces, cluster).filter(|found| found.flaws == 0)?.face,
        };
        Choice::of(face, &self.0.source.query).ok()
    }

    fn listed_faces(&self) -> &[Arc<Face>] {
        let Source { fonts, query, .. } = &self.0.source;
        self.0.listed.get_or_init(|| fonts.iter().flat_map(|fonts| fonts.listed(query)).cloned().collect())
    }

    fn lacking(&self, cluster: &str) -> Vec<char> {
        cluster.chars().filter(|&character| !shows(self.font(), character)).collect()
    }
}

fn shows(font: &Font, character: char) -> bool {
    font.glyph_id(character).is_some() || cluster::flaws(font, &character.to_string()).is_some()
}

impl fmt::Debug for FontStack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FontStack").field(self.font()).finish()
    }
}
