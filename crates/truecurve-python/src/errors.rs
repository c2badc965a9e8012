//! Turns the libraries' errors into the exceptions of `truecurve._errors`.

use pyo3::exceptions::{PyMemoryError, PyOSError, PyTimeoutError};
use pyo3::{PyErr, import_exception};
use std::io;
use std::path::Path;

import_exception!(truecurve._errors, Error);
import_exception!(truecurve._errors, LimitError);
import_exception!(truecurve._errors, ParseError);

pub fn invalid(message: impl ToString) -> PyErr {
    Error::new_err(message.to_string())
}

pub fn limit(name: &'static str, max: u64) -> PyErr {
    LimitError::new_err((name, max))
}

/// Python picks the subclass of `OSError` by the error's number.
pub fn from_io(error: &io::Error, path: Option<&Path>) -> PyErr {
    let message = error.to_string();
    match (error.raw_os_error().filter(|_| cfg!(unix)), path) {
        _ if error.kind() == io::ErrorKind::OutOfMemory => PyMemoryError::new_err(message),
        (Some(number), Some(path)) => {
            let reason = message.trim_end_matches(&format!(" (os error {number})")).to_owned();
            PyOSError::new_err((number, reason, path.as_os_str().to_owned()))
        }
        (None, Some(path)) => io::Error::new(error.kind(), format!("{}: {message}", path.display())).into(),
        (_, None) => io::Error::new(error.kind(), message).into(),
    }
}

pub fn from_drawing(error: truecurve::Error) -> PyErr {
    match error {
        truecurve::Error::Limit { name, max, .. } => limit(name, max),
        truecurve::Error::DeadlinePassed => PyTimeoutError::new_err("drawing took longer than its timeout"),
        truecurve::Error::Io(error) => from_io(&error, None),
        error => invalid(error),
    }
}

pub fn from_text(error: truecurve_text::Error) -> PyErr {
    match error {
        truecurve_text::Error::Limit { max, .. } => limit("color_glyph_steps", max),
        truecurve_text::Error::Read { path, cause, .. } => from_io(&cause, Some(&path)),
        error => invalid(error),
    }
}

pub fn from_svg(error: truecurve_svg::Error) -> PyErr {
    use truecurve_svg::Error::{Draw, Empty, Io, Limit, NotSvg, Syntax};
    match error {
        Syntax { line, column, .. } => ParseError::new_err((error.to_string(), line, column)),
        Empty | NotSvg { .. } => ParseError::new_err((error.to_string(), 1, 1)),
        Limit { name, max, .. } => limit(name, max),
        Io(error) => from_io(&error, None),
        Draw(error) => from_drawing(error),
        error => invalid(error),
    }
}
