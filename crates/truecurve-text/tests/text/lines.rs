//! Paragraphs of spans. Most cases use a font of squares, in which every letter is one em wide.

use crate::build;
use crate::sans;
use truecurve::{Rect, Shape};
use truecurve_text::line::{Bidi, Caps, Direction, Line, Orientation, Paragraph, Side, SpanStyle, Wrap};
use truecurve_text::{Error, Font, FontQuery, FontStack, Fonts, Slant, TextStyle};

fn squares() -> Font {
    Font::new(build::sfnt(build::squares("Squares", "abAB1 -/,אב漢"))).unwrap()
}

fn style(size: f64) -> SpanStyle {
    SpanStyle::new(&FontStack::new(&squares(), None), size)
}

fn paragraph(text: &str, style: &SpanStyle) -> Paragraph {
    let mut paragraph = Paragraph::new(Direction::Auto);
    paragraph.push(text, style);
    paragraph
}

fn line(paragraph: Paragraph) -> Line {
    paragraph.shape().unwrap().lines(f64::INFINITY).unwrap().remove(0)
}

fn ink(text: &str, style: &SpanStyle) -> Rect {
    line(paragraph(text, style)).run().ink_bounds().unwrap().unwrap()
}

/// The characters of each line from left to right, with `#` for a box and `_` for a gap.
fn seen(paragraph: Paragraph, width: f64) -> Vec<String> {
    let text = paragraph.text().to_owned();
    let lines = paragraph.shape().unwrap().lines(width).unwrap();
    let spell = |line: &Line| line.clusters().iter().map(|it| &text[it.bytes.clone()]).collect::<String>();
    lines.iter().map(|line| spell(line).replace('\u{FFFC}', "#").replace('\u{2063}', "_")).collect()
}

fn wrapped(text: &str, wrap: Wrap, width: f64) -> Vec<String> {
    let mut style = style(1.);
    style.wrap = wrap;
    seen(paragraph(text, &style), width)
}

#[test]
fn spans_keep_their_sizes_and_trailing_spaces_count() {
    let mut paragraph = paragraph("a ", &style(10.));
    assert_eq!(paragraph.push("b  ", &style(20.)), 1);
    let line = line(paragraph);
    let places: Vec<_> = line.clusters().iter().map(|cluster| (cluster.span, cluster.x)).collect();
    assert_eq!(places, [(0, 0.), (0, 10.), (1, 20.), (1, 40.), (1, 60.)]);
    assert_eq!([line.advance(), line.width(), line.ascent(), line.descent()], [80., 40., 20., 4.]);
}

#[test]
fn letters_are_kerned_and_joined_across_spans() {
    let style = SpanStyle::new(&FontStack::new(&sans(), None), 2048.);
    let split = |first: &str, second: &str| {
        let mut paragraph = paragraph(first, &style);
        paragraph.push(second, &style);
        line(paragraph)
    };
    // A and V are each 1,401 units wide, and the pair is kerned by 131.
    assert_eq!(split("A", "V").advance(), 2671.);
    let ids: Vec<_> = split("ب", "ب").run().glyphs().map(|(_, glyph)| glyph.id()).collect();
    assert_eq!(ids, ['\u{FE90}', '\u{FE91}'].map(|form| sans().glyph_id(form).unwrap()));
}

#[test]
fn spacing_widens_letters_and_spaces_and_parts_ligatures() {
    let font = squares();
    let text = TextStyle::new(&font, 10.).letter_spacing(1.).word_spacing(5.).shape("a b ").unwrap();
    assert_eq!([text.advance(), text.ascent(), text.descent()], [54., 10., 2.]);
    let font = sans();
    let spaced = TextStyle::new(&font, 10.).letter_spacing(1.);
    assert_eq!(spaced.shape("fi").unwrap().run().glyphs().count(), 2);
    assert_eq!(
        spaced.shape("ببب").unwrap().width(),
        TextStyle::new(&font, 10.).shape("ببب").unwrap().width()
    );
}

