//! Borders, in all their styles.

use super::frame::Frame;
use crate::geometry::MeasuredPath;
use crate::html::boxes::border::{BOTTOM, Edge, LEFT, RIGHT, TOP, widths};
use crate::style::values::borders::BorderStyle;
use truecurve::kurbo::{Insets, Line, Vec2};
use truecurve::{BezPath, Cap, Color, Fill, Point, Rect, Scene, Shape, Stroke};

/// `edges` are clockwise from the top.
pub(in crate::html) fn draw(scene: &mut Scene, frame: Frame, edges: &[Edge; 4]) {
    let border = Border { frame, widths: widths(edges) };
    let mut shown = edges.iter().filter(|edge| edge.width > 0.);
    let Some(first) = shown.next() else { return };
    let is_uniform = shown.all(|edge| edge.style == first.style && edge.color == first.color);
    let is_one_piece = match first.style {
        BorderStyle::Solid | BorderStyle::Double => is_uniform,
        BorderStyle::Dashed | BorderStyle::Dotted => {
            !frame.is_square() && edges.iter().all(|edge| edge == first)
        }
        _ => false,
    };
    if is_one_piece {
        return border.draw_side(scene, first, TOP);
    }
    let is_broken = |side: usize| matches!(edges[side].style, BorderStyle::Dashed | BorderStyle::Dotted);
    let look_alike = |a: usize, b: usize| match edges[a].style {
        _ if edges[a] != edges[b] || is_broken(a) => a == b,
        BorderStyle::Solid | BorderStyle::Double => true,
        _ => faces_light(a) == faces_light(b),
    };
    for side in (0..4).filter(|&side| edges[side].width > 0.) {
        // The dashes of two sides share the corner between them.
        if is_broken(side) && is_uniform && frame.is_square() {
            border.draw_side(scene, &edges[side], side);
        } else if !(0..side).any(|earlier| look_alike(earlier, side)) {
            // Sides that look alike are drawn together, so that no seam shows between them.
            let sectors =
                (side..4).filter(|&other| look_alike(side, other)).flat_map(|other| border.sector(other));
            scene.push_clip(&sectors.collect::<BezPath>(), Fill::NonZero);
            border.draw_side(scene, &edges[side], side);
            scene.pop();
        }
    }
}

fn faces_light(side: usize) -> bool {
    matches!(side, TOP | LEFT)
}

/// A collapsed border, which fills `rect`.
pub(super) fn draw_rule(scene: &mut Scene, rect: Rect, edge: Edge, is_vertical: bool) {
    let style = match edge.style {
        BorderStyle::Inset => BorderStyle::Ridge,
        BorderStyle::Outset => BorderStyle::Groove,
        style => style,
    };
    let side = if is_vertical { LEFT } else { TOP };
    let mut edges = [Edge::NONE; 4];
    edges[side] = Edge { style, ..edge };
    let border = Border { frame: Frame::square(rect), widths: widths(&edges) };
    border.draw_side(scene, &edges[side], side);
}

struct Border {
    frame: Frame,
    widths: Insets,
}

impl Border {
    /// Draws at least one side in an edge's style, and perhaps the others too.
    fn draw_side(&self, scene: &mut Scene, edge: &Edge, side: usize) {
        let is_lit = faces_light(side);
        let mut band = |from: f64, to: f64, color: Color| {
            scene.fill_with(&self.at(from).without(&self.at(to)), Fill::EvenOdd, color);
        };
        match edge.style {
            BorderStyle::Double if edge.width >= 3. => {
                band(0., 1. / 3., edge.color);
                band(2. / 3., 1., edge.color);
            }
            BorderStyle::Inset => band(0., 1., shaded(edge.color, is_lit)),
            BorderStyle::Outset => band(0., 1., shaded(edge.color, !is_lit)),
            BorderStyle::Groove | BorderStyle::Ridge if edge.width > 1. => {
                let is_dark_outside = is_lit == (edge.style == BorderStyle::Groove);
                band(0., 0.5, shaded(edge.color, is_dark_outside));
                band(0.5, 1., shaded(edge.color, !is_dark_outside));
            }
            BorderStyle::Dashed | BorderStyle::Dotted => self.draw_dashes(scene, edge, side),
            _ => band(0., 1., edge.color),
        }
    }

