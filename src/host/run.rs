//! The context of one call: its clock, callback, threads and counters, and the best answer so far.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::float_mode::{DefaultMode, fenced};
use super::memory;
use super::simd::Simd;
use super::threads::{Crew, cores};
use crate::error::{Halt, Step};
use crate::number::Ratio;
use crate::options::{Options, Progress};

/// Work between two looks at the clock: well under a millisecond of streaming, a few of cache misses.
const POLL_INTERVAL: u64 = 1 << 14;
/// The least work of a call that repays starting helpers, and of a pass that repays using them.
const WORK_TO_START_HELPERS: u64 = 1 << 20;
const WORK_TO_SHARE: usize = 1 << 13;

/// Splits `0..length` into consecutive ranges of `size`.
pub fn blocks(length: usize, size: usize) -> impl ExactSizeIterator<Item = Range<usize>> + Send {
    (0..length.div_ceil(size)).map(move |block| block * size..length.min((block + 1) * size))
}

pub struct Run<'a> {
    pub options: &'a Options<'a>,
    pub simd: Simd,
    pub iterations: Cell<u64>,
    pub repairs: Cell<u64>,
    mode: DefaultMode,
    /// Set only if the call can be stopped: the others never read the clock.
    started: Option<Instant>,
    crew: OnceCell<Option<Crew>>,
    work: Cell<u64>,
    next_poll: Cell<u64>,
    /// What a stop would return: a cycle of the whole graph with its value, and a bound below the optimum.
    best: RefCell<Option<(Vec<u32>, Ratio)>>,
    bounds: Cell<(f64, f64)>,
}

