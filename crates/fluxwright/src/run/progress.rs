//! Progress bars, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressStyle};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C and SIGTERM only set a flag, so that the work can be saved.
pub(crate) fn catch_interrupts() {
    // The only failure is that a handler is already there.
    let _ = ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed));
}

pub(crate) fn was_interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// A bar on standard error, if that is a terminal. It clears itself when it is dropped.
pub(crate) fn counter(length: u64, is_shown: bool) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:32} {percent:>3}%  {eta} left  {wide_msg}")
        .expect("the template is fixed");
    if is_shown { ProgressBar::new(length).with_style(style) } else { ProgressBar::hidden() }
}
