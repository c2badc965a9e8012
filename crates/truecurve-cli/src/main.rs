//! The `truecurve` command.

mod heap;

use std::process::ExitCode;

fn main() -> ExitCode {
    heap::use_huge_pages();
    truecurve_cli::run(std::env::args_os().collect()).into()
}
