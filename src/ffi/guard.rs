//! The one guard round every export.

use super::types::*;
use crate::error::Error;
use crate::host::{cancellation, message, quiet};

/// Runs an export's body, and turns its error or panic into a status and a message.
pub fn guard(body: impl FnOnce() -> Result<cyclemean_status, Error>) -> cyclemean_status {
    match cancellation::deferred(|| quiet::catch(body)) {
        Ok(Ok(status)) => status,
        Ok(Err(error)) => record(&error),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            record(&Error::Internal(text.into()))
        }
    }
}

#[cold]
fn record(error: &Error) -> cyclemean_status {
    message::set(message::format(format_args!("{error}")));
    match error {
        Error::Argument(_) => CYCLEMEAN_ERROR_ARGUMENT,
        Error::Graph(_) => CYCLEMEAN_ERROR_GRAPH,
        Error::Limit(_) => CYCLEMEAN_ERROR_LIMIT,
        Error::Memory => CYCLEMEAN_ERROR_MEMORY,
        Error::Internal(_) => CYCLEMEAN_ERROR_INTERNAL,
        Error::Proof { .. } => CYCLEMEAN_ERROR_PROOF,
        Error::Io(_) => CYCLEMEAN_ERROR_IO,
        Error::Stopped => CYCLEMEAN_STOPPED,
    }
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;
    use std::process::Command;

    use super::*;

    /// Runs itself again in a process of its own, to see what that prints.
    #[test]
    fn a_panic_is_a_silent_internal_error_and_the_hosts_hook_still_runs() {
        if std::env::var_os("CYCLEMEAN_TEST_CHILD").is_some() {
            std::panic::set_hook(Box::new(|info| eprintln!("host hook: {info}")));
            assert_eq!(guard(|| panic!("inside {}", 1 + 1)), CYCLEMEAN_ERROR_INTERNAL);
            // SAFETY: the message ends in a zero byte.
            assert_eq!(unsafe { CStr::from_ptr(message::get()) }, c"internal error: inside 2");
            assert!(std::panic::catch_unwind(|| panic!("outside")).is_err());
            return;
        }
        let mut child = Command::new(std::env::current_exe().unwrap());
        let output = child
            .args(["a_panic_is_a_silent", "--nocapture"])
            .env("CYCLEMEAN_TEST_CHILD", "1")
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{printed}");
        assert!(
            printed.contains("host hook") && printed.contains("outside") && !printed.contains("inside"),
            "{printed}"
        );
    }
}
