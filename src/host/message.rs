//! One message a thread, as a C string. Keeping one never aborts, and leaves no destructor that `dlclose` could strand.

pub const CAPACITY: usize = 512;
pub type Message = [u8; CAPACITY];

pub use system::{get, set};

/// Writes without allocating, and cuts a text that is too long.
pub fn format(text: std::fmt::Arguments) -> Message {
    let mut message = [0; CAPACITY];
    let _ = std::io::Write::write_fmt(&mut &mut message[..CAPACITY - 1], text);
    message
}

/// In a library that was loaded late, the first use of a thread-local aborts if memory has run out.
/// So each message is in a block from `malloc`, which the C library itself frees when the thread ends.
#[cfg(unix)]
mod system {
    use std::ffi::c_char;
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

    use super::{CAPACITY, Message};

    const NO_KEY: usize = usize::MAX;
    static KEY: AtomicUsize = AtomicUsize::new(NO_KEY);
    static WAS_ONE_LOST: AtomicBool = AtomicBool::new(false);

    fn key() -> Option<libc::pthread_key_t> {
        Some(KEY.load(Ordering::Acquire)).filter(|&key| key != NO_KEY).map(|key| key as _)
    }

    fn block() -> *mut Message {
        // SAFETY: the key exists.
        key().map_or(std::ptr::null_mut(), |key| unsafe { libc::pthread_getspecific(key) }.cast())
    }

    pub fn get() -> *const c_char {
        match block() {
            block if !block.is_null() => block.cast(),
            _ if WAS_ONE_LOST.load(Ordering::Relaxed) => c"out of memory".as_ptr(),
            _ => c"".as_ptr(),
        }
    }

    pub fn set(message: Message) {
        // SAFETY: a key is deleted only by its maker. A block has `CAPACITY` bytes, and is this thread's own.
        unsafe {
            let mut made = 0;
            if key().is_none()
                && libc::pthread_key_create(&mut made, Some(libc::free)) == 0
                && KEY.compare_exchange(NO_KEY, made as usize, Ordering::AcqRel, Ordering::Acquire).is_err()
            {
                libc::pthread_key_delete(made);
            }
            if let Some(key) = key().filter(|_| block().is_null()) {
                let room = libc::malloc(CAPACITY);
                if libc::pthread_setspecific(key, room) != 0 {
                    libc::free(room);
                }
            }
            match block() {
                block if block.is_null() => WAS_ONE_LOST.store(true, Ordering::Relaxed),
                block => block.write(message),
            }
        }
    }

    /// A process has few keys, so one that loads the library again and again needs ours back.
    #[cfg(not(target_vendor = "apple"))]
    #[used]
    #[unsafe(link_section = ".fini_array")]
    static ON_UNLOAD: extern "C" fn() = {
        extern "C" fn release() {
            let (Some(key), block) = (key(), block()) else { return };
            KEY.store(NO_KEY, Ordering::Release);
            // SAFETY: the block came from `malloc` or is null, and without the key nothing finds it again.
            unsafe {
                libc::pthread_key_delete(key);
                libc::free(block.cast());
            }
        }
        release
    };
}

#[cfg(not(unix))]
mod system {
    use std::cell::Cell;

    use super::{CAPACITY, Message};

    thread_local! {
        static MESSAGE: Cell<Message> = const { Cell::new([0; CAPACITY]) };
    }

    pub fn get() -> *const std::ffi::c_char {
        MESSAGE.with(|message| message.as_ptr().cast_const().cast())
    }

    pub fn set(message: Message) {
        MESSAGE.set(message);
    }
}
