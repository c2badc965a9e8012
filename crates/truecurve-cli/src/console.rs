//! All that the command prints, and its exit status.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use truecurve_svg::{Document, Warning};

static QUIET: AtomicBool = AtomicBool::new(false);
static BAR: OnceLock<ProgressBar> = OnceLock::new();

/// Why the command, or one file of many, ends early.
#[derive(Debug)]
pub enum Failure {
    /// A file could not be read, drawn or written.
    Input(String),
    Usage(String),
    /// Whoever was reading the output has had enough.
    ClosedPipe,
}

impl Failure {
    /// A failure of the file or stream with this name.
    pub fn of(name: impl Display, why: impl Display) -> Self {
        Self::Input(format!("{name}: {why}"))
    }

    pub fn writing(name: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot write {name}: {error}")),
        }
    }

    /// Prints the failure, and gives the exit status for it.
    pub fn report(self) -> u8 {
        match &self {
            Self::Input(message) | Self::Usage(message) => say("error: ", message),
            Self::ClosedPipe => {}
        }
        match self {
            Self::Input(_) => 1,
            Self::Usage(_) => 2,
            Self::ClosedPipe => 0,
        }
    }
}

pub fn start(quiet: bool) {
    QUIET.store(quiet, Ordering::Relaxed);
    // Every panic is caught, and reported as a failure.
    std::panic::set_hook(Box::new(|_| {}));
}

/// Turns a panic into a failure of what `subject` names, so that other files go on.
pub fn guarded(subject: impl Display, work: impl FnOnce() -> Result<(), Failure>) -> Result<(), Failure> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
        Err(Failure::of(subject, format_args!("stopped by a bug: {}", cause.unwrap_or("unknown"))))
    })
}

pub fn warn(message: impl Display) {
    if !QUIET.load(Ordering::Relaxed) {
        say("warning: ", message);
    }
}

/// Prints a document's warnings, and with `verbose` its notes, each after the file's name and the line.
pub fn report_findings(name: impl Display, document: &Document, verbose: bool) {
    let placed = |finding: &Warning| {
        let line = finding.line().map(|line| format!(":{line}")).unwrap_or_default();
        let remedy =
            finding.allowed_by().map(|option| format!("; --{} DIR can allow it", option.replace('_', "-")));
        format!("{name}{line}: {}{}", finding.message(), remedy.unwrap_or_default())
    };
    document.warnings().iter().map(placed).for_each(warn);
    document.notes().iter().filter(|_| verbose).for_each(|note| say("note: ", placed(note)));
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn say(label: &str, message: impl Display) {
    let line = format!("{label}{}\n", printable(&message.to_string()));
    let write = || drop(io::stderr().write_all(line.as_bytes()));
    BAR.get().map_or_else(write, |bar| bar.suspend(write));
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush());
    written.map_err(|error| Failure::writing("standard output", &error))
}

/// Escapes what a terminal would act on. The names of files and of elements come from strangers too.
pub fn printable(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// The progress bar, while it lives. It shows only on a terminal.
pub struct Progress(Option<&'static ProgressBar>);

impl Progress {
    pub fn start(length: u64, unit: &str) -> Self {
        let bar = || {
            let style = ProgressStyle::with_template(&format!("{{wide_bar}} {{pos}}/{{len}} {unit}"));
            let bar = ProgressBar::new(length).with_finish(ProgressFinish::AndClear);
            bar.with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        };
        let shows = !QUIET.load(Ordering::Relaxed) && io::stderr().is_terminal();
        Self(shows.then(|| BAR.get_or_init(bar)))
    }

    pub fn reach(&self, position: u64) {
        self.0.inspect(|bar| bar.set_position(position));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.inspect(|bar| bar.finish_and_clear());
    }
}
