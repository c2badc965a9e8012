//! The attributes that say when an animation runs. Times are in seconds.

use crate::css::leading_number;
use crate::xml::{Node, NodeId};

/// What another animation does that a time can be counted from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cue {
    Begin,
    End,
    Repeat(u32),
}

/// One item of `begin` or `end`.
#[derive(Debug, Clone, Copy)]
pub(super) enum Condition {
    At(f64),
    After {
        base: NodeId,
        cue: Cue,
        offset: f64,
    },
    /// An event, such as a click, that does not come in a picture.
    Never,
}

pub(super) struct Timing {
    pub begins: Vec<Condition>,
    pub ends: Vec<Condition>,
    /// Of one iteration. It may be infinite, as may the others.
    pub duration: f64,
    /// Of all the iterations.
    pub repeating: f64,
    /// That, within `min` and `max`.
    pub active: f64,
    pub freezes: bool,
    pub restarts_while_active: bool,
    pub restarts: bool,
}

impl Timing {
    pub fn read(element: Node<'_>) -> Self {
        let word = |name| element.attribute(name).unwrap_or_default().trim_ascii();
        let length = |name| match word(name) {
            "indefinite" => Some(f64::INFINITY),
            text => clock_value(text).filter(|&length| length > 0.),
        };
        let duration = length("dur").unwrap_or(f64::INFINITY);
        let counted = length("repeatCount").map(|count| count * duration);
        let repeating =
            [counted, length("repeatDur")].into_iter().flatten().reduce(f64::min).unwrap_or(duration);
        let shortest = length("min").unwrap_or(0.);
        let longest = length("max").unwrap_or(f64::INFINITY);
        let conditions = |name| {
            let items = word(name).split(';').map(str::trim_ascii).filter(|item| !item.is_empty());
            items.map(|item| condition(item, element).unwrap_or(Condition::Never)).collect()
        };
        Self {
            begins: if word("begin").is_empty() { vec![Condition::At(0.)] } else { conditions("begin") },
            ends: conditions("end"),
            duration,
            repeating,
            active: if shortest <= longest { repeating.clamp(shortest, longest) } else { repeating },
            freezes: word("fill") == "freeze",
            restarts_while_active: !["never", "whenNotActive"].contains(&word("restart")),
            restarts: word("restart") != "never",
        }
    }

    /// Whether it can begin at a time. It cannot if every end that it has is before that.
    pub fn can_begin(&self, time: f64) -> bool {
        self.ends.is_empty() || self.ends.iter().any(|end| !matches!(*end, Condition::At(end) if end <= time))
    }
}

fn condition(text: &str, element: Node<'_>) -> Option<Condition> {
    if let Some(time) = offset(text) {
        return Some(Condition::At(time));
    }
    // An id can have dots and hyphens in it, so the cue is looked for by its name.
    let split = |name: &str| text.rfind(name).map(|at| (&text[..at], &text[at + name.len()..]));
    let (id, cue, rest) = if let Some((id, rest)) = split(".repeat(") {
        let (count, rest) = rest.split_once(')')?;
        (id, Cue::Repeat(count.trim_ascii().parse().ok()?), rest)
    } else if let Some((id, rest)) = split(".begin") {
        (id, Cue::Begin, rest.strip_prefix("Event").unwrap_or(rest))
    } else {
        let (id, rest) = split(".end")?;
        (id, Cue::End, rest.strip_prefix("Event").unwrap_or(rest))
    };
    let base = element.find(&format!("#{}", id.replace('\\', "")))?.id;
    let offset = if rest.trim_ascii().is_empty() { 0. } else { offset(rest.trim_ascii())? };
    Some(Condition::After { base, cue, offset })
}

fn offset(text: &str) -> Option<f64> {
    match text.strip_prefix('-') {
        Some(rest) => Some(-clock_value(rest.trim_ascii())?),
        None => clock_value(text.strip_prefix('+').unwrap_or(text).trim_ascii()),
    }
}

/// `1.5s`, `200ms`, `2min`, `1h`, plain seconds, or `[hours:]minutes:seconds`.
fn clock_value(text: &str) -> Option<f64> {
    let mut seconds = 0.;
    for part in text.split(':') {
        let (number, length) = leading_number(part)?;
        let unit = match &part[length..] {
            "" | "s" => 1.,
            "ms" => 1e-3,
            "min" => 60.,
            "h" => 3600.,
            _ => return None,
        };
        seconds = seconds * 60. + number * unit;
    }
    Some(seconds).filter(|seconds| seconds.is_finite())
}
