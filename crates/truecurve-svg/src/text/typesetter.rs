//! Chooses the fonts of one document, and keeps what went wrong in doing so.

use super::layout_copy::LayoutCopy;
use super::{Fonts, font_face};
use crate::css::FontFace;
use crate::limits::Meter;
use crate::report::{Report, lock};
use crate::{Error, Limits, Options};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Mutex, MutexGuard};
use truecurve_text::{Font, FontQuery, Slant, Warning};
use usvg::{FontKey, roxmltree};

const AS_EMOJI: char = '\u{FE0F}';

pub(crate) struct Typesetter(Mutex<Shelf>);

pub(super) struct Shelf {
    fonts: Fonts,
    pub limits: Limits,
    /// The `@font-face` rules that wait until the document's characters are known.
    rules: Vec<FontFace>,
    /// The fonts that came from those rules.
    declared: Vec<Font>,
    /// How often each character occurs.
    characters: BTreeMap<char, u64>,
    /// Those that the document asks to see as emoji.
    emoji: HashSet<char>,
    /// A key is an index.
    faces: Vec<Face>,
    selected: HashMap<usvg::Font, Option<FontKey>>,
    fallbacks: HashMap<(String, usvg::Font), Option<FontKey>>,
    warnings: Vec<Warning>,
    /// The parser's callbacks cannot fail, so the first failure waits here.
    error: Option<Error>,
}

pub(super) struct Face {
    /// At the defaults of its axes.
    pub font: Font,
    pub copy: LayoutCopy,
    pub is_trusted: bool,
}

impl Typesetter {
    pub fn new(options: &Options) -> Self {
        Self(Mutex::new(Shelf {
            fonts: options.fonts.clone(),
            limits: options.limits,
            rules: Vec::new(),
            declared: Vec::new(),
            characters: BTreeMap::new(),
            emoji: HashSet::new(),
            faces: Vec::new(),
            selected: HashMap::new(),
            fallbacks: HashMap::new(),
            warnings: Vec::new(),
            error: None,
        }))
    }

    pub fn add_face(&self, face: FontFace) {
        self.shelf().rules.push(face);
    }

    /// Learns the characters of a document that is about to be laid out.
    pub fn expect(&self, xml: &roxmltree::Document<'_>) {
        let mut shelf = self.shelf();
        let is_shown = |node: &roxmltree::Node<'_, '_>| {
            let parent = node.parent().map_or("", |parent| parent.tag_name().name());
            node.is_text() && matches!(parent, "text" | "tspan" | "textPath" | "a")
        };
        let mut previous = ' ';
        for character in
            xml.descendants().filter(is_shown).filter_map(|node| node.text()).flat_map(str::chars)
        {
            *shelf.characters.entry(character).or_default() += 1;
            if character == AS_EMOJI {
                shelf.emoji.insert(previous);
            }
            previous = character;
        }
        let declared = shelf.declare_rules();
        shelf.keep_error(declared);
    }

    /// Reports what was replaced, and any font that could not be used.
    pub fn finish(&self, report: &Report) -> Result<(), Error> {
        let mut shelf = self.shelf();
        shelf.warnings.drain(..).for_each(|warning| report.warn(warning.to_string()));
        for face in shelf.faces.iter().filter(|face| face.copy.has_svg_glyphs && !face.is_trusted) {
            let family = face.font.family();
            report.warn(format!("the SVG glyphs of the font {family:?} are skipped; its others are used"));
        }
        shelf.error.take().map_or(Ok(()), Err)
    }

    pub(super) fn shelf(&self) -> MutexGuard<'_, Shelf> {
        lock(&self.0)
    }
}

impl Shelf {
    pub fn face(&self, key: FontKey) -> &Face {
        &self.faces[key.0 as usize]
    }

    pub fn select(&mut self, wanted: &usvg::Font) -> Option<FontKey> {
        if let Some(&key) = self.selected.get(wanted) {
            return key;
        }
        let chosen = self.fonts.select(&query(wanted)).map_err(Error::from);
        let key = self.keep_error(chosen).and_then(|(font, warning)| {
            self.warnings.extend(warning);
            self.key(&font)
        });
        self.selected.insert(wanted.clone(), key);
        key
    }

    pub fn fallback(&mut self, cluster: &str, wanted: &usvg::Font) -> Option<FontKey> {
        let question = (cluster.to_owned(), wanted.clone());
        if let Some(&key) = self.fallbacks.get(&question) {
            return key;
        }
        let key = self.fonts.fallback(cluster, &query(wanted)).and_then(|font| self.key(&font));
        self.fallbacks.insert(question, key);
        key
    }

