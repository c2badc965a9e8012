//! The attribute `font`.

use super::stretch::Stretch;
use crate::memo::Memo;
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use truecurve_svg::values;
use truecurve_text::Slant;

/// What relative sizes refer to, as a canvas here is in no document.
const DEFAULT_SIZE: f64 = 10.;
const GENERIC_FAMILIES: [&str; 6] = ["serif", "sans-serif", "monospace", "cursive", "fantasy", "system-ui"];
/// These are families only in quotes.
const RESERVED: [&str; 6] = ["inherit", "initial", "unset", "revert", "revert-layer", "default"];

pub(crate) struct Font {
    pub parts: values::Font,
    /// As it is read back.
    pub text: String,
}

impl Font {
    pub fn parse(text: &str) -> Option<Rc<Self>> {
        thread_local! {
            static KNOWN: RefCell<Memo<String, Option<Rc<Font>>>> = RefCell::new(Memo::new(1 << 15));
        }
        KNOWN.with_borrow_mut(|known| {
            known.get(text).unwrap_or_else(|| known.keep(text.into(), Self::read(text), text.len() + 1))
        })
    }

    fn read(text: &str) -> Option<Rc<Self>> {
        let parts = values::font(text, DEFAULT_SIZE)?;
        let is_quoted =
            |family: &str| ['"', '\''].iter().any(|mark| text.contains(&format!("{mark}{family}{mark}")));
        let is_valid = parts.families.iter().all(|family| !is_reserved(family) || is_quoted(family));
        is_valid.then(|| Rc::new(Self { text: serialize(&parts), parts }))
    }
}

impl PartialEq for Font {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Font {}

impl Hash for Font {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.text.hash(hasher);
    }
}

fn is_reserved(family: &str) -> bool {
    RESERVED.iter().any(|word| family.eq_ignore_ascii_case(word))
}

/// The shortest form, with the size in pixels and no line height.
fn serialize(font: &values::Font) -> String {
    let mut words = Vec::new();
    match font.slant {
        Slant::Italic => words.push("italic".to_owned()),
        Slant::Oblique => words.push("oblique".to_owned()),
        _ => {}
    }
    if font.has_small_caps {
        words.push("small-caps".into());
    }
    match font.weight {
        400. => {}
        700. => words.push("bold".into()),
        weight => words.push(weight.to_string()),
    }
    words
        .extend(Some(Stretch::of(font.width)).filter(|&it| it != Stretch::Normal).map(|it| it.name().into()));
    words.push(format!("{}px", font.size as f32));
    words.push(font.families.iter().map(|family| serialize_family(family)).collect::<Vec<_>>().join(", "));
    words.join(" ")
}

fn serialize_family(family: &str) -> String {
    if let Some(generic) = GENERIC_FAMILIES.iter().find(|generic| family.eq_ignore_ascii_case(generic)) {
        return (*generic).into();
    }
    let is_letter = |it: char| it.is_ascii_alphabetic() || it == '_' || !it.is_ascii();
    let is_identifier = family.strip_prefix('-').unwrap_or(family).starts_with(is_letter)
        && family.chars().all(|it| is_letter(it) || it.is_ascii_digit() || it == '-');
    if is_identifier && !is_reserved(family) {
        return family.into();
    }
    format!("\"{}\"", family.replace('\\', "\\\\").replace('"', "\\\""))
}
