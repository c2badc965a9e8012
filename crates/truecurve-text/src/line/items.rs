//! Cuts a paragraph into items: stretches that the shaper can take in one piece.

use super::paragraph::{Content, Paragraph};
use super::style::{Caps, Orientation, SpanStyle};
use crate::Warning;
use crate::fonts::Choice;
use std::ops::Range;
use std::sync::Arc;
use unicode_bidi::Level;
use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

#[derive(Debug, Clone)]
pub(super) struct Item {
    pub bytes: Range<usize>,
    pub level: Level,
    pub kind: Kind,
}

#[derive(Debug, Clone)]
pub(super) enum Kind {
    Letters(Letters),
    Tab,
    /// A box or a gap, of this width.
    Room(f64),
}

/// What the letters of an item have in common, besides the style of the first.
#[derive(Debug, Clone)]
pub(super) struct Letters {
    pub choice: Arc<Choice>,
    pub script: Option<Script>,
    pub is_upright: bool,
    /// Whether they are drawn as shrunken capitals.
    pub is_shrunk: bool,
}

/// `levels` has the bidirectional level of each byte. Line feeds and controls are in no item.
pub(super) fn cut(paragraph: &Paragraph, levels: &[Level], warnings: &mut Vec<Warning>) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    let mut previous: Option<&SpanStyle> = None;
    for part in &paragraph.parts {
        match &part.content {
            Content::Text(style) => {
                let mut may_join = previous.is_some_and(|previous| previous.shapes_like(style));
                for (offset, cluster) in clusters(&paragraph.text[part.bytes.clone()]) {
                    let start = part.bytes.start + offset;
                    let kind = match cluster {
                        "\n" | "\r\n" => continue,
                        "\t" => Kind::Tab,
                        _ => Kind::Letters(Letters::of(cluster, style, warnings)),
                    };
                    let item = Item { bytes: start..start + cluster.len(), level: levels[start], kind };
                    if !(may_join && items.last_mut().is_some_and(|last| last.absorb(&item))) {
                        items.push(item);
                    }
                    may_join = true;
                }
                previous = Some(style);
            }
            Content::Box { width, .. } | Content::Gap { width, .. } => {
                let level = levels[part.bytes.start];
                items.push(Item { bytes: part.bytes.clone(), level, kind: Kind::Room(*width) });
            }
            Content::Control(_) => {}
        }
    }
    items
}

/// The grapheme clusters, with a short cut for the usual text, in which each byte is one.
fn clusters(text: &str) -> Box<dyn Iterator<Item = (usize, &str)> + '_> {
    if text.is_ascii() && !text.contains('\r') {
        Box::new((0..text.len()).map(|start| (start, &text[start..=start])))
    } else {
        Box::new(text.grapheme_indices(true))
    }
}

impl Item {
    /// Takes in the next cluster, if the two can be shaped together.
    fn absorb(&mut self, next: &Self) -> bool {
        let (Kind::Letters(own), Kind::Letters(other)) = (&mut self.kind, &next.kind) else { return false };
        let is_alike = self.bytes.end == next.bytes.start
            && self.level == next.level
            && own.choice.draws_like(&other.choice)
            && own.is_upright == other.is_upright
            && own.is_shrunk == other.is_shrunk
            && own.script.zip(other.script).is_none_or(|(own, other)| own == other);
        if is_alike {
            self.bytes.end = next.bytes.end;
            own.script = own.script.or(other.script);
        }
        is_alike
    }
}

impl Letters {
    fn of(cluster: &str, style: &SpanStyle, warnings: &mut Vec<Warning>) -> Self {
        let choice = style.fonts.choose(cluster);
        style.fonts.note_lacking(&choice, warnings);
        let is_upright = match style.orientation {
            Orientation::Sideways => false,
            Orientation::Mixed => cluster.starts_with(stands_upright),
            Orientation::Upright => true,
        };
        let is_small = match style.caps {
            Caps::Normal => false,
            Caps::Small => cluster.starts_with(|c: char| c.to_uppercase().ne([c])),
            Caps::AllSmall => true,
        };
        let is_shrunk = is_small && style.imitates_caps && !choice.font.has_substitution(*b"smcp");
        Self { script: cluster.chars().find_map(script_of), choice, is_upright, is_shrunk }
    }
}

/// Spaces, digits and punctuation have no script, and join their neighbours.
fn script_of(character: char) -> Option<Script> {
    if character.is_ascii() {
        return character.is_ascii_alphabetic().then_some(Script::Latin);
    }
    match character.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        // Fonts have one set of rules for both kana.
        Script::Katakana => Some(Script::Hiragana),
        script => Some(script),
    }
}

/// By UAX #50. A bracket or a dash that has a vertical form counts as upright, and the font turns it.
fn stands_upright(character: char) -> bool {
    unicode_vo::char_orientation(character) != unicode_vo::Orientation::Rotated
}
