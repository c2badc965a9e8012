//! The renderers that tables have columns for.

use crate::{cores, ours};

/// A renderer in a table. It is tried with each number of threads, and the best time counts.
#[derive(Clone)]
pub struct Column {
    pub title: &'static str,
    pub renderer: &'static str,
    pub threads: Vec<u16>,
}

impl Column {
    /// These renderers under their own names, each on one thread.
    pub fn of(renderers: &[&str]) -> Vec<Self> {
        Self::everyone()
            .into_iter()
            .chain([Self::single("vello_cpu atlas", "vello-atlas")])
            .filter(|column| renderers.contains(&column.renderer))
            .collect()
    }

    pub fn everyone() -> Vec<Self> {
        let renderers = [
            ("truecurve", ours::NAME),
            ("blended", ours::BLENDED),
            ("Blend2D", "blend2d"),
            ("vello_cpu", "vello"),
            ("vello_cpu f32", "vello-f32"),
            ("tiny-skia", "tiny-skia"),
            ("Skia", "skia"),
            ("Cairo", "cairo"),
        ];
        renderers.map(|(title, renderer)| Self::single(title, renderer)).into()
    }

    pub fn blended() -> Self {
        Self::single("blended", ours::BLENDED)
    }

    pub fn headings<'a>(first: &'a str, columns: &[Self], last: &[&'a str]) -> Vec<&'a str> {
        [first]
            .into_iter()
            .chain(columns.iter().map(|column| column.title))
            .chain(last.iter().copied())
            .collect()
    }

    /// On one thread. Blend2D has two such modes: with 1 it queues the commands and runs them band by band.
    pub fn single(title: &'static str, renderer: &'static str) -> Self {
        let threads = match renderer {
            "blend2d" => vec![0, 1],
            _ if renderer.starts_with(ours::NAME) => vec![1],
            _ => vec![0],
        };
        Self { title, renderer, threads }
    }

    /// On all cores. vello_cpu counts its workers apart from the thread that records.
    pub fn threaded(title: &'static str, renderer: &'static str) -> Self {
        let threads = match renderer {
            "vello" => vec![cores() - 1, cores()],
            ours::NAME | ours::BLENDED => vec![0],
            _ => vec![cores()],
        };
        Self { title, renderer, threads }
    }

    pub fn is_ours(&self) -> bool {
        self.renderer.starts_with(ours::NAME)
    }
}
