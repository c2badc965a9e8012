//! Puts the start of the heap on huge pages.
//!
//! Most runs of the command last a few milliseconds, and spend about a fifth of them in page faults: one for each 4 KiB
//! that is first touched. Where Linux has transparent huge pages, it takes one fault for each 2 MiB that asks for them.

/// Call this once, before any thread is started. If anything is refused, the heap stays on ordinary pages.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "glibc's allocator can be tuned only through its C interface")]
pub fn use_huge_pages() {
    const HUGE_PAGE: usize = 2 << 20;
    /// A page of this costs memory once it is touched, and is never given back.
    const START_OF_HEAP: usize = 36 << 20;
    /// Larger blocks get mappings of their own, which grow with no copy and go back to the system when freed.
    const LARGEST_BLOCK: usize = 3 << 20;
    /// More than the heap has left when a program starts.
    const FIRST_BLOCK: usize = 256 << 10;
    /// More than glibc keeps beside a block.
    const HEADER: usize = 64;

    // SAFETY: `mallopt` only sets numbers, and `sbrk(0)` only reads one. The advice is for pages of the heap, and
    // does not change what they hold. The one block that is asked for is never used.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_BLOCK as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, (START_OF_HEAP + 4 * HUGE_PAGE) as i32);
        libc::mallopt(libc::M_TOP_PAD, START_OF_HEAP as i32);
        // This makes the heap grow. glibc writes just past it, and a page that was written to cannot become huge. So
        // the block is then stretched to the next huge page.
        let gap = libc::malloc(FIRST_BLOCK);
        libc::mallopt(libc::M_TOP_PAD, (HUGE_PAGE / 16) as i32);
        let first = (gap.addr() + FIRST_BLOCK + HEADER).next_multiple_of(HUGE_PAGE);
        let end = libc::sbrk(0).addr();
        if !gap.is_null() && (first..first + 2 * START_OF_HEAP).contains(&end) {
            libc::madvise(gap.with_addr(first), (end - first) / HUGE_PAGE * HUGE_PAGE, libc::MADV_HUGEPAGE);
            std::hint::black_box(libc::realloc(gap, first - gap.addr()));
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn use_huge_pages() {}
