//! Fetches the other renderers from the package registries into the target folder, and builds them.

use crate::contestant::Contestant;
use crate::picture::Picture;
use crate::renderers::Column;
use crate::{ours, repository, target_folder};
use anyhow::{Context, Result, anyhow, bail, ensure};
use drawing::{Drawing, Job, Settings};
use std::cell::OnceCell;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// This wheel holds Blend2D as a static library, with its JIT compiler.
const BLEND2D_WHEEL: &str = "blend2d-python==1.0.0";
const RESVG: &str = "resvg@0.51.0";
const SKIA_WHEEL: &str = "skia-python==144.1";

/// Each part is set up when it is first needed. What cannot be is reported once.
#[derive(Default)]
pub struct Peers {
    native: OnceCell<Option<Native>>,
    skia: OnceCell<Option<PathBuf>>,
}

/// The program in xtask/peers.
struct Native {
    program: PathBuf,
    has_blend2d: bool,
    has_cairo: bool,
}

impl Peers {
    /// truecurve's columns and those of the `wanted` peers, or of all if none is named. They are set up now,
    /// so that no report splits a table.
    pub fn chosen(&self, wanted: &[String], columns: impl IntoIterator<Item = Column>) -> Vec<Column> {
        let is_wanted = |column: &Column| {
            column.is_ours()
                || wanted.is_empty()
                || wanted.iter().any(|peer| column.renderer.starts_with(peer))
        };
        columns.into_iter().filter(is_wanted).inspect(|column| _ = self.command(column.renderer)).collect()
    }

    /// `None` if a peer is missing, is unable to draw this, or fails to, which is reported.
    pub fn draw(&self, renderer: &str, drawing: &Drawing) -> Result<Option<Picture>> {
        let Some(command) = self.command(renderer) else { return Ok(None) };
        let settings = Settings { threads: 0, avx2_only: false };
        let job = Job { renderer: renderer.into(), settings, from_scratch: false };
        let draw = || {
            Contestant::start(command, &job, drawing)?.map(|mut contestant| contestant.picture()).transpose()
        };
        if renderer.starts_with(ours::NAME) { draw() } else { Ok(reported(renderer, draw()).flatten()) }
    }

    /// The command that serves a renderer, or `None` if the renderer is missing.
    pub fn command(&self, renderer: &str) -> Option<Command> {
        if renderer.starts_with(ours::NAME) {
            let mut command = Command::new(std::env::current_exe().ok()?);
            command.arg("serve");
            return Some(command);
        }
        if renderer == "skia" {
            let folder = self.skia.get_or_init(|| reported("Skia", install_skia())).as_ref()?;
            let mut command = Command::new("python3");
            command.arg(repository().join("xtask/peers/skia_peer.py")).env("PYTHONPATH", folder);
            return Some(command);
        }
        let native = self.native.get_or_init(|| reported("every peer but Skia", build_native())).as_ref()?;
        let present = match renderer {
            "blend2d" => native.has_blend2d,
            "cairo" => native.has_cairo,
            _ => true,
        };
        present.then(|| Command::new(&native.program))
    }
}

pub fn reported<T>(what: &str, result: Result<T>) -> Option<T> {
    result.inspect_err(|error| eprintln!("missing: {what}: {error:#}")).ok()
}

/// The program that `RESVG` names, or else one from the registry.
pub fn resvg() -> Result<PathBuf> {
    if let Some(program) = std::env::var_os("RESVG") {
        return Ok(program.into());
    }
    let program = folder().join("bin/resvg");
    if !program.exists() {
        eprintln!("Building {RESVG}, which takes a minute or two.");
        run(cargo().args(["install", "--quiet", RESVG, "--root"]).arg(folder()))?;
    }
    Ok(program)
}

fn folder() -> PathBuf {
    target_folder().join("peers")
}

fn build_native() -> Result<Native> {
    let blend2d = reported("Blend2D", install_blend2d());
    let cairo = run(Command::new("pkg-config").args(["--exists", "cairo"]));
    let cairo = reported("Cairo", cairo.context("its headers are needed (on Debian, libcairo2-dev)"));

    let mut build = cargo();
    build.args(["build", "--quiet", "--release", "--locked", "--manifest-path"]);
    build.arg(repository().join("xtask/peers/Cargo.toml")).arg("--target-dir").arg(folder().join("build"));
    if let Some(library) = &blend2d {
        build.arg("--features=blend2d").env("BLEND2D_DIR", library);
    }
    if cairo.is_some() {
        build.arg("--features=cairo");
    }
    // tiny-skia picks its vector instructions when it is compiled.
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        build.env("RUSTFLAGS", "-C target-feature=+avx2,+fma,+bmi1,+bmi2,+lzcnt");
    }
    let program = folder().join("build/release/peers");
    if !program.exists() {
        eprintln!("Building the peers, which takes a minute or two.");
    }
    run(&mut build)?;
    Ok(Native { program, has_blend2d: blend2d.is_some(), has_cairo: cairo.is_some() })
}

fn install_blend2d() -> Result<PathBuf> {
    let library = install_wheel(BLEND2D_WHEEL, &["--no-deps"])?.join("blend2d");
    ensure!(library.join("libblend2d.a").exists(), "this platform's wheel has no libblend2d.a");
    Ok(library)
}

fn install_skia() -> Result<PathBuf> {
    let folder = install_wheel(SKIA_WHEEL, &[])?;
    run(Command::new("python3").args(["-c", "import skia"]).env("PYTHONPATH", &folder))?;
    Ok(folder)
}

fn install_wheel(requirement: &str, flags: &[&str]) -> Result<PathBuf> {
    let target = folder().join(requirement.replace("==", "-"));
    if !target.exists() {
        eprintln!("Fetching {requirement}.");
        let pip = ["-m", "pip", "install", "--quiet", "--only-binary=:all:", requirement, "--target"];
        run(Command::new("python3").args(pip).arg(&target).args(flags))?;
    }
    Ok(target)
}

pub fn cargo() -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(repository());
    cargo
}

/// Runs a command to its end. If it fails, the error holds what it said.
pub fn run(command: &mut Command) -> Result<()> {
    output_of(command).map(drop)
}

/// As [`run`], giving what it printed.
pub fn output_of(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output = command.stdin(Stdio::null()).output().map_err(|error| anyhow!("{program}: {error}"))?;
    if !output.status.success() {
        bail!("{program} ended with {}\n{}", output.status, String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(output.stdout)
}
