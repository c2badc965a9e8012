//! The shapes of underlines, overlines and lines through text. The measures are Chromium's, unless the
//! thickness is `from-font`: then the font gives the place too.

use crate::Error;
use crate::style::Style;
use crate::style::values::text::{DecorationLine, LineStyle, SkipInk, Thickness, UnderlinePosition};
use std::ops::Range;
use truecurve::kurbo::{self, PathEl, StrokeOpts};
use truecurve::{BezPath, Circle, Point, Rect, Shape};
use truecurve_text::{FontMetrics, GlyphRun};

/// A line with more dashes or waves than this is drawn solid.
const MAX_REPEATS: f64 = 4096.;
/// The most that a line keeps clear of a descender, in pixels.
const MAX_CLEARANCE: f64 = 13.;
/// How far curves may stray, as a share of the line's thickness.
const TOLERANCE: f64 = 1e-3;

/// One decoration along a stretch of text whose baseline is y = 0.
pub(crate) struct Stripe<'a> {
    pub line: DecorationLine,
    /// The style of the element that asks for it.
    pub style: &'a Style,
    pub x: Range<f64>,
    pub font_size: f64,
    pub metrics: FontMetrics,
}

impl Stripe<'_> {
    /// The area to fill. It leaves room for the descenders of `glyphs`, which are in the same coordinates.
    pub fn outline(&self, glyphs: &GlyphRun) -> Result<BezPath, Error> {
        let thickness = self.thickness();
        self.outline_at(self.top(thickness), thickness, glyphs)
    }

    /// As Chromium draws it in HTML: a whole number of pixels thick, and of pixels from the baseline.
    pub fn in_whole_pixels(&self, glyphs: &GlyphRun) -> Result<BezPath, Error> {
        let thickness = self.thickness().max(1.);
        let top = self.top(thickness);
        let top = if self.line == DecorationLine::Through { top.round() } else { top.ceil() };
        self.outline_at(top, thickness.floor(), glyphs)
    }

    fn outline_at(&self, top: f64, thickness: f64, glyphs: &GlyphRun) -> Result<BezPath, Error> {
        let mut path = BezPath::new();
        if thickness <= 0. {
            return Ok(path);
        }
        let band = Rect::new(self.x.start, top, self.x.end, top + thickness).abs();
        let skips_ink =
            self.line != DecorationLine::Through && *self.style.text_decoration_skip_ink() == SkipInk::Auto;
        let gaps = if skips_ink { crossings(&glyphs.to_path()?, band) } else { Vec::new() };
        let mut left = band.x0;
        for gap in gaps.into_iter().chain([band.x1..band.x1]) {
            if gap.start.min(band.x1) > left {
                self.add_part(Rect { x0: left, x1: gap.start.min(band.x1), ..band }, band.x0, &mut path);
            }
            left = left.max(gap.end);
        }
        Ok(path)
    }

    fn is_from_font(&self) -> bool {
        /// In smaller text, a font's own line is under a pixel thick, and much fainter than a browser's.
        const LEAST_SIZE: f64 = 16.;
        match self.style.text_decoration_thickness() {
            Thickness::OfAttribute => self.font_size >= LEAST_SIZE,
            thickness => *thickness == Thickness::FromFont,
        }
    }

    fn thickness(&self) -> f64 {
        match self.style.text_decoration_thickness() {
            Thickness::Length(length) => length.resolve(self.font_size),
            _ if self.is_from_font() => self.metrics.underline_thickness,
            _ => self.font_size / 10.,
        }
    }

    fn top(&self, thickness: f64) -> f64 {
        let offset =
            self.style.text_underline_offset().0.as_ref().map(|offset| offset.resolve(self.font_size));
        let is_from_font = self.is_from_font();
        let is_low = *self.style.text_underline_position() == UnderlinePosition::Under
            || self.style.writing_mode().is_vertical();
        let font = &self.metrics;
        match self.line {
            DecorationLine::Under if is_low => {
                let bottom_of_em =
                    self.font_size * font.descent / (font.ascent + font.descent).max(f64::MIN_POSITIVE);
                bottom_of_em + offset.unwrap_or(0.)
            }
            DecorationLine::Under if is_from_font => {
                // Some fonts ask for a line that touches the letters.
                offset.unwrap_or((font.underline_offset - thickness / 2.).max(self.font_size / 20.))
            }
            DecorationLine::Over if is_from_font => -font.ascent - thickness / 2.,
            DecorationLine::Through if is_from_font => -font.strikeout_offset - thickness / 2.,
            // A browser leaves at least a pixel. Text whose line is far thinner than that will be scaled up.
            DecorationLine::Under => offset.unwrap_or((thickness / 2.).max(thickness.min(1.).powi(2))),
            DecorationLine::Over => -font.ascent - thickness,
            DecorationLine::Through => -font.ascent / 3. - thickness / 2.,
        }
    }

    /// The distance between dashes that is nearest to `dash + gap`, and ends the line with a whole one.
    fn period(&self, dash: f64, gap: f64) -> f64 {
        let last_start = self.x.end - self.x.start - dash;
        let count = (last_start / (dash + gap)).round();
        if count >= 1. { last_start / count } else { dash + gap }
    }

    /// Dashes and waves count from `origin`, so that they keep in step across a gap.
    fn add_part(&self, part: Rect, origin: f64, path: &mut BezPath) {
        let thickness = part.height();
        let tolerance = TOLERANCE * thickness;
        let repeats = |period: f64| {
            let first = ((part.x0 - origin) / period).floor();
            let count = (part.width() / period) as usize + 2;
            (0..count)
                .map(move |index| origin + (first + index as f64) * period)
                .filter(move |&x| x < part.x1)
        };
        let away = if self.line == DecorationLine::Over { -1. } else { 1. };
        match self.style.text_decoration_style() {
            LineStyle::Double => {
                let second = part + kurbo::Vec2::new(0., away * (thickness + thickness.min(1.)));
                path.extend(part.path_elements(tolerance).chain(second.path_elements(tolerance)));
            }
            _ if part.width() > MAX_REPEATS * thickness => path.extend(part.path_elements(tolerance)),
            LineStyle::Solid => path.extend(part.path_elements(tolerance)),
            LineStyle::Dashed => {
                let dashes = repeats(self.period(2. * thickness, thickness)).map(|x| Rect {
                    x0: x,
                    x1: x + 2. * thickness,
                    ..part
                });
                let dashes = dashes.map(|dash| dash.intersect(part)).filter(|dash| dash.width() > 0.);
                path.extend(dashes.flat_map(|dash| dash.path_elements(tolerance)));
            }
            LineStyle::Dotted => {
                let is_whole = |x: &f64| *x >= part.x0 && x + thickness <= part.x1 + tolerance;
                let dots = repeats(self.period(thickness, thickness)).filter(is_whole);
                let dots = dots.map(|x| Circle::new((x + thickness / 2., part.center().y), thickness / 2.));
                path.extend(dots.flat_map(|dot| dot.path_elements(tolerance)));
            }
            LineStyle::Wavy => {
                let drop = if self.line == DecorationLine::Through { 0. } else { away * thickness };
                path.extend(wave(part + kurbo::Vec2::new(0., drop), origin));
            }
        }
    }
}

