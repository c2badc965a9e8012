//! How well a font shows one grapheme cluster. Fallback goes by clusters, so that none is split between fonts.

use super::Font;
use harfrust::Buffer;
use unicode_properties::{EmojiStatus, UnicodeEmoji};

const AS_TEXT: char = '\u{FE0E}';
const AS_EMOJI: char = '\u{FE0F}';
const KEYCAP: char = '\u{20E3}';

/// The character whose glyph is drawn. Browsers show a separator as a space, and not as a box.
pub(crate) fn as_drawn(character: char) -> char {
    match character {
        '\u{2028}' | '\u{2029}' => ' ',
        '\r' | '\u{C}' | '\u{FFFC}' => '\u{200B}',
        _ => character,
    }
}

/// Whether a cluster is shown as a picture, by default or by request.
pub(crate) fn is_emoji(cluster: &str) -> bool {
    let is_picture = |c: char| {
        use EmojiStatus::*;
        matches!(
            c.emoji_status(),
            EmojiPresentation
                | EmojiPresentationAndModifierBase
                | EmojiPresentationAndEmojiComponent
                | EmojiPresentationAndModifierAndEmojiComponent
        )
    };
    cluster.starts_with(|c: char| c.is_emoji_char())
        && !cluster.contains(AS_TEXT)
        && (cluster.contains([AS_EMOJI, KEYCAP]) || cluster.chars().any(is_picture))
}

/// Nothing if the font cannot show the cluster, 0 if it shows it as it should look, and more the worse it is.
pub(crate) fn flaws(font: &Font, cluster: &str) -> Option<u8> {
    let is_emoji = is_emoji(cluster);
    if !is_emoji && cluster.chars().all(|c| font.glyph_id(c).is_some()) && !cluster.contains(AS_TEXT) {
        return Some(0);
    }
    // The shaper composes and decomposes letters, makes up spaces and hides joiners, so only it can tell.
    let mut buffer = Buffer::new();
    buffer.push_str(cluster);
    buffer.guess_segment_properties();
    font.shape(&mut buffer, &[], 1).ok()?;
    if buffer.glyph_infos().iter().any(|glyph| glyph.glyph_id == 0) {
        return None;
    }
    let in_color = buffer.glyph_infos().iter().any(|glyph| font.is_color_glyph(glyph.glyph_id));
    let in_pieces = buffer.glyph_positions().iter().filter(|glyph| glyph.x_advance != 0).count() > 1;
    Some(match is_emoji {
        true => 2 * u8::from(in_pieces) + u8::from(!in_color),
        false => u8::from(in_color && cluster.contains(AS_TEXT)),
    })
}
