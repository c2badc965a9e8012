//! The arithmetic of the primitives that only SVG has, by the formulas of Filter Effects.
//!
//! The loops are plain ones over blocks of a fixed length, which the compiler turns into vector instructions.

mod arithmetic;
mod blend;
mod block;
mod convolution;
mod displacement;
mod lighting;
mod morphology;
mod tile;
mod transfer;
mod turbulence;

pub(super) use arithmetic::Arithmetic;
pub(super) use blend::Blend;
pub(super) use convolution::{Convolution, Edges};
pub(super) use displacement::Displacement;
pub(super) use lighting::{Light, Lighting, Reflection};
pub(super) use morphology::Morphology;
pub(super) use tile::Tile;
pub(super) use transfer::{Curve, Transfer};
pub(super) use turbulence::Turbulence;