    /// Warns that a cluster is drawn from `used`, or as a box, if the font for `wanted` lacks it and the
    /// document did not ask for `used` either.
    pub fn note_fallback(&mut self, cluster: &str, wanted: &usvg::Font, used: Option<FontKey>) {
        let Some(first) = self.select(wanted).filter(|&first| Some(first) != used) else { return };
        let (first, used) = (&self.faces[first.0 as usize].font, used.map(|key| &self.faces[key.0 as usize]));
        let is_listed = |face: &Face| {
            !face.is_trusted || families(wanted).any(|name| name.eq_ignore_ascii_case(face.font.family()))
        };
        let mut lacking = cluster.chars().filter(|&c| first.glyph_id(c).is_none());
        if let Some(character) = lacking.next().filter(|_| !used.is_some_and(is_listed)) {
            let used = used.map(|face| face.font.family());
            Warning::note_missing(&mut self.warnings, character, first.family(), used);
        }
    }

    fn key(&mut self, font: &Font) -> Option<FontKey> {
        let font = font.with_variations([]);
        let index = self.faces.iter().position(|face| face.font == font).or_else(|| {
            let is_trusted = !self.declared.contains(&font);
            self.faces.push(Face { copy: LayoutCopy::new(&font, is_trusted)?, font, is_trusted });
            Some(self.faces.len() - 1)
        })?;
        Some(FontKey(index as u64))
    }

    /// Of the rules for one family and style, the last is tried first. So they are added in order of how much
    /// of the text their `unicode-range` covers.
    fn declare_rules(&mut self) -> Result<(), Error> {
        let share = |rule: &FontFace| -> u64 {
            let ranges = font_face::ranges(rule);
            let is_covered = |c: char| ranges.iter().any(|range| range.contains(&c.into()));
            self.characters.iter().filter(|(c, _)| is_covered(**c)).map(|(_, count)| count).sum()
        };
        let mut rules: Vec<_> = self.rules.drain(..).map(|rule| (share(&rule), rule)).collect();
        rules.sort_by_key(|&(share, _)| share);
        for (_, rule) in rules {
            let names = font_face::names(&rule);
            let font = Font::new(rule.data).map_err(|error| {
                Error::Font(format!("in the @font-face for {:.100?}: {error}", rule.family))
            })?;
            self.declared.push(font.clone());
            self.fonts.add_as(font, names);
        }
        Ok(())
    }

    /// usvg passes over a damaged glyph in silence, and copies each outline every time that it is used.
    fn check_glyphs(&self, face: &Face) -> Result<(), Error> {
        let mut segments = Meter::new("path_segments", self.limits.drawing.path_segments);
        for (&character, &count) in &self.characters {
            let outline = face.font.outline(face.font.glyph_id(character).unwrap_or(0), 1.)?;
            segments.spend(count.saturating_mul(outline.elements().len() as u64))?;
        }
        Ok(())
    }

    fn keep_error<T>(&mut self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| _ = self.error.get_or_insert(error)).ok()
    }
}

impl usvg::FontResolver for Typesetter {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        self.shelf().select(font)
    }

    fn select_fallback(&self, character: char, font: &usvg::Font, _: &[FontKey]) -> Option<FontKey> {
        let mut shelf = self.shelf();
        let selector = shelf.emoji.contains(&character).then_some(AS_EMOJI);
        shelf.fallback(&[character].into_iter().chain(selector).collect::<String>(), font)
    }

    fn load(&self, key: FontKey) -> Option<usvg::FontData> {
        let mut shelf = self.shelf();
        let checked = shelf.check_glyphs(shelf.face(key));
        shelf.keep_error(checked).map(|()| shelf.face(key).copy.data.clone())
    }
}

fn families(font: &usvg::Font) -> impl Iterator<Item = &str> {
    font.families().iter().map(|family| match family {
        usvg::FontFamily::Serif => "serif",
        usvg::FontFamily::SansSerif => "sans-serif",
        usvg::FontFamily::Cursive => "cursive",
        usvg::FontFamily::Fantasy => "fantasy",
        usvg::FontFamily::Monospace => "monospace",
        usvg::FontFamily::Named(name) => name,
    })
}

fn query(font: &usvg::Font) -> FontQuery {
    let slant = match font.style() {
        usvg::FontStyle::Normal => Slant::Upright,
        usvg::FontStyle::Italic => Slant::Italic,
        usvg::FontStyle::Oblique => Slant::Oblique,
    };
    let width = font_face::WIDTHS[font.stretch() as usize].1;
    FontQuery::new(families(font)).weight(font.weight().into()).width(width).slant(slant)
}
