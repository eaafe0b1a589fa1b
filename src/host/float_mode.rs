//! The floating-point mode. Our error bounds assume rounding to nearest, subnormals kept and no traps,
//! whatever the host has set.

/// Puts the default mode in force until dropped, then restores the host's mode and exception flags.
pub struct DefaultMode {
    host: register::Word,
}

impl DefaultMode {
    pub fn enter() -> Self {
        let host = register::read();
        if host & !register::FLAGS != register::DEFAULT {
            register::write(register::DEFAULT);
        }
        DefaultMode { host }
    }

    /// Runs the host's own code in the host's own mode.
    pub fn suspended<T>(&self, host_code: impl FnOnce() -> T) -> T {
        register::write(self.host);
        let result = fenced(host_code);
        register::write(register::DEFAULT);
        result
    }
}

impl Drop for DefaultMode {
    fn drop(&mut self) {
        if register::read() != self.host {
            register::write(self.host);
        }
    }
}

pub fn in_default_mode<T>(work: impl FnOnce() -> T) -> T {
    let _mode = DefaultMode::enter();
    fenced(work)
}

/// Keeps the compiler from moving arithmetic across a change of mode.
#[inline(never)]
pub fn fenced<T>(work: impl FnOnce() -> T) -> T {
    std::hint::black_box(std::hint::black_box(work)())
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    pub type Word = u32;
    pub const DEFAULT: Word = 0x1f80;
    pub const FLAGS: Word = 0x3f;

    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: stores MXCSR into a local of its size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word is the default or was read from MXCSR, so no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// FPCR, the mode, above FPSR, the flags. Only the low half of each is in use.
    pub type Word = u64;
    pub const DEFAULT: Word = 0;
    pub const FLAGS: Word = 0xffff_ffff;

    pub fn read() -> Word {
        let (mode, flags): (u64, u64);
        // SAFETY: reading these registers has no side effect.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) mode, out(reg) flags, options(nostack, preserves_flags))
        };
        mode << 32 | flags & FLAGS
    }

    pub fn write(word: Word) {
        // SAFETY: the word is the default or was read from these registers.
        unsafe {
            asm!("msr fpcr, {}", "msr fpsr, {}", in(reg) word >> 32, in(reg) word & FLAGS, options(nostack))
        };
    }
}

/// On other CPUs the caller must leave the default mode in force.
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod register {
    pub type Word = u32;
    pub const DEFAULT: Word = 0;
    pub const FLAGS: Word = 0;

    pub fn read() -> Word {
        DEFAULT
    }

    pub fn write(_: Word) {}
}
