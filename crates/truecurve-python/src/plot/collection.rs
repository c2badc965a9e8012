//! Many paths, each with a transform, a place and a style of its own. Each list repeats as far as is needed.

use super::Matrix;
use super::path::{Outline, Path};
use super::sheet::Sheet;
use super::style::{Dashes, Style, paint, sanitized_width};
use crate::arrays::{Rows, affine, point};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use truecurve::{Affine, Circle, Color, Scene};

/// A move, four lines and a close.
const MOST_RECTANGLE_ELEMENTS: usize = 6;

/// `truecurve.mpl._records.Collection`.
#[derive(FromPyObject)]
pub struct Collection {
    style: Style,
    paths: Path,
    /// Where each path ends in `paths`.
    ends: Rows<1>,
    transforms: Rows<9>,
    transform: Matrix,
    offsets: Rows<2>,
    offset_transform: Matrix,
    faces: Rows<4>,
    edges: Rows<4>,
    hatch_colors: Rows<4>,
    widths: Rows<1>,
    dashes: Vec<Dashes>,
    antialiased: PyBackedBytes,
    snap: Option<bool>,
}

/// What is worked out once for all the paths.
struct Shared {
    flip: Affine,
    circle: Option<Circle>,
    /// Whether paths that have no stroke are snapped.
    snaps_fills: bool,
    /// Room for the path that is being drawn.
    outline: Outline,
}

impl Collection {
    pub fn draw(mut self, py: Python<'_>, sheet: &mut Sheet, flip: Affine) -> PyResult<()> {
        if self.ends.len() == 0 {
            return Ok(());
        }
        let count = self.ends.len().max(self.offsets.len());
        let snaps_fills = self.snap.unwrap_or_else(|| self.is_all_rectangles(count, flip));
        let mut shared =
            Shared { flip, circle: self.only_circle(), snaps_fills, outline: Outline::default() };
        let points_each = self.paths.len() / self.ends.len();
        (0..count).try_for_each(|index| {
            self.draw_one(index, &mut shared, sheet.scene(py, points_each)?);
            Ok(())
        })
    }

    fn draw_one(&mut self, index: usize, shared: &mut Shared, scene: &mut Scene) {
        self.restyle(index);
        let style = &self.style;
        let transform = self.transform_of(index, shared.flip);
        let circle = shared.circle.filter(|_| style.suits_circles());
        if let Some(circle) = circle.and_then(|circle| map(circle, transform)) {
            return style.draw_circle(scene, circle);
        }
        self.trace(index, transform, &mut shared.outline);
        let width = style.visible_width();
        shared.outline.snap_if(if width > 0. { self.snap } else { Some(shared.snaps_fills) }, width);
        style.draw(scene, &shared.outline);
    }

    /// Bare fills may share sides, and would part if only some of them were snapped.
    fn is_all_rectangles(&self, count: usize, flip: Affine) -> bool {
        let mut outline = Outline::default();
        (0..count).all(|index| {
            self.trace(index, self.transform_of(index, flip), &mut outline);
            outline.len() <= MOST_RECTANGLE_ELEMENTS && outline.is_rectilinear()
        })
    }

    fn transform_of(&self, index: usize, flip: Affine) -> Affine {
        let own = self.transforms.cycled(index).map_or(Affine::IDENTITY, affine);
        let offset = self.offsets.cycled(index).map(|offset| self.offset_transform.0 * point(offset));
        flip * (self.transform.0 * own).then_translate(offset.unwrap_or_default().to_vec2())
    }

    fn trace(&self, index: usize, transform: Affine, outline: &mut Outline) {
        let end_of =
            |index: usize| self.ends.get(index).map_or(0, |[end]| self.paths.len().min(end as usize));
        let index = index % self.ends.len();
        outline.trace(&self.paths, index.checked_sub(1).map_or(0, end_of)..end_of(index), transform);
    }

    fn only_circle(&self) -> Option<Circle> {
        let may_be = self.ends.len() == 1 && self.snap != Some(true);
        may_be.then(|| Outline::of(&self.paths, Affine::IDENTITY).as_circle()).flatten()
    }

    /// Gives `style` the colours and the pen of one path.
    fn restyle(&mut self, index: usize) {
        let style = &mut self.style;
        style.face = self.faces.cycled(index).map_or(Color::TRANSPARENT, paint);
        style.edge = self.edges.cycled(index).map_or(Color::TRANSPARENT, paint);
        style.width = self.widths.cycled(index).map_or(style.width, |[width]| sanitized_width(width));
        if let Some(dashes) = cycled(&self.dashes, index) {
            style.dashes = dashes.clone();
        }
        // matplotlib turns smoothing off for filled contours and meshes only to hide Agg's seams.
        style.is_smooth = self.faces.len() > 0 || cycled(&self.antialiased, index) != Some(&0);
        if let (Some(hatch), Some(color)) = (&mut style.hatch, self.hatch_colors.cycled(index))
            && hatch.color != color
        {
            hatch.color = color;
            style.pattern = Some(hatch.pattern(color));
        }
    }
}

fn cycled<T>(list: &[T], index: usize) -> Option<&T> {
    list.get(index.checked_rem(list.len())?)
}

/// The circle under a transform, if that scales both axes alike and leaves it with an area.
fn map(circle: Circle, transform: Affine) -> Option<Circle> {
    let [xx, yx, xy, yy, ..] = transform.as_coeffs();
    let mapped = Circle::new(transform * circle.center, circle.radius * xx.abs());
    (xx.abs() == yy.abs() && yx == 0. && xy == 0. && mapped.is_finite() && mapped.radius > 0.)
        .then_some(mapped)
}
