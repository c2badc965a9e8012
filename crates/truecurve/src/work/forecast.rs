//! Tells from a few of a drawing's items that all of them together would pass the limit on geometry.
//!
//! An item is picked at random, in proportion to its weight, and its work is measured. Divided by its chance
//! of being picked, that is on average the work of all the items. Call its ratio to the limit r. If the drawing
//! is within the limit, r is on average at most 1, and so is the product of (1 + r) / 2 over the picks. By
//! Ville's inequality, the chance that this product ever reaches k is then at most 1/k. A drawing that is far
//! over the limit gets there in a few picks.
//!
//! A measurement may be cut short, since that only lowers r. The picks come from a fixed seed.

use crate::{Error, RenderOptions};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The product at which a drawing is refused, and that at which it is left to go on.
const SURE: f64 = 1e6;
const HOPELESS: f64 = 1e-3;
const MOST_PICKS: usize = 256;
/// A larger ratio would cost more to measure than it adds.
const MOST_RATIO: f64 = 16.;
/// The share of the limit that a drawing does before it is forecast, and the most that one pick is given.
const SMALL_SHARE: f64 = 1. / 64.;
/// The share of the limit that all the picks are given while the product rises.
const LARGE_SHARE: f64 = 1. / 3.;

/// Does the geometry of the item with an index, under other options, and throws the result away.
type Measure<'a> = dyn Fn(usize, &RenderOptions) -> Result<(), Error> + 'a;

/// Is made at most once for a list of items, by the first thread to find that they are costly.
pub(crate) struct Forecast<'a> {
    options: &'a RenderOptions,
    /// The drawing's steps at which it is made.
    due_at: u64,
    is_made: AtomicBool,
}

impl<'a> Forecast<'a> {
    pub fn new(options: &'a RenderOptions) -> Self {
        let wait = (options.limits.geometry_steps as f64 * SMALL_SHARE) as u64;
        Self {
            options,
            due_at: options.geometry_done().saturating_add(wait),
            is_made: AtomicBool::new(false),
        }
    }

    /// True for one caller, who should then [`make`](Self::make) it.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.options.geometry_done() > self.due_at
            && !self.is_made.load(Relaxed)
            && !self.is_made.swap(true, Relaxed)
    }

    /// Fails if items of these weights are sure to pass the limit.
    pub fn make(&self, weights: Vec<u32>, measure: &Measure<'_>) -> Result<(), Error> {
        let limit = self.options.limits.geometry_steps as f64;
        let Some(mut lottery) = Lottery::new(weights) else { return Ok(()) };
        let mut product = 1.;
        let mut spent = 0.;
        for _ in 0..MOST_PICKS {
            let Pick { index, chance } = lottery.pick();
            let steps = self.measure_up_to(limit * (MOST_RATIO * chance).min(SMALL_SHARE), index, measure)?;
            product *= (1. + steps / chance / limit) / 2.;
            spent += steps;
            if product >= SURE {
                return self.options.spend_geometry(u64::MAX);
            }
            if product < HOPELESS || spent > limit * if product > 1. { LARGE_SHARE } else { 2. * SMALL_SHARE }
            {
                break;
            }
        }
        Ok(())
    }

    /// The steps that an item takes, or `most` if that is less.
    fn measure_up_to(&self, most: f64, index: usize, measure: &Measure<'_>) -> Result<f64, Error> {
        let mut trial = self.options.clone();
        trial.work_done = Some(Default::default());
        trial.limits.geometry_steps = most as u64;
        // Whatever else is wrong with the item, the drawing meets in its own order.
        _ = measure(index, &trial);
        self.options.keep_going()?;
        Ok(most.min(trial.geometry_done() as f64))
    }
}

/// Picks items in proportion to their weights.
struct Lottery {
    /// For each item, the sum of the weights up to and with it.
    sums: Vec<u64>,
    total: u64,
    random: u64,
}

struct Pick {
    index: usize,
    chance: f64,
}

impl Lottery {
    /// An item with a large share of the weight is left out: it would be measured again and again, and never
    /// for long enough to show anything. `None` if no item is left.
    fn new(weights: Vec<u32>) -> Option<Self> {
        let heaviest = weights.iter().map(|&weight| f64::from(weight)).sum::<f64>() * SMALL_SHARE;
        let mut total = 0;
        let mut add = |weight: u32| {
            total += if f64::from(weight) < heaviest { u64::from(weight) } else { 0 };
            total
        };
        let sums = weights.into_iter().map(&mut add).collect();
        (total > 0).then_some(Self { sums, total, random: 0 })
    }

    fn pick(&mut self) -> Pick {
        // Knuth's generator from MMIX, whose high bits are the good ones.
        self.random = self.random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        let ticket = ((u128::from(self.random) * u128::from(self.total)) >> 64) as u64;
        let index = self.sums.partition_point(|&sum| sum <= ticket);
        let weight = self.sums[index] - index.checked_sub(1).map_or(0, |before| self.sums[before]);
        Pick { index, chance: weight as f64 / self.total as f64 }
    }
}
