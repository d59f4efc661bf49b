use std::fs;
use std::ops::Range;
use std::path::Path;

use fluxwright_formats::checkpoint::{Header, latest, parse, prune, write};
use ndarray::Array2;
use serde_json::json;

use crate::{files_in, mutations, refused};

/// All of `header(7, 0..6)` and `fields(0..6)` in format version 1. Never regenerate it.
const VERSION_1: &[u8] = include_bytes!("../data/version-1.ckpt");

fn header(step: u64, rows: Range<usize>) -> Header {
    Header { step, time: 0.1 + 0.2, cells: [3, 6], rows, run: json!({"cfl": 0.1}) }
}

fn fields(rows: Range<usize>) -> [Array2<f64>; 4] {
    // A NaN with a payload, a negative zero, and ordinary and subnormal numbers.
    [0x7ff8_0000_0000_0000_u64, 1 << 63, 0x3ff0_0000_0000_0000, 0].map(|base| {
        Array2::from_shape_fn((rows.len(), 3), |(j, i)| {
            f64::from_bits(base + (3 * (rows.start + j) + i) as u64)
        })
    })
}

fn bits(fields: [Array2<f64>; 4]) -> [Array2<u64>; 4] {
    fields.map(|field| field.mapv(f64::to_bits))
}

fn save(dir: &Path, header: &Header) {
    write(dir, header, fields(header.rows.clone()).each_ref().map(|field| field.view())).unwrap();
}

fn folder(pieces: &[(u64, Range<usize>)]) -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    pieces.iter().for_each(|(step, rows)| save(dir.path(), &header(*step, rows.clone())));
    dir
}

#[test]
fn version_1_is_written_and_read_to_the_bit() {
    let (found, values) = parse(VERSION_1, "f").unwrap();
    assert_eq!((found, bits(values)), (header(7, 0..6), bits(fields(0..6))));
    let dir = folder(&[(7, 0..6)]);
    assert_eq!(fs::read(dir.path().join("step-7-rows-0-6.ckpt")).unwrap(), VERSION_1);
}

#[test]
fn any_rows_come_from_the_newest_complete_step() {
    let dir = folder(&[(9, 0..6), (10, 0..2), (10, 0..3), (10, 2..4), (10, 4..6), (11, 0..2), (11, 4..6)]);
    let saved = latest(dir.path()).unwrap().unwrap();
    assert_eq!(*saved.header(), header(10, 0..6));
    for rows in (0..=6).flat_map(|from| (from..=6).map(move |to| from..to)) {
        assert_eq!(bits(saved.read_rows(rows.clone()).unwrap()), bits(fields(rows)));
    }
    refused(saved.read_rows(0..7), "has 6 rows");
    fs::write(dir.path().join("step-notes.ckpt"), "mine").unwrap();
    prune(dir.path(), 9).unwrap();
    assert_eq!(files_in(dir.path()), ["step-9-rows-0-6.ckpt", "step-notes.ckpt"]);
}

#[test]
fn nothing_complete_is_none_and_runs_are_never_mixed() {
    let dir = folder(&[(1, 0..3)]);
    assert!(latest(&dir.path().join("absent")).unwrap().is_none() && latest(dir.path()).unwrap().is_none());
    save(dir.path(), &Header { run: json!("other"), ..header(1, 3..6) });
    refused(latest(dir.path()), "different runs");
}

#[test]
fn damage_is_reported_rather_than_passed_over() {
    let dir = folder(&[(6, 0..6)]);
    let read = |bytes: &[u8]| {
        fs::write(dir.path().join("step-7-rows-0-6.ckpt"), bytes).unwrap();
        latest(dir.path())?.unwrap().read_rows(0..6)
    };
    for length in 0..VERSION_1.len() {
        refused(read(&VERSION_1[..length]), "step-7-rows-0-6.ckpt: the checkpoint is truncated");
    }
    for (at, cause) in [
        (0, "not a fluxwright"),
        (8, "version 3, newer"),
        (20, "header"),
        (70, "description"),
        (200, "row 1"),
    ] {
        let mut bytes = VERSION_1.to_vec();
        bytes[at] ^= 2;
        refused(read(&bytes), cause);
    }
}

#[test]
fn every_mutation_is_noticed() {
    mutations(&[VERSION_1.into()], 5000, |bytes| assert_eq!(parse(bytes, "f").is_ok(), bytes == VERSION_1));
}
