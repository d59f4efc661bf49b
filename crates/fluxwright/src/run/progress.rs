//! Progress bars, and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Once};

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C and SIGTERM only set a flag, so that the work can be saved. SIGHUP is left to `nohup`.
pub(crate) fn catch_interrupts() {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        for signal in [SIGINT, SIGTERM] {
            // Without a handler the signal ends the process, which the last checkpoint survives.
            let _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
        }
    });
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
