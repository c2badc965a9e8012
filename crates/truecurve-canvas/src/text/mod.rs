//! Text: the attributes that style it, the fonts, and lines that are shaped and measured.

mod font;
mod metrics;
pub mod registry;
mod style;
mod typeface;

pub use metrics::TextMetrics;
pub(crate) use style::{Align, Baseline, Direction, Kerning, Rendering, Stretch, TextState, VariantCaps};
pub(crate) use typeface::Line;
