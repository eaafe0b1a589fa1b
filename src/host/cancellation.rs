//! A cancelled thread unwinds from the next system call that may block, which would abort in our frames.

/// Runs `work`, which must not unwind. A request to cancel the thread stays pending until after it.
#[cfg(all(unix, not(target_os = "android")))]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    use std::ffi::c_int;

    const DISABLE: c_int = if cfg!(target_vendor = "apple") { 0 } else { 1 };
    unsafe extern "C" {
        safe fn pthread_setcancelstate(state: c_int, old_state: &mut c_int) -> c_int;
    }
    let mut hosts = DISABLE;
    pthread_setcancelstate(DISABLE, &mut hosts);
    let result = work();
    pthread_setcancelstate(hosts, &mut 0);
    result
}

#[cfg(not(all(unix, not(target_os = "android"))))]
pub fn deferred<T>(work: impl FnOnce() -> T) -> T {
    work()
}