/// A wave along the middle of `part`, as thick as that is high. Each period is one cubic curve.
fn wave(part: Rect, origin: f64) -> BezPath {
    use kurbo::{CubicBez, ParamCurve};
    let thickness = part.height();
    let period = 4. * thickness + thickness.min(1.);
    let reach = 3. * thickness + thickness.min(1.) / 2.;
    let y = part.center().y;
    let first = ((part.x0 - origin) / period).floor();
    let starts =
        (0..(part.width() / period) as usize + 2).map(|index| origin + (first + index as f64) * period);
    let curves = starts.filter(|&x| x < part.x1).map(|x| {
        let middle = x + period / 2.;
        let curve = CubicBez::new((x, y), (middle, y + reach), (middle, y - reach), (x + period, y));
        // x grows almost evenly along the curve.
        curve.subsegment(((part.x0 - x) / period).max(0.)..((part.x1 - x) / period).min(1.)).into()
    });
    let pen = kurbo::Stroke::new(thickness).with_caps(kurbo::Cap::Butt);
    kurbo::stroke(BezPath::from_path_segments(curves), &pen, &StrokeOpts::default(), TOLERANCE * thickness)
}

/// The stretches of x, in order, that the contours of `glyphs` take up within the band, with some clearance.
fn crossings(glyphs: &BezPath, band: Rect) -> Vec<Range<f64>> {
    let clearance = band.height().min(MAX_CLEARANCE);
    // A round letter dips a little below the baseline, and is not to be avoided for that.
    let band = band.inflate(0., -band.height() / 8.);
    let mut found = Vec::new();
    for contour in glyphs.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let bounds = contour.bounding_box();
        if bounds.y1 < band.y0 || bounds.y0 > band.y1 {
            continue;
        }
        let mut corners: Vec<Point> = Vec::new();
        kurbo::flatten(contour.iter().copied(), bounds.size().max_side() / 256., |it| {
            corners.extend(it.end_point())
        });
        corners.extend(corners.first().copied());
        let xs = || corners.windows(2).flat_map(|side| within(side[0], side[1], band)).flatten();
        let extent = xs().reduce(f64::min).zip(xs().reduce(f64::max));
        found.extend(extent.map(|(left, right)| left - clearance..right + clearance));
    }
    found.sort_by(|a, b| a.start.total_cmp(&b.start));
    found
}

/// The x at both ends of the part of a straight side that is within the band's height.
fn within(from: Point, to: Point, band: Rect) -> Option<[f64; 2]> {
    if from.y.max(to.y) < band.y0 || from.y.min(to.y) > band.y1 {
        return None;
    }
    let x_at = |end: Point| match end.y.clamp(band.y0, band.y1) {
        y if y == end.y => end.x,
        y => from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y),
    };
    Some([x_at(from), x_at(to)])
}
