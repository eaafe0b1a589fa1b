//! The parts of the `cyclemean` command. This is a library so that the readers can be fuzzed; it promises nothing.

pub mod answer;
pub mod arguments;
pub mod draw;
pub mod graph;
pub mod meter;
pub mod read;
pub mod write;

/// What went wrong, and what to do about it.
#[derive(Debug)]
pub struct Failure(pub String);

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn at_line(self, line: usize) -> Failure {
        Failure(format!("line {line}: {}", self.0))
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure(error.to_string())
    }
}

/// Returns early with a formatted failure, after `line =>` at that line.
macro_rules! refuse {
    ($line:expr => $($message:tt)*) => { return Err($crate::Failure(format!($($message)*)).at_line($line)) };
    ($($message:tt)*) => { return Err($crate::Failure(format!($($message)*))) };
}
pub(crate) use refuse;
