//! The one error enum, and the ways a solve can end early.

/// Why a call gave no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option or a length makes no sense.
    #[error("{0}")]
    Argument(String),
    /// An array breaks a rule. The message names the array, the position and the value.
    #[error("{0}")]
    Graph(String),
    /// The work is larger than the library takes on.
    #[error("{0}")]
    Limit(String),
    /// An allocation failed.
    #[error("out of memory")]
    Memory,
    /// A fault in the library.
    #[error("internal error: {0}")]
    Internal(String),
    /// [`verify`](crate::verify) rejected a solution.
    #[error("{message}")]
    #[non_exhaustive]
    Proof {
        /// The edge that breaks the proof, if one edge does.
        edge: Option<usize>,
        /// What is wrong.
        message: String,
    },
    /// A file could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The time limit or the callback ended a call that has no partial result to give.
    #[error("stopped by the time limit or the progress callback")]
    Stopped,
}

/// An early end. It is small, because every inner loop can return one.
#[derive(Debug)]
pub(crate) enum Halt {
    Stopped,
    OutOfMemory,
    Failed(Box<Error>),
}

pub(crate) type Fallible<T> = Result<T, Halt>;

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(Box::new(error))
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped => Error::Stopped,
            Halt::OutOfMemory => Error::Memory,
            Halt::Failed(error) => *error,
        }
    }
}

/// Out of line, so that a check is small enough to inline.
#[cold]
#[inline(never)]
pub(crate) fn worded<E: From<Error>>(kind: fn(String) -> Error, message: std::fmt::Arguments) -> E {
    kind(message.to_string()).into()
}

/// Returns early with an error of the given kind and a formatted message.
macro_rules! fail {
    ($kind:ident, $($message:tt)*) => {
        return Err($crate::error::worded($crate::error::Error::$kind, format_args!($($message)*)))
    };
}
pub(crate) use fail;
