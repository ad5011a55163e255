//! Loads any bytes as the values of a session. What loads must save and load again.
#![no_main]

use std::cell::RefCell;
use std::io::Write;

use sequoia::Host;

thread_local!(static PLACE: (tempfile::TempDir, RefCell<Host>) = (tempfile::tempdir().unwrap(), RefCell::default()));

/// With the heading, the compression and the checksum, which no mutation would get past.
fn wrapped(values: &[u8]) -> Vec<u8> {
    let heading = b"SEQUOIA session, version 1\n".to_vec();
    let mut encoder = flate2::write::DeflateEncoder::new(heading, flate2::Compression::none());
    encoder.write_all(values).unwrap();
    let (bytes, mut crc) = (encoder.finish().unwrap(), flate2::Crc::new());
    crc.update(&bytes);
    [bytes, crc.sum().to_le_bytes().to_vec()].concat()
}

// No function that a session brings can take the place of these commands, so none is run.
libfuzzer_sys::fuzz_target!(|data: &[u8]| PLACE.with(|(folder, host)| {
    let (path, mut host) = (folder.path().join("fuzz.session"), host.borrow_mut());
    std::fs::write(&path, wrapped(data)).unwrap();
    host.set_output(std::io::sink());
    host.set_args([path.to_str().unwrap()]);
    if host.run("load ${ARGS[0]}").is_ok() {
        host.run("status\nsave ${ARGS[0]}\nload ${ARGS[0]}").unwrap();
        *host = Host::new();
    }
}));
