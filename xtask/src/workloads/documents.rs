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
    let fill = |random: &mut Random| format!("#{:06x}", u32::from_be_bytes(random.color(0)) >> 8);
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
