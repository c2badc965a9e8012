//! SVG documents made from a seed.

use super::random::Random;

/// A line icon on the usual grid of 24: a frame, a ring, a curve and a dot.
pub fn icon(random: &mut Random) -> String {
    let [corner, ring, x, y, a, b, c, d] =
        [(1., 5.), (2., 5.), (8., 16.), (8., 16.), (4., 20.), (4., 20.), (4., 20.), (4., 20.)]
            .map(|(low, high)| format!("{:.2}", random.between(low, high)));
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24">
<g fill="none" stroke="#234" stroke-width="2" stroke-linecap="round" stroke-linejoin="round">
<rect x="2" y="2" width="20" height="20" rx="{corner}"/><circle cx="{x}" cy="{y}" r="{ring}"/>
<path d="M5 19C{a} {b} {c} {d} 19 9l-2 8"/></g><circle cx="{b}" cy="{c}" r="2" fill="#d33"/></svg>"##
    )
}

/// Eight blurred discs behind 36 cards with drop shadows, on 1,536 px.
pub fn shadows(random: &mut Random) -> String {
    let mut svg = String::from(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="1536" height="1536">
<filter id="blur" x="-.5" y="-.5" width="2" height="2"><feGaussianBlur stdDeviation="40"/></filter>
<filter id="shadow" x="-.25" y="-.25" width="1.5" height="1.5">
<feDropShadow dx="3" dy="6" stdDeviation="8" flood-opacity=".4"/></filter>
<rect width="1536" height="1536" fill="#eef"/>"##,
    );
    for _ in 0..8 {
        let (center, fill) = (random.point(0., 1536.), fill(random));
        svg += &format!(
            r#"<circle cx="{}" cy="{}" r="160" fill="{fill}" filter="url(#blur)"/>"#,
            center.x, center.y
        );
    }
    for card in 0..36 {
        let (x, y, fill) = (28 + 256 * (card % 6), 48 + 256 * (card / 6), fill(random));
        svg += &format!(
            r#"<rect x="{x}" y="{y}" width="200" height="160" rx="12" fill="{fill}" filter="url(#shadow)"/>"#
        );
    }
    svg + "</svg>"
}

/// Sixteen discs of 360 px, each through the other primitives that work pixel by pixel.
pub fn color_filters(random: &mut Random) -> String {
    let mut svg = String::from(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="1536" height="1536"><filter id="tint">
<feColorMatrix type="hueRotate" values="70"/>
<feComponentTransfer result="toned"><feFuncR type="gamma" exponent="1.4"/>
<feFuncG type="table" tableValues="0 .7 1"/></feComponentTransfer>
<feFlood flood-color="#fc8"/><feComposite in2="SourceAlpha" operator="in"/><feOffset dx="9" dy="7"/>
<feBlend in2="toned" mode="multiply" result="mixed"/>
<feMerge><feMergeNode in="SourceGraphic"/><feMergeNode in="mixed"/></feMerge></filter>"##,
    );
    for cell in 0..16 {
        let [x, y] = [cell % 4, cell / 4].map(|step| 192 + 384 * step);
        svg += &format!(r#"<circle cx="{x}" cy="{y}" r="180" fill="{}" filter="url(#tint)"/>"#, fill(random));
    }
    svg + "</svg>"
}

/// Sixty translucent pages of smooth linear and radial gradients, on 1,024 px.
pub fn gradients(random: &mut Random) -> String {
    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" width="1024" height="1024">"#);
    for page in 0..60 {
        let lean = random.between(0.3, 0.7);
        let (element, geometry) = if page % 2 == 0 {
            ("linearGradient", format!(r#"y2="{lean}""#))
        } else {
            ("radialGradient", format!(r#"fx="{lean}" r=".7""#))
        };
        let stop = |at| format!(r#"<stop offset="{at}" stop-color="{}" stop-opacity=".3"/>"#, fill(random));
        let stops = [0., 0.5, 1.].map(stop).concat();
        svg += &format!(r#"<{element} id="g{page}" {geometry}>{stops}</{element}>"#);
        svg += &format!(r#"<rect width="1024" height="1024" fill="url(#g{page})"/>"#);
    }
    svg + "</svg>"
}

/// A scatter plot of small circles on 4,000 by 3,000 px.
pub fn circles(random: &mut Random, count: usize) -> String {
    let mut svg = String::from(r#"<svg xmlns="http://www.w3.org/2000/svg" width="4000" height="3000">"#);
    for _ in 0..count {
        let [x, y, radius] =
            [(0., 4000.), (0., 3000.), (1., 4.)].map(|(low, high)| random.between(low, high));
        svg +=
            &format!("\n<circle cx=\"{x:.2}\" cy=\"{y:.2}\" r=\"{radius:.2}\" fill=\"{}\"/>", fill(random));
    }
    svg + "</svg>"
}

fn fill(random: &mut Random) -> String {
    format!("#{:06x}", u32::from_be_bytes(random.color(0)) >> 8)
}
