//! Ctrl-C and the time limit.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::Outcome;

pub const INTERRUPTED: u8 = 130;
/// Work that cannot poll is looked at this often. A small file is read before the first look, whatever the limit.
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Stop {
    started: Instant,
    limit: Option<Duration>,
    interrupted: Arc<AtomicBool>,
}

impl Stop {
    /// The first Ctrl-C stops the work, and the next ends the program. 0 seconds are no limit.
    pub fn new(seconds: f64) -> Outcome<Stop> {
        let interrupted = Arc::new(AtomicBool::new(false));
        flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), interrupted.clone())?;
        flag::register(SIGINT, interrupted.clone())?;
        let limit = Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0);
        Ok(Stop { started: Instant::now(), limit, interrupted })
    }

    pub fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub fn flow(&self) -> ControlFlow<()> {
        let is_late = self.limit.is_some_and(|limit| self.started.elapsed() >= limit);
        if is_late || self.interrupted.load(Ordering::Relaxed) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    /// The exit status of a run that has an answer. From here on, Ctrl-C ends the program at once.
    pub fn finish(&self) -> u8 {
        if self.interrupted.swap(true, Ordering::Relaxed) { INTERRUPTED } else { 0 }
    }

    /// Runs work that cannot poll, as it may wait for a pipe or be in another crate. On a stop, another thread calls
    /// `last_words` and ends the program.
    pub fn watch<T>(&self, work: impl FnOnce() -> T, last_words: impl FnOnce() + Send) -> T {
        let (working, done) = channel::<()>();
        let watch = move || {
            while done.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if self.flow().is_break() {
                    last_words();
                    std::process::exit(self.finish().into());
                }
            }
        };
        std::thread::scope(|scope| {
            // Without a thread the work still ends, and a second Ctrl-C still stops it.
            let _ = std::thread::Builder::new().stack_size(1 << 18).spawn_scoped(scope, watch);
            let _working = working;
            work()
        })
    }
}
