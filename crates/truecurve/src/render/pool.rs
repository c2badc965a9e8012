//! Threads that help with drawing, and sleep between drawings.
//!
//! A caller posts an offer of work, does the work itself, and then withdraws the offer. It waits only for
//! helpers that have begun. So a drawing finishes however few helpers come: when they are busy with other
//! drawings, or when the system will not start them. And while it waits, a caller never runs anything but
//! a part of its own drawing, so it may hold locks or be a thread of another pool.
//!
//! Helpers are started when an offer finds too few idle. A forked child has none of its parent's threads,
//! and gets a pool of its own.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// As much as a main thread has, so that deferred content may go as deep on a helper.
const STACK_BYTES: usize = 8 << 20;
/// A thread yields this often before it sleeps. That bridges the gap between two stages of a drawing.
const YIELDS_BEFORE_SLEEP: usize = 32;

type Work<'a> = &'a (dyn Fn() + Sync);
type Panic = Box<dyn Any + Send>;

thread_local! {
    /// The crew that this thread is working in.
    static CREW: RefCell<Option<Arc<Crew>>> = const { RefCell::new(None) };
}

/// How many threads can work at once. `RAYON_NUM_THREADS` sets it, as it does for much of a Rust program.
pub(super) fn cores() -> usize {
    // Not a `OnceLock`, which a fork could leave locked for ever.
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Ordering::Relaxed) == 0 {
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
        let found = || thread::available_parallelism().map_or(1, usize::from);
        CORES.store(asked.filter(|&count| count > 0).unwrap_or_else(found), Ordering::Relaxed);
    }
    CORES.load(Ordering::Relaxed)
}

/// How much help a caller can use.
pub(super) struct Wanted {
    pub helpers: usize,
    /// The most helpers at once on this work and on all that is offered from inside it.
    pub with_nested: usize,
}

/// Calls `own`, while each helper that comes in time calls `help`. A panic in either is passed on.
pub(super) fn run_together(wanted: Wanted, own: &mut dyn FnMut(), help: Work<'_>) {
    let pool = Pool::of_this_process();
    let outer_crew = CREW.with_borrow(Clone::clone);
    let is_outermost = outer_crew.is_none();
    let crew = outer_crew.unwrap_or_else(|| Arc::new(Crew { places: wanted.with_nested.into() }));

    // Threads that outlive a call cannot borrow from it in safe Rust, and starting new ones for each stage
    // costs 40 µs of processor time apiece, where an offer costs 2 µs.
    // SAFETY: Helpers call `help` only while they count as running its offer. `withdraw` returns once none
    // does and none can begin, and it is always reached, as a panic in `own` is caught.
    #[allow(unsafe_code)]
    let help = unsafe { std::mem::transmute::<Work<'_>, Work<'static>>(help) };
    let id = pool.post(help, &crew, wanted.helpers);
    let own_panic = crew.run(own);
    let helper_panic = pool.withdraw(id, is_outermost.then_some(&crew));
    if let Some(panic) = own_panic.or(helper_panic) {
        resume_unwind(panic);
    }
}

/// The threads on one offer and on those nested in it.
struct Crew {
    /// How many more helpers may join. It changes only while the board is locked.
    places: AtomicUsize,
}

impl Crew {
    fn free_places(&self) -> usize {
        self.places.load(Ordering::Relaxed)
    }

    fn run(self: &Arc<Self>, work: &mut dyn FnMut()) -> Option<Panic> {
        let outer = CREW.replace(Some(self.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(work));
        CREW.set(outer);
        outcome.err()
    }
}

struct Offer {
    id: u64,
    work: Work<'static>,
    crew: Arc<Crew>,
    /// How many more threads may take it.
    vacancies: usize,
    running: usize,
    panic: Option<Panic>,
}

#[derive(Default)]
struct Board {
    offers: Vec<Offer>,
    last_id: u64,
    helpers: usize,
    busy_helpers: usize,
}

impl Board {
    fn index_of(&self, id: u64) -> usize {
        self.offers.iter().position(|offer| offer.id == id).expect("an offer stays while it is running")
    }
}

#[derive(Default)]
struct Pool {
    process: u32,
    board: Mutex<Board>,
    /// Tells helpers that there is a new offer.
    for_helpers: Signal,
    /// Tells callers the same, or that an offer has no one left running it.
    for_callers: Signal,
}

impl Pool {
    /// Takes no lock, since a thread that a fork left behind may have held it.
    fn of_this_process() -> &'static Self {
        static POOL: AtomicPtr<Pool> = AtomicPtr::new(std::ptr::null_mut());
        let process = std::process::id();
        loop {
            let known = POOL.load(Ordering::Acquire);
            // SAFETY: The pointer is null or comes from a box that is never freed.
            #[allow(unsafe_code)]
            if let Some(pool) = unsafe { known.as_ref() }.filter(|pool| pool.process == process) {
                return pool;
            }
            // If another thread is first, this empty pool is lost, and the next turn finds that thread's.
            let new = Box::into_raw(Box::new(Self { process, ..Self::default() }));
            _ = POOL.compare_exchange(known, new, Ordering::AcqRel, Ordering::Acquire);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&'static self, work: Work<'static>, crew: &Arc<Crew>, vacancies: usize) -> u64 {
        let mut board = self.lock();
        board.last_id += 1;
        let id = board.last_id;
        board.offers.push(Offer { id, work, crew: crew.clone(), vacancies, running: 0, panic: None });

        let wanted = vacancies.min(crew.free_places());
        let idle = board.helpers - board.busy_helpers;
        let to_start = wanted.saturating_sub(idle).min((cores() - 1).saturating_sub(board.helpers));
        board.helpers += to_start;
        self.for_helpers.count_change();
        self.for_callers.count_change();
        drop(board);

        if wanted >= idle {
            self.for_helpers.sleepers.notify_all();
        } else {
            (0..wanted).for_each(|_| self.for_helpers.sleepers.notify_one());
        }
        self.for_callers.sleepers.notify_all();
        self.start_helpers(to_start);
        id
    }

