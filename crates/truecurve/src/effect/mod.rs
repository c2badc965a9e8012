//! Effects: blurs, shadows and changes of colour, worked out in `f32` once the zoom is known.
//!
//! Users reach them through [`Layer`](crate::Layer). This module is public only so that truecurve-svg can
//! build its filters on it, and it may change in any release.
//!
//! A [`Graph`] lists the steps in user space. When it is drawn, `plan` turns each step into kernels on a
//! grid of pixels, and gives each only the pixels that can show and are not known to be empty. `run` then
//! pulls rows through the kernels, and holds a row only until its last reader has passed it. Every grid is
//! fixed to the picture and not to what is visible, so tiles join.

pub mod area;
mod blur;
mod color;
mod composite;
mod draw;
mod graph;
mod grid;
mod kernel;
mod layer;
mod output;
mod place;
mod plan;
mod resample;
mod run;
mod source;
mod step;
mod survey;
mod window;

pub use color::Space;
pub use graph::Graph;
pub use grid::Grid;
pub use kernel::{Job, Kernel, Placement, Pointwise, Primitive, Vectors};
pub use step::Value;
pub use window::{ALPHA, BLOCK, Window};
