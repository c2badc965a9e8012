//! The values of the properties of CSS animations.

use super::easing::Easing;
use crate::css::{Context, Input, Time, Value, keywords};
use crate::style::Longhands;
use std::sync::Arc;

keywords! { Direction { Normal = "normal", Reverse = "reverse", Alternate = "alternate", AlternateReverse = "alternate-reverse" } }
keywords! { FillMode { None = "none", Forwards = "forwards", Backwards = "backwards", Both = "both" } }
keywords! { PlayState { Running = "running", Paused = "paused" } }
keywords! { Composition { Replace = "replace", Add = "add", Accumulate = "accumulate" } }

/// The name of an `@keyframes` rule.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Name(pub Arc<str>);

impl Value for Name {
    fn parse(input: &mut Input<'_>, _: &Context) -> Option<Self> {
        input.ident().or_else(|| input.string()).map(|name| Self((*name).into()))
    }
}

/// In seconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Duration(pub f64);

impl Value for Duration {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let seconds = if input.keyword("auto") { 0. } else { Time::parse(input, context)?.0 };
        (seconds >= 0.).then_some(Self(seconds))
    }
}

/// It may be infinite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Iterations(pub f64);

impl Value for Iterations {
    fn parse(input: &mut Input<'_>, context: &Context) -> Option<Self> {
        let count = if input.keyword("infinite") { f64::INFINITY } else { f64::parse(input, context)? };
        (count >= 0.).then_some(Self(count))
    }
}

/// Takes a value of one longhand, and gives its text.
type Reader = for<'a> fn(&mut Input<'a>) -> Option<&'a str>;

/// The parts of the shorthand, each with its initial value, in the order that they get to claim a word.
const PARTS: [(&str, &str, Reader); 8] = [
    ("animation-duration", "0s", |input| input.text_of::<Duration>()),
    ("animation-timing-function", "ease", |input| input.text_of::<Easing>()),
    ("animation-delay", "0s", |input| input.text_of::<Time>()),
    ("animation-iteration-count", "1", |input| input.text_of::<Iterations>()),
    ("animation-direction", "normal", |input| input.text_of::<Direction>()),
    ("animation-fill-mode", "none", |input| input.text_of::<FillMode>()),
    ("animation-play-state", "running", |input| input.text_of::<PlayState>()),
    ("animation-name", "none", |input| input.text_of::<Name>()),
];

pub(crate) const LONGHANDS: &str = "animation-duration animation-timing-function animation-delay \
    animation-iteration-count animation-direction animation-fill-mode animation-play-state animation-name";

pub(crate) fn shorthand<'a>(input: &mut Input<'a>) -> Option<Longhands<'a>> {
    let mut lists: [Vec<&str>; 8] = Default::default();
    loop {
        let mut given = [None; 8];
        while let Some((part, text)) = (0..PARTS.len())
            .filter(|&part| given[part].is_none())
            .find_map(|part| Some((part, PARTS[part].2(input)?)))
        {
            given[part] = Some(text);
        }
        if given == [None; 8] {
            return None;
        }
        for (part, list) in lists.iter_mut().enumerate() {
            list.push(given[part].unwrap_or(PARTS[part].1));
        }
        if !input.delim(',') {
            return Some(
                PARTS.iter().zip(lists).map(|((name, ..), list)| (*name, list.join(",").into())).collect(),
            );
        }
    }
}
