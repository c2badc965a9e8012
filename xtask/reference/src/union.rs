//! The coverage of a union of convex polygons.

use crate::coverage::{Coverage, cells};
use std::ops::Range;
use truecurve::Point;

pub(crate) type Convex = Vec<Point>;

const NOTHING: Range<f64> = f64::INFINITY..f64::NEG_INFINITY;

pub(crate) fn cover(polygons: &[Convex], coverage: &mut Coverage) {
    let (width, height) = coverage.size();
    let mut rows = vec![Vec::new(); height];
    for polygon in polygons {
        cells(extent(polygon.iter().map(|point| point.y)), height).for_each(|row| rows[row].push(polygon));
    }
    for (row, mut polygons) in rows.into_iter().enumerate().filter(|(_, polygons)| !polygons.is_empty()) {
        // A pixel that is inside one polygon needs no samples. Dense charts would take hours without this.
        let (top, bottom, mut full) = (row as f64, row as f64 + 1., vec![false; width]);
        for polygon in &polygons {
            let [upper, lower] = [top, bottom].map(|y| extent(crossings(polygon, y)));
            full[cells(upper.start.max(lower.start).ceil()..upper.end.min(lower.end).floor(), width)]
                .fill(true);
        }
        polygons.retain(|polygon| {
            let corners =
                polygon.iter().filter(|point| (top..=bottom).contains(&point.y)).map(|point| point.x);
            let reach = extent(corners.chain(crossings(polygon, top)).chain(crossings(polygon, bottom)));
            full[cells(reach, width)].contains(&false)
        });
        let areas = coverage
            .sample_row(row, |y| merged(polygons.iter().map(|polygon| extent(crossings(polygon, y)))));
        areas.iter_mut().zip(full).filter(|(_, full)| *full).for_each(|(area, _)| *area = 1.);
    }
}

fn crossings(polygon: &[Point], y: f64) -> impl Iterator<Item = f64> {
    let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
    edges
        .filter(move |(a, b)| (a.y <= y) != (b.y <= y))
        .map(move |(a, b)| a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x))
}

fn extent(values: impl Iterator<Item = f64>) -> Range<f64> {
    values.fold(NOTHING, |range, value| range.start.min(value)..range.end.max(value))
}

fn merged(spans: impl Iterator<Item = Range<f64>>) -> Vec<Range<f64>> {
    let mut spans: Vec<_> = spans.filter(|span| !span.is_empty()).collect();
    spans.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
    spans.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    spans
}
