//! The `text` subcommand, and the font flags. Ahem's X fills the em, and its lines are one em high.

use crate::{Folder, RED};
use font_test_data::{AHEM, COLRV0V1, VAZIRMATN_VAR};

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("fonts/ahem.ttf", AHEM);
    folder.write("variable.ttf", VAZIRMATN_VAR);
    folder.write("colour.ttf", COLRV0V1);
    folder
}

#[test]
fn the_picture_fits_the_text() {
    let folder = folder();
    for font in ["fonts/ahem.ttf", "ahem --use-fonts-dir fonts", "Ahem --use-font-file fonts/ahem.ttf"] {
        let picture =
            folder.draw(&format!("text XXX --size 10 --color red --skip-system-fonts --font {font}"));
        assert_eq!((picture.size, picture.pixels), ((30, 10), vec![RED; 300]));
    }
    let padded =
        folder.draw("text XXX --size 10 --font fonts/ahem.ttf --width 20 --padding 2 --background red");
    assert_eq!((padded.size, padded.at(1, 1), padded.at(2, 2)), ((24, 24), RED, [0, 0, 0, 255]));
    assert_eq!(padded.at(15, 15), RED);
}

#[test]
fn letters_can_be_spaced() {
    let picture = folder().draw("text XXX --size 10 --font fonts/ahem.ttf --letter-spacing 2");
    assert_eq!((picture.size, picture.at(11, 5)[3], picture.at(12, 5)[3]), ((36, 10), 0, 255));
}

#[test]
fn ink_outside_the_line_is_kept() {
    let picture = folder().draw("text X --size 10 --font fonts/ahem.ttf --line-height 0.2");
    assert_eq!(picture.size, (10, 10));
}

#[test]
fn it_works_with_no_fonts_at_all() {
    let folder = folder();
    folder.run("text Hello --skip-system-fonts -o hello.png").succeeds();
    assert!(folder.picture("hello.png").pixels.contains(&[0, 0, 0, 255]));
    folder.run("text Hello --skip-system-fonts --font Gone -c").ends(0, r#""Gone"; used "DejaVu Sans""#);
    folder.run("text 漢 --skip-system-fonts --strict -o strict.png").ends(1, "U+6F22");
    assert!(!folder.path("strict.png").exists());
}

#[test]
fn axes_and_palettes_change_the_picture() {
    let folder = folder();
    let ink = |flags: &str| -> u32 {
        let picture = folder.draw(&format!("text A --font variable.ttf {flags}"));
        picture.pixels.iter().map(|pixel| u32::from(pixel[3])).sum()
    };
    assert!(ink("--axis wght=100") < ink("") && ink("") < ink("--axis wght=850"));
    assert_eq!(ink("--weight 850"), ink("--axis wght=850"));
    folder.run("text A --font variable.ttf --axis wdth=50 -c").ends(0, "has no axis wdth; it has wght");
    let rings = |palette: u8| folder.draw(&format!("text \u{F0E00} --font colour.ttf --palette {palette}"));
    assert_ne!(rings(0), rings(1));
}

#[test]
fn bad_input_is_named() {
    let folder = folder();
    folder.write("cut.ttf", &AHEM[..5000]);
    folder.run("text A --font cut.ttf -c").ends(1, "cut.ttf: cannot use the font: it is cut short");
    folder.run("flag.svg --use-font-file cut.ttf -c").ends(1, "\"cut.ttf\": it is cut short");
    folder.run("text A --font absent.ttf -c").ends(1, "absent.ttf");
    folder.run("text - -c").ends(1, "the text is empty");
    folder.run("text A --size 1e30 --skip-system-fonts -c").ends(1, "--max-output-pixels");
    folder
        .run("text \u{F0200} --font colour.ttf --max-color-glyph-steps 2 -c")
        .ends(1, "--max-color-glyph-steps");
    folder.run("text A --font variable.ttf -o variable.ttf").ends(1, "would replace a font");
    folder.run("text A --axis weight=5 -c").ends(2, "wght=650");
}

#[test]
fn the_font_flags_choose_the_fonts_of_a_document() {
    let folder = folder();
    let fonts = "--skip-system-fonts --use-fonts-dir fonts";
    for family in ["serif", "sans-serif", "cursive", "fantasy", "monospace"] {
        let text = format!(r#"<text y="8" font-family="{family}" fill="red">X</text>"#);
        folder.write("text.svg", format!(r#"<svg width="10" height="10">{text}</svg>"#));
        let picture = folder.draw(&format!("text.svg {fonts} --font-size 10 --{family}-family Ahem"));
        assert_eq!(picture.pixels, [RED; 100]);
    }
    let list = String::from_utf8(folder.run(&format!("--list-fonts {fonts}")).succeeds()).unwrap();
    assert!(list.lines().count() == 8 && list.contains("ahem.ttf: 'Ahem', 0, Normal, 400, Normal"), "{list}");
}
