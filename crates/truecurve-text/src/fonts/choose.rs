//! Finds the faces that a query's families name, as Chromium does.

use super::collection::{Fonts, embedded};
use super::face::Face;
use super::generic::{self, EastAsian, Generic};
use super::query::FontQuery;
use crate::{Error, Font, Warning};
use std::sync::Arc;

/// The face that comes first for a query.
pub(super) struct Selection<'a> {
    pub face: &'a Face,
    /// The families before it that were not found.
    missing: Vec<String>,
    /// Whether the query names it, or one with the same metrics.
    pub is_listed: bool,
}

impl Selection<'_> {
    pub fn warning(&self) -> Option<Warning> {
        let warning =
            || Warning::MissingFamily { families: self.missing.clone(), used: self.face.family().into() };
        (!self.missing.is_empty()).then(warning)
    }
}

impl Fonts {
    /// The face nearest in style, of the first family found. A variable font comes at that style.
    ///
    /// A family with the same metrics will do for one that is missing. If no family is found, it is `serif`,
    /// or else any. The warning says so whenever the first choice was not met.
    pub fn select(&self, query: &FontQuery) -> Result<(Font, Option<Warning>), Error> {
        let selection = self.selection(query)?;
        Ok((selection.face.instance(query)?, selection.warning()))
    }

    /// The face that has this full name or PostScript name, as CSS's `local()` finds it.
    pub fn named(&self, name: &str) -> Option<&Face> {
        let letters = |name: &'_ str| name.replace(' ', "").to_lowercase();
        let wanted = letters(name);
        let is_named = |face: &&Face| face.label.own_names.iter().any(|own| letters(own) == wanted);
        self.faces().filter(|face| face.declared.is_none()).find(is_named)
    }

