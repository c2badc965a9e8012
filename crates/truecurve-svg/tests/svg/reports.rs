//! A warning means that the picture lacks something. What does no harm is a note.

use crate::*;

const SQUARE: &str = r#"width="100" height="100""#;

#[test]
fn what_would_show_is_a_warning_with_its_line() {
    let inner = data_url("image/svg+xml", page(&format!("\n\n\n\n<rect {SQUARE} fill='lost'/>")));
    let cases = [
        (format!(r#"<rect {SQUARE} fill="lost"/>"#), "lost"),
        (format!("<style>rect {{ offset-path: ray(0deg) }}</style><rect {SQUARE}/>"), "offset-path"),
        (format!(r#"<rect {SQUARE} style="transform: perspective(9px)"/>"#), "perspective"),
        (r#"<path d="M0 0L9 9 oops 5 5"/>"#.into(), "oops"),
        (format!(r#"<meshgradient id="m"/><rect {SQUARE} fill="url(#m)"/>"#), "meshgradient"),
        (format!(r#"<rect {SQUARE} fill="url(paints.svg#a)"/>"#), "paints.svg"),
        ("<flowRoot><flowPara>Words</flowPara></flowRoot>".into(), "flowRoot"),
        (r##"<g id="a"><use href="#a"/></g>"##.into(), "itself"),
        (image("https://example.com/a.png"), "network"),
        (image(&inner), "lost"),
        (format!(r#"<rect {SQUARE} style="outline: 1px solid"/>"#), "outline"),
    ];
    for (content, part) in cases {
        let document = parse(&format!("\n<!--\n-->{content}"));
        assert_one_warning(&document, part);
        assert_eq!(document.warnings()[0].line(), Some(3), "{part}");
    }
}

#[test]
fn a_declaration_in_a_sheet_has_its_own_line() {
    let document = parse(&format!(
        "<style><![CDATA[\nrect {{\n stroke: red;\n fill: lost }}]]></style>\n<rect {SQUARE}/>"
    ));
    assert_eq!(document.warnings()[0].line(), Some(4));
}

#[test]
fn what_does_no_harm_is_a_note_or_nothing() {
    let cases = [
        ("<script>run()</script>", Some("<script>")),
        ("<style>a:no-such { fill: red }</style>", Some("no-such")),
        ("<style>@page { margin: 0 }</style>", Some("@page")),
        (r##"<use href="#nothing"/>"##, Some("#nothing")),
        (r#"<g fill="undefined"/>"#, Some("undefined")),
        (r#"<g stroke-width="wide"/>"#, Some("wide")),
        (r#"<g style="transform: rotate(45)"/>"#, Some("rotate(45)")),
        ("<style>.unused { fill: lost; offset-path: ray(0deg) } rect:hover { fill: red }</style>", None),
        (r#"<g style="cursor: pointer; fill: lost; fill: red"/>"#, None),
        (r#"<defs><image href="https://example.com/a.png"/></defs><flowRoot><flowPara/></flowRoot>"#, None),
    ];
    for (content, note) in cases {
        let document = parse(&format!("<rect {SQUARE}/>{content}"));
        assert_eq!(document.warnings(), [], "{content}");
        assert_eq!(document.notes().len(), note.iter().len(), "{content}");
        assert!(note.is_none_or(|part| document.notes()[0].message().contains(part)), "{content}");
    }
}

#[test]
fn images_that_could_not_be_read_are_listed() {
    let links =
        ["https://example.com/a.png", "b.png", "https://example.com/a.png", "data:image/png;base64,@"];
    assert_eq!(parse(&links.map(image).concat()).unresolved_images(), &links[..2]);
}
