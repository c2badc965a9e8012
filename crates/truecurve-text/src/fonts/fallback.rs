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
use std::sync::Arc;

/// What suits a cluster, besides having its characters.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Text,
    Emoji,
    /// Box drawing or a block element, in text whose font is monospace.
    Box,
}

impl Kind {
    pub const COUNT: usize = 3;

    pub fn of(cluster: &str, is_monospace: bool) -> Self {
        match cluster.chars().next() {
            Some('\u{2500}'..='\u{259F}') if is_monospace => Self::Box,
            _ if cluster::is_emoji(cluster) => Self::Emoji,
            _ => Self::Text,
        }
    }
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
        let unlisted = std::iter::once_with(|| self.unlisted(Kind::of(cluster, false), query, query));
        best(self.listed(query).chain(unlisted.flatten()), cluster)?.face.instance(query).ok()
    }

    /// The faces that the query names.
    pub(super) fn listed<'a>(&'a self, query: &FontQuery) -> impl Iterator<Item = &'a Arc<Face>> {
        query.families.iter().flat_map(move |family| {
            self.declared(family, query).chain(self.resolve(family, query, &mut Vec::new()))
        })
    }

    /// The other faces, the most suitable first. Among the system's, the style is that of `system_query`.
    pub(super) fn unlisted(
        &self,
        kind: Kind,
        query: &FontQuery,
        system_query: &FontQuery,
    ) -> Vec<&Arc<Face>> {
        // The font for a language is the system's to choose, further down.
        let plain = FontQuery { language: None, ..query.clone() };
        let generic = |generic: Generic| self.generic(generic, &plain, &mut Vec::new());
        let is_amiss = |face: &Face| face.label.has_color != matches!(kind, Kind::Emoji);

        let usual = generic(Generic::SansSerif).map_or("", |face| face.family());
        let mut own: Vec<_> = self.own().filter(|face| face.declared.is_none()).collect();
        own.sort_by_cached_key(|face| (is_amiss(face), face.distance(query), !face.is_of(usual)));

        let for_language = self.for_language(Generic::SansSerif, system_query).map(|face| face.family());
        let mut system: Vec<_> = self.system_faces().zip(self.system_ranks()).collect();
        system.sort_by_cached_key(|(face, rank)| {
            let is_foreign = for_language.is_some_and(|family| !face.is_of(family));
            let newest_first = std::cmp::Reverse(face.label.revision);
            (is_amiss(face), is_foreign, **rank, face.distance(system_query), newest_first)
        });

        let monospace = matches!(kind, Kind::Box).then(|| generic(Generic::Monospace)).flatten();
        let first = monospace.into_iter().chain(generic(Generic::Serif));
        first
            .chain(own)
            .chain(system.into_iter().map(|(face, _)| face))
            .chain(nearest(embedded(), query))
            .collect()
    }
}

/// The first face that shows the cluster as it should look, or else the one that comes nearest.
pub(super) fn best<'a>(faces: impl Iterator<Item = &'a Arc<Face>>, cluster: &str) -> Option<Found<'a>> {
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
