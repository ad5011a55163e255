#![no_main]

const MODELS: &[u8] = include_bytes!("../seeds/pdb/overlay");

libfuzzer_sys::fuzz_target!(|selection: &str| {
    let read = |selection| sequoia::formats::parse_structure(MODELS, "fuzz", selection);
    let results = [read(Some(selection)), read(None).unwrap().select(selection)];
    results.iter().flatten().for_each(sequoia_fuzz::check_rows);
});
