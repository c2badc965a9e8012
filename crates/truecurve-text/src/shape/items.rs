//! Cuts a paragraph into items: stretches of one font, one script and one direction.

use super::{TextStyle, cluster};
use crate::{Font, FontQuery, Warning};
use std::collections::HashMap;
use std::ops::Range;
use unicode_bidi::Level;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

#[derive(Clone)]
pub(super) struct Item {
    pub bytes: Range<usize>,
    /// An index into the itemiser's fonts.
    pub font: usize,
    pub level: Level,
    pub script: Option<Script>,
}

pub(super) struct Itemiser<'a> {
    style: &'a TextStyle<'a>,
    /// The style's own font comes first.
    pub fonts: Vec<Font>,
    chosen: HashMap<&'a str, usize>,
    pub warnings: Vec<Warning>,
}

impl<'a> Itemiser<'a> {
    pub fn new(style: &'a TextStyle<'a>) -> Self {
        Self { style, fonts: vec![style.font.clone()], chosen: HashMap::new(), warnings: Vec::new() }
    }

    /// `levels` has the bidirectional level of each byte.
    pub fn items(&mut self, paragraph: &'a str, levels: &[Level]) -> Vec<Item> {
        let mut items: Vec<Item> = Vec::new();
        for (start, cluster) in paragraph.grapheme_indices(true) {
            let (font, level, end) = (self.font_for(cluster), levels[start], start + cluster.len());
            let mut scripts = cluster.chars().map(|c| c.script());
            // Spaces, digits and punctuation have no script, and join their neighbours.
            let script = scripts.find(|s| !matches!(s, Script::Common | Script::Inherited | Script::Unknown));
            match items.last_mut() {
                Some(last)
                    if (last.font, last.level) == (font, level)
                        && last.script.zip(script).is_none_or(|(a, b)| a == b) =>
                {
                    (last.bytes.end, last.script) = (end, last.script.or(script));
                }
                _ => items.push(Item { bytes: start..end, font, level, script }),
            }
        }
        items
    }

    fn font_for(&mut self, cluster: &'a str) -> usize {
        if let Some(&font) = self.chosen.get(cluster) {
            return font;
        }
        let font = self.choose(cluster).map_or(0, |font| {
            self.fonts.iter().position(|known| *known == font).unwrap_or_else(|| {
                self.fonts.push(font);
                self.fonts.len() - 1
            })
        });
        self.chosen.insert(cluster, font);
        font
    }

    /// A font that shows the cluster better than the style's own.
    fn choose(&mut self, cluster: &str) -> Option<Font> {
        let own = &self.fonts[0];
        let flaws = cluster::flaws(own, cluster);
        // A lone character comes from the font that was asked for, in colour or not.
        if flaws == Some(0) || (flaws.is_some() && cluster.chars().count() == 1) {
            return None;
        }
        let find = |cluster: &str| self.style.fallback?.fallback(cluster, &FontQuery::like(own));
        let whole = find(cluster);
        if flaws.is_some() {
            return whole.filter(|other| cluster::flaws(other, cluster) < flaws);
        }
        let lacking = cluster.chars().filter(|c| cluster::flaws(own, &c.to_string()).is_none());
        // With no font for all of it, the base at least is shown.
        let base = cluster.chars().next()?;
        let other = whole.or_else(|| own.glyph_id(base).is_none().then(|| find(&base.to_string()))?);
        for character in lacking {
            let used = other.as_ref().filter(|other| cluster::flaws(other, &character.to_string()).is_some());
            Warning::note_missing(&mut self.warnings, character, own.family(), used.map(Font::family));
        }
        other
    }
}
