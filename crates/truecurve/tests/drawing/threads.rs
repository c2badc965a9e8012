//! Drawing beside other threads: in a pool, inside another drawing, and after a fork.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;
use truecurve::{Circle, Color, Deferred, Error, Pixmap, Rect, RenderOptions, Renderer, Scene, View};

/// Large enough to be shared between threads.
const SIDE: u32 = 512;
const PAGE: Rect = Rect::new(0., 0., SIDE as f64, SIDE as f64);

fn disc() -> Scene {
    let mut scene = Scene::new();
    scene.fill(&Circle::new((250., 260.), 240.), Color::BLACK);
    scene
}

fn draw(scene: &Scene, threads: usize) -> Pixmap {
    Renderer::new().render(scene, SIDE, SIDE, &RenderOptions::new().threads(threads)).unwrap()
}

#[test]
fn the_tasks_of_a_busy_pool_can_share_one_renderer() {
    // A drawing that ran another task of the pool while it waited would deadlock here.
    let renderer = Mutex::new(Renderer::new());
    let expected = draw(&disc(), 1);
    let task = || {
        let picture = renderer.lock().unwrap().render(&disc(), SIDE, SIDE, &RenderOptions::new());
        assert!(picture.unwrap() == expected);
    };
    let pool = rayon_core::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    pool.scope(|scope| (0..200).for_each(|_| scope.spawn(|_| task())));
}

/// Draws three more of itself on the way, and notes the threads that are in it.
#[derive(Clone)]
struct Nest {
    depth: u32,
    present: Arc<Mutex<Vec<ThreadId>>>,
    most_threads: usize,
}

impl Nest {
    fn scene(&self) -> Scene {
        let mut scene = disc();
        for _ in 0..3 * self.depth.min(1) {
            scene.defer(PAGE, Self { depth: self.depth - 1, ..self.clone() });
        }
        scene
    }
}

impl Deferred for Nest {
    fn record(&self, view: &View<'_>, _: &mut Scene) -> Result<(), Error> {
        let own = std::thread::current().id();
        let mut present = self.present.lock().unwrap();
        present.push(own);
        assert!(present.iter().collect::<HashSet<_>>().len() <= self.most_threads);
        drop(present);
        let picture = Renderer::new().render(&self.scene(), SIDE, SIDE, &view.options())?;
        assert_eq!(picture.pixel(250, 260), Some([0, 0, 0, 255]));
        let mut present = self.present.lock().unwrap();
        let index = present.iter().position(|&thread| thread == own).unwrap();
        present.remove(index);
        Ok(())
    }
}

#[test]
fn nested_drawings_finish_on_the_threads_of_the_outermost() {
    for threads in [8, 2, 3, 1] {
        let nest = Nest { depth: 3, present: Arc::default(), most_threads: threads };
        assert!(draw(&nest.scene(), threads) == draw(&disc(), 1));
    }
}

#[test]
fn a_panic_on_any_thread_reaches_the_caller_and_harms_no_later_drawing() {
    struct Bomb;
    impl Deferred for Bomb {
        fn record(&self, _: &View<'_>, _: &mut Scene) -> Result<(), Error> {
            std::thread::sleep(std::time::Duration::from_millis(5));
            std::panic::resume_unwind(Box::new("bomb"))
        }
    }
    let mut scene = Scene::new();
    (0..8).for_each(|_| scene.defer(PAGE, Bomb));
    let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| draw(&scene, 0))).unwrap_err();
    assert_eq!(panic.downcast_ref(), Some(&"bomb"));
    assert!(draw(&disc(), 0) == draw(&disc(), 1));
}

#[cfg(target_os = "linux")]
#[test]
#[allow(unsafe_code)]
fn a_forked_child_draws_after_its_parent_has() {
    let expected = draw(&disc(), 0);
    // SAFETY: The child only draws, and leaves without running the parent's destructors.
    let status = unsafe {
        let child = libc::fork();
        if child == 0 {
            libc::alarm(60);
            libc::_exit(i32::from(draw(&disc(), 0) != expected));
        }
        let mut status = -1;
        libc::waitpid(child, &mut status, 0);
        status
    };
    assert_eq!(status, 0);
}
