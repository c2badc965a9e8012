//! What a process costs. A small copy of xtask starts it, since a child's peak memory counts its parent's.

use crate::peers::{output_of, run};
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::process::Command;
use std::time::Instant;

#[derive(clap::Args)]
pub struct Meter {
    #[arg(long)]
    one_core: bool,
    /// The program and its arguments
    #[arg(last = true, required = true)]
    words: Vec<OsString>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Usage {
    pub seconds: f64,
    /// In the program and in the system, on all cores together.
    pub processor_seconds: f64,
    pub peak_mebibytes: f64,
}

impl Usage {
    /// Of a program and its arguments, run to the end.
    pub fn of(words: &[OsString], one_core: bool) -> Result<Self> {
        let mut meter = Command::new(std::env::current_exe()?);
        meter.arg("meter").args(one_core.then_some("--one-core")).arg("--").args(words);
        Ok(serde_json::from_slice(&output_of(&mut meter)?)?)
    }

    /// Of this process and then another.
    pub fn then(self, next: Self) -> Self {
        Self {
            seconds: self.seconds + next.seconds,
            processor_seconds: self.processor_seconds + next.processor_seconds,
            peak_mebibytes: self.peak_mebibytes.max(next.peak_mebibytes),
        }
    }

    /// The least of each figure.
    pub fn least(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.min(other.seconds),
            processor_seconds: self.processor_seconds.min(other.processor_seconds),
            peak_mebibytes: self.peak_mebibytes.min(other.peak_mebibytes),
        }
    }
}

impl Meter {
    pub fn run(&self) -> Result<()> {
        if self.one_core {
            system::keep_to_one_core()?;
        }
        let start = Instant::now();
        run(Command::new(&self.words[0]).args(&self.words[1..]))?;
        println!("{}", serde_json::to_string(&system::usage_of_child(start.elapsed().as_secs_f64())?)?);
        Ok(())
    }
}

#[cfg(target_os = "linux")]
mod system {
    use super::{Result, Usage};
    use nix::sched::{CpuSet, sched_getcpu, sched_setaffinity};
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    use nix::unistd::Pid;

    pub fn keep_to_one_core() -> Result<()> {
        let mut cores = CpuSet::new();
        cores.set(sched_getcpu()?)?;
        Ok(sched_setaffinity(Pid::this(), &cores)?)
    }

    pub fn usage_of_child(seconds: f64) -> Result<Usage> {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
        let processor_seconds = (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6;
        Ok(Usage { seconds, processor_seconds, peak_mebibytes: usage.max_rss() as f64 / 1024. })
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use super::{Result, Usage};

    pub fn keep_to_one_core() -> Result<()> {
        anyhow::bail!("keeping a process to one core needs Linux")
    }

    pub fn usage_of_child(_seconds: f64) -> Result<Usage> {
        anyhow::bail!("measuring a process needs Linux")
    }
}
