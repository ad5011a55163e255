//! What stops a runaway script: Ctrl-C, the depth of calls, and memory.
//!
//! Rhai's own limits on data are left off. They walk a whole array after each `push`, which makes
//! a long loop quadratic. The allocator's count is read between operations instead, and the few
//! functions that can ask for any amount at once are replaced by ones that look first.

use std::rc::Rc;
use std::time::{Duration, Instant};

use rhai::{Blob, Dynamic, Engine};

use super::failure::{Outcome, ScriptError};
use super::session::Session;

pub(super) const CALL_DEPTH: usize = 256;
const EXPRESSION_DEPTH: usize = 128;

/// Rhai recurses on the machine's stack, and the depth that scripts may reach must fit.
pub(crate) const STACK_BYTES: usize = 64 << 20;

impl Session {
    /// The value to end the script with, if it must end.
    pub(super) fn check_limits(&self, starts_entry: bool) -> Option<Dynamic> {
        if self.is_over() || self.output.fault.get().is_some() {
            return Some(Dynamic::UNIT);
        }
        let checked = self.monitor.check().and_then(|()| self.memory.check(starts_entry));
        checked.err().map(|error| Dynamic::from(ScriptError::from(error)))
    }
}

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>) {
    engine.set_max_call_levels(CALL_DEPTH).set_max_expr_depths(EXPRESSION_DEPTH, EXPRESSION_DEPTH);
    let this = Rc::clone(session);
    engine.on_progress(move |operations| this.check_limits(operations <= 1));
    guard_blobs(engine, session);
    let this = Rc::clone(session);
    engine.register_fn("sleep", move |seconds: f64| sleep(&this, seconds));
    let this = Rc::clone(session);
    engine.register_fn("sleep", move |seconds: i64| sleep(&this, seconds as f64));
}

/// Rhai's own `sleep` cannot be interrupted.
fn sleep(session: &Session, seconds: f64) -> Outcome<()> {
    let started = Instant::now();
    while started.elapsed().as_secs_f64() < seconds {
        session.monitor.check()?;
        std::thread::sleep(Duration::from_millis(5));
    }
    Ok(())
}

fn guard_blobs(engine: &mut Engine, session: &Rc<Session>) {
    let this = Rc::clone(session);
    let blob = move |length: i64, byte: i64| -> Outcome<Blob> {
        Ok(vec![byte as u8; this.memory.reserve(length, 1)?])
    };
    engine.register_fn("blob", blob.clone());
    engine.register_fn("blob", move |length: i64| blob(length, 0));
}
