//! truecurve by itself, in one mode and in this process, for a profiler to watch.

use super::Bench;
use super::options::Part;
use crate::ours::{self, Ours};
use crate::table::milliseconds;
use crate::workloads::Workload;
use anyhow::{Result, ensure};
use drawing::{Job, Painter, Settings, best_frame};

pub fn run(bench: &Bench) -> Result<()> {
    let options = bench.options;
    let settings = Settings { threads: options.one_thread.into(), avx2_only: bench.avx2_only };
    let renderer = if options.blended { ours::BLENDED } else { ours::NAME };
    let job = Job { renderer: renderer.into(), settings, from_scratch: false };
    let workloads: Vec<_> = options.parts().into_iter().flat_map(|part| workloads(bench, part)).collect();
    ensure!(workloads.iter().any(|workload| bench.wants(&workload.name)), "no row has such a name");
    for (name, drawing) in bench.drawings(&workloads) {
        let in_order = drawing.clone();
        let mut painter = Ours::new(&job, &in_order);
        println!("{name:30} {:>8} ms", milliseconds(best_frame(options.seconds, || painter.draw())));
    }
    Ok(())
}

fn workloads(bench: &Bench, part: Part) -> Vec<Workload> {
    let inputs = &bench.options.inputs;
    match part {
        Part::Set(set) => set.workloads(bench.options),
        Part::Growth => super::growth::workloads(&inputs.artwork, inputs.seed),
        _ => Vec::new(),
    }
}
