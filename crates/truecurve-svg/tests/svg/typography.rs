//! Where letters go, and what is drawn with them. The font is Ahem at 10 px: its X is a square that reaches 8 px
//! above the baseline and 2 below, its p is the lowest fifth of that square, and every advance is 10 px.

use crate::{BLACK, BLUE, CLEAR, RED, assert_one_warning, assert_pixel, data_url, page};
use font_test_data::{AHEM, VAZIRMATN_VAR};
use truecurve::Pixmap;
use truecurve_svg::truecurve_text::{Font, FontQuery};
use truecurve_svg::{Document, Error, Fonts, Options};

fn options() -> Options {
    let mut fonts = Fonts::new();
    fonts.add_data(AHEM).unwrap();
    fonts.add_as(Font::new(VAZIRMATN_VAR).unwrap(), FontQuery::new(["Vazirmatn"]));
    Options::new().fonts(fonts).font_family("Ahem").font_size(10.)
}

fn parse(content: &str) -> Document {
    Document::parse(page(content), &options()).unwrap()
}

fn draw(content: &str) -> Pixmap {
    parse(content).render(100, 100).unwrap()
}

fn are_alike(content: &str, reference: &str) -> bool {
    let expected = draw(reference);
    assert!(expected.data().iter().any(|&level| level > 0));
    draw(content).data().iter().zip(expected.data()).all(|(a, b)| a.abs_diff(*b) <= 1)
}

/// Each box is x, y, width and height.
#[track_caller]
fn assert_boxes(content: &str, boxes: &[[f64; 4]]) {
    let path: String =
        boxes.iter().map(|[x, y, width, height]| format!("M{x} {y}h{width}v{height}H{x}z")).collect();
    assert!(are_alike(content, &format!("<path d='{path}'/>")), "{content} is not {boxes:?}");
}

/// Each square is the x and the y of an X's origin.
#[track_caller]
fn assert_squares(content: &str, squares: &[[i32; 2]]) {
    let boxes: Vec<_> = squares.iter().map(|&[x, y]| [x.into(), f64::from(y - 8), 10., 10.]).collect();
    assert_boxes(content, &boxes);
}

/// The text is on the baseline y = 20.
#[track_caller]
fn assert_row(attributes: &str, content: &str, xs: &[i32]) {
    let squares: Vec<_> = xs.iter().map(|&x| [x, 20]).collect();
    assert_squares(&format!("<text y='20' {attributes}>{content}</text>"), &squares);
}

#[test]
fn spaces_collapse_across_spans_and_vanish_at_the_ends() {
    assert_row("", "X<tspan> X</tspan>", &[0, 20]);
    assert_row("", "\n X <tspan>\t</tspan> <tspan> X </tspan>X", &[0, 20, 40]);
    assert_row("x='50' text-anchor='end'", "X <tspan> </tspan>", &[40]);
    assert_row("", "X&#x2029;X&#x2028;X&#xAD;X", &[0, 20, 40, 50]);
}

#[test]
fn white_space_and_xml_space_keep_spaces() {
    for keeps in ["style='white-space: pre'", "style='white-space: break-spaces'", "xml:space='preserve'"] {
        assert_row(keeps, " X\n\t<tspan> X</tspan>", &[10, 50]);
    }
    assert_row("xml:space='preserve'", "X<tspan xml:space='default'>   X</tspan>", &[0, 20]);
    assert_row("xml:space='preserve' style='white-space: normal'", "X   X", &[0, 20]);
}

#[test]
fn lists_place_each_character_and_inner_ones_win() {
    assert_squares(
        "<text x='0 20 40' y='20' dy='0 10'>XX<tspan x='60' dx='1 2'>XX</tspan><tspan y='70'>X</tspan></text>",
        &[[0, 20], [20, 30], [61, 30], [73, 30], [83, 70]],
    );
    assert_boxes("<text x='20' y='20' rotate='90'>XX</text>", &[[18., 20., 20., 10.]]);
    assert_row(
        "x='10%' dx='1em'",
        "X<tspan display='none'>X</tspan><tspan visibility='hidden'>X</tspan>X",
        &[20, 40],
    );
}

