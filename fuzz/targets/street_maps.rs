#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| tourwright::fuzzing::street_maps(bytes));
