//! Small files that ask for too much, run in 2 GiB of address space and 10 s of processor time.

use crate::*;
use std::io::Write;

fn page(content: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="1000" height="1000">{content}</svg>"#)
}

/// Twelve levels, each of which uses the one before it ten times. `$` in a template is the level's number,
/// and `@` the number before.
fn laughs(open: &str, inner: &str, close: &str) -> String {
    let level = |n: u32| {
        format!("{open}{}{close}", inner.repeat(10))
            .replace('$', &n.to_string())
            .replace('@', &(n - 1).to_string())
    };
    (1..=12).map(level).collect()
}

fn confined(svg: impl AsRef<[u8]>) -> Outcome {
    confined_with("", svg)
}

fn confined_with(flags: &str, svg: impl AsRef<[u8]>) -> Outcome {
    let folder = Folder::new();
    folder.write("in.svg", svg);
    let script =
        format!(r#"ulimit -v 2097152 && ulimit -t 10 && exec "$0" --quiet --threads 2 {flags} in.svg"#);
    Outcome::of(Command::new("sh").args(["-c", &script, TRUECURVE]).current_dir(folder.0.path()))
}

#[test]
fn input_that_inflates_or_expands() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    member.write_all(&vec![b' '; 1 << 20]).unwrap();
    confined(member.finish().unwrap().repeat(4096)).ends(1, "--max-input-bytes");

    let long = "A".repeat(1 << 20);
    let uses = r##"<use href="#i"/>"##.repeat(4096);
    confined(page(&format!(r#"<image id="i" href="data:image/png;base64,{long}"/>{uses}"#)))
        .ends(1, "--max-input-bytes");
}

#[test]
fn entities_and_variables() {
    let nested = laughs("<!ENTITY e$ '", "&e@;", "'>");
    confined(format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{nested}]>{}", page("&e12;")))
        .ends(1, "--max-entity-bytes");
    let wide =
        format!("<!DOCTYPE svg [<!ENTITY e '{}'>]>{}", "a".repeat(100_000), page(&"&e;".repeat(100_000)));
    confined(wide).ends(1, "--max-entity-bytes");
    let variables = laughs("--v$:", " var(--v@)", ";");
    confined(page(&format!(r#"<g style="--v0: ha; {variables}"/>"#))).ends(1, "--max-entity-bytes");
}

#[test]
fn nesting() {
    confined(page(&format!("{}{}", "<g>".repeat(200_000), "</g>".repeat(200_000)))).ends(1, "--max-nesting");
    let chain = |template: &str| -> String {
        (1..20_000)
            .map(|n| template.replace('$', &n.to_string()).replace('@', &(n + 1).to_string()))
            .collect()
    };
    let uses = chain(r##"<use id="u$" href="#u@"/>"##);
    let masks = chain(r#"<mask id="m$" mask="url(#m@)"/>"#) + r#"<circle r="9" mask="url(#m1)"/>"#;
    let functions = format!(r#"<circle r="9" filter="{}"/>"#, "blur(1px) ".repeat(20_000));
    let variables = format!(r#"<g style="{}"/>"#, chain("--v$: var(--v@);"));
    for content in [uses, masks, functions, variables] {
        confined(page(&content)).ends(1, "--max-nesting");
    }
}

#[test]
fn references_that_multiply() {
    let contents = [
        laughs(r#"<g id="a$">"#, r##"<use href="#a@"/>"##, "</g>"),
        laughs(r#"<marker id="a$">"#, r#"<path d="M0 0h1v1" style="marker: url(#a@)"/>"#, "</marker>")
            + r#"<path d="M0 0h9" marker-end="url(#a12)"/>"#,
        laughs(
            r#"<pattern id="a$" width="1" height="1" fill="url(#a@)">"#,
            r#"<circle r="9"/>"#,
            "</pattern>",
        ) + r#"<circle r="9" fill="url(#a12)"/>"#,
        laughs(r#"<mask id="a$">"#, r#"<circle r="9" mask="url(#a@)"/>"#, "</mask>")
            + r#"<circle r="9" mask="url(#a12)"/>"#,
        laughs(
            r#"<style>.c$ { clip-path: url(#a@) }</style><clipPath id="a$">"#,
            r#"<circle r="9" class="c$"/>"#,
            "</clipPath>",
        ) + r#"<circle r="9" class="c12"/>"#,
        laughs(
            r##"<g id="g$" filter="url(#a@)"/><filter id="a$">"##,
            r##"<feImage href="#g$"/>"##,
            "</filter>",
        ),
    ];
    for content in contents {
        confined(page(&content)).ends(1, "--max-nodes");
    }
}

#[test]
fn markup_that_is_slow_to_resolve() {
    let attributes: String = (0..60_000).map(|n| format!(" a{n}=''")).collect();
    let contents = [
        format!("<g{attributes}/>"),
        format!("<style>a ~ g {{ fill: red }}</style>{}", "<g/>".repeat(50_000)),
        format!("<style>{}</style>{}", ":not(g) { fill: red }".repeat(20_000), "<g/>".repeat(20_000)),
        format!(
            r#"<g stroke-dasharray="{}">{}</g>"#,
            "1 ".repeat(500_000),
            r#"<path d="M0 0h1" stroke="red"/>"#.repeat(5000)
        ),
    ];
    for content in contents {
        confined(page(&content)).ends(1, "--max-nodes");
    }
}

#[test]
fn markup_that_only_looks_slow() {
    let choices = format!(
        "<style>a {} {{ fill: red }}</style>{}{}",
        "g ".repeat(30),
        "<g>".repeat(100),
        "</g>".repeat(100)
    );
    let huge = r#"<path d="M0 0A1e50 1e50 0 1 1 1e50 1"/><circle r="1e37"/><circle r="1e35%"/>"#.to_owned();
    let idle = ["z", "a1e9 1e9 0 0 0 1e-12 0"]
        .map(|idle| format!(r#"<path d="M0 0h5v5{}"/>"#, idle.repeat(100_000)));
    let namespaces: String = (0..20_000).map(|n| format!(" xmlns:a{n}='{n}'")).collect();
    let scopes = format!("<g{namespaces}>{}</g>", "<g xmlns:b='c'/>".repeat(300_000));
    for content in [choices, huge, idle.concat(), scopes] {
        confined(page(&content)).succeeds();
    }
}

#[test]
fn segments_and_dashes() {
    let uses = r##"<use href="#p"/>"##.repeat(200);
    confined(page(&format!(r#"<path id="p" d="M0 0{}"/>{uses}"#, "h1".repeat(100_000))))
        .ends(1, "--max-path-segments");
    let arcs = format!(r#"<path id="p" d="M0 0{}"/>{uses}"#, "a9 9 0 1 1 1 0".repeat(5000));
    confined(page(&arcs)).ends(1, "--max-path-segments");
    let dashed =
        format!(r#"<path d="M0 0{}" stroke="red" stroke-dasharray=".01"/>"#, "l999 9-999-8".repeat(500));
    confined(page(&dashed)).ends(1, "--max-dashes");
    // Each is within the limit on dashes, and all of them would take minutes.
    let dashed =
        format!(r#"<path id="p" d="M0 0{}" stroke="red" stroke-dasharray="1"/>"#, "l999 9-999-8".repeat(50));
    let uses = r##"<use href="#p"/>"##.repeat(10_000);
    confined_with("--max-geometry-steps 20M", page(&(dashed + &uses))).ends(1, "--max-geometry-steps");
}

#[test]
fn pixels() {
    // A GIF of 65,535 by 65,535 pixels, up to its data.
    let gif = "GIF89a%ff%ff%ff%ff%80%00%00%00%00%00%ff%ff%ff,%00%00%00%00%ff%ff%ff%ff%00%02%02D%01%00;";
    confined(page(&format!(r#"<image href="data:image/gif,{gif}"/>"#))).ends(1, "--max-image-pixels");
    confined(r#"<svg width="1e6" height="1e6"/>"#).ends(1, "--max-output-pixels");
    confined(r#"<svg width="1e30" height="1"/>"#).ends(1, "cannot be made");
}

#[test]
fn filters() {
    let filtered = |primitives: &str| {
        let region = r#"filterUnits="userSpaceOnUse" x="-1e6" y="-1e6" width="2e6" height="2e6""#;
        confined(page(&format!(
            r#"<filter id="f" {region}>{primitives}</filter><circle r="1e6" filter="url(#f)"/>"#
        )))
    };
    filtered(r#"<feMorphology radius="1e5"/>"#).ends(1, "--max-layer-bytes");
    filtered(&format!(r#"<feConvolveMatrix order="300" kernelMatrix="{}"/>"#, "1 ".repeat(90_000)))
        .ends(1, "--max-kernel-weights");
    filtered(
        r#"<feGaussianBlur stdDeviation="1e5"/><feOffset dx="1e30"/><feGaussianBlur stdDeviation="1e38"/>"#,
    )
    .succeeds();
}
