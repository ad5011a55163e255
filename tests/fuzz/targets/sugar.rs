#![no_main]

use std::cell::RefCell;

thread_local!(static HOST: RefCell<sequoia::Host> = RefCell::default());

// Nothing is run: a script can write files and start programs.
libfuzzer_sys::fuzz_target!(|text: &str| HOST.with_borrow_mut(|host| host.compile_only(text)));
