//! The formats, through their public interface.

mod atomic;
mod checkpoint;
mod plot3d;
mod results;
mod ron_file;
mod text;

use std::fmt::Debug;

use fluxwright_formats::Error;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};

#[track_caller]
fn refused<T: Debug>(result: Result<T, Error>, expected: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(expected), "expected `{expected}` in:\n{message}");
}

/// Calls `check` on seeded mutations of `samples`: bytes replaced, inserted, dropped and cut off.
fn mutations(samples: &[Vec<u8>], cases: u32, check: impl Fn(&[u8])) {
    let byte = prop_oneof![any::<u8>(), 0..9_u8, prop::sample::select(b"019*-.,\n\"#r/(\\".to_vec())];
    let edits = prop::collection::vec((any::<Index>(), byte, 0..8), 1..4);
    let config =
        Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&(any::<Index>(), edits), |(sample, edits)| {
        let mut bytes = sample.get(samples).clone();
        for (at, byte, kind) in edits {
            let at = at.index(bytes.len().max(1));
            match kind {
                0 => bytes.truncate(at),
                _ if kind < 3 || bytes.is_empty() => bytes.insert(at, byte),
                3 => drop(bytes.remove(at)),
                _ => bytes[at] = byte,
            }
        }
        check(&bytes);
        Ok(())
    });
    outcome.unwrap();
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn files_in(dir: &std::path::Path) -> Vec<String> {
    let entries = std::fs::read_dir(dir).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
