//! Warnings and notes, and making a stranger's text safe to print.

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
    line: Line,
    allowed_by: Option<&'static str>,
}

impl Warning {
    /// What happened.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line of the document, from 1, on which it first happened. What is in another file has the line
    /// that names that file, and what comes from the [`Options`](crate::Options) has none.
    pub fn line(&self) -> Option<u32> {
        (self.line != Line::NONE).then_some(self.line.0)
    }

    /// For a file that was blocked, the method of [`Options`](crate::Options) that would allow it.
    pub fn allowed_by(&self) -> Option<&'static str> {
        self.allowed_by
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line().map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)?;
        self.allowed_by.map_or(Ok(()), |option| write!(f, "; `Options::{option}` can allow it"))
    }
}

/// A line of the document, from 1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Line(pub u32);

impl Line {
    /// For what has no place in the document.
    pub const NONE: Self = Self(0);
}

/// All that there is to say about a document once it is read.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub warnings: Vec<Warning>,
    pub notes: Vec<Warning>,
    pub files_read: Vec<PathBuf>,
    pub unresolved_images: Vec<String>,
}

/// Collects a document's findings. Each message is kept once, with the first line that it is given for.
#[derive(Debug, Default)]
pub(crate) struct Report {
    findings: Mutex<Findings>,
    /// While another file is read, the line of the document that names it.
    referring_line: Mutex<Option<Line>>,
}

impl Report {
    /// The picture lacks something that would show. `at` is a node or a line.
    pub fn warn(&self, at: impl Into<Line>, message: impl AsRef<str>) {
        self.add(|findings| &mut findings.warnings, at.into(), message.as_ref(), None);
    }

    /// Something was ignored or replaced, and the picture is none the worse.
    pub fn note(&self, at: impl Into<Line>, message: impl AsRef<str>) {
        self.add(|findings| &mut findings.notes, at.into(), message.as_ref(), None);
    }

    pub fn blocked(&self, line: Line, message: &str, allowed_by: &'static str) {
        self.add(|findings| &mut findings.warnings, line, message, Some(allowed_by));
    }

    pub fn read(&self, file: PathBuf) {
        lock(&self.findings).files_read.push(file);
    }

    pub fn unresolved_image(&self, link: &str) {
        lock(&self.findings).unresolved_images.push(link.into());
    }

    /// Runs work on another file, whose findings all get the line that names it.
    pub fn in_file_named_on<T>(&self, line: Line, work: impl FnOnce() -> T) -> T {
        let outer = *lock(&self.referring_line);
        *lock(&self.referring_line) = outer.or(Some(line));
        let result = work();
        *lock(&self.referring_line) = outer;
        result
    }

    pub fn take(&self) -> Findings {
        std::mem::take(&mut lock(&self.findings))
    }

    fn add(
        &self,
        list: fn(&mut Findings) -> &mut Vec<Warning>,
        line: Line,
        message: &str,
        allowed_by: Option<&'static str>,
    ) {
        let line = lock(&self.referring_line).unwrap_or(line);
        let mut findings = lock(&self.findings);
        let list = list(&mut findings);
        let warning = match list.len() {
            ..MAX_WARNINGS => Warning { message: printable(message), line, allowed_by },
            MAX_WARNINGS => {
                Warning { message: "further warnings are left out".into(), line, allowed_by: None }
            }
            _ => return,
        };
        if !list.iter().any(|known| known.message == warning.message) {
            list.push(warning);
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
