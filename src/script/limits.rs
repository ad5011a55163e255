//! What stops a runaway script: Ctrl-C, the depth of calls, and memory.
//!
//! Rhai's own limits on data are left off. They walk a whole array after each `push`, which makes
//! a long loop quadratic. The allocator's count is read between operations instead, and the few
//! functions that can ask for any amount at once are replaced by ones that look first.

use std::rc::Rc;
use std::time::{Duration, Instant};

use rhai::{Array, Blob, Dynamic, Engine, ImmutableString};

use super::failure::{Outcome, ScriptError};
use super::session::Session;
use crate::{Error, Result};

pub(super) const CALL_DEPTH: usize = 256;
const EXPRESSION_DEPTH: usize = 128;

/// The most that one function may ask for where the host has no limit of its own.
const DEFAULT_REQUEST: usize = 1 << 30;

/// A bound on the memory in use while a script runs.
#[derive(Clone, Copy)]
pub(crate) struct MemoryLimit {
    pub(crate) bytes: usize,
    pub(crate) in_use: fn() -> usize,
}

impl Session {
    /// The limit may be passed already by what an earlier line left, and the next line must be
    /// able to use that or free it. So memory stops a script only while it grows.
    fn check_memory(&self, starts_entry: bool) -> Result<()> {
        let Some(limit) = self.memory_limit.get() else { return Ok(()) };
        let in_use = (limit.in_use)();
        if starts_entry || in_use < self.memory_floor.get() {
            self.memory_floor.set(in_use);
        }
        if in_use > self.memory_floor.get() + limit.bytes / 8 {
            self.reserve(0, 0).map(drop)
        } else {
            Ok(())
        }
    }

    /// Runs one of our functions. They have limits of their own, so one that starts within the
    /// script's, such as the reading of a huge file, may end beyond it.
    pub(super) fn with_own_limits<T>(&self, function: impl FnOnce() -> T) -> T {
        let within = self.memory_limit.get().filter(|limit| (limit.in_use)() <= limit.bytes);
        let result = function();
        if let Some(limit) = within {
            self.memory_floor.set((limit.in_use)());
        }
        result
    }

    /// Fails if `count` more things of `size` bytes would pass the limit.
    pub(super) fn reserve(&self, count: i64, size: usize) -> Result<usize> {
        let count = usize::try_from(count).unwrap_or(0);
        let (limit, in_use) =
            self.memory_limit.get().map_or((DEFAULT_REQUEST, 0), |it| (it.bytes, (it.in_use)()));
        if count.saturating_mul(size).saturating_add(in_use) <= limit {
            return Ok(count);
        }
        Err(Error::new(format!("the script's values pass the memory limit of {} MB", limit >> 20))
            .with_hint("--memory MB sets the limit"))
    }
}

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>) {
    engine.set_max_call_levels(CALL_DEPTH).set_max_expr_depths(EXPRESSION_DEPTH, EXPRESSION_DEPTH);
    let this = Rc::clone(session);
    engine.on_progress(move |operations| {
        if this.is_over() || this.output.fault.get().is_some() {
            return Some(Dynamic::UNIT);
        }
        let checked = this.monitor.check().and_then(|()| this.check_memory(operations <= 1));
        checked.err().map(|error| Dynamic::from(ScriptError::from(error)))
    });
    guard_arrays(engine, session);
    guard_strings(engine, session);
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

fn guard_arrays(engine: &mut Engine, session: &Rc<Session>) {
    let this = Rc::clone(session);
    engine.register_fn(
        "pad",
        move |array: &mut Array, length: i64, item: Dynamic| -> Outcome<()> {
            let length = this.reserve(length, size_of::<Dynamic>())?;
            array.reserve(length.saturating_sub(array.len()));
            while array.len() < length {
                // The item may be large itself.
                this.reserve(0, 0)?;
                array.push(item.clone());
            }
            Ok(())
        },
    );
    let this = Rc::clone(session);
    engine.register_fn("pad", move |blob: &mut Blob, length: i64, byte: i64| -> Outcome<()> {
        blob.resize(this.reserve(length, 1)?.max(blob.len()), byte as u8);
        Ok(())
    });
    let this = Rc::clone(session);
    let blob = move |length: i64, byte: i64| -> Outcome<Blob> {
        Ok(vec![byte as u8; this.reserve(length, 1)?])
    };
    engine.register_fn("blob", blob.clone());
    engine.register_fn("blob", move |length: i64| blob(length, 0));
}

fn guard_strings(engine: &mut Engine, session: &Rc<Session>) {
    let this = Rc::clone(session);
    let pad = move |text: &mut ImmutableString, length: i64, filler: &str| -> Outcome<()> {
        let missing = this.reserve(length, 4)?.saturating_sub(text.chars().count());
        text.make_mut().extend(filler.chars().cycle().take(missing));
        Ok(())
    };
    engine.register_fn("pad", pad.clone());
    engine.register_fn("pad", move |text: &mut ImmutableString, length: i64, filler: char| {
        pad(text, length, filler.encode_utf8(&mut [0; 4]))
    });
    let this = Rc::clone(session);
    let replace = move |text: &mut ImmutableString, old: &str, new: &str| -> Outcome<()> {
        this.reserve(text.matches(old).count() as i64, new.len())?;
        *text = text.replace(old, new).into();
        Ok(())
    };
    engine.register_fn("replace", replace.clone());
    engine.register_fn("replace", move |text: &mut ImmutableString, old: char, new: &str| {
        replace(text, old.encode_utf8(&mut [0; 4]), new)
    });
}
