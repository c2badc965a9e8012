//! Works out which input goes to which output, before anything is read or written.

use crate::args::ConvertArgs;
use crate::console::Failure;
use crate::output::Output;
use same_file::Handle;
use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};

pub enum Work {
    Query(Input),
    One(Job),
    /// With a failure for each part of a folder that cannot be listed.
    Many(Vec<Result<Job, String>>),
}

pub struct Job {
    pub input: Input,
    pub output: Output,
}

pub enum Input {
    Stdin,
    File(PathBuf),
}

impl Input {
    fn new(path: &Path) -> Self {
        if path == Path::new("-") { Self::Stdin } else { Self::File(path.into()) }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdin => None,
            Self::File(path) => Some(path),
        }
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.path().unwrap_or(Path::new("standard input")).display().fmt(f)
    }
}

impl Job {
    /// Fails if writing the output would destroy the input, or one of the files that it `uses`.
    pub fn check_overwriting(&self, uses: &[PathBuf]) -> Result<(), Failure> {
        // Opening a pipe or a device to learn what it is would disturb it.
        let file = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
        let stream = |handle: std::io::Result<Handle>| {
            handle.ok().filter(|h| h.as_file().metadata().is_ok_and(|m| m.is_file()))
        };
        let output = match &self.output {
            Output::Stdout => stream(Handle::stdout()),
            Output::File(path) => file(path),
        };
        let what = match output {
            None => return Ok(()),
            _ if output == self.input.path().map_or_else(|| stream(Handle::stdin()), file) => "the input",
            _ if uses.iter().any(|used| output == file(used)) => "a file that the input uses",
            _ => return Ok(()),
        };
        Err(Failure::Usage(format!("{}: the output, {}, is {what}; name another", self.input, self.output)))
    }
}

pub fn plan(args: &ConvertArgs) -> Result<Work, Failure> {
    let usage = |message: &str| Err(Failure::Usage(message.into()));
    let extension = args.picture.format(None).extension();
    let named = args.output.as_deref().map(Output::new).or(args.stdout.then_some(Output::Stdout));
    let (input, output) = match (args.paths.as_slice(), named, &args.out_dir) {
        ([], ..) => return usage("name an SVG file, or - for standard input; --help tells more"),
        (inputs, _, Some(folder)) => return many(inputs, folder, extension).map(Work::Many),
        ([input, ..], ..) if input.is_dir() => return usage("to convert a folder, add --out-dir DIR"),
        ([input], ..) | ([input, _], None, _) if args.query_all || args.query_bbox => {
            return Ok(Work::Query(Input::new(input)));
        }
        ([input], Some(output), _) => (input, output),
        ([input], None, _) if input == Path::new("-") => {
            return usage("name the output file, or add -c for standard output");
        }
        ([input], None, _) => (input, Output::File(output_name(input, extension))),
        // A pattern such as *.svg that matches two files must not overwrite the second.
        ([input, output], None, _) if input == output || !is_svg_name(output) => (input, Output::new(output)),
        _ => return usage("there are several inputs; to convert them all, use --out-dir DIR"),
    };
    let job = Job { input: Input::new(input), output };
    job.check_overwriting(&[])?;
    Ok(Work::One(job))
}

fn many(inputs: &[PathBuf], folder: &Path, extension: &str) -> Result<Vec<Result<Job, String>>, Failure> {
    let (mut jobs, mut taken) = (Vec::new(), HashMap::<PathBuf, PathBuf>::new());
    for given in inputs {
        if given == Path::new("-") {
            return Err(Failure::Usage("standard input has no name to give a file in --out-dir".into()));
        }
        let found = if given.is_dir() { svg_files_in(given) } else { vec![Ok(given.clone())] };
        for input in found {
            let input = match input {
                Ok(input) => input,
                Err(problem) => {
                    jobs.push(Err(problem));
                    continue;
                }
            };
            let inside = input.strip_prefix(given).ok().filter(|_| input != *given);
            let name = inside.or(input.file_name().map(Path::new)).unwrap_or(Path::new("_"));
            let output = folder.join(output_name(name, extension));
            match taken.insert(as_the_system_compares(&output), input.clone()) {
                None => jobs.push(Ok(Job { input: Input::File(input), output: Output::File(output) })),
                Some(other) if other == input => {}
                Some(other) => {
                    let [other, input, output] = [&other, &input, &output].map(|path| path.display());
                    return Err(Failure::Usage(format!(
                        "{other} and {input} would both be written to {output}"
                    )));
                }
            }
        }
    }
    check_no_input_is_written(&taken, extension)?;
    Ok(jobs)
}

/// Only an input that is named like an output could be one. `inputs` are by their outputs.
fn check_no_input_is_written(inputs: &HashMap<PathBuf, PathBuf>, extension: &str) -> Result<(), Failure> {
    let named_alike = inputs.values().filter(|input| has_extension(input, extension));
    let at_risk: HashSet<_> = named_alike.filter_map(|input| input.canonicalize().ok()).collect();
    let is_input = |output: &&PathBuf| {
        !at_risk.is_empty() && output.canonicalize().is_ok_and(|real| at_risk.contains(&real))
    };
    match inputs.keys().filter(is_input).min() {
        Some(output) => {
            Err(Failure::Usage(format!("{} is an input, and would be overwritten", output.display())))
        }
        None => Ok(()),
    }
}

fn svg_files_in(folder: &Path) -> Vec<Result<PathBuf, String>> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths =
        entries.map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| error.to_string()));
    // macOS leaves a `._name` of its own beside each file on a foreign disk.
    let is_sidecar =
        |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
    let is_wanted =
        |path: &PathBuf| is_svg_name(path) && !is_sidecar(path) && (path.is_file() || !path.exists());
    let found: Vec<_> = paths.filter(|path| path.as_ref().map_or(true, is_wanted)).collect();
    if found.is_empty() {
        vec![Err(format!("{}: there are no SVG files in it", folder.display()))]
    } else {
        found
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn without_gz(path: &Path) -> PathBuf {
    if has_extension(path, "gz") { path.with_extension("") } else { path.into() }
}

fn is_svg_name(path: &Path) -> bool {
    has_extension(&without_gz(path), "svg") || has_extension(path, "svgz")
}

/// Any other ending is kept, since it may be a part of the name, as in `logo-1.2`.
fn output_name(input: &Path, extension: &str) -> PathBuf {
    if is_svg_name(input) {
        return without_gz(input).with_extension(extension);
    }
    let mut name = input.as_os_str().to_owned();
    name.push(format!(".{extension}"));
    name.into()
}

fn as_the_system_compares(path: &Path) -> PathBuf {
    if cfg!(any(windows, target_os = "macos")) {
        path.to_string_lossy().to_lowercase().into()
    } else {
        path.into()
    }
}
