#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wta_fuzz::text(bytes, wta::format::Format::Rtg));
