//! Takes one document from its input to its output.

use crate::args::ConvertArgs;
use crate::console::{self, Failure, Progress, guarded};
use crate::jobs::{Input, Job};
use crate::output::Output;
use crate::timeout::{self, TimedReader};
use crate::{limits, query};
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::time::Instant;
use truecurve::{FileOptions, Renderer};
use truecurve_svg::{Document, Error, Options};

/// A picture of this many pixels takes long enough for a progress bar, and is worth every core in a batch.
const LARGE_PICTURE: u64 = 1 << 24;

pub struct Converter<'a> {
    args: &'a ConvertArgs,
    options: Options,
}

impl<'a> Converter<'a> {
    pub fn new(args: &'a ConvertArgs) -> Result<Self, Failure> {
        let options = args.reading.options()?.fonts(args.fonts.load()?).limits(args.limits.limits());
        Ok(Self { args, options: args.framing.set_viewport(options) })
    }

    pub fn query(&self, input: &Input) -> Result<(), Failure> {
        self.end_process_at_timeout(input);
        guarded(input, || {
            let document = self.read(input, false, self.deadline())?;
            let lines = if self.args.query_all { query::all(&document) } else { query::drawing(&document) };
            console::print(&lines.map_err(|why| Failure::of(input, why))?)
        })
    }

    /// Converts the only file of a run.
    pub fn alone(&self, job: &Job) -> Result<(), Failure> {
        self.end_process_at_timeout(&job.input);
        // The process is about to end, which frees memory sooner than dropping it would.
        let mut renderer = std::mem::ManuallyDrop::new(Renderer::new());
        guarded(&job.input, || self.convert(job, &mut renderer, false).map(std::mem::forget))
    }

    /// Converts a file while other threads convert others.
    pub fn in_batch(&self, job: &Job, renderer: &mut Renderer) -> Result<(), Failure> {
        guarded(&job.input, || self.convert(job, renderer, true).map(drop))
    }

    fn convert(&self, job: &Job, renderer: &mut Renderer, in_batch: bool) -> Result<Document, Failure> {
        let args = self.args;
        let input = &job.input;
        let deadline = self.deadline();
        let is_piped = matches!(job.output, Output::Stdout);
        let document = self.read(input, is_piped, deadline)?;
        console::report_findings(input, &document, args.verbose);
        if args.strict && !document.warnings().is_empty() {
            return Err(Failure::of(input, "there are warnings, which --strict does not allow"));
        }
        job.check_overwriting(document.files_read())?;

        let started = Instant::now();
        let extracted = args.framing.export_id.as_deref().map(|id| document.extract(id)).transpose();
        let extracted = extracted.map_err(|error| failure(input, error))?;
        let bounds = extracted.as_ref().map(|(element, _)| {
            let bounds = element.bounds.filter(|bounds| bounds.area() > 0.);
            bounds.ok_or_else(|| Failure::of(input, format_args!("the element {:?} has no area", element.id)))
        });
        let frame =
            args.framing.frame(&document, bounds.transpose()?).map_err(|why| Failure::of(input, why))?;
        let scene = extracted.as_ref().map_or(document.scene(), |(_, scene)| scene);

        let is_large = u64::from(frame.size.0) * u64::from(frame.size.1) >= LARGE_PICTURE;
        let options = args.picture.render_options().limits(args.limits.limits().drawing);
        let mut options = options.transform(frame.transform).origin(frame.origin.0, frame.origin.1);
        if in_batch && !(is_large && args.picture.threads == 0) {
            options = options.threads(1);
        }
        let options = deadline.into_iter().fold(options, truecurve::RenderOptions::deadline);
        let progress = (is_large && !in_batch).then(|| Progress::start(frame.size.1.into(), "rows"));
        let advance = |rows: u32| {
            progress.iter().for_each(|progress| progress.reach(rows.into()));
            if rows == frame.size.1 && deadline.is_some() && job.output.path().is_some_and(Path::is_file) {
                timeout::spare_process();
            }
        };
        let file = args.picture.file_options(&job.output).progress(&advance);
        let file = args.reading.dpi.map(f64::from).into_iter().fold(file, FileOptions::dpi);
        if let (true, Output::File(path)) = (in_batch, &job.output) {
            let made =
                path.parent().filter(|folder| !folder.is_dir()).map_or(Ok(()), std::fs::create_dir_all);
            made.map_err(|error| Failure::writing(&job.output, &error))?;
        }
        job.output.write(renderer, scene, frame.size, &options, &file).map_err(|error| match error {
            truecurve::Error::DeadlinePassed => self.timed_out(input),
            error => job.output.failure(input, error),
        })?;
        self.report_time("Rendering", started, is_piped)?;
        Ok(document)
    }

    fn read(&self, input: &Input, is_piped: bool, deadline: Option<Instant>) -> Result<Document, Failure> {
        let started = Instant::now();
        let most = self.args.limits.limits().input_bytes.saturating_add(1);
        let data = read_bytes(input, most, deadline).map_err(|error| match error.kind() {
            ErrorKind::TimedOut if deadline.is_some() => self.timed_out(input),
            _ => Failure::of(input, error),
        })?;
        self.report_time("Reading", started, is_piped)?;

        let started = Instant::now();
        let parsed =
            Document::from_vec(data, &self.args.reading.allow_folder(self.options.clone(), input.path()));
        let document = parsed.map_err(|error| failure(input, error))?;
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(self.timed_out(input));
        }
        self.report_time("SVG Parsing", started, is_piped)?;
        Ok(document)
    }

    fn report_time(&self, stage: &str, started: Instant, is_piped: bool) -> Result<(), Failure> {
        let line = || format!("{stage}: {:.2}ms", started.elapsed().as_secs_f64() * 1e3);
        match (self.args.perf, is_piped) {
            (true, true) => console::say("", line()),
            (true, false) => console::print(&(line() + "\n"))?,
            (false, _) => {}
        }
        Ok(())
    }

    fn end_process_at_timeout(&self, input: &Input) {
        if let Some(limit) = self.args.limits.timeout {
            timeout::end_process_after(limit, self.timed_out(input));
        }
    }

    fn deadline(&self) -> Option<Instant> {
        self.args.limits.timeout.map(|limit| Instant::now() + limit)
    }

    fn timed_out(&self, input: &Input) -> Failure {
        let seconds = self.args.limits.timeout.unwrap_or_default().as_secs_f64();
        Failure::of(input, format_args!("the time limit of {seconds} s has passed; raise it with --timeout"))
    }
}

fn read_bytes(input: &Input, most: u64, deadline: Option<Instant>) -> std::io::Result<Vec<u8>> {
    let reader = TimedReader::open(input.path(), deadline)?;
    let mut data = Vec::new();
    data.try_reserve_exact(reader.length()?.min(most) as usize + 1)?;
    reader.take(most).read_to_end(&mut data)?;
    Ok(data)
}

fn failure(input: &Input, error: Error) -> Failure {
    match error {
        Error::Syntax { line, column, message, .. } => {
            Failure::of(format_args!("{input}:{line}:{column}"), message)
        }
        Error::Limit { name, max, .. } => Failure::of(input, limits::refusal(name, max)),
        error => Failure::of(input, error),
    }
}
