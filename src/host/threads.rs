//! Helper threads that live for one pass. If one cannot start, the pass goes on with fewer.

use std::any::Any;
use std::sync::Mutex;

use super::quiet;

/// Runs `helper` on up to `count` new threads and `own` on this one, and waits for them all.
pub fn alongside<T>(count: usize, helper: &(dyn Fn() + Sync), own: impl FnOnce() -> T) -> T {
    let quiet = quiet::is_quiet();
    let panic: Mutex<Option<Box<dyn Any + Send>>> = Mutex::new(None);
    let caught = || {
        if let (Err(payload), Ok(mut slot)) = (quiet::catch(quiet, helper), panic.lock()) {
            *slot = Some(payload);
        }
    };
    let result = scope(count, &caught, own);
    match panic.into_inner() {
        Ok(Some(payload)) => std::panic::resume_unwind(payload),
        _ => result,
    }
}

/// Plain pthreads, because `std::thread` allocates infallibly and leaves a destructor on the host's thread.
#[cfg(unix)]
fn scope<T>(count: usize, helper: &(dyn Fn() + Sync), own: impl FnOnce() -> T) -> T {
    use std::ffi::c_void;
    use std::mem::MaybeUninit;
    use std::ptr;

    struct Joiner(Vec<libc::pthread_t>);
    impl Drop for Joiner {
        fn drop(&mut self) {
            for &thread in &self.0 {
                // SAFETY: each thread was created joinable and is joined once.
                unsafe { libc::pthread_join(thread, ptr::null_mut()) };
            }
        }
    }

    extern "C" fn start(helper: *mut c_void) -> *mut c_void {
        // SAFETY: `scope` passes a pointer to its `helper`, and joins before that dies, even on a panic.
        let helper = unsafe { *helper.cast::<&(dyn Fn() + Sync)>() };
        helper();
        ptr::null_mut()
    }

    let mut joiner = Joiner(super::memory::with_capacity(count).unwrap_or_default());
    let argument = ptr::from_ref(&helper).cast_mut().cast();
    let (mut all, mut hosts) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: every out-pointer is valid, and each value is read only after the call that fills it.
    unsafe {
        // New threads inherit the mask, so the host's signal handlers never run on ours.
        libc::sigfillset(all.as_mut_ptr());
        libc::pthread_sigmask(libc::SIG_SETMASK, all.as_ptr(), hosts.as_mut_ptr());
        for _ in 0..count.min(joiner.0.capacity()) {
            let mut thread = MaybeUninit::uninit();
            if libc::pthread_create(thread.as_mut_ptr(), ptr::null(), start, argument) != 0 {
                break;
            }
            joiner.0.push(thread.assume_init());
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, hosts.as_ptr(), ptr::null_mut());
    }
    own()
}

#[cfg(not(unix))]
fn scope<T>(count: usize, helper: &(dyn Fn() + Sync), own: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        for _ in 0..count {
            if std::thread::Builder::new().spawn_scoped(scope, helper).is_err() {
                break;
            }
        }
        own()
    })
}

/// The number of cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
