//! Each limit is adjustable, and the defaults leave room for large, ordinary documents.

use crate::*;
use truecurve_svg::{Error, Limits};

fn outcome(svg: &str, set: impl Fn(&mut Limits)) -> Result<Pixmap, Error> {
    let mut limits = Limits::default();
    set(&mut limits);
    Document::parse(svg, &Options::new().limits(limits))?.render(10, 10)
}

#[test]
fn each_limit_refuses_below_the_need_and_allows_above_it() {
    type Field = fn(&mut Limits) -> &mut u64;
    let entity =
        format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>{}", "x".repeat(100), page(&"<desc>&a;</desc>".repeat(10)));
    let line = format!(r#"<path d="M0 0{}" marker-mid="url(#m)"/>"#, "l1 1".repeat(99));
    let kernel = r#"<filter id="f"><feConvolveMatrix kernelMatrix="1 1 1 1 1 1 1 1 1"/></filter><circle r="9" filter="url(#f)"/>"#;
    let wide = images::png(png::ColorType::Grayscale, png::BitDepth::Eight, 100, &[0; 100]);
    let cases: [(&str, Field, String, u64, u64); 8] = [
        ("input_bytes", |limits| &mut limits.input_bytes, page(&" ".repeat(1000)), 1000, 1100),
        ("entity_bytes", |limits| &mut limits.entity_bytes, entity, 1000, 1100),
        ("nesting", |limits| &mut limits.nesting, page("<g><g><g><g/></g></g></g>"), 4, 5),
        (
            "nodes",
            |limits| &mut limits.nodes,
            page(&format!(r#"<marker id="m"><circle r="1"/></marker>{line}"#)),
            390,
            500,
        ),
        ("path_segments", |limits| &mut limits.drawing.path_segments, page(&line), 99, 110),
        (
            "image_pixels",
            |limits| &mut limits.image_pixels,
            page(&image(&data_url("image/png", wide)).repeat(3)),
            99,
            100,
        ),
        ("kernel_weights", |limits| &mut limits.kernel_weights, page(kernel), 8, 9),
        ("output_pixels", |limits| &mut limits.drawing.output_pixels, page(""), 99, 100),
    ];
    for (expected, field, svg, too_low, enough) in cases {
        let refusal = outcome(&svg, |limits| *field(limits) = too_low).unwrap_err();
        assert!(
            matches!(refusal, Error::Limit { name, max, .. } if (name, max) == (expected, too_low)),
            "{expected}: {refusal}"
        );
        outcome(&svg, |limits| *field(limits) = enough).unwrap_or_else(|error| panic!("{expected}: {error}"));
    }
}

#[test]
fn images_share_the_limits_of_their_document() {
    let inner = image(&data_url("image/svg+xml", page(&"<g/>".repeat(100))));
    assert!(outcome(&page(&inner), |limits| limits.nodes = 300).is_ok());
    assert!(matches!(
        outcome(&page(&inner.repeat(3)), |limits| limits.nodes = 300),
        Err(Error::Limit { name: "nodes", .. })
    ));
}

#[test]
fn the_deepest_document_allowed_fits_a_small_stack() {
    let nested = |open: &str, levels| {
        format!(
            r#"{}<rect width="100" height="100" fill="red"/>{}"#,
            open.repeat(levels),
            "</g>".repeat(levels)
        )
    };
    let work = move || {
        assert_eq!(middle(&parse(&nested("<g>", 1022))), RED);
        assert_eq!(middle(&parse(&nested(r#"<g style="--a: 1">"#, 1022))), RED);
        assert_eq!(middle(&parse(&nested(r#"<g filter="opacity(1)">"#, 200))), RED);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_stream_is_not_read_past_the_limit() {
    let mut limits = Limits::default();
    limits.input_bytes = 1000;
    let endless = Document::read(std::io::repeat(b' '), &Options::new().limits(limits));
    assert!(matches!(endless, Err(Error::Limit { name: "input_bytes", .. })));
}

#[test]
fn the_deepest_chains_of_references_fit_a_small_stack() {
    let chain = |levels: u32, template: &str| -> String {
        (0..levels)
            .map(|n| template.replace('$', &n.to_string()).replace('@', &(n + 1).to_string()))
            .collect()
    };
    let square = r#"width="100" height="100""#;
    let contents = [
        format!(
            r##"<use href="#a0"/><defs>{}<rect id="a500" {square} fill="red"/></defs>"##,
            chain(500, r##"<use id="a$" href="#a@"/>"##)
        ),
        format!(r#"<rect {square} fill="red" mask="url(#a0)"/>"#)
            + &chain(500, &format!(r#"<mask id="a$"><rect {square} fill="white" mask="url(#a@)"/></mask>"#)),
        format!(
            r#"<rect {square} fill="red" style="{}--a1000: red; fill: var(--a0)"/>"#,
            chain(1000, "--a$: var(--a@);")
        ),
        format!(
            r#"{}<rect {square} fill="red"/>{}"#,
            r#"<g clip-path="inset(0)">"#.repeat(1000),
            "</g>".repeat(1000)
        ),
    ];
    let work = move || contents.iter().for_each(|content| assert_eq!(middle(&parse(content)), RED));
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_raised_limit_on_nesting_needs_no_more_stack() {
    let svg = page(&format!(
        "{}<rect width='9' height='9'/>{}",
        "<g style='--a: 1'>".repeat(50_000),
        "</g>".repeat(50_000)
    ));
    assert!(outcome(&svg, |limits| limits.nesting = 60_000).is_ok());
}

#[test]
fn there_is_no_cap_at_a_million_elements() {
    let thousand = format!(r#"<defs><g id="a">{}</g></defs>"#, "<g/>".repeat(1000));
    assert!(outcome(&page(&(thousand + &r##"<use href="#a"/>"##.repeat(1100))), |_| {}).is_ok());
}

#[test]
fn rules_that_name_other_classes_cost_an_element_nothing() {
    let rules: String = (0..2000).map(|n| format!("g .c{n} {{ fill: red }}")).collect();
    let elements: String = (0..2000).map(|n| format!(r#"<g class="c{n}"/>"#)).collect();
    assert!(
        outcome(&page(&format!("<style>{rules}</style>{elements}")), |limits| limits.nodes = 6000).is_ok()
    );
}

#[test]
fn a_crowd_of_shapes_is_the_same_in_a_file_as_in_memory() {
    // A file is drawn in slabs, and a pixmap in one.
    let dot = |n: u32| {
        format!(
            r##"<circle cx="{}" cy="{}" r=".3" fill="#{n:06x}"/>"##,
            f64::from(n % 233) / 2.3,
            f64::from(n) / 520.
        )
    };
    let document = parse(&(0..52_000).map(dot).collect::<String>());
    let options = RenderOptions::new().transform(Affine::scale(4.));
    let mut file = Vec::new();
    Renderer::new().write_png(document.scene(), 400, 400, &options, &Default::default(), &mut file).unwrap();
    let mut decoded = vec![0; 400 * 400 * 4];
    png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap().next_frame(&mut decoded).unwrap();
    let whole = Renderer::new().render(document.scene(), 400, 400, &options).unwrap();
    assert!(whole.data().chunks(4).zip(decoded.chunks(4)).all(|(a, b)| a[3].abs_diff(b[3]) <= 1));
}