impl<'a> Run<'a> {
    /// Runs one call in the default floating-point mode.
    pub fn with<T>(options: &'a Options<'a>, call: impl FnOnce(&Run<'a>) -> T) -> T {
        let run = Run::new(options, Simd::detect());
        fenced(|| call(&run))
    }

    pub fn new(options: &'a Options<'a>, simd: Simd) -> Self {
        let started = (options.time_limit.is_some() || options.progress.is_some()).then(Instant::now);
        Run {
            options,
            simd,
            iterations: Cell::new(0),
            repairs: Cell::new(0),
            mode: DefaultMode::enter(),
            started,
            crew: OnceCell::new(),
            work: Cell::new(0),
            next_poll: Cell::new(if started.is_some() { POLL_INTERVAL } else { u64::MAX }),
            best: RefCell::new(None),
            bounds: Cell::new((f64::NEG_INFINITY, f64::INFINITY)),
        }
    }

    pub fn can_stop(&self) -> bool {
        self.started.is_some()
    }

    pub fn work(&self) -> u64 {
        self.work.get()
    }

    pub fn count_iteration(&self) {
        self.iterations.set(self.iterations.get() + 1);
    }

    /// Counts work, and now and then asks whether to stop. Every loop over the graph calls this.
    #[inline]
    pub fn tick(&self, work: usize) -> Step<()> {
        self.work.set(self.work.get() + work as u64);
        if self.work.get() >= self.next_poll.get() { self.poll() } else { Ok(()) }
    }

    /// Asks now whether to stop.
    #[cold]
    pub fn poll(&self) -> Step<()> {
        let Some(started) = self.started else { return Ok(()) };
        self.next_poll.set(self.work.get() + POLL_INTERVAL);
        let elapsed = started.elapsed();
        if let Some(callback) = self.options.progress {
            let objective = self.options.objective;
            let (lower, upper) = self.bounds.get();
            let (lower_bound, upper_bound) = objective.orient_bounds(lower, upper);
            let best_value = objective.orient(upper);
            let progress = Progress {
                best_value,
                lower_bound,
                upper_bound,
                work: self.work(),
                elapsed: elapsed.as_secs_f64(),
            };
            if self.mode.suspended(|| callback(&progress)).is_break() {
                return Err(Halt::Stopped);
            }
        }
        if self.options.time_limit.is_some_and(|limit| elapsed >= limit) {
            Err(Halt::Stopped)
        } else {
            Ok(())
        }
    }

    /// Keeps a cycle of the whole graph in case of a stop, and tells the callback if it is the best yet.
    pub fn offer_cycle(&self, edges: Vec<u32>, value: Ratio) -> Step<()> {
        if self.best.borrow().as_ref().is_some_and(|(_, best)| *best <= value) {
            return Ok(());
        }
        self.bounds.set((self.bounds.get().0, value.round()));
        self.best.replace(Some((edges, value)));
        self.poll()
    }

    /// Notes that no cycle of the whole graph has a value below `bound`.
    pub fn offer_bound(&self, bound: f64) {
        let (lower, upper) = self.bounds.get();
        self.bounds.set((lower.max(bound), upper));
    }

    /// The best cycle and the lower bound that a stopped solve returns.
    pub fn salvage(&self) -> (Option<(Vec<u32>, Ratio)>, f64) {
        (self.best.take(), self.bounds.get().0)
    }

    /// The helpers for a pass of this much work, if they are allowed and would pay.
    #[inline(always)]
    fn crew_for(&self, work: usize) -> Option<&Crew> {
        let most = self.options.threads.filter(|&most| most != 1)?;
        if work < WORK_TO_SHARE || self.work() + (work as u64) < WORK_TO_START_HELPERS {
            return None;
        }
        self.crew
            .get_or_init(|| Crew::start(if most == 0 { cores() } else { most.min(cores()) } - 1))
            .as_ref()
    }

    /// Applies `map` to every item, on several threads if that pays, and hands the results to `sink` in the
    /// items' order. The items never depend on the thread count, so neither does the outcome.
    #[inline(always)]
    pub fn map<I: Send, T: Send>(
        &self,
        work: usize,
        items: impl ExactSizeIterator<Item = I> + Send,
        map: impl Fn(I) -> Step<T> + Sync,
        mut sink: impl FnMut(T) -> Step<()>,
    ) -> Step<()> {
        let count = items.len();
        let work_per_item = if count > 1 { work / count } else { work };
        if count > 1
            && let Some(crew) = self.crew_for(work)
        {
            return self.map_on(crew, work_per_item, items, map, sink);
        }
        for item in items {
            sink(map(item)?)?;
            self.tick(work_per_item)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn map_on<I: Send, T: Send>(
        &self,
        crew: &Crew,
        work_per_item: usize,
        items: impl ExactSizeIterator<Item = I> + Send,
        map: impl Fn(I) -> Step<T> + Sync,
        mut sink: impl FnMut(T) -> Step<()>,
    ) -> Step<()> {
        let count = items.len();
        let mut results: Vec<Option<Step<T>>> = memory::collect((0..count).map(|_| None))?;
        let queue = Mutex::new(Some(items.zip(&mut results)));
        let lock = || queue.lock().unwrap_or_else(PoisonError::into_inner);
        let work_on_one = || {
            let next = lock().as_mut().and_then(Iterator::next);
            next.map(|(item, result)| *result = Some(map(item))).is_some()
        };
        let mut done_here = 0;
        crew.alongside(&|| while work_on_one() {}, || -> Step<()> {
            while work_on_one() {
                done_here += 1;
                self.tick(work_per_item).inspect_err(|_| *lock() = None)?;
            }
            Ok(())
        })?;
        drop(queue);
        self.tick((count - done_here) * work_per_item)?;
        for result in results.into_iter().flatten() {
            sink(result?)?;
            self.poll_if_slow(work_per_item)?;
        }
        Ok(())
    }

    /// Brings the next poll nearer without counting work, which must not depend on the thread count.
    fn poll_if_slow(&self, work: usize) -> Step<()> {
        self.next_poll.set(self.next_poll.get().saturating_sub(work as u64));
        self.tick(0)
    }
}
