//! Plays the begins and ends of all animations in order, to find where each stands in the end.
//!
//! Animations can start each other in a circle, and then never end. That shows as one beginning more often than
//! it plausibly could otherwise, and those that do are taken as they are when the document loads.

use super::timing::{Condition, Cue, Timing};
use crate::Error;
use crate::limits::Meter;
use crate::xml::Node;
use std::collections::BTreeSet;

/// An animation that others begin this often is taken to be in a circle, or to hang on one.
const MOST_CUED_BEGINS: usize = 24;
/// Times are rounded to this many parts of a second, so that sums that should meet do.
const TICKS: f64 = 1e6;
/// So many events take about as long as drawing one element.
const EVENTS_AS_A_NODE: u64 = 8;

/// Where an animation stands.
#[derive(Debug, Clone, Copy)]
pub(super) struct Moment {
    pub begin: f64,
    /// The iterations before this one.
    pub iteration: f64,
    /// From 0 to 1, in this one.
    pub progress: f64,
}

/// At one time, ends come before begins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Action {
    /// The run of this number is over.
    Finish(usize),
    Cut,
    Begin,
    CuedBegin,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Event {
    tick: i64,
    action: Action,
    animation: usize,
}

/// What one animation does to another.
#[derive(Clone, Copy)]
struct Follower {
    animation: usize,
    action: Action,
    cue: Cue,
    offset: f64,
}

#[derive(Clone, Copy)]
struct Run {
    begin: f64,
    /// Infinite while it is active.
    end: f64,
}

struct Track {
    timing: Timing,
    followers: Vec<Follower>,
    runs: Vec<Run>,
    cued_begins: usize,
}

struct Schedule {
    tracks: Vec<Track>,
    events: BTreeSet<Event>,
    work: u64,
}

