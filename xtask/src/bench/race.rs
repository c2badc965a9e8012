//! Times several renderers on one drawing, in turns, so that a busy moment on the machine falls on them all.

use super::Bench;
use crate::contestant::{Contestant, PATIENCE, timed_out};
use crate::picture::Picture;
use crate::renderers::Column;
use crate::table::milliseconds;
use anyhow::{Result, bail, ensure};
use drawing::{Drawing, Job, Settings};
use std::fmt;

/// Many short turns give each renderer its share of the quiet moments.
const TURNS: usize = 15;
/// A renderer whose frame takes more seconds than this gets one turn.
const SLOW: f64 = 1.;

pub enum Outcome {
    Drew {
        seconds: f64,
        picture: Picture,
        likeness: Likeness,
    },
    /// The renderer is missing, or has no way to draw this.
    Absent,
    TooSlow,
    Failed,
}

/// How a picture compares with truecurve's.
#[derive(Clone, Copy, PartialEq)]
pub enum Likeness {
    Same,
    Different,
    /// It has under half the ink, so its time does not count.
    Blank,
}

impl Outcome {
    /// The one whose time is least, or the first if none counts.
    pub fn fastest<'a>(outcomes: impl IntoIterator<Item = &'a Self>) -> &'a Self {
        let seconds = |outcome: &Self| outcome.seconds().unwrap_or(f64::INFINITY);
        outcomes.into_iter().min_by(|a, b| seconds(a).total_cmp(&seconds(b))).unwrap_or(&Self::Absent)
    }

    /// This time over another.
    pub fn over(&self, other: &Self) -> Option<f64> {
        Some(self.seconds()? / other.seconds()?)
    }

    /// The time, if it counts.
    pub fn seconds(&self) -> Option<f64> {
        match self {
            Self::Drew { seconds, likeness, .. } if *likeness != Likeness::Blank => Some(*seconds),
            _ => None,
        }
    }

    pub fn picture(&self) -> Option<&Picture> {
        if let Self::Drew { picture, .. } = self { Some(picture) } else { None }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Drew { likeness: Likeness::Blank, .. } => write!(f, "blank"),
            Self::Drew { seconds, likeness: Likeness::Different, .. } => {
                write!(f, "†{}", milliseconds(*seconds))
            }
            Self::Drew { seconds, .. } => write!(f, "{}", milliseconds(*seconds)),
            Self::Absent => write!(f, "-"),
            Self::TooSlow => write!(f, "over {} s", PATIENCE.as_secs()),
            Self::Failed => write!(f, "failed"),
        }
    }
}

pub struct Race<'a> {
    pub name: &'a str,
    pub drawing: &'a Drawing,
    pub from_scratch: bool,
}

struct Runner {
    column: usize,
    contestant: Contestant,
}

impl<'a> Race<'a> {
    pub fn new(name: &'a str, drawing: &'a Drawing) -> Self {
        Self { name, drawing, from_scratch: false }
    }

    /// An outcome for each column. The first column is truecurve's, whose picture the others are held to.
    pub fn run(&self, bench: &Bench, columns: &[Column]) -> Result<Vec<Outcome>> {
        let (mut outcomes, mut runners) = (Vec::new(), Vec::new());
        for (index, column) in columns.iter().enumerate() {
            let outcome =
                self.start(bench, column, |contestant| runners.push(Runner { column: index, contestant }));
            outcomes.push(match outcome {
                Ok(outcome) => outcome,
                Err(error) if column.is_ours() => bail!("truecurve failed on {}: {error:#}", self.name),
                Err(error) if timed_out(&error) => Outcome::TooSlow,
                Err(error) => {
                    eprintln!("{} failed on {}: {error:#}", column.title, self.name);
                    Outcome::Failed
                }
            });
        }
        if let Some(folder) = &bench.options.save {
            for (column, outcome) in columns.iter().zip(&outcomes) {
                let title = format!("{} {}", self.name, column.title);
                outcome.picture().map(|picture| picture.save(folder, &title)).transpose()?;
            }
        }
        self.compare(columns, &mut outcomes)?;
        for _ in 0..if bench.options.seconds > 0. { TURNS } else { 1 } {
            for Runner { column, contestant } in &mut runners {
                if let Outcome::Drew { seconds, .. } = &mut outcomes[*column]
                    && (*seconds < SLOW || seconds.is_infinite())
                {
                    match contestant.time(bench.options.seconds / TURNS as f64) {
                        Ok(best) => *seconds = seconds.min(best),
                        Err(error) if timed_out(&error) && !columns[*column].is_ours() => {
                            outcomes[*column] = Outcome::TooSlow
                        }
                        Err(error) => {
                            return Err(error.context(format!("{} on {}", columns[*column].title, self.name)));
                        }
                    }
                }
            }
        }
        Ok(outcomes)
    }

    /// Starts each of a column's modes, and has it draw a first frame.
    fn start(&self, bench: &Bench, column: &Column, mut keep: impl FnMut(Contestant)) -> Result<Outcome> {
        let mut drawn: Option<Picture> = None;
        for &threads in &column.threads {
            let settings = Settings { threads, avx2_only: bench.avx2_only };
            let job = Job { renderer: column.renderer.into(), settings, from_scratch: self.from_scratch };
            let Some(command) = bench.peers.command(column.renderer) else { return Ok(Outcome::Absent) };
            let Some(mut contestant) = Contestant::start(command, &job, self.drawing)? else {
                return Ok(Outcome::Absent);
            };
            let picture = contestant.picture()?;
            if let Some(first) = &drawn {
                ensure!(first.is_like(&picture), "its modes draw different pictures");
            }
            drawn = Some(picture);
            keep(contestant);
        }
        let drew = |picture| Outcome::Drew { seconds: f64::INFINITY, picture, likeness: Likeness::Same };
        Ok(drawn.map_or(Outcome::Absent, drew))
    }

    /// Marks the peers whose picture is not ours. If none agrees with ours, the fault is taken to be ours.
    fn compare(&self, columns: &[Column], outcomes: &mut [Outcome]) -> Result<()> {
        let [Outcome::Drew { picture: ours, .. }, rest @ ..] = outcomes else {
            bail!("truecurve did not draw {}", self.name);
        };
        let (ink, mut peers_agree) = (ours.ink(), Vec::new());
        ensure!(ink > 0., "truecurve drew nothing for {}", self.name);
        for (column, outcome) in columns[1..].iter().zip(rest) {
            let Outcome::Drew { picture, likeness, .. } = outcome else { continue };
            let same = picture.is_like(ours);
            if column.is_ours() {
                ensure!(same, "truecurve's modes draw different pictures of {}", self.name);
            } else {
                peers_agree.push(same);
            }
            if !same {
                *likeness = if picture.ink() < ink / 2. { Likeness::Blank } else { Likeness::Different };
            }
        }
        let confirmed = peers_agree.is_empty() || peers_agree.contains(&true);
        ensure!(confirmed, "no peer draws {} as truecurve does; look at the pictures with --save", self.name);
        Ok(())
    }
}
