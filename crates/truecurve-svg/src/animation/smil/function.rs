//! The values that an animation goes through, and its way from one to the next.

use super::schedule::Moment;
use crate::animation::arithmetic;
use crate::css::Context;
use crate::geometry::Numbers;
use crate::style::values::easing::Easing;
use crate::xml::Node;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Plain,
    /// The values are the arguments of the function of this name.
    Transform(&'static str),
    Motion,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Mode {
    Discrete,
    Linear,
    Paced,
    Spline,
}

/// When each value is reached.
pub(super) struct Pacing {
    mode: Mode,
    key_times: Option<Vec<f64>>,
    splines: Vec<Easing>,
}

/// A place `share` of the way from the value at `index` to the next.
pub(super) struct Position {
    pub index: usize,
    pub share: f64,
}

pub(super) struct Function {
    pub kind: Kind,
    /// At least one. An empty first one stands for the value under the animation.
    pub values: Vec<String>,
    pub pacing: Pacing,
    pub is_additive: bool,
    pub accumulates: bool,
}

/// The items of a list with semicolons, which may end with one.
pub(super) fn items<'a>(element: Node<'a>, name: &str) -> Option<impl Iterator<Item = &'a str>> {
    let list = element.attribute(name)?.trim_ascii();
    Some(list.strip_suffix(';').unwrap_or(list).split(';').map(str::trim_ascii))
}

impl Pacing {
    const STILL: Self = Self { mode: Mode::Discrete, key_times: None, splines: Vec::new() };

    /// Gives `None` if the attributes do not suit so many values, which makes the animation do nothing.
    pub fn read(element: Node<'_>, count: usize) -> Option<Self> {
        let mode = match element.attribute("calcMode").map(str::trim_ascii) {
            Some("discrete") => Mode::Discrete,
            Some("linear") => Mode::Linear,
            Some("paced") => Mode::Paced,
            Some("spline") => Mode::Spline,
            _ if element.svg_name() == "animateMotion" => Mode::Paced,
            _ => Mode::Linear,
        };
        let times =
            items(element, "keyTimes").and_then(|times| times.map(|time| time.parse().ok()).collect());
        let is_valid = |times: &Vec<f64>| times[0] == 0. && times.is_sorted() && times[times.len() - 1] <= 1.;
        let key_times = times
            .filter(is_valid)
            .filter(|_| mode != Mode::Paced || element.attribute("keyPoints").is_some());
        let suits =
            |times: &Vec<f64>| times.len() == count && (mode == Mode::Discrete || times[count - 1] == 1.);
        let spline = |numbers| Easing::bezier(&Numbers::new(numbers).collect::<Vec<_>>());
        let splines = match mode {
            Mode::Spline => items(element, "keySplines")?.map(spline).collect::<Option<Vec<_>>>()?,
            _ => Vec::new(),
        };
        let has_its_splines = mode != Mode::Spline || splines.len() + 1 == count;
        (key_times.as_ref().is_none_or(suits) && has_its_splines).then_some(Self { mode, key_times, splines })
    }

    pub fn locate(&self, progress: f64, values: &[String], can_mix: bool) -> Position {
        let last = values.len() - 1;
        let is_discrete = self.mode == Mode::Discrete || !can_mix;
        let evenly = |parts: usize| (0..=last).map(|index| index as f64 / parts.max(1) as f64).collect();
        let times: Vec<f64> = match &self.key_times {
            Some(times) => times.clone(),
            None if is_discrete => evenly(last + 1),
            None if self.mode == Mode::Paced => paced_times(values).unwrap_or_else(|| evenly(last)),
            None => evenly(last),
        };
        let index = times.partition_point(|&time| time <= progress + 1e-12).saturating_sub(1);
        if is_discrete || index == last {
            return Position { index, share: 0. };
        }
        let share = ((progress - times[index]) / (times[index + 1] - times[index])).max(0.);
        Position { index, share: self.splines.get(index).map_or(share, |spline| spline.apply(share, false)) }
    }
}

/// The times at which the values are reached at an even speed.
fn paced_times(values: &[String]) -> Option<Vec<f64>> {
    let points: Vec<Vec<f64>> = values.iter().map(|value| arithmetic::numbers(value)).collect();
    let mut total = 0.;
    let mut distances = vec![0.];
    for pair in points.windows(2) {
        total += pair[0].iter().zip(&pair[1]).map(|(from, to)| (to - from).powi(2)).sum::<f64>().sqrt();
        distances.push(total);
    }
    total.is_normal().then(|| distances.into_iter().map(|distance| distance / total).collect())
}

