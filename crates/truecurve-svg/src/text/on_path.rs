//! The path of a `textPath`, measured along its length.

use crate::Error;
use crate::geometry::Path;
use crate::host::Host;
use crate::style::Style;
use crate::xml::Node;
use truecurve::kurbo::{ParamCurve, ParamCurveArclen, PathSeg};
use truecurve::{Affine, BezPath, Point, Shape};

/// Lengths are found to this share of the path's size.
const ACCURACY: f64 = 1e-7;

pub(super) struct Track {
    /// Each segment, with the length of the path up to its end.
    segments: Vec<(PathSeg, f64)>,
    accuracy: f64,
    pub start_offset: f64,
}

impl Track {
    /// Nothing if the element names no path.
    pub fn of<'a>(element: Node<'a>, style: &Style, host: &mut dyn Host<'a>) -> Result<Option<Self>, Error> {
        let written = element.attribute("path").map(|data| {
            let most = host.resources().budget.path_segments.left();
            Path::parse(data, most).path.to_curves(most)
        });
        let written = written.filter(|path| path.segments().next().is_some());
        let shape = element.linked().filter(|_| written.is_none());
        let linked = shape.map(|shape| host.outline(shape)).transpose()?.flatten();
        let Some(mut path) = written.or(linked).filter(BezPath::is_finite) else { return Ok(None) };
        // Measuring a segment takes about as long as drawing an element.
        host.resources().budget.nodes.spend(path.elements().len() as u64)?;
        if element.attribute("side") == Some("right") {
            path = path.reverse_subpaths();
        }
        let mut track = Self::measure(&path);
        let claimed =
            shape.and_then(|shape| style.attribute::<f64>(shape, "pathLength")).filter(|&it| it > 0.);
        let whole = claimed.unwrap_or(track.length());
        let offset = style.length(element, "startOffset", whole).unwrap_or(0.);
        track.start_offset = claimed.map_or(offset, |claimed| offset * track.length() / claimed);
        Ok(Some(track))
    }

    fn measure(path: &BezPath) -> Self {
        let accuracy = ACCURACY * path.bounding_box().size().max_side();
        let mut segments = Vec::new();
        let mut reach = 0.;
        for segment in path.segments() {
            // The closed form for a quadratic fails where it is straight.
            let segment = if let PathSeg::Quad(quad) = segment { quad.raise().into() } else { segment };
            let length = segment.arclen(accuracy);
            if length > 0. {
                reach += length;
                segments.push((segment, reach));
            }
        }
        Self { segments, accuracy, start_offset: 0. }
    }

    fn length(&self) -> f64 {
        self.segments.last().map_or(0., |&(_, reach)| reach)
    }

    pub fn end(&self) -> Option<Point> {
        self.segments.last().map(|(segment, _)| segment.end())
    }

    /// The frame whose origin is so far along the path, and whose x axis follows it. Off its ends there is none.
    pub fn frame_at(&self, distance: f64) -> Option<Affine> {
        /// The direction is that of a chord, which a cusp or a repeated control point cannot upset.
        const HALF_CHORD: f64 = 1e-5;
        let index = self.segments.partition_point(|&(_, reach)| reach < distance);
        let (segment, _) = self.segments.get(index).filter(|_| distance >= 0.)?;
        let before = index.checked_sub(1).map_or(0., |previous| self.segments[previous].1);
        let t = segment.inv_arclen(distance - before, self.accuracy);
        let chord = segment.eval((t + HALF_CHORD).min(1.)) - segment.eval((t - HALF_CHORD).max(0.));
        Some(Affine::translate(segment.eval(t).to_vec2()) * Affine::rotate(chord.atan2()))
    }
}
