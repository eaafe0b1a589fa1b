//! One line of progress on standard error, if that is a terminal.

use std::cell::Cell;
use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(100);

/// Dropping it clears the line.
pub struct Meter {
    due: Cell<Option<Instant>>,
    is_shown: Cell<bool>,
}

impl Default for Meter {
    fn default() -> Meter {
        Meter {
            due: Cell::new(stderr().is_terminal().then(|| Instant::now() + INTERVAL)),
            is_shown: Cell::new(false),
        }
    }
}

impl Meter {
    pub fn show(&self, text: impl FnOnce() -> String) {
        if self.due.get().is_some_and(|due| Instant::now() >= due) {
            self.due.set(Some(Instant::now() + INTERVAL));
            self.is_shown.set(write!(stderr(), "{}\x1b[K\r", text()).is_ok());
        }
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.is_shown.get() {
            // There is nowhere to report a failure to write to the terminal.
            let _ = write!(stderr(), "\x1b[K");
        }
    }
}
