//! How far each span's baseline lies from the line that `y` gives.

use super::content::Content;
use crate::style::Style;
use crate::style::values::text::{Baseline, BaselineShift, Orientation};
use truecurve_text::FontMetrics;

/// One for each span, downwards. `metrics` are those of the spans' first fonts.
pub(super) fn offsets(content: &Content<'_>, metrics: &[FontMetrics]) -> Vec<f64> {
    let mut inherited: Vec<Inherited> = Vec::with_capacity(content.spans.len());
    let outermost = Inherited { dominant: usual(&content.spans[0].style), shift: 0. };
    let offset = |(span, metrics): (&super::content::Span<'_>, &FontMetrics)| {
        let parent = span.parent.map_or(outermost, |parent| inherited[parent]);
        let own = Inherited {
            dominant: or(*span.style.dominant_baseline(), parent.dominant),
            shift: parent.shift + shift(&span.style, metrics),
        };
        inherited.push(own);
        own.shift + height_of(or(*span.style.alignment_baseline(), own.dominant), metrics)
    };
    content.spans.iter().zip(metrics).map(offset).collect()
}

#[derive(Clone, Copy)]
struct Inherited {
    dominant: Baseline,
    shift: f64,
}

fn or(baseline: Baseline, otherwise: Baseline) -> Baseline {
    if baseline == Baseline::Auto { otherwise } else { baseline }
}

fn usual(text: &Style) -> Baseline {
    let is_centred = text.writing_mode().is_vertical() && *text.text_orientation() != Orientation::Sideways;
    if is_centred { Baseline::Central } else { Baseline::Alphabetic }
}

fn shift(style: &Style, font: &FontMetrics) -> f64 {
    match *style.baseline_shift() {
        BaselineShift::Sub => (font.ascent + font.descent) / 2.,
        BaselineShift::Super => -(font.ascent + font.descent) / 2.,
        BaselineShift::By(upwards) => -upwards,
    }
}

/// How far a baseline is above the alphabetic one. Few fonts say, so these are Chromium's estimates.
fn height_of(baseline: Baseline, font: &FontMetrics) -> f64 {
    match baseline {
        Baseline::Auto | Baseline::Alphabetic => 0.,
        Baseline::Middle => font.x_height / 2.,
        Baseline::Central => (font.ascent - font.descent) / 2.,
        Baseline::Mathematical => font.ascent / 2.,
        Baseline::Hanging => 0.8 * font.ascent,
        Baseline::Top => font.ascent,
        Baseline::Bottom => -font.descent,
    }
}
