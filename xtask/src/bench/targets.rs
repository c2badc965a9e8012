//! The figures that truecurve aims at. Missing one is shown and is no error, as times depend on the machine.

use crate::table::{Table, figure, ratio};

/// The most that each mode's time over the fastest peer's should be.
#[derive(Clone, Copy)]
pub struct Goal {
    pub default: f64,
    pub blended: f64,
}

pub const ARTWORK: Goal = Goal { default: 0.9, blended: 0.65 };
pub const WORKLOADS: Goal = Goal { default: 0.85, blended: 0.65 };
pub const SIMPLE_SHAPES: Goal = Goal { default: 1., blended: 0.8 };
pub const ANY_ROW: Goal = Goal { default: 1.5, blended: 1.2 };
pub const CONICAL_PAGE: Goal = Goal { default: 0.8, blended: 0.8 };
/// What the goals above are multiplied by when everyone is held to AVX2.
const WITH_AVX2: f64 = 1.15;

/// The default mode's time over the blended mode's: as a geometric mean over the five files of artwork,
/// on any one row, and where no pixel is shared.
pub const COST_ON_ARTWORK: f64 = 1.4;
pub const COST_OF_ANY_ROW: f64 = 2.5;
pub const COST_APART: f64 = 1.05;

/// What ten times the work may cost and count as linear. The larger has less of itself in the caches.
pub const TENFOLD: f64 = 12.;
/// For a million dots, or a line of a million points.
pub const PEAK_MEBIBYTES: f64 = 300.;

/// How many times as fast as resvg the command is on one core, as a geometric mean.
pub const SPEEDUP_ON_ARTWORK: f64 = 6.5;
pub const SPEEDUP_ON_DOCUMENTS: f64 = 5.5;
/// The size of a PNG over resvg's, by default and at the best compression.
pub const PNG_SIZE: f64 = 1.2;
pub const BEST_PNG_SIZE: f64 = 1.;
/// Over resvg's, on a document of 200,000 circles.
pub const TIME_ON_CIRCLES: f64 = 1. / 4.;
pub const MEMORY_ON_CIRCLES: f64 = 1. / 3.;
/// Over that of an earlier command.
pub const TIME_OVER_RELEASED: f64 = 1.;

impl Goal {
    pub fn with_avx2_alone(self, avx2_only: bool) -> Self {
        let factor = if avx2_only { WITH_AVX2 } else { 1. };
        Self { default: self.default * factor, blended: self.blended * factor }
    }
}

/// A ratio, in bold if it is over its limit.
pub fn marked(value: Option<f64>, limit: f64) -> String {
    if value.is_some_and(|value| value > limit) { format!("**{}**", ratio(value)) } else { ratio(value) }
}

/// Measured figures, each beside its target. One that was not measured is left out.
#[derive(Default)]
pub struct Targets(Vec<Line>);

struct Line {
    name: String,
    measured: f64,
    target: String,
    is_met: bool,
}

impl Targets {
    pub fn at_most(&mut self, name: &str, measured: Option<f64>, most: f64) {
        self.add(name, measured, format!("≤ {}", short(most)), |measured| measured <= most);
    }

    pub fn at_least(&mut self, name: &str, measured: Option<f64>, least: f64) {
        self.add(name, measured, format!("≥ {}", short(least)), |measured| measured >= least);
    }

    fn add(&mut self, name: &str, measured: Option<f64>, target: String, meets: impl Fn(f64) -> bool) {
        self.0.extend(measured.map(|measured| Line {
            name: name.into(),
            measured,
            target,
            is_met: meets(measured),
        }));
    }

    pub fn and(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    pub fn table(self) -> Table {
        let width = self.0.iter().map(|line| line.name.chars().count()).max().unwrap_or_default();
        let mut table = Table::new([&format!("{:width$}", "figure"), "measured", "target", "met"]);
        for Line { name, measured, target, is_met } in self.0 {
            let verdict = if is_met { "yes" } else { "**no**" };
            table.row(&format!("{name:width$}"), [short(measured), target, verdict.into()]);
        }
        table
    }
}

fn short(value: f64) -> String {
    if value < 10. { ratio(Some(value)) } else { figure(value) }
}