    fn start_helpers(&'static self, count: usize) {
        let start = || thread::Builder::new().name("truecurve".into()).stack_size(STACK_BYTES);
        let started = (0..count).take_while(|_| start().spawn(|| self.serve()).is_ok()).count();
        if started < count {
            self.lock().helpers -= count - started;
        }
    }

    /// The life of a helper.
    fn serve(&self) {
        let mut board = self.lock();
        loop {
            let is_open = |offer: &Offer| offer.vacancies > 0 && offer.crew.free_places() > 0;
            let Some(index) = board.offers.iter().position(is_open) else {
                board = self.wait(board, &self.for_helpers);
                continue;
            };
            let crew = board.offers[index].crew.clone();
            crew.places.fetch_sub(1, Ordering::Relaxed);
            board.busy_helpers += 1;
            board = self.take(board, index);
            board.busy_helpers -= 1;
            crew.places.fetch_add(1, Ordering::Relaxed);
        }
    }

    /// Runs an offer, with the board unlocked meanwhile.
    fn take<'a>(&'a self, mut board: MutexGuard<'a, Board>, index: usize) -> MutexGuard<'a, Board> {
        let offer = &mut board.offers[index];
        offer.vacancies -= 1;
        offer.running += 1;
        let Offer { id, work, .. } = *offer;
        let crew = offer.crew.clone();
        drop(board);

        let panic = crew.run(&mut || work());

        let mut board = self.lock();
        let index = board.index_of(id);
        let offer = &mut board.offers[index];
        offer.panic = offer.panic.take().or(panic);
        offer.running -= 1;
        if offer.running == 0 {
            self.for_callers.count_change();
            self.for_callers.sleepers.notify_all();
        }
        board
    }

    /// Closes an offer, and waits for those who are running it. Meanwhile the caller that formed a crew
    /// takes that crew's offers, all of which are nested in its own.
    fn withdraw(&self, id: u64, own_crew: Option<&Arc<Crew>>) -> Option<Panic> {
        let is_nested = |offer: &Offer| {
            offer.vacancies > 0 && own_crew.is_some_and(|crew| Arc::ptr_eq(crew, &offer.crew))
        };
        let mut board = self.lock();
        loop {
            let index = board.index_of(id);
            board.offers[index].vacancies = 0;
            if board.offers[index].running == 0 {
                return board.offers.remove(index).panic;
            }
            board = match board.offers.iter().position(is_nested) {
                Some(nested) => self.take(board, nested),
                None => self.wait(board, &self.for_callers),
            };
        }
    }

    /// Unlocks the board until `signal` has been given. It may return sooner.
    fn wait<'a>(&'a self, board: MutexGuard<'a, Board>, signal: &Signal) -> MutexGuard<'a, Board> {
        let seen = signal.changes.load(Ordering::Relaxed);
        let is_unchanged = || signal.changes.load(Ordering::Relaxed) == seen;
        drop(board);
        (0..YIELDS_BEFORE_SLEEP).take_while(|_| is_unchanged()).for_each(|_| thread::yield_now());
        let board = self.lock();
        if is_unchanged() {
            signal.sleepers.wait(board).unwrap_or_else(PoisonError::into_inner)
        } else {
            board
        }
    }
}

/// A condition variable that a thread can also watch without sleeping.
#[derive(Default)]
struct Signal {
    changes: AtomicUsize,
    sleepers: Condvar,
}

impl Signal {
    /// Call it with the board locked, so that no thread goes to sleep on a change that it has not seen.
    fn count_change(&self) {
        self.changes.fetch_add(1, Ordering::Relaxed);
    }
}
