#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| sequoia_fuzz::sequences("# STOCKHOLM 1.0\n", data));
