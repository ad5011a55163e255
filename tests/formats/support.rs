//! Small made-up files, and a way to hear the warnings.

use std::cell::RefCell;
use std::fmt::Write;

use sequoia::formats::{parse_sequences, parse_structure, write_sequences, write_structure};
use sequoia::{Alignment, Structure};

thread_local!(static MESSAGES: RefCell<String> = const { RefCell::new(String::new()) });

struct Listener;

impl log::Log for Listener {
    fn enabled(&self, _: &log::Metadata) -> bool {
        true
    }

    fn log(&self, record: &log::Record) {
        MESSAGES.with_borrow_mut(|all| writeln!(all, "{}", record.args()).unwrap());
    }

    fn flush(&self) {}
}

/// The warnings and notes that some work gives.
pub(crate) fn messages<T>(work: impl FnOnce() -> T) -> String {
    log::set_logger(&Listener).ok();
    log::set_max_level(log::LevelFilter::Info);
    MESSAGES.take();
    work();
    MESSAGES.take()
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

#[track_caller]
pub(crate) fn alignment(text: impl AsRef<[u8]>) -> Alignment {
    parse_sequences(text.as_ref(), "in.txt").unwrap()
}

/// Each row as `name=text`.
#[track_caller]
pub(crate) fn rows(text: impl AsRef<[u8]>) -> String {
    listing(&alignment(text))
}

pub(crate) fn listing(alignment: &Alignment) -> String {
    let rows = alignment.rows().iter().map(|row| format!("{}={}", row.name(), row.text()));
    rows.collect::<Vec<_>>().join(" ")
}

#[track_caller]
pub(crate) fn sequence_error(text: impl AsRef<[u8]>) -> String {
    parse_sequences(text.as_ref(), "in.txt").unwrap_err().to_string()
}

#[track_caller]
pub(crate) fn structure(text: &str, selection: &str) -> Structure {
    parse_structure(text.as_bytes(), "data/1abc.pdb.gz", Some(selection)).unwrap()
}

#[track_caller]
pub(crate) fn structure_error(text: &str, selection: &str) -> String {
    parse_structure(text.as_bytes(), "in.pdb", Some(selection)).unwrap_err().to_string()
}

/// The letters of the default chain, which must be the same after a trip through either format.
#[track_caller]
pub(crate) fn letters(text: &str) -> String {
    let read = structure(text, "");
    for format in ["pdb", "mmcif"] {
        let again = structure(&written(&read, format).unwrap(), "");
        assert_eq!(again.members()[0].residues(), read.members()[0].residues(), "{format}");
    }
    read.alignment().rows()[0].text().to_owned()
}

/// The first member's residues, as `A27B`.
pub(crate) fn numbers(structure: &Structure) -> String {
    let residues = structure.members()[0].residues().iter();
    residues
        .map(|residue| format!("{}{}", residue.chain(), residue.number()))
        .collect::<Vec<_>>()
        .join(" ")
}

fn through_file(
    write: impl FnOnce(&std::path::Path) -> sequoia::Result<()>,
) -> sequoia::Result<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    write(&path).map(|()| std::fs::read_to_string(path).unwrap())
}

pub(crate) fn written(structure: &Structure, format: &str) -> sequoia::Result<String> {
    through_file(|path| write_structure(structure, path, Some(format)))
}

pub(crate) fn written_rows(alignment: &Alignment, format: &str) -> sequoia::Result<String> {
    through_file(|path| write_sequences(alignment, path, Some(format)))
}

/// A coordinate line. `name` is columns 13 to 17, and `residue` columns 18 to 27.
pub(crate) fn atom(record: &str, name: &str, residue: &str, x: f64) -> String {
    format!("{record:6}    1 {name:5}{residue:10}   {x:8.3}   1.500  -2.250  1.00 20.00\n")
}

/// N, CA and C at a place along a line. Residues at neighbouring places are bonded.
pub(crate) fn residue(record: &str, residue: &str, place: i32) -> String {
    let x = 3.8 * f64::from(place);
    [(" N", -1.2), (" CA", 0.0), (" C", 1.2)]
        .map(|(name, shift)| atom(record, name, residue, x + shift))
        .concat()
}

/// Bonded residues, numbered and placed from `first`.
pub(crate) fn chain(chain: char, first: i32, names: &str) -> String {
    let one = |(name, number)| residue("ATOM", &format!("{name:4}{chain}{number:4}"), number);
    names.split(' ').zip(first..).map(one).collect()
}

pub(crate) fn model(number: i32, atoms: &str) -> String {
    format!("MODEL {number:8}\n{atoms}ENDMDL\n")
}

/// Changes every line of a text.
pub(crate) fn each_line(text: &str, change: impl Fn(&str) -> String) -> String {
    text.lines().map(|line| change(line) + "\n").collect()
}
