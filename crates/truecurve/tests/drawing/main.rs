//! Holds what is drawn to truths that do not come from the code under test.

mod clips;
mod errors;
mod fills;
mod gradients;
mod images;
mod layers;
mod shaders;
mod spans;
mod strokes;
mod support;
mod swept;
mod targets;