    pub(super) fn selection(&self, query: &FontQuery) -> Result<Selection<'_>, Error> {
        let mut missing = Vec::new();
        let listed = query.families.iter().find_map(|family| self.resolve(family, query, &mut missing));
        let by_kind = || {
            query.families.iter().find_map(|it| self.generic(generic::behind(it)?, query, &mut Vec::new()))
        };
        let listed = listed.or_else(by_kind);
        let face = listed.or_else(|| self.substitute(query)).ok_or(Error::NoFonts)?;
        Ok(Selection { face, missing, is_listed: listed.is_some() })
    }

    /// Finds a named or generic family, and notes the names that are not found.
    pub(super) fn resolve(
        &self,
        family: &str,
        query: &FontQuery,
        missing: &mut Vec<String>,
    ) -> Option<&Arc<Face>> {
        let noted = missing.len();
        let found = match Generic::named(family) {
            Some(generic) => {
                self.declared(family, query).next().or_else(|| self.generic(generic, query, missing))
            }
            None if family.eq_ignore_ascii_case("system-ui") => self.system_ui(query, missing),
            None => self.by_name(family, query, missing),
        };
        if found.is_none() && missing.len() == noted && generic::behind(family).is_none() {
            missing.push(family.into());
        }
        found
    }

    /// The declared faces of a family that are nearest in style, in the order that CSS tries them. A web font
    /// often comes as several files, each with a part of its characters.
    pub(super) fn declared<'a>(&'a self, name: &str, query: &FontQuery) -> std::vec::IntoIter<&'a Arc<Face>> {
        let members = self.added().rev().filter(|face| face.declared.is_some() && face.is_of(name));
        let mut members: Vec<&Arc<Face>> = members.collect();
        let least = members.iter().map(|face| face.distance(query)).min();
        members.retain(|face| Some(face.distance(query)) == least);
        members.into_iter()
    }

    pub(super) fn generic(
        &self,
        generic: Generic,
        query: &FontQuery,
        missing: &mut Vec<String>,
    ) -> Option<&Arc<Face>> {
        let set = self.generics.get(&generic).and_then(|name| self.by_name(name, query, missing));
        let usual = |name| self.installed_family(name, query);
        let by_system = || match generic {
            // Chromium leaves only this one to fontconfig.
            Generic::Monospace => {
                usual(generic::COURIER[0]).or_else(|| self.by_system(generic.name(), query))
            }
            _ => None,
        };
        set.or_else(|| self.for_language(generic, query))
            .or_else(by_system)
            .or_else(|| generic.families().find_map(usual))
            .or_else(|| nearest(embedded(), query).filter(|_| generic == Generic::SansSerif))
    }

    /// The system's choice for Chinese, Japanese or Korean, if the query is in one of them.
    pub(super) fn for_language(&self, generic: Generic, query: &FontQuery) -> Option<&Arc<Face>> {
        let language = EastAsian::of(query.language.as_deref()?)?;
        let names = self.substitutes(generic.name(), language.tag);
        names
            .into_iter()
            .filter_map(|name| self.installed_family(name, query))
            .find(|it| it.has(language.sample))
    }

    pub(super) fn installed_family(&self, name: &str, query: &FontQuery) -> Option<&Arc<Face>> {
        let members = || self.installed().filter(|face| face.declared.is_none() && face.is_of(name));
        // An exact match among the added faces spares a scan of the system's.
        members().find(|face| face.distance(query) == [0; 3]).or_else(|| nearest(members(), query))
    }

    fn by_name(&self, name: &str, query: &FontQuery, missing: &mut Vec<String>) -> Option<&Arc<Face>> {
        // CSS takes a line's height from the first face that is meant for a space.
        let declared = self.declared(name, query).min_by_key(|face| !face.is_for(' '));
        let is_own = || self.own().any(|face| face.is_of(name));
        let has_post_script_name =
            |face: &&Arc<Face>| face.label.own_names.first().is_some_and(|own| own == name);
        let found = declared
            .or_else(|| if is_own() { None } else { self.by_alias(name, query) })
            .or_else(|| self.installed_family(name, query))
            .or_else(|| nearest(embedded().filter(|face| face.is_of(name)), query))
            .or_else(|| self.installed().find(has_post_script_name));
        found.or_else(|| {
            missing.extend(generic::behind(name).is_none().then(|| name.into()));
            generic::same_metrics(name).iter().find_map(|twin| self.installed_family(twin, query))
        })
    }

    /// The family that the system's settings prefer to a name. Those that they only accept in its place
    /// would stop a list at its first family, and Chromium does not take them either.
    fn by_alias(&self, name: &str, query: &FontQuery) -> Option<&Arc<Face>> {
        if name.eq_ignore_ascii_case("sans") {
            return self.by_system(name, query);
        }
        let preferred = *self.substitutes(name, "").first()?;
        self.installed_family(preferred, query)
    }

    fn by_system(&self, name: &str, query: &FontQuery) -> Option<&Arc<Face>> {
        self.substitutes(name, "").into_iter().find_map(|name| self.installed_family(name, query))
    }

    fn system_ui(&self, query: &FontQuery, missing: &mut Vec<String>) -> Option<&Arc<Face>> {
        let by_system = || {
            let own = generic::SYSTEM_UI.iter().find_map(|name| self.installed_family(name, query));
            own.or_else(|| self.by_system(Generic::SansSerif.name(), query))
        };
        let is_set = self.generics.contains_key(&Generic::SansSerif);
        (!is_set).then(by_system).flatten().or_else(|| self.generic(Generic::SansSerif, query, missing))
    }

    fn substitute(&self, query: &FontQuery) -> Option<&Arc<Face>> {
        let for_text = |face: &&Arc<Face>| face.declared.is_none() && face.has('a');
        self.generic(Generic::Serif, query, &mut Vec::new())
            .or_else(|| nearest(self.own().filter(for_text), query))
            .or_else(|| self.generic(Generic::SansSerif, query, &mut Vec::new()))
            .or_else(|| nearest(self.installed().filter(for_text), query))
            .or_else(|| self.installed().next())
    }
}

pub(super) fn nearest<'a>(
    faces: impl Iterator<Item = &'a Arc<Face>>,
    query: &FontQuery,
) -> Option<&'a Arc<Face>> {
    faces.min_by_key(|face| face.distance(query))
}
