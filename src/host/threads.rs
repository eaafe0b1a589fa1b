//! Helper threads that live for one call. If one cannot start, the call goes on with fewer.
//!
//! Waking a thread takes as long as a short pass, so between passes the helpers stay awake a little while.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::memory::{boxed, with_capacity};

const YIELDS_BEFORE_SLEEP: usize = 2000;

type Job<'a> = &'a (dyn Fn() + Sync);

pub struct ThreadPool {
    /// A box, which is freed only once the helpers have ended.
    shared: NonNull<[Shared; 1]>,
    helpers: Vec<system::Thread>,
}

#[derive(Default)]
struct Shared {
    orders: Mutex<Orders>,
    wake: Condvar,
    /// Counts the changes to `orders` that a helper should see.
    edition: AtomicUsize,
    busy: AtomicUsize,
}

#[derive(Default)]
struct Orders {
    job: Option<Job<'static>>,
    dismissed: bool,
    panic: Option<Box<dyn Any + Send>>,
}

impl ThreadPool {
    /// Starts up to `count` helpers, or gives `None` if it can start none.
    pub fn start(count: usize) -> Option<ThreadPool> {
        let helpers = with_capacity(count).ok()?;
        let shared = boxed(Shared::default).ok()?;
        let mut pool = ThreadPool { shared: NonNull::from(Box::leak(shared)), helpers };
        while pool.helpers.len() < count {
            // SAFETY: `drop` joins the thread before it frees what is shared.
            let Some(helper) = (unsafe { system::spawn(pool.shared()) }) else { break };
            pool.helpers.push(helper);
        }
        (!pool.helpers.is_empty()).then_some(pool)
    }

    fn shared(&self) -> &Shared {
        // SAFETY: the box lives until `drop`.
        unsafe { &self.shared.as_ref()[0] }
    }

    /// Runs `own` on this thread, and `job` on every helper that turns up before `own` ends.
    pub fn alongside<T>(&self, job: Job<'_>, own: impl FnOnce() -> T) -> T {
        struct Withdrawal<'a>(&'a Shared);
        impl Drop for Withdrawal<'_> {
            fn drop(&mut self) {
                self.0.lock().job = None;
                while self.0.busy.load(Ordering::Acquire) > 0 {
                    std::thread::yield_now();
                }
            }
        }

        let withdrawal = Withdrawal(self.shared());
        // SAFETY: even on a panic, the withdrawal takes the job back and waits for those who are running it.
        let job = unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) };
        self.shared().announce(|orders| orders.job = Some(job));
        let result = own();
        drop(withdrawal);
        let panic = self.shared().lock().panic.take();
        panic.map_or(result, |payload| std::panic::resume_unwind(payload))
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.shared().announce(|orders| orders.dismissed = true);
        self.helpers.drain(..).for_each(system::join);
        // SAFETY: it came from a box, and no helper is left to use it.
        drop(unsafe { Box::from_raw(self.shared.as_ptr()) });
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Orders> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn announce(&self, change: impl FnOnce(&mut Orders)) {
        let mut orders = self.lock();
        change(&mut orders);
        self.edition.fetch_add(1, Ordering::Relaxed);
        drop(orders);
        self.wake.notify_all();
    }

    fn help(&self) {
        let mut seen = 0;
        loop {
            let is_stale = || self.edition.load(Ordering::Relaxed) == seen;
            (0..YIELDS_BEFORE_SLEEP).take_while(|_| is_stale()).for_each(|_| std::thread::yield_now());
            let orders =
                self.wake.wait_while(self.lock(), |_| is_stale()).unwrap_or_else(PoisonError::into_inner);
            seen = self.edition.load(Ordering::Relaxed);
            if orders.dismissed {
                return;
            }
            let Some(job) = orders.job else { continue };
            self.busy.fetch_add(1, Ordering::Relaxed);
            drop(orders);
            if let Err(payload) = catch_unwind(AssertUnwindSafe(job)) {
                self.lock().panic = Some(payload);
            }
            self.busy.fetch_sub(1, Ordering::Release);
        }
    }
}

/// Plain pthreads, because `std::thread` allocates infallibly and leaves a destructor on the host's thread.
#[cfg(unix)]
mod system {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    use super::Shared;

    pub type Thread = libc::pthread_t;

    /// # Safety
    /// `shared` must live until the thread is joined.
    pub unsafe fn spawn(shared: &Shared) -> Option<Thread> {
        extern "C" fn start(shared: *mut c_void) -> *mut c_void {
            // SAFETY: the promise of `spawn`'s caller.
            unsafe { &*shared.cast::<Shared>() }.help();
            ptr::null_mut()
        }

        let (mut all, mut hosts, mut thread) =
            (MaybeUninit::uninit(), MaybeUninit::uninit(), MaybeUninit::uninit());
        // SAFETY: every out-pointer is valid, and each value is read only after the call that fills it.
        unsafe {
            // A new thread inherits the mask, so the host's signal handlers never run on ours.
            libc::sigfillset(all.as_mut_ptr());
            libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), hosts.as_mut_ptr());
            let failure = libc::pthread_create(
                thread.as_mut_ptr(),
                ptr::null(),
                start,
                ptr::from_ref(shared).cast_mut().cast(),
            );
            libc::pthread_sigmask(libc::SIG_SETMASK, hosts.as_ptr(), ptr::null_mut());
            (failure == 0).then(|| thread.assume_init())
        }
    }

    pub fn join(thread: Thread) {
        // SAFETY: the pool joins each thread that it started, once.
        unsafe { libc::pthread_join(thread, ptr::null_mut()) };
    }
}

#[cfg(not(unix))]
mod system {
    pub type Thread = std::thread::JoinHandle<()>;

    /// # Safety
    /// `shared` must live until the thread is joined.
    pub unsafe fn spawn(shared: &super::Shared) -> Option<Thread> {
        // SAFETY: the caller's promise.
        unsafe { std::thread::Builder::new().spawn_unchecked(|| shared.help()) }.ok()
    }

    pub fn join(thread: Thread) {
        // A helper catches its own panics.
        let _ = thread.join();
    }
}
