//! Asks Linux for huge pages under large arrays. Otherwise page faults take half the time of reading a large file.

use std::alloc::{GlobalAlloc, Layout, System};

const PAGE: usize = 4096;
const LARGE: usize = 4 << 20;

struct Advising;

#[global_allocator]
static ALLOCATOR: Advising = Advising;

fn advised(start: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !start.is_null() {
        let before = start.addr() % PAGE;
        // SAFETY: This advice changes no contents, and a range that does not suit it is only refused.
        unsafe { libc::madvise(start.wrapping_sub(before).cast(), size + before, libc::MADV_HUGEPAGE) };
    }
    start
}

// SAFETY: Each call goes on to the system's allocator as it came.
unsafe impl GlobalAlloc for Advising {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(start, layout, size) }, size)
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        unsafe { System.dealloc(start, layout) }
    }
}
