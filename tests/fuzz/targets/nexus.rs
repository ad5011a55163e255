#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| sequoia_fuzz::sequences("#NEXUS\n", data));
