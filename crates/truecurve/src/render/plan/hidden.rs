//! Drops the shapes that later ones hide, before any work is done on their geometry.
//!
//! The bands drop what is hidden too, but only once it has been stroked, resolved and binned. In a scatter plot
//! that is most of the work. So where small opaque shapes lie many deep, the plan is gone through from front to
//! back, with a bit for each pixel that one of them covers whole. A shape counts as a rectangle or a disc that is
//! sure to be inside it, so no pixel changes.

use super::{Item, Kind, Placed, Plan};
use crate::Smoothing;
use crate::band::PixelBox;
use crate::outline::curve::{Cubic, halve, length, min};
use crate::outline::segments::{self, Sink};
use crate::scene::AreaKind;
use crate::scene::paint::PaintId;
use crate::scene::path::map_box;
use crate::simd::low_bits;
use crate::spans::is_inside;
use kurbo::{Affine, Point, Rect};
use std::ops::Range;

/// With fewer items, there is little to save.
const LEAST_ITEMS: usize = 64;
/// The boxes of the opaque shapes must add up to this many times the area that they are spread over.
const LEAST_DEPTH: f64 = 3.;
/// Markers have fewer segments than this.
const MOST_SEGMENTS: usize = 20;
/// Only shapes up to this many pixels each way use the bits, which bounds the work on each.
const LARGEST: i32 = 128;
/// How far the cubics of a round shape may be from it, in pixels.
const TOLERANCE: f64 = 0.01;

impl Plan<'_> {
    pub fn drop_hidden(&mut self) {
        // Between the ends of groups, shapes simply go over each other.
        let is_group = |item: &Item<'_>| !matches!(item.kind, Kind::Draw { .. } | Kind::Nothing);
        for items in self.items.split_mut(is_group).filter(|items| items.len() >= LEAST_ITEMS) {
            let Some(mut covered) = Covered::if_deep(items) else { continue };
            for item in items.iter_mut().rev().filter(|item| !item.bounds.is_empty()) {
                if covered.hides(item.bounds) {
                    self.weight -= u64::from(item.weight);
                    *item = Item::NOTHING;
                } else if let Some(placed) = as_opaque_marker(item) {
                    covered.add(placed, placed.transform(&self.frames), item.bounds);
                }
            }
        }
    }
}

/// The area of an item that fills a simple shape with an opaque colour.
#[inline(always)]
fn as_opaque_marker<'a>(item: &'a Item<'_>) -> Option<&'a Placed<'a>> {
    let Kind::Draw { placed, paint: PaintId::Solid(color), opacity } = &item.kind else { return None };
    let is_simple = matches!(&placed.area.kind, AreaKind::Fill(path, _) if path.segments() <= MOST_SEGMENTS);
    let is_opaque = color.components[3] >= 1. && *opacity >= 1.;
    (is_opaque && is_simple && placed.area.smoothing == Smoothing::Exact).then_some(placed)
}

/// The pixels that are known to be covered.
struct Covered {
    /// The largest rectangle so far, which may be too large for the bits.
    largest: PixelBox,
    /// The pixels that have bits.
    extent: PixelBox,
    words_in_a_row: usize,
    bits: Vec<u64>,
}

