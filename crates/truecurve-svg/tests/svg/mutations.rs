//! Documents that are damaged at random are drawn or refused, and no value in them spoils the rest of a picture.

use crate::*;
use std::time::{Duration, Instant};
use truecurve_svg::Error;

const SAMPLES: [&str; 8] = [
    r##"<style><![CDATA[@namespace e url(a); @layer a { g > :not(.a, [b^='c' i]):nth-child(2n+1 of *) { & path { fill: color-mix(in oklch,
    red 30%, rgb(from blue r calc(g + 9) b)) !important } } } @media (1px < width) and (color) { :has(+ a) { --a: var(--b, 2px);
    stroke-width: calc(var(--a) * 2 + min(1em, 5%)) } } @supports not (a: b) { é { r: 3ex } }]]></style><g><g><path d="M0 0h9v9"/></g></g>"##,
    r##"<path id="a" d="M10 10a20 10 30 1 0 40 5Q1 2 3 4T5 6C1 2 3 4 50 60s1 2 3 4zm1 1h5" stroke="red" stroke-width="3" pathLength="9"
    stroke-dasharray="1 2%" transform="rotate(10 5 5) skewX(20) scale(1.5)"/><use href="#a" x="5" opacity=".5"/>"##,
    r##"<linearGradient id="a" x2="1" gradientTransform="scale(2)"><stop offset=".2"/><stop offset="90%" stop-color="#f008"/>
    </linearGradient><radialGradient id="b" href="#a" r=".4" fx=".2" fr=".1" spreadMethod="repeat"/><pattern id="c" width=".5"
    height=".5" viewBox="0 0 4 4" patternTransform="rotate(9)"><circle r="3" fill="url(#b)"/></pattern>
    <rect width="50" height="40" rx="5" ry="9" fill="url(#c)" stroke="url(#a) red"/>"##,
    r##"<marker id="a" viewBox="0 0 2 2" markerWidth="4" refX="1" orient="auto"><rect width="2" height="1" fill="context-stroke"/>
    </marker><polyline points="5,5 40,9 20,50" stroke="red" stroke-width="2" style="marker: url(#a)" shape-rendering="crispEdges"/>
    <line x2="9" y2="9" stroke="red" vector-effect="non-scaling-stroke" marker-end="url(#a)" transform="scale(3)"/>"##,
    r##"<clipPath id="a" clipPathUnits="objectBoundingBox" transform="scale(1)"><circle r=".9"/><rect width="1" height=".2"/></clipPath>
    <mask id="b" x="0" width="1" maskContentUnits="objectBoundingBox"><rect width="1" height="1" fill="gray"/></mask>
    <ellipse cx="30" cy="30" rx="20" ry="9" clip-path="url(#a)" mask="url(#b)"/>"##,
    r##"<symbol id="a" viewBox="0 0 9 9" preserveAspectRatio="xMinYMax slice"><circle r="50%"/></symbol><switch><svg x="5" width="50"
    height="50" viewBox="0 0 20 30"><use href="#a" width="9" height="20" style="transform: rotate(1rad) translate(5%, 1em);
    transform-box: fill-box; transform-origin: 10% 2px; scale: 2; clip-path: inset(1px 2% round 3px / 4px)"/></svg></switch>"##,
    r##"<style>svg { background: repeating-radial-gradient(9px 20% at 3px 4px, red -2px, 30%, blue 9px) 1px 2px / 30px 40% space round,
    conic-gradient(from 1deg in hsl, red 10%, blue 90deg), linear-gradient(9deg, red 1px, blue 50%) }</style>"##,
    r##"<image x="1" width="30" height="20" href="data:image/svg+xml,%3Csvg viewBox='0 0 2 3'%3E%3Ccircle r='1'/%3E%3C/svg%3E"/>
    <rect width="9" height="9" style="mask: linear-gradient(red, transparent); clip-path: circle(40% at 1px 2px)"/>&#x41;<![CDATA[]]>"##,
];
const NUMBERS: [&str; 9] =
    ["0", "-1", "1e38", "-1e38", "1e-38", "1e-320", "1e999", "99999999999", "calc(0/0)"];
const PIECES: [&str; 14] = ["(", ")", "{", "}", ";", ",", " ", "\\", "é", "%", "-", "/*", "#a", "var(--a)"];

/// Marsaglia's xorshift.
fn below(state: &mut u64, limit: usize) -> usize {
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    (*state >> 11) as usize % limit
}

fn mutate(text: &mut String, state: &mut u64) {
    let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
    let start = boundary(below(state, text.len()));
    let end = boundary(start + below(state, 4));
    let is_in_number = |c: char| c.is_ascii_digit() || c == '.';
    match text[start..].find(is_in_number).filter(|_| below(state, 3) > 0) {
        Some(offset) => {
            let rest = text[start + offset..].trim_start_matches(is_in_number).len();
            text.replace_range(start + offset..text.len() - rest, NUMBERS[below(state, NUMBERS.len())]);
        }
        None => text.replace_range(start..end, PIECES[below(state, PIECES.len())]),
    }
}

#[test]
fn a_damaged_document_is_drawn_or_refused() {
    let effort: u64 = std::env::var("TRUECURVE_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    SAMPLES.iter().for_each(|sample| drop(parse(sample)));
    let mut drawn = 0;
    for seed in 1..=1000 * effort {
        let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut content = SAMPLES[below(&mut state, SAMPLES.len())].to_owned();
        (0..=below(&mut state, 5)).for_each(|_| mutate(&mut content, &mut state));
        let document = match Document::parse(page(&content), &Options::new()) {
            Ok(document) => document,
            Err(Error::Syntax { .. } | Error::Limit { .. }) => continue,
            Err(error) => panic!("{error}: {content}"),
        };
        let mut limits = truecurve::Limits::default();
        limits.geometry_steps = 1_000_000;
        let deadline = Instant::now() + Duration::from_secs(20);
        let options = RenderOptions::new().transform(Affine::scale(0.2)).limits(limits).deadline(deadline);
        match Renderer::new().render(document.scene(), 20, 20, &options) {
            Ok(_) => drawn += 1,
            Err(truecurve::Error::Limit { .. }) => {}
            Err(error) if error.to_string().contains("10^12 pixels") => {}
            Err(error) => panic!("{error}: {content}"),
        }
    }
    assert!(drawn > 500 * effort, "{drawn}");
}
