//! Records a `<text>` in a scene.

use super::content::{Content, STEPS_AS_A_NODE, Span};
use super::inks::{Figure, Inks};
use super::layout::Layout;
use super::place::Letter;
use super::shadow::{draw_shadows, with_shadows};
use super::stripes::{Decoration, decorations};
use super::svg_glyphs;
use super::typesetter::Typesetter;
use crate::Error;
use crate::geometry::{Bounds, union};
use crate::host::{Brush, Host, Painted, Subject};
use crate::style::Style;
use crate::style::values::common::{TextRendering, Visibility};
use crate::style::values::paint::Paint;
use crate::style::values::text::DecorationLine;
use crate::xml::Node;
use truecurve::{Affine, Color, Layer, Rect, Scene, Shape, Smoothing};
use truecurve_text::GlyphRun;

impl Typesetter {
    /// Draws a `text` element whose user space is under `transform`. Its transform, opacity, clip path, mask and
    /// filter are the caller's business.
    pub fn draw<'a>(
        &self,
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        text: Node<'a>,
        style: &Style,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        let content = Content::gather(host, text, style)?;
        let layout = Layout::new(&content, self, host)?;
        let Some(cells) = layout.cells(&layout.letters, &content) else { return Ok(Bounds::default()) };
        let text = Text { typesetter: self, content: &content, layout: &layout, cells };
        text.draw_span(0, &layout.letters, host, scene, transform)
    }

    /// Fills the glyphs in opaque black, whatever their paint, for a clip path.
    pub fn draw_silhouette<'a>(
        &self,
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        text: Node<'a>,
        style: &Style,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        let content = Content::gather(host, text, style)?;
        let layout = Layout::new(&content, self, host)?;
        let Some(cells) = layout.cells(&layout.letters, &content) else { return Ok(Bounds::default()) };
        let text = Text { typesetter: self, content: &content, layout: &layout, cells };
        let run = text.run(&layout.letters, host);
        text.prepare(scene, transform);
        run.fill(scene, Color::BLACK)?;
        Ok(Bounds { ink: run.ink_bounds()?, ..Bounds::of(cells) })
    }
}

/// A `text` element that has been laid out.
struct Text<'a, 't> {
    typesetter: &'t Typesetter,
    content: &'t Content<'a>,
    layout: &'t Layout,
    /// Its object bounding box, which is also that of every span's paint.
    cells: Rect,
}

