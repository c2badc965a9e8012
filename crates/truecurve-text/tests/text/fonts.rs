//! Choosing fonts from a collection.

use crate::build;
use truecurve_text::{Font, FontQuery, Fonts, Generic, Slant};

fn named(family: &str) -> Font {
    Font::new(build::sfnt(build::squares(family, "a"))).unwrap()
}

fn collection(families: &[&str]) -> Fonts {
    let mut fonts = Fonts::new();
    families.iter().for_each(|family| fonts.add_data(build::sfnt(build::squares(family, "a"))).unwrap());
    fonts
}

fn choice(fonts: &Fonts, families: &[&str]) -> (String, Option<String>) {
    let (font, warning) = fonts.select(&FontQuery::new(families.iter().copied())).unwrap();
    (font.family().into(), warning.map(|warning| warning.to_string()))
}

#[test]
fn an_empty_collection_still_has_a_font_and_says_so() {
    let warning = "no font was found for the family \"Inter\"; used \"DejaVu Sans\" instead";
    assert_eq!(choice(&Fonts::new(), &["Inter"]), ("DejaVu Sans".into(), Some(warning.into())));
    assert_eq!(choice(&Fonts::new(), &["sans-serif"]), ("DejaVu Sans".into(), None));
}

#[test]
fn the_first_family_found_wins_whatever_its_case() {
    let fonts = collection(&["One", "Two"]);
    assert_eq!(choice(&fonts, &["TWO", "One"]), ("Two".into(), None));
    assert!(choice(&fonts, &["Three", "Two"]).1.unwrap().contains("\"Three\"; used \"Two\""));
}

#[test]
fn a_missing_family_gets_one_of_the_same_metrics_or_else_serif() {
    let mut fonts = collection(&["One", "Liberation Sans", "Liberation Serif"]);
    assert_eq!(choice(&fonts, &["Helvetica"]).0, "Liberation Sans");
    assert_eq!(choice(&fonts, &["Inter"]).0, "Liberation Serif");
    fonts.set_generic(Generic::Serif, "One");
    assert_eq!(choice(&fonts, &["serif"]), ("One".into(), None));
    fonts.set_generic(Generic::Serif, "Gone");
    assert!(choice(&fonts, &["serif"]).1.unwrap().contains("\"Gone\"; used \"Liberation Serif\""));
}

/// The expected faces follow the font matching algorithm of CSS Fonts 4.
#[test]
fn styles_are_matched_as_in_css() {
    let style = |weight: u16| FontQuery::new(["Family"]).weight(weight.into());
    let chosen = |faces: &[FontQuery], query: FontQuery| {
        let mut fonts = Fonts::new();
        for (index, face) in faces.iter().enumerate() {
            fonts.add_as(named(&index.to_string()), face.clone());
        }
        fonts.select(&query).unwrap().0.family().parse::<usize>().unwrap()
    };
    let weights = [(400, [300, 500], 1), (400, [100, 600], 0), (500, [400, 600], 0), (300, [100, 400], 0)];
    for (wanted, faces, expected) in weights.into_iter().chain([(600, [500, 900], 1), (900, [400, 700], 1)]) {
        assert_eq!(chosen(&faces.map(style), style(wanted)), expected, "{wanted} among {faces:?}");
    }
    assert_eq!(chosen(&[style(700), style(400).slant(Slant::Oblique)], style(700).slant(Slant::Italic)), 1);
    assert_eq!(chosen(&[style(400).width(50.), style(400).width(100.)], style(400).width(87.5)), 0);
}

#[test]
fn a_declared_face_hides_the_installed_family() {
    let mut fonts = collection(&["One"]);
    fonts.add_as(named("Web"), FontQuery::new(["One"]).weight(900.));
    assert_eq!(choice(&fonts, &["One"]), ("Web".into(), None));
}

#[test]
fn faces_declared_as_one_family_complete_each_other() {
    let mut fonts = Fonts::new();
    fonts.add_as(Font::new(build::sfnt(build::squares("Extended", "ő"))).unwrap(), FontQuery::new(["Web"]));
    fonts.add_as(named("Latin"), FontQuery::new(["Web"]));
    assert_eq!(fonts.fallback("ő", &FontQuery::new(["Web", "sans-serif"])).unwrap().family(), "Extended");
}

#[test]
fn a_variable_font_comes_at_the_weight_asked_for() {
    let (font, mut fonts) = (Font::new(font_test_data::VAZIRMATN_VAR).unwrap(), Fonts::new());
    fonts.add_as(font.clone(), FontQuery::new(["Variable"]));
    let (bold, _) = fonts.select(&FontQuery::new(["Variable"]).weight(700.)).unwrap();
    assert_eq!(bold, font.with_variations([(*b"wght", 700.)]));
    assert_ne!(bold, font);
    assert_eq!(FontQuery::like(&bold), FontQuery::like(&font).weight(700.));
}

#[test]
fn a_folder_is_scanned_only_when_a_font_is_wanted() {
    let folder =
        std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("fonts-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let mut fonts = Fonts::new();
    fonts.add_dir(&folder).unwrap();
    std::fs::write(folder.join("late.ttf"), dejavu::serif::regular()).unwrap();
    std::fs::write(folder.join("junk.ttf"), "junk").unwrap();
    assert_eq!(fonts.fallback("Ж", &FontQuery::new(["None"])).unwrap().family(), "DejaVu Serif");
    std::fs::remove_dir_all(&folder).unwrap();
    assert!(fonts.add_dir(&folder).is_err());
}

#[test]
fn names_are_echoed_without_control_codes() {
    let fonts = collection(&["Bell\u{7}\u{9B}2J"]);
    let warning = choice(&fonts, &["\u{1B}[31m\u{202E}\n"]).1.unwrap();
    let listed = fonts.faces().next().unwrap().to_string();
    let error = fonts.faces().next().unwrap().font().unwrap().with_palette(3).unwrap_err().to_string();
    for message in [warning, listed, error] {
        assert!(message.contains("Bell") && message.bytes().all(|b| (32..127).contains(&b)), "{message:?}");
    }
}
