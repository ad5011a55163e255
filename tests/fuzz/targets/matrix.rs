#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| drop(sequoia::formats::parse_matrix(data, "fuzz")));
