//! The bullets and numbers of lists.

use super::tree::Marker;
use crate::style::values::lines::{MarkerType, Numbering};
use crate::xml::Node;

/// Counts the items of one list.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    next: i64,
    step: i64,
}

impl Counter {
    pub const FROM_ONE: Self = Self { next: 1, step: 1 };

    /// The counter that an element starts, if it is a list.
    pub fn of(element: Node<'_>) -> Option<Self> {
        let start = integer(element, "start");
        match element.html_name() {
            "ol" if element.attribute("reversed").is_some() => {
                let items = element.children().filter(|child| child.html_name() == "li");
                Some(Self { next: start.unwrap_or(items.count() as i64), step: -1 })
            }
            "ol" => Some(Self { next: start.unwrap_or(1), step: 1 }),
            "ul" | "menu" | "dir" => Some(Self::FROM_ONE),
            _ => None,
        }
    }

    /// Counts an item, and gives its marker.
    pub fn mark(&mut self, item: Node<'_>, kind: &MarkerType) -> Option<Marker> {
        let number = integer(item, "value").unwrap_or(self.next);
        self.next = number + self.step;
        Some(match kind {
            MarkerType::None => return None,
            MarkerType::Bullet(bullet) => Marker::Bullet(*bullet),
            MarkerType::Text(text) => Marker::Text(text.to_string()),
            MarkerType::Number(numbering) => Marker::Text(format!("{}. ", numeral(number, *numbering))),
            MarkerType::Unknown(_) => Marker::Text(format!("{number}. ")),
        })
    }
}

fn integer(element: Node<'_>, attribute: &str) -> Option<i64> {
    element.attribute(attribute)?.trim().parse::<i32>().ok().map(i64::from)
}

/// A number that the system cannot write is decimal, as CSS Counter Styles asks.
fn numeral(number: i64, numbering: Numbering) -> String {
    const LATIN: &str = "abcdefghijklmnopqrstuvwxyz";
    match (numbering, number) {
        (Numbering::LeadingZero, _) => format!("{number:02}"),
        (Numbering::LowerRoman, 1..4000) => roman(number).to_lowercase(),
        (Numbering::UpperRoman, 1..4000) => roman(number),
        (Numbering::LowerAlpha, 1..) => alphabetic(number, LATIN),
        (Numbering::UpperAlpha, 1..) => alphabetic(number, LATIN).to_uppercase(),
        (Numbering::LowerGreek, 1..) => alphabetic(number, "αβγδεζηθικλμνξοπρστυφχψω"),
        _ => number.to_string(),
    }
}

fn roman(mut number: i64) -> String {
    const SIGNS: [&str; 13] = ["M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"];
    const VALUES: [i64; 13] = [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1];
    let mut text = String::new();
    for (sign, value) in SIGNS.into_iter().zip(VALUES) {
        text += &sign.repeat((number / value) as usize);
        number %= value;
    }
    text
}

/// a, b, ... z, aa, ab, ...
fn alphabetic(mut number: i64, alphabet: &str) -> String {
    let letters: Vec<char> = alphabet.chars().collect();
    let mut text = String::new();
    while number > 0 {
        number -= 1;
        text.insert(0, letters[number as usize % letters.len()]);
        number /= letters.len() as i64;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_follow_their_systems() {
        assert_eq!(numeral(1994, Numbering::UpperRoman), "MCMXCIV");
        assert_eq!(numeral(4000, Numbering::LowerRoman), "4000");
        assert_eq!(numeral(26, Numbering::LowerAlpha), "z");
        assert_eq!(numeral(28, Numbering::UpperAlpha), "AB");
        assert_eq!(numeral(0, Numbering::LowerAlpha), "0");
        assert_eq!(numeral(25, Numbering::LowerGreek), "αα");
        assert_eq!(numeral(7, Numbering::LeadingZero), "07");
    }
}
