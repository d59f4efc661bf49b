#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = fluxwright_formats::plot3d::parse(bytes, "fuzz");
});
