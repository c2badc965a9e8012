//! Which declaration wins, by CSS Syntax, Cascade and Selectors.

use crate::*;

const SQUARE: &str = r#"width="100" height="100""#;

/// The colour of a square, of the class `a`, under a style sheet.
fn under(css: &str) -> [u8; 4] {
    middle(&parse(&format!(r#"<style><![CDATA[{css}]]></style><g id="g"><rect class="a" {SQUARE}/></g>"#)))
}

#[test]
fn a_declaration_that_cannot_be_read_costs_only_itself() {
    let styles = [
        ";;fill:lime;;",
        "FILL : Lime",
        "fill:lime;fill:",
        "fill:lime;fill:red blue",
        "fill:lime;fill:no-such-colour",
        "fill:lime ! IMPORTANT;fill:red",
        "fill:lime;fill:red !ie",
        "/*a*/fill/*;*/:/*}*/lime/*",
        "color:{;fill:red};fill:lime",
        "fill:lime;a:'; fill:red;'",
        "font:30px/1.2 serif;stroke;fill:lime",
        r"f\69ll:\6cime",
        "fill:lime;*fill:red",
        "fill:rgb(0,255,0",
    ];
    for style in styles {
        assert_eq!(
            middle(&parse(&format!(r#"<rect fill="red" style="{style}" {SQUARE}/>"#))),
            LIME,
            "{style}"
        );
    }
}

#[test]
fn an_attribute_that_is_empty_invalid_or_foreign_is_ignored() {
    for attribute in [
        r#"fill="""#,
        r#"fill="red !important""#,
        r#"FILL="red""#,
        r#"e:fill="red""#,
        r#"e:style="fill:red""#,
        r#"opacity="""#,
    ] {
        let content = format!(r#"<g fill="lime" xmlns:e="urn:example"><rect {attribute} {SQUARE}/></g>"#);
        assert_eq!(middle(&parse(&content)), LIME, "{attribute}");
    }
}

#[test]
fn rules_nest_and_take_conditions_and_layers() {
    let sheets = [
        "g { .a { fill: lime } }",
        "rect { #g & { fill: lime } } .a { fill: red }",
        "g { > rect { fill: red; &.a { fill: lime } } }",
        "rect { fill: red; @media (min-width: 100px) { fill: lime } }",
        "rect { fill: lime } @media print, (width > 100px), not (unknown) { rect { fill: red } }",
        "@media screen and (50px < height <= 100px) and (orientation: portrait) { rect { fill: lime } }",
        "@supports (fill: oklch(0 0 0)) and (not (fill: 1)) { rect { fill: lime } }",
        "rect { fill: lime } @supports (no: such) or selector(:no-such) { rect { fill: red } }",
        "@layer b, a; @layer a { * { fill: lime } } @layer b { #g .a { fill: red } }",
        "* { fill: lime } @layer { #g .a { fill: red } }",
        "@layer a { * { fill: lime !important } } #g .a { fill: red !important }",
        "@layer a { * { fill: lime } @layer b { .a { fill: red } } }",
        "@layer a { * { fill: lime } } .a { fill: red; fill: revert-layer }",
        "g { fill: lime } rect { fill: red } .a { fill: revert }",
        ":where(#g .a) { fill: red } * { fill: lime }",
        ":is(#no, g) rect { fill: lime } g .a.a { fill: red }",
        "rect { fill: lime } rect:no-such, .a { fill: red }",
        "@unknown { rect { fill: red } } <!-- rect { fill: lime",
        "rect { fill: lime; width: 10 }",
        "@property --c { inherits: false; initial-value: lime } g { --c: red } rect { fill: var(--c) }",
    ];
    for css in sheets {
        assert_eq!(under(css), LIME, "{css}");
    }
}

#[test]
fn selectors_pick_their_elements() {
    let family = r#"<g xml:lang="de">
        <rect class="a größe" k="Alpha-one" width="10" height="9"/>
        <rect class="b 图表" k="one two" x="10" width="10" height="9"/>
        <circle cx="25" cy="5" r="4"/>
        <rect class="a b" x="30" width="10" height="9" lang="de-Latn-CH"/>
        <g><rect x="40" width="10" height="9" xml:lang="fr"/></g></g>"#;
    let cases = [
        ("rect:not([k], .b)", "....x"),
        (":is(.a, .b):not(:first-child)", ".x.x."),
        (":where(.a, :no-such)", "x..x."),
        ("rect:nth-child(2n + 1)", "x...x"),
        ("g > :nth-child(-n + 2)", "xx..x"),
        ("g > :nth-last-child(2)", "...x."),
        (":nth-of-type(3)", "...x."),
        (":nth-child(2 of .a)", "...x."),
        (":only-child", "....x"),
        ("g > :only-of-type", "..x.x"),
        (".b ~ rect", "...x."),
        (".b + *", "..x.."),
        (":lang(de)", "xxxx."),
        (":lang(de-CH, fr)", "...xx"),
        ("[k='alpha-ONE' i]", "x...."),
        ("[k~=two]", ".x..."),
        ("[k|=Alpha]", "x...."),
        ("[k^=one]", ".x..."),
        ("[k$=one]", "x...."),
        ("[k*=one]", "xx..."),
        ("[k*='']", "....."),
        (".größe, .图表", "xx..."),
        ("RECT, rect:hover, rect::before", "....."),
        ("rect:has(+ circle)", ".x..."),
        ("g:has(> circle) > rect", "xx.x."),
    ];
    for (selector, expected) in cases {
        let picture = draw(&format!(
            "<style>* {{ fill: black }} {selector} {{ fill: red !important }}</style>{family}"
        ));
        let picked = [5, 15, 25, 35, 45].map(|x| if picture.pixel(x, 5) == Some(RED) { 'x' } else { '.' });
        assert_eq!(String::from_iter(picked), expected, "{selector}");
    }
}

#[test]
fn elements_that_look_alike_do_not_share_what_differs() {
    // More fills than there are remembered styles, under two parents that differ.
    let fill = |index: u32| [(index % 251) as u8, (index / 251) as u8, 0, 255];
    let row = |y: u32| -> String {
        let cell = |x: u32| {
            let [red, green, ..] = fill(100 * (y / 2) + x);
            format!(r#"<rect x="{x}" y="{y}" width="1" height="1" fill="rgb({red} {green} var(--b))"/>"#)
        };
        format!(r#"<g style="--b: {}">{}</g>"#, 255 * (y % 2), (0..100).map(cell).collect::<String>())
    };
    let picture = draw(&(0..20).map(row).collect::<String>());
    for (x, y) in (0..100).flat_map(|x| (0..20).map(move |y| (x, y))) {
        let [red, green, ..] = fill(100 * (y / 2) + x);
        assert_eq!(picture.pixel(x, y), Some([red, green, 255 * (y % 2) as u8, 255]));
    }
}

#[test]
fn each_mark_of_a_chart_has_its_own_paint() {
    let unusual = ["inherit", "lost", "var(--c)", "currentColor"];
    let fill = |n: usize| if n % 50 == 49 { unusual[n / 50 % 4].into() } else { format!("#{n:04x}00") };
    let mark =
        |n| format!(r#"<rect x="{}" y="{}" width="1" height="1" fill="{}"/>"#, n % 100, n / 100, fill(n));
    let picture = draw(&format!(
        r#"<g fill="blue" color="blue" style="--c: blue">{}</g>"#,
        (0..1000).map(mark).collect::<String>()
    ));
    for n in 0..1000 {
        let expected = if n % 50 == 49 { BLUE } else { [(n >> 8) as u8, n as u8, 0, 255] };
        assert_eq!(picture.pixel(n % 100, n / 100), Some(expected), "{n}");
    }
}

#[test]
fn selectors_see_what_a_use_shows_as_a_tree_of_its_own() {
    let document = parse(
        r##"<style>.inner rect { fill: lime } .outer rect, defs rect, circle + g { fill: red }</style>
        <defs><g class="outer"><circle/><g id="a" class="inner"><rect width="100" height="100"/></g></g></defs>
        <use href="#a"/>"##,
    );
    assert_eq!(middle(&document), LIME);
}
