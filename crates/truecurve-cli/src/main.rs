//! The `truecurve` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    truecurve_cli::run(std::env::args_os().collect()).into()
}