impl Covered {
    /// `None` if these items would hide too little.
    fn if_deep(items: &[Item<'_>]) -> Option<Self> {
        let mut extent = PixelBox::NONE;
        let mut total = 0.;
        for item in items.iter().filter(|item| as_opaque_marker(item).is_some()) {
            extent = extent.join(item.bounds);
            total += area(item.bounds);
        }
        if extent.is_empty() || total < LEAST_DEPTH * area(extent) {
            return None;
        }
        // A few huge shapes are no reason to keep bits for all their pixels.
        let has_bits = area(extent) <= items.len() as f64 * f64::from(LARGEST * LARGEST);
        let extent = if has_bits { extent } else { PixelBox { left: 0, top: 0, right: 0, bottom: 0 } };
        let words_in_a_row = ((extent.right - extent.left) as usize).div_ceil(64);
        let words = words_in_a_row * (extent.bottom - extent.top) as usize;
        let mut bits = Vec::new();
        bits.try_reserve_exact(words).ok()?;
        bits.resize(words, 0);
        Some(Self { largest: PixelBox::NONE, extent, words_in_a_row, bits })
    }

    #[inline]
    fn hides(&self, bounds: PixelBox) -> bool {
        let is_covered =
            |row| self.words(row, bounds.left..bounds.right).all(|(at, bits)| !self.bits[at] & bits == 0);
        holds(self.largest, bounds)
            || (self.has_bits_for(bounds) && (bounds.top..bounds.bottom).all(is_covered))
    }

    /// Adds a filled shape, which shows only inside `bounds`.
    fn add(&mut self, placed: &Placed<'_>, to_pixels: Affine, bounds: PixelBox) {
        let has_bits = self.has_bits_for(bounds);
        if let Some(rect) = placed.as_rect(to_pixels) {
            let whole =
                bounds.meet(Rect::new(rect.x0.ceil(), rect.y0.ceil(), rect.x1.floor(), rect.y1.floor()));
            if area(whole) > area(self.largest) {
                self.largest = whole;
            }
            if has_bits {
                (whole.top..whole.bottom).for_each(|row| self.set(row, whole.left..whole.right));
            }
        } else if has_bits && let Some(Disc { centre, radius, .. }) = Disc::inside(placed, to_pixels) {
            for row in bounds.top..bounds.bottom {
                // The disc is narrowest at the side of the row that is further from its centre.
                let distance = (f64::from(row) + 0.5 - centre.y).abs() + 0.5;
                if distance < radius {
                    let reach = ((radius - distance) * (radius + distance)).sqrt();
                    // Casts round down, but for what is cut off anyway.
                    let left = ((centre.x - reach + 1.) as i32).max(bounds.left);
                    self.set(row, left..((centre.x + reach) as i32).min(bounds.right));
                }
            }
        }
    }

    #[inline(always)]
    fn has_bits_for(&self, bounds: PixelBox) -> bool {
        (bounds.right - bounds.left).max(bounds.bottom - bounds.top) <= LARGEST && holds(self.extent, bounds)
    }

    #[inline(always)]
    fn set(&mut self, row: i32, columns: Range<i32>) {
        if !columns.is_empty() {
            self.words(row, columns).for_each(|(at, bits)| self.bits[at] |= bits);
        }
    }

    /// The index of each word that some pixels of a row are in, and their bits there.
    #[inline(always)]
    fn words(&self, row: i32, columns: Range<i32>) -> impl Iterator<Item = (usize, u64)> + use<> {
        let row_start = (row - self.extent.top) as usize * self.words_in_a_row;
        let [start, end] = [columns.start, columns.end].map(|column| (column - self.extent.left) as usize);
        (start / 64..end.div_ceil(64)).map(move |word| {
            (row_start + word, low_bits(end - 64 * word) & !low_bits(start.saturating_sub(64 * word)))
        })
    }
}

#[inline(always)]
fn area(pixels: PixelBox) -> f64 {
    if pixels.is_empty() { 0. } else { pixels.rect().area() }
}

#[inline(always)]
fn holds(outer: PixelBox, inner: PixelBox) -> bool {
    outer.join(inner) == outer
}

/// A disc that no segment of a path reaches into. It shrinks as the segments come.
struct Disc {
    centre: Point,
    radius: f64,
    /// Of the path around the centre.
    winding: i32,
    /// Of the contour in hand, and its last point so far.
    start: Point,
    at: Point,
}

impl Disc {
    /// One in the middle of a filled shape, if the shape covers it.
    fn inside(placed: &Placed<'_>, to_pixels: Affine) -> Option<Self> {
        let AreaKind::Fill(path, rule) = &placed.area.kind else { return None };
        let bounds = map_box(to_pixels, placed.area.bounds);
        // A shape that is mostly out of sight could have very many cubics.
        if bounds.width().max(bounds.height()) > f64::from(2 * LARGEST) {
            return None;
        }
        let centre = bounds.center();
        let mut disc = Self { centre, radius: f64::INFINITY, winding: 0, start: centre, at: centre };
        segments::walk(placed.scene.paths.get(path), to_pixels, TOLERANCE, &mut disc);
        disc.radius -= TOLERANCE;
        is_inside(disc.winding, *rule).then_some(disc)
    }

    /// A curve stays in the hull of its control points, which is no nearer than the nearest of them is along the
    /// normal of its chord. If the hull is clear of the centre, the curve winds round it as the chord does.
    #[inline(always)]
    fn keep_clear_of(&mut self, curve: &Cubic) {
        let [from, .., to] = *curve;
        let chord = to - from;
        let side = chord.cross(self.centre - from);
        let nearest =
            curve.iter().map(|&point| chord.cross(self.centre - point) * side.signum()).fold(side.abs(), min);
        let distance = if nearest > 0. { nearest / length(chord) } else { 0. };
        self.radius = min(self.radius, distance);
        if (from.y <= self.centre.y) != (to.y <= self.centre.y) && (side < 0.) == (chord.y > 0.) {
            self.winding += if chord.y > 0. { 1 } else { -1 };
        }
        self.at = to;
    }
}

impl Sink for Disc {
    fn begin(&mut self, at: Point) {
        self.start = at;
        self.at = at;
    }

    fn line(&mut self, from: Point, to: Point) {
        if from != to {
            self.keep_clear_of(&[from, from, to, to]);
        }
    }

    fn cubic(&mut self, cubic: Cubic) {
        // The chord of a quarter circle is at 0.71 of the radius, and that of half of it at 0.92.
        let (head, tail) = halve(&cubic);
        self.keep_clear_of(&head);
        self.keep_clear_of(&tail);
    }

    fn end(&mut self, _closed: bool) {
        self.line(self.at, self.start);
    }
}
