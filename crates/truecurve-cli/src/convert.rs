//! Takes one document from its input to its output.

use crate::args::ConvertArgs;
use crate::console::{self, Failure, Progress, guarded};
use crate::jobs::{Input, Job};
use crate::output::Output;
use crate::{limits, query};
use std::io::Read;

use std::time::{Duration, Instant};
use truecurve::Renderer;
use truecurve_svg::{Document, Error, Options};

/// A picture of this many pixels takes long enough for a progress bar, and is worth every core in a batch.
const LARGE_PICTURE: u64 = 1 << 24;
/// How long drawing is given to notice its own deadline, before the process is ended.
const GRACE: Duration = Duration::from_millis(250);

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
            let (document, _) = self.read(input, false)?;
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
        let (args, input) = (self.args, &job.input);
        let deadline = args.limits.timeout.map(|timeout| Instant::now() + timeout);
        let is_piped = matches!(job.output, Output::Stdout);
        let (document, warnings) = self.read(input, is_piped)?;
        warnings.iter().for_each(|warning| console::warn(format_args!("{input}: {warning}")));
        if args.strict && !warnings.is_empty() {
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
        let advance = |rows: u32| progress.iter().for_each(|progress| progress.reach(rows.into()));
        let png = args.picture.png_options().progress(&advance);
        if let (true, Output::File(path)) = (in_batch, &job.output) {
            let made =
                path.parent().filter(|folder| !folder.is_dir()).map_or(Ok(()), std::fs::create_dir_all);
            made.map_err(|error| Failure::writing(&job.output, &error))?;
        }
        job.output.write(renderer, scene, frame.size, &options, &png).map_err(|error| match error {
            truecurve::Error::DeadlinePassed => timed_out(input, args.limits.timeout.unwrap_or_default()),
            error => job.output.failure(input, error),
        })?;
        self.report_time("Rendering", started, is_piped)?;
        Ok(document)
    }

    /// A document, with its warnings and the parser's.
    fn read(&self, input: &Input, is_piped: bool) -> Result<(Document, Vec<String>), Failure> {
        let started = Instant::now();
        let most = self.args.limits.limits().input_bytes.saturating_add(1);
        let data = read_bytes(input, most).map_err(|error| Failure::of(input, error))?;
        self.report_time("Reading", started, is_piped)?;

        let started = Instant::now();
        let parsed =
            Document::parse(data, &self.args.reading.allow_folder(self.options.clone(), input.path()));
        let from_parser = console::take_parser_warnings();
        let document = parsed.map_err(|error| failure(input, error))?;
        self.report_time("SVG Parsing", started, is_piped)?;
        let own = document.warnings().iter().map(|warning| match warning.allowed_by() {
            Some(option) => format!("{}; --{} DIR can allow it", warning.message(), option.replace('_', "-")),
            None => warning.message().into(),
        });
        let warnings = own.chain(from_parser).collect();
        Ok((document, warnings))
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

    /// Drawing watches the deadline itself. This is for a stream that never ends, and for the parser.
    fn end_process_at_timeout(&self, input: &Input) {
        if let Some(timeout) = self.args.limits.timeout {
            let failure = timed_out(input, timeout);
            std::thread::spawn(move || {
                std::thread::sleep(timeout + GRACE);
                failure.report();
                std::process::exit(1);
            });
        }
    }
}

fn read_bytes(input: &Input, most: u64) -> std::io::Result<Vec<u8>> {
    let mut data = Vec::new();
    match input {
        Input::Stdin => std::io::stdin().take(most).read_to_end(&mut data)?,
        Input::File(path) => {
            let file = std::fs::File::open(path)?;
            data.try_reserve_exact(file.metadata()?.len().min(most) as usize + 1)?;
            file.take(most).read_to_end(&mut data)?
        }
    };
    Ok(data)
}

fn timed_out(input: &Input, timeout: Duration) -> Failure {
    Failure::of(
        input,
        format_args!("the time limit of {} s has passed; raise it with --timeout", timeout.as_secs_f64()),
    )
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