#[test]
fn the_base_direction_and_overrides_set_the_order() {
    let order = |direction, bidi: Option<Bidi>| {
        let mut paragraph = Paragraph::new(direction);
        paragraph.push("אב ", &style(1.));
        bidi.into_iter().for_each(|bidi| paragraph.push_bidi(bidi, Direction::RightToLeft));
        paragraph.push("ab", &style(1.));
        paragraph.pop_bidi();
        seen(paragraph, f64::INFINITY).remove(0)
    };
    assert_eq!(order(Direction::LeftToRight, None), "בא ab");
    assert_eq!(order(Direction::RightToLeft, None), "ab בא");
    assert_eq!(order(Direction::Auto, Some(Bidi::Override)), "ba בא");
    assert_eq!(order(Direction::LeftToRight, Some(Bidi::IsolateOverride)), "בא ba");
}

#[test]
fn each_kind_of_wrapping_breaks_where_css_says() {
    assert_eq!(wrapped("aa bbbbb a", Wrap::None, 4.), ["aa bbbbb a"]);
    assert_eq!(wrapped("aa bbbbb a", Wrap::Words, 4.), ["aa", "bbbbb", "a"]);
    assert_eq!(wrapped("aa bbbbb a", Wrap::BreakWord, 4.), ["aa", "bbbb", "b a"]);
    assert_eq!(wrapped("aa bbbbb a", Wrap::BreakAll, 4.), ["aa b", "bbbb", "a"]);
    assert_eq!(wrapped("漢漢漢 漢", Wrap::Words, 2.), ["漢漢", "漢", "漢"]);
    assert_eq!(wrapped("漢漢漢 漢", Wrap::KeepAll, 2.), ["漢漢漢", "漢"]);
    assert_eq!(wrapped("a/b a-b -1", Wrap::Words, 0.), ["a/b", "a-", "b", "-1"]);
    assert_eq!(wrapped("a\n\nb\n", Wrap::None, 0.), ["a", "", "b", ""]);
}

#[test]
fn a_soft_hyphen_shows_only_at_a_break() {
    let shaped = paragraph("aa\u{AD}bb", &style(1.)).shape().unwrap();
    let advances = |width| shaped.lines(width).unwrap().iter().map(Line::advance).collect::<Vec<_>>();
    assert_eq!((advances(4.), advances(3.)), (vec![4.], vec![3., 2.]));
}

#[test]
fn the_content_widths_are_those_of_the_longest_word_and_line() {
    for (wrap, least) in [(Wrap::Words, 3.), (Wrap::BreakWord, 3.), (Wrap::Anywhere, 1.), (Wrap::None, 6.)] {
        let mut style = style(1.);
        style.wrap = wrap;
        let shaped = paragraph("aa bbb \na", &style).shape().unwrap();
        assert_eq!([shaped.min_content_width(), shaped.max_content_width()], [least, 6.], "{wrap:?}");
    }
}

#[test]
fn lines_break_around_boxes_and_never_between_a_gap_and_its_text() {
    let mut paragraph = paragraph("a ", &style(1.));
    paragraph.push_gap(1., Side::Start);
    paragraph.push("b ", &style(1.));
    paragraph.push_gap(1., Side::End);
    paragraph.push("a", &style(1.));
    paragraph.push_box(2., Wrap::Words);
    assert_eq!(seen(paragraph.clone(), 0.), ["a", "_b_", "a", "#"]);
    assert_eq!(line(paragraph).advance(), 9.);
}

#[test]
fn tabs_go_to_their_stops_and_spaces_stretch() {
    let xs = |line: &Line| line.clusters().iter().map(|cluster| cluster.x).collect::<Vec<_>>();
    assert_eq!(xs(&line(paragraph("a\t\tb", &style(1.)))), [0., 1., 8., 16.]);
    let mut line = line(paragraph("a b a ", &style(1.)));
    line.stretch_spaces(4.);
    assert_eq!(xs(&line), [0., 1., 4., 5., 8., 9.]);
}

/// Skia adds 1/32 of the em to a stem from 36 px up, and slants by a quarter.
#[test]
fn bold_and_italic_are_imitated_where_the_family_lacks_them() {
    let mut fonts = Fonts::new();
    fonts.add_as(squares(), FontQuery::new(["Squares"]));
    let style = |query: FontQuery| SpanStyle::new(&fonts.stack(&query).unwrap(), 1000.);
    let mut bold = style(FontQuery::new(["Squares"]).weight(700.));
    assert_eq!(ink("a", &bold).inflate(0.25, 0.25).expand(), Rect::new(-16., -1016., 1016., 16.));
    assert_eq!(line(paragraph("a", &bold)).advance(), 1000.);
    bold.imitates_bold = false;
    assert_eq!(ink("a", &bold).area(), 1e6);
    assert_eq!(ink("a", &style(FontQuery::new(["Squares"]).slant(Slant::Italic))).x1, 1250.);

    let real = SpanStyle::new(&FontStack::new(&Font::new(dejavu::sans::bold()).unwrap(), None), 1000.);
    assert_eq!(ink("a", &style(FontQuery::new(["DejaVu Sans"]).weight(700.))), ink("a", &real));
}

