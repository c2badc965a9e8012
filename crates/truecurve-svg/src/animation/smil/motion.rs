//! `animateMotion`. It acts outside the element's transform, as the properties `translate` and `rotate` do.

use super::function::{Function, Kind, Pacing, Position, items};
use super::schedule::Moment;
use crate::Error;
use crate::animation::arithmetic;
use crate::css::Context;
use crate::geometry::{MeasuredPath, Path, Pose};
use crate::limits::Budget;
use crate::xml::Node;
use truecurve::kurbo::Vec2;
use truecurve::{BezPath, Point};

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
    let measured = MeasuredPath::new(path);
    let at_start = || Some(Pose { place: path.elements().first()?.end_point()?, heading: Vec2::ZERO });
    measured.pose_at(share.clamp(0., 1.) * measured.length()).or_else(at_start)
}
