//! CSS animations, by the timing model of Web Animations.

use super::{Values, arithmetic, transforms};
use crate::Error;
use crate::css::{Context, Input, Keyframe, Sheet};
use crate::style::Style;
use crate::style::values::animation::{Composition, Direction, FillMode, PlayState};
use crate::style::values::easing::Easing;
use std::collections::BTreeMap;

/// Reading so many values of keyframes takes about as long as drawing one element.
const VALUES_AS_A_NODE: usize = 16;

/// Where an animation stands in its keyframes.
#[derive(Clone, Copy)]
struct Moment {
    progress: f64,
    /// Whether it has yet to pass this point, going the way that the keyframes are written.
    is_waiting: bool,
}

/// Where an element's animation of this index stands once the document has settled, if it has any effect then.
fn moment(style: &Style, index: usize) -> Option<Moment> {
    let duration = style.animation_duration().cycled(index).0;
    let count = style.animation_iteration_count().cycled(index).0;
    let fill = *style.animation_fill_mode().cycled(index);
    let active = if duration == 0. { 0. } else { duration * count };
    let at_load = -style.animation_delay().cycled(index).0;
    let time = match style.animation_play_state().cycled(index) {
        PlayState::Paused => at_load,
        PlayState::Running if active.is_infinite() => at_load.max(0.),
        PlayState::Running => f64::INFINITY,
    };
    let is_before = time < 0.;
    let is_after = !is_before && time >= active;
    let iterations = match fill {
        FillMode::Backwards | FillMode::Both if is_before => 0.,
        FillMode::Forwards | FillMode::Both if is_after => {
            Some(count).filter(|count| count.is_finite()).unwrap_or(1.)
        }
        _ if is_before || is_after => return None,
        _ => time / duration,
    };
    // One that ends with a whole iteration stands at the end of that, and not at the start of the next.
    let iteration = if is_after { (iterations.ceil() - 1.).max(0.) } else { iterations.floor() };
    let is_reversed = match style.animation_direction().cycled(index) {
        Direction::Normal => false,
        Direction::Reverse => true,
        Direction::Alternate => iteration % 2. == 1.,
        Direction::AlternateReverse => iteration % 2. == 0.,
    };
    let progress = iterations - iteration;
    Some(match is_reversed {
        false => Moment { progress, is_waiting: is_before },
        true => Moment { progress: 1. - progress, is_waiting: is_after },
    })
}

/// One property's value in one keyframe.
#[derive(Clone, Copy)]
struct Stop<'a> {
    offset: f64,
    /// `None` stands for the value under the animation.
    value: Option<&'a str>,
    /// The keyframe's own, toward the next.
    easing: Option<&'a str>,
}

/// The stops on each side of the moment.
struct Interval<'a> {
    from: Stop<'a>,
    to: Stop<'a>,
}

/// For each property of the keyframes, the interval that holds `progress`.
fn intervals(keyframes: &[Keyframe], progress: f64) -> BTreeMap<&str, Interval<'_>> {
    let mut intervals = BTreeMap::new();
    let implied = |offset| Stop { offset, value: None, easing: None };
    for keyframe in keyframes {
        let declarations = || keyframe.declarations.iter().filter(|declaration| !declaration.is_important);
        let easing =
            declarations().rfind(|declaration| declaration.name.ends_with("animation-timing-function"));
        for declaration in declarations().filter(|declaration| !declaration.name.contains("animation")) {
            let name = if declaration.name == "-webkit-transform" { "transform" } else { &declaration.name };
            let interval = intervals.entry(name).or_insert(Interval { from: implied(0.), to: implied(1.) });
            for &offset in &keyframe.offsets {
                let stop = Stop {
                    offset,
                    value: Some(&declaration.value),
                    easing: easing.map(|easing| &*easing.value),
                };
                // Of two keyframes at one offset, the later counts.
                if offset <= progress && offset < 1. && offset >= interval.from.offset {
                    interval.from = stop;
                } else if (offset > progress || offset == 1.) && offset <= interval.to.offset {
                    interval.to = stop;
                }
            }
        }
    }
    intervals
}

/// Applies each of an element's animations over those before it.
pub(super) fn apply<'a>(sheet: &'a Sheet, values: &mut Values<'a, '_>) -> Result<(), Error> {
    let style = values.style;
    for (index, name) in style.animation_name().0.iter().enumerate() {
        let Some(keyframes) = name.0.as_ref().and_then(|name| sheet.keyframes.get(&*name.0)) else {
            continue;
        };
        let Some(moment) = moment(style, index) else { continue };
        let size: usize =
            keyframes.iter().map(|frame| frame.offsets.len() * (frame.declarations.len() + 1)).sum();
        values.resources.budget.nodes.spend((1 + size / VALUES_AS_A_NODE) as u64)?;
        for (property, Interval { from, to }) in intervals(keyframes, moment.progress) {
            let own_easing: Option<Easing> =
                from.easing.and_then(|text| Input::new(text).parse_all(style.context()));
            let easing = own_easing.as_ref().unwrap_or(style.animation_timing_function().cycled(index));
            let share =
                easing.apply((moment.progress - from.offset) / (to.offset - from.offset), moment.is_waiting);
            let composition = *style.animation_composition().cycled(index);
            let [from, to] =
                [from, to].map(|stop| stop.value.map(|value| compose(property, value, composition, values)));
            if let Some(value) = between(property, [from, to], share, values) {
                values.set(property, value)?;
            }
        }
    }
    Ok(())
}

/// A keyframe's value, put together with the one under the animation.
fn compose(property: &str, value: &str, composition: Composition, values: &Values<'_, '_>) -> String {
    let value = values.style.with_variables(value);
    if composition == Composition::Replace {
        return value;
    }
    match values.get(property) {
        under if under == "none" => value,
        under if property == "transform" || property == "filter" => format!("{under} {value}"),
        under => arithmetic::add(&under, &value, 1., values.style.context()).unwrap_or(value),
    }
}

/// The value `share` of the way between two. `None`, given or returned, is the value under the animation.
fn between(property: &str, ends: [Option<String>; 2], share: f64, values: &Values<'_, '_>) -> Option<String> {
    let mixed = (share != 0. && share != 1.).then(|| {
        let [from, to] = ends.clone().map(|end| end.unwrap_or_else(|| values.get(property)));
        mix(property, &from, &to, share, values.style.context())
    });
    let [from, to] = ends;
    // What cannot be mixed flips half way.
    mixed.flatten().or(if share < 0.5 { from } else { to })
}

fn mix(property: &str, from: &str, to: &str, share: f64, context: &Context) -> Option<String> {
    let idle = match property {
        "transform" | "filter" => {
            let as_matrices = || transforms::mix_matrices(from, to, share, context);
            return transforms::mix_functions(from, to, share, context).or_else(as_matrices);
        }
        "visibility" => {
            let is_visible = |value: &&str| value.is_empty() || value.eq_ignore_ascii_case("visible");
            return [from, to].iter().any(is_visible).then(|| "visible".into());
        }
        "scale" => "1",
        _ => "0",
    };
    // `none` stands for as many idle numbers as the other end has.
    let filled = |value: &str, other: &str| match value.eq_ignore_ascii_case("none") {
        true if ["translate", "rotate", "scale"].contains(&property) => {
            vec![idle; arithmetic::numbers(other).len()].join(" ")
        }
        _ => value.into(),
    };
    arithmetic::mix(&filled(from, to), &filled(to, from), share, context)
}
