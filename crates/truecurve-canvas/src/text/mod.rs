//! Text: the attributes that style it, the fonts, and lines that are shaped and measured.

mod font;
mod metrics;
pub mod registry;
mod state;
mod stretch;
mod style;
mod typeface;

pub use metrics::TextMetrics;
pub(crate) use state::TextState;
pub(crate) use stretch::Stretch;
pub(crate) use style::{Align, Baseline, Direction, Kerning, Rendering, VariantCaps};
pub(crate) use typeface::Line;
