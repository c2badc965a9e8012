//! `text-transform`.

use crate::style::Style;
use crate::style::values::text::Case;
use crate::xml::Node;
use std::borrow::Cow;

/// The text of `node` as its style shows it. `before` is what precedes it on the line.
pub(crate) fn transform_case<'a>(text: &'a str, before: &str, node: Node<'_>, style: &Style) -> Cow<'a, str> {
    // These languages have a dotted and a dotless i, in both cases.
    let is_turkic = || node.language().is_some_and(|tag| matches!(tag.split('-').next(), Some("tr" | "az")));
    match style.text_transform() {
        Case::None => return text.into(),
        Case::Upper if is_turkic() => text.replace('i', "İ").to_uppercase(),
        Case::Upper => text.to_uppercase(),
        Case::Lower if is_turkic() => text.replace('I', "ı").replace('İ', "i").to_lowercase(),
        Case::Lower => text.to_lowercase(),
        Case::Capitalize => capitalize(text, before),
    }
    .into()
}

fn capitalize(text: &str, before: &str) -> String {
    let mut is_in_word = before.chars().next_back().is_some_and(char::is_alphanumeric);
    let mut capitalized = String::with_capacity(text.len());
    for character in text.chars() {
        let mut capital = character.to_uppercase();
        match capital.next().filter(|_| !is_in_word && capital.len() == 0) {
            Some(capital) => capitalized.push(capital),
            None => capitalized.push(character),
        }
        let continues_word = matches!(character, '\'' | '’' | '_' | '\u{AD}' | '\u{300}'..='\u{36F}');
        is_in_word = character.is_alphanumeric() || (is_in_word && continues_word);
    }
    capitalized
}
