//! Runs a script in headless Chromium, on its software GPU, and reads what it logs.

use anyhow::{Context, Result, bail};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(120);
const FLAGS: [&str; 11] = [
    "--headless",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--enable-logging=stderr",
    "--enable-unsafe-webgpu",
    "--enable-unsafe-swiftshader",
    "--use-webgpu-adapter=swiftshader",
    "--use-angle=swiftshader",
];

/// The numbers in the first `count` lines that the script logs as `values[...]`. `CHROMIUM` names the browser.
pub fn logged_values(script: &str, count: usize) -> Result<Vec<Vec<f64>>> {
    let folder = tempfile::tempdir()?;
    let page = folder.path().join("page.html");
    std::fs::write(&page, format!("<!DOCTYPE html><script type=module>{script}\nwindow.close();</script>"))?;

    let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or_else(|| "chromium".into()));
    command.args(FLAGS).arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium refuses to start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&page.metadata()?) == 0 {
        command.arg("--no-sandbox");
    }
    let mut browser =
        command.arg(&page).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().context("chromium")?;
    let (log, (sender, lines)) = (browser.stderr.take().context("the pipe is missing")?, channel());
    std::thread::spawn(move || {
        BufReader::new(log).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });

    let values = (0..count).map(|_| next_values(&lines)).collect();
    // The page closes the browser, which ends the log.
    while lines.recv_timeout(Duration::from_secs(5)).is_ok() {}
    _ = browser.kill();
    browser.wait()?;
    values
}

fn next_values(lines: &Receiver<String>) -> Result<Vec<f64>> {
    loop {
        let line = lines.recv_timeout(PATIENCE).context("Chromium stopped before it gave every result")?;
        let after = |tag| Some(line.split_once(tag)?.1.rsplit_once(']')?.0);
        if let Some(values) = after("values[") {
            return values.split(' ').map(|value| Ok(value.parse()?)).collect();
        } else if let Some(message) = after("failure[") {
            bail!("in Chromium: {message}");
        }
    }
}
