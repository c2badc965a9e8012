//! The system's fonts, as fontconfig's settings describe them. Each test has settings and fonts of its own.

use crate::{Folder, Outcome, Picture};
use font_test_data::AHEM;

fn folder(rules: &str) -> Folder {
    let folder = Folder::new();
    folder.write("fonts/squares/ahem.ttf", AHEM);
    folder.write("fonts/sans.ttf", dejavu::sans::regular());
    let settings = "<dir prefix='relative'>fonts</dir><include>conf.d</include><include>fonts.conf</include>";
    folder.write("fonts.conf", format!("<fontconfig>{settings}</fontconfig>"));
    folder.write("conf.d/10-rules.conf", format!("<fontconfig>{rules}</fontconfig>"));
    folder.write("conf.d/20-damaged.conf", "<fontconfig><alias>");
    folder
}

/// Whether the family's X is Ahem's, which fills the picture. There must be no warning.
fn is_ahem(folder: &Folder, family: &str, flags: &str) -> bool {
    let text = format!("<text y='8' font-size='10' font-family='{family}'>X</text>");
    folder.write("text.svg", format!("<svg width='10' height='10'>{text}</svg>"));
    let mut command = folder.command(&format!("text.svg --strict -c {flags}"));
    let picture = Outcome::of(command.env("FONTCONFIG_FILE", folder.path("fonts.conf"))).succeeds();
    Picture::decode(&picture).pixels == [[0, 0, 0, 255]; 100]
}

fn alias(family: &str, kind: &str) -> String {
    format!("<alias><family>{family}</family><{kind}><family>Ahem</family></{kind}></alias>")
}

#[test]
fn a_preferred_alias_is_followed_and_an_accepted_one_is_not() {
    let renamed = "<match><test name='family'><string>Old</string></test><edit name='family'><string>Brand</string></edit></match>";
    let folder = folder(&[renamed, &alias("Brand", "prefer"), &alias("Other", "accept")].concat());
    for (family, expected) in
        [("ahem", true), ("Brand", true), ("Old", true), ("Other", false), ("Gone", false)]
    {
        assert_eq!(is_ahem(&folder, &format!("{family}, DejaVu Sans"), ""), expected, "{family}");
    }
}

#[test]
fn the_settings_choose_system_ui_and_monospace_unless_a_flag_does() {
    let folder = folder(&(alias("sans-serif", "prefer") + &alias("monospace", "prefer")));
    for (family, flag) in
        [("system-ui", "sans-serif"), ("monospace", "monospace"), ("ui-monospace", "monospace")]
    {
        assert!(is_ahem(&folder, family, ""), "{family}");
        assert!(!is_ahem(&folder, family, &format!("--{flag}-family DejaVuSans")), "{family}");
    }
}