#[test]
fn the_anchor_follows_the_direction() {
    assert_row("x='50' text-anchor='middle'", "XX", &[40, 50]);
    assert_row("x='50' direction='rtl'", "XX", &[30, 40]);
    assert_row("x='50' direction='rtl' text-anchor='end'", "XX", &[50, 60]);
    let reversed = "<text y='20'>X<tspan direction='rtl' unicode-bidi='bidi-override'>XXp</tspan></text>";
    assert!(are_alike(reversed, "<text y='20'>XpXX</text>"));
}

#[test]
fn a_text_length_is_shared_over_spans() {
    assert_row("textLength='90'", "X<tspan>X</tspan>X", &[0, 40, 80]);
    assert_row("", "X<tspan textLength='50'>XX</tspan>", &[0, 10, 50]);
    assert_row("textLength='90'", "X<tspan textLength='30'>XX</tspan>", &[0, 60, 80]);
    assert_row("x='50' text-anchor='middle' textLength='60'", "XX", &[20, 70]);
    let stretched = "<text y='20' textLength='90' lengthAdjust='spacingAndGlyphs'>X <tspan>X</tspan></text>";
    assert_boxes(stretched, &[[0., 12., 30., 10.], [60., 12., 30., 10.]]);
}

#[test]
fn letters_and_words_can_be_spaced() {
    assert_row("letter-spacing='5' word-spacing='1em'", "XX X", &[0, 15, 55]);
}

#[test]
fn baselines_and_their_shifts_move_spans() {
    for (baseline, y) in [("central", 23), ("middle", 24), ("text-before-edge", 28), ("ideographic", 18)] {
        assert_squares(&format!("<g dominant-baseline='{baseline}'><text y='20'>X</text></g>"), &[[0, y]]);
        assert_squares(
            &format!("<text y='20'><tspan alignment-baseline='{baseline}'>X</tspan></text>"),
            &[[0, y]],
        );
    }
    assert_squares(
        "<text y='20' baseline-shift='sub'>X<tspan baseline-shift='100%'>X<tspan baseline-shift='super'>X</tspan></tspan>X</text>",
        &[[0, 25], [10, 15], [20, 10], [30, 25]],
    );
}

#[test]
fn a_span_with_opacity_is_one_group() {
    let picture =
        draw("<text y='20'>X<tspan opacity='.5' stroke='black' stroke-width='4' dx='10'>X</tspan></text>");
    assert_pixel(&picture, (5, 15), BLACK);
    assert_pixel(&picture, (20, 15), [0, 0, 0, 128]);
}

#[test]
fn the_case_of_letters_can_be_changed() {
    let text = |style: &str, content: &str| {
        format!("<text y='20' font-family='sans-serif' style='{style}'>{content}</text>")
    };
    for (case, written, shown) in [
        ("uppercase", "straße", "STRASSE"),
        ("lowercase", "ΟΔΟΣ", "οδος"),
        ("capitalize", "it's o<tspan>ne-t</tspan>wo", "It's One-Two"),
    ] {
        assert!(are_alike(&text(&format!("text-transform: {case}"), written), &text("", shown)), "{case}");
    }
    assert_boxes(
        "<text y='20' font-variant='small-caps'>Xp</text>",
        &[[0., 12., 10., 10.], [10., 14.4, 7., 7.]],
    );
}