impl<'a> Text<'a, '_> {
    /// Draws letters that are all in one span, apart from that span's own opacity and other effects.
    fn draw_span(
        &self,
        span: usize,
        letters: &[Letter],
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        host.resources().budget.nodes.spend((letters.len() * self.content.depth / STEPS_AS_A_NODE) as u64)?;
        let mut bounds = Bounds::default();
        let group_of = |letter: &Letter| self.group_within(span, self.span_of(letter));
        for part in letters.chunk_by(|a, b| a.run == b.run || group_of(a) == group_of(b)) {
            if let Some(group) = group_of(&part[0]) {
                bounds = bounds
                    .union(crate::stack::descend(|| self.draw_group(group, part, host, scene, transform))??);
                continue;
            }
            for alike in part.chunk_by(|a, b| a.run == b.run || can_unite(self.style_of(a), self.style_of(b)))
            {
                bounds = bounds.union(self.draw_alike(alike, host, scene, transform)?);
            }
        }
        Ok(bounds)
    }

    fn draw_group(
        &self,
        span: usize,
        letters: &[Letter],
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        let Span { element, style, .. } = &self.content.spans[span];
        if has_effects(style) {
            let mut content = Scene::new();
            let drawn = self.draw_span(span, letters, host, &mut content, Affine::IDENTITY)?;
            // SVG 2 gives every part of a text the bounding box of the whole.
            let bounds = Bounds { ink: drawn.ink, ..Bounds::of(self.cells) };
            host.draw_with_effects(scene, Subject { element: *element, style, content, bounds }, transform)?;
            // A filter can paint anywhere in its region, which is near that box unless it says otherwise.
            let region = self.cells.inflate(self.cells.width(), self.cells.height());
            return Ok(Bounds { ink: union(drawn.ink, Some(region)), ..drawn });
        }
        scene.push_layer(Layer::new().opacity(style.opacity().0));
        let bounds = self.draw_span(span, letters, host, scene, transform)?;
        scene.pop();
        Ok(bounds)
    }

    /// Of the spans inside `outer` that hold `inner`, the outermost that is drawn as a group.
    fn group_within(&self, outer: usize, inner: usize) -> Option<usize> {
        let is_group = |&span: &usize| {
            let style = &self.content.spans[span].style;
            style.opacity().0 < 1. || has_effects(style)
        };
        self.content.lineage(inner).take_while(|&span| span != outer).filter(is_group).last()
    }

    /// Draws letters that are painted alike as one shape, with their decorations and shadows.
    fn draw_alike(
        &self,
        letters: &[Letter],
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        transform: Affine,
    ) -> Result<Bounds, Error> {
        let span = self.span_of(&letters[0]);
        let style = &self.content.spans[span].style;
        let cells = self.layout.cells(letters, self.content);
        if *style.visibility() != Visibility::Visible {
            return Ok(Bounds { fill: cells, stroke: cells, ink: None });
        }
        let run = self.run(letters, host);
        let lines = decorations(letters, style, self.layout.fonts[span], self.layout)?;
        let inks = Inks::of(self.painted(span, style), host)?;
        self.prepare(scene, transform);
        draw_shadows(
            scene,
            style,
            transform,
            letters.len(),
            host.resources(),
            &mut |scene, color, transform| {
                scene.set_transform(transform);
                lines.iter().for_each(|line| scene.fill(&line.outline, color));
                inks.in_color(color, style).paint(Figure::Glyphs(&run), scene)
            },
        )?;
        let is_through = |line: &&Decoration<'_>| line.line == DecorationLine::Through;
        let mut ink = None;
        for line in lines.iter().filter(|line| !is_through(line)) {
            ink = union(ink, self.draw_decoration(line, span, host, scene, transform)?);
        }
        ink = union(ink, self.draw_glyphs(run, span, &inks, host, scene, transform)?);
        for line in lines.iter().filter(is_through) {
            ink = union(ink, self.draw_decoration(line, span, host, scene, transform)?);
        }
        Ok(Bounds {
            fill: cells,
            stroke: cells.map(|it| it.inflate(inks.half_width, inks.half_width)),
            ink: with_shadows(ink, style),
        })
    }

    fn draw_glyphs(
        &self,
        mut run: GlyphRun,
        span: usize,
        inks: &Inks,
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        transform: Affine,
    ) -> Result<Option<Rect>, Error> {
        let element = self.content.spans[span].element;
        let ink = svg_glyphs::take_and_draw(&mut run, self.typesetter, host, scene, element, transform)?;
        self.prepare(scene, transform);
        if inks.stroke.is_some() {
            // A stroke copies every outline, where a fill shares them.
            host.resources().budget.path_segments.spend(run.segment_count()? as u64)?;
        }
        inks.paint(Figure::Glyphs(&run), scene)?;
        Ok(union(ink, run.ink_bounds()?.map(|bounds| bounds.inflate(inks.reach, inks.reach))))
    }

    fn draw_decoration(
        &self,
        decoration: &Decoration<'_>,
        span: usize,
        host: &mut dyn Host<'a>,
        scene: &mut Scene,
        transform: Affine,
    ) -> Result<Option<Rect>, Error> {
        let Decoration { style, outline, .. } = decoration;
        host.resources().budget.path_segments.spend(outline.elements().len() as u64)?;
        // A decoration takes the paint of the element that asks for it, or of the text if that is a container.
        let styles = || self.content.lineage(span).map(|span| &self.content.spans[span].style);
        let painter = styles().find(|own| own.is(style)).unwrap_or(&self.content.spans[0].style);
        let mut inks = Inks::of(self.painted(span, painter), host)?;
        if let Some(color) = *style.text_decoration_color() {
            inks.fill = Some(Brush::Solid(style.resolve(color).multiply_alpha(painter.fill_opacity().0)));
        }
        self.prepare(scene, transform);
        inks.paint(Figure::Outline(outline), scene)?;
        Ok((!outline.is_empty()).then(|| outline.bounding_box().inflate(inks.reach, inks.reach)))
    }

    fn run(&self, letters: &[Letter], host: &dyn Host<'a>) -> GlyphRun {
        let mut run =
            GlyphRun::default().color_glyph_steps(host.resources().options.limits.color_glyph_steps);
        for letter in
            letters.iter().filter(|letter| *self.style_of(letter).visibility() == Visibility::Visible)
        {
            self.layout.add_glyphs(letter, letter.place, &mut run);
        }
        run
    }

    fn painted<'s>(&self, span: usize, style: &'s Style) -> Painted<'a, 's> {
        Painted { element: self.content.spans[span].element, style, bounds: self.cells }
    }

    fn prepare(&self, scene: &mut Scene, transform: Affine) {
        let is_crisp = *self.content.spans[0].style.text_rendering() == TextRendering::Crisp;
        scene.set_transform(transform);
        scene.set_smoothing(if is_crisp { Smoothing::None } else { Smoothing::Exact });
    }

    fn span_of(&self, letter: &Letter) -> usize {
        self.content.runs[letter.run].span
    }

    fn style_of(&self, letter: &Letter) -> &Style {
        &self.content.spans[self.span_of(letter)].style
    }
}

pub(super) fn has_effects(style: &Style) -> bool {
    style.filter().0.is_some() || style.mask().0.is_some() || style.clip_path().0.is_some()
}

/// Whether two spans are painted alike, so that their letters can be one shape with no seams.
fn can_unite(a: &Style, b: &Style) -> bool {
    let is_plain = |style: &Style| {
        *style.stroke() == Paint::None
            && style.text_shadow().0.is_none()
            && style.decorators().next().is_none()
    };
    is_plain(a)
        && is_plain(b)
        && a.fill() == b.fill()
        && a.fill_opacity() == b.fill_opacity()
        && a.color() == b.color()
        && a.visibility() == b.visibility()
}
