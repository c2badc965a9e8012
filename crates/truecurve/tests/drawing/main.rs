//! Holds what is drawn to truths that do not come from the code under test.

mod boxes;
mod charts;
mod clips;
mod conversions;
#[cfg(feature = "decode")]
mod decoding;
mod effects;
mod errors;
#[cfg(feature = "png")]
mod files;
mod fills;
mod gradients;
mod images;
mod layers;
mod means;
mod measures;
mod paints;
#[cfg(feature = "png")]
mod png_files;
#[cfg(feature = "png")]
mod saving;
mod seams;
mod shaders;
mod spans;
mod strokes;
mod support;
mod swept;
mod targets;
#[cfg(feature = "threads")]
mod threads;
mod triangles;
mod work;