/// A transform's arguments with those that may be left out put in, so that any two can be mixed.
fn in_full(kind: Kind, value: &str) -> Option<String> {
    let Kind::Transform(name) = kind else { return Some(value.into()) };
    let mut numbers = Numbers::new(value);
    let given: Vec<f64> = numbers.by_ref().collect();
    numbers.rest.is_empty().then_some(())?;
    Some(match (name, &given[..]) {
        ("translate", [x]) => format!("{x} 0"),
        ("scale", [both]) => format!("{both} {both}"),
        ("translate" | "scale", [x, y]) => format!("{x} {y}"),
        ("rotate", [angle]) => format!("{angle} 0 0"),
        ("rotate", [angle, x, y]) => format!("{angle} {x} {y}"),
        ("skewX" | "skewY", [angle]) => angle.to_string(),
        _ => return None,
    })
}

impl Function {
    /// One that has a single value.
    pub fn constant(kind: Kind, value: String, is_additive: bool) -> Self {
        Self { kind, values: vec![value], pacing: Pacing::STILL, is_additive, accumulates: false }
    }

    /// Gives `None` for an animation that is in error, and so does nothing.
    pub fn read(element: Node<'_>) -> Option<Self> {
        let word = |name| element.attribute(name).map(str::trim_ascii).filter(|word| !word.is_empty());
        let kind = match element.svg_name() {
            "set" => return Some(Self::constant(Kind::Plain, word("to")?.into(), false)),
            "animateTransform" => {
                let names = ["translate", "scale", "rotate", "skewX", "skewY"];
                Kind::Transform(names.into_iter().find(|&name| name == word("type").unwrap_or("translate"))?)
            }
            "animateMotion" => Kind::Motion,
            _ => Kind::Plain,
        };
        let context = &Context::default();
        let value = |name| in_full(kind, word(name)?);
        let mut is_additive = word("additive") == Some("sum");
        let mut accumulates = word("accumulate") == Some("sum");
        let values = match (items(element, "values"), value("from"), value("to"), value("by")) {
            (Some(values), ..) => values.map(|value| in_full(kind, value)).collect::<Option<_>>()?,
            (None, Some(from), Some(to), _) => vec![from, to],
            (None, Some(from), None, Some(by)) => {
                vec![from.clone(), arithmetic::add(&from, &by, 1., context)?]
            }
            (None, None, Some(to), _) => {
                is_additive = false;
                accumulates = false;
                let idle = if kind == Kind::Transform("scale") {
                    Some("1 1".into())
                } else {
                    arithmetic::scale(&to, 0., context)
                };
                vec![if kind == Kind::Plain { String::new() } else { idle? }, to]
            }
            (None, None, None, Some(by)) => {
                is_additive = true;
                vec![arithmetic::scale(&by, 0., context)?, by]
            }
            (None, _, None, None) => return None,
        };
        let pacing = Pacing::read(element, values.len())?;
        Some(Self { kind, values, pacing, is_additive, accumulates })
    }

    /// Its own value at a moment, not yet added to the underlying one. `None` leaves that as it is.
    pub fn value(&self, moment: Moment, underlying: &str, context: &Context) -> Option<String> {
        let value =
            |index: usize| if self.values[index].is_empty() { underlying } else { &self.values[index] };
        let last = self.values.len() - 1;
        let can_mix = arithmetic::mix(value(0), value(last.min(1)), 0., context).is_some();
        let Position { index, share } = self.pacing.locate(moment.progress, &self.values, can_mix);
        let mixed =
            (share != 0.).then(|| arithmetic::mix(value(index), value(index + 1), share, context)).flatten();
        let nearest = &self.values[index + usize::from(share >= 0.5)];
        let own = mixed.or_else(|| Some(nearest.clone()).filter(|nearest| !nearest.is_empty()))?;
        let accumulated = (self.accumulates && moment.iteration > 0.)
            .then(|| arithmetic::add(&own, value(last), moment.iteration, context));
        Some(accumulated.flatten().unwrap_or(own))
    }
}
