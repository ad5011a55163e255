//! Searches any bytes as an index, and extends them. Checksums are ignored under the fuzzer.
#![no_main]

use std::cell::RefCell;

use sequoia::Host;

const QUERY: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/data/zinc_fingers/zf_1znf.pdb");

thread_local!(static PLACE: (tempfile::TempDir, RefCell<Host>) = (tempfile::tempdir().unwrap(), RefCell::new(Host::new())));

libfuzzer_sys::fuzz_target!(|data: &[u8]| PLACE.with(|(folder, host)| {
    let (path, mut host) = (folder.path().join("fuzz.index"), host.borrow_mut());
    std::fs::write(&path, data).unwrap();
    host.set_args([QUERY, path.to_str().unwrap()]);
    let _ = host.run("for hit in search(ARGS[0], ARGS[1], #{ evalue: 1e9 }) { hit.fit.tm1; }");
    let _ = host.run("build_index(ARGS[0], ARGS[1], #{ add: true });");
}));
