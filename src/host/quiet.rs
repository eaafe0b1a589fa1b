//! Keeps a panic under a C call from printing.
//!
//! Only a panic hook can do that, and a hook belongs to a whole Rust runtime. The C libraries carry a
//! runtime of their own. A Rust host shares its runtime with us, so as a dependency we set no hook.

use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Sync + Send>;

const BUILT_ON_ITS_OWN: bool = option_env!("CARGO_PRIMARY_PACKAGE").is_some();

/// Not a thread-local, whose first use after `dlopen` aborts if memory has run out.
static CALLS_UNDER_WAY: AtomicUsize = AtomicUsize::new(0);

/// Runs `work` and catches its panic, which prints nothing.
pub fn catch<T>(work: impl FnOnce() -> T) -> std::thread::Result<T> {
    if BUILT_ON_ITS_OWN {
        install_hook();
    }
    CALLS_UNDER_WAY.fetch_add(1, Ordering::Relaxed);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    CALLS_UNDER_WAY.fetch_sub(1, Ordering::Relaxed);
    outcome
}

fn install_hook() {
    // A flag and not a `Once`, which a `fork` could leave locked for ever.
    static INSTALLED: AtomicBool = AtomicBool::new(false);
    static PREVIOUS: OnceLock<Hook> = OnceLock::new();
    if INSTALLED.load(Ordering::Relaxed)
        || std::thread::panicking()
        || INSTALLED.swap(true, Ordering::Relaxed)
    {
        return;
    }
    PREVIOUS.get_or_init(panic::take_hook);
    // The closure captures nothing, so its box allocates nothing that a leak checker would report.
    panic::set_hook(Box::new(|info| {
        if let (0, Some(previous)) = (CALLS_UNDER_WAY.load(Ordering::Relaxed), PREVIOUS.get()) {
            previous(info);
        }
    }));
}
