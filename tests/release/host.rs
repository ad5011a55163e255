//! Each public item of the script host, with its exact types.

use std::error::Error as StdError;
use std::fmt::Debug;

use sequoia::align::{Aligned, Merged};
use sequoia::superpose::{Fit, MultipleFit, Pair};
use sequoia::{Alignment, Host, Matrix, Monitor, Residue, ScriptError, Sequence, Structure};
use sequoia::{Transform, rhai};

use crate::here;

const _: fn() -> Host = Host::new;
const _: fn(&mut Host) -> &mut rhai::Engine = Host::engine_mut;
const _: fn(&Host) -> Monitor = Host::monitor;
const _: fn(&Host) -> Option<u8> = Host::exit_status;
const _: fn(&mut Host, &str) -> Result<(), ScriptError> = Host::run;
const _: fn(&mut Host, &str) -> Result<Fit, ScriptError> = Host::eval::<Fit>;
const _: fn(&ScriptError) -> &str = ScriptError::message;
const _: fn(&ScriptError) -> Option<&str> = ScriptError::hint;
const _: fn(&ScriptError) -> Option<(&str, usize, usize)> = ScriptError::place;
const _: fn(&ScriptError) -> bool = ScriptError::is_interrupted;
const _: fn(sequoia::Error) -> ScriptError = From::from;
const _: fn(sequoia::Error) -> Box<rhai::EvalAltResult> = From::from;
const _: fn(ScriptError) -> Box<rhai::EvalAltResult> = From::from;

#[test]
fn a_host_hands_back_the_crates_types() -> Result<(), Box<dyn StdError>> {
    let mut host = Host::default();
    host.set_args(["1ard", "1paa"].map(|name| {
        here("inputs/fingers").join(name).with_extension("pdb").to_string_lossy().into_owned()
    }));
    host.set_output(std::io::sink());
    host.run("read struct1 ${ARGS[0]}\nread struct2 ${ARGS[1]}")?;
    assert_eq!(host.eval::<Aligned>("align()")?.alignment.len(), 2);
    assert_eq!(host.eval::<Merged>("merge()")?.alignment.len(), 2);
    assert!(host.eval::<Fit>("auto_overlay()")?.tm_score() > 0.6);
    assert!(host.eval::<Pair>("fit().pairs[5]")?.equivalent);
    assert!(host.eval::<Transform>("fit().transform")?.angle() > 0.0);
    assert_eq!(host.eval::<Structure>("overlay")?.len(), 2);
    assert_eq!(host.eval::<Residue>("struct1.residues[0]")?.letter(), 'R');
    assert_eq!(host.eval::<Alignment>("align")?.len(), 2);
    assert_eq!(host.eval::<Sequence>("align[0]")?.name(), "1ard");
    assert_eq!(host.eval::<Matrix>("matrix")?, Matrix::default());
    assert!(host.eval::<MultipleFit>("overlay_all(ARGS)")?.core > 10);
    assert_eq!(host.eval::<f64>("gpen")?, 10.0);
    assert_eq!(host.eval::<String>("struct1.name")?, "1ard");
    Ok(())
}

#[test]
fn a_host_takes_functions_that_stay_on_its_thread() -> Result<(), Box<dyn StdError>> {
    let folder = tempfile::tempdir()?;
    let (script, log) = (folder.path().join("script.rhai"), folder.path().join("log"));
    std::fs::write(&script, "print(letters(sequence(`a`, `MK-T`))); quit(3);")?;
    let mut host = Host::new();
    host.set_args(["text"]);
    host.set_output(std::fs::File::create(&log)?);
    let extra = std::rc::Rc::new(10);
    host.engine_mut().register_fn("letters", move |row: Sequence| row.len() as i64 + *extra);
    let ran: Result<(), ScriptError> = host.run_file(&script);
    ran?;
    assert_eq!(host.exit_status(), Some(3));
    drop(host);
    assert_eq!(std::fs::read_to_string(log)?, "13\n");
    Ok(())
}

#[test]
fn a_script_error_has_a_place() {
    fn is_error(_: &(impl StdError + Clone + Debug + Send + Sync + 'static)) {}
    let mut host = Host::new();
    let error = host.run("let a = 1;\nread seq1 absent.seq").unwrap_err();
    is_error(&error);
    assert!(error.to_string().contains("absent.seq") && !error.is_interrupted());
    assert_eq!(error.place().map(|place| place.1), Some(2));
    let monitor = host.monitor();
    host.engine_mut().register_fn("interrupt", move || monitor.interrupt());
    assert!(host.run("interrupt(); loop {}").unwrap_err().is_interrupted());
}
