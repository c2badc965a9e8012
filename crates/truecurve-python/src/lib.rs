//! `truecurve._native`, the part of the Python package that is in Rust.
//!
//! What users call is in `python/truecurve`, and `_native.pyi` there declares this module. Settings arrive as
//! objects whose attributes are read, and arrays as `bytes`, which no other thread can change.

#![cfg(feature = "extension")]

mod arrays;
mod document;
mod errors;
mod interrupt;
mod names;
mod output;
mod plot;
mod scene;
mod settings;
mod spare;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::document::Document;
    #[pymodule_export]
    use crate::output::{draw_into, encode, save};
    #[pymodule_export]
    use crate::plot::Plot;
    #[pymodule_export]
    use crate::scene::{Image, Scene, Text, parse_color, parse_path};
    #[pymodule_export]
    use crate::settings::{Fonts, default_limits};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| truecurve_cli::run(arguments))
    }
}