/// A thin border round a shape adds its width times the perimeter.
#[test]
fn an_imitated_bold_grows_curves_outwards_and_holes_inwards() {
    let mut fonts = Fonts::new();
    fonts.add_as(sans(), FontQuery::new(["Regular"]));
    let outline = |weight| {
        let stack = fonts.stack(&FontQuery::new(["Regular"]).weight(weight)).unwrap();
        line(paragraph("o", &SpanStyle::new(&stack, 64.))).run().to_path().unwrap()
    };
    let gain = outline(700.).area().abs() - outline(400.).area().abs();
    assert!((gain / outline(400.).perimeter(1e-6) - 1.).abs() < 0.02, "{gain}");
}

#[test]
fn small_capitals_are_imitated_at_seven_tenths() {
    let mut style = style(10.);
    style.caps = Caps::Small;
    let small = line(paragraph("Aa1", &style));
    let ids: Vec<_> = small.run().glyphs().map(|(_, glyph)| glyph.id()).collect();
    assert_eq!((small.advance(), ids[0]), (27., ids[1]));
    style.caps = Caps::AllSmall;
    assert_eq!(line(paragraph("Aa", &style)).advance(), 14.);
}

/// The font has no vertical metrics, so an upright letter takes its ascent and descent.
#[test]
fn upright_letters_are_stacked_on_the_middle_of_the_line() {
    let mut style = style(10.);
    style.orientation = Orientation::Mixed;
    assert_eq!(line(paragraph("a漢", &style)).advance(), 22.);
    assert_eq!(ink("漢", &style), Rect::new(0., -9., 10., 1.));
    style.orientation = Orientation::Upright;
    assert_eq!(line(paragraph("a漢", &style)).advance(), 24.);
}

#[test]
fn numbers_that_are_not_finite_are_errors() {
    let mut spaced = style(1.);
    spaced.letter_spacing = f64::NAN;
    assert!(matches!(paragraph("a", &spaced).shape(), Err(Error::BadNumber { .. })));
    assert!(paragraph("a", &style(1.)).shape().unwrap().lines(f64::NAN).is_err());
}

#[test]
fn at_any_width_every_letter_is_on_one_line_and_the_lines_fit() {
    let pieces =
        ["a", "bb", " ", "  ", "-", "אב", "漢", "\n", "\t", "a\u{301}", "\u{2029}", "\r\n", "\u{AD}"];
    let mut state = 7_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let mut style = style(1.);
    for _ in 0..500 {
        let mut paragraph = Paragraph::new([Direction::Auto, Direction::RightToLeft][below(2)]);
        for _ in 0..below(20) {
            style.wrap = [Wrap::Words, Wrap::Anywhere, Wrap::None, Wrap::BreakAll][below(4)];
            match below(12) {
                0 => _ = paragraph.push_gap(1., [Side::Start, Side::End][below(2)]),
                1 => _ = paragraph.push_box(2., style.wrap),
                2 => paragraph.push_bidi(Bidi::Isolate, Direction::RightToLeft),
                3 => paragraph.pop_bidi(),
                _ => _ = paragraph.push(pieces[below(pieces.len())], &style),
            }
        }
        let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).count();
        let text = paragraph.text().to_owned();
        assert_eq!(letters(&seen(paragraph.clone(), below(8) as f64).concat()), letters(&text), "{text:?}");
        let shaped = paragraph.shape().unwrap();
        assert_eq!(shaped.lines(shaped.max_content_width()).unwrap().len(), text.split('\n').count());
        if !text.contains(['\t', '\u{AD}']) {
            let least = shaped.min_content_width();
            assert!(shaped.lines(least).unwrap().iter().all(|line| line.width() <= least), "{text:?}");
        }
    }
}