#[test]
fn shadows_lie_under_the_text_with_the_first_on_top() {
    let picture = draw("<text y='20' color='blue' style='text-shadow: 5px 0 red, 10px 0'>X</text>");
    for (x, expected) in [(7, BLACK), (12, RED), (17, BLUE), (22, CLEAR)] {
        assert_pixel(&picture, (x, 15), expected);
    }
    // One standard deviation from a long straight edge, a Gaussian leaves 15.87 %.
    let blurred = draw(
        "<text x='-1' y='80' font-size='100' style='text-shadow: -51px 0 5px' fill-opacity='0' fill='red'>X</text>",
    );
    assert_pixel(&blurred, (50, 50), [0, 0, 0, 40]);
}

#[test]
fn decorations_have_a_place_a_style_and_a_colour() {
    let decorated =
        |decoration: &str| format!("<text y='20' style='text-decoration: {decoration}'>&#xA0;&#xA0;</text>");
    assert_boxes(&decorated("underline overline"), &[[0., 21., 20., 1.], [0., 11., 20., 1.]]);
    assert_boxes(&decorated("line-through 2px"), &[[0., 19. - 8. / 3., 20., 2.]]);
    assert_boxes(&decorated("underline double"), &[[0., 21., 20., 1.], [0., 23., 20., 1.]]);
    assert_boxes(&decorated("dashed underline 4px"), &[[0., 22., 8., 4.], [12., 22., 8., 4.]]);
    assert_pixel(&draw(&decorated("underline 4px red")), (5, 23), RED);
    let from_outside = "<g style='text-decoration: overline'><text y='20' fill='blue'><tspan fill='red'>X</tspan></text></g>";
    assert_pixel(&draw(from_outside), (5, 11), BLUE);
    // Ahem asks for a line 0.02 em thick, 0.133 em below the baseline.
    let underlined =
        |size| format!("<text y='20' font-size='{size}' text-decoration='underline'>&#xA0;</text>");
    assert_boxes(&underlined(20), &[[0., 22.46, 20., 0.4]]);
    assert_boxes(&underlined(10), &[[0., 21., 10., 1.]]);
}

#[test]
fn an_underline_keeps_clear_of_descenders() {
    let text = "<text y='20' style='text-decoration: underline'>&#xA0;p&#xA0;</text>";
    assert_boxes(text, &[[0., 21., 9., 1.], [10., 20., 10., 2.], [21., 21., 9., 1.]]);
}

#[test]
fn features_and_axes_reach_the_font() {
    let text = |style: &str, content: &str| {
        format!("<text y='50' font-size='50' style=\"{style}\">{content}</text>")
    };
    let parted = text("font-family: sans-serif", "f&#x200C;i");
    for style in [
        "font-feature-settings: 'liga' off",
        "font-variant-ligatures: none",
        "font-variant: no-common-ligatures",
    ] {
        assert!(are_alike(&text(&format!("font-family: sans-serif; {style}"), "fi"), &parted), "{style}");
    }
    assert!(!are_alike(&text("font-family: sans-serif", "fi"), &parted));
    let varied = text("font-family: Vazirmatn; font-variation-settings: 'wght' 850", "A");
    assert!(are_alike(&varied, &text("font: 850 50px/2 Vazirmatn", "A")));
    assert!(!are_alike(&varied, &text("font-family: Vazirmatn", "A")));
}

#[test]
fn vertical_text_runs_down_the_middle_of_its_line() {
    let vertical =
        |style: &str| format!("<text x='50' y='10' style='writing-mode: vertical-rl; {style}'>Xp</text>");
    assert_boxes(&vertical(""), &[[45., 10., 10., 10.], [45., 20., 2., 10.]]);
    assert_boxes(&vertical("text-orientation: upright"), &[[45., 10., 10., 10.], [45., 28., 10., 2.]]);
}

#[test]
fn text_follows_a_path_and_stops_at_its_end() {
    let on_path = |attributes: &str| {
        format!(
            "<defs><path id='p' d='M0 20H30V42'/></defs><text><textPath href='#p' {attributes}>X X X X</textPath></text>"
        )
    };
    assert_boxes(&on_path(""), &[[0., 12., 10., 10.], [20., 12., 10., 10.], [28., 30., 10., 10.]]);
    assert_boxes(
        &on_path("startOffset='100%' text-anchor='end'"),
        &[[2., 12., 10., 10.], [22., 12., 10., 10.], [28., 32., 10., 10.]],
    );
    assert_one_warning(&parse("<text><textPath href='#gone'>X</textPath></text>"), "textPath");
}

