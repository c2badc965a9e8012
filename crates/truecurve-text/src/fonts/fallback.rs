//! Finds a face for a cluster that the first choice lacks.
//!
//! The order is Chromium's: the query's families, then `serif`, then the system's fonts as fontconfig ranks
//! them. The caller's own fonts come before the system's, and box drawing prefers a monospace font.

use super::choose::nearest;
use super::collection::{Fonts, embedded};
use super::face::Face;
use super::generic::Generic;
use super::query::FontQuery;
use crate::Font;
use crate::font::cluster;
use std::iter::once_with;

/// Box drawing and block elements.
const BOXES: std::ops::RangeInclusive<char> = '\u{2500}'..='\u{259F}';

/// What a fallback is wanted for.
pub(super) struct Need<'a> {
    pub cluster: &'a str,
    pub query: &'a FontQuery,
    /// The style to look for among the system's fonts.
    pub system_query: &'a FontQuery,
    pub is_monospace: bool,
}

pub(super) struct Found<'a> {
    pub face: &'a Face,
    /// As [`cluster::flaws`] counts them.
    pub flaws: u8,
}

impl Fonts {
    /// A font that has all of `cluster`, which is a letter with its marks, or an emoji sequence.
    ///
    /// The query's families are tried first, and then every face, nearest in style first. An emoji gets a
    /// colour font if there is one, and for choice one that joins the whole sequence.
    pub fn fallback(&self, cluster: &str, query: &FontQuery) -> Option<Font> {
        let need = Need { cluster, query, system_query: query, is_monospace: false };
        let found = best(self.listed(query).chain(self.unlisted(&need)), cluster)?;
        found.face.instance(query).ok()
    }

    /// The faces that the query names.
    pub(super) fn listed<'a>(&'a self, query: &FontQuery) -> impl Iterator<Item = &'a Face> {
        query.families.iter().flat_map(move |family| {
            self.declared(family, query).chain(self.resolve(family, query, &mut Vec::new()))
        })
    }

    /// The other faces, the most suitable first. Each group is looked for only if it is reached.
    pub(super) fn unlisted<'a>(&'a self, need: &Need<'_>) -> impl Iterator<Item = &'a Face> {
        let generic = |generic: Generic| self.generic(generic, need.query, &mut Vec::new());
        let is_box = need.is_monospace && need.cluster.starts_with(|c| BOXES.contains(&c));
        let monospace = once_with(move || generic(Generic::Monospace)).filter(move |_| is_box).flatten();
        let serif = once_with(|| {
            // The font for a language is the system's to choose, and is not a serif one.
            let query = FontQuery { language: None, ..need.query.clone() };
            self.generic(Generic::Serif, &query, &mut Vec::new())
        });
        let own = once_with(move || self.own_by_merit(need, generic(Generic::SansSerif))).flatten();
        let system = once_with(|| self.system_by_merit(need)).flatten();
        let last = once_with(|| nearest(embedded(), need.query)).flatten();
        monospace.chain(serif.flatten()).chain(own).chain(system).chain(last)
    }

    fn own_by_merit(&self, need: &Need<'_>, usual: Option<&Face>) -> Vec<&Face> {
        let wants_color = cluster::is_emoji(need.cluster);
        let usual = usual.map_or("", Face::family);
        let mut faces: Vec<&Face> = self.own().filter(|face| face.declared.is_none()).collect();
        faces.sort_by_key(|face| {
            (face.label.has_color != wants_color, face.distance(need.query), !face.is_of(usual))
        });
        faces
    }

    fn system_by_merit(&self, need: &Need<'_>) -> Vec<&Face> {
        let Some(first) = need.cluster.chars().next() else { return Vec::new() };
        let wants_color = cluster::is_emoji(need.cluster);
        let for_language = self.for_language(Generic::SansSerif, need.system_query).map(Face::family);
        let preferred: Vec<&str> =
            for_language.into_iter().chain(self.substitutes("sans-serif", "")).collect();
        let mut faces: Vec<&Face> = self.system_faces().filter(|face| face.has(first)).collect();
        faces.sort_by_cached_key(|face| {
            let rank = preferred.iter().position(|family| face.is_of(family)).unwrap_or(usize::MAX);
            let newest_first = std::cmp::Reverse(face.label.revision);
            (face.label.has_color != wants_color, rank, face.distance(need.system_query), newest_first)
        });
        faces
    }
}

/// The first face that shows the cluster as it should look, or else the one that comes nearest.
pub(super) fn best<'a>(faces: impl Iterator<Item = &'a Face>, cluster: &str) -> Option<Found<'a>> {
    let first = cluster.chars().next()?;
    let mut best: Option<Found<'_>> = None;
    for face in faces.filter(|face| face.has(first)) {
        // A damaged face that nobody asked for is no reason to fail.
        let Some(flaws) = face.font().ok().and_then(|font| cluster::flaws(&font, cluster)) else { continue };
        if best.as_ref().is_none_or(|best| flaws < best.flaws) {
            best = Some(Found { face, flaws });
        }
        if flaws == 0 {
            break;
        }
    }
    best
}
