#![no_main]

use std::sync::LazyLock;

use fluxwright::{Backend, Case, Scheme, Settings};

static SCHEME: LazyLock<Scheme> = LazyLock::new(|| Scheme::load("hlle").unwrap());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = fluxwright_formats::text::decode(bytes, "fuzz.ron") else { return };
    if let Ok(case) = Case::from_text("fuzz.ron", &text) {
        let mut settings = Settings::default();
        settings.cells = Some([1 + bytes.len() % 11, 1 + bytes.len() % 5]);
        (settings.steps, settings.threads, settings.backend) = (Some(2), Some(1), Backend::Closures);
        let _ = fluxwright::solve(&case, &SCHEME, &settings);
    }
});
