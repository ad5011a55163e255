#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| sequoia_fuzz::sequences(
    "# Aligned_sequences: 2\n",
    data
));
