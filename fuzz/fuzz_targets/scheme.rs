#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = fluxwright_formats::text::decode(bytes, "fuzz.flux") else { return };
    if let Ok(scheme) = fluxwright::Scheme::from_text("fuzz.flux", &text) {
        let _ = scheme.evaluate([1.0, 0.75, 0.2, 1.0], [0.125, 0.0, -0.3, 0.1], 1.4);
    }
});
