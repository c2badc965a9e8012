//! Chooses a face for a query, and another for what that face lacks.

use super::generic::same_metrics;
use super::{Face, FontQuery, Fonts, Generic, embedded};
use crate::font::cluster;
use crate::{Error, Font, Warning};

impl Fonts {
    /// The face nearest in style, of the first family found. A variable font comes at that style.
    ///
    /// If no family is found, it is one with the same metrics, or else `serif`, or else any. The warning says
    /// so whenever the first choice was not met.
    pub fn select(&self, query: &FontQuery) -> Result<(Font, Option<Warning>), Error> {
        let mut missing = Vec::new();
        let found = query.families.iter().find_map(|family| self.resolve(family, query, &mut missing));
        let face = found.or_else(|| self.substitute(query)).ok_or(Error::NoFonts)?;
        let used = face.family().into();
        let warning = (!missing.is_empty()).then_some(Warning::MissingFamily { families: missing, used });
        Ok((face.font()?.with_variations(query.variations()), warning))
    }

    /// A font that has all of `cluster`, which is a letter with its marks, or an emoji sequence.
    ///
    /// The query's families are tried first, and then every face, nearest in style first. An emoji gets a
    /// colour font if there is one, and for choice one that joins the whole sequence.
    pub fn fallback(&self, cluster: &str, query: &FontQuery) -> Option<Font> {
        let first = cluster.chars().next()?;
        let wants_color = cluster::is_emoji(cluster);
        let listed = query.families.iter().flat_map(|family| {
            // A web font often comes as several files, each with a part of its characters.
            let part = nearest(self.declared(family).filter(|face| face.has(first)), query);
            part.or_else(|| self.resolve(family, query, &mut Vec::new()))
        });
        let others = std::iter::once_with(|| {
            let usual = self.resolve("sans-serif", query, &mut Vec::new()).map_or("", Face::family);
            let mut faces: Vec<_> = self.installed().filter(|face| face.has(first)).collect();
            faces.sort_by_key(|face| {
                (face.has_color() != wants_color, query.distance(&face.names), !face.is_of(usual))
            });
            faces.into_iter().chain(nearest(embedded(), query))
        });
        let mut best: Option<(u8, Font)> = None;
        for face in listed.chain(others.flatten()).filter(|face| face.has(first)) {
            // A damaged face that nobody asked for is no reason to fail.
            let Ok(font) = face.font() else { continue };
            let Some(flaws) = cluster::flaws(&font, cluster) else { continue };
            if best.as_ref().is_none_or(|(least, _)| flaws < *least) {
                best = Some((flaws, font));
            }
            if flaws == 0 {
                break;
            }
        }
        best.map(|(_, font)| font.with_variations(query.variations()))
    }

    /// Finds a named or generic family, and notes the names that are not found.
    fn resolve(&self, family: &str, query: &FontQuery, missing: &mut Vec<String>) -> Option<&Face> {
        let generic = Generic::named(family);
        let name = generic.map_or(Some(family), |generic| self.generics.get(&generic).map(String::as_str));
        if let Some(name) = name {
            let by_post_script_name = || self.installed().find(|face| face.has_post_script_name(name));
            match self.family(name, query).or_else(by_post_script_name) {
                Some(face) => return Some(face),
                None => missing.push(name.into()),
            }
        }
        let usual = generic?.families().find_map(|name| self.installed_family(name, query));
        let usual =
            usual.or_else(|| nearest(embedded(), query).filter(|_| generic == Some(Generic::SansSerif)));
        if usual.is_none() && name.is_none() {
            missing.push(family.into());
        }
        usual
    }

    fn family(&self, name: &str, query: &FontQuery) -> Option<&Face> {
        self.installed_family(name, query).or_else(|| nearest(embedded().filter(|f| f.is_of(name)), query))
    }

    fn installed_family(&self, name: &str, query: &FontQuery) -> Option<&Face> {
        let members = || self.installed().filter(|face| face.is_of(name));
        // An exact match among the added faces spares a scan of the system's.
        nearest(self.declared(name), query)
            .or_else(|| members().find(|face| query.distance(&face.names) == [0; 3]))
            .or_else(|| nearest(members(), query))
    }

    /// Of equal declarations the last wins, as in CSS.
    fn declared(&self, name: &str) -> impl Iterator<Item = &Face> {
        self.added
            .iter()
            .rev()
            .map(AsRef::as_ref)
            .filter(move |face: &&Face| face.declared && face.is_of(name))
    }

    fn substitute(&self, query: &FontQuery) -> Option<&Face> {
        let mut twins = query.families.iter().flat_map(|family| same_metrics(family));
        let for_text = |face: &&Face| !face.declared && face.has('a');
        twins
            .find_map(|name| self.installed_family(name, query))
            .or_else(|| self.resolve("serif", query, &mut Vec::new()))
            .or_else(|| nearest(self.own().filter(for_text), query))
            .or_else(|| self.resolve("sans-serif", query, &mut Vec::new()))
            .or_else(|| nearest(self.installed().filter(for_text), query))
            .or_else(|| self.installed().next())
    }
}

fn nearest<'a>(faces: impl Iterator<Item = &'a Face>, query: &FontQuery) -> Option<&'a Face> {
    faces.min_by_key(|face| query.distance(&face.names))
}
