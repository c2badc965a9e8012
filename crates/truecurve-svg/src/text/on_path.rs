//! The path of a `textPath`, measured along its length.

use crate::Error;
use crate::geometry::{MeasuredPath, Path};
use crate::host::Host;
use crate::style::Style;
use crate::xml::Node;
use truecurve::{Affine, BezPath, Point};

pub(super) struct Track {
    path: MeasuredPath,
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
        let path = MeasuredPath::new(&path);
        let claimed =
            shape.and_then(|shape| style.attribute::<f64>(shape, "pathLength")).filter(|&it| it > 0.);
        let whole = claimed.unwrap_or(path.length());
        let offset = style.length(element, "startOffset", whole).unwrap_or(0.);
        let start_offset = claimed.map_or(offset, |claimed| offset * path.length() / claimed);
        Ok(Some(Self { path, start_offset }))
    }

    pub fn end(&self) -> Option<Point> {
        self.path.end()
    }

    /// The frame whose origin is so far along the path, and whose x axis follows it. Off its ends there is none.
    pub fn frame_at(&self, distance: f64) -> Option<Affine> {
        let pose = self.path.pose_at(distance)?;
        Some(Affine::translate(pose.place.to_vec2()) * Affine::rotate(pose.heading.atan2()))
    }
}
