//! Files as they are really saved, and files that are not SVG.

use crate::*;
use truecurve::kurbo::Size;

/// The id shows whether the text was decoded rightly.
const SHAPE: &str = r#"<rect id="café€" width="100" height="100" fill="red"/>"#;

fn declaring(encoding: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\n{}", page(SHAPE))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn saved_forms_draw_as_the_clean_one() {
    let clean = declaring("UTF-8");
    let illustrator = format!(
        r#"<?xml version="1.0"?><!-- Generator --><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
        <!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY st0 "fill:red;"> ]>
        <svg xmlns="&ns_svg;" width="100" height="100">{}</svg>"#,
        SHAPE.replace(r#"fill="red""#, r#"style="&st0;""#)
    );
    let from_html = format!(
        r##"<svg viewBox="0 0 100 100"><title>a&nbsp;b &amp; c</title><defs><g id="a"/></defs><use xlink:href="#a" inkscape:label="x"/>
        <desc><![CDATA[&nbsp;]]></desc>{}</svg>"##,
        SHAPE.replace("é€", "&eacute;&euro;")
    );
    let forms: [(&str, Vec<u8>); 15] = [
        ("mark", format!("\u{feff}{clean}").into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{}", declaring("UTF-16")), u16::to_le_bytes)),
        ("UTF-16BE declared UTF-8", utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(&clean, u16::to_le_bytes)),
        ("UTF-8 declared UTF-16", declaring("utf-16").into()),
        ("UTF-32", format!("\u{feff}{clean}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("windows-1252", encoding_rs::WINDOWS_1252.encode(&declaring("windows-1252")).0.into()),
        ("ISO-8859-15", encoding_rs::ISO_8859_15.encode(&declaring("ISO-8859-15")).0.into()),
        ("CRLF", clean.replace([' ', '\n'], "\r\n").into()),
        ("blank lines", format!("\u{feff}\n \r\n{clean}\n\0").into()),
        ("comment first", format!("<!-- licence -->\n{clean}").into()),
        ("gzip", gzip(clean.as_bytes())),
        ("gzip in two members", [&clean[..50], &clean[50..]].map(|part| gzip(part.as_bytes())).concat()),
        ("Illustrator", format!("\n{illustrator}").into()),
        ("from HTML", from_html.into()),
    ];
    for (name, data) in forms {
        let document =
            Document::parse(data, &Options::new()).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!((document.size(), middle(&document)), (Size::new(100., 100.), RED), "{name}");
        assert_eq!(document.elements().last().unwrap().id, "café€", "{name}");
        assert_eq!(document.warnings(), [], "{name}");
    }
}

#[test]
fn either_a_view_box_or_a_size_will_do() {
    for attributes in
        [r#"viewBox="5 5 96 48""#, r#"width="1in" height="48""#, r#"width="96" viewBox="0 0 2 1""#]
    {
        assert_eq!(
            Document::parse(format!("<svg {attributes}/>"), &Options::new()).unwrap().size(),
            Size::new(96., 48.)
        );
    }
}

#[test]
fn a_refusal_says_what_the_file_is() {
    let packed = gzip(declaring("UTF-8").as_bytes());
    let cases: [(&[u8], &str); 13] = [
        (b"", "empty"),
        (b" \r\n", "empty"),
        (&images::red_png(), "a PNG image"),
        (b"<!doctype html><html><body><br><svg></svg>", "HTML"),
        (b"<html><svg/></html>", "HTML"),
        (b"<vector/>", "<vector>"),
        (br#"<svg xmlns="urn:other"/>"#, "urn:other"),
        (b"404: Not Found", "plain text"),
        (b"\x00\x01\xfe\x80", "unknown kind"),
        (&packed[..packed.len() / 2], "cut short"),
        (b"<svg>\n<title>caf\xe9</title></svg>", "line 2, column 11: the text is not UTF-8"),
        (b"<?xml version='1.0' encoding='EBCDIK'?><svg>\xe9</svg>", "EBCDIK"),
        (br#"<svg width="0" height="9"/>"#, "width or height"),
    ];
    for (data, part) in cases {
        let error = Document::parse(data, &Options::new()).unwrap_err().to_string();
        assert!(error.contains(part), "{part}: {error}");
    }
}

#[test]
fn a_file_cut_anywhere_is_said_to_be_cut_short() {
    let whole = format!(
        "<?xml version='1.0'?>{}",
        page(&format!("<!-- a --><desc><![CDATA[b]]>&amp;</desc>{SHAPE}"))
    );
    for length in 1..whole.len() {
        let error = Document::parse(&whole.as_bytes()[..length], &Options::new()).unwrap_err().to_string();
        assert!(error.contains("cut short"), "at {length}: {error}");
    }
}

#[test]
fn an_error_is_placed_in_the_text_as_it_was_written() {
    let svg = "\n<?xml\nversion='1.0'?>\n<svg a:b='é'>&nbsp;&hellip;<g></a></svg>";
    let error = Document::parse(svg, &Options::new()).unwrap_err().to_string();
    assert!(error.starts_with("line 4, column 31: "), "{error}");
}