/// For each animation, where it stands once the document has settled, if it has any effect then.
pub(super) fn moments(elements: &[Node<'_>], nodes: &Meter) -> Result<Vec<Option<Moment>>, Error> {
    let track = |&element| Track {
        timing: Timing::read(element),
        followers: Vec::new(),
        runs: Vec::new(),
        cued_begins: 0,
    };
    let mut schedule =
        Schedule { tracks: elements.iter().map(track).collect(), events: BTreeSet::new(), work: 0 };
    for animation in 0..elements.len() {
        schedule.add_conditions(animation, elements);
    }
    while let Some(event) = schedule.events.pop_first() {
        schedule.play(event);
        nodes.spend(schedule.work / EVENTS_AS_A_NODE)?;
        schedule.work %= EVENTS_AS_A_NODE;
    }
    let is_endless = schedule.find_endless();
    Ok(schedule.tracks.iter().zip(is_endless).map(|(track, is_endless)| track.moment(is_endless)).collect())
}

impl Schedule {
    fn add_conditions(&mut self, animation: usize, elements: &[Node<'_>]) {
        let Timing { begins, ends, .. } = &self.tracks[animation].timing;
        let begins = begins.iter().map(|&condition| (condition, Action::Begin));
        let conditions: Vec<_> =
            begins.chain(ends.iter().map(|&condition| (condition, Action::Cut))).collect();
        for (condition, action) in conditions {
            match condition {
                Condition::At(time) => self.add_event(time, action, animation),
                Condition::After { base, cue, offset } => {
                    let action = if action == Action::Begin { Action::CuedBegin } else { action };
                    if let Ok(base) = elements.binary_search_by_key(&base, |element| element.id) {
                        self.tracks[base].followers.push(Follower { animation, action, cue, offset });
                    }
                }
                Condition::Never => {}
            }
        }
    }

    fn add_event(&mut self, time: f64, action: Action, animation: usize) {
        self.work += 1;
        if time.is_finite() {
            self.events.insert(Event { tick: (time * TICKS).round() as i64, action, animation });
        }
    }

    fn play(&mut self, Event { tick, action, animation }: Event) {
        let time = tick as f64 / TICKS;
        let track = &mut self.tracks[animation];
        self.work += 1 + track.timing.ends.len() as u64 / 8;
        let last = track.runs.last().copied();
        let is_active = last.is_some_and(|run| run.end.is_infinite());
        let is_later = last.is_none_or(|run| time > run.begin);
        match action {
            Action::Finish(run) if is_active && run + 1 == track.runs.len() => self.finish(animation, time),
            Action::Cut if is_active && is_later => self.finish(animation, time),
            Action::Finish(_) | Action::Cut => {}
            Action::Begin | Action::CuedBegin => {
                let may_restart =
                    if is_active { track.timing.restarts_while_active } else { track.timing.restarts };
                if !is_later || (last.is_some() && !may_restart) || !track.timing.can_begin(time) {
                    return;
                }
                track.cued_begins += usize::from(action == Action::CuedBegin);
                if !track.is_circling() {
                    is_active.then(|| self.finish(animation, time));
                    self.begin(animation, time);
                }
            }
        }
    }

    fn begin(&mut self, animation: usize, time: f64) {
        let track = &mut self.tracks[animation];
        let Timing { duration, repeating, active, .. } = track.timing;
        let finish = Action::Finish(track.runs.len());
        track.runs.push(Run { begin: time, end: f64::INFINITY });
        self.add_event(time + active, finish, animation);
        self.cue(animation, |cue| match cue {
            Cue::Begin => Some(time),
            Cue::Repeat(count) => {
                Some(f64::from(count) * duration).filter(|&at| at < repeating).map(|at| time + at)
            }
            Cue::End => None,
        });
    }

    fn finish(&mut self, animation: usize, time: f64) {
        self.tracks[animation].runs.last_mut().into_iter().for_each(|run| run.end = time);
        self.cue(animation, |cue| (cue == Cue::End).then_some(time));
    }

    fn cue(&mut self, animation: usize, time_of: impl Fn(Cue) -> Option<f64>) {
        for index in 0..self.tracks[animation].followers.len() {
            let follower = self.tracks[animation].followers[index];
            let time = time_of(follower.cue).unwrap_or(f64::INFINITY);
            self.add_event(time + follower.offset, follower.action, follower.animation);
        }
    }

    /// Those that were stopped for beginning too often, and all that they go on to begin.
    fn find_endless(&self) -> Vec<bool> {
        let mut is_endless: Vec<bool> = self.tracks.iter().map(Track::is_circling).collect();
        let mut waiting: Vec<usize> =
            (0..self.tracks.len()).filter(|&animation| is_endless[animation]).collect();
        while let Some(animation) = waiting.pop() {
            for follower in &self.tracks[animation].followers {
                let restarts =
                    follower.action == Action::CuedBegin && self.tracks[follower.animation].timing.restarts;
                if restarts && !std::mem::replace(&mut is_endless[follower.animation], true) {
                    waiting.push(follower.animation);
                }
            }
        }
        is_endless
    }
}

impl Track {
    fn is_circling(&self) -> bool {
        self.cued_begins > MOST_CUED_BEGINS + self.timing.begins.len()
    }

    fn moment(&self, is_endless: bool) -> Option<Moment> {
        let run = if is_endless { self.runs.iter().rfind(|run| run.begin <= 0.) } else { self.runs.last() }?;
        let time = if is_endless || run.end.is_infinite() { run.begin.max(0.) } else { f64::INFINITY };
        let is_over = time >= run.end;
        if is_over && !self.timing.freezes {
            return None;
        }
        let elapsed = (time.min(run.end) - run.begin).min(self.timing.repeating);
        let exact = elapsed / self.timing.duration;
        let is_whole = (exact - exact.round()).abs() * self.timing.duration < 2. / TICKS;
        let iterations = if is_whole { exact.round() } else { exact };
        // One that ends with a whole iteration stands at the end of that, and not at the start of the next.
        let iteration = if is_over { (iterations.ceil() - 1.).max(0.) } else { iterations.floor() };
        Some(Moment { begin: run.begin, iteration, progress: iterations - iteration })
    }
}