    /// The line that lies this share of the way through the border, in whole pixels.
    fn at(&self, share: f64) -> Frame {
        let Insets { x0, y0, x1, y1 } = self.widths * share;
        self.frame.inset(Insets::new(x0.round(), y0.round(), x1.round(), y1.round()))
    }

    /// The lengths of dashes and gaps are Chromium's. The gaps give, so that both ends have a whole dash.
    fn draw_dashes(&self, scene: &mut Scene, edge: &Edge, side: usize) {
        let width = edge.width;
        let is_dotted = edge.style == BorderStyle::Dotted;
        let path = match self.frame.is_square() {
            true => self.middle_line(side, width).to_path(0.),
            false => self.frame.inset(self.widths / 2.).outline().to_curves(),
        };
        let dash = width
            * if is_dotted {
                1.
            } else if width >= 3. {
                2.
            } else {
                3.
            };
        let wanted_gap = width * if is_dotted || width >= 3. { 1. } else { 2. };
        let for_periods = MeasuredPath::new(&path).length() - if self.frame.is_square() { dash } else { 0. };
        let wanted = dash + wanted_gap;
        let fewest = (for_periods / wanted).floor().max(1.);
        let longer = for_periods / fewest;
        let shorter = for_periods / (fewest + 1.);
        let period =
            if shorter > dash && wanted - shorter < longer - wanted { shorter } else { longer.max(dash) };
        let pen = match is_dotted && width > 3. {
            true => Stroke::new(width).cap(Cap::Round).dashes([0., period], -width / 2.),
            false => Stroke::new(width).dashes([dash, period - dash], 0.),
        };
        scene.stroke(&path, &pen, edge.color);
    }

    fn middle_line(&self, side: usize, width: f64) -> Line {
        let Rect { x0, y0, x1, y1 } = self.frame.rect;
        let half = width / 2.;
        match side {
            TOP => Line::new((x0, y0 + half), (x1, y0 + half)),
            RIGHT => Line::new((x1 - half, y0), (x1 - half, y1)),
            BOTTOM => Line::new((x0, y1 - half), (x1, y1 - half)),
            _ => Line::new((x0 + half, y0), (x0 + half, y1)),
        }
    }

    /// The part of the box that belongs to one side. It is cut along the lines from the outer corners through
    /// the inner ones, which go on far enough to take in a round corner.
    fn sector(&self, side: usize) -> BezPath {
        let Rect { x0, y0, x1, y1 } = self.frame.rect;
        let by = self.widths;
        let outer = [Point::new(x0, y0), Point::new(x1, y0), Point::new(x1, y1), Point::new(x0, y1)];
        let inwards = [(by.x0, by.y0), (-by.x1, by.y0), (-by.x1, -by.y1), (by.x0, -by.y1)].map(Vec2::from);
        let inner = |corner: usize| {
            let radius = self.frame.radii[corner];
            let step = inwards[corner];
            let to_chord = 1. / (step.x.abs() / radius.x + step.y.abs() / radius.y);
            outer[corner] + step * if to_chord.is_finite() { to_chord.max(1.) } else { 1. }
        };
        let next = (side + 1) % 4;
        let mut path = BezPath::new();
        path.move_to(outer[side]);
        [outer[next], inner(next), inner(side)].into_iter().for_each(|point| path.line_to(point));
        path.close_path();
        path
    }
}

/// The dark side of a raised or sunken border is a third of the scale darker, as in Chromium. If that is near
/// black, the light side is lightened instead.
fn shaded(color: Color, is_dark: bool) -> Color {
    const STEP: f32 = 0.33;
    const NEARLY_BLACK: f32 = 0.125;
    let [red, green, blue, alpha] = color.components;
    let value = red.max(green).max(blue);
    let wanted = match is_dark {
        true if value <= NEARLY_BLACK => value + STEP,
        false if value <= NEARLY_BLACK => value + 2. * STEP,
        true => (value - STEP).max(0.),
        false if red.min(green).min(blue) >= 0.92 => value,
        false => (value + STEP).min(1.),
    };
    let scaled = |channel: f32| if value > 0. { channel * wanted / value } else { wanted };
    Color::new([scaled(red), scaled(green), scaled(blue), alpha])
}
