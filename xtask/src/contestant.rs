//! A renderer's process, holding one drawing.

use crate::picture::Picture;
use anyhow::{Context, Result, anyhow, bail};
use drawing::{Drawing, Job, Reply, Request};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

/// A renderer that takes longer than this over one request is stopped.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct Contestant {
    child: Child,
    requests: BufWriter<ChildStdin>,
    replies: Receiver<String>,
    size: (u32, u32),
}

impl Contestant {
    /// `None` if the renderer has no way to draw this.
    pub fn start(mut command: Command, job: &Job, drawing: &Drawing) -> Result<Option<Self>> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).context("the pipes are missing")?;
        let (sender, replies) = channel();
        std::thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let size = (drawing.width.into(), drawing.height.into());
        let mut contestant = Self { child, requests: BufWriter::new(input), replies, size };
        writeln!(contestant.requests, "{}", serde_json::to_string(job)?)?;
        let reply = contestant.ask(&serde_json::to_string(drawing)?)?;
        Ok(matches!(reply, Reply::Done).then_some(contestant))
    }

    /// The seconds that the quickest frame takes, of those drawn in about `seconds`.
    pub fn time(&mut self, seconds: f64) -> Result<f64> {
        match self.ask(&serde_json::to_string(&Request::Time(seconds))?)? {
            Reply::Best(best) => Ok(best),
            _ => bail!("it gave no time"),
        }
    }

    pub fn picture(&mut self) -> Result<Picture> {
        let file = tempfile::NamedTempFile::new()?;
        self.ask(&serde_json::to_string(&Request::Pixels(file.path().into()))?)?;
        Ok(Picture(truecurve::Pixmap::from_premultiplied(std::fs::read(&file)?, self.size.0, self.size.1)?))
    }

    fn ask(&mut self, line: &str) -> Result<Reply> {
        writeln!(self.requests, "{line}")?;
        self.requests.flush()?;
        let reply = self.replies.recv_timeout(PATIENCE).map_err(|error| match error {
            RecvTimeoutError::Timeout => anyhow::Error::new(error),
            RecvTimeoutError::Disconnected => anyhow!("it stopped"),
        })?;
        Ok(serde_json::from_str(&reply)?)
    }
}

pub fn timed_out(error: &anyhow::Error) -> bool {
    error.is::<RecvTimeoutError>()
}

impl Drop for Contestant {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