#[test]
fn letter_spacing_does_not_move_a_text_off_its_anchor() {
    let spaced = |anchor| format!("<text x='50' y='20' letter-spacing='20' text-anchor='{anchor}'>XX</text>");
    assert_squares(&spaced("middle"), &[[30, 20], [60, 20]]);
    assert_squares(&spaced("end"), &[[10, 20], [40, 20]]);
}

#[test]
fn a_path_that_rounding_blurs_is_measured_at_once() {
    for scale in ["1", "1e11", "1e130"] {
        let far = format!("<circle id='c' cx='120' cy='-1e38' r='1e7' transform='scale({scale})'/>");
        let document =
            parse(&format!("<defs>{far}</defs><text><textPath href='#c'>XXXXXXXX</textPath></text>"));
        assert!(document.bounds().is_none_or(|bounds| bounds.y1 < 0.));
    }
}

#[test]
fn a_tref_shows_the_characters_of_another_element() {
    let source = "<defs><text id='t'>X <tspan fill='red'>X</tspan></text></defs>";
    assert_squares(&format!("{source}<text y='20'><tref href='#t'/></text>"), &[[0, 20], [20, 20]]);
}

#[test]
fn a_face_takes_the_first_source_that_works() {
    let junk = data_url("font/ttf", "junk");
    let rule = format!(
        "<style>@font-face {{ font-family: Web; src: local(Gone), url(gone.ttf), url({junk}), local(Ahem) }}</style>"
    );
    let content = format!("{rule}<text y='20' font-family='Web, sans-serif'>X</text>");
    assert_squares(&content, &[[0, 20]]);
    assert!(parse(&content).warnings().is_empty());
}

#[test]
fn a_damaged_face_is_passed_over_and_an_unused_one_is_not_read() {
    let number = |at: usize| u32::from_be_bytes(AHEM[at..][..4].try_into().unwrap()) as usize;
    let record = AHEM.windows(4).position(|window| window == b"glyf").unwrap();
    let mut no_outlines = AHEM.to_vec();
    no_outlines[number(record + 8)..][..number(record + 12)].fill(0x7F);
    for (font, fault) in [(&AHEM[..9000], "it is cut short"), (&no_outlines, "has a damaged outline")] {
        let content = |range: &str, family: &str| {
            let url = data_url("font/ttf", font);
            format!(
                "<style>@font-face {{ font-family: Web; src: url({url}); {range} }}</style><text y='20' font-family='{family}'>X</text>"
            )
        };
        assert_squares(&content("", "Web, Ahem"), &[[0, 20]]);
        assert_one_warning(&parse(&content("", "Web, Ahem")), fault);
        assert!(parse(&content("", "Ahem")).warnings().is_empty());
        assert!(parse(&content("unicode-range: U+4??", "Web, Ahem")).warnings().is_empty());
    }
}

#[test]
fn a_later_family_of_the_list_is_only_a_note() {
    let document = parse("<text font-family='Gone, Ahem'>X</text>");
    assert!(document.warnings().is_empty());
    assert!(matches!(document.notes(), [note] if note.message().contains("Gone")));
}

#[test]
fn text_that_is_used_over_and_over_counts_against_the_limits() {
    let mut limits = truecurve_svg::Limits::default();
    limits.nodes = 10_000;
    let content = format!("<text id='t'>{}</text>{}", "X".repeat(1000), "<use href='#t'/>".repeat(100));
    let refusal = Document::parse(page(&content), &options().limits(limits)).unwrap_err();
    assert!(matches!(refusal, Error::Limit { name: "nodes", .. }), "{refusal}");
}
