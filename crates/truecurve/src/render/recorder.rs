//! Has the deferred content of a slab recorded, within a bound on the memory that it holds.

use super::plan::{Plan, Recorded, Request};
use super::workers::{share, threads_for};
use crate::{Error, RenderOptions, Scene, View};
use kurbo::{Affine, Vec2};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Content that defers itself would otherwise never end.
const DEEPEST: usize = 64;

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

    /// `depth` is how many pieces of deferred content the requests are inside.
    pub fn record(&self, requests: &[Request<'_>], depth: usize) -> Result<Vec<Recorded>, Error> {
        if depth > DEEPEST {
            return Err(Error::Misuse("patterns or deferred content are nested more than 64 deep"));
        }
        let mut recorded: Vec<Recorded> = requests.iter().map(|_| Recorded::default()).collect();
        let mut workers = vec![(); threads_for(requests.len() as u64, self.options)];
        share(&mut workers, requests.iter().zip(&mut recorded), |(), (request, recorded)| {
            self.record_one(request, &mut recorded.scene)?;
            // A plan of the new scene finds what it has deferred in turn.
            let to_slab = Affine::translate(-self.corner);
            let plan =
                Plan::new(&recorded.scene, Affine::IDENTITY, to_slab, request.bounds, &[], self.options)?;
            recorded.inner = self.record(&plan.requests, depth + 1)?;
            Ok(())
        })?;
        Ok(recorded)
    }

    fn record_one(&self, request: &Request<'_>, scene: &mut Scene) -> Result<(), Error> {
        let options = self.options;
        options.keep_going()?;
        let view =
            View { transform: request.transform, visible: request.bounds.rect() + self.corner, options };
        request.content.record(&view, scene)?;
        self.held.fetch_add(bytes_held_by(scene), Ordering::Relaxed);
        if self.is_full() { Err(Error::limit("layer_bytes", options.limits.layer_bytes)) } else { Ok(()) }
    }
}

/// Roughly. An image that something else holds too would be in memory anyway.
fn bytes_held_by(scene: &Scene) -> u64 {
    /// For the scene's other lists.
    const OVERHEAD: usize = 1024;
    let own_images = scene.paints.images.iter().filter(|image| Arc::strong_count(&image.pixmap) == 1);
    (own_images.map(|image| image.bytes()).sum::<usize>() + size_of_val(&scene.ops[..]) + OVERHEAD) as u64
}
