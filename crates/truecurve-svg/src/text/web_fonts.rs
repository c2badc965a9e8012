//! The fonts that a document brings. One is read only when text names its family and has characters for it.

use super::font_face::{Defaults, FaceRule, Source};
use crate::Error;
use crate::report::Report;
use crate::resources::Resources;
use crate::style::Stylesheets;
use crate::xml::{Node, Tree};
use std::collections::{BTreeSet, HashMap};
use truecurve_text::{Font, Fonts};

#[derive(Default)]
pub(super) struct WebFonts {
    /// The rules that have not been looked at, by their family in lower case.
    waiting: HashMap<String, Vec<FaceRule>>,
    loaded: Vec<Loaded>,
    /// Those of all the document's text, in either case.
    characters: Option<BTreeSet<char>>,
}

struct Loaded {
    font: Font,
    defaults: Defaults,
    is_installed: bool,
}

/// Why a source gave no font.
enum Failure<'a> {
    Unread(&'a str),
    Damaged(truecurve_text::Error),
}

impl WebFonts {
    pub fn new(sheets: &Stylesheets, resources: Resources<'_>) -> Result<Self, Error> {
        let mut fonts = Self::default();
        for face in sheets.all().flat_map(|sheet| &sheet.font_faces) {
            let Some(rule) = FaceRule::read(face) else {
                resources
                    .report
                    .note(face.line, "an @font-face with no font-family or no usable src is ignored");
                continue;
            };
            // Reaching outside the allowed folders is worth a warning even if the face is never used.
            let escapes = |source: &Source| matches!(source, Source::Link(link) if resources.escapes(link));
            match &rule.sources[..] {
                [Source::Link(link), ..] if rule.sources.iter().all(escapes) => {
                    _ = resources.read("font", &[link], rule.line)?
                }
                _ => fonts.waiting.entry(rule.family.to_lowercase()).or_default().push(rule),
            }
        }
        Ok(fonts)
    }

    /// Adds the faces of a family to `fonts`, the first time that it is asked for.
    pub fn load(
        &mut self,
        family: &str,
        tree: &Tree,
        fonts: &mut Fonts,
        resources: Resources<'_>,
    ) -> Result<(), Error> {
        /// Every search for a font passes every face, so one costs as much as many elements.
        const NODES_FOR_A_FACE: u64 = 1000;
        if self.waiting.is_empty() {
            return Ok(());
        }
        for rule in self.waiting.remove(&family.to_lowercase()).unwrap_or_default() {
            let characters = self.characters.get_or_insert_with(|| characters_of(tree));
            let ranges = &rule.descriptors.characters;
            let is_covered =
                |c: &char| ranges.is_empty() || ranges.iter().any(|it| it.contains(&u32::from(*c)));
            let used: Vec<char> = characters.iter().copied().filter(is_covered).collect();
            resources.budget.nodes.spend((characters.len() * ranges.len() / 256) as u64)?;
            if used.is_empty() {
                continue;
            }
            resources.budget.nodes.spend(NODES_FOR_A_FACE)?;
            if let Some(loaded) = first_source(&rule, &used, fonts, resources)? {
                fonts.declare(loaded.font.clone(), rule.descriptors);
                self.loaded.push(loaded);
            }
        }
        Ok(())
    }

    pub fn defaults(&self, font: &Font) -> Option<&Defaults> {
        self.find(font).map(|loaded| &loaded.defaults)
    }

    /// Whether the font's data came from the document.
    pub fn brought(&self, font: &Font) -> bool {
        self.find(font).is_some_and(|loaded| !loaded.is_installed)
    }

    fn find(&self, font: &Font) -> Option<&Loaded> {
        let (data, index) = font.data();
        let is_same = |(other, other_index)| std::sync::Arc::ptr_eq(&data, &other) && index == other_index;
        self.loaded.iter().rfind(|loaded| is_same(loaded.font.data()))
    }
}

fn characters_of(tree: &Tree) -> BTreeSet<char> {
    let is_shown = |node: &Node<'_>| node.parent().is_some_and(|it| !matches!(it.name(), "style" | "script"));
    let texts = tree.files().flat_map(|(_, root)| root.descendants()).filter(is_shown).filter_map(Node::text);
    let written: BTreeSet<char> = texts.flat_map(str::chars).filter(|c| !c.is_control()).collect();
    written.iter().flat_map(|c| c.to_uppercase().chain(c.to_lowercase()).chain([*c])).collect()
}

/// The first of a rule's sources that gives a sound font. If none does, the report says why.
fn first_source(
    rule: &FaceRule,
    used: &[char],
    fonts: &Fonts,
    resources: Resources<'_>,
) -> Result<Option<Loaded>, Error> {
    let mut failure = None;
    for source in &rule.sources {
        let font = match source {
            Source::Local(name) => fonts.named(name).map(|face| face.font()),
            Source::Link(link) => {
                let data = read_quietly(link, resources)?;
                failure = failure.or(data.is_none().then_some(Failure::Unread(link)));
                data.map(Font::new)
            }
        };
        match font.map(|font| font.and_then(|font| with_sound_glyphs(font, used))) {
            Some(Ok(font)) => {
                let is_installed = matches!(source, Source::Local(_));
                return Ok(Some(Loaded { font, defaults: rule.defaults.clone(), is_installed }));
            }
            Some(Err(error)) => failure = failure.or(Some(Failure::Damaged(error))),
            None => {}
        }
    }
    let name = format!("the @font-face for {:.100?}", rule.family);
    match failure {
        Some(Failure::Unread(link)) => _ = resources.read("font", &[link], rule.line)?,
        Some(Failure::Damaged(error)) => {
            resources.report.warn(rule.line, format!("{name} is skipped: {error}"))
        }
        None => resources.report.note(rule.line, format!("{name} names no font that is installed")),
    }
    Ok(None)
}

/// A source that cannot be read does no harm if a later one can.
fn read_quietly(link: &str, resources: Resources<'_>) -> Result<Option<Vec<u8>>, Error> {
    let unheard = Report::default();
    let data = Resources { report: &unheard, ..resources }.read("font", &[link], Default::default())?;
    unheard.take().files_read.into_iter().for_each(|file| resources.report.read(file));
    Ok(data)
}

fn with_sound_glyphs(font: Font, used: &[char]) -> Result<Font, truecurve_text::Error> {
    for id in used.iter().filter_map(|&character| font.glyph_id(character)) {
        font.outline(id, 1.)?;
    }
    Ok(font)
}
