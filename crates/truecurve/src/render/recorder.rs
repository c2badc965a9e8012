//! Has the deferred content of a slab recorded, within a bound on the memory that it holds.

use super::plan::{Plan, Recorded, Request};
use super::workers::{share, thread_count};
use crate::{Error, RenderOptions, View};
use kurbo::{Affine, Vec2};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(super) struct Recorder<'a> {
    /// The slab's corner in the picture.
    corner: Vec2,
    /// The bytes in what has been recorded, and the most allowed.
    held: AtomicU64,
    most: u64,
    options: &'a RenderOptions,
}

impl<'a> Recorder<'a> {
    pub fn new(corner: Vec2, most: u64, options: &'a RenderOptions) -> Self {
        Self { corner, held: AtomicU64::new(0), most, options }
    }

    pub fn is_full(&self) -> bool {
        self.held.load(Ordering::Relaxed) > self.most
    }

    pub fn record(&self, requests: &[Request<'_>], depth: usize) -> Result<Vec<Recorded>, Error> {
        if depth > 64 {
            return Err(Error::Misuse("patterns or deferred content are nested more than 64 deep"));
        }
        let options = self.options;
        let mut recorded: Vec<Recorded> = requests.iter().map(|_| Recorded::default()).collect();
        let mut workers = vec![(); if requests.len() > 1 { thread_count(options.threads) } else { 1 }];
        share(
            &mut workers,
            requests.iter().zip(&mut recorded),
            |(), (request, Recorded { scene, inner })| {
                options.keep_going()?;
                let view = View {
                    transform: request.transform,
                    visible: request.bounds.rect() + self.corner,
                    options,
                };
                request.content.record(&view, scene)?;
                let own_images =
                    scene.paints.images.iter().filter(|image| Arc::strong_count(&image.pixmap) == 1);
                let bytes = (own_images.map(|image| image.bytes()).sum::<usize>()
                    + size_of_val(&scene.ops[..])
                    + 1024) as u64;
                self.held.fetch_add(bytes, Ordering::Relaxed);
                if self.is_full() {
                    return Err(Error::limit("layer_bytes", options.limits.layer_bytes));
                }
                let plan = Plan::new(
                    scene,
                    Affine::IDENTITY,
                    Affine::translate(-self.corner),
                    request.bounds,
                    &[],
                    options,
                )?;
                *inner = self.record(&plan.requests, depth + 1)?;
                Ok(())
            },
        )?;
        Ok(recorded)
    }
}
