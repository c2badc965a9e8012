//! Runs of text, with their shadows and the lines under, over and through them.

use super::Painter;
use super::decoration::is_visible;
use super::frame::snap;
use crate::Error;
use crate::html::layout::TextRun;
use crate::style::Style;
use crate::style::values::common::TextRendering;
use crate::style::values::text::DecorationLine;
use crate::text::{Stripe, draw_shadows};
use crate::xml::Node;
use truecurve::kurbo::Vec2;
use truecurve::{Affine, BezPath, Color, Scene, Smoothing};
use truecurve_text::GlyphRun;

/// A decoration, ready to fill.
struct Line {
    outline: BezPath,
    color: Color,
    /// Whether it is painted over the glyphs.
    is_on_top: bool,
}

impl<'a> Painter<'a, '_> {
    /// Draws a run of a box whose content starts at `origin`. A silhouette is opaque, and has no shadow.
    pub(super) fn draw_text(
        &self,
        scene: &mut Scene,
        run: &TextRun,
        element: Node<'a>,
        origin: Vec2,
        is_silhouette: bool,
    ) -> Result<(), Error> {
        let style = &run.style;
        if !is_visible(style) || style.font_size().0 == 0. {
            return Ok(());
        }
        let resources = self.typography.resources;
        let clusters = &run.line.clusters()[run.clusters.clone()];
        resources.budget.nodes.spend(clusters.len() as u64)?;
        let mut glyphs = GlyphRun::default().color_glyph_steps(resources.options.limits.color_glyph_steps);
        for cluster in clusters {
            run.line.add_glyphs(cluster, Affine::translate((cluster.x, 0.)), &mut glyphs);
        }
        let baseline = snap(origin.y + run.line_top) + run.origin.y - run.line_top;
        let lines = self.lines(run, element, &glyphs, snap(baseline) - baseline)?;
        let transform = self.transform.pre_translate(Vec2::new(origin.x + run.origin.x, baseline));
        let fill = |scene: &mut Scene, color: Option<Color>, transform: Affine| {
            let fill_lines = |scene: &mut Scene, is_on_top: bool| {
                let layer = lines.iter().filter(|line| line.is_on_top == is_on_top);
                layer.for_each(|line| scene.fill(&line.outline, color.unwrap_or(line.color)));
            };
            scene.set_transform(transform);
            fill_lines(scene, false);
            glyphs.fill(scene, color.unwrap_or(style.resolve(*style.text_fill_color())))?;
            fill_lines(scene, true);
            Ok(())
        };
        let is_smooth = *style.text_rendering() == TextRendering::Smooth;
        scene.set_smoothing(if is_smooth { Smoothing::Exact } else { Smoothing::None });
        if is_silhouette {
            return fill(scene, Some(Color::BLACK), transform);
        }
        let mut silhouette = |scene: &mut Scene, color, transform| fill(scene, Some(color), transform);
        draw_shadows(scene, style, transform, clusters.len(), resources, &mut silhouette)?;
        fill(scene, None, transform)
    }

    /// `drop` is the way from the baseline to the nearest whole pixel, which the lines are measured from.
    fn lines(
        &self,
        run: &TextRun,
        element: Node<'a>,
        glyphs: &GlyphRun,
        drop: f64,
    ) -> Result<Vec<Line>, Error> {
        let clusters = &run.line.clusters()[run.clusters.clone()];
        let (Some(first), Some(last)) = (clusters.first(), clusters.last()) else { return Ok(Vec::new()) };
        let mut lines = Vec::new();
        for style in run.decorations.iter() {
            let metrics = self.typography.span_style(element, &run.style)?.metrics();
            let kinds = [DecorationLine::Under, DecorationLine::Over, DecorationLine::Through];
            for line in kinds.into_iter().filter(|&line| style.text_decoration_line().has(line)) {
                let stripe = Stripe {
                    line,
                    style,
                    x: first.x..last.x + last.advance,
                    font_size: run.style.font_size().0,
                    metrics,
                };
                let outline = Affine::translate((0., drop)) * stripe.in_whole_pixels(glyphs)?;
                self.typography.resources.budget.path_segments.spend(outline.elements().len() as u64)?;
                lines.push(Line {
                    outline,
                    color: decoration_color(style),
                    is_on_top: line == DecorationLine::Through,
                });
            }
        }
        Ok(lines)
    }
}

fn decoration_color(style: &Style) -> Color {
    style.text_decoration_color().map_or(*style.color(), |color| style.resolve(color))
}
