//! The command line. Each group of flags is defined beside the code that it steers.

use crate::fonts::FontArgs;
use crate::framing::FramingArgs;
use crate::limits::LimitArgs;
use crate::output::PictureArgs;
use crate::reading::ReadingArgs;
use crate::text::TextArgs;
use clap::{ArgAction, Args, Parser, Subcommand, ValueHint};
use std::path::PathBuf;

const USAGE: &str = "\
truecurve [OPTIONS] <IN.svg> [OUT.png]
       truecurve [OPTIONS] <FILES OR FOLDERS>... --out-dir <DIR>
       truecurve <COMMAND>";

const EXAMPLES: &str = "\
Examples:
  truecurve logo.svg                             Write logo.png
  truecurve -w 2048 map.svg map.png              Set the width
  truecurve map.svg map.jpg --quality 80         Write JPEG; .webp gives WebP
  truecurve --background white - -c < in.svg     Read standard input, write standard output
  truecurve -w 64 icons/*.svg --out-dir png      Convert many files at once
  truecurve -z 100 --region 0,0,512,512 map.svg -o tile.png
  truecurve text 'Hello, world' --size 48 -o hello.png
  truecurve --strict --timeout 5 upload.svg      Fail on any warning, or after 5 seconds

Exit status: 0 on success, 1 if a file could not be converted, 2 for bad usage.";

/// Turns SVG into PNG, JPEG or WebP, with every pixel within one level of the true picture.
#[derive(Debug, Parser)]
#[command(name = "truecurve", version, override_usage = USAGE, after_help = EXAMPLES)]
#[command(disable_help_flag = true, disable_help_subcommand = true, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
pub struct Cli {
    /// Print this help
    #[arg(long, action = ArgAction::Help, global = true)]
    help: Option<bool>,
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub convert: ConvertArgs,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Draw a string, in a picture that fits it
    Text(Box<TextArgs>),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub struct ConvertArgs {
    /// An SVG or SVGZ file, or - for standard input, and then the output file; with --out-dir, files and folders
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Write this file [default: the input's name with .png, or the ending of --format]
    #[arg(short, long, value_name = "FILE", group = "destination")]
    pub output: Option<PathBuf>,
    /// Write to standard output
    #[arg(short = 'c', long, group = "destination")]
    pub stdout: bool,
    /// Convert every input into this folder, keeping the tree under a folder that is an input
    #[arg(long, value_name = "DIR", group = "destination", value_hint = ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
    /// Print id,x,y,width,height for each element that has an id, and draw nothing
    #[arg(long, conflicts_with_all = ["query_bbox", "out_dir"])]
    pub query_all: bool,
    /// Print x,y,width,height of the drawing, with strokes and filter regions, and draw nothing
    #[arg(long, conflicts_with = "out_dir")]
    pub query_bbox: bool,
    /// Fail, and write nothing, if there is any warning
    #[arg(long)]
    pub strict: bool,
    /// Print no warnings and no progress bar
    #[arg(long)]
    pub quiet: bool,
    /// Also print notes on what was ignored or replaced with no harm to the picture
    #[arg(long, conflicts_with = "quiet")]
    pub verbose: bool,
    /// Print the time that each stage takes
    #[arg(long)]
    pub perf: bool,
    #[command(flatten, next_help_heading = "Size and area")]
    pub framing: FramingArgs,
    #[command(flatten, next_help_heading = "Picture")]
    pub picture: PictureArgs,
    #[command(flatten, next_help_heading = "Reading SVG")]
    pub reading: ReadingArgs,
    #[command(flatten, next_help_heading = "Fonts")]
    pub fonts: FontArgs,
    #[command(flatten, next_help_heading = "Limits (a number may end in k, M, G, KiB, MiB or GiB)")]
    pub limits: LimitArgs,
}
