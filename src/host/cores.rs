//! The number of cores that this process may use.

#[cfg(not(target_os = "linux"))]
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// On Linux the standard library allocates for this, and aborts if it cannot.
#[cfg(target_os = "linux")]
pub fn cores() -> usize {
    let mut mask = [0u64; 128];
    // SAFETY: the mask has as many bytes as stated. After a failure it stays empty.
    unsafe { libc::sched_getaffinity(0, size_of_val(&mask), mask.as_mut_ptr().cast()) };
    let allowed = mask.iter().map(|word| word.count_ones() as usize).sum::<usize>();
    allowed.min(container_quota().unwrap_or(usize::MAX)).max(1)
}

#[cfg(target_os = "linux")]
fn container_quota() -> Option<usize> {
    use std::io::Read;

    let number = |path: &str, position: usize| -> Option<usize> {
        let mut text = [0; 64];
        let length = std::fs::File::open(path).ok()?.read(&mut text).ok()?;
        str::from_utf8(&text[..length]).ok()?.split_ascii_whitespace().nth(position)?.parse().ok()
    };
    match number("/sys/fs/cgroup/cpu.max", 0) {
        Some(quota) => quota.checked_div(number("/sys/fs/cgroup/cpu.max", 1)?),
        None => number("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", 0)?
            .checked_div(number("/sys/fs/cgroup/cpu/cpu.cfs_period_us", 0)?),
    }
}
