//! The `truecurve` command. It is a library only so that the Python package can install it too, and has no
//! public API.

mod args;
mod batch;
mod console;
mod convert;
mod fonts;
mod framing;
mod jobs;
mod limits;
mod output;
mod query;
mod reading;
mod text;
mod timeout;
mod values;

use args::{Cli, Command, ConvertArgs};
use clap::{CommandFactory, Parser};
use console::Failure;
use convert::Converter;
use jobs::Work;
use std::ffi::OsString;

/// Runs the command and gives its exit status. The first argument is the program's name.
///
/// The process must end afterwards: this sets the panic hook, leaves memory to the system, and exits by itself
/// on bad usage, on `--help` and at `--timeout`.
#[doc(hidden)]
pub fn run(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    console::start(cli.convert.quiet);
    let result = match &cli.command {
        Some(Command::Completions { shell }) => completions(*shell),
        Some(Command::Text(args)) => console::guarded("text", || text::run(args)),
        None => convert(&cli.convert),
    };
    // Rust flushes it by itself only in a program whose `main` is Rust's.
    _ = std::io::Write::flush(&mut std::io::stdout());
    result.map_or_else(Failure::report, |()| 0)
}

fn convert(args: &ConvertArgs) -> Result<(), Failure> {
    if args.fonts.list_fonts {
        return args.fonts.list();
    }
    let work = jobs::plan(args)?;
    args.framing.warn_of_idle_flags();
    let only_output = if let Work::One(job) = &work { Some(&job.output) } else { None };
    args.picture.warn_of_idle_flags(args.picture.format(only_output));
    let converter = Converter::new(args)?;
    match work {
        Work::Query(input) => converter.query(&input),
        Work::One(job) => converter.alone(&job),
        Work::Many(jobs) => batch::run(&converter, &jobs, args.picture.threads),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "truecurve", &mut script);
    console::print(&String::from_utf8_lossy(&script))
}
