//! Ctrl-C. It asks the script to stop, so that half-written files are cleared away. Outside the
//! shell the program then dies by the signal, which is how bash knows to leave a loop too.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Monitor;

/// Copies share one state.
#[derive(Clone, Default)]
pub(super) struct Interrupts(Arc<InterruptState>);

#[derive(Default)]
struct InterruptState {
    arrived: AtomicBool,
    /// Nothing is running, so there is nothing to clear away.
    is_idle: AtomicBool,
}

impl Interrupts {
    /// A second Ctrl-C ends the program at once, in case it is waiting on something else, unless
    /// it stays for the shell.
    pub(super) fn catch(monitor: Monitor, stays_for_shell: bool) -> Self {
        let interrupts = Self::default();
        let state = Arc::clone(&interrupts.0);
        let handler = move || {
            let again = !stays_for_shell && state.arrived.swap(true, Ordering::SeqCst);
            if again || state.is_idle.load(Ordering::SeqCst) {
                die();
            }
            monitor.interrupt();
        };
        // The second declines if the signal is ignored, as it is after a script's `&`. Someone at
        // the shell needs Ctrl-C whatever the program inherited.
        let caught = if stays_for_shell {
            ctrlc::set_handler(handler)
        } else {
            ctrlc::try_set_handler(handler)
        };
        if let Err(error) = caught {
            log::debug!("Ctrl-C is left as it was: {error}");
        }
        interrupts
    }

    pub(super) fn die_if_arrived(&self) {
        if self.0.arrived.load(Ordering::SeqCst) {
            die();
        }
    }

    /// Waits for input, during which Ctrl-C ends the program at once.
    pub(super) fn idle<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.0.is_idle.store(true, Ordering::SeqCst);
        self.die_if_arrived();
        let input = wait();
        self.0.is_idle.store(false, Ordering::SeqCst);
        input
    }
}

fn die() -> ! {
    /// What a shell reports for death by SIGINT, where there is no such death.
    const STATUS: i32 = 130;

    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    std::process::exit(STATUS)
}
