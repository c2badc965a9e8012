//! The shaper's plans for a font. Making one takes longer than shaping a label with it.

use harfrust::{Buffer, Feature, ShapePlan, ShapePlanKey};
use std::sync::{Arc, Mutex, PoisonError};

/// A document uses a few scripts and sets of features; the bound is for one that uses thousands.
const KEPT_PLANS: usize = 16;

#[derive(Default)]
pub(super) struct Plans(Mutex<Vec<Arc<ShapePlan>>>);

impl Plans {
    /// The plan for the direction, script and language of `buffer`.
    pub fn get(&self, font: &skrifa::Font, buffer: &Buffer, features: &[Feature]) -> Arc<ShapePlan> {
        let key = ShapePlanKey::new(font, buffer.script(), buffer.direction());
        let key = key.language(buffer.language()).features(features);
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = kept.iter().find(|plan| key.matches(plan)) {
            return plan.clone();
        }
        if kept.len() == KEPT_PLANS {
            kept.remove(0);
        }
        let plan = ShapePlan::new(font, buffer.direction(), buffer.script(), buffer.language(), features);
        let plan = Arc::new(plan);
        kept.push(plan.clone());
        plan
    }
}
