//! The vertices of a path, and its direction at each, as markers need them.

use super::{Path, Segment};
use std::f64::consts::PI;
use truecurve::Point;
use truecurve::kurbo::Vec2;

pub(crate) struct Vertex {
    pub point: Point,
    coming: Option<Vec2>,
    leaving: Option<Vec2>,
}

impl Vertex {
    /// Half way between the direction in which the path comes and that in which it leaves.
    pub fn angle(&self) -> f64 {
        match (self.coming.map(Vec2::atan2), self.leaving.map(Vec2::atan2)) {
            // Where the path turns right back, this makes it a quarter turn on from the way that it leaves.
            (Some(coming), Some(leaving)) if coming - leaving > PI || coming - leaving <= -PI => {
                0.5 * (coming + leaving) + PI
            }
            (Some(coming), Some(leaving)) => 0.5 * (coming + leaving),
            (coming, leaving) => coming.or(leaving).unwrap_or(0.),
        }
    }
}

impl Path {
    pub fn vertices(&self) -> Vec<Vertex> {
        let mut vertices: Vec<Vertex> = Vec::with_capacity(self.segments.len());
        let mut contour_start = 0;
        for segment in &self.segments {
            let mut vertex = Vertex { point: segment.end(), coming: None, leaving: None };
            match (segment, vertices.last_mut()) {
                (Segment::Move(_), _) | (_, None) => contour_start = vertices.len(),
                (_, Some(before)) => {
                    // A segment of no length goes on in the direction of the one before it.
                    let [leaving, coming] =
                        segment.directions(before.point).map(|x| (x != Vec2::ZERO).then_some(x));
                    before.leaving = leaving.or(before.coming);
                    vertex.coming = coming.or(before.coming);
                }
            }
            if let (Segment::Close(_), Some(first)) = (segment, vertices.get_mut(contour_start)) {
                first.coming = vertex.coming;
                vertex.leaving = first.leaving;
                contour_start = vertices.len();
            }
            vertices.push(vertex);
        }
        vertices
    }
}
