//! Warnings, and making a stranger's text safe to print.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// More than anyone reads. It keeps a hostile document from filling a log.
const MAX_WARNINGS: usize = 200;
/// Characters kept from each end of a long message.
const KEPT_CHARACTERS: usize = 200;

/// Something that was left out of the picture or replaced. Its text never holds control characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Warning {
    message: String,
    allowed_by: Option<&'static str>,
}

impl Warning {
    /// What happened.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// For a file that was blocked, the method of [`Options`](crate::Options) that would allow it.
    pub fn allowed_by(&self) -> Option<&'static str> {
        self.allowed_by
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.allowed_by.map_or(Ok(()), |option| write!(f, "; `Options::{option}` can allow it"))
    }
}

/// Collects a document's warnings, each once, and the files that it read.
#[derive(Debug, Default)]
pub(crate) struct Report {
    warnings: Mutex<Vec<Warning>>,
    files: Mutex<Vec<PathBuf>>,
}

impl Report {
    pub fn warn(&self, message: impl AsRef<str>) {
        self.add(message.as_ref(), None);
    }

    pub fn blocked(&self, message: &str, allowed_by: &'static str) {
        self.add(message, Some(allowed_by));
    }

    pub fn read(&self, file: PathBuf) {
        lock(&self.files).push(file);
    }

    pub fn take(&self) -> (Vec<Warning>, Vec<PathBuf>) {
        (std::mem::take(&mut lock(&self.warnings)), std::mem::take(&mut lock(&self.files)))
    }

    fn add(&self, message: &str, allowed_by: Option<&'static str>) {
        let mut warnings = lock(&self.warnings);
        let warning = match warnings.len() {
            ..MAX_WARNINGS => Warning { message: printable(message), allowed_by },
            _ => Warning { message: "further warnings are left out".into(), allowed_by: None },
        };
        if warnings.len() <= MAX_WARNINGS && !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}

/// Escapes what a terminal would act on, and cuts the middle out of a long text.
pub(crate) fn printable(text: &str) -> String {
    let length = text.chars().count();
    let mut safe = String::new();
    for (index, c) in text.chars().enumerate() {
        if index >= KEPT_CHARACTERS && index + KEPT_CHARACTERS < length {
            safe.extend((index == KEPT_CHARACTERS).then_some('…'));
        } else if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Locks state that is valid after every single change, so that a panic elsewhere does not matter to it.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
