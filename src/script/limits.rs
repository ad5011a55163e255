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

pub(super) const CALL_DEPTH: usize = 256;
const EXPRESSION_DEPTH: usize = 128;

pub(super) fn register(engine: &mut Engine, session: &Rc<Session>) {
    engine.set_max_call_levels(CALL_DEPTH).set_max_expr_depths(EXPRESSION_DEPTH, EXPRESSION_DEPTH);
    let this = Rc::clone(session);
    engine.on_progress(move |operations| {
        if this.is_over() || this.output.fault.get().is_some() {
            return Some(Dynamic::UNIT);
        }
        let checked = this.monitor.check().and_then(|()| this.memory.check(operations <= 1));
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
            let length = this.memory.reserve(length, size_of::<Dynamic>())?;
            array.reserve(length.saturating_sub(array.len()));
            while array.len() < length {
                // The item may be large itself.
                this.memory.reserve(0, 0)?;
                array.push(item.clone());
            }
            Ok(())
        },
    );
    let this = Rc::clone(session);
    engine.register_fn("pad", move |blob: &mut Blob, length: i64, byte: i64| -> Outcome<()> {
        blob.resize(this.memory.reserve(length, 1)?.max(blob.len()), byte as u8);
        Ok(())
    });
    let this = Rc::clone(session);
    let blob = move |length: i64, byte: i64| -> Outcome<Blob> {
        Ok(vec![byte as u8; this.memory.reserve(length, 1)?])
    };
    engine.register_fn("blob", blob.clone());
    engine.register_fn("blob", move |length: i64| blob(length, 0));
}

fn guard_strings(engine: &mut Engine, session: &Rc<Session>) {
    let this = Rc::clone(session);
    let pad = move |text: &mut ImmutableString, length: i64, filler: &str| -> Outcome<()> {
        let missing = this.memory.reserve(length, 4)?.saturating_sub(text.chars().count());
        text.make_mut().extend(filler.chars().cycle().take(missing));
        Ok(())
    };
    engine.register_fn("pad", pad.clone());
    engine.register_fn("pad", move |text: &mut ImmutableString, length: i64, filler: char| {
        pad(text, length, filler.encode_utf8(&mut [0; 4]))
    });
    let this = Rc::clone(session);
    let replace = move |text: &mut ImmutableString, old: &str, new: &str| -> Outcome<()> {
        this.memory.reserve(text.matches(old).count() as i64, new.len())?;
        *text = text.replace(old, new).into();
        Ok(())
    };
    engine.register_fn("replace", replace.clone());
    engine.register_fn("replace", move |text: &mut ImmutableString, old: char, new: &str| {
        replace(text, old.encode_utf8(&mut [0; 4]), new)
    });
}
