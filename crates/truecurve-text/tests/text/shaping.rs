//! From strings to glyphs: shaping, direction, lines and fallback.

use crate::build::{self, paint};
use crate::sans;
use truecurve::Rect;
use truecurve_text::{Align, Error, Font, Fonts, Text, TextStyle};

fn ids(text: &Text) -> Vec<u32> {
    text.run().glyphs().map(|(_, glyph)| glyph.id()).collect()
}

fn ids_of(font: &Font, characters: &str) -> Vec<u32> {
    characters.chars().map(|c| font.glyph_id(c).unwrap()).collect()
}

fn squares() -> Font {
    Font::new(build::sfnt(build::squares("Squares", "ab -אב"))).unwrap()
}

/// The x of each glyph, line by line.
fn lines(text: &Text) -> Vec<Vec<f64>> {
    let on = |y: f64| text.run().glyphs().map(|(_, g)| g.position()).filter(move |p| p.y == y).map(|p| p.x);
    text.baselines().iter().map(|&y| on(y).collect()).collect()
}

#[test]
fn kerning_and_ligatures_are_on_and_can_be_turned_off() {
    let font = sans();
    let style = TextStyle::new(&font, 2048.);
    // A and V are each 1,401 units wide, and the pair is kerned by 131.
    assert_eq!(style.shape("AV").unwrap().width(), 2671.);
    assert_eq!(style.clone().feature(*b"kern", 0).shape("AV").unwrap().width(), 2802.);
    assert_eq!(ids(&style.shape("fi").unwrap()), ids_of(&font, "ﬁ"));
    assert_eq!(ids(&style.feature(*b"liga", 0).shape("fi").unwrap()), ids_of(&font, "fi"));
}

#[test]
fn right_to_left_runs_are_reordered_mirrored_and_joined() {
    let font = sans();
    let shaped = |text| ids(&TextStyle::new(&font, 10.).shape(text).unwrap());
    assert_eq!(shaped("a אב 12 ג b"), ids_of(&font, "a ג 12 בא b"));
    assert_eq!(shaped("א (ab)"), ids_of(&font, "(ab) א"));
    assert_eq!(shaped("אב ببب"), ids_of(&font, "\u{FE90}\u{FE92}\u{FE91} בא"));
}

#[test]
fn text_is_measured_from_the_fonts_metrics() {
    let text = TextStyle::new(&squares(), 10.).shape("ab\r\n\na").unwrap();
    assert_eq!((text.width(), text.height(), text.baselines()), (20., 39., &[10.5, 23.5, 36.5][..]));
    assert_eq!(text.run().ink_bounds().unwrap(), Some(Rect::new(0., 0.5, 20., 36.5)));
    let empty = TextStyle::new(&squares(), 10.).shape("").unwrap();
    assert_eq!((empty.width(), empty.height(), empty.run().ink_bounds().unwrap()), (0., 13., None));
}

#[test]
fn lines_break_at_spaces_and_hyphens_and_inside_long_words() {
    let font = squares();
    let lengths = |text, width| -> Vec<usize> {
        lines(&TextStyle::new(&font, 1.).max_width(width).shape(text).unwrap()).iter().map(Vec::len).collect()
    };
    assert_eq!(lengths("aa bb   aa-bbb a", 5.), [5, 3, 5]);
    assert_eq!(lengths("a bbbbbbb a", 3.), [1, 3, 3, 3]);
    assert_eq!(lengths("ab", 0.), [1, 1]);
}

#[test]
fn lines_are_aligned_by_request_or_by_their_direction() {
    let font = squares();
    let style = TextStyle::new(&font, 10.);
    assert_eq!(lines(&style.shape("ab\na\nא").unwrap()), [vec![0., 10.], vec![0.], vec![10.]]);
    assert_eq!(lines(&style.align(Align::Center).max_width(50.).shape("ab").unwrap()), [[15., 25.]]);
}

fn emoji_font(family: &str, joins: bool) -> Vec<u8> {
    let mut tables = build::squares(family, "👩\u{200D}🚀❤\u{E000}");
    tables.extend(paint::tables(&[1, 3, 4, 5], paint::square(paint::solid(paint::RED)), &[]));
    tables.extend(joins.then(|| build::ligature(&[1, 2, 3], 5)));
    build::sfnt(tables)
}

#[test]
fn an_emoji_sequence_goes_whole_to_the_font_that_joins_it() {
    let (font, mut fonts) = (sans(), Fonts::new());
    fonts.add_data(build::sfnt(build::squares("Plain", "👩🚀"))).unwrap();
    fonts.add_data(emoji_font("Old", false)).unwrap();
    fonts.add_data(emoji_font("New", true)).unwrap();
    let families = |text| -> Vec<String> {
        let text = TextStyle::new(&font, 10.).fallback(&fonts).shape(text).unwrap();
        text.run().glyphs().map(|(font, _)| font.family().into()).collect()
    };
    assert_eq!(families("a👩\u{200D}🚀b"), ["DejaVu Sans", "New", "DejaVu Sans"]);
    assert_eq!(families("🚀"), ["Old"]);
    assert_eq!(families("🚀\u{FE0E}")[0], "Plain");
    assert_eq!(families("❤"), ["DejaVu Sans"]);
    assert_eq!(families("❤\u{FE0F}")[0], "Old");
}

#[test]
fn missing_glyphs_give_one_warning_for_each_replacement() {
    let (font, fonts) = (squares(), Fonts::new());
    let text = TextStyle::new(&font, 10.).fallback(&fonts).shape("aЖ\u{200B}Я漢Ж漢\u{1B}").unwrap();
    let warnings: Vec<_> = text.warnings().iter().map(ToString::to_string).collect();
    let lacks = "the font \"Squares\" has no glyph for";
    assert_eq!(
        warnings,
        [
            format!(r#"{lacks} "Ж" (U+0416), "Я" (U+042F); used "DejaVu Sans" instead"#),
            format!(r#"{lacks} "\u{{1b}}" (U+001B), "漢" (U+6F22); used its missing-glyph box instead"#),
        ]
    );
    assert_eq!(ids(&text).iter().filter(|&&id| id == 0).count(), 3);
}

#[test]
fn a_bad_size_is_an_error() {
    for size in [-1., f64::NAN, f64::INFINITY] {
        assert!(matches!(TextStyle::new(&sans(), size).shape("a"), Err(Error::BadNumber { .. })));
    }
}
