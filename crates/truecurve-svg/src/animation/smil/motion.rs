//! `animateMotion`. It acts outside the element's transform, as the properties `translate` and `rotate` do.

use super::function::{Function, Kind, Pacing, Position, items};
use super::schedule::Moment;
use crate::Error;
use crate::animation::arithmetic;
use crate::css::Context;
use crate::geometry::Path;
use crate::limits::Budget;
use crate::xml::Node;
use truecurve::kurbo::{ParamCurve, ParamCurveArclen, PathSeg, Vec2};
use truecurve::{BezPath, Point};

/// Lengths along a path are found to this share of its size.
const ACCURACY: f64 = 1e-7;

/// Where on its way an element is, and which way it is going.
struct Pose {
    place: Point,
    heading: Vec2,
}

/// The values of `translate` and `rotate` at a moment.
pub(super) fn functions(
    element: Node<'_>,
    moment: Moment,
    budget: &Budget,
) -> Result<Vec<(&'static str, Function)>, Error> {
    let linked = element.child_elements().find(|child| child.svg_name() == "mpath").and_then(Node::linked);
    let pose = match linked.and_then(|path| path.attribute("d")).or(element.attribute("path")) {
        Some(data) => {
            budget.markup_bytes.spend(data.len() as u64)?;
            let path = Path::parse(data, budget.nodes.left()).path.to_curves(budget.nodes.left());
            budget.nodes.spend(path.elements().len() as u64)?;
            on_path(element, &path, moment)
        }
        None => on_values(element, moment),
    };
    let Some(Pose { place, heading }) = pose else { return Ok(Vec::new()) };
    let degrees = match element.attribute("rotate").unwrap_or_default().trim_ascii() {
        "auto" => heading.atan2().to_degrees(),
        "auto-reverse" => heading.atan2().to_degrees() + 180.,
        angle => angle.parse().unwrap_or(0.),
    };
    let has_only_by = ["values", "from", "to", "path"].iter().all(|name| element.attribute(name).is_none())
        && linked.is_none();
    let is_additive = element.attribute("additive") == Some("sum") || has_only_by;
    let constant = |value| Function::constant(Kind::Motion, value, is_additive);
    Ok(vec![
        ("translate", constant(format!("{}px {}px", place.x, place.y))),
        ("rotate", constant(format!("{degrees}deg"))),
    ])
}

fn point(text: &str) -> Option<Point> {
    match arithmetic::numbers(text)[..] {
        [x, y] => Some(Point::new(x, y)),
        _ => None,
    }
}

fn on_values(element: Node<'_>, moment: Moment) -> Option<Pose> {
    let function = Function::read(element)?;
    let place = point(&function.value(moment, "", &Context::default())?)?;
    let Position { index, .. } = function.pacing.locate(moment.progress, &function.values, true);
    let next = (index + 1).min(function.values.len() - 1);
    Some(Pose {
        place,
        heading: point(&function.values[next])? - point(&function.values[next.saturating_sub(1)])?,
    })
}

fn on_path(element: Node<'_>, path: &BezPath, moment: Moment) -> Option<Pose> {
    let key_points = items(element, "keyPoints").map(|points| points.map(String::from).collect());
    let values: Vec<String> = key_points.unwrap_or_else(|| vec!["0".into(), "1".into()]);
    let share = match Pacing::read(element, values.len()) {
        Some(pacing) => {
            let function =
                Function { kind: Kind::Motion, values, pacing, is_additive: false, accumulates: false };
            function.value(moment, "", &Context::default())?.parse().ok()?
        }
        None => moment.progress,
    };
    let mut pose = along(path, share)?;
    if element.attribute("accumulate") == Some("sum") {
        pose.place += along(path, 1.)?.place.to_vec2() * moment.iteration;
    }
    Some(pose)
}

/// The pose at a share of a path's length.
fn along(path: &BezPath, share: f64) -> Option<Pose> {
    let accuracy =
        Some(ACCURACY * path.control_box().size().max_side()).filter(|accuracy| accuracy.is_normal());
    let measured =
        |segment: PathSeg| Some((segment, segment.arclen(accuracy?))).filter(|(_, length)| *length > 0.);
    let segments: Vec<(PathSeg, f64)> = path.segments().filter_map(measured).collect();
    let mut left = share.clamp(0., 1.) * segments.iter().map(|(_, length)| length).sum::<f64>();
    for (index, &(segment, length)) in segments.iter().enumerate() {
        if left <= length || index + 1 == segments.len() {
            let t = segment.inv_arclen(left.min(length), accuracy?);
            // A chord has a direction even where the derivative vanishes.
            let heading = segment.eval((t + 1e-5).min(1.)) - segment.eval((t - 1e-5).max(0.));
            return Some(Pose { place: segment.eval(t), heading });
        }
        left -= length;
    }
    Some(Pose { place: path.elements().first()?.end_point()?, heading: Vec2::ZERO })
}
