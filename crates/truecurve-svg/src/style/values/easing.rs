//! The functions of CSS Easing, which SMIL's splines are a case of.

use crate::css::{Context, Input, Percentage, Value};
use std::sync::Arc;
use truecurve::Point;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Easing {
    /// The x and y of the two inner control points.
    Bezier([f64; 4]),
    Steps {
        count: f64,
        jumps_at_start: bool,
        jumps_at_end: bool,
    },
    /// At least two points, from left to right.
    Lines(Arc<[Point]>),
}

impl Easing {
    pub const EASE: Self = Self::Bezier([0.25, 0.1, 0.25, 1.]);
    const NAMED: [(&str, Self); 7] = [
        ("linear", Self::Bezier([0., 0., 1., 1.])),
        ("ease", Self::EASE),
        ("ease-in", Self::Bezier([0.42, 0., 1., 1.])),
        ("ease-out", Self::Bezier([0., 0., 0.58, 1.])),
        ("ease-in-out", Self::Bezier([0.42, 0., 0.58, 1.])),
        ("step-start", Self::Steps { count: 1., jumps_at_start: true, jumps_at_end: false }),
        ("step-end", Self::Steps { count: 1., jumps_at_start: false, jumps_at_end: true }),
    ];

    /// A curve whose control points do not go back in time.
    pub fn bezier(numbers: &[f64]) -> Option<Self> {
        let points @ [x1, _, x2, _] = <[f64; 4]>::try_from(numbers).ok()?;
        ((0.0..=1.).contains(&x1) && (0.0..=1.).contains(&x2)).then_some(Self::Bezier(points))
    }

    /// The eased progress. One that `is_waiting` has not begun, and has not made a jump that lies at its start.
    pub fn apply(&self, progress: f64, is_waiting: bool) -> f64 {
        match *self {
            Self::Bezier(_) if progress <= 0. || progress >= 1. => progress,
            Self::Bezier([x1, y1, x2, y2]) => cubic(y1, y2, solve(x1, x2, progress)),
            Self::Steps { count, jumps_at_start, jumps_at_end } => {
                // A progress that is on a step takes it, whichever way it was rounded.
                let passed = (progress * count + if is_waiting { -1e-9 } else { 1e-9 }).floor();
                let jumps = count - 1. + f64::from(jumps_at_start) + f64::from(jumps_at_end);
                ((passed + f64::from(jumps_at_start)) / jumps).clamp(0., 1.)
            }
            Self::Lines(ref points) => {
                let next = points.partition_point(|point| point.x <= progress).clamp(1, points.len() - 1);
                let [from, to] = [points[next - 1], points[next]];
                if to.x == from.x { to.y } else { from.lerp(to, (progress - from.x) / (to.x - from.x)).y }
            }
        }
    }
}

/// One coordinate of a curve from 0 to 1.
fn cubic(first: f64, second: f64, t: f64) -> f64 {
    3. * (1. - t) * t * ((1. - t) * first + t * second) + t * t * t
}

/// Where that coordinate reaches a value, by bisection.
fn solve(first: f64, second: f64, value: f64) -> f64 {
    let mut t = 0.5;
    for halving in 2..50 {
        t += 0.5_f64.powi(halving).copysign(value - cubic(first, second, t));
    }
    t
}

impl Value for Easing {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        if let Some((_, named)) = Self::NAMED.into_iter().find(|(name, _)| input.keyword(name)) {
            return Some(named);
        }
        let (name, mut arguments) = input.function()?;
        match &*name {
            "cubic-bezier" => {
                let numbers = arguments.split_commas().map(|number| number.parse_all(context));
                Self::bezier(&numbers.collect::<Option<Vec<f64>>>()?)
            }
            "steps" => steps(&mut arguments, context).filter(|_| arguments.is_empty()),
            "linear" => lines(arguments, context),
            _ => None,
        }
    }
}

fn steps(input: &mut Input<'_>, context: &Context) -> Option<Easing> {
    const POSITIONS: [&str; 6] = ["end", "jump-end", "start", "jump-start", "jump-both", "jump-none"];
    let count = input.parse::<f64>(context).filter(|count| count.fract() == 0.)?;
    let position = POSITIONS[if input.delim(',') { input.one_of(&POSITIONS)? } else { 0 }];
    let jumps_at_start = position.ends_with("start") || position == "jump-both";
    let jumps_at_end = position.ends_with("end") || position == "jump-both";
    let fewest = if position == "jump-none" { 2. } else { 1. };
    (count >= fewest).then_some(Easing::Steps { count, jumps_at_start, jumps_at_end })
}

/// Stops with no place of their own are spread evenly between those that have one.
fn lines(arguments: Input<'_>, context: &Context) -> Option<Easing> {
    let mut points = Vec::new();
    for mut stop in arguments.split_commas() {
        let leading = stop.parse::<f64>(context);
        let places =
            [stop.parse(context), stop.parse(context)].map(|place| place.map(|Percentage(place)| place));
        let value = leading.or_else(|| stop.parse(context)).filter(|_| stop.is_empty())?;
        points.push(Point::new(places[0].unwrap_or(f64::NAN), value));
        points.extend(places[1].map(|place| Point::new(place, value)));
    }
    let [first, .., last] = &mut points[..] else { return None };
    first.x = if first.x.is_nan() { 0. } else { first.x };
    last.x = if last.x.is_nan() { 1. } else { last.x };
    let mut placed = 0;
    for index in 1..points.len() {
        if points[index].x.is_nan() {
            continue;
        }
        let start = points[placed].x;
        let step = (points[index].x - start).max(0.) / (index - placed) as f64;
        for (count, point) in points[placed..=index].iter_mut().enumerate() {
            point.x = start + step * count as f64;
        }
        placed = index;
    }
    Some(Easing::Lines(points.into()))
}
